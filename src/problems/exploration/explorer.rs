//! The walk of the explorer, which every method but the exact one builds move by move.

use tempolab_core::graph::{Snapshots, Step, Time, Vertex};

use super::{
    Exploration, Obstacle,
    flood::{Flood, Hop, Snapshot},
};

pub(super) struct Explorer<'a> {
    lifetime: Time,
    snapshot: Snapshot<'a>,
    flood: Flood,
    start: Vertex,
    steps: Vec<Step>,
    /// The number of steps up to the last that found a new vertex.
    useful: usize,
    visited: Vec<bool>,
    unvisited: usize,
}

impl<'a> Explorer<'a> {
    pub fn new(network: &'a Snapshots, start: Vertex) -> Self {
        let mut visited = vec![false; network.graph().vertex_count()];
        visited[start] = true;
        Self {
            lifetime: network.lifetime(),
            snapshot: Snapshot::new(network),
            flood: Flood::new(network.graph()),
            start,
            steps: Vec::new(),
            useful: 0,
            unvisited: visited.len() - 1,
            visited,
        }
    }

    pub fn is_done(&self) -> bool {
        self.unvisited == 0
    }

    pub fn has_visited(&self, vertex: Vertex) -> bool {
        self.visited[vertex]
    }

    /// The day of its last move.
    pub fn today(&self) -> Time {
        self.steps.last().map_or(0, |step| step.time)
    }

    /// The first day by which a walk from its present vertex can have reached each vertex.
    pub fn day_to_be_anywhere(&mut self) -> Result<Time, Obstacle> {
        let after = self.today();
        let mut left = self.visited.len();
        let is_last = |_, _| {
            left -= 1;
            left == 0
        };
        let found = self.flood_until(after, self.lifetime, is_last);
        found.map(|(_, day)| day).ok_or(Obstacle::Stranded { after })
    }

    /// Takes a foremost walk to `target` within the `delta` days that follow `after`.
    pub fn reposition(&mut self, target: Vertex, after: Time, delta: Time) -> Result<(), Obstacle> {
        self.flood_until(after, after + delta, |vertex, _| vertex == target)
            .ok_or(Obstacle::NotConnectedWithin { delta, after })?;
        self.walk_to(target);
        Ok(())
    }

    /// Goes along `route`, with a move on each of `days` that has the next edge.
    pub fn follow(
        &mut self,
        route: impl Iterator<Item = Hop>,
        mut days: impl Iterator<Item = Time>,
    ) {
        for hop in route {
            let open = days.find(|&day| {
                self.snapshot.turn_to(day);
                self.snapshot.has(hop.edge)
            });
            self.take(hop.on(open.expect("an agent has gone this route on these days")));
        }
    }

    /// Takes back the moves since it last found a new vertex.
    pub fn retract(&mut self) {
        self.steps.truncate(self.useful);
    }

    /// Goes on to the unvisited vertex that it can reach first, until there is none.
    pub fn finish(mut self) -> Result<Exploration, Obstacle> {
        self.retract();
        while !self.is_done() {
            let after = self.today();
            let found = self.flood_until(after, self.lifetime, |_, visited| !visited);
            self.walk_to(found.ok_or(Obstacle::Stranded { after })?.0);
        }
        Ok(Exploration { steps: self.steps })
    }

    /// Floods from its present vertex over the days from `after + 1` to `until`. Returns the first
    /// vertex that is a `goal`, and the day on which it is reached. The second argument of `goal`
    /// says whether the explorer has visited the vertex.
    fn flood_until(
        &mut self,
        after: Time,
        until: Time,
        mut goal: impl FnMut(Vertex, bool) -> bool,
    ) -> Option<(Vertex, Time)> {
        let here = self.steps.last().map_or(self.start, |step| step.to);
        self.flood.restart(here);
        if goal(here, true) {
            return Some((here, after));
        }
        (after + 1..=until).find_map(|day| {
            self.snapshot.turn_to(day);
            let added = self.flood.spread(day, |edge| self.snapshot.has(edge));
            added.iter().find(|&&it| goal(it, self.visited[it])).map(|&vertex| (vertex, day))
        })
    }

    /// Takes the walk by which the last flood reached `target`.
    fn walk_to(&mut self, target: Vertex) {
        for step in self.flood.walk_to(target) {
            self.take(step);
        }
    }

    fn take(&mut self, step: Step) {
        self.steps.push(step);
        if !std::mem::replace(&mut self.visited[step.to], true) {
            self.unvisited -= 1;
            self.useful = self.steps.len();
        }
    }
}
