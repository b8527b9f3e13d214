//! The problem, as the catalog has it.

use super::{
    check,
    metrics::{ARRIVAL, REACHED},
    question::Question,
};
use crate::catalog::{Kind, Needs, Problem, WitnessShape};

pub(super) static PROBLEM: Problem = Problem::new(
    "foremost",
    "The earliest arrival from a source that is there before every time stamp. The witness is a \
     journey to the target; the checker replays it, and verifies `arrival` and `reached` by a \
     scan of its own. So every answer that passes is checked as `optimal`.",
    &[Kind::Contacts],
    &[ARRIVAL, REACHED],
)
.params::<Question>()
.needs(Needs::Source)
.witness(WitnessShape::Journey)
.with_travel_times()
.graded_checker(check::check);
