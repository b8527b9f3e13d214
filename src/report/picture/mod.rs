//! Pictures of instances and answers.

mod pen;
mod sketch;

use std::sync::Arc;

pub(super) use sketch::sketch;

use tempolab_core::{
    catalog::{Answer, Catalog, Drawing, Ink, Stroke, Task, Witness},
    table::{Tables, XY},
};
use tempolab_spec::{
    Method, Subject,
    results::{Doubt, Outcome, Row},
};

use super::chart::{Axis, Chart, Colour, Look, Series};

const MOST_VERTICES: f64 = 2500.0;
const MOST_EDGES: f64 = 12_000.0;

pub(super) fn has_room(vertices: f64, edges: f64) -> bool {
    vertices <= MOST_VERTICES && edges <= MOST_EDGES
}

/// What there is to draw of a run, or why there is nothing.
pub(super) fn drawing(row: Row, subject: Subject, catalog: &Catalog) -> Result<Drawing, String> {
    let planned = row.planned();
    let outcome = row.outcome().filter(|_| row.was_tried()).ok_or("It was not run.")?;
    let size = |name| row.metric(name).and_then(|it| it.number()).unwrap_or(f64::INFINITY);
    if row.metric("vertices").is_none() {
        return Err("Only a network can be drawn.".to_owned());
    }
    if subject != Subject::Timeline && !has_room(size("vertices"), size("edges")) {
        return Err(format!(
            "A picture has room for {MOST_VERTICES} vertices and {MOST_EDGES} edges."
        ));
    }
    if subject != Subject::Instance && !row.is_solved() {
        return Err(format!("There is no answer to draw: {}.", outcome.status));
    }
    if matches!(outcome.doubt, Some(Doubt::OutOfDate(_))) {
        return Err("It is not drawn, because its row is out of date.".to_owned());
    }
    if planned.instance.missing.is_some() {
        return Err("It is not drawn, because its data set is not here.".to_owned());
    }
    let instance = row.instance(catalog).map_err(|cause| format!("It is not drawn: {cause}."))?;
    if instance.facts().iter().any(|(name, value)| {
        outcome
            .facts
            .get(name)
            .is_some_and(|stored| stored != value && stored.number().is_none_or(f64::is_finite))
    }) {
        return Err(
            "It is not drawn, because its instance no longer comes out the same.".to_owned()
        );
    }
    let (solver, problem) = match &planned.solver.method {
        Method::Solver(name) => {
            catalog.solver(name).map(|solver| (Some(solver), Some(solver.problem)))?
        }
        Method::Program(program) => {
            (None, program.problem.as_ref().map(|name| catalog.problem(name)).transpose()?)
        }
        Method::Nothing => (None, None),
    };
    let stored = outcome.witness.as_ref().and_then(|json| serde_json::from_str(json.get()).ok());
    let witness = stored
        .zip(problem)
        .map(|(json, problem)| Witness::from_json(json, problem.witness, &instance))
        .transpose()?;
    let answer = Answer {
        metrics: outcome.metrics.clone(),
        tables: curves(outcome),
        witness,
        ..Answer::new()
    };
    match (subject, solver, answer.witness()) {
        (Subject::Instance, ..) => Ok(Drawing::of_instance(&instance)),
        (Subject::Timeline, _, Some(Witness::Journey(steps))) => {
            Ok(Drawing::of_journey(&instance, steps))
        }
        (Subject::Timeline, _, Some(Witness::Rides(segments))) => {
            Ok(Drawing::of_rides(&instance, segments))
        }
        (Subject::Timeline, ..) => {
            Err("The answer has no journey, or one too long to store.".to_owned())
        }
        (Subject::Answer, None, _) => Ok(Drawing::of_answer(&instance, &answer)),
        (Subject::Answer, Some(solver), _) => {
            let seed = planned.seed().unwrap_or(0);
            Ok((solver.draw)(&Task::new(&instance, &planned.run.args, seed), &answer)?)
        }
    }
}

fn curves(outcome: &Outcome) -> Tables {
    let kept = outcome.tables().into_iter().flatten().filter(|(_, kept)| kept.columns == XY);
    kept.filter_map(|(name, kept)| Some((name.clone(), Arc::unwrap_or_clone(kept.load().ok()?))))
        .collect()
}

fn colour(ink: Ink) -> Colour {
    match ink {
        Ink::Faint => Colour::FAINT,
        Ink::Plain => Colour::INK,
        Ink::Accent(number) => Colour::accent(number),
    }
}

/// A drawing with axes, as a chart. Its strokes' labels make the legend.
pub(super) fn chart(drawing: &Drawing, titles: &[String; 2], row: Row) -> Chart {
    let look = |ink, width| Look { colour: colour(ink), width, ..Look::default() };
    let line = |stroke: &Stroke| Series {
        label: super::math::literal(stroke.label.as_deref().unwrap_or_default()),
        runs: vec![row.index],
        look: look(stroke.ink, stroke.width),
        line: stroke.through.clone(),
        ..Series::default()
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
