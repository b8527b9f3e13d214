//! Policies: which arc to take from each vertex, by the time that is left.

use std::collections::VecDeque;

use serde_json::{Value as Json, json};
use tempolab_core::{
    catalog::Instance,
    graph::{Edge, Vertex},
};

use crate::parallel_numbers;

/// The arc to take from each vertex, by the time that is left.
///
/// It never leads round a cycle in no time. It is optimal in the states that a trip from the source
/// of its query can meet.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Policy {
    /// For each vertex, the times left from which the arc changes, in increasing order.
    rules: Vec<Vec<(usize, Edge)>>,
}

impl Policy {
    /// From the choices of each vertex.
    pub(super) fn of(choices: impl IntoIterator<Item = Choices>) -> Self {
        Self { rules: choices.into_iter().map(Choices::into_rules).collect() }
    }

    /// The arc to take. `None` at the target, and where no chance is left.
    pub fn arc(&self, vertex: Vertex, time_left: usize) -> Option<Edge> {
        let rules = &self.rules[vertex];
        rules[..rules.partition_point(|&(from, _)| from <= time_left)].last().map(|&(_, arc)| arc)
    }

    /// `{vertex: [[time left, next vertex], …], …}`, with a third entry for a later parallel arc.
    pub(super) fn to_json(&self, instance: &Instance) -> Json {
        let graph = instance.network().graph();
        let names = instance.names();
        let numbers = parallel_numbers(graph);
        let rule = |&(from, arc): &(usize, Edge)| match (&names[graph.ends(arc).1], numbers[arc]) {
            (next, 0) => json!([from, next]),
            (next, number) => json!([from, next, number]),
        };
        let entry = |v: Vertex| (names[v].to_owned(), self.rules[v].iter().map(rule).collect());
        Json::Object(graph.vertices().filter(|&v| !self.rules[v].is_empty()).map(entry).collect())
    }
}

/// A vertex's part of a policy in the making: the arc that last improved it at each time.
///
/// Only strict improvements are recorded, so as in Bellman and Ford's algorithm the arcs of one
/// time form no cycle that can take time 0.
#[derive(Clone, Default)]
pub(super) struct Choices {
    first: usize,
    arcs: VecDeque<Option<Edge>>,
}

impl Choices {
    pub fn record(&mut self, time: usize, arc: Edge) {
        let Self { first, arcs } = self;
        if arcs.is_empty() {
            *first = time;
        }
        while time < *first {
            arcs.push_front(None);
            *first -= 1;
        }
        arcs.resize(arcs.len().max(time - *first + 1), None);
        arcs[time - *first] = Some(arc);
    }

    /// Drops what was recorded for the times after `last`.
    pub fn truncate(&mut self, last: usize) {
        self.arcs.truncate((last + 1).saturating_sub(self.first));
    }

    /// A time with no record keeps the arc of the time before: more time never hurts.
    fn into_rules(self) -> Vec<(usize, Edge)> {
        let recorded = (self.first..).zip(self.arcs).filter_map(|(time, arc)| Some((time, arc?)));
        let mut rules: Vec<_> = recorded.collect();
        rules.dedup_by_key(|&mut (_, arc)| arc);
        rules.shrink_to_fit();
        rules
    }
}
