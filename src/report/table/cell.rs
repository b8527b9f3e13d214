//! The value of an expression for a group of runs.

use std::collections::BTreeMap;

use tempolab_core::{error::counted, expr::Gap, value::Value};
use tempolab_spec::{
    Term,
    analysis::{Group, runs_of, weight_of},
    results::{Row, statistics},
};

/// A term's value for a group: its own if it aggregates or all rows agree, and otherwise the mean.
pub(crate) struct Estimate {
    pub value: Value,
    pub interval: Option<Interval>,
}

/// A 95% confidence interval.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Interval {
    /// Student's, of a mean, by half its width.
    Mean(f64),
    /// Clopper and Pearson's, of the share of runs that meet a condition, by its ends.
    Share(f64, f64),
}

impl Estimate {
    pub fn number(&self) -> Option<f64> {
        self.value.number().filter(|number| !number.is_nan())
    }

    /// `factor` changes the unit.
    pub fn of(group: &Group, term: &Term, factor: f64) -> Option<Self> {
        let mut values = if term.expr.aggregates() { Vec::new() } else { group.values(&term.expr) };
        if values.is_empty() {
            // A parameter or a size is known of an unsolved run too.
            values.push(term.expr.eval(group)?);
        }
        let agree = values.iter().all(|value| *value == values[0]);
        let Some(numbers) =
            values.iter().map(|value| Some(value.number()? * factor)).collect::<Option<Vec<_>>>()
        else {
            return Some(Self {
                value: if agree { values.swap_remove(0) } else { "various".into() },
                interval: None,
            });
        };
        // An enumeration is no sample, so its mean has no interval.
        if group.rows.iter().all(|row| row.planned().instance.membership.is_some())
            || group.rows.iter().any(|row| row.weight() > 1)
        {
            let value = match agree {
                true if factor == 1.0 => values.swap_remove(0),
                true => numbers[0].into(),
                false => (group.mean(&term.expr)? * factor).into(),
            };
            return Some(Self { value, interval: None });
        }
        let value = if agree && factor == 1.0 {
            values[0].clone()
        } else {
            statistics::mean(&numbers)?.into()
        };
        if is_share(&values, term, group) {
            return Some(Self {
                value,
                interval: statistics::share_interval(
                    &numbers.iter().map(|it| it / factor).collect::<Vec<_>>(),
                )
                .map(|(low, high)| Interval::Share(low * factor, high * factor)),
            });
        }
        let half = statistics::interval(&numbers).filter(|half| half.is_finite() && *half > 0.0);
        Some(Self { value, interval: half.map(Interval::Mean) })
    }
}

/// Whether several runs each have an outcome that is true or false. A flag among the parameters is none.
fn is_share(values: &[Value], term: &Term, group: &Group) -> bool {
    values.len() > 1
        && values.iter().all(|value| matches!(value, Value::Bool(_)))
        && term.expr.eval(&group.rows[0].planned()).is_none()
}

impl Interval {
    /// Its ends around `value`.
    pub fn ends(self, value: f64) -> (f64, f64) {
        match self {
            Self::Share(low, high) => (low, high),
            Self::Mean(half) => (value - half, value + half),
        }
    }
}

/// How many of `rows` have no answer, and why, unless all have one.
pub fn shortfall(rows: &[Row]) -> Option<String> {
    let rows = &runs_of(rows)[..];
    let reasons = reasons(rows);
    let listed: Vec<_> =
        reasons.iter().map(|(reason, count)| format!("{count} {reason}")).collect();
    let unsolved: usize = reasons.values().sum();
    (unsolved > 0).then(|| {
        format!(
            "{unsolved} of {} gave no answer: {}.",
            counted(weight_of(rows), "run"),
            listed.join(", ")
        )
    })
}

fn reasons(rows: &[Row]) -> BTreeMap<String, usize> {
    let mut reasons = BTreeMap::new();
    for row in rows.iter().filter(|row| !row.is_solved()) {
        *reasons
            .entry(row.status().map_or("not run".to_owned(), |status| status.to_string()))
            .or_default() += row.weight();
    }
    reasons
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Cell {
    pub value: Option<Value>,
    pub interval: Option<Interval>,
    /// Why its value is not settled, such as the statuses of unsolved runs. That stands in for a missing value.
    pub unsolved: Option<String>,
    pub best: bool,
}

impl Cell {
    pub fn plain(value: Option<Value>) -> Self {
        Self { value, ..Self::default() }
    }

    pub fn of(group: &Group, term: &Term, factor: f64) -> Self {
        let estimate = Estimate::of(group, term, factor);
        let mut reservations = group.reservations(&term.expr);
        if estimate.is_none() {
            // A solver that has no such metric gets a dash.
            reservations.remove(&Gap::Null.to_string());
        }
        let (value, interval) = estimate.map_or((None, None), |it| (Some(it.value), it.interval));
        Self { interval, ..Self::with_reservations(value, reservations) }
    }

    pub fn with_reservations(
        value: Option<Value>,
        reservations: impl IntoIterator<Item = String>,
    ) -> Self {
        let listed = reservations.into_iter().collect::<Vec<_>>().join(", ");
        Self { unsolved: Some(listed).filter(|it| !it.is_empty()), ..Self::plain(value) }
    }

    pub fn number(&self) -> Option<f64> {
        self.value.as_ref()?.number()
    }

    pub fn is_numeric(&self) -> bool {
        self.value.as_ref().is_some_and(Value::is_number)
    }

    pub fn share_ends(&self) -> Option<(f64, f64)> {
        match self.interval? {
            Interval::Share(low, high) => Some((low, high)),
            Interval::Mean(_) => None,
        }
    }

    /// Whether its value leaves out some runs.
    pub fn is_partial(&self) -> bool {
        self.value.is_some() && self.unsolved.is_some()
    }
}
