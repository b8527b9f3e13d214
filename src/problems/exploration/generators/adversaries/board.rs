//! What an adversary knows of the instance that it helps to make.

use tempolab_core::graph::{Graph, Time, Vertex};

use crate::Backbone;

/// The graph, and the question that the victim will be asked about it.
pub(in crate::generators) struct Board<'a> {
    pub graph: &'a Graph,
    pub backbone: &'a Backbone,
    pub start: Vertex,
    pub k: usize,
    pub delta: Time,
    pub lifetime: Time,
}
