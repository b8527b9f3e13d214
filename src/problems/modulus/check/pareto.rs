//! Verifies what an answer says of the Pareto set of arrival and length at the target.

use tempolab_core::{
    catalog::{Answer, Checked, Task},
    graph::Time,
};

use super::{ROUNDING, lengths::scan};
use crate::{
    Penalty,
    metrics::{PARETO, PARETO_PAIRS},
    question::Lateness,
};

pub(super) fn check(task: &Task, answer: &Answer) -> Result<Checked, String> {
    if answer.get(PARETO_PAIRS).is_none() && answer.points(PARETO).is_empty() {
        return Ok(Checked::Optimal);
    }
    let network = task.contacts()?;
    let lateness: Lateness = task.params();
    let is_scaled = lateness.penalty() == Penalty::EdgeProduct;
    let cost = |edge, phi| network.weight(edge).recip() * if is_scaled { phi } else { 1.0 };
    let is_near = |a: f64, b: f64| (a - b).abs() <= ROUNDING * a.min(b);

    let mut front: Vec<(Time, f64)> = Vec::new();
    // Whether rounding decides if some pair belongs to the set.
    let mut is_close_call = false;
    scan(task, &lateness, cost, |time, _, length| {
        let least = front.last().map_or(f64::INFINITY, |&(_, least)| least);
        is_close_call |= length != least && is_near(length, least);
        if length < least {
            front.pop_if(|(earlier, _)| *earlier == time);
            front.push((time, length));
        }
    })?;

    let is_pair = |arrival: f64, stated| {
        let rounding = 2.0 * f64::EPSILON * arrival.abs();
        let real = |&(time, _): &(Time, f64)| network.clock().real(time);
        let onward = &front[front.partition_point(|pair| real(pair) < arrival - rounding)..];
        let mut then = onward.iter().take_while(|pair| real(pair) <= arrival + rounding);
        then.any(|&(_, length)| is_near(stated, length))
    };
    let counted = answer.expect(PARETO_PAIRS, front.len() as f64, 0.0);
    match counted.and_then(|()| answer.expect_curve(PARETO, is_pair)) {
        Err(_) if is_close_call => {
            answer.expect_within(PARETO_PAIRS, 1.0..=network.contacts().len() as f64)?;
            Ok(Checked::Feasible)
        }
        compared => compared.map(|()| Checked::Optimal),
    }
}
