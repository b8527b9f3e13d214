//! The sides of a check's comparisons: their values, and how far apart they are.

use indexmap::IndexMap;
use tempolab_core::{
    expr::{Expr, Function, Node, Operator, Scope},
    value::Value,
};

use super::{aggregate, sure::Sure};
use crate::{Term, results::Row};

/// A side of a comparison, as it is written, and what is known of it.
#[derive(Debug, Clone, PartialEq)]
pub struct Side {
    pub text: String,
    pub value: Value,
    /// "at least" or "at most", if missing values leave only that known.
    pub bound: Option<&'static str>,
}

fn collect<'e>(expr: &'e Expr, found: &mut Vec<&'e Expr>) {
    match &expr.node {
        Node::Literal(_) => {}
        Node::Binary(Operator::And | Operator::Or, ..) | Node::Not(_) => {
            expr.operands().into_iter().for_each(|operand| collect(operand, found));
        }
        Node::Binary(operator, left, right) if operator.compares() => {
            found.extend([&**left, &**right])
        }
        Node::Call(Function::Close | Function::Finite, arguments) => {
            found.extend(arguments.iter().take(2))
        }
        _ => found.push(expr),
    }
}

/// The sides of a check that are no plain numbers, by their text.
pub(super) fn of(check: &Term) -> Sides<'_> {
    let mut found = Vec::new();
    collect(&check.expr, &mut found);
    found.retain(|side| {
        !side
            .parts()
            .all(|it| matches!(it.node, Node::Literal(_) | Node::Negate(_) | Node::Binary(..)))
    });
    found.into_iter().map(|side| (check.text_of(side), side)).collect()
}

/// Some sides by their text.
pub(super) type Sides<'t> = IndexMap<&'t str, &'t Expr>;

/// Their values so far.
pub(super) fn values(sides: &Sides, scope: &dyn Scope) -> Vec<Side> {
    let known = sides.iter().filter_map(|(&text, side)| Some((text, side.eval(scope)?)));
    known.map(|(text, value)| Side { text: text.to_owned(), value, bound: None }).collect()
}

/// What is sure of them. A side that lies between two numbers is there twice.
pub(super) fn bounds(sides: &Sides, sure: Sure) -> Vec<Side> {
    let mut found = Vec::new();
    for (&text, side) in sides {
        let mut add = |value, bound| found.push(Side { text: text.to_owned(), value, bound });
        match (side.evaluate(&sure), sure.range(side)) {
            (Ok(value), _) => add(value, None),
            (_, range) if range.low == range.high => add(range.low.into(), None),
            (_, range) => {
                let ends = [(range.low, "at least"), (range.high, "at most")];
                for (end, bound) in ends.into_iter().filter(|(end, _)| end.is_finite()) {
                    add(end.into(), Some(bound));
                }
            }
        }
    }
    found
}

/// The conditions that a check compares with each other and that are the same on all of its rows, so
/// that half of the comparison was never tried. A condition may also come as 0 or 1, or as a word.
pub(super) fn unvaried(check: &Term, rows: &[Row]) -> Vec<Side> {
    let mut compared = Sides::new();
    for part in check.expr.parts().filter(|part| !part.aggregates()) {
        if let Node::Binary(operator, left, right) = &part.node
            && operator.compares()
            && [left, right].iter().all(|side| side.names().next().is_some())
        {
            let pair = [&**left, &**right];
            let are_alike = |is_kind: fn(&Value) -> bool| {
                rows.iter()
                    .all(|row| pair.iter().all(|side| side.eval(row).is_none_or(|it| is_kind(&it))))
            };
            if are_alike(|it| matches!(it, Value::Bool(_) | Value::Int(0 | 1)))
                || are_alike(|it| matches!(it, Value::Text(_)))
            {
                compared.extend(pair.map(|side| (check.text_of(side), side)));
            }
        }
    }
    let constant = |(text, side): (&str, &Expr)| {
        let mut values =
            rows.iter().filter_map(|&row| aggregate::value_on(side, row).ok()).peekable();
        let value = values.next().filter(|_| values.peek().is_some())?;
        values.all(|other| other == value).then(|| Side {
            text: text.to_owned(),
            value,
            bound: None,
        })
    };
    compared.into_iter().filter_map(constant).collect()
}

/// The smaller and the larger side of each inequality that must hold for `expr` to.
fn inequalities(expr: &Expr, scope: &dyn Scope) -> Vec<(f64, f64)> {
    let (smaller, larger) = match &expr.node {
        Node::Binary(Operator::And, left, right) => {
            return [inequalities(left, scope), inequalities(right, scope)].concat();
        }
        Node::Binary(Operator::Less | Operator::AtMost, left, right) => (left, right),
        Node::Binary(Operator::Greater | Operator::AtLeast, left, right) => (right, left),
        _ => return Vec::new(),
    };
    smaller.number(scope).ok().zip(larger.number(scope).ok()).into_iter().collect()
}

/// By how much the tightest inequality holds, relative to its sides.
pub(super) fn margin(expr: &Expr, scope: &dyn Scope) -> Option<f64> {
    let margins = inequalities(expr, scope)
        .into_iter()
        .map(|(a, b)| if a == b { 0.0 } else { (a - b).abs() / a.abs().max(b.abs()) });
    margins.filter(|margin| margin.is_finite()).reduce(f64::min)
}

/// The factor by which the tightest inequality holds: 1 if it just does, and less if it fails. An
/// inequality has none if a side is zero or its sides differ in sign.
pub(super) fn slack(expr: &Expr, scope: &dyn Scope) -> Option<f64> {
    let factors = inequalities(expr, scope).into_iter().filter_map(|(smaller, larger)| {
        if smaller == larger {
            Some(1.0)
        } else if smaller > 0.0 && larger > 0.0 {
            Some(larger / smaller)
        } else {
            (smaller < 0.0 && larger < 0.0).then(|| smaller / larger)
        }
    });
    factors.reduce(f64::min)
}
