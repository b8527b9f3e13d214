//! From what a method found to an answer and its picture.

use tempolab_core::{
    catalog::{Answer, Drawing, Ink, Refusal, Stroke, Task, Witness},
    graph::Step,
};

use super::{
    Finding, Method, Reach, TooLarge,
    metrics::{FALSE_NO, FOUND, HOPS, METHOD, PARAMETER, REACHED, WORK},
    question::target,
};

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
            Method::Prices => "prices",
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
        drawing.strokes.push(Stroke { arrow: true, ..Stroke::new(through, Ink::Accent(0), 2.5) });
    }
    Ok(drawing)
}
