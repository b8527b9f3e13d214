//! Arithmetic on the ranges in which unknown numbers lie. A condition's is between 0 and 1.

use tempolab_core::{expr::Operator, value::EXACT_BELOW};

use crate::results::statistics;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    pub const ANY: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };
    pub const EITHER: Self = Self { low: 0.0, high: 1.0 };

    pub fn exactly(value: f64) -> Self {
        Self::between(value, value)
    }

    /// The least range that has all of `values`.
    pub fn spanning(values: &[f64]) -> Self {
        let ends = statistics::quantile(values, 0.0).zip(statistics::quantile(values, 1.0));
        ends.map_or(Self::ANY, |(low, high)| Self::between(low, high))
    }

    /// An end that is NaN is open. One that may be a rounded whole number gets room for that.
    pub fn between(low: f64, high: f64) -> Self {
        let outwards = |end: f64, step: fn(f64) -> f64| {
            if (EXACT_BELOW..f64::INFINITY).contains(&end.abs()) { step(end) } else { end }
        };
        Self {
            low: outwards(low, f64::next_down).max(f64::NEG_INFINITY),
            high: outwards(high, f64::next_up).min(f64::INFINITY),
        }
    }

    pub fn abs(self) -> Self {
        Self::between(self.low.max(-self.high).max(0.0), self.high.max(-self.low))
    }

    fn condition(must_hold: bool, may_hold: bool) -> Self {
        Self { low: must_hold.into(), high: may_hold.into() }
    }

    pub fn is_false(self) -> bool {
        self == Self::exactly(0.0)
    }

    pub fn is_true(self) -> bool {
        self.low > 0.0 || self.high < 0.0
    }

    pub fn not(self) -> Self {
        Self::condition(self.is_false(), !self.is_true())
    }

    pub fn combine(self, operator: Operator, other: Self) -> Self {
        let Self { low, high } = self;
        match operator {
            Operator::And => Self::condition(
                self.is_true() && other.is_true(),
                !self.is_false() && !other.is_false(),
            ),
            Operator::Or => self.not().combine(Operator::And, other.not()).not(),
            Operator::Less => Self::condition(high < other.low, low < other.high),
            Operator::AtMost => Self::condition(high <= other.low, low <= other.high),
            Operator::Greater => other.combine(Operator::Less, self),
            Operator::AtLeast => other.combine(Operator::AtMost, self),
            Operator::Equal => Self::condition(
                low == high && self == other,
                low <= other.high && other.low <= high,
            ),
            Operator::NotEqual => self.combine(Operator::Equal, other).not(),
            Operator::Add => Self::between(low + other.low, high + other.high),
            Operator::Subtract => Self::between(low - other.high, high - other.low),
            Operator::Multiply => Self::spanning(&[
                low * other.low,
                low * other.high,
                high * other.low,
                high * other.high,
            ]),
            Operator::Divide if other.is_true() => Self::spanning(&[
                low / other.low,
                low / other.high,
                high / other.low,
                high / other.high,
            ]),
            Operator::Divide | Operator::Remainder | Operator::Power => Self::ANY,
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use tempolab_testing::cases;

    use super::*;

    /// A range of small whole numbers, and one of them.
    fn range_with_value() -> impl Strategy<Value = (Range, f64)> {
        (-4..=4, 0..3, 0..3).prop_map(|(value, below, above)| {
            (Range::between(f64::from(value - below), f64::from(value + above)), f64::from(value))
        })
    }

    proptest! {
        #![proptest_config(cases(2000))]

        #[test]
        fn a_combined_range_has_every_result_and_is_exact_on_known_values(
            (left, a) in range_with_value(), (right, b) in range_with_value(),
        ) {
            use Operator::*;
            prop_assert!((left.abs().low..=left.abs().high).contains(&a.abs()));
            let Range { low, high } = left.combine(Divide, right);
            prop_assert!(b == 0.0 || (low..=high).contains(&(a / b)));
            for operator in [Add, Subtract, Multiply, And, Or, Less, AtMost, Greater, AtLeast, Equal, NotEqual] {
                let result = operator.of(a, b);
                let Range { low, high } = left.combine(operator, right);
                prop_assert!(low <= result && result <= high, "{:?}", operator);
                let known = Range::exactly(a).combine(operator, Range::exactly(b));
                prop_assert_eq!(known, Range::exactly(result), "{:?}", operator);
            }
        }
    }
}
