//! The sides of a check's comparisons: their values, and how far apart they are.

use indexmap::IndexMap;
use tempolab_core::{
    expr::{Expr, Function, Node, Operator, Scope},
    value::Value,
};

use super::ranges::Ranges;
use crate::Term;

/// A side of a comparison, as it is written, and what is known of it.
#[derive(Debug, Clone, PartialEq)]
pub struct Side {
    pub text: String,
    pub value: Value,
    /// Whether the value is only what it is known to exceed, because a run timed out.
    pub is_least: bool,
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
fn sides(check: &Term) -> IndexMap<&str, &Expr> {
    let mut found = Vec::new();
    collect(&check.expr, &mut found);
    found.retain(|side| {
        !side
            .parts()
            .all(|it| matches!(it.node, Node::Literal(_) | Node::Negate(_) | Node::Binary(..)))
    });
    found.into_iter().map(|side| (check.text_of(side), side)).collect()
}

/// The values that decide a check.
pub(super) fn values(check: &Term, scope: &dyn Scope) -> Vec<Side> {
    let known = sides(check).into_iter().filter_map(|(text, side)| Some((text, side.eval(scope)?)));
    known.map(|(text, value)| Side { text: text.to_owned(), value, is_least: false }).collect()
}

/// The same where a timeout decides it.
pub(super) fn least_values(check: &Term, ranges: Ranges) -> Vec<Side> {
    let ranges = sides(check).into_iter().map(|(text, side)| (text, ranges.of(side)));
    ranges
        .filter(|(_, range)| range.low.is_finite())
        .map(|(text, it)| Side {
            text: text.to_owned(),
            value: it.low.into(),
            is_least: it.low < it.high,
        })
        .collect()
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
