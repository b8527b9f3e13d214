//! What a search for a path gives.

use tempolab_core::graph::{Distribution, Edge, TravelTimes};

use crate::measure::Gauge;

/// An elementary path from the source to the target.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Route {
    /// Its arcs, in order.
    pub arcs: Vec<Edge>,
    /// The sum of their times.
    pub time: Distribution,
    /// The risk of that time.
    pub risk: f64,
    /// The sum of their costs.
    pub cost: f64,
}

impl Route {
    pub(super) fn along(network: &TravelTimes, gauge: &Gauge, arcs: Vec<Edge>) -> Self {
        let time = total_time(network, &arcs);
        let cost = arcs.iter().fold(0.0, |cost, &arc| cost + network.cost(arc));
        Self { risk: gauge.of(&time), arcs, time, cost }
    }
}

pub(super) fn total_time(network: &TravelTimes, arcs: &[Edge]) -> Distribution {
    arcs.iter().fold(Distribution::certain(0), |time, &arc| time.plus(network.time(arc)))
}

/// What a search for a path finds.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Routing {
    /// An optimal path, unless none is feasible.
    pub route: Option<Route>,
    /// The labels made.
    pub labels_created: u64,
    /// The labels that were extended along their arcs.
    pub labels_expanded: u64,
}
