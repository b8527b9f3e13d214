//! The two problems as the catalog knows them.

use tempolab_core::catalog::{Kind, Needs, Problem, WitnessShape};

use super::{
    check,
    metrics::{CONVERGED, DISTANCE, LOWER, MODULUS, UPPER},
    question::{Lateness, Question},
};

pub(super) static PROBLEM: Problem = Problem::new(
    "modulus",
    "The p-modulus of the strictly time-respecting paths from the source to the target. The \
     witness is a density and a transport plan; the checker verifies that no path is too short \
     under the density and that the plan's paths exist, and recomputes both bounds. That is \
     `optimal` if they and the stated bounds agree to six digits, and otherwise `feasible`. It is \
     also `feasible` if `converged` is false although the bounds meet the tolerance. The checker \
     recomputes `gap`, and from the witness the curve `densities` and each metric that describes the \
     plan or the density. An answer whose `top_edges` is other text is checked as `no`.",
    &[Kind::Contacts],
    &[MODULUS, LOWER, UPPER, CONVERGED],
)
.params::<Question>()
.validate(Question::validate)
.precheck(|task| task.params::<Question>().family(task).map(drop))
.needs(Needs::SourceAndTarget)
.checker(check::modulus);

pub(super) static DISTANCE_PROBLEM: Problem = Problem::new(
    "distance",
    "The shortest strictly time-respecting path under a penalty for lateness, when an edge of \
     weight σ has the length 1 / σ. The distance is the reciprocal of the ∞-modulus. The witness is \
     a journey; the checker measures it, and verifies that no other is shorter. It recomputes \
     `stamps`, `pareto_pairs` and the curve `pareto`. An answer that passes is checked as `optimal`, \
     unless its Pareto set differs where rounding decides between two lengths. Then it is \
     `feasible`.",
    &[Kind::Contacts],
    &[DISTANCE],
)
.params::<Lateness>()
.validate(Lateness::validate)
.precheck(|task| task.params::<Lateness>().family(task).map(drop))
.needs(Needs::SourceAndTarget)
.witness(WitnessShape::Journey)
.checker(check::distance);
