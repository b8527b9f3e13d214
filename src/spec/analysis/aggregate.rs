//! The value of an aggregate, and which rows have a say in it.
//!
//! Here an aggregate is over the rows that have its values. What the others leave of it is for `sure`.

use std::cmp::Ordering;

use tempolab_core::{
    expr::{self, Aggregate, Evaluated, Expr, Function, Gap, Node, Operator},
    value::Value,
};

use super::{Group, bootstrap};
use crate::results::{Row, statistics};

pub(super) fn is_status(part: &Expr) -> bool {
    matches!(&part.node, Node::Name(name) if name.name == "status")
}

/// Whether a row has a say in an expression without aggregates, whatever its value. One with no
/// answer has if the expression asks about that.
pub(super) fn has_say(expr: &Expr, row: Row) -> Evaluated<()> {
    let has = |is: fn(&Expr) -> bool| row.sheet.experiment.has_part(expr, &is);
    let is_partial = |part: &Expr| matches!(part.node, Node::Call(Function::Partial, _));
    let has_say = match () {
        () if row.is_solved() => true,
        () if has(is_status) => row.has_sure_status(),
        () => row.was_tried() && has(is_partial),
    };
    if has_say { Ok(()) } else { Err(row.unanswered()) }
}

/// The value of an expression without aggregates on a row that has a say in it.
pub(super) fn value_on(expr: &Expr, row: Row) -> Evaluated {
    has_say(expr, row)?;
    row.evaluate(expr)
}

/// The arguments that an aggregate takes from each row.
fn row_arguments(function: Aggregate, arguments: &[Expr]) -> &[Expr] {
    match function {
        Aggregate::Quantile | Aggregate::TopOverlap | Aggregate::Crossing => {
            &arguments[..arguments.len() - 1]
        }
        Aggregate::BootstrapLow | Aggregate::BootstrapHigh => &[],
        _ => arguments,
    }
}

/// Why a row does not count in every aggregate of `expr`, if it does not.
pub(super) fn counts_in(expr: &Expr, row: Row) -> Evaluated<()> {
    for part in expr.parts() {
        if let Node::Aggregate(function, arguments) = &part.node {
            if arguments.is_empty() && !row.has_sure_status() {
                return Err(row.unanswered());
            }
            for argument in row_arguments(*function, arguments) {
                value_on(argument, row)?;
            }
        }
    }
    Ok(())
}

/// Why a row lacks something that an expression reads of its whole group, if it does.
pub(super) fn reads_all(expr: &Expr, row: Row) -> Evaluated<()> {
    match &expr.node {
        Node::Aggregate(..) => counts_in(expr, row),
        Node::Name(_) => match row.evaluate(expr) {
            Ok(_) | Err(Gap::Inapplicable) => Ok(()),
            Err(gap) => Err(gap),
        },
        _ => expr.operands().into_iter().try_for_each(|operand| reads_all(operand, row)),
    }
}

/// The values of `arguments`, row after row, on each that has them all. Text in any row spoils the whole.
fn values(arguments: &[Expr], group: &Group) -> Evaluated<Vec<Value>> {
    let mut values = Vec::new();
    for &row in &group.rows {
        let say = arguments.iter().try_for_each(|argument| has_say(argument, row));
        match say.and_then(|()| expr::numbers(arguments, &row)) {
            Ok(numbers) => values.extend(numbers),
            Err(gap @ Gap::Text(_)) => return Err(gap.in_row(row.index)),
            Err(_) => {}
        }
    }
    if values.is_empty() { Err(Gap::TooFew) } else { Ok(values) }
}

fn numbers(arguments: &[Expr], group: &Group) -> Evaluated<Vec<f64>> {
    values(&arguments[..1], group)?.iter().map(expr::number).collect()
}

fn pairs(arguments: &[Expr], group: &Group) -> Evaluated<Vec<(f64, f64)>> {
    let values = values(&arguments[..2], group)?;
    values.chunks(2).map(|pair| Ok((expr::number(&pair[0])?, expr::number(&pair[1])?))).collect()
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
        Aggregate::ArgMin => return place_of_extreme(Ordering::Less, arguments, group),
        Aggregate::ArgMax => return place_of_extreme(Ordering::Greater, arguments, group),
        Aggregate::Count | Aggregate::Sum if group.rows.is_empty() => return Ok(0.into()),
        Aggregate::Count | Aggregate::Solved if tried.clone().next().is_none() => None,
        Aggregate::Count => return Ok(tried.count().into()),
        Aggregate::Solved => return Ok(tried.filter(|row| row.is_solved()).count().into()),
        Aggregate::Par2 => {
            statistics::mean(&tried.map(|&row| penalised_time(row)).collect::<Vec<_>>())
        }
        Aggregate::Mean => statistics::mean(&numbers(arguments, group)?),
        Aggregate::Sum => {
            let add = |sum: Value, value| Operator::Add.apply(&sum, value);
            return values(arguments, group)?.iter().try_fold(0.into(), add);
        }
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
        Aggregate::WeightedKendall => statistics::weighted_kendall(&pairs(arguments, group)?),
        Aggregate::TopOverlap => match arguments[2].number(group)? {
            k if k.fract() == 0.0 => statistics::top_overlap(&pairs(arguments, group)?, k as usize),
            _ => Some(f64::NAN),
        },
        Aggregate::Crossing => {
            let crossing =
                statistics::crossing(&pairs(arguments, group)?, arguments[2].number(group)?);
            Some(crossing.ok_or(Gap::Unsure("with a level that is not reached"))?)
        }
        Aggregate::BootstrapLow => bootstrap::ends(&arguments[0], group)?[0],
        Aggregate::BootstrapHigh => bootstrap::ends(&arguments[0], group)?[1],
    };
    real.map(Value::Real).ok_or(Gap::TooFew)
}

pub(super) fn penalised_time(row: Row) -> f64 {
    let time = row.metric("wall_time").and_then(Value::number);
    time.unwrap_or(2.0 * row.planned().solver.limits.time)
}

/// Whole numbers stay exact, and names have an order too. Text that a program reported has none.
fn extreme(wanted: Ordering, argument: &Expr, group: &Group) -> Evaluated {
    let mut values = Vec::new();
    for &row in &group.rows {
        match value_on(argument, row) {
            Ok(Value::Text(text)) if argument.is_reported(&row) => {
                return Err(Gap::text(&text).in_row(row.index));
            }
            Ok(value) => values.push(value),
            Err(gap @ Gap::Text(_)) => return Err(gap),
            Err(_) => {}
        }
    }
    expr::extreme(wanted, values)
}

/// The least first argument of the rows in which the second is extreme.
fn place_of_extreme(wanted: Ordering, arguments: &[Expr], group: &Group) -> Evaluated {
    let mut rows = group.rows.clone();
    rows.retain(|&row| value_on(&arguments[0], row).is_ok());
    let best = extreme(wanted, &arguments[1], &Group::new(rows.clone()))?;
    let is_best = |value: Value| value.compare(&best) == Some(Ordering::Equal);
    rows.retain(|&row| value_on(&arguments[1], row).is_ok_and(is_best));
    expr::extreme(Ordering::Less, Group::new(rows).values(&arguments[0]))
}

fn half_interval(arguments: &[Expr], group: &Group) -> Evaluated<Option<f64>> {
    let numbers = numbers(arguments, group)?;
    if group.values(&arguments[0]).iter().all(|value| matches!(value, Value::Bool(_))) {
        let both = statistics::mean(&numbers).zip(statistics::share_interval(&numbers));
        return Ok(both.map(|(share, (low, high))| (share - low).max(high - share)));
    }
    Ok(statistics::interval(&numbers))
}

/// The slope of the least-squares line through pairs of y and x, each on its own scale.
fn slope(pairs: &[(f64, f64)], on_y: fn(f64) -> f64, on_x: fn(f64) -> f64) -> Option<f64> {
    let points: Vec<_> = pairs.iter().map(|&(y, x)| (on_x(x), on_y(y))).collect();
    statistics::line(&points).map(|(_, slope)| slope)
}
