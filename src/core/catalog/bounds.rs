//! The range of a numeric parameter.

use std::fmt;

use crate::value::Value;

/// The interval that a number must lie in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    #[doc(hidden)]
    pub low: End,
    #[doc(hidden)]
    pub high: End,
}

/// One end of an interval.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct End {
    pub value: f64,
    pub is_included: bool,
}

impl End {
    const fn closed(value: f64) -> Self {
        Self { value, is_included: true }
    }

    const fn open(value: f64) -> Self {
        Self { value, is_included: false }
    }
}

impl Bounds {
    #[doc(hidden)]
    pub const FINITE: Self = Self::above(f64::NEG_INFINITY);

    /// From 0 to 1.
    pub const PROBABILITY: Self = Self::at_least(0.0).at_most(1.0);

    /// The finite numbers from `low` on.
    pub const fn at_least(low: f64) -> Self {
        Self { low: End::closed(low), high: End::open(f64::INFINITY) }
    }

    /// The finite numbers greater than `low`.
    pub const fn above(low: f64) -> Self {
        Self { low: End::open(low), ..Self::at_least(low) }
    }

    /// The same up to `high`. With `f64::INFINITY`, it allows `inf`.
    #[must_use]
    pub const fn at_most(self, high: f64) -> Self {
        Self { high: End::closed(high), ..self }
    }

    /// The same, less than `high`.
    #[must_use]
    pub const fn below(self, high: f64) -> Self {
        Self { high: End::open(high), ..self }
    }

    pub(super) fn contain(self, x: f64) -> bool {
        let Self { low, high } = self;
        (x > low.value || (low.is_included && x == low.value))
            && (x < high.value || (high.is_included && x == high.value))
    }
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { low, high } = *self;
        let low_text = Value::Real(low.value);
        let high_text = Value::Real(high.value);
        if high.value.is_infinite() && !high.is_included {
            if low.value.is_infinite() {
                return f.write_str("finite");
            }
            return write!(f, "{} {low_text}", if low.is_included { "≥" } else { ">" });
        }
        let open = if low.is_included { '[' } else { '(' };
        let close = if high.is_included { ']' } else { ')' };
        write!(f, "in {open}{low_text}, {high_text}{close}")
    }
}
