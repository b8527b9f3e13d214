//! The two problems as the catalog knows them, and the way from a task to a query and back.

use super::{Finding, Limits, Method, Query, Reach, TooLarge, check};
use crate::{
    catalog::{
        Answer, Bounds, Drawing, Ink, Kind, Metric, Needs, Problem, Refusal, Stroke, Task, Witness,
        WitnessShape,
    },
    graph::{Span, Step, Time, Vertex},
    params,
};

/// Cites a part of the paper.
macro_rules! paper {
    ($part:literal) => {
        concat!(
            "Casteigts, Himmel, Molter and Zschoche: Finding temporal paths under waiting time \
             constraints, ",
            $part
        )
    };
}
pub(super) use paper;

params! {
    struct Question {
        /// The longest wait at a vertex (Δ), in the unit of the time stamps.
        delta: Span;
        /// The most hops (k). By default any number.
        max_length: Option<u32> => Bounds::at_least(1.0);
        /// Whether to ask for all that the source reaches even if the instance has a target.
        all_targets: bool = false;
    }
}

pub(super) const FOUND: Metric =
    Metric::new("found", "With a target: whether the source reaches it.");
pub(super) const HOPS: Metric = Metric::new("hops", "The steps of the witness to the target.");
pub(super) const REACHED: Metric = Metric::new(
    "reached",
    "Without a target: the vertices that the source reaches, itself included.",
);

pub(super) static PATHS: Problem = Problem::new(
    "restless",
    "A path from the source whose times never decrease, and that waits at most `delta` at each \
     later vertex. The checker replays the witness: the path, or without a target a tree of paths. \
     A path is checked as `optimal`. So is a \"no\" or a count that the walks confirm, or else a \
     search of all paths within 200,000 steps. Failing that, a tree is `feasible`, and a \"no\" or \
     a bare count is checked as `no`.",
    &[Kind::Contacts],
    &[FOUND, HOPS, REACHED],
)
.params::<Question>()
.needs(Needs::Source)
.vet(vet)
.witness(WitnessShape::Journey)
.graded_checker(check::paths);

pub(super) static WALKS: Problem = Problem::new(
    "restless-walk",
    "The problem `restless` for walks, which may visit a vertex more than once. Here the checker \
     verifies a \"no\" and `reached` by a scan of its own, so every answer that passes is checked \
     as `optimal`.",
    &[Kind::Contacts],
    &[FOUND, HOPS, REACHED],
)
.params::<Question>()
.needs(Needs::Source)
.vet(vet)
.witness(WitnessShape::Journey)
.graded_checker(check::walks);

const METHOD: Metric = Metric::new("method", "The method that settled the query.");
pub(super) const PARAMETER: Metric =
    Metric::new("parameter", "The value that the method's time is exponential in.");
pub(super) const WORK: Metric = Metric::new("work", "The elementary steps of the method.");
pub(super) const FALSE_NO: Metric = Metric::new(
    "false_no",
    "A bound on the chance that a path was missed; 0 if the answer is certain.",
);

/// What every solver of paths reports.
pub(super) const EFFORT: &[Metric] = &[METHOD, PARAMETER, WORK, FALSE_NO];

pub(super) fn limits(task: &Task) -> Result<Limits, Refusal> {
    let Question { delta, max_length, .. } = task.params();
    let limits = match task.contacts()?.clock().ticks(delta).map_err(Refusal::Invalid)? {
        // Two time stamps can lie further apart than the largest one.
        Time::MAX => Limits::waiting(u64::MAX),
        ticks => Limits::waiting(ticks.unsigned_abs()),
    };
    Ok(max_length.map_or(limits, |hops| limits.with_length(hops)))
}

/// The one vertex that is asked about, or `None` for all of them.
pub(super) fn target(task: &Task) -> Option<Vertex> {
    task.instance().target().filter(|_| !task.params::<Question>().all_targets)
}

pub(super) fn query(task: &Task) -> Result<Query, Refusal> {
    let source = task.source()?;
    let target = target(task).ok_or_else(|| {
        let cause = "this method needs one `target`; `restless` can do without";
        Refusal::Invalid(cause.to_owned())
    })?;
    if source == target {
        let name = &task.instance().names()[source];
        return Err(Refusal::Invalid(format!(
            "the source and the target are both `{name}`: a restless path joins two vertices"
        )));
    }
    Ok(Query::new(source, target, limits(task)?))
}

fn vet(task: &Task) -> Result<(), Refusal> {
    if target(task).is_some() { query(task).map(drop) } else { limits(task).map(drop) }
}

impl From<TooLarge> for Refusal {
    fn from(cause: TooLarge) -> Self {
        Self::Unsupported(cause.to_string())
    }
}

pub(super) fn route_answer(route: Option<Vec<Step>>) -> Answer {
    Answer::new()
        .with(FOUND, route.is_some())
        .with_some(HOPS, route.as_ref().map(Vec::len))
        .with_witness(route.map(Witness::Journey))
}

impl Finding {
    pub(super) fn answer(self) -> Answer {
        let method = match self.method {
            Method::Walk => "walk",
            Method::Forest => "forest",
            Method::Search => "search",
            Method::Sieve => "sieve",
            Method::Representative => "representative",
            Method::FeedbackEdge => "feedback-edge",
            Method::TimedFeedback => "timed-feedback",
        };
        route_answer(self.route)
            .with(METHOD, method)
            .with_some(PARAMETER, self.parameter)
            .with(WORK, self.work)
            .with(FALSE_NO, self.false_no)
    }
}

impl Reach {
    pub(super) fn answer(&self) -> Answer {
        Answer::new()
            .with(REACHED, self.reached())
            .with_witness(Witness::Journey(self.depth_first()))
    }
}

/// Draws the witness step by step, since a tree of routes is not one line.
pub(super) fn picture(task: &Task, answer: &Answer) -> Result<Drawing, Refusal> {
    let (None, Some(Witness::Journey(steps))) = (target(task), answer.witness()) else {
        return Ok(Drawing::of_answer(task.instance(), answer));
    };
    let mut drawing = Drawing::of_instance(task.instance());
    for step in steps {
        let through = vec![drawing.dots[step.from].at, drawing.dots[step.to].at];
        drawing.strokes.push(Stroke::new(through, Ink::Accent(0), 2.5));
    }
    Ok(drawing)
}
