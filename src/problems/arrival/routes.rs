//! The part of a network that can matter to a journey from the source to the target.

use tempolab_core::graph::{
    Adjacency, Edge, EdgeLaw, RandomEdges, Vertex,
    search::{ShortestPaths, breadth_first, dijkstra},
};

use super::Unsupported;

/// The one chance of an edge whose history makes no difference, however long its table is.
pub(super) fn constant_chance(law: &EdgeLaw) -> Option<f64> {
    let first = law.table()[0];
    if law.table().iter().all(|&chance| chance == first) { Some(first) } else { None }
}

/// Whether an edge can ever be there. Until it first is, its history only fills with zeros.
pub(super) fn can_appear(law: &EdgeLaw) -> bool {
    let absences = std::iter::successors(Some(law.history()), |&h| Some(law.advance(h, false)));
    absences.take(law.memory() + 1).any(|history| law.table()[history] > 0.0)
}

/// The arcs that lie on a walk from the source that ends on first reaching the target.
pub(super) struct Routes<'a> {
    pub network: &'a RandomEdges,
    pub source: Vertex,
    pub target: Vertex,
    pub outgoing: Adjacency,
    /// The edges of those arcs, in order.
    pub edges: Vec<Edge>,
    /// For each vertex, the fewest edges from it to the target.
    pub hops: Vec<f64>,
}

impl<'a> Routes<'a> {
    pub fn new(network: &'a RandomEdges, source: Vertex, target: Vertex) -> Self {
        let graph = network.graph();
        let hops =
            breadth_first(&graph.incoming(), target, |edge| can_appear(network.law(edge))).distance;
        let all = graph.outgoing();
        let mut arcs = Vec::new();
        for from in graph.vertices().filter(|&from| from != target) {
            for &link in &all[from] {
                if from != link.vertex
                    && hops[link.vertex].is_finite()
                    && can_appear(network.law(link.edge))
                {
                    arcs.push((from, link));
                }
            }
        }
        let towards_target = Adjacency::group(graph.vertex_count(), arcs.iter().copied());
        let reached = breadth_first(&towards_target, source, |_| true).distance;
        drop(towards_target);
        arcs.retain(|&(from, _)| reached[from].is_finite());

        let mut edges: Vec<_> = arcs.iter().map(|(_, link)| link.edge).collect();
        edges.sort_unstable();
        edges.dedup();
        let outgoing = Adjacency::group(graph.vertex_count(), arcs.iter().copied());
        Self { network, source, target, outgoing, edges, hops }
    }

    /// The arrival, if it takes no computing: 0 at the target, or infinity with no route to it.
    pub fn trivial_arrival(&self) -> Option<f64> {
        let hops = self.hops[self.source];
        if hops == 0.0 || hops.is_infinite() { Some(hops) } else { None }
    }

    /// The edges whose history matters.
    pub fn remembering(&self) -> impl Iterator<Item = Edge> {
        self.edges.iter().copied().filter(|&edge| constant_chance(self.network.law(edge)).is_none())
    }

    pub fn require_memoryless(&self) -> Result<(), Unsupported> {
        let memory = self.remembering().map(|edge| self.network.law(edge).memory()).max();
        memory.map_or(Ok(()), |memory| Err(Unsupported::Memory(memory)))
    }

    /// An edge's chance after a long absence, which for a memoryless edge is its only one.
    pub fn chance(&self, edge: Edge) -> f64 {
        self.network.law(edge).table()[0]
    }

    /// Shortest paths from the source when an edge is as long as its expected wait, 1/p. This is
    /// the graph H of Theorem 11, in which the target is at distance w*.
    pub fn quickest_paths(&self) -> ShortestPaths {
        dijkstra(&self.outgoing, self.source, |edge| self.chance(edge).recip())
    }
}
