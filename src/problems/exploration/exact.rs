//! `explore-exact`: the earliest exploration, by a search over sets of visited vertices.

use std::{cmp::Reverse, collections::BinaryHeap};

use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;
use tempolab_core::{
    catalog::{Answer, Refusal, Solver, Task},
    graph::{Edge, Link, Snapshots, Step, Time, Vertex},
};

use super::{
    Exploration, Obstacle,
    flood::Snapshot,
    problem::PROBLEM,
    setting::{Setting, Tree},
};

/// Enough for every graph of up to 20 vertices.
const MOST_STATES: usize = 6_000_000;
const MOST_CONTACTS: usize = 50_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    /// A bit for each vertex.
    unvisited: u64,
    here: Vertex,
}

/// The earliest known way into a state. Since the explorer may wait, no later one matters.
#[derive(Clone, Copy)]
struct Label {
    day: Time,
    previous: usize,
}

type Labels = IndexMap<State, Label, DefaultHashBuilder>;

/// A state's place in the queue. Among equal bounds, the state nearest the end comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    /// A lower bound on the arrival, as each unvisited vertex takes a day.
    earliest_arrival: Time,
    unvisited: u32,
}

impl Priority {
    fn of(state: State, day: Time) -> Self {
        let unvisited = state.unvisited.count_ones();
        Self { earliest_arrival: day + Time::from(unvisited), unvisited }
    }
}

fn bit(vertex: Vertex) -> u64 {
    1 << vertex.index()
}

/// An exploration with the earliest arrival.
///
/// The problem is NP-hard. This is an A* search of the pairs of a vertex and a set of visited
/// vertices, which takes O(2ⁿ nm) time at worst, and far less on sparse or easy graphs.
///
/// ```
/// use tempolab::{graph::{Graph, Snapshots, Vertex}, problems::exploration::exact};
///
/// // It pays to see the short arm of the path first.
/// let path = Snapshots::new(Graph::from_pairs([(0, 1), (1, 2), (2, 3)], false), 9, |_, _| {});
/// assert_eq!(exact(&path, Vertex::new(2)).map(|walk| walk.arrival()), Ok(4));
/// ```
///
/// # Errors
/// If there is no exploration, or there are over 64 vertices, or the search needs over 6·10⁶ pairs
/// (never up to 20 vertices) or 5·10⁷ contacts.
pub fn exact(network: &Snapshots, start: Vertex) -> Result<Exploration, Obstacle> {
    let graph = network.graph();
    if graph.vertex_count() > 64 {
        return Err(Obstacle::TooLarge("the exact search takes at most 64 vertices"));
    }
    let neighbours = graph.neighbours();
    let mut timetable = Timetable::new(network);

    let unvisited = graph.vertices().filter(|&vertex| vertex != start).map(bit).sum();
    let first = State { unvisited, here: start };
    let mut labels = Labels::from_iter([(first, Label { day: 0, previous: 0 })]);
    let mut queue = BinaryHeap::from([Reverse((Priority::of(first, 0), 0))]);
    while let Some(Reverse((queued, index))) = queue.pop() {
        let (state, Label { day, .. }) = entry(&labels, index);
        if queued != Priority::of(state, day) {
            continue;
        }
        if state.unvisited == 0 {
            return Ok(trace(&labels, index));
        }
        for &Link { vertex: here, edge } in &neighbours[state.here] {
            let Some(day) = timetable.next(edge, day)? else { continue };
            let next = State { unvisited: state.unvisited & !bit(here), here };
            if labels.get(&next).is_none_or(|known| day < known.day) {
                let (place, _) = labels.insert_full(next, Label { day, previous: index });
                queue.push(Reverse((Priority::of(next, day), place)));
            }
        }
        if labels.len() > MOST_STATES {
            return Err(Obstacle::TooLarge("the exact search needs over 6·10⁶ states"));
        }
    }
    Err(Obstacle::Unexplorable)
}

fn entry(labels: &Labels, index: usize) -> (State, Label) {
    let (&state, &label) = labels.get_index(index).expect("no state is ever removed");
    (state, label)
}

fn trace(labels: &Labels, mut index: usize) -> Exploration {
    let mut steps = Vec::new();
    while index != 0 {
        let (state, Label { day, previous }) = entry(labels, index);
        steps.push(Step { from: entry(labels, previous).0.here, to: state.here, time: day });
        index = previous;
    }
    steps.reverse();
    Exploration { steps }
}

/// The days of each edge, read only as far as they are asked for.
struct Timetable<'a> {
    snapshot: Snapshot<'a>,
    unread: std::ops::RangeInclusive<Time>,
    days: Vec<Vec<Time>>,
    contacts: usize,
}

impl<'a> Timetable<'a> {
    fn new(network: &'a Snapshots) -> Self {
        let days = vec![Vec::new(); network.graph().edge_count()];
        Self { snapshot: Snapshot::new(network), unread: 1..=network.lifetime(), days, contacts: 0 }
    }

    /// The first day after `after` that has `edge`.
    fn next(&mut self, edge: Edge, after: Time) -> Result<Option<Time>, Obstacle> {
        while self.days[edge].last().is_none_or(|&last| last <= after) {
            let Some(day) = self.unread.next() else { return Ok(None) };
            self.snapshot.turn_to(day);
            for present in (0..self.days.len()).map(Edge::new).filter(|&it| self.snapshot.has(it)) {
                self.days[present].push(day);
                self.contacts += 1;
            }
            if self.contacts > MOST_CONTACTS {
                return Err(Obstacle::TooLarge("the exact search needs over 5·10⁷ contacts"));
            }
        }
        let days = &self.days[edge];
        Ok(Some(days[days.partition_point(|&day| day <= after)]))
    }
}

pub(crate) fn solver() -> Solver {
    Solver::new(
        "explore-exact",
        "The earliest exploration, for small graphs. It takes any graph of up to 20 vertices, and \
     sparse or easy ones of up to 64. It does not use `k` and `delta`, but reports them. Give both \
     to save the time of inferring them.",
        &PROBLEM,
        solve,
    )
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let setting = Setting::new(task, Tree::Recovered)?;
    Ok(setting.answer(exact(&setting.network, setting.start)?))
}
