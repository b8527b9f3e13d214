//! Random times as survival functions.
//!
//! P(X > t) keeps its relative precision in the bad tail, where risk is measured. The distribution
//! function would round that tail to 1.

use tempolab_core::{catalog::Xy, graph::Distribution};

/// The function t ↦ P(X > t). It is 1 before `least`, and keeps its last value for ever.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Survival {
    pub least: usize,
    /// Never empty.
    pub values: Vec<f64>,
}

impl Survival {
    /// The time that is certain.
    pub fn certain(time: usize) -> Self {
        Self { least: time, values: vec![0.0] }
    }

    /// The time of an arrival that never happens.
    pub fn never() -> Self {
        Self { least: 0, values: vec![1.0] }
    }

    pub fn of(time: &Distribution) -> Self {
        let later = |sum: &mut f64, mass: &f64| Some(std::mem::replace(sum, *sum + mass));
        let mut values: Vec<_> = time.masses().iter().rev().scan(0.0, later).collect();
        values.reverse();
        Self { least: time.least(), values }
    }

    /// The masses of a function that ends in 0.
    pub fn into_distribution(mut self) -> Distribution {
        let mut before = 1.0;
        for value in &mut self.values {
            // Rounding can make the function rise a little.
            let late = if *value < before { *value } else { before };
            (*value, before) = (before - late, late);
        }
        Distribution::from_weights(self.least, self.values)
    }

    /// P(X > `time`).
    pub fn at(&self, time: usize) -> f64 {
        time.checked_sub(self.least).map_or(1.0, |at| self.values[at.min(self.values.len() - 1)])
    }

    /// The last time that has a value of its own.
    pub fn greatest(&self) -> usize {
        self.least + self.values.len() - 1
    }

    pub fn mean(&self) -> f64 {
        match self.at(usize::MAX) {
            0.0 => self.least as f64 + self.values.iter().sum::<f64>(),
            _ => f64::INFINITY,
        }
    }

    /// E[max(0, X − t)] for each time t that has a value, of a function that ends in 0.
    pub fn excesses(&self) -> Vec<f64> {
        let mut excesses = self.values.clone();
        let mut sum = 0.0;
        for value in excesses.iter_mut().rev() {
            sum += *value;
            *value = sum;
        }
        excesses
    }

    /// Cuts an `early` and a `late` tail of at most these masses, which go to the nearest time left.
    pub fn trim(&mut self, early: f64, late: f64) {
        let last = self.values.iter().rposition(|&value| value > late).map_or(0, |at| at + 1);
        self.values.truncate(last + 1);
        self.values[last] = 0.0;
        let first = self.values.iter().position(|&value| value < 1.0 - early).unwrap_or(last);
        self.values.drain(..first);
        self.least += first;
    }

    /// The distribution function up to `horizon`, without the ends that a chart cannot show.
    pub fn curve(&self, horizon: usize) -> impl Iterator<Item = Xy> {
        const UNSEEN: f64 = 1e-5;
        let first_below = |level| self.least + self.values.partition_point(|&late| late > level);
        let last = first_below(UNSEEN).min(self.greatest()).min(horizon);
        let first = first_below(1.0 - UNSEEN).min(last).saturating_sub(1);
        (first..=last).map(|time| (time as f64, 1.0 - self.at(time)))
    }
}
