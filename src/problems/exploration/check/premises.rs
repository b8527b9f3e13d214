//! Verifies the `k` and `delta` that an answer states, against the question and the snapshots.

use tempolab_core::{
    catalog::{Answer, Metric, Task},
    graph::{Vertex, search::DisjointSets},
};

use super::timeline::Timeline;
use crate::{
    metrics::{DELTA, K, SURVEY_TIME},
    question::Question,
};

/// The most pairs of an edge and a day that are read to verify an inferred value.
const MOST_SLOTS: usize = 100_000;

/// The moves that one snapshot allows, each from one vertex to another.
type Day = Vec<(Vertex, Vertex)>;

pub(super) fn check(task: &Task, answer: &Answer, timeline: &Timeline) -> Result<(), String> {
    if answer.optional_number(SURVEY_TIME)?.is_some_and(|time| time.is_nan() || time < 0.0) {
        return Err("`survey_time` is no number of seconds".to_owned());
    }
    let question: Question = task.params();
    let k = inferred(answer, K, question.k)?;
    let delta = inferred(answer, DELTA, question.delta)?;
    let graph = timeline.graph();
    let tree_edges = (graph.vertex_count() - 1).max(1);
    if let Some(k) = k
        && k > tree_edges
    {
        return Err(format!("`k` is {k}, but a spanning tree has only {tree_edges} edges"));
    }
    let is_too_long = graph.edge_count().saturating_mul(timeline.days()) > MOST_SLOTS;
    if k.or(delta).is_none() || is_too_long || graph.is_directed() {
        return Ok(());
    }

    let days: Vec<Day> = (0..timeline.days()).map(|day| timeline.moves(day)).collect();
    // Whatever the tree, a snapshot with c components lacks at least c − 1 of its edges. It cannot
    // lack more edges of the tree than it lacks of the whole graph.
    let least = days.iter().map(|day| parts(graph.vertex_count(), day) - 1).max().unwrap_or(0);
    let most = days.iter().map(|day| graph.edge_count() - day.len() / 2).fold(1, usize::max);
    if let Some(k) = k
        && !(least..=most).contains(&k)
    {
        return Err(format!("`k` is {k}, but the snapshots put it between {least} and {most}"));
    }
    match delta {
        Some(delta) if least == 0 && delta != tree_edges => Err(format!(
            "`delta` is {delta}, but every snapshot is connected, so it is {tree_edges}"
        )),
        Some(delta) if least > 0 && graph.vertex_count() <= 64 => {
            let vertices = graph.vertex_count();
            if are_connected_within(delta, vertices, &days)
                && !are_connected_within(delta - 1, vertices, &days)
            {
                Ok(())
            } else {
                Err(format!("`delta` is {delta}, which is not the least Δ of the graph"))
            }
        }
        _ => Ok(()),
    }
}

/// The value of `metric` that the solver has inferred. There is none if the answer states none, or
/// if the question gives the value, which the answer must then repeat.
fn inferred(answer: &Answer, metric: Metric, given: Option<u32>) -> Result<Option<usize>, String> {
    let Some(stated) = answer.optional_number(metric)? else { return Ok(None) };
    match given {
        Some(given) if stated == f64::from(given) => Ok(None),
        Some(given) => Err(format!("`{}` is given as {given}, not {stated}", metric.name)),
        None if stated >= 1.0 && stated.fract() == 0.0 => Ok(Some(stated as usize)),
        None => Err(format!("`{}` is {stated}, which is no count from 1", metric.name)),
    }
}

/// The number of connected components of a snapshot.
fn parts(vertices: usize, day: &Day) -> usize {
    let mut parts = DisjointSets::new(vertices);
    for &(u, v) in day {
        parts.join(u, v);
    }
    parts.count()
}

/// Whether any `span` days in a row hold a walk from each of up to 64 vertices to each other.
fn are_connected_within(span: usize, vertices: usize, days: &[Day]) -> bool {
    (1..=days.len()).contains(&span) && days.windows(span).all(|days| join_all(vertices, days))
}

/// Whether these days hold a walk from each vertex to each other.
fn join_all(vertices: usize, days: &[Day]) -> bool {
    // For each vertex, a bit for each vertex from which it has been reached.
    let mut origins: Vec<u64> = (0..vertices).map(|vertex| 1 << vertex).collect();
    days.iter().any(|day| {
        let before = origins.clone();
        for &(from, to) in day {
            origins[to] |= before[from];
        }
        origins.iter().all(|origins| origins.count_ones() as usize == vertices)
    })
}
