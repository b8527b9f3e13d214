//! The checkers. They search from one source at a time, and share no code with the sweep.

mod counting;
mod flood;
mod journey;
mod measures;
mod replay;
mod scan;
mod search;

use tempolab_core::{catalog::Task, graph::Vertex};

use crate::{Criterion, Rules};

pub(super) use journey::{foremost, journey};
pub(super) use measures::{betweenness, closeness, reachability};

/// The optimum for each vertex that is reached and is none of `sources`. Only a timetable can have
/// several of those, or none.
fn optima(
    task: &Task,
    sources: &[Vertex],
    criterion: Criterion,
    rules: &Rules,
) -> Result<Vec<Option<i128>>, String> {
    Ok(match task.instance().timetable() {
        Some(timetable) => scan::optima(timetable, sources, criterion, rules),
        None => search::optima(task.contacts()?, sources[0], criterion, rules),
    })
}
