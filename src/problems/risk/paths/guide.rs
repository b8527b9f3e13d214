//! What is known of the way from each vertex to the target before a search starts.

use tempolab_core::graph::{
    Adjacency, Distribution, Edge, TravelTimes, Vertex,
    search::{ShortestPaths, dijkstra},
};

use crate::{
    RiskMeasure, TooLarge, mean_times,
    on_time::sweep::{Approaches, stochastic_bounds},
};

pub(super) struct Guide<'a> {
    pub network: &'a TravelTimes,
    pub source: Vertex,
    pub target: Vertex,
    pub outgoing: Adjacency,
    pub incoming: Adjacency,
    pub means: Vec<f64>,
    /// The paths of least mean time to the target, and those of least cost.
    pub quickest: ShortestPaths,
    pub cheapest: ShortestPaths,
    /// The bounds Z of Equation (1), or nothing if they are switched off.
    bounds: Vec<Option<Distribution>>,
}

impl<'a> Guide<'a> {
    pub fn new(
        network: &'a TravelTimes,
        [source, target]: [Vertex; 2],
        measure: &RiskMeasure,
        with_bounds: bool,
    ) -> Result<Self, TooLarge> {
        let outgoing = network.graph().outgoing();
        let incoming = network.graph().incoming();
        let means = mean_times(network);
        let quickest = dijkstra(&incoming, target, |arc| means[arc]);
        let cheapest = dijkstra(&incoming, target, |arc| network.cost(arc));
        let approaches =
            Approaches { network, outgoing: &outgoing, incoming: &incoming, quickest: &quickest };
        let bounds = if with_bounds {
            stochastic_bounds(approaches, measure.negligible())?
        } else {
            Vec::new()
        };
        Ok(Self { network, source, target, outgoing, incoming, means, quickest, cheapest, bounds })
    }

    pub fn leads_to_target(&self, vertex: Vertex) -> bool {
        self.quickest.distance[vertex].is_finite()
    }

    /// A time that precedes that of every path from `vertex` to the target (Proposition 1).
    pub fn bound(&self, vertex: Vertex) -> Option<&Distribution> {
        self.bounds.get(vertex.index())?.as_ref()
    }

    /// The source's path in one of the trees.
    pub fn path_in(&self, tree: &ShortestPaths) -> Vec<Edge> {
        tree.links_to_root(self.source).map(|link| link.edge).collect()
    }

    /// A time that no elementary path exceeds: it leaves each vertex at most once.
    pub fn latest(&self) -> usize {
        let mut slowest = vec![0; self.incoming.vertex_count()];
        for (arc, tail, _) in self.network.graph().edges() {
            slowest[tail] = self.network.time(arc).greatest().max(slowest[tail]);
        }
        slowest.iter().sum()
    }
}
