//! Known paths from each vertex to the target, which turn a label into a whole route (§5.3.2).

use tempolab_core::graph::{
    Distribution, Edge, TravelTimes, Vertex,
    search::{ShortestPaths, dijkstra},
};

use super::{guide::Guide, objective::Goal};
use crate::{measure::Gauge, survival::Survival};

/// A tree of paths to the target. A path's time is worked out when a label first needs it.
pub(super) struct Completions {
    tree: ShortestPaths,
    costs: Vec<f64>,
    times: Vec<Option<Distribution>>,
}

impl Completions {
    /// Trees that trade the mean time against what else the goal cares for: variance or cost.
    pub fn for_goal(guide: &Guide, goal: Goal) -> Vec<Self> {
        let network = guide.network;
        let mut trees = vec![guide.quickest.clone()];
        if goal == Goal::LeastRisk {
            // To first order, the mean plus two standard deviations.
            let variance = |arc| network.time(arc).variance();
            let total: f64 = guide.path_in(&guide.quickest).into_iter().map(variance).sum();
            trees.push(blended_tree(guide, 1.0 / total.sqrt(), variance));
        } else {
            let rate =
                guide.quickest.distance[guide.source] / guide.cheapest.distance[guide.source];
            trees.extend(
                [0.25, 1.0, 4.0]
                    .map(|scale| blended_tree(guide, scale * rate, |arc| network.cost(arc))),
            );
            trees.push(guide.cheapest.clone());
        }
        trees.into_iter().map(|tree| Self::new(network, tree)).collect()
    }

    fn new(network: &TravelTimes, tree: ShortestPaths) -> Self {
        let mut costs = vec![f64::INFINITY; tree.distance.len()];
        for &vertex in &tree.order {
            costs[vertex] =
                tree.parent[vertex].map_or(0.0, |to| network.cost(to.edge) + costs[to.vertex]);
        }
        let mut times = vec![None; costs.len()];
        times[tree.order[0]] = Some(Distribution::certain(0));
        Self { tree, costs, times }
    }

    pub fn cost(&self, vertex: Vertex) -> f64 {
        self.costs[vertex]
    }

    pub fn arcs(&self, vertex: Vertex) -> impl Iterator<Item = Edge> {
        self.tree.links_to_root(vertex).map(|link| link.edge)
    }

    /// The time from a vertex of the tree, without its negligible tails.
    pub fn time(&mut self, network: &TravelTimes, gauge: &Gauge, vertex: Vertex) -> &Distribution {
        let unknown: Vec<_> = self
            .arcs(vertex)
            .take_while(|&arc| self.times[network.graph().ends(arc).0].is_none())
            .collect();
        for arc in unknown.into_iter().rev() {
            let (tail, head) = network.graph().ends(arc);
            let onward = Survival::of(self.times[head].as_ref().expect("it is nearer the target"));
            let time = onward.plus(gauge.kernel, network.time(arc), gauge.measure.negligible());
            self.times[tail] = Some(time.into_distribution());
        }
        self.times[vertex].as_ref().expect("the vertex is in the tree")
    }
}

/// The shortest paths to the target, if an arc's length is its mean time plus `weight` times `other`.
fn blended_tree(guide: &Guide, weight: f64, other: impl Fn(Edge) -> f64) -> ShortestPaths {
    let weight = if weight.is_finite() { weight } else { 1.0 };
    dijkstra(&guide.incoming, guide.target, |arc| guide.means[arc] + weight * other(arc))
}
