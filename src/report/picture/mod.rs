//! Pictures of instances and answers.

mod course;
mod diagram;
mod pen;
mod route;
mod sheet;
mod sketch;
mod snapshots;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(super) use sheet::{svg, tikz};
pub(super) use sketch::sketch;

use tempolab_core::{
    catalog::{Answer, Catalog, Drawing, Ink, Instance, Network, Solver, Task, Witness},
    table::{Tables, XY},
};
use tempolab_spec::{
    Method, Subject,
    results::{Doubt, Outcome, Row},
};

use self::{pen::Pen, sketch::Size};
use super::chart::{Chart, Colour};

const MOST_VERTICES: f64 = 2500.0;
const MOST_EDGES: f64 = 12_000.0;

pub(super) fn has_room(vertices: f64, edges: f64) -> bool {
    vertices <= MOST_VERTICES && edges <= MOST_EDGES
}

pub(super) struct Picture {
    pub shown: Shown,
    /// What its marks mean.
    pub caption: String,
}

pub(super) enum Shown {
    /// A drawing whose coordinates mean something.
    Diagram(Box<Chart>),
    /// One graph, or one for each time.
    Graphs(Vec<Pen>),
}

/// What there is to draw of a run, or why there is nothing.
pub(super) fn of(row: Row, subject: Subject, catalog: &Catalog) -> Result<Picture, String> {
    let Recalled { instance, solver, answer } = recall(row, subject, catalog)?;
    let mut drawing = match (subject, solver, answer.witness()) {
        (Subject::Instance, ..) => Drawing::of_instance(&instance),
        (Subject::Snapshots, _, witness) => return snapshots::picture(&instance, witness),
        (Subject::Timeline, _, Some(Witness::Journey(steps))) => {
            Drawing::of_journey(&instance, steps)
        }
        (Subject::Timeline, _, Some(Witness::Rides(segments))) => {
            Drawing::of_rides(&instance, segments)
        }
        (Subject::Timeline, ..) => {
            return Err("The answer has no journey, or one too long to store.".to_owned());
        }
        (Subject::Answer, None, _) => Drawing::of_answer(&instance, &answer),
        (Subject::Answer, Some(solver), _) => {
            let planned = row.planned();
            let task = Task::new(&instance, &planned.run.args, planned.seed().unwrap_or(0));
            (solver.draw)(&task, &answer)?
        }
    };
    let shown = if let Some(titles) = &drawing.axes {
        Shown::Diagram(Box::new(diagram::chart(&drawing, titles, row.index)))
    } else {
        label_travel_times(&mut drawing, &instance);
        let steps = route::take_steps(&mut drawing);
        Shown::Graphs(vec![sketch::with_steps(&drawing, &steps, Size::WHOLE)])
    };
    Ok(Picture { shown, caption: drawing.caption })
}

/// Where a network has few arcs, gives each the range of its time.
fn label_travel_times(drawing: &mut Drawing, instance: &Instance) {
    const MOST_ARCS: usize = 16;
    let Network::TravelTimes(network) = instance.network() else { return };
    if network.graph().edge_count() > MOST_ARCS {
        return;
    }
    for ((arc, ..), stroke) in network.graph().edges().zip(&mut drawing.strokes) {
        let time = network.time(arc);
        stroke.label = Some(match (time.least(), time.greatest()) {
            (least, greatest) if least == greatest => least.to_string(),
            (least, greatest) => format!("{least}–{greatest}"),
        });
    }
    drawing.caption += " Arcs show their least and their greatest time.";
}

/// A run's instance and answer, as its solver had them.
struct Recalled<'c> {
    instance: Instance,
    /// Unless it is a program.
    solver: Option<&'c Solver>,
    answer: Answer,
}

fn recall<'c>(row: Row, subject: Subject, catalog: &'c Catalog) -> Result<Recalled<'c>, String> {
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
    Ok(Recalled { instance, solver, answer })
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
