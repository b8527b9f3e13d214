//! The distribution of the days that a piece takes to cross, up to a horizon.

use tempolab_core::graph::fourier::Fourier;

use super::{Cap, Unsupported};

const TABLE: Cap = Cap::new(1 << 24, "days in one distribution");
const WORK: Cap = Cap::new(1 << 30, "probabilities in all distributions");

/// A mass below this share of the largest is dropped from either end of a table.
const NEGLIGIBLE: f64 = 1e-18;
/// The same after an FFT, whose round-off would otherwise fill both tails.
const FFT_NOISE: f64 = 1e-15;
/// With a table this short, direct convolution is quicker than the FFT.
const SHORT: usize = 128;

pub(super) struct Law {
    /// The day of the first mass.
    first: u64,
    masses: Vec<f64>,
    /// The mass after the horizon.
    beyond: f64,
}

impl Law {
    /// The day after the last mass.
    fn end(&self) -> u64 {
        self.first + self.masses.len() as u64
    }

    fn mass(&self, day: u64) -> f64 {
        if (self.first..self.end()).contains(&day) {
            self.masses[(day - self.first) as usize]
        } else {
            0.0
        }
    }

    /// The day from which the minimum of this time and `other` has no mass, as far as this law
    /// tells. Past its own end, the other can come first only if this has mass beyond the horizon.
    fn end_of_minimum(&self, other: &Self) -> u64 {
        if self.beyond > NEGLIGIBLE { self.end().max(other.end()) } else { self.end() }
    }

    /// The mass from `day` on.
    fn mass_from(&self, day: u64) -> f64 {
        let skipped = day.saturating_sub(self.first) as usize;
        self.masses.iter().skip(skipped).rfold(self.beyond, |sum, mass| sum + mass)
    }

    /// P(X > τ), for the horizon τ.
    pub fn beyond(&self) -> f64 {
        self.beyond
    }

    /// E[min(X, τ)], which is the sum of P(X ≥ i) for i from 1 to τ.
    pub fn truncated_mean(&self, horizon: u64) -> f64 {
        let terms = self.masses.iter().enumerate().map(|(place, mass)| place as f64 * mass);
        let first = self.first.min(horizon);
        first as f64 + terms.rev().sum::<f64>() + (horizon - first) as f64 * self.beyond
    }

    /// Each day i of the table with P(X ≥ i).
    pub fn survival(&self) -> Vec<(f64, f64)> {
        let mut remaining = self.beyond;
        let mut points = Vec::with_capacity(self.masses.len());
        for day in (self.first..self.end()).rev() {
            remaining += self.mass(day);
            points.push((day as f64, remaining));
        }
        points.reverse();
        points
    }
}

/// Makes and combines laws under one horizon, and counts the work.
pub(super) struct Algebra {
    horizon: u64,
    fourier: Fourier,
    /// The probabilities computed so far.
    pub work: u64,
}

impl Algebra {
    pub fn new(horizon: u64) -> Self {
        Self { horizon, fourier: Fourier::default(), work: 0 }
    }

    fn reserve(&mut self, days: u64) -> Result<(), Unsupported> {
        TABLE.admit(days)?;
        self.work += days;
        WORK.admit(self.work)
    }

    /// The wait for an edge of this chance.
    pub fn geometric(&mut self, chance: f64) -> Result<Law, Unsupported> {
        let decay = libm::log1p(-chance);
        let days = ((libm::log(NEGLIGIBLE) / decay).ceil() as u64).clamp(1, self.horizon);
        self.reserve(days)?;
        let absent_for = |days: u64| if days == 0 { 1.0 } else { libm::exp(days as f64 * decay) };
        // Powers of the rounded 1 − p would drift, so each run of days starts from an exact one.
        let run: Vec<_> = (0..days.isqrt()).map(|day| chance * absent_for(day)).collect();
        let starts = (0..days).step_by(run.len()).map(absent_for);
        let masses = starts.flat_map(|start| run.iter().map(move |mass| start * mass));
        let masses = masses.take(days as usize).collect();
        Ok(Law { first: 1, masses, beyond: absent_for(self.horizon) })
    }

    /// The minimum of two independent times, whose survival functions multiply.
    pub fn parallel(&mut self, a: &Law, b: &Law) -> Result<Law, Unsupported> {
        let first = a.first.min(b.first);
        let end = a.end_of_minimum(b).min(b.end_of_minimum(a));
        self.reserve(end - first)?;
        let mut a_later = a.mass_from(end);
        let mut b_later = b.mass_from(end);
        let mut masses = vec![0.0; (end - first) as usize];
        for (place, mass) in masses.iter_mut().enumerate().rev() {
            let day = first + place as u64;
            let a_now = a.mass(day);
            let b_now = b.mass(day);
            a_later += a_now;
            *mass = a_now * b_later + b_now * a_later;
            b_later += b_now;
        }
        Ok(self.tidy(Law { first, masses, beyond: a.beyond * b.beyond }, NEGLIGIBLE))
    }

    /// The sum of two independent times, whose masses convolve.
    pub fn series(&mut self, a: &Law, b: &Law) -> Result<Law, Unsupported> {
        let (short, long) = if a.masses.len() < b.masses.len() { (a, b) } else { (b, a) };
        let length = (a.masses.len() + b.masses.len()).saturating_sub(1);
        self.reserve(length as u64)?;
        let (masses, noise) = if short.masses.len() <= SHORT {
            let mut masses = vec![0.0; length];
            for (shift, factor) in short.masses.iter().enumerate() {
                let terms = masses[shift..].iter_mut().zip(&long.masses);
                terms.for_each(|(sum, mass)| *sum += factor * mass);
            }
            (masses, NEGLIGIBLE)
        } else {
            self.fourier.load(&long.masses, short.masses.len());
            (self.fourier.convolve(&short.masses), FFT_NOISE)
        };
        let beyond = a.beyond + (1.0 - a.beyond) * b.beyond;
        Ok(self.tidy(Law { first: a.first + b.first, masses, beyond }, noise))
    }

    /// Trims both ends, cuts the table at the horizon, and restores a total of 1.
    fn tidy(&self, mut law: Law, noise: f64) -> Law {
        let floor = noise * law.masses.iter().fold(0.0, |most, mass| mass.max(most));
        let end = law.masses.iter().rposition(|&mass| mass > floor).map_or(0, |last| last + 1);
        law.masses.truncate(end);
        let start = law.masses.iter().position(|&mass| mass > floor).unwrap_or(0);
        law.masses.drain(..start);
        law.first = (law.first + start as u64).min(self.horizon + 1);

        law.beyond = law.mass_from(self.horizon + 1);
        law.masses.truncate((self.horizon + 1 - law.first) as usize);
        let scale = law.mass_from(0).recip();
        law.masses.iter_mut().chain([&mut law.beyond]).for_each(|mass| *mass *= scale);
        law
    }
}
