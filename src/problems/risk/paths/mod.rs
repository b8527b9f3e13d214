//! The best fixed path under a risk measure (§5), and the cheapest path within a limit on its risk
//! (§6).

mod best;
mod check;
mod completions;
mod constrained;
mod enumerate;
mod guide;
mod lists;
mod question;
mod report;
mod search;

pub use best::risk_path;
pub use constrained::risk_constrained_path;
#[cfg(test)]
pub(super) use question::{COST, RISK};

use super::measure::Gauge;
use crate::graph::{Distribution, Edge, TravelTimes};

/// The devices that prune a search for a path. None changes the optimum, and by default all but
/// `path_lists` are on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Speedups {
    /// Adds the stochastic lower bound of §4 to a label's time before its risk is judged.
    pub bounds: bool,
    /// Takes the most promising label first (§5.3.1, §6.3.1), not the oldest.
    pub keys: bool,
    /// Completes each label by known paths, to find good solutions early (§5.3.2, §6.3.2).
    pub upper_bounds: bool,
    /// Collects those paths as the paper does, while the algorithm of §4.3 runs. Otherwise they come
    /// from a few trees of shortest paths, which is far quicker.
    pub path_lists: bool,
    /// Drops a label if one that was expanded at its vertex is no worse. This is not in the paper.
    pub dominance: bool,
}

impl Default for Speedups {
    fn default() -> Self {
        Self { bounds: true, keys: true, upper_bounds: true, path_lists: false, dominance: true }
    }
}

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
    fn along(network: &TravelTimes, gauge: &Gauge, arcs: Vec<Edge>) -> Self {
        let time = total_time(network, &arcs);
        let cost = arcs.iter().fold(0.0, |cost, &arc| cost + network.cost(arc));
        Self { risk: gauge.of(&time), arcs, time, cost }
    }
}

fn total_time(network: &TravelTimes, arcs: &[Edge]) -> Distribution {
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

/// What makes one path better than another.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Goal {
    LeastRisk,
    LeastCost { limit: f64 },
}
