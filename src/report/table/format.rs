//! How the numbers of one column are written, so that they line up.

use tempolab_core::value::Value;

use super::{Cell, Interval};
use crate::number;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    /// Each as it is, as for a parameter.
    Exact,
    /// So many digits after the point.
    Fixed(usize),
    /// Three significant digits and a power of ten.
    Scientific,
}

impl Format {
    /// The fewest places that give the largest value four significant digits and the smallest two,
    /// unless fewer show them all exactly.
    pub fn fitting<'c>(cells: impl Iterator<Item = &'c Cell>) -> Self {
        const MOST_PLACES: i32 = 6;
        let reals = cells.filter_map(|cell| cell.value.as_ref()).filter(|value| value.is_number());
        let sizes: Vec<f64> =
            reals.filter_map(Value::number).map(f64::abs).filter(|size| size.is_normal()).collect();
        let is_exact = |places: i32| {
            sizes.iter().all(|size| format!("{size:.*}", places as usize).parse() == Ok(*size))
        };
        let [Some(least), Some(most)] =
            [f64::min, f64::max].map(|pick| sizes.iter().copied().reduce(pick))
        else {
            return Self::Fixed(0);
        };
        let places = (3 - most.log10().floor() as i32).max(1 - least.log10().floor() as i32).max(0);
        match (0..=places.min(MOST_PLACES)).find(|&places| is_exact(places)) {
            _ if most >= 1e15 => Self::Scientific,
            Some(exact) => Self::Fixed(exact as usize),
            None if places <= MOST_PLACES => Self::Fixed(places as usize),
            None => Self::Scientific,
        }
    }

    fn write(self, value: &Value) -> String {
        match (self, value) {
            (Self::Fixed(places @ 1..), Value::Int(_)) => {
                format!("{}.{}", number::value(value, 0), "0".repeat(places))
            }
            (Self::Fixed(places), &Value::Real(x)) => number::fixed(x, places),
            (Self::Scientific, &Value::Real(x)) if x.is_normal() => {
                format!("{x:.2e}").replace('-', "−")
            }
            _ => number::value(value, 8),
        }
    }
}

impl Cell {
    /// The value, and what follows it: its interval, and a dagger if it leaves out some runs.
    pub(super) fn texts(&self, format: Format) -> (String, String) {
        let Some(value) = &self.value else {
            return (self.unsolved.clone().unwrap_or("–".to_owned()), String::new());
        };
        let interval = match (self.interval, format) {
            // An interval that would round to nothing must not look like none.
            (Some(Interval::Mean(half)), Format::Fixed(places))
                if half >= 10_f64.powi(-(places as i32)) =>
            {
                format!(" ± {}", number::fixed(half, places))
            }
            (Some(Interval::Mean(half)), _) => format!(" ± {}", number::real(half, 2)),
            (Some(Interval::Share(low, high)), _) => format!(" [{low:.2}, {high:.2}]"),
            (None, _) => String::new(),
        };
        (format.write(value), interval + if self.is_partial() { "†" } else { "" })
    }
}
