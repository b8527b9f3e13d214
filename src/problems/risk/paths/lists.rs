//! The upper bounds as §5.3.2 builds them: lists of paths that grow with the lower bounds.

use tempolab_core::graph::{Distribution, Edge, TravelTimes, Vertex};

use super::{guide::Guide, objective::Goal};
use crate::{OnTimeQuery, TooLarge, measure::Gauge, on_time::correct_labels, survival::Survival};

/// The most paths on one vertex's list. The paper gives no number. A full list drops its oldest.
const LISTED: usize = 8;

/// An elementary path to the target.
pub(super) struct KnownPath {
    pub arcs: Vec<Edge>,
    pub time: Distribution,
    pub cost: f64,
}

/// For each vertex, paths to the target of which none dominates another.
pub(super) fn path_lists(
    guide: &Guide,
    gauge: &Gauge,
    goal: Goal,
) -> Result<Vec<Vec<KnownPath>>, TooLarge> {
    let network = guide.network;
    let graph = guide.network.graph();
    let mut lists: Vec<Vec<KnownPath>> = graph.vertices().map(|_| Vec::new()).collect();
    let arrived = KnownPath { arcs: Vec::new(), time: Distribution::certain(0), cost: 0.0 };
    lists[guide.target].push(arrived);
    correct_labels(network, OnTimeQuery::new(guide.source, guide.target), 0.0, |arc| {
        let (tail, head) = graph.ends(arc);
        let onward = lists[head].iter().filter(|path| !path.enters(network, tail));
        let longer: Vec<_> = onward.map(|path| path.after(network, gauge, arc)).collect();
        for path in longer {
            admit(&mut lists[tail], path, goal);
        }
    })?;
    Ok(lists)
}

fn admit(list: &mut Vec<KnownPath>, path: KnownPath, goal: Goal) {
    if list.iter().any(|listed| listed.dominates(&path, goal)) {
        return;
    }
    list.retain(|listed| !path.dominates(listed, goal));
    if list.len() == LISTED {
        list.remove(0);
    }
    list.push(path);
}

impl KnownPath {
    fn enters(&self, network: &TravelTimes, vertex: Vertex) -> bool {
        self.arcs.iter().any(|&arc| network.graph().ends(arc).1 == vertex)
    }

    /// The path that takes `arc` and then this one.
    fn after(&self, network: &TravelTimes, gauge: &Gauge, arc: Edge) -> Self {
        let negligible = gauge.measure.negligible();
        let time = Survival::of(&self.time).plus(gauge.kernel, network.time(arc), negligible);
        Self {
            arcs: [&[arc], &self.arcs[..]].concat(),
            time: time.into_distribution(),
            cost: network.cost(arc) + self.cost,
        }
    }

    fn dominates(&self, other: &Self, goal: Goal) -> bool {
        (goal == Goal::LeastRisk || self.cost <= other.cost) && self.time.precedes(&other.time)
    }
}
