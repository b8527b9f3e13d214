//! The four problems, as the catalog has them.

use tempolab_core::catalog::{Kind, Needs, Problem};

use super::{
    check,
    metrics::{
        DAYS, EXPECTED_ARRIVAL, FLOODING, LOWER, OBSERVED_ARRIVAL, SAMPLES, TRAVELLER, UPPER,
    },
    question::{Calendar, GapModel},
};

/// The citation of one part of the paper.
macro_rules! paper {
    ($part:literal) => {
        concat!(
            "Akrida et al., How fast can we reach a target vertex in stochastic temporal graphs?, ",
            $part
        )
    };
}
pub(super) use paper;

pub(super) static ARRIVAL: Problem = Problem::new(
    "arrival",
    "The expected arrival of a foremost journey, from day 1 on. It is #P-hard and has no witness. \
     The checker verifies that an answer lies between the bounds that shortest paths give. For \
     memoryless edges on up to 10 vertices, it computes the value itself. It computes `tail` and the \
     curve `survival` there too, to six digits or 10⁻¹³, and `best_path` for any memoryless edges. \
     An answer is `optimal` if all of these that it has are shown right to six digits, and its \
     interval holds the value and starts from 0 or later. That includes `inf` if no route leads to \
     the target. Any other answer is checked as `no`. Its `expected_arrival` may be a mean of \
     samples, so that is `wrong` only if it is an impossible mean.",
    &[Kind::RandomEdges],
    &[EXPECTED_ARRIVAL, LOWER, UPPER, SAMPLES],
)
.needs(Needs::SourceAndTarget)
.without_witness()
.checker(check::arrival);

pub(super) static POLICY: Problem = Problem::new(
    "policy",
    "The expected arrival of one traveller who sees each day's snapshot and moves as well as \
     possible. The witness is a table with the value of each state, and the checker verifies \
     Bellman's equation at each. The answer is `optimal` if the table leaves out only states that \
     cannot reach the target, and otherwise `feasible`. A table does not show that `inf` is right, \
     so that answer is checked as `no` if any route leads to the target. An answer without a witness is `optimal` in \
     two cases: the edges are memoryless and the checker finds the same value within 10⁷ steps, or \
     the answer is `inf` and no route leads to the target. Any other answer must lie between the \
     bounds that shortest paths give, and is checked as `no`.",
    &[Kind::RandomEdges],
    &[EXPECTED_ARRIVAL],
)
.needs(Needs::SourceAndTarget)
.checker(check::policy);

pub(super) static PREDICTED_ARRIVAL: Problem = Problem::new(
    "predicted-arrival",
    "How long a model of recorded contacts expects the foremost journey to take, beside how long \
     it takes in the recording. Both are means over the same starting days. The checker \
     recomputes `observed_arrival` and `days`, and verifies that the prediction takes at least a \
     day for each hop. A prediction has no certificate, so it is checked as `no`.",
    &[Kind::Contacts],
    &[EXPECTED_ARRIVAL, OBSERVED_ARRIVAL, DAYS],
)
.params::<Calendar>()
.needs(Needs::SourceAndTarget)
.checker(check::predicted);

pub(super) static FITTED_GAP: Problem = Problem::new(
    "fitted-gap",
    "How much later than a flood one traveller arrives, in a model of a few recorded edges. The \
     model keeps routes of few hops from the source to the target, the quickest first. Each edge gets \
     its maximum-likelihood law, and has been absent before day 1. The checker verifies only that \
     the flood is not later, so the level of checking is `no`.",
    &[Kind::Contacts],
    &[FLOODING, TRAVELLER],
)
.params::<GapModel>()
.needs(Needs::SourceAndTarget)
.checker(check::fitted_gap);
