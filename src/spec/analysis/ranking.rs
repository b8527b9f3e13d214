//! `order` and `top`.

use std::cmp::Ordering;

use tempolab_core::{
    expr::{Expr, Node},
    value::Value,
};

use super::Group;
use crate::{Ranking, results::statistics};

impl Ranking {
    /// Sorts `groups`, and keeps the first. One that has no value to be sorted by comes last. It
    /// gives what a reader must know of those that are left out, which are some `noun`.
    pub fn apply(&self, groups: &mut Vec<Group>, noun: &str) -> Option<String> {
        let count = groups.len();
        let orders: Vec<_> = self.order.iter().map(|term| direction(&term.expr)).collect();
        let values = |group: &Group| orders.iter().map(|(expr, _)| value(expr, group)).collect();
        let mut ranked: Vec<(Vec<_>, _)> = groups.drain(..).map(|it| (values(&it), it)).collect();
        ranked.sort_by(|(a, _), (b, _)| {
            let each =
                a.iter().zip(b).zip(&orders).map(|((a, b), (_, falls))| compare(a, b, *falls));
            each.fold(Ordering::Equal, Ordering::then)
        });
        let left_out = ranked.split_off(self.top.unwrap_or(count).min(count));
        let unranked = left_out.iter().filter(|(values, _)| values.first() == Some(&None)).count();
        let is_tie = ranked
            .last()
            .zip(left_out.first())
            .is_some_and(|((a, _), (b, _))| a == b && a.first().is_some_and(Option::is_some));
        groups.extend(ranked.into_iter().map(|(_, group)| group));

        let mut note = format!("The first {} of {count} {noun}.", groups.len());
        if is_tie {
            note += " The next ties with the last.";
        }
        if unranked > 0 {
            note += &format!(" {unranked} could not be ranked, for want of a value.");
        }
        (!left_out.is_empty()).then_some(note)
    }
}

/// What to sort by, and whether the greatest comes first. So `-name` sorts text too.
fn direction(expr: &Expr) -> (&Expr, bool) {
    match &expr.node {
        Node::Negate(operand) => (operand, true),
        _ => (expr, false),
    }
}

/// As a table would show it: an aggregate, the value of all rows, or else their mean.
fn value(expr: &Expr, group: &Group) -> Option<Value> {
    expr.eval(group).or_else(|| {
        let numbers: Vec<f64> = group.values(expr).iter().filter_map(Value::number).collect();
        statistics::mean(&numbers).map(Value::Real)
    })
}

fn compare(a: &Option<Value>, b: &Option<Value>, falls: bool) -> Ordering {
    let (Some(a), Some(b)) = (a, b) else { return a.is_none().cmp(&b.is_none()) };
    let is_text = |value: &Value| value.number().is_none();
    let order = a.compare(b).unwrap_or_else(|| is_text(a).cmp(&is_text(b)));
    if falls { order.reverse() } else { order }
}
