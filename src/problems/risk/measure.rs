//! Risk measures that are consistent with the usual stochastic order (§3.2).

use tempolab_core::{
    Formula,
    graph::{Distribution, kernel::Kernel},
};

use super::{RiskError, block, survival::Survival};

/// A number that says how bad a random time X is. A time that
/// [`precedes`](Distribution::precedes) another never has the greater risk.
///
/// ```
/// use tempolab::{graph::Distribution, problems::risk::RiskMeasure};
///
/// let time = Distribution::from_points(&[(10, 0.875), (50, 0.125)]);
/// assert_eq!(RiskMeasure::Mean.of(&time), 15.0);
/// assert_eq!(RiskMeasure::Late { deadline: 50 }.of(&time), 0.125);
/// assert_eq!(RiskMeasure::ValueAtRisk { beta: 0.25 }.of(&time), 10.0);
/// assert_eq!(RiskMeasure::ConditionalValueAtRisk { beta: 0.25 }.of(&time), 30.0);
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum RiskMeasure {
    /// The mean of X.
    Mean,
    /// The mean of f(X), for a function f that never decreases.
    Expected(Formula),
    /// P(X ≥ `deadline`).
    Late {
        /// The first time that is too late.
        deadline: usize,
    },
    /// The least whole time t ≥ 0 with P(X > t) ≤ β.
    ValueAtRisk {
        /// The mass β of the bad tail, in (0, 1].
        beta: f64,
    },
    /// The mean of the worst β of the mass. At β = 1 it is the mean.
    ConditionalValueAtRisk {
        /// The mass β of the bad tail, in (0, 1].
        beta: f64,
    },
}

impl RiskMeasure {
    /// The risk of a time.
    pub fn of(&self, time: &Distribution) -> f64 {
        Gauge { measure: self, kernel: Kernel::fastest(), table: Vec::new() }.of(time)
    }

    /// A chance of being late that is too small to change the risk.
    pub(super) fn negligible(&self) -> f64 {
        // Further down, products would be subnormal and slow.
        const TINY: f64 = 1e-250;
        match *self {
            Self::Mean => 1e-13,
            Self::Expected(_) => TINY,
            Self::Late { .. } => 1e-18,
            Self::ValueAtRisk { beta } | Self::ConditionalValueAtRisk { beta } => {
                (1e-13 * beta).max(TINY)
            }
        }
    }

    /// How far rounding and negligible tails can move a risk of this size.
    pub(super) fn resolution(&self, risk: f64) -> f64 {
        let floor = if matches!(self, Self::Late { .. }) { 1e-15 } else { 0.0 };
        if risk.is_finite() { 1e-10 * risk.abs() + floor } else { 0.0 }
    }
}

/// A risk measure, made ready for the sums of two times that a search asks about.
pub(super) struct Gauge<'a> {
    pub measure: &'a RiskMeasure,
    pub kernel: Kernel,
    /// The first values of f.
    table: Vec<f64>,
}

impl<'a> Gauge<'a> {
    /// Checks that the measure is consistent on the times up to `latest`.
    pub fn new(measure: &'a RiskMeasure, latest: usize) -> Result<Self, RiskError> {
        let table = match *measure {
            RiskMeasure::Expected(ref f) => tabulate(f, latest)?,
            RiskMeasure::ValueAtRisk { beta } | RiskMeasure::ConditionalValueAtRisk { beta }
                if !(beta > 0.0 && beta <= 1.0) =>
            {
                return Err(RiskError::Measure(format!("`beta` must be in (0, 1], not {beta}")));
            }
            _ => Vec::new(),
        };
        Ok(Self { measure, kernel: Kernel::fastest(), table })
    }

    pub fn of(&self, time: &Distribution) -> f64 {
        let RiskMeasure::Expected(f) = self.measure else {
            return self.of_sum(&Survival::certain(0), time);
        };
        let at = |time: usize| self.table.get(time).map_or_else(|| f.at(time as f64), |&y| y);
        time.points().map(|(time, mass)| mass * at(time)).sum()
    }

    /// The risk of the sum of two independent times. Only E[f(X)] needs their whole convolution.
    pub fn of_sum(&self, first: &Survival, second: &Distribution) -> f64 {
        let sum = Sum { kernel: self.kernel, first, second };
        match *self.measure {
            RiskMeasure::Mean => first.mean() + second.mean(),
            RiskMeasure::Expected(_) => {
                self.of(&first.plus(self.kernel, second, 0.0).into_distribution())
            }
            RiskMeasure::Late { deadline } => deadline.checked_sub(1).map_or(1.0, |t| sum.late(t)),
            RiskMeasure::ValueAtRisk { beta } => sum.value_at_risk(beta) as f64,
            RiskMeasure::ConditionalValueAtRisk { beta } => {
                // Rockafellar and Uryasev's form, which splits the atom at the quantile.
                let quantile = sum.value_at_risk(beta);
                quantile as f64 + sum.excess(quantile) / beta
            }
        }
    }

    /// Whether `time` has no greater risk than `other`, whatever independent time is added to both.
    /// The stochastic order ensures it for every measure; the mean and CVaR need less.
    pub fn never_worse(&self, time: &Survival, other: &Survival) -> bool {
        // From the worst times down, where a failure shows soonest.
        let mut pairs =
            (time.least.min(other.least)..time.greatest()).rev().map(|t| (time.at(t), other.at(t)));
        let within = |(own, other): (f64, f64)| own <= other * (1.0 + 1e-12);
        match self.measure {
            RiskMeasure::Mean => within((time.mean(), other.mean())),
            RiskMeasure::ConditionalValueAtRisk { .. } => {
                // The increasing convex order: no greater expected excess over any time.
                let beyond = (time.greatest()..other.greatest()).map(|t| other.at(t)).sum();
                let add = |sums: &mut (f64, f64), (own, other)| {
                    *sums = (sums.0 + own, sums.1 + other);
                    Some(*sums)
                };
                pairs.scan((0.0, beyond), add).all(within)
            }
            _ => pairs.all(within),
        }
    }
}

/// The first values of `f`, if it never decreases. Past the table it is checked in steps of 0.1%.
pub(super) fn tabulate(f: &Formula, latest: usize) -> Result<Vec<f64>, RiskError> {
    const TABLE: usize = 1 << 21;
    let next = |&time: &usize| Some(time + if time < TABLE { 1 } else { time / 1000 });
    let mut table = Vec::new();
    let mut highest = (0, f64::MIN);
    for time in std::iter::successors(Some(0), next).take_while(|&time| time <= latest) {
        let (value, (before, high)) = (f.at(time as f64), highest);
        let fault = if value.is_nan() || value == f64::NEG_INFINITY {
            format!("`f` must have a value at every time, but f({time}) = {value}")
        } else if value < high && value < high * (1.0 - 1e-12 * high.signum()) {
            format!("`f` must not decrease, but f({before}) = {high} and f({time}) = {value}")
        } else {
            highest = if value >= high { (time, value) } else { highest };
            table.extend((time < TABLE).then_some(value));
            continue;
        };
        return Err(RiskError::Measure(fault));
    }
    Ok(table)
}

/// The sum S of two independent times.
struct Sum<'a> {
    kernel: Kernel,
    first: &'a Survival,
    second: &'a Distribution,
}

impl Sum<'_> {
    fn least(&self) -> usize {
        self.first.least + self.second.least()
    }

    /// Splits the second time's masses by what they leave of `time` to the first: those that leave
    /// a time within its range, with its values there in reverse, and those that leave less.
    fn overlap<'v>(&self, values: &'v [f64], time: usize) -> (&[f64], &'v [f64], &[f64]) {
        let masses = self.second.masses();
        let reach = (time + 1).saturating_sub(self.least());
        let end = reach.min(masses.len());
        let start = reach.saturating_sub(values.len()).min(end);
        let values = values.get(reach - end..reach - start).unwrap_or_default();
        (&masses[start..end], values, &masses[end..])
    }

    /// P(S > `time`).
    fn late(&self, time: usize) -> f64 {
        if time < self.least() {
            return 1.0;
        }
        let (masses, values, too_late) = self.overlap(&self.first.values, time);
        self.kernel.run(
            #[inline(always)]
            |width| (block::dot_reversed(width, masses, values) + block::total(too_late)).min(1.0),
        )
    }

    fn value_at_risk(&self, beta: f64) -> usize {
        // A tail of exactly β must count, however its sum was rounded.
        let tail = beta * (1.0 + 1e-9);
        if tail >= 1.0 {
            return 0;
        }
        let mut low = self.least();
        let mut high = self.first.greatest() + self.second.greatest();
        while low < high {
            let middle = low.midpoint(high);
            if self.late(middle) <= tail { high = middle } else { low = middle + 1 }
        }
        low
    }

    /// E[max(0, S − `time`)].
    fn excess(&self, time: usize) -> f64 {
        if time < self.least() {
            return self.first.mean() + self.second.mean() - time as f64;
        }
        let excesses = self.first.excesses();
        let (masses, values, too_late) = self.overlap(&excesses, time);
        let beyond = too_late.iter().zip(1_i32..).map(|(m, by)| m * (excesses[0] + f64::from(by)));
        self.kernel.run(
            #[inline(always)]
            |width| block::dot_reversed(width, masses, values) + beyond.sum::<f64>(),
        )
    }
}
