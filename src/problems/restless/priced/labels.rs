//! The cheapest walk that never returns to a vertex which it remembers, by one pass forwards in time.

use std::ops::Range;

use tempolab_core::graph::{Step, Time, Vertex};

use super::{Price, vertex_set::VertexSet};
use crate::Query;

/// Which of its visits a walk remembers.
#[derive(Clone, Copy)]
pub(super) enum Memory<'a, const WORDS: usize> {
    /// After each step, only those to these vertices. Every path is such a walk.
    Partial(&'a [VertexSet<WORDS>]),
    /// All, so that the walks are paths. Only the `width` cheapest go on from any vertex and time.
    Whole { width: usize },
}

pub(super) struct Found {
    /// The cheapest of the walks to the target that cost no more than all prices together.
    pub cheapest: Option<Vec<Step>>,
    /// Whether no walk was dropped for lack of width. Only then does a missing walk prove anything.
    pub is_complete: bool,
    /// For each step, whether some walk could afford it.
    pub is_used: Vec<bool>,
    pub work: u64,
}

/// A walk that waits at its last vertex.
#[derive(Clone, Copy)]
struct Label<const WORDS: usize> {
    arrival: Time,
    price: Price,
    visited: VertexSet<WORDS>,
    /// Its place in the trail. The walk without a step has the place 0.
    place: usize,
}

impl<const WORDS: usize> Label<WORDS> {
    /// Whether it can go on wherever `other` can, if it arrived no earlier, and for no more.
    fn is_as_good(&self, other: &Self) -> bool {
        self.price <= other.price && self.visited.is_subset(&other.visited)
    }
}

/// The last step of a walk, and the place of the walk before that step.
#[derive(Clone, Copy, Default)]
struct Link {
    step: usize,
    before: usize,
}

pub(super) struct Sweep<'a, const WORDS: usize> {
    steps: &'a [Step],
    query: Query,
    prices: &'a [Price],
    onward: &'a [Price],
    memory: Memory<'a, WORDS>,
    total_price: Price,
    /// The walks at each vertex, in order of arrival.
    waiting: Vec<Vec<Label<WORDS>>>,
    trail: Vec<Link>,
    cheapest: Option<Label<WORDS>>,
    found: Found,
}

impl<'a, const WORDS: usize> Sweep<'a, WORDS> {
    /// `onward` has a lower bound for each step on the price of going on to the target.
    pub fn new(
        steps: &'a [Step],
        query: Query,
        prices: &'a [Price],
        onward: &'a [Price],
        memory: Memory<'a, WORDS>,
    ) -> Self {
        let mut waiting = vec![Vec::new(); prices.len()];
        // Waiting at the source is free, so this label never grows too old.
        let start = Label { arrival: Time::MAX, price: 0, visited: VertexSet::EMPTY, place: 0 };
        waiting[query.source].push(start);
        let is_used = vec![false; steps.len()];
        Self {
            steps,
            query,
            prices,
            onward,
            memory,
            total_price: prices.iter().sum(),
            waiting,
            trail: vec![Link::default()],
            cheapest: None,
            found: Found { cheapest: None, is_complete: true, is_used, work: 0 },
        }
    }

    pub fn run(mut self) -> Found {
        let mut first = 0;
        for snapshot in self.steps.chunk_by(|a, b| a.time == b.time) {
            // Steps at one time can follow one another, so the new walks get a turn until none is left.
            let mut places = 0..self.trail.len();
            while !places.is_empty() {
                for step in first..first + snapshot.len() {
                    self.extend_by(step, &places);
                }
                places = places.end..self.trail.len();
            }
            first += snapshot.len();
        }
        Found { cheapest: self.cheapest.map(|label| self.retrace(label.place)), ..self.found }
    }

    /// Tries a step after each of the walks with these `places`.
    fn extend_by(&mut self, step: usize, places: &Range<usize>) {
        let Step { from, to, time } = self.steps[step];
        let earliest = self.query.limits.earliest_arrival(time);
        self.found.work += 1;
        for index in (0..self.waiting[from].len()).rev() {
            let walk = self.waiting[from][index];
            if walk.arrival < earliest || walk.place < places.start {
                break;
            }
            self.found.work += 1;
            let price = walk.price + self.prices[to];
            if walk.place >= places.end
                || walk.visited.contains(to)
                || price + self.onward[step] > self.total_price
            {
                continue;
            }
            self.found.is_used[step] = true;
            let mut longer = Label { arrival: time, price, place: self.trail.len(), ..walk };
            longer.visited.insert(to);
            if let Memory::Partial(remembered) = self.memory {
                longer.visited.keep_only(&remembered[step]);
            }
            if self.admit(longer, to, earliest) {
                self.trail.push(Link { step, before: walk.place });
            }
        }
    }

    /// Lets a walk wait at `vertex`, unless others there are as good. Says whether it does.
    fn admit(&mut self, new: Label<WORDS>, vertex: Vertex, earliest: Time) -> bool {
        if vertex == self.query.target {
            let is_cheapest = self.cheapest.is_none_or(|best| new.price < best.price);
            if is_cheapest {
                self.cheapest = Some(new);
            }
            return is_cheapest;
        }
        let waiting = &mut self.waiting[vertex];
        self.found.work += waiting.len() as u64;
        let mut cheaper = 0;
        for rival in waiting.iter().rev().take_while(|rival| rival.arrival == new.arrival) {
            if rival.is_as_good(&new) {
                return false;
            }
            cheaper += usize::from(rival.price <= new.price);
        }
        if matches!(self.memory, Memory::Whole { width } if cheaper >= width) {
            self.found.is_complete = false;
            return false;
        }
        waiting.retain(|old| old.arrival >= earliest && !new.is_as_good(old));
        waiting.push(new);
        if let Memory::Whole { width } = self.memory {
            self.found.is_complete &= !narrow(waiting, width);
        }
        true
    }

    fn retrace(&self, mut place: usize) -> Vec<Step> {
        let mut walk = Vec::new();
        while place > 0 {
            walk.push(self.steps[self.trail[place].step]);
            place = self.trail[place].before;
        }
        walk.reverse();
        walk
    }
}

/// Drops the dearest of the walks at a vertex if more than `width` are no cheaper than the newest.
/// Says whether it did.
fn narrow<const WORDS: usize>(waiting: &mut Vec<Label<WORDS>>, width: usize) -> bool {
    let newest = waiting[waiting.len() - 1];
    let dearer = waiting.iter().enumerate().filter(|(_, old)| old.price >= newest.price);
    if dearer.clone().count() <= width {
        return false;
    }
    // Of equally dear walks, the oldest goes.
    let dearest = dearer.rev().max_by_key(|(_, old)| old.price).map_or(0, |(index, _)| index);
    waiting.remove(dearest);
    true
}
