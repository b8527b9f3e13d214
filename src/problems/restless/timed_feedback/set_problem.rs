//! `timed-feedback-set`: Definition 20 as a problem of its own.

use serde_json::json;
use tempolab_core::{
    catalog::{Answer, Kind, Metric, Problem, Refusal, Solver, Task, Witness},
    params,
};

use super::{
    Accuracy, FeedbackSet,
    set_check::{LOWER, SIZE, check},
    timed_feedback_set,
};
use crate::{Appearance, problem::paper};

const WORK: Metric = Metric::new("work", "The searches for a cycle, each in linear time.");

static PROBLEM: Problem = Problem::new(
    "timed-feedback-set",
    "A smallest set of appearances without whose contacts the underlying graph has no cycle. An \
     appearance is a vertex at one time. The witness is the list `[[v, t], …]`. The checker removes \
     those appearances and looks for a cycle. An answer that passes is `feasible`. It is `optimal` \
     if the checker can try every smaller set within 10⁶ steps, and each leaves a cycle. The bound \
     `lower` must not exceed `size`.",
    &[Kind::Contacts],
    &[SIZE],
)
.checker(check);

params! {
    pub(super) struct Options {
        /// How small the timed feedback vertex set must be. `exact` finds a minimum one, and
        /// `approximate` one that is at most 6 log₂ n times as large.
        feedback_set: Accuracy = "exact";
    }
}

pub(crate) fn solver() -> Solver {
    Solver::new(
        "timed-feedback-set",
        "A minimum or approximate timed feedback vertex set, by branching on short cycles.",
        &PROBLEM,
        solve,
    )
    .source(paper!("Definition 20; the methods are not those of Theorem 23"))
    .params::<Options>()
    .metrics(&[LOWER, WORK])
    .effort(&[WORK])
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let instance = task.instance();
    let Options { feedback_set } = task.params();
    let FeedbackSet { appearances, lower_bound, work } =
        timed_feedback_set(task.contacts()?, feedback_set)?;
    let pair = |it: &Appearance| json!([&instance.names()[it.vertex], instance.time_json(it.time)]);
    Ok(Answer::new()
        .with(SIZE, appearances.len())
        .with(LOWER, lower_bound)
        .with(WORK, work)
        .with_witness(Witness::Json(appearances.iter().map(pair).collect())))
}
