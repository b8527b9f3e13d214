//! Foremost walks, found a day at a time.

use tempolab_core::graph::{Adjacency, Edge, Graph, Link, Snapshots, Step, Time, Vertex};

/// An edge in the direction in which it is crossed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Hop {
    pub from: Vertex,
    pub to: Vertex,
    pub edge: Edge,
}

impl Hop {
    pub fn on(self, day: Time) -> Step {
        Step { from: self.from, to: self.to, time: day }
    }
}

/// The edges of one day at a time. Changing the day takes time linear in the edges that the old
/// and the new day lack.
pub(super) struct Snapshot<'a> {
    network: &'a Snapshots,
    missing: Vec<Edge>,
    present: Vec<bool>,
}

impl<'a> Snapshot<'a> {
    pub fn new(network: &'a Snapshots) -> Self {
        Self { network, missing: Vec::new(), present: vec![true; network.graph().edge_count()] }
    }

    pub fn turn_to(&mut self, day: Time) {
        self.missing.iter().for_each(|&edge| self.present[edge] = true);
        self.network.missing(day, &mut self.missing);
        self.missing.iter().for_each(|&edge| self.present[edge] = false);
    }

    pub fn has(&self, edge: Edge) -> bool {
        self.present[edge]
    }
}

/// The vertices that temporal walks from one vertex have reached so far.
///
/// An edge is looked at once, and again only for each day that lacks it. So a flood costs as much
/// as a breadth-first search of what it reaches, plus the edges that its days lack.
pub(super) struct Flood {
    neighbours: Adjacency,
    /// In the order of their arrival.
    reached: Vec<Vertex>,
    is_reached: Vec<bool>,
    /// The step by which each reached vertex but the first was entered.
    entry: Vec<Step>,
    /// The hops that wait for their edge, oldest first, out of the first `expanded` vertices.
    waiting: Vec<Hop>,
    expanded: usize,
}

impl Flood {
    pub fn new(graph: &Graph) -> Self {
        Self {
            neighbours: graph.neighbours(),
            reached: Vec::new(),
            is_reached: vec![false; graph.vertex_count()],
            entry: vec![Step::default(); graph.vertex_count()],
            waiting: Vec::new(),
            expanded: 0,
        }
    }

    pub fn restart(&mut self, origin: Vertex) {
        self.reached.drain(..).for_each(|vertex| self.is_reached[vertex] = false);
        self.reached.push(origin);
        self.is_reached[origin] = true;
        self.waiting.clear();
        self.expanded = 0;
    }

    /// The hops from a reached vertex to one that is not, those that have waited longest first.
    pub fn boundary(&mut self) -> &[Hop] {
        self.waiting.retain(|hop| !self.is_reached[hop.to]);
        for &from in &self.reached[self.expanded..] {
            let outward = self.neighbours[from].iter().filter(|it| !self.is_reached[it.vertex]);
            self.waiting.extend(outward.map(|&Link { vertex: to, edge }| Hop { from, to, edge }));
        }
        self.expanded = self.reached.len();
        &self.waiting
    }

    /// Spreads along the edges that `day` has, and gives the vertices that it adds.
    pub fn spread(&mut self, day: Time, has: impl Fn(Edge) -> bool) -> &[Vertex] {
        self.boundary();
        for hop in &self.waiting {
            if !self.is_reached[hop.to] && has(hop.edge) {
                self.is_reached[hop.to] = true;
                self.entry[hop.to] = hop.on(day);
                self.reached.push(hop.to);
            }
        }
        &self.reached[self.expanded..]
    }

    /// A foremost walk to a vertex that has been reached.
    pub fn walk_to(&self, vertex: Vertex) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut here = vertex;
        while here != self.reached[0] {
            steps.push(self.entry[here]);
            here = self.entry[here].from;
        }
        steps.reverse();
        steps
    }
}
