//! What can be said of an expression although some of its values are missing.
//!
//! A run that timed out has no time, but that time is known to exceed its limit. So every part of
//! an expression gets the range that its value must lie in, with a condition's between 0 and 1. A
//! range is used only to refute a claim, and never to cover a row.

use std::{cell::RefCell, collections::HashMap};

use tempolab_core::expr::{Aggregate, Expr, Function, Name, Node, Operator};

use super::{Group, aggregate};
use crate::results::{Row, statistics};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    const ANY: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };
    const EITHER: Self = Self { low: 0.0, high: 1.0 };

    fn exactly(value: f64) -> Self {
        Self { low: value, high: value }
    }

    /// The least range that has all of `values`.
    fn spanning(values: &[f64]) -> Self {
        let ends = statistics::quantile(values, 0.0).zip(statistics::quantile(values, 1.0));
        ends.map_or(Self::ANY, |(low, high)| Self::between(low, high))
    }

    /// An end that is NaN is open.
    fn between(low: f64, high: f64) -> Self {
        Self { low: low.max(f64::NEG_INFINITY), high: high.min(f64::INFINITY) }
    }

    fn condition(must_hold: bool, may_hold: bool) -> Self {
        Self { low: must_hold.into(), high: may_hold.into() }
    }

    pub fn is_false(self) -> bool {
        self == Self::exactly(0.0)
    }

    fn is_true(self) -> bool {
        self.low > 0.0 || self.high < 0.0
    }

    fn not(self) -> Self {
        Self::condition(self.is_false(), !self.is_true())
    }

    fn combine(self, operator: Operator, other: Self) -> Self {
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
            Operator::Divide if other.is_true() => self
                .combine(Operator::Multiply, Self { low: 1.0 / other.high, high: 1.0 / other.low }),
            Operator::Divide | Operator::Remainder | Operator::Power => Self::ANY,
        }
    }
}

/// Where an expression is evaluated: on a group, and perhaps on one of its rows.
#[derive(Clone, Copy)]
pub(super) struct Ranges<'g, 's> {
    pub group: &'g Group<'s>,
    pub row: Option<Row<'s>>,
    /// Whether aggregates of numbers are over all rows, or only over those that have their values.
    /// `any` and `all` are always over all rows.
    pub over_all_rows: bool,
}

impl Ranges<'_, '_> {
    pub fn of(self, expr: &Expr) -> Range {
        Evaluation { ranges: self, derived: &RefCell::default() }.of(expr)
    }
}

/// The same, with the range of each derived metric in each row once it is known. A chain of them
/// would otherwise take exponential time.
#[derive(Clone, Copy)]
struct Evaluation<'e, 'g, 's> {
    ranges: Ranges<'g, 's>,
    derived: &'e RefCell<HashMap<(usize, String), Range>>,
}

impl<'s> Evaluation<'_, '_, 's> {
    fn in_row(self, row: Row<'s>) -> Self {
        Self { ranges: Ranges { row: Some(row), ..self.ranges }, ..self }
    }

    fn of(self, expr: &Expr) -> Range {
        if !expr.aggregates() {
            let known = match self.ranges.row {
                Some(row) => expr.number(&row),
                None => expr.number(self.ranges.group),
            };
            if let Ok(value) = known {
                return Range::exactly(value);
            }
        }
        match &expr.node {
            Node::Name(name) => self.of_missing(name),
            Node::Negate(operand) => {
                Range::exactly(0.0).combine(Operator::Subtract, self.of(operand))
            }
            Node::Not(operand) => self.of(operand).not(),
            Node::Binary(operator, left, right)
                if *operator != Operator::Power || !expr.aggregates() =>
            {
                self.of(left).combine(*operator, self.of(right))
            }
            Node::Binary(operator, left, right) => {
                self.of_function(&[left, right], &|it| operator.of(it[0], it[1]), false)
            }
            Node::Call(Function::If, arguments) => match self.of(&arguments[0]) {
                condition if condition.is_true() => self.of(&arguments[1]),
                condition if condition.is_false() => self.of(&arguments[2]),
                _ => Range::ANY,
            },
            Node::Call(function, arguments) if !function.reads_further() => {
                let arguments: Vec<_> = arguments.iter().collect();
                self.of_function(&arguments, &|it| function.of(it), function.is_increasing())
            }
            Node::Aggregate(function, arguments) => self.of_aggregate(expr, *function, arguments),
            _ => Range::ANY,
        }
    }

    fn of_function(
        self,
        arguments: &[&Expr],
        function: &dyn Fn(&[f64]) -> f64,
        is_increasing: bool,
    ) -> Range {
        let ranges = arguments.iter().map(|argument| self.of(argument));
        let (lows, highs): (Vec<f64>, Vec<f64>) = ranges.map(|it| (it.low, it.high)).unzip();
        if is_increasing || lows == highs {
            Range::between(function(&lows), function(&highs))
        } else {
            Range::ANY
        }
    }

    fn of_missing(self, name: &Name) -> Range {
        let Some(row) = self.ranges.row.and_then(|row| row.owner_of(name)) else {
            return Range::ANY;
        };
        if let Some(definition) = row.sheet.experiment.derived.get(&name.name) {
            let place = (row.index, name.name.clone());
            if let Some(&known) = self.derived.borrow().get(&place) {
                return known;
            }
            // A definition may read a metric of its own name.
            self.derived.borrow_mut().insert(place.clone(), Range::ANY);
            let range = self.in_row(row).of(&definition.expr);
            self.derived.borrow_mut().insert(place, range);
            return range;
        }
        let least =
            row.outcome().and_then(|it| it.details.as_ref()?.least.get(&name.name)?.number());
        least.map_or(Range::ANY, |low| Range { low, high: f64::INFINITY })
    }

    fn of_aggregate(self, whole: &Expr, function: Aggregate, arguments: &[Expr]) -> Range {
        let is_logical = matches!(function, Aggregate::All | Aggregate::Any);
        let is_complete =
            self.ranges.group.rows.iter().all(|&row| aggregate::counts_in(whole, row).is_ok());
        if is_complete || !(is_logical || self.ranges.over_all_rows) {
            return whole.number(self.ranges.group).map_or(Range::ANY, Range::exactly);
        }
        let Some(argument) = arguments.first() else { return Range::ANY };
        let rows = self.ranges.group.rows.iter();
        let ranges: Vec<Range> = rows.map(|&row| self.in_row(row).of(argument)).collect();
        let (lows, highs): (Vec<f64>, Vec<f64>) = ranges.iter().map(|it| (it.low, it.high)).unzip();
        let share = match function {
            Aggregate::All => return fold(&ranges, Operator::And),
            Aggregate::Any => return fold(&ranges, Operator::Or),
            Aggregate::Sum => return Range::between(lows.iter().sum(), highs.iter().sum()),
            Aggregate::Mean => return monotone(statistics::mean, &lows, &highs),
            Aggregate::Geomean => return monotone(statistics::geometric_mean, &lows, &highs),
            Aggregate::Min => 0.0,
            Aggregate::Median => 0.5,
            Aggregate::Max => 1.0,
            Aggregate::Quantile => arguments[1].number(self.ranges.group).unwrap_or(f64::NAN),
            _ => return Range::ANY,
        };
        monotone(|values| statistics::quantile(values, share), &lows, &highs)
    }
}

fn fold(ranges: &[Range], operator: Operator) -> Range {
    let first = ranges.first().copied().unwrap_or(Range::EITHER);
    ranges.iter().fold(first, |all, &next| all.combine(operator, next))
}

/// The range of a statistic that never falls when a value rises.
fn monotone(statistic: impl Fn(&[f64]) -> Option<f64>, lows: &[f64], highs: &[f64]) -> Range {
    Range::between(statistic(lows).unwrap_or(f64::NAN), statistic(highs).unwrap_or(f64::NAN))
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
