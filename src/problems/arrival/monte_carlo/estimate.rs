//! From samples to a mean and its confidence interval.

use statrs::distribution::{ContinuousCDF, Normal, StudentsT};

use super::rare_outcomes::RareOutcomes;
use crate::Unsupported;

/// The interval is widened by an allowance for rare outcomes. An allowance up to this share of
/// Student's margin does no harm to that margin's coverage, so only the excess is added.
const ABSORBED: f64 = 0.25;

/// The result of [`sample_arrival`](super::sample_arrival).
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The mean of the samples. One that never arrives makes it infinite, which is then certain.
    pub expected_arrival: f64,
    /// The lower end of the confidence interval.
    pub lower: f64,
    /// Its upper end. Infinite if each route has an edge that may never return.
    pub upper: f64,
    /// The estimated standard deviation of the mean.
    pub standard_error: f64,
    /// The samples that were drawn.
    pub samples: u64,
}

impl Estimate {
    pub(super) fn certain(value: f64, samples: u64) -> Self {
        Self { expected_arrival: value, lower: value, upper: value, standard_error: 0.0, samples }
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Moments {
    pub count: u64,
    pub mean: f64,
    /// The sum of squared deviations from the mean.
    squares: f64,
}

impl Moments {
    pub fn of(samples: &[f64]) -> Result<Self, Unsupported> {
        let mean = samples.iter().sum::<f64>() / samples.len() as f64;
        let mut squares = 0.0;
        if mean.is_finite() {
            squares =
                Unsupported::unless_finite(samples.iter().map(|x| (x - mean) * (x - mean)).sum())?;
        }
        Ok(Self { count: samples.len() as u64, mean, squares })
    }

    /// The moments of both sets together, by the update of Chan, Golub and LeVeque.
    pub fn merge(self, other: Self) -> Self {
        let count = self.count + other.count;
        if self.mean.is_infinite() || other.mean.is_infinite() {
            return Self { count, mean: f64::INFINITY, squares: 0.0 };
        }
        let gap = other.mean - self.mean;
        let share = other.count as f64 / count as f64;
        let squares = self.squares + other.squares + self.count as f64 * share * gap * gap;
        Self { count, mean: self.mean + gap * share, squares }
    }

    pub fn estimate(&self, confidence: f64, rare: RareOutcomes) -> Estimate {
        if self.mean.is_infinite() {
            return Estimate::certain(self.mean, self.count);
        }
        let Margins { student, early, late } = self.margins(confidence, rare);
        Estimate {
            expected_arrival: self.mean,
            lower: (self.mean - widened(student, early)).max(rare.earliest).min(self.mean),
            upper: self.mean + widened(student, late),
            standard_error: self.standard_error(),
            samples: self.count,
        }
    }

    fn standard_error(&self) -> f64 {
        if self.count < 2 {
            return f64::INFINITY;
        }
        let count = self.count as f64;
        // Chow and Robbins add 1/n, so that a run of equal samples does not pass for certainty.
        let variance = self.squares / (count - 1.0) + count.recip();
        (variance / count).sqrt()
    }

    fn margins(&self, confidence: f64, rare: RareOutcomes) -> Margins {
        let count = self.count as f64;
        let freedom = (count - 1.0).max(1.0);
        let student = self.standard_error() * quantile(0.5 + confidence / 2.0, freedom);
        // An outcome with this chance shows in no sample just as often as the confidence allows
        // one end of the interval to miss.
        let unseen = -libm::log((1.0 - confidence) / 2.0) / count;
        // A wait has an exponential tail, whose second moment is twice the square of its mean.
        let late = 2.0 * unseen * rare.delay;
        Margins { student, early: unseen * (self.mean - rare.earliest), late }
    }

    /// An estimate of the samples that a relative error of `epsilon` needs. It is the present count
    /// if that error is met for every value in the interval. An infinite upper end is ignored, as no
    /// number of samples would close it.
    pub fn samples_for(&self, epsilon: f64, confidence: f64, rare: RareOutcomes) -> u64 {
        if self.mean.is_infinite() {
            return self.count;
        }
        let Margins { student, early, late } = self.margins(confidence, rare);
        let allowance = if late.is_finite() { late.max(early) } else { early };
        let margin = widened(student, allowance);
        if margin <= epsilon * self.estimate(confidence, rare).lower {
            return self.count;
        }
        let excess = margin * (1.0 + epsilon) / (epsilon * self.mean);
        // An allowance falls as 1/n, and so does Student's margin until there is any spread. Twice
        // the samples will show how much of it is left, and what the rare outcomes add to the mean.
        let factor = match (margin > student, self.squares > 0.0) {
            (true, _) => excess.min(2.0),
            (false, true) => excess * excess,
            (false, false) => excess,
        };
        ((self.count as f64 * factor) as u64).max(self.count + 1)
    }
}

/// How far the true mean may lie from that of the samples.
struct Margins {
    /// By their spread.
    student: f64,
    /// By rare early arrivals, and by rare long waits.
    early: f64,
    late: f64,
}

fn widened(student: f64, allowance: f64) -> f64 {
    student + (allowance - ABSORBED * student).max(0.0)
}

/// A quantile of Student's t.
fn quantile(level: f64, freedom: f64) -> f64 {
    if freedom < 1e3 {
        return StudentsT::new(0.0, 1.0, freedom).expect("a positive freedom").inverse_cdf(level);
    }
    // Fisher's expansion, since inverting the incomplete beta function is inaccurate here.
    let z = Normal::standard().inverse_cdf(level);
    z + z * (z * z + 1.0) / (4.0 * freedom)
}
