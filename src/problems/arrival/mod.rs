//! Expected arrival in stochastic temporal graphs, after Akrida et al.
//!
//! Edges appear at random from day to day, and a journey takes at most one edge a day, from day 1.
//! There are two questions. *Minimum Arrival* asks for the expected day on which flooding from the
//! source reaches the target. *Best Policy* asks the same of one traveller, who sees each day's
//! snapshot before moving. Both are 0 if the source is the target, and infinite if there is any
//! chance of never arriving.

mod chain;
mod check;
mod exact;
mod fitted;
mod fitted_gap;
mod generators;
mod monte_carlo;
mod path;
mod policy;
mod recording;
mod routes;
mod series_parallel;
mod states;
#[cfg(test)]
mod tests;
mod unsupported;

pub use exact::{ExactArrival, exact_arrival};
pub use monte_carlo::{Estimate, Sampling, sample_arrival};
pub use path::path_arrival;
pub use policy::{MdpPolicy, MemorylessPolicy, mdp_policy, memoryless_policy};
pub use series_parallel::{Cutoff, TruncatedArrival, series_parallel_arrival};
pub use unsupported::Unsupported;

use crate::catalog::{Kind, Metric, Needs, Problem};

/// The citation of one part of the paper.
macro_rules! paper {
    ($part:literal) => {
        concat!(
            "Akrida et al., How fast can we reach a target vertex in stochastic temporal graphs?, ",
            $part
        )
    };
}
use paper;

const EXPECTED_ARRIVAL: Metric = Metric::new(
    "expected_arrival",
    "The expected day of arrival at the target: `inf` if there is any chance of never arriving.",
)
.unit("days");
const LOWER: Metric =
    Metric::new("lower", "From an approximate method: the lower end of its interval.").unit("days");
const UPPER: Metric =
    Metric::new("upper", "From an approximate method: the upper end of its interval.").unit("days");
const SAMPLES: Metric = Metric::new("samples", "From a sampling method: the samples that it drew.");
const STATES: Metric = Metric::new("states", "The reachable states of the chain that was solved.");
const TRANSITIONS: Metric = Metric::new("transitions", "The transitions between those states.");

static ARRIVAL: Problem = Problem::new(
    "arrival",
    "The expected arrival of a foremost journey, from day 1 on. It is #P-hard and has no witness. \
     The checker holds an answer between the bounds that shortest paths give, and computes the \
     value itself for memoryless edges on up to 10 vertices. An answer that is shown right to six \
     digits, or `inf` where no route leads to the target, is checked as `optimal`. Any other is \
     checked as `no`: it may be a mean of samples, so it is `wrong` only if no samples could give it.",
    &[Kind::RandomEdges],
    &[EXPECTED_ARRIVAL, LOWER, UPPER, SAMPLES],
)
.needs(Needs::SourceAndTarget)
.graded_checker(check::arrival);

static POLICY: Problem = Problem::new(
    "policy",
    "The expected arrival of one traveller who sees each day's snapshot and moves as well as \
     possible. The witness is the value of each state, and the checker verifies Bellman's \
     equation at each. That is `optimal` if the table leaves out only states that cannot reach the \
     target, and otherwise `feasible`. Without a witness, the checker solves memoryless edges \
     itself, within 10⁷ steps, and verifies `inf` by reachability; both are `optimal`. Any other \
     answer is held to the bounds that shortest paths give, and checked as `no`.",
    &[Kind::RandomEdges],
    &[EXPECTED_ARRIVAL],
)
.needs(Needs::SourceAndTarget)
.graded_checker(check::policy);
