//! What a link has besides its ends, and how that gets simpler.

use serde::{Deserialize, Serialize};

use crate::graph::{Distribution, EdgeLaw, Time};

/// A real number by its bits, so that it is stored and compared exactly.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) struct Real(u64);

impl From<f64> for Real {
    fn from(real: f64) -> Self {
        Self(real.to_bits())
    }
}

impl From<Real> for f64 {
    fn from(Real(bits): Real) -> Self {
        Self::from_bits(bits)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) enum Mark {
    /// `lane` tells parallel edges apart.
    Contact {
        time: Time,
        travel: Time,
        lane: usize,
        weight: Real,
    },
    Law {
        table: Vec<Real>,
        history: usize,
    },
    Arc {
        least: usize,
        masses: Vec<Real>,
        cost: Real,
    },
}

fn convert<A: Copy, B: From<A>>(numbers: &[A]) -> Vec<B> {
    numbers.iter().map(|&number| number.into()).collect()
}

/// By how much to lower something that has this much `room`: by all of it, half of it, and so on to 1.
pub(super) fn strides(room: i64) -> impl Iterator<Item = i64> + Clone {
    std::iter::successors(Some(room), |stride| Some(stride / 2)).take_while(|&stride| stride > 0)
}

impl Mark {
    pub fn of_law(law: &EdgeLaw) -> Self {
        Self::Law { table: convert(law.table()), history: law.history() }
    }

    pub fn of_arc(time: &Distribution, cost: f64) -> Self {
        Self::Arc { least: time.least(), masses: convert(time.masses()), cost: cost.into() }
    }

    pub fn law(&self) -> Option<EdgeLaw> {
        let Self::Law { table, history } = self else { return None };
        EdgeLaw::new(convert(table), *history).ok()
    }

    pub fn arc(&self) -> Option<(Distribution, f64)> {
        let Self::Arc { least, masses, cost } = self else { return None };
        Some((Distribution::from_weights(*least, convert(masses)), (*cost).into()))
    }

    pub fn time(&self) -> Option<Time> {
        match self {
            Self::Contact { time, .. } => Some(*time),
            _ => None,
        }
    }

    pub fn set_time(&mut self, new: Time) {
        if let Self::Contact { time, .. } = self {
            *time = new;
        }
    }

    /// The marks that are one step simpler, the boldest step first. No time falls below `dawn`, and
    /// no chain of such steps is endless.
    pub fn simpler(&self, dawn: Time) -> Vec<Self> {
        let mut all = Vec::new();
        match *self {
            Self::Contact { time, travel, lane, weight } => {
                let contact = |time, travel| Self::Contact { time, travel, lane, weight };
                all.extend(strides(time.saturating_sub(dawn)).map(|by| contact(time - by, travel)));
                all.extend(strides(travel).map(|by| contact(time, travel - by)));
            }
            Self::Law { ref table, history } => {
                let memoryless = |chance: f64| Self::of_law(&EdgeLaw::memoryless(chance));
                let plain = [1.0, 0.5].map(memoryless);
                all.extend(plain.into_iter().take_while(|mark| mark != self));
                if table.len() > 1 {
                    all.push(memoryless(table[history].into()));
                }
            }
            Self::Arc { least, ref masses, cost } => {
                let weights: Vec<f64> = convert(masses);
                let arc = |least, weights: &[f64]| {
                    Self::of_arc(&Distribution::from_weights(least, weights.to_vec()), cost.into())
                };
                for by in strides(masses.len() as i64 - 1).map(|by| by as usize) {
                    all.push(arc(least, &weights[..weights.len() - by]));
                    all.push(arc(least + by, &weights[by..]));
                }
                all.extend(strides(least as i64).map(|by| arc(least - by as usize, &weights)));
                if f64::from(cost) != 1.0 {
                    all.push(Self::Arc { least, masses: masses.clone(), cost: 1.0.into() });
                }
            }
        }
        all
    }
}
