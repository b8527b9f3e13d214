//! The form in which the methods hand a temporal graph to one another.

use tempolab_core::graph::{Contacts, Step};

/// The steps that one may take, in order of time. An undirected contact is two steps, and pruning
/// may leave just one of them.
pub(super) struct Timetable {
    pub vertex_count: usize,
    pub steps: Vec<Step>,
}

impl Timetable {
    pub fn of(network: &Contacts) -> Self {
        let steps = network.contacts().iter().flat_map(|contact| network.steps(contact));
        Self { vertex_count: network.graph().vertex_count(), steps: steps.collect() }
    }

    /// The same with time running backwards, so that each route leads the other way.
    pub fn reversed(&self) -> Self {
        Self { vertex_count: self.vertex_count, steps: reverse(&self.steps) }
    }

    /// For each vertex, whether some step leads to it.
    pub fn entered(&self) -> Vec<bool> {
        let mut entered = vec![false; self.vertex_count];
        self.steps.iter().for_each(|step| entered[step.to] = true);
        entered
    }

    /// The most hops that a path can have, if `limit` allows them.
    pub fn longest_path(&self, limit: u32) -> u32 {
        self.entered().into_iter().map(u32::from).sum::<u32>().min(limit)
    }
}

/// The steps backwards in time. `!t` is −t − 1, which keeps every wait and cannot overflow.
pub(super) fn reverse(steps: &[Step]) -> Vec<Step> {
    steps.iter().rev().map(|step| Step { from: step.to, to: step.from, time: !step.time }).collect()
}
