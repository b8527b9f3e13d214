//! `risk-path`: the path of least risk.

use tempolab_core::{
    catalog::Solver,
    graph::{TravelTimes, Vertex},
};

use super::{
    Routing, Speedups, guide::Guide, objective::Goal, problem::BEST, search::search,
    solvers::labelling,
};
use crate::{RiskError, RiskMeasure, measure::Gauge};

/// An elementary path from `source` to `target` whose time has the least risk, to nine digits.
/// Chances of being late that are within 10⁻¹⁵ of each other count as equal.
///
/// The problem is hard (Theorem 4), and the labels can be exponentially many. Each takes O(k·w)
/// time, for an arc of support k and a path whose time spans w values. Parmentier and Meunier, §5.
///
/// # Errors
/// If the measure is not consistent with the stochastic order, or the labels do not fit in memory.
///
/// ```
/// use tempolab::{graph::*, problems::risk::{RiskMeasure, Speedups, risk_path}};
///
/// // The first arc is quicker on average, and the second is safe.
/// let times = vec![Distribution::from_points(&[(1, 0.9), (30, 0.1)]), Distribution::certain(8)];
/// let network = TravelTimes::new(Graph::from_pairs([(0, 1), (0, 1)], true), times, vec![0.0; 2]);
/// let measure = RiskMeasure::ConditionalValueAtRisk { beta: 0.2 };
/// let found = risk_path(&network, Vertex::new(0), Vertex::new(1), &measure, Speedups::default())?;
/// assert_eq!(found.route.unwrap().arcs, [Edge::new(1)]);
/// # Ok::<(), tempolab::problems::risk::RiskError>(())
/// ```
pub fn risk_path(
    network: &TravelTimes,
    source: Vertex,
    target: Vertex,
    measure: &RiskMeasure,
    speedups: Speedups,
) -> Result<Routing, RiskError> {
    let guide = Guide::new(network, [source, target], measure, speedups.bounds)?;
    Ok(search(&guide, &Gauge::new(measure, guide.latest())?, Goal::LeastRisk, speedups)?)
}

pub(crate) fn solver() -> Solver {
    labelling("risk-path", "Exact labelling, pruned by stochastic lower bounds.", &BEST)
        .source("Parmentier and Meunier, Stochastic shortest paths and risk measures, §5")
}
