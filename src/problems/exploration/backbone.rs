//! The spanning tree that deficiency is measured against, and its depth-first tour.

use tempolab_core::graph::{
    Adjacency, Edge, Graph, Link, Snapshots, Time, Vertex, search::DisjointSets,
};

use super::{Obstacle, flood::Hop};

/// A spanning tree (T) with a depth-first tour, which crosses each of its edges twice.
///
/// A position on the tour is a *state*. There are N = 2(n − 1) of them.
#[derive(Debug, Clone)]
pub struct Backbone {
    edges: Vec<Edge>,
    tour: Vec<Hop>,
    /// For each edge of the graph, whether it is in the tree.
    contains: Vec<bool>,
    /// For each edge of the tree, the two states from which the tour crosses it.
    crossings: Vec<[u32; 2]>,
}

impl Backbone {
    /// The spanning tree that takes each of `edges` in turn, unless it closes a cycle.
    ///
    /// # Errors
    /// If they do not connect the graph.
    pub fn new(graph: &Graph, edges: impl IntoIterator<Item = Edge>) -> Result<Self, Obstacle> {
        let mut parts = DisjointSets::new(graph.vertex_count());
        let mut taken = Vec::new();
        for edge in edges {
            let (u, v) = graph.ends(edge);
            if parts.join(u, v) {
                taken.push(edge);
            }
        }
        if parts.count() != 1 {
            return Err(Obstacle::Disconnected);
        }
        taken.sort_unstable();
        let tour = depth_first_tour(graph, &taken);
        let mut contains = vec![false; graph.edge_count()];
        let mut crossings = vec![[0; 2]; graph.edge_count()];
        for (state, hop) in (0..).zip(&tour) {
            let is_return = std::mem::replace(&mut contains[hop.edge], true);
            crossings[hop.edge][usize::from(is_return)] = state;
        }
        Ok(Self { edges: taken, tour, contains, crossings })
    }

    /// The spanning tree whose edges are missing least often in the first `days` snapshots.
    ///
    /// If the graph is k-edge-deficient with respect to any tree, half of those snapshots are
    /// 2k-edge-deficient with respect to this one (Lahtin and Zamaraev, Lemma 3.2). It takes one
    /// pass over them, and O(m log m) time for m edges.
    ///
    /// ```
    /// use tempolab::{graph::{Edge, Graph, Snapshots}, problems::exploration::Backbone};
    ///
    /// let triangle = Graph::from_pairs([(0, 1), (1, 2), (2, 0)], false);
    /// let network = Snapshots::new(triangle, 10, |_, missing| missing.push(Edge::new(1)));
    /// let tree = Backbone::recover(&network, 10)?;
    /// assert_eq!(tree.edges(), [Edge::new(0), Edge::new(2)]);
    /// assert_eq!(tree.deficiencies(&network, 10), [10]);
    /// # Ok::<(), tempolab::problems::exploration::Obstacle>(())
    /// ```
    ///
    /// # Errors
    /// If the underlying graph is not connected.
    pub fn recover(network: &Snapshots, days: Time) -> Result<Self, Obstacle> {
        let mut absences = vec![0_u32; network.graph().edge_count()];
        network.scan(days, |_, missing| {
            missing.iter().for_each(|&edge| absences[edge] = absences[edge].saturating_add(1));
        });
        let mut edges: Vec<_> = (0..absences.len()).map(Edge::new).collect();
        edges.sort_by_key(|&edge| absences[edge]);
        Self::new(network.graph(), edges)
    }

    /// Its edges, in order.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// How many of the first `days` snapshots lack 0, 1, 2, … of its edges, up to the most that any
    /// lacks.
    pub fn deficiencies(&self, network: &Snapshots, days: Time) -> Vec<u64> {
        let mut counts = vec![0];
        network.scan(days, |_, missing| {
            let lacking = self.deficiency(missing);
            if lacking >= counts.len() {
                counts.resize(lacking + 1, 0);
            }
            counts[lacking] += 1;
        });
        counts
    }

    /// The hop that leaves each state.
    pub(super) fn tour(&self) -> &[Hop] {
        &self.tour
    }

    /// The states that cannot be left while these edges are missing.
    pub(super) fn closed_states(&self, missing: &[Edge]) -> impl Iterator<Item = usize> {
        let lacking = missing.iter().filter(|&&edge| self.contains[edge]);
        lacking.flat_map(|&edge| self.crossings[edge]).map(|state| state as usize)
    }

    /// How many of the `missing` edges belong to the tree.
    pub(super) fn deficiency(&self, missing: &[Edge]) -> usize {
        missing.iter().filter(|&&edge| self.contains[edge]).count()
    }

    /// Looks up these edges all at once, so that on a large graph their cache misses overlap.
    pub(super) fn prefetch<'a>(&self, edges: impl Iterator<Item = &'a Edge>) {
        std::hint::black_box(
            edges.fold(0, |all, &edge| {
                all ^ self.crossings[edge][0] ^ u32::from(self.contains[edge])
            }),
        );
    }

    /// The first day after `after` whose snapshot is `k`-edge-deficient. The edges that this
    /// snapshot lacks are left in `missing`.
    pub(super) fn next_deficient(
        &self,
        network: &Snapshots,
        k: usize,
        after: Time,
        missing: &mut Vec<Edge>,
    ) -> Option<Time> {
        (after + 1..=network.lifetime()).find(|&day| {
            network.missing(day, missing);
            missing.len() <= k || self.deficiency(missing) <= k
        })
    }

    /// The days after `after` whose snapshots are `k`-edge-deficient, in order.
    pub(super) fn deficient_days(
        &self,
        network: &Snapshots,
        k: usize,
        mut after: Time,
    ) -> impl Iterator<Item = Time> {
        let mut missing = Vec::new();
        std::iter::from_fn(move || {
            after = self.next_deficient(network, k, after, &mut missing)?;
            Some(after)
        })
    }
}

fn depth_first_tour(graph: &Graph, tree: &[Edge]) -> Vec<Hop> {
    let links = tree.iter().flat_map(|&edge| {
        let (u, v) = graph.ends(edge);
        [(u, Link { vertex: v, edge }), (v, Link { vertex: u, edge })]
    });
    let neighbours = Adjacency::group(graph.vertex_count(), links);
    let root = Vertex::new(0);
    let mut tour = Vec::with_capacity(2 * tree.len());
    // Each vertex on the way down has its link back up, and the links that are yet to be tried.
    let mut path = vec![(root, None::<Link>, neighbours[root].iter())];
    while let Some((here, up, links)) = path.last_mut() {
        let from = *here;
        let up = *up;
        if let Some(&Link { vertex: to, edge }) = links.find(|&&link| Some(link) != up) {
            tour.push(Hop { from, to, edge });
            path.push((to, Some(Link { vertex: from, edge }), neighbours[to].iter()));
        } else {
            tour.extend(up.map(|Link { vertex: to, edge }| Hop { from, to, edge }));
            path.pop();
        }
    }
    tour
}
