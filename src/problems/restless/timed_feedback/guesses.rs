//! Algorithm 6.1: guess how the path passes through a timed feedback vertex set, and join the
//! guessed appearances by disjoint paths of the forest that is left.

use std::ops::RangeInclusive;

use hashbrown::HashMap;
use tempolab_core::graph::{Link, Step, Time, Vertex};

use super::{
    chordal::{Forest, Subtree, multicoloured_independent_set},
    cycles::Residual,
};
use crate::{
    Appearance, Finding, Method, Query,
    underlying::{ALWAYS, Underlying},
};

/// An appearance in I or in O, as the times at which a valid path may arrive at its vertex and
/// leave it (Definition 22). A vertex in both needs no stop of its own: a segment may begin with
/// any contact, so the one in I covers it.
struct Stop {
    vertex: Vertex,
    arrive: RangeInclusive<Time>,
    leave: RangeInclusive<Time>,
}

const SOURCE: usize = 0;
const TARGET: usize = 1;

/// A valid path from one stop to another.
struct Segment {
    steps: Vec<Step>,
    inner: Vec<Vertex>,
}

impl Segment {
    fn new(steps: Vec<Step>) -> Self {
        let inner = steps[1..].iter().map(|step| step.from).collect();
        Self { steps, inner }
    }
}

/// A restless path, given a timed feedback vertex `set`.
pub(crate) fn find(underlying: &Underlying, query: Query, set: &[Appearance]) -> Finding {
    let mut residual = Residual::new(underlying);
    residual.removed.extend(set);
    let in_forest = residual.edges();
    let mut guesses = Guesses {
        underlying,
        query,
        forest: Forest::new(&underlying.links, |edge| in_forest[edge]),
        in_forest,
        stops: stops(query, set),
        segments: HashMap::new(),
        work: 0,
    };
    let route = guesses.extend(&mut vec![SOURCE]);
    Finding::new(Method::TimedFeedback, route, guesses.work).with_parameter(set.len())
}

fn stops(query: Query, set: &[Appearance]) -> Vec<Stop> {
    let terminal = |vertex| Stop { vertex, arrive: ALWAYS, leave: ALWAYS };
    let mut stops = vec![terminal(query.source), terminal(query.target)];
    // The terminals are stops of every guess, so their appearances need none of their own.
    for &Appearance { vertex, time } in set.iter().filter(|it| !query.is_terminal(it.vertex)) {
        let earliest = query.limits.earliest_arrival(time);
        let latest = time.saturating_add_unsigned(query.limits.waiting);
        stops.push(Stop { vertex, arrive: time..=time, leave: time..=latest });
        stops.push(Stop { vertex, arrive: earliest..=time, leave: time..=time });
    }
    stops
}

struct Guesses<'a> {
    underlying: &'a Underlying,
    query: Query,
    /// For each edge, whether it is left in G − X.
    in_forest: Vec<bool>,
    forest: Forest,
    stops: Vec<Stop>,
    /// The segments between two stops are the same in every guess, but for those that a guess
    /// rules out by a stop on the way.
    segments: HashMap<[usize; 2], Vec<Segment>>,
    work: u64,
}

impl Guesses<'_> {
    /// Tries every guess that begins with the stops of `order`. A sequence of stops stands for both
    /// the paper's valid partition and its Δ-ordering. The recursion is at most as deep as the set
    /// is large.
    fn extend(&mut self, order: &mut Vec<usize>) -> Option<Vec<Step>> {
        let last = order[order.len() - 1];
        if last == TARGET {
            return self.join(order);
        }
        for next in TARGET..self.stops.len() {
            self.work += 1;
            if self.stops_at(order, self.stops[next].vertex) || !self.has_segment([last, next]) {
                continue;
            }
            order.push(next);
            let route = self.extend(order);
            order.pop();
            if route.is_some() {
                return route;
            }
        }
        None
    }

    fn stops_at(&self, order: &[usize], vertex: Vertex) -> bool {
        order.iter().any(|&stop| self.stops[stop].vertex == vertex)
    }

    /// Whether a valid path leads from one stop to another, as in lines 8 to 11 of the algorithm.
    /// The contacts at its two ends fix a path of the forest, which Lemma 2 tests. All such paths are
    /// kept for [`Self::join`].
    fn has_segment(&mut self, pair: [usize; 2]) -> bool {
        let Self { underlying, query, in_forest, stops, segments, work, .. } = self;
        let segments = segments.entry(pair).or_insert_with(|| {
            let [from, to] = pair.map(|stop| &stops[stop]);
            let open = |here, link: Link| {
                let inside = here == from.vertex || in_forest[link.edge];
                link.vertex == to.vertex || (inside && !query.is_terminal(link.vertex))
            };
            let leg = Query::new(from.vertex, to.vertex, query.limits);
            let mut paths = underlying.paths(leg, [from.leave.clone(), to.arrive.clone()], open);
            let segments = paths.by_ref().map(Segment::new).collect();
            *work += paths.work;
            segments
        });
        !segments.is_empty()
    }

    /// Chooses a segment for each two stops in a row such that no two meet, and joins them to a
    /// route. These are lines 12 to 14 of the algorithm.
    fn join(&mut self, order: &[usize]) -> Option<Vec<Step>> {
        let mut candidates = Vec::new();
        let mut subtrees = Vec::new();
        for (colour, pair) in order.windows(2).enumerate() {
            let before = subtrees.len();
            for Segment { steps, inner } in &self.segments[&[pair[0], pair[1]]] {
                if !inner.iter().any(|&vertex| self.stops_at(order, vertex)) {
                    candidates.push(steps);
                    subtrees.push(Subtree { colour, vertices: inner });
                }
            }
            if subtrees.len() == before {
                return None;
            }
        }
        let colours = order.len() - 1;
        let chosen =
            multicoloured_independent_set(&self.forest, &subtrees, colours, &mut self.work)?;
        let route: Vec<_> = chosen.into_iter().flat_map(|it| candidates[it]).copied().collect();
        if route.len() <= self.query.limits.length as usize { Some(route) } else { None }
    }
}
