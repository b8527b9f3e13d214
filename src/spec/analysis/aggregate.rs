//! The value of an aggregate, and which rows have a say in it.
//!
//! An aggregate is over the rows that have its values. The others are not hidden by that: a claim
//! counts them as not covered.

use std::cmp::Ordering;

use rand::RngExt;
use tempolab_core::{
    expr::{self, Aggregate, Evaluated, Expr, Function, Gap, Node},
    graph::random,
    value::Value,
};

use super::Group;
use crate::results::{Row, statistics};

const RESAMPLES: usize = 2000;

/// Whether an expression asks about runs that gave no answer, and so has a value for them.
fn asks_about_failures(expr: &Expr, row: Row) -> bool {
    let is_about_failures = |part: &Expr| match &part.node {
        Node::Name(name) => name.name == "status",
        Node::Call(function, _) => *function == Function::Partial,
        _ => false,
    };
    row.sheet.experiment.has_part(expr, &is_about_failures)
}

/// Whether a row has a say in an expression without aggregates, whatever its value.
pub(super) fn has_say(expr: &Expr, row: Row) -> Evaluated<()> {
    if row.is_solved() || (row.was_tried() && asks_about_failures(expr, row)) {
        Ok(())
    } else {
        Err(row.unanswered())
    }
}

/// The value of an expression without aggregates on a row that has a say in it.
pub(super) fn value_on(expr: &Expr, row: Row) -> Evaluated {
    has_say(expr, row)?;
    row.evaluate(expr)
}

/// The arguments that an aggregate takes from each row.
pub(super) fn row_arguments(function: Aggregate, arguments: &[Expr]) -> &[Expr] {
    match function {
        Aggregate::Quantile => &arguments[..1],
        Aggregate::BootstrapLow | Aggregate::BootstrapHigh => &[],
        _ => arguments,
    }
}

/// Why a row does not count in every aggregate of `expr`, if it does not.
pub(super) fn counts_in(expr: &Expr, row: Row) -> Evaluated<()> {
    for part in expr.parts() {
        if let Node::Aggregate(function, arguments) = &part.node {
            if !row.was_tried() {
                return Err(row.unanswered());
            }
            for argument in row_arguments(*function, arguments) {
                value_on(argument, row)?;
            }
        }
    }
    Ok(())
}

/// Whether an expression's value for a group takes account of this unsolved row.
pub fn counts_unsolved_row(expr: &Expr, row: Row) -> bool {
    if expr.aggregates() { counts_in(expr, row).is_ok() } else { expr.eval(&row).is_some() }
}

/// The values of `arguments` on each row that has them all. Text in any row spoils the whole.
fn columns(arguments: &[Expr], group: &Group) -> Evaluated<Vec<Vec<f64>>> {
    let mut rows = Vec::new();
    for &row in &group.rows {
        let say = arguments.iter().try_for_each(|argument| has_say(argument, row));
        match say.and_then(|()| expr::numbers(arguments, &row)) {
            Ok(numbers) => rows.push(numbers),
            Err(gap @ Gap::Text(_)) => return Err(gap.in_row(row.index)),
            Err(_) => {}
        }
    }
    if rows.is_empty() { Err(Gap::TooFew) } else { Ok(rows) }
}

fn numbers(arguments: &[Expr], group: &Group) -> Evaluated<Vec<f64>> {
    Ok(columns(&arguments[..1], group)?.concat())
}

fn pairs(arguments: &[Expr], group: &Group) -> Evaluated<Vec<(f64, f64)>> {
    Ok(columns(arguments, group)?.iter().map(|row| (row[0], row[1])).collect())
}

/// The value of `part` for a group. A part that is no aggregate has one if all rows agree on it.
pub(super) fn compute(part: &Expr, group: &Group) -> Evaluated {
    let Node::Aggregate(function, arguments) = &part.node else {
        let mut values = group.values(part).into_iter();
        return values
            .next()
            .filter(|first| values.all(|it| it == *first))
            .ok_or(Gap::Inapplicable);
    };
    let tried = group.rows.iter().filter(|row| row.was_tried());
    let real = match function {
        Aggregate::Min => return extreme(Ordering::Less, &arguments[0], group),
        Aggregate::Max => return extreme(Ordering::Greater, &arguments[0], group),
        Aggregate::All => return Ok(numbers(arguments, group)?.iter().all(|&x| x != 0.0).into()),
        Aggregate::Any => return Ok(numbers(arguments, group)?.iter().any(|&x| x != 0.0).into()),
        Aggregate::Count | Aggregate::Solved if tried.clone().next().is_none() => None,
        Aggregate::Count => return Ok(tried.count().into()),
        Aggregate::Solved => return Ok(tried.filter(|row| row.is_solved()).count().into()),
        Aggregate::Par2 => {
            statistics::mean(&tried.map(|&row| penalised_time(row)).collect::<Vec<_>>())
        }
        Aggregate::Mean => statistics::mean(&numbers(arguments, group)?),
        Aggregate::Sum => Some(numbers(arguments, group)?.iter().sum()),
        Aggregate::Median => statistics::quantile(&numbers(arguments, group)?, 0.5),
        Aggregate::Quantile => {
            statistics::quantile(&numbers(arguments, group)?, arguments[1].number(group)?)
        }
        Aggregate::Geomean => statistics::geometric_mean(&numbers(arguments, group)?),
        Aggregate::Stddev => statistics::standard_deviation(&numbers(arguments, group)?),
        Aggregate::Interval => half_interval(arguments, group)?,
        Aggregate::Slope => slope(&pairs(arguments, group)?, |y| y, |x| x),
        Aggregate::Exponent => slope(&pairs(arguments, group)?, f64::ln, f64::ln),
        Aggregate::Base => slope(&pairs(arguments, group)?, f64::ln, |x| x).map(f64::exp),
        Aggregate::Wilcoxon => statistics::wilcoxon(&pairs(arguments, group)?),
        Aggregate::Spearman => statistics::spearman(&pairs(arguments, group)?),
        Aggregate::Kendall => statistics::kendall(&pairs(arguments, group)?),
        Aggregate::BootstrapLow => statistics::quantile(&resampled(&arguments[0], group)?, 0.025),
        Aggregate::BootstrapHigh => statistics::quantile(&resampled(&arguments[0], group)?, 0.975),
    };
    real.map(Value::Real).ok_or(Gap::TooFew)
}

fn penalised_time(row: Row) -> f64 {
    let time = row.metric("wall_time").and_then(Value::number);
    time.unwrap_or(2.0 * row.planned().solver.limits.time)
}

/// Whole numbers stay exact, and names have an order too. Text that a program reported has none.
fn extreme(wanted: Ordering, argument: &Expr, group: &Group) -> Evaluated {
    let mut best: Option<Value> = None;
    for &row in &group.rows {
        let value = match value_on(argument, row) {
            Ok(Value::Text(text)) if argument.is_reported(&row) => {
                return Err(Gap::text(&text).in_row(row.index));
            }
            Ok(value) => value,
            Err(gap @ Gap::Text(_)) => return Err(gap),
            Err(_) => continue,
        };
        match best.as_ref().map_or(Some(wanted), |best| value.compare(best)) {
            Some(order) if order == wanted => best = Some(value),
            Some(_) => {}
            None => return Err(Gap::NaN),
        }
    }
    best.ok_or(Gap::TooFew)
}

fn half_interval(arguments: &[Expr], group: &Group) -> Evaluated<Option<f64>> {
    let numbers = numbers(arguments, group)?;
    if group.values(&arguments[0]).iter().all(|value| matches!(value, Value::Bool(_))) {
        return Ok(statistics::wilson(&numbers).map(|(low, high)| (high - low) / 2.0));
    }
    Ok(statistics::interval(&numbers))
}

/// The slope of the least-squares line through pairs of y and x, each on its own scale.
fn slope(pairs: &[(f64, f64)], on_y: fn(f64) -> f64, on_x: fn(f64) -> f64) -> Option<f64> {
    let points: Vec<_> = pairs.iter().map(|&(y, x)| (on_x(x), on_y(y))).collect();
    statistics::line(&points).map(|(_, slope)| slope)
}

/// The values of an aggregate on groups that are drawn from this one's rows with replacement.
///
/// A draw on which it has no value, as a slope has none on one point, is left out. If more than one
/// in twenty are, the rest would mislead, and there is no interval.
fn resampled(statistic: &Expr, group: &Group) -> Evaluated<Vec<f64>> {
    statistic.number(group)?;
    let rows: Vec<Row> =
        group.rows.iter().copied().filter(|&row| counts_in(statistic, row).is_ok()).collect();
    if rows.len() < 2 {
        return Err(Gap::TooFew);
    }
    let mut rng = random::seeded(0);
    let mut values = Vec::with_capacity(RESAMPLES);
    for _ in 0..RESAMPLES {
        let drawn = rows.iter().map(|_| rows[rng.random_range(0..rows.len())]).collect();
        values.extend(statistic.number(&Group::new(drawn)));
    }
    if values.len() * 20 < RESAMPLES * 19 { Err(Gap::TooFew) } else { Ok(values) }
}
