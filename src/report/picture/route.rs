//! An answer's route as numbered arrows.

use tempolab_core::{
    catalog::{Drawing, Ink, Stroke},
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

/// Takes the route out of a drawing, and gives its steps. A long one becomes a line of the drawing.
pub(super) fn take_steps(drawing: &mut Drawing) -> Vec<Stroke> {
    let route = std::mem::take(&mut drawing.route);
    if route.len() < 2 {
        return Vec::new();
    }
    if route.len() - 1 > MOST_STEPS {
        let through = route.iter().map(|&vertex| drawing.dots[vertex].at).collect();
        drawing.strokes.push(Stroke::new(through, Ink::Accent(0), 2.0));
        return Vec::new();
    }
    drawing.caption = format!("{} {NUMBERS}", drawing.caption).trim_start().to_owned();
    let steps = route.array_windows().zip(1..);
    steps.map(|(&ends, number)| arrow(drawing, ends, Some(number))).collect()
}
