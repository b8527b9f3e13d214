//! `restless-timed-feedback`: Theorem 21, and the timed feedback vertex sets that it needs.

mod chordal;
mod cycles;
pub(super) mod guesses;
pub(super) mod set;
mod set_check;
pub(crate) mod set_problem;
#[cfg(test)]
mod tests;

pub use set::{Accuracy, FeedbackSet, timed_feedback_set};

use tempolab_core::{
    catalog::{Answer, Refusal, Solver, Task},
    graph::Contacts,
};

use self::set_problem::Options;
use super::{
    Finding, Query, TooLarge,
    metrics::{EFFORT, OF_METHOD},
    problem::{PATHS, paper},
    question,
    timetable::Timetable,
    underlying::Underlying,
};

/// A restless path, by way of a [`timed_feedback_set`] of the given accuracy.
///
/// With x appearances in the set it takes O(6ˣ x!) times a polynomial (Casteigts et al., Theorem 21
/// and Algorithm 6.1). `work` counts guesses, time stamps and table entries, once the set is known.
///
/// # Errors
/// If the approximate set has more than 16 appearances.
pub fn timed_feedback_path(
    network: &Contacts,
    query: Query,
    accuracy: Accuracy,
) -> Result<Finding, TooLarge> {
    let underlying = Underlying::new(&Timetable::of(network));
    let set = set::find(&underlying, accuracy, set::MAX_SET)?;
    Ok(guesses::find(&underlying, query, &set.appearances))
}

pub(crate) fn solver() -> Solver {
    Solver::new(
        "restless-timed-feedback",
        "A restless path in time exponential only in the timed feedback vertex number.",
        &PATHS,
        solve,
    )
    .source(paper!("Theorem 21 and Algorithm 6.1"))
    .params::<Options>()
    .metrics(OF_METHOD)
    .effort(EFFORT)
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let Options { feedback_set } = task.params();
    Ok(timed_feedback_path(task.contacts()?, question::query(task)?, feedback_set)?.answer())
}
