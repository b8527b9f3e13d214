//! Directed graphs whose arcs take a random time.

use super::{Distribution, Edge, Graph, Vertex};

/// A directed graph with an independent random travel time and a fixed cost on each arc.
#[derive(Debug, Clone, PartialEq)]
pub struct TravelTimes {
    graph: Graph,
    times: Vec<Distribution>,
    costs: Vec<f64>,
}

super::content!(TravelTimes { graph, times, costs });

impl TravelTimes {
    /// A network from the time and the cost of each arc.
    ///
    /// # Panics
    /// Unless the graph is directed, and each arc has a time and a cost that is not negative.
    pub fn new(graph: Graph, times: Vec<Distribution>, costs: Vec<f64>) -> Self {
        assert!(graph.is_directed(), "travel times are on arcs");
        assert_eq!([times.len(), costs.len()], [graph.edge_count(); 2], "one for each arc");
        assert!(costs.iter().all(|&cost| cost >= 0.0), "costs are not negative");
        Self { graph, times, costs }
    }

    /// The arcs of a generator's graph: its own if it is directed, and otherwise each edge both
    /// ways.
    #[doc(hidden)]
    pub fn arcs_of(graph: &Graph) -> Graph {
        let ways = if graph.is_directed() { 1 } else { 2 };
        let arcs = graph.edges().flat_map(|(_, u, v)| [(u, v), (v, u)].into_iter().take(ways));
        Graph::new(graph.vertex_count(), arcs.collect(), true)
    }

    /// The network of the arcs whose head is to be kept, in their order.
    #[doc(hidden)]
    pub fn entering(&self, keep: impl Fn(Vertex) -> bool) -> Self {
        let kept: Vec<_> = self.graph.edges().filter(|&(_, _, head)| keep(head)).collect();
        let arcs = kept.iter().map(|&(_, tail, head)| (tail, head)).collect();
        Self {
            graph: Graph::new(self.graph.vertex_count(), arcs, true),
            times: kept.iter().map(|&(arc, ..)| self.times[arc].clone()).collect(),
            costs: kept.iter().map(|&(arc, ..)| self.costs[arc]).collect(),
        }
    }

    /// The arcs.
    #[inline]
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// An arc's travel time.
    #[inline]
    pub fn time(&self, arc: Edge) -> &Distribution {
        &self.times[arc]
    }

    /// An arc's cost.
    #[inline]
    pub fn cost(&self, arc: Edge) -> f64 {
        self.costs[arc]
    }
}
