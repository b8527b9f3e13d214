//! The underlying graph, and the program of Lemma 2 on its paths.

use std::ops::RangeInclusive;

use indexmap::IndexMap;
use tempolab_core::graph::{Adjacency, Edge, Graph, Link, Step, Time, Vertex};

use super::{Limits, Query, timetable::Timetable};

pub(super) const ALWAYS: RangeInclusive<Time> = Time::MIN..=Time::MAX;

/// The simple undirected graph of the pairs that some step joins (G↓), with the times of each.
pub(super) struct Underlying {
    pub graph: Graph,
    pub links: Adjacency,
    /// For each edge, in order, the times to its greater end and to its lesser.
    times: Vec<[Vec<Time>; 2]>,
}

impl Underlying {
    pub fn new(timetable: &Timetable) -> Self {
        let mut edges: IndexMap<_, [Vec<Time>; 2], hashbrown::DefaultHashBuilder> =
            IndexMap::default();
        for &Step { from, to, time } in &timetable.steps {
            let both = edges.entry((from.min(to), from.max(to))).or_default();
            both[usize::from(to < from)].push(time);
        }
        let (ends, times) = edges.into_iter().unzip();
        let graph = Graph::new(timetable.vertex_count, ends, false);
        Self { links: graph.neighbours(), graph, times }
    }

    /// The times of an edge in either direction, in order.
    pub fn stamps(&self, edge: Edge) -> Vec<Time> {
        let mut stamps = self.times[edge].concat();
        stamps.sort_unstable();
        stamps.dedup();
        stamps
    }

    /// Deletes the edges at vertices of degree 1 from those `present`, for as long as there are
    /// any that are not `kept`. Returns the degrees that remain.
    pub fn strip_leaves(&self, present: &mut [bool], kept: impl Fn(Vertex) -> bool) -> Vec<usize> {
        let degree = |vertex| self.links[vertex].iter().filter(|link| present[link.edge]).count();
        let mut degree: Vec<_> = self.graph.vertices().map(degree).collect();
        for mut leaf in self.graph.vertices() {
            while degree[leaf] == 1
                && !kept(leaf)
                && let Some(link) = self.links[leaf].iter().find(|link| present[link.edge])
            {
                present[link.edge] = false;
                degree[leaf] = 0;
                degree[link.vertex] -= 1;
                leaf = link.vertex;
            }
        }
        degree
    }

    /// Each path of the graph that takes only `open` links and is a restless path for `query`, if
    /// it must `leave` the source and `arrive` at the target within given times.
    pub fn paths<F: Fn(Vertex, Link) -> bool>(
        &self,
        query: Query,
        [leave, arrive]: [RangeInclusive<Time>; 2],
        open: F,
    ) -> Paths<'_, F> {
        let mut on_path = vec![false; self.graph.vertex_count()];
        on_path[query.source] = true;
        let path = vec![Row { vertex: query.source, arrivals: Vec::new(), tried: 0 }];
        Paths { underlying: self, query, leave, arrive, open, path, on_path, work: 0 }
    }
}

/// Tries the paths of the underlying graph depth first. Those with a common start share its rows
/// of Lemma 2's table, and an empty row rules them all out.
pub(super) struct Paths<'a, F> {
    underlying: &'a Underlying,
    query: Query,
    leave: RangeInclusive<Time>,
    arrive: RangeInclusive<Time>,
    open: F,
    path: Vec<Row>,
    on_path: Vec<bool>,
    /// The time stamps that were read.
    pub work: u64,
}

struct Row {
    vertex: Vertex,
    /// When a restless path along the rows before can arrive, in order (T[v]).
    arrivals: Vec<Time>,
    /// How many of the vertex's links have been tried.
    tried: usize,
}

impl<F: Fn(Vertex, Link) -> bool> Iterator for Paths<'_, F> {
    type Item = Vec<Step>;

    fn next(&mut self) -> Option<Vec<Step>> {
        let Query { source, target, limits } = self.query;
        loop {
            let may_go_on = self.path.len() <= limits.length as usize;
            let row = self.path.last_mut()?;
            let from = row.vertex;
            let Some(&link) = self.underlying.links[from].get(row.tried).filter(|_| may_go_on)
            else {
                self.on_path[from] = false;
                self.path.pop();
                continue;
            };
            row.tried += 1;
            if self.on_path[link.vertex] || !(self.open)(from, link) {
                continue;
            }
            let times = &self.underlying.times[link.edge][usize::from(link.vertex < from)];
            self.work += (times.len() + row.arrivals.len()) as u64;
            let arrivals = if from == source {
                times.iter().copied().filter(|time| self.leave.contains(time)).collect()
            } else {
                next_row(&row.arrivals, times, limits)
            };
            if link.vertex == target {
                if let Some(&time) = arrivals.iter().find(|time| self.arrive.contains(time)) {
                    return Some(self.schedule(time));
                }
            } else if !arrivals.is_empty() {
                self.on_path[link.vertex] = true;
                self.path.push(Row { vertex: link.vertex, arrivals, tried: 0 });
            }
        }
    }
}

impl<F> Paths<'_, F> {
    /// Reads the table backwards from an arrival at the target.
    fn schedule(&self, mut time: Time) -> Vec<Step> {
        let mut to = self.query.target;
        let mut steps = Vec::with_capacity(self.path.len());
        for Row { vertex, arrivals, .. } in self.path.iter().rev() {
            steps.push(Step { from: *vertex, to, time });
            to = *vertex;
            time = arrivals.iter().copied().rfind(|&arrival| arrival <= time).unwrap_or(time);
        }
        steps.reverse();
        steps
    }
}

/// The `times` that can follow one of the `arrivals`, by merging the two lists (Lemma 2).
fn next_row(mut arrivals: &[Time], times: &[Time], limits: Limits) -> Vec<Time> {
    let follows = |&time: &Time| {
        while let [first, later @ ..] = arrivals
            && *first < limits.earliest_arrival(time)
        {
            arrivals = later;
        }
        arrivals.first().is_some_and(|&arrival| arrival <= time)
    };
    times.iter().copied().filter(follows).collect()
}
