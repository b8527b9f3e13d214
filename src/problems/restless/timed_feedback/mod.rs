//! `restless-timed-feedback`: Theorem 21, and the timed feedback vertex sets that it needs.

mod chordal;
mod cycles;
pub(super) mod guesses;
pub(super) mod set;
mod set_check;
mod set_problem;
#[cfg(test)]
mod tests;

pub use set::{Accuracy, FeedbackSet, timed_feedback_set};

use self::set_problem::Options;
use super::{
    Finding, Query, TooLarge,
    metrics::EFFORT,
    problem::{PATHS, paper},
    question,
    timetable::Timetable,
    underlying::Underlying,
};
use crate::{
    catalog::{Answer, Refusal, Solver, Task, builtin},
    graph::Contacts,
};

/// A restless path, by way of a [`timed_feedback_set`] of the given accuracy.
///
/// With x appearances in the set it takes O(6ˣ x!) times a polynomial (Casteigts et al., Theorem 21
/// and Algorithm 6.1). `work` counts guesses, time stamps and table entries, once the set is known.
///
/// ```
/// use tempolab::{graph::{Contacts, Vertex}, problems::restless::*};
///
/// let network = Contacts::new(4, [(0, 1, 1), (1, 3, 2), (3, 2, 3), (1, 2, 9)], false);
/// let query = Query::new(Vertex::new(0), Vertex::new(2), Limits::waiting(1));
/// let finding = timed_feedback_path(&network, query, Accuracy::Exact)?;
/// assert_eq!((finding.route.is_some(), finding.parameter), (true, Some(1)));
/// # Ok::<(), TooLarge>(())
/// ```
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

builtin!(
    Solver::new(
        "restless-timed-feedback",
        "A restless path in time exponential only in the timed feedback vertex number.",
        &PATHS,
        solve,
    )
    .source(paper!("Theorem 21 and Algorithm 6.1"))
    .params::<Options>()
    .metrics(EFFORT)
);

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let Options { feedback_set } = task.params();
    Ok(timed_feedback_path(task.contacts()?, question::query(task)?, feedback_set)?.answer())
}
