//! The choice of one agent from each epoch, such that together they cover the tour (§2.2).

use std::ops::Range;

use rand::RngExt;
use tempolab_core::{catalog::Rng, choice};

use super::process::Agent;
use crate::Obstacle;

choice! {
    /// How to find a covering tuple.
    pub enum TupleSearch {
        /// Draws tuples until one covers: at most 12 in expectation (Lemma 2.9).
        LasVegas = "las-vegas",
        /// Takes from each epoch the agent that covers most of the intervals still open.
        ///
        /// By Lemma 2.8 that is at least one in 6k, so the sum that proves Lemma 2.9 also shows that
        /// none stays open. It is polynomial for every k, and is not in the paper.
        Deterministic = "deterministic",
        /// Tries all tuples in turn, as Lemma 3.1 does for constant k. It gives up after 2³² steps.
        Enumeration = "enumeration",
    }
}

/// The tour, cut at the origin of every survivor of every epoch, and what each survivor covers.
#[derive(Debug, Clone, Default)]
pub(crate) struct Cover {
    intervals: usize,
    /// For each epoch and survivor, its intervals, counted on past the end of the tour.
    epochs: Vec<Vec<Range<usize>>>,
}

/// The result of [`Cover::find`].
pub(crate) struct Found {
    /// For each epoch, the place of the chosen agent among its survivors.
    pub tuple: Vec<usize>,
    /// The number of tuples that were tried.
    pub trials: u64,
}

impl Cover {
    pub fn new(survivors: &[Vec<Agent>], states: usize) -> Self {
        let mut cuts: Vec<_> = survivors.iter().flatten().map(|it| it.origin as usize).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let mut epochs = Vec::new();
        for agents in survivors {
            let covered = agents.iter().map(|agent| {
                interval_of(agent.origin, &cuts, states)..interval_of(agent.head + 1, &cuts, states)
            });
            epochs.push(covered.collect());
        }
        Self { intervals: cuts.len(), epochs }
    }

    /// A tuple whose agents cover the tour.
    pub fn find(&self, search: TupleSearch, rng: &mut Rng) -> Result<Found, Obstacle> {
        match search {
            TupleSearch::LasVegas => Ok(self.draw_until_covering(rng)),
            TupleSearch::Deterministic => Ok(Found { tuple: self.most_covering(), trials: 1 }),
            TupleSearch::Enumeration => self.enumerate(),
        }
    }

    fn draw_until_covering(&self, rng: &mut Rng) -> Found {
        let mut trials = 0;
        loop {
            let tuple = self.draw(rng);
            trials += 1;
            if self.epochs_to_cover(&tuple).is_some() {
                return Found { tuple, trials };
            }
        }
    }

    fn enumerate(&self) -> Result<Found, Obstacle> {
        // Testing a tuple takes up to a step for each epoch and interval.
        let most_trials = (1 << 32) / (self.epochs.len() * self.intervals) as u64;
        let mut tuple = vec![0; self.epochs.len()];
        for trials in 1..=most_trials {
            if self.epochs_to_cover(&tuple).is_some() {
                return Ok(Found { tuple, trials });
            }
            let Some(next) = self.next(&tuple) else { break };
            tuple = next;
        }
        Err(Obstacle::TooLarge("enumeration finds no covering tuple in 2³² steps"))
    }

    /// A uniformly random tuple.
    pub fn draw(&self, rng: &mut Rng) -> Vec<usize> {
        self.epochs.iter().map(|agents| rng.random_range(0..agents.len())).collect()
    }

    /// After how many epochs the agents of `tuple` have covered the tour, if they do.
    pub fn epochs_to_cover(&self, tuple: &[usize]) -> Option<usize> {
        let mut open = vec![true; self.intervals];
        let mut left = self.intervals;
        let last = self.epochs.iter().zip(tuple).position(|(agents, &chosen)| {
            left -= close(&mut open, &agents[chosen]);
            left == 0
        });
        last.map(|epoch| epoch + 1)
    }

    fn most_covering(&self) -> Vec<usize> {
        let mut open = vec![true; self.intervals];
        let mut tuple = Vec::new();
        for agents in &self.epochs {
            let best = (0..agents.len()).max_by_key(|&agent| count_open(&open, &agents[agent]));
            let best = best.expect("some agent survives");
            close(&mut open, &agents[best]);
            tuple.push(best);
        }
        tuple
    }

    /// The tuple after `tuple`, when the first epoch's choice changes fastest.
    fn next(&self, tuple: &[usize]) -> Option<Vec<usize>> {
        let carry = self.epochs.iter().zip(tuple).position(|(agents, it)| it + 1 < agents.len())?;
        let mut next = tuple.to_vec();
        next[..carry].fill(0);
        next[carry] += 1;
        Some(next)
    }
}

/// The interval that holds `state`, on a tour of so many `states` that is cut at `cuts`. Both
/// states and intervals are counted on past the end of the tour.
fn interval_of(state: u32, cuts: &[usize], states: usize) -> usize {
    let laps = state as usize / states;
    let within_lap = state as usize % states;
    laps * cuts.len() + cuts.partition_point(|&cut| cut <= within_lap) - 1
}

fn count_open(open: &[bool], intervals: &Range<usize>) -> usize {
    intervals.clone().filter(|at| open[at % open.len()]).count()
}

/// Closes these intervals, and counts those that were open.
fn close(open: &mut [bool], intervals: &Range<usize>) -> usize {
    let count = open.len();
    intervals.clone().filter(|at| std::mem::take(&mut open[at % count])).count()
}
