//! A drawing with axes, as a chart.

use tempolab_core::catalog::{Drawing, Stroke};

use super::colour;
use crate::{
    chart::{Axis, Chart, Colour, Look, Series, Tally},
    math,
};

/// Its strokes' labels make the legend. `run` is the index of the run that it is of.
pub(super) fn chart(drawing: &Drawing, titles: &[String; 2], run: usize) -> Chart {
    let look = |ink, width| Look { colour: colour(ink), width, ..Look::default() };
    let line = |stroke: &Stroke| {
        let label = math::literal(stroke.label.as_deref().unwrap_or_default());
        let series = Series { label, look: look(stroke.ink, stroke.width), ..Series::default() };
        series.with_line(stroke.through.clone(), Tally::of_runs(vec![run]))
    };
    let mut chart = Chart {
        kind: "Diagram",
        axes: titles.clone().map(|title| Axis::new(title, false)),
        ..Chart::default()
    };
    chart.series.extend(drawing.strokes.iter().map(line));
    for dots in drawing.dots.chunk_by(|a, b| a.ink == b.ink) {
        chart.series.push(Series {
            look: look(dots[0].ink, 1.0),
            marks: dots.iter().map(|dot| dot.at).collect(),
            ..Series::default()
        });
    }
    chart.settle();
    // Dots that each have a level of their own give those levels their names.
    let named: Vec<_> =
        drawing.dots.iter().filter_map(|dot| Some((dot.at, dot.label.clone()?))).collect();
    if named.len() > 1 && named.iter().zip(0..).all(|(dot, level)| dot.0.1 == f64::from(level)) {
        let ticks = named.iter().step_by(named.len().div_ceil(18));
        chart.axes[1].ticks = ticks.map(|((_, level), name)| (*level, name.clone())).collect();
    } else {
        let lift = (chart.axes[1].range.1 - chart.axes[1].range.0) * 0.04;
        chart
            .labels
            .extend(named.into_iter().map(|((x, y), name)| ((x, y + lift), name, Colour::INK)));
    }
    chart
}
