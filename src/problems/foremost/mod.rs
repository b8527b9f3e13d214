//! Foremost journeys: how early a temporal graph lets a source reach each vertex.

mod check;
mod scan;
#[cfg(test)]
mod tests;

pub use scan::{Arrivals, foremost};

use crate::{
    catalog::{Kind, Metric, Needs, Problem, WitnessShape},
    params,
};

params! {
    struct Question {
        /// Whether each step must leave later than the one before it left. Otherwise it may leave at
        /// the same time, after one that takes none.
        strict: bool = true;
    }
}

const ARRIVAL: Metric = Metric::new(
    "arrival",
    "The earliest time at the target, if the instance has one: `inf` if never, `-inf` if it is the source.",
);
const REACHED: Metric =
    Metric::new("reached", "The vertices that the source reaches, itself included.");

const HOPS: Metric = Metric::new("hops", "The steps of the journey to the target.");

static PROBLEM: Problem = Problem::new(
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
