//! A search that puts a price on each vertex, for paths that need most of the vertices they meet.
//!
//! A path pays for each vertex at most once. So there is no path if every walk costs more than all
//! prices together, and a step is of no use if every walk through it does. Each round finds a
//! cheapest walk, and raises the prices of the vertices that it repeats. Walks also learn to avoid
//! their shortest loops, and every so often the cheapest true paths are tried. The method is this
//! project's own.

mod labels;
mod onward;
#[cfg(test)]
mod tests;
mod vertex_set;

use std::ops::ControlFlow::{self, Break, Continue};

use tempolab_core::graph::{Step, Vertex};

use self::{
    labels::{Memory, Sweep},
    vertex_set::VertexSet,
};
use super::{Query, timetable::Timetable};

/// Prices are whole numbers, so that a proof of "no" has no rounding in it.
type Price = u64;

/// What all prices come to, but for rounding.
const TOTAL_PRICE: f64 = 1e9;
/// A walk learns to avoid a loop once in this many rounds.
const ROUNDS_PER_LESSON: usize = 2;
/// True paths are tried once in this many rounds.
const ROUNDS_PER_BEAM: usize = 16;

/// A search that can be paused between rounds.
pub(super) trait Rounds {
    /// Does one round. It breaks with the answer.
    fn advance(&mut self) -> ControlFlow<Option<Vec<Step>>>;

    /// The steps and the labels that were looked at.
    fn work(&self) -> u64;
}

/// The search for `query` among steps that neither enter its source nor leave its target. There is
/// none if the query limits the hops, or if the steps meet more than 1,024 vertices.
pub(super) fn start(timetable: &Timetable, query: Query) -> Option<Box<dyn Rounds>> {
    let longest = timetable.longest_path(u32::MAX);
    match longest {
        _ if query.limits.length < longest => None,
        ..128 => Some(Box::new(Priced::<2>::new(timetable, query))),
        128..1024 => Some(Box::new(Priced::<16>::new(timetable, query))),
        _ => None,
    }
}

/// The search on at most 64 · `WORDS` vertices.
struct Priced<const WORDS: usize> {
    /// The vertices are numbered anew from 0. This has the number that each had before.
    originals: Vec<Vertex>,
    query: Query,
    /// The steps that may still lie on a path.
    steps: Vec<Step>,
    /// The prices, up to a common factor.
    weights: Vec<f64>,
    /// For each step, the vertices whose visits a walk still remembers after it.
    remembered: Vec<VertexSet<WORDS>>,
    rounds: usize,
    work: u64,
}

impl<const WORDS: usize> Priced<WORDS> {
    fn new(timetable: &Timetable, query: Query) -> Self {
        let mut is_met = timetable.entered();
        is_met[query.source] = true;
        is_met[query.target] = true;
        let vertices = (0..timetable.vertex_count).map(Vertex::new);
        let originals: Vec<_> = vertices.filter(|&vertex| is_met[vertex]).collect();
        let number = |vertex| Vertex::new(originals.partition_point(|&other| other < vertex));
        let renumbered =
            |step: &Step| Step { from: number(step.from), to: number(step.to), ..*step };
        let moves = timetable.steps.iter().filter(|step| step.from != step.to);
        let steps: Vec<_> = moves.map(renumbered).collect();
        Self {
            query: Query::new(number(query.source), number(query.target), query.limits),
            weights: vec![1.0; originals.len()],
            remembered: vec![VertexSet::EMPTY; steps.len()],
            steps,
            rounds: 0,
            work: 0,
            originals,
        }
    }

    /// Each vertex's price. Nothing is asked for one that no path can pass through.
    fn prices(&self) -> Vec<Price> {
        let mut weights = vec![0.0; self.weights.len()];
        for step in self.steps.iter().filter(|step| step.to != self.query.target) {
            weights[step.to] = self.weights[step.to];
        }
        let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        weights.iter().map(|weight| (weight / total * TOTAL_PRICE).ceil() as Price).collect()
    }

    /// Raises the prices of the vertices that `walk` repeats, and lowers those that it leaves out.
    fn reprice(&mut self, walk: &[Step]) {
        let mut visits = vec![0.0_f64; self.weights.len()];
        for step in walk {
            visits[step.to] += 1.0;
        }
        let most_returns = visits.iter().copied().fold(2.0, f64::max) - 1.0;
        let rate = 0.15 / (most_returns * (1.0 + self.rounds as f64 / 20.0)).sqrt();
        for (weight, visits) in self.weights.iter_mut().zip(visits) {
            *weight *= libm::exp(rate * (visits - 1.0));
        }
        // No weight falls so low that it cannot recover.
        let heaviest = self.weights.iter().copied().fold(0.0, f64::max);
        for weight in &mut self.weights {
            *weight = (*weight / heaviest).max(1e-4);
        }
    }

    /// Has walks remember the vertex of a loop for as long as that loop lasts.
    fn forbid(&mut self, Loop { entry, again }: Loop) {
        let first = self.steps.partition_point(|step| step.time < entry.time);
        let end = self.steps.partition_point(|step| step.time <= again.time);
        for remembered in &mut self.remembered[first..end] {
            remembered.insert(entry.to);
        }
    }

    fn keep_steps(&mut self, is_kept: &[bool]) {
        let pairs = self.steps.iter().zip(&self.remembered).zip(is_kept);
        let kept = pairs.filter(|&(_, &is_kept)| is_kept);
        (self.steps, self.remembered) = kept.map(|((&step, &set), _)| (step, set)).unzip();
    }

    fn in_original_numbers(&self, path: &[Step]) -> Vec<Step> {
        let original = |step: &Step| Step {
            from: self.originals[step.from],
            to: self.originals[step.to],
            time: step.time,
        };
        path.iter().map(original).collect()
    }
}

impl<const WORDS: usize> Rounds for Priced<WORDS> {
    fn advance(&mut self) -> ControlFlow<Option<Vec<Step>>> {
        self.rounds += 1;
        let prices = self.prices();
        let onward = onward::least_prices(&self.steps, self.query, &prices);
        let memory = if self.rounds.is_multiple_of(ROUNDS_PER_BEAM) {
            Memory::Whole { width: 2 + self.rounds / ROUNDS_PER_BEAM }
        } else {
            Memory::Partial(&self.remembered)
        };
        let found = Sweep::new(&self.steps, self.query, &prices, &onward, memory).run();
        self.work += found.work;
        if found.is_complete {
            self.keep_steps(&found.is_used);
        }
        let Some(walk) = found.cheapest else {
            return if found.is_complete { Break(None) } else { Continue(()) };
        };
        let Some(shortest) = shortest_loop(&walk, self.weights.len()) else {
            return Break(Some(self.in_original_numbers(&walk)));
        };
        self.reprice(&walk);
        if self.rounds.is_multiple_of(ROUNDS_PER_LESSON) {
            self.forbid(shortest);
        }
        Continue(())
    }

    fn work(&self) -> u64 {
        self.work
    }
}

/// Two steps of a walk that enter the same vertex.
#[derive(Clone, Copy)]
struct Loop {
    entry: Step,
    again: Step,
}

/// The loop of `walk` that takes the least time, unless it is a path.
fn shortest_loop(walk: &[Step], vertex_count: usize) -> Option<Loop> {
    let mut last_entry = vec![None; vertex_count];
    let mut loops = Vec::new();
    for &again in walk {
        if let Some(entry) = last_entry[again.to].replace(again) {
            loops.push(Loop { entry, again });
        }
    }
    loops.into_iter().min_by_key(|it| it.again.time.abs_diff(it.entry.time))
}
