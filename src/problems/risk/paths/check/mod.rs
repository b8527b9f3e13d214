//! Recomputes a path's risk and cost from the definitions, and looks for a better path.

mod better;
mod terms;

use tempolab_core::{
    catalog::{Answer, Checked, Metric, Task, Witness},
    graph::{Edge, Vertex},
};

use self::{better::Outcome, terms::Terms};
use super::metrics::{COST, DEADLINE, LIMIT, PARALLEL_ARCS, RISK};
use crate::bellman::time_along;

pub(super) fn check(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let network = task.travel_times()?;
    let objective = if Terms::is_constrained(task) { COST } else { RISK };
    let stated = answer.number(objective)?;
    let path = match answer.witness() {
        Some(Witness::Path(vertices)) if !vertices.is_empty() => {
            Some(arcs(task, answer, vertices)?)
        }
        _ if stated == f64::INFINITY => None,
        _ => return Err(format!("the optimum {stated} comes without a path")),
    };
    let cost =
        path.as_ref().map_or(f64::INFINITY, |arcs| arcs.iter().map(|&it| network.cost(it)).sum());
    compare(answer, COST, cost)?;

    let Some(trip) = terms::Trip::of(task)? else {
        compare(answer, RISK, f64::INFINITY)?;
        return Ok(Checked::Optimal);
    };
    let Some(terms) = Terms::work_out(task, &trip, answer)? else { return Ok(Checked::No) };
    match (terms.deadline(), answer.optional_number(DEADLINE)?) {
        (None, Some(_)) => {
            return Err("there is a `deadline`, but the measure takes none".to_owned());
        }
        (Some(deadline), Some(stated)) if stated.ceil() != deadline => {
            return Err(format!("the deadline is {deadline}, not {stated}"));
        }
        _ => {}
    }
    if let Some(limit) = terms.limit {
        compare(answer, LIMIT, limit)?;
    }

    let Some(path) = path else {
        compare(answer, RISK, f64::INFINITY)?;
        return match better::than(&trip, &terms, None) {
            Outcome::Exists => Err("the answer has no path, but there is one".to_owned()),
            Outcome::Impossible => Ok(Checked::Optimal),
            Outcome::Unknown => Ok(Checked::No),
        };
    };
    let risk = terms.risk(&time_along(network, &path));
    compare(answer, RISK, risk)?;
    if let Some(limit) = terms.limit
        && below(limit, risk)
    {
        return Err(format!("the path's risk {risk} is over the limit {limit}"));
    }
    Ok(match better::than(&trip, &terms, Some(if objective == COST { cost } else { risk })) {
        Outcome::Impossible => Checked::Optimal,
        Outcome::Exists | Outcome::Unknown => Checked::Feasible,
    })
}

/// Refuses a metric that is there and differs from `value`.
fn compare(answer: &Answer, metric: Metric, value: f64) -> Result<(), String> {
    match answer.optional_number(metric)? {
        Some(stated) if stated.is_nan() || below(stated, value) || below(value, stated) => {
            Err(format!("the {} is {value}, not {stated}", metric.name))
        }
        _ => Ok(()),
    }
}

/// Whether `a` is less than `b` by more than rounding explains.
fn below(a: f64, b: f64) -> bool {
    a < b && b - a > 1e-8 * a.abs().min(b.abs()) + 1e-12
}

/// The arcs of an elementary path from the source to the target.
fn arcs(task: &Task, answer: &Answer, vertices: &[Vertex]) -> Result<Vec<Edge>, String> {
    let names = task.instance().names();
    let outgoing = task.travel_times()?.graph().outgoing();
    if [vertices.first(), vertices.last()] != [Some(&task.source()?), Some(&task.target()?)] {
        return Err("the path does not lead from the source to the target".to_owned());
    }
    let mut seen = vec![false; names.count()];
    if let Some(&again) = vertices.iter().find(|&&v| std::mem::replace(&mut seen[v], true)) {
        return Err(format!("the path meets {} twice", &names[again]));
    }
    let numbers: Vec<usize> = match answer.get(PARALLEL_ARCS).map(ToString::to_string) {
        None => vec![0; vertices.len() - 1],
        Some(text) => {
            text.split(',').map(|n| n.trim().parse()).collect::<Result<_, _>>().unwrap_or_default()
        }
    };
    if numbers.len() != vertices.len() - 1 {
        return Err("`parallel_arcs` does not have a number for each step".to_owned());
    }
    let mut arcs = Vec::new();
    for (&[u, v], number) in vertices.array_windows().zip(numbers) {
        let Some(link) = outgoing[u].iter().filter(|link| link.vertex == v).nth(number) else {
            return Err(format!("no such arc from {} to {}", &names[u], &names[v]));
        };
        arcs.push(link.edge);
    }
    Ok(arcs)
}
