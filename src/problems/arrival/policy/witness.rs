//! A policy as a table of values, which the checker can verify.

use serde_json::{Value as Json, json};
use tempolab_core::{
    catalog::{Task, Witness},
    graph::{Edge, Vertex},
};

/// A state of the traveller, with the expected days from it to the target.
pub(super) struct StateValue {
    pub vertex: Vertex,
    /// The history of each watched edge in bits, with spaces between them.
    pub histories: String,
    pub value: f64,
}

/// The table of the states whose value is finite.
pub(super) fn witness(
    task: &Task,
    watched: &[Edge],
    states: impl Iterator<Item = StateValue>,
) -> Witness {
    let names = task.instance().names();
    let watched: Json = watched.iter().map(|edge| edge.index()).collect();
    let values: Json = states
        .filter(|state| state.value.is_finite())
        .map(|state| json!([&names[state.vertex], state.histories, state.value]))
        .collect();
    Witness::Json([("watched", watched), ("values", values)].into_iter().collect())
}
