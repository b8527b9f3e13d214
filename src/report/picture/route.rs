//! An answer's route as numbered arrows.

use tempolab_core::{
    catalog::{Drawing, Ink, Instance, Stroke, Witness},
    graph::Vertex,
};

/// A longer route stays a line, since its arrows would run together.
const MOST_STEPS: usize = 120;

pub(super) const NUMBERS: &str = "Arrows are the answer's steps, numbered from #1.";

/// One step between two vertices of a drawing.
pub(super) fn arrow(drawing: &Drawing, ends: [Vertex; 2], number: Option<usize>) -> Stroke {
    let through = ends.map(|vertex| drawing.dots[vertex].at).to_vec();
    let label = number.map(|number| format!("#{number}"));
    Stroke { arrow: true, label, ..Stroke::new(through, Ink::Accent(0), 2.6) }
}

/// If a drawing has the witness's route as a line on top of its edges, gives its steps in place of that.
pub(super) fn take_steps(
    drawing: &mut Drawing,
    instance: &Instance,
    witness: Option<&Witness>,
) -> Vec<Stroke> {
    let mut steps: Vec<[Vertex; 2]> = match witness {
        Some(Witness::Path(vertices)) => vertices.array_windows().copied().collect(),
        Some(Witness::Journey(steps)) => steps.iter().map(|step| [step.from, step.to]).collect(),
        Some(Witness::Rides(segments)) => segments.iter().map(|it| [it.from, it.to]).collect(),
        _ => Vec::new(),
    };
    steps.retain(|[from, to]| from != to);
    let route =
        steps.first().map(|step| step[0]).into_iter().chain(steps.iter().map(|step| step[1]));
    let places: Option<Vec<_>> =
        route.map(|vertex| Some(drawing.dots.get(vertex.index())?.at)).collect();
    let on_top = drawing.strokes.get(instance.network().graph().edge_count()..).unwrap_or_default();
    let is_drawn = on_top.last().is_some_and(|line| Some(&line.through) == places.as_ref());
    if !is_drawn || steps.len() > MOST_STEPS {
        return Vec::new();
    }
    drawing.strokes.pop();
    drawing.caption = format!("{} {NUMBERS}", drawing.caption).trim_start().to_owned();
    steps.into_iter().zip(1..).map(|(ends, number)| arrow(drawing, ends, Some(number))).collect()
}
