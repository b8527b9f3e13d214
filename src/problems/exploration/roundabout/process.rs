//! The roundabout exploration process of §2.1.

use tempolab_core::graph::{Edge, Vertex};

use crate::{Backbone, flood::Hop};

/// A virtual agent. It has visited the states from `origin` to `head` (the paper's D), which are
/// counted on past the end of the tour instead of starting again from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Agent {
    pub origin: u32,
    pub head: u32,
}

impl Agent {
    pub fn moves(self) -> usize {
        (self.head - self.origin) as usize
    }

    /// The vertex of each state that it has visited.
    pub fn vertices(self, tour: &[Hop]) -> impl Iterator<Item = Vertex> {
        (self.origin..=self.head).map(|state| tour[state as usize % tour.len()].from)
    }

    /// The hops that it has made.
    pub fn route(self, tour: &[Hop]) -> impl Iterator<Item = Hop> {
        (self.origin..self.head).map(|state| tour[state as usize % tour.len()])
    }
}

/// Agents that start on every state of the tour and run round it, for at most one lap.
pub(crate) struct Roundabout<'a> {
    backbone: &'a Backbone,
    /// The active agents, in order of origin. None overtakes another, so also in order of head.
    agents: Vec<Agent>,
    /// The places of the agents that cannot move in this step.
    blocked: Vec<usize>,
}

impl<'a> Roundabout<'a> {
    pub fn new(backbone: &'a Backbone) -> Self {
        let states = backbone.tour().len();
        let agents = (0..states as u32).map(|state| Agent { origin: state, head: state }).collect();
        Self { backbone, agents, blocked: Vec::new() }
    }

    pub fn agents(&self) -> &[Agent] {
        &self.agents
    }

    /// One step, on a snapshot that lacks these edges. It takes time linear in the active agents.
    pub fn step(&mut self, missing: &[Edge]) {
        let Self { backbone, agents, blocked } = self;
        let lap = backbone.tour().len();
        // No two active agents share a state (Lemma 2.2), so a search finds the only one.
        let at = |head| agents.binary_search_by_key(&head, |agent| agent.head as usize).ok();
        blocked.extend(
            backbone.closed_states(missing).filter_map(|it| at(it).or_else(|| at(it + lap))),
        );
        agents.iter_mut().for_each(|agent| agent.head += 1);
        blocked.drain(..).for_each(|place| agents[place].head -= 1);
        self.eliminate();
    }

    /// Removes redundant agents until none is left.
    ///
    /// Origins and heads are both in order. So an agent is redundant if and only if the one behind
    /// it has come up to the origin of the one ahead. A removal makes no other agent redundant, so
    /// one pass is enough.
    fn eliminate(&mut self) {
        let agents = &mut self.agents;
        let lap = self.backbone.tour().len() as i64;
        let Some(&last) = agents.last() else { return };
        let mut covered = i64::from(last.head) - lap;
        let mut kept = 0;
        for index in 0..agents.len() - 1 {
            if covered + 1 < i64::from(agents[index + 1].origin) {
                covered = agents[index].head.into();
                agents[kept] = agents[index];
                kept += 1;
            }
        }
        agents.truncate(kept);
        if agents.first().is_none_or(|first| covered + 1 < i64::from(first.origin) + lap) {
            agents.push(last);
        }
    }
}
