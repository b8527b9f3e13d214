//! Routing when arcs take a random time, after Parmentier and Meunier, *Stochastic shortest paths
//! and risk measures*.
//!
//! [`on_time`] finds the best chance of a traveller who may adapt the route on the way.
//! [`risk_path`] and [`risk_constrained_path`] fix the route beforehand, and judge it by a
//! [`RiskMeasure`].

#![warn(missing_docs)]

mod bellman;
mod block;
mod gadget;
mod measure;
mod on_time;
mod paths;
mod survival;
#[cfg(test)]
mod tests;
mod trace;

pub use measure::RiskMeasure;
pub use on_time::{OnTime, OnTimeQuery, Policy, on_time};
pub use paths::{Route, Routing, Speedups, risk_constrained_path, risk_path};

use rayon::prelude::*;
use tempolab_core::{
    catalog::{Curve, Refusal},
    graph::{Distribution, Edge, Graph, TravelTimes},
};

/// The distributions that a method must hold at once would take more than 4 GiB.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("the distributions would take more than 4 GiB")]
#[non_exhaustive]
pub struct TooLarge;

impl TooLarge {
    /// Refuses to hold this many probabilities, if they are too many.
    fn check(probabilities: usize) -> Result<(), Self> {
        if probabilities <= 1 << 29 { Ok(()) } else { Err(Self) }
    }
}

impl From<TooLarge> for Refusal {
    fn from(error: TooLarge) -> Self {
        Self::Unsupported(error.to_string())
    }
}

/// Why a search for a path gives no result.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RiskError {
    /// The risk measure has a parameter out of range, or a function that decreases.
    #[error("{0}")]
    Measure(String),
    /// The bounds or the labels do not fit in memory.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

impl From<RiskError> for Refusal {
    fn from(error: RiskError) -> Self {
        match error {
            RiskError::Measure(cause) => Self::Invalid(cause),
            RiskError::TooLarge(error) => error.into(),
        }
    }
}

const ARRIVAL: Curve = Curve {
    name: "arrival",
    help: "The distribution function of the time to the target.",
    x: "time",
    y: "probability of arrival by then",
};

fn mean_times(network: &TravelTimes) -> Vec<f64> {
    of_each_arc(network, Distribution::mean)
}

/// A number for the time of each arc, worked out on all threads.
fn of_each_arc(network: &TravelTimes, value: impl Fn(&Distribution) -> f64 + Sync) -> Vec<f64> {
    let arcs = (0..network.graph().edge_count()).into_par_iter().with_min_len(1 << 12);
    arcs.map(|arc| value(network.time(Edge::new(arc)))).collect()
}

/// For each arc, how many arcs before it have the same ends. Witnesses tell parallel arcs apart by
/// this number.
fn parallel_numbers(graph: &Graph) -> Vec<usize> {
    let mut seen = hashbrown::HashMap::new();
    let number = |(_, u, v): (Edge, _, _)| *seen.entry((u, v)).and_modify(|n| *n += 1).or_insert(0);
    graph.edges().map(number).collect()
}

/// Enters what this crate declares in a catalog.
#[doc(hidden)]
pub fn register(catalog: &mut tempolab_core::catalog::Catalog) {
    let code = tempolab_core::code_of_crate!();
    catalog.add(code, [gadget::edge_model()]);
    catalog.add(
        code,
        [
            on_time::paper::solver(),
            on_time::sweep::solver(),
            paths::best::solver(),
            paths::constrained::solver(),
            paths::enumerate::best_solver(),
            paths::enumerate::constrained_solver(),
        ],
    );
}
