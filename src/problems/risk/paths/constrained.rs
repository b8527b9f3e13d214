//! `risk-constrained-path`: the cheapest path within a limit on its risk.

use tempolab_core::{
    catalog::Solver,
    graph::{TravelTimes, Vertex},
};

use super::{
    Routing, Speedups, guide::Guide, objective::Goal, problem::CONSTRAINED, search::search,
    solvers::labelling,
};
use crate::{RiskError, RiskMeasure, measure::Gauge};

/// A cheapest elementary path from `source` to `target` whose risk is at most `limit`, to nine
/// digits.
///
/// The problem is NP-hard even when times are certain, and the labels can be exponentially many.
/// Each takes O(k·w) time, for an arc of support k and a path whose time spans w values. Parmentier
/// and Meunier, §6.
///
/// # Errors
/// If the measure is not consistent with the stochastic order, or the labels do not fit in memory.
///
/// ```
/// use tempolab::{graph::*, problems::risk::{RiskMeasure, Speedups, risk_constrained_path}};
///
/// // The free arc is late one time in ten, and the other has a toll.
/// let times = vec![Distribution::from_points(&[(1, 0.9), (30, 0.1)]), Distribution::certain(8)];
/// let network = TravelTimes::new(Graph::from_pairs([(0, 1), (0, 1)], true), times, vec![0.0, 5.0]);
/// let source = Vertex::new(0);
/// let target = Vertex::new(1);
/// let late = RiskMeasure::Late { deadline: 10 };
/// let found = risk_constrained_path(&network, source, target, &late, 0.05, Speedups::default())?;
/// assert_eq!(found.route.unwrap().cost, 5.0);
/// # Ok::<(), tempolab::problems::risk::RiskError>(())
/// ```
pub fn risk_constrained_path(
    network: &TravelTimes,
    source: Vertex,
    target: Vertex,
    measure: &RiskMeasure,
    limit: f64,
    speedups: Speedups,
) -> Result<Routing, RiskError> {
    let guide = Guide::new(network, [source, target], measure, speedups.bounds)?;
    let gauge = Gauge::new(measure, guide.latest())?;
    Ok(search(&guide, &gauge, Goal::LeastCost { limit }, speedups)?)
}

pub(crate) fn solver() -> Solver {
    labelling(
        "risk-constrained-path",
        "Exact labelling, pruned by stochastic lower bounds and by the cheapest cost to the target.",
        &CONSTRAINED,
    )
    .source("Parmentier and Meunier, Stochastic shortest paths and risk measures, §6")
}
