//! The value of an aggregate, and which rows have a say in it.
//!
//! Here an aggregate is over the rows that have its values. What the others leave of it is for `sure`.

use std::cmp::Ordering;

use tempolab_core::{
    expr::{self, Aggregate, Evaluated, Expr, Function, Gap, Node, Operator},
    value::Value,
};

use super::{Group, bootstrap, weight_of};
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

/// Whether `expr` reads only aggregates that have been computed, and that no row has lacked anything for.
pub(super) fn is_known_to_be_whole(expr: &Expr, group: &Group) -> bool {
    match &expr.node {
        Node::Aggregate(function, arguments) => {
            let arguments = row_arguments(*function, arguments);
            !arguments.is_empty() && arguments.iter().all(|it| group.whole.borrow().contains(it))
        }
        Node::Name(_) | Node::OverVertices(_) => false,
        _ => expr.operands().into_iter().all(|operand| is_known_to_be_whole(operand, group)),
    }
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

/// Hands `take` the values of `N` arguments on each row that has them all. Text in any row spoils the
/// whole, and so does what `take` refuses.
fn for_each_row<const N: usize>(
    arguments: &[Expr],
    group: &Group,
    mut take: impl FnMut([Value; N], Row) -> Evaluated<()>,
) -> Evaluated<()> {
    let mut is_whole = true;
    for &row in &group.rows {
        let values: [Evaluated; N] = std::array::from_fn(|at| value_on(&arguments[at], row));
        if values.iter().all(Result::is_ok) {
            take(values.map(|value| value.expect("all are values")), row)
                .map_err(|gap| gap.in_row(row.index))?;
        } else if let Some(text) =
            values.into_iter().find_map(|it| it.err().filter(|gap| matches!(gap, Gap::Text(_))))
        {
            return Err(text);
        } else {
            is_whole = false;
        }
    }
    if is_whole {
        group.whole.borrow_mut().extend_from_slice(&arguments[..N]);
    }
    Ok(())
}

/// What `number` makes of those values, if there are any.
fn collected<const N: usize, T>(
    arguments: &[Expr],
    group: &Group,
    number: impl Fn([Value; N]) -> Evaluated<T>,
) -> Evaluated<Vec<T>> {
    let mut all = Vec::with_capacity(group.rows.len());
    for_each_row(arguments, group, |values, _| number(values).map(|it| all.push(it)))?;
    if all.is_empty() { Err(Gap::TooFew) } else { Ok(all) }
}

fn numbers(arguments: &[Expr], group: &Group) -> Evaluated<Vec<f64>> {
    collected(arguments, group, |[value]| expr::number(&value))
}

fn pairs(arguments: &[Expr], group: &Group) -> Evaluated<Vec<(f64, f64)>> {
    collected(arguments, group, |[a, b]| Ok((expr::number(&a)?, expr::number(&b)?)))
}

/// The sum of an expression over the rows that have it, and how many they count as.
fn total(argument: &Expr, group: &Group) -> Evaluated<(Value, usize)> {
    let (mut sum, mut count) = (Value::Int(0), 0);
    for_each_row(std::slice::from_ref(argument), group, |[value], row| {
        let share = match row.weight() {
            1 => value,
            weight => Operator::Multiply.apply(&value, &weight.into())?,
        };
        sum = Operator::Add.apply(&sum, &share)?;
        count += row.weight();
        Ok(())
    })?;
    if count == 0 { Err(Gap::TooFew) } else { Ok((sum, count)) }
}

/// The mean of an expression on the rows that have it.
pub(super) fn mean(argument: &Expr, group: &Group) -> Evaluated<Option<f64>> {
    if !group.is_weighted() {
        return Ok(statistics::mean(&numbers(std::slice::from_ref(argument), group)?));
    }
    let (sum, count) = total(argument, group)?;
    Ok(Some(expr::number(&sum)? / count as f64))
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
        Aggregate::Min => return extreme(Ordering::Less, arguments, group),
        Aggregate::Max => return extreme(Ordering::Greater, arguments, group),
        Aggregate::All => return Ok(numbers(arguments, group)?.iter().all(|&x| x != 0.0).into()),
        Aggregate::Any => return Ok(numbers(arguments, group)?.iter().any(|&x| x != 0.0).into()),
        Aggregate::ArgMin => return place_of_extreme(Ordering::Less, arguments, group),
        Aggregate::ArgMax => return place_of_extreme(Ordering::Greater, arguments, group),
        Aggregate::Count | Aggregate::Sum if group.rows.is_empty() => return Ok(0.into()),
        Aggregate::Count | Aggregate::Solved if tried.clone().next().is_none() => None,
        Aggregate::Count => return Ok(weight_of(tried).into()),
        Aggregate::Solved => return Ok(weight_of(tried.filter(|row| row.is_solved())).into()),
        Aggregate::Par2 => {
            statistics::mean(&tried.map(|&row| penalised_time(row)).collect::<Vec<_>>())
        }
        Aggregate::Mean => mean(&arguments[0], group)?,
        Aggregate::Sum => return Ok(total(&arguments[0], group)?.0),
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
fn extreme(wanted: Ordering, arguments: &[Expr], group: &Group) -> Evaluated {
    let mut best = None;
    for_each_row(arguments, group, |[value], row| {
        let value = ordered(value, &arguments[0], row)?;
        best = Some(expr::extreme(wanted, best.take().into_iter().chain([value]))?);
        Ok(())
    })?;
    best.ok_or(Gap::TooFew)
}

fn ordered(value: Value, argument: &Expr, row: Row) -> Evaluated {
    match value {
        Value::Text(text) if argument.is_reported(&row) => Err(Gap::text(&text)),
        value => Ok(value),
    }
}

/// The least first argument of the rows in which the second is extreme.
fn place_of_extreme(wanted: Ordering, arguments: &[Expr], group: &Group) -> Evaluated {
    let mut pairs = Vec::new();
    for_each_row(arguments, group, |[place, value], row| {
        ordered(value, &arguments[1], row).map(|value| pairs.push((place, value)))
    })?;
    let best = expr::extreme(wanted, pairs.iter().map(|(_, value)| value.clone()))?;
    pairs.retain(|(_, value)| value.compare(&best) == Some(Ordering::Equal));
    expr::extreme(Ordering::Less, pairs.into_iter().map(|(place, _)| place))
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
