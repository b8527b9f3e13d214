//! What is asked: where to start, and the k and Δ that the graph is said to have.

use tempolab_core::{
    catalog::{Bounds, Refusal, Task},
    graph::Vertex,
    params,
};

params! {
    pub(super) struct Question {
        /// The vertex to start from. By default the instance's source.
        start: Option<String>;
        /// The most edges of the spanning tree that a snapshot may lack, if a solver is to use it.
        /// By default it is inferred from the snapshots.
        k: Option<u32> => Bounds::at_least(1.0);
        /// A number Δ such that any Δ snapshots in a row hold a walk from each vertex to each
        /// other. By default it is inferred from the snapshots.
        delta: Option<u32> => Bounds::at_least(1.0);
    }
}

pub(super) fn start_of(task: &Task) -> Result<Vertex, Refusal> {
    let start = match task.params::<Question>().start {
        Some(name) => task.instance().vertex(&name),
        None => task.instance().source().ok_or("`start` is missing: name a vertex".to_owned()),
    };
    start.map_err(Refusal::Invalid)
}
