//! Recomputes a path's risk and cost from the definitions, and looks for a better path.

mod better;
mod further;
mod terms;

use tempolab_core::{
    catalog::{Answer, Checked, Metric, Task, Witness},
    graph::{Edge, Vertex},
};

use self::{
    better::Outcome,
    terms::{Terms, Trip},
};
use super::{
    metrics::{BOUND_RISK, COST, DEADLINE, LEAST_MEAN_RISK, LIMIT, PARALLEL_ARCS, RISK},
    question::{Limit, Measure, Risk},
};
use crate::bellman::time_along;

/// The relative error of a value that counts as right.
const SLACK: f64 = 1e-8;
/// A value that is off by no more than this is not wrong, however small it is.
const ROUND_OFF: f64 = 1e-12;
/// Chances that come from the bound Z count as equal if they are this near.
const RESOLUTION: f64 = 1e-15;

pub(super) fn check(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let level = check_against_instance(task, answer)?;
    // What is not recomputed must at least be a value of the measure.
    let is_signed = task.params::<Risk>().measure == Measure::Expected;
    let least = if is_signed { f64::MIN } else { 0.0 };
    for metric in [RISK, LEAST_MEAN_RISK, BOUND_RISK] {
        answer.expect_within(metric, least..=f64::INFINITY)?;
    }
    for metric in [COST, DEADLINE] {
        answer.expect_within(metric, 0.0..=f64::INFINITY)?;
    }
    Ok(level)
}

fn check_against_instance(task: &Task, answer: &Answer) -> Result<Checked, String> {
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
    let mut values = compare(answer, COST, cost, 0.0)?;
    let time = path.as_ref().map(|arcs| time_along(network, arcs));
    match path.as_ref().zip(time.as_ref()) {
        Some((arcs, time)) => further::on_path(answer, arcs, time)?,
        None => {
            compare(answer, RISK, f64::INFINITY, 0.0)?;
            further::without_path(answer)?;
        }
    }

    let Some(trip) = Trip::of(task)? else { return check_without_route(task, answer) };
    let Some(terms) = Terms::work_out(task, &trip, answer)? else { return Ok(Checked::No) };
    values = values.min(check_terms(answer, terms.deadline(), terms.limit)?);

    let risk = time.map(|time| terms.risk(&time));
    let level = match risk {
        None => match better::than(&trip, &terms, None) {
            Outcome::Exists => return Err("the answer has no path, but there is one".to_owned()),
            Outcome::Impossible => Checked::Optimal,
            Outcome::Unknown => Checked::No,
        },
        Some(risk) => {
            values = values.min(compare(answer, RISK, risk, terms.cancellation())?);
            values = values.min(check_limit(risk, &terms)?);
            match better::than(&trip, &terms, Some(if objective == COST { cost } else { risk })) {
                Outcome::Impossible => Checked::Optimal,
                Outcome::Exists | Outcome::Unknown => Checked::Feasible,
            }
        }
    };
    let level = level.min(values);
    if further::on_instance(answer, &trip, &terms, level)? {
        return Ok(level);
    }
    Ok(level.min(if risk.is_some() { Checked::Feasible } else { Checked::No }))
}

/// Where no path leads to the target, Z is infinite, and so is all that is worked out from it.
fn check_without_route(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let Risk { deadline, deadline_quantile, .. } = task.params();
    let Limit { limit, alpha } = task.params();
    further::without_route(answer)?;
    let deadline = deadline_quantile.map_or(deadline, |_| Some(f64::INFINITY));
    check_terms(answer, deadline, alpha.map_or(limit, |_| Some(f64::INFINITY)))
}

/// Holds the stated deadline and limit to these. A deadline may be rounded up to a whole time.
fn check_terms(
    answer: &Answer,
    deadline: Option<f64>,
    limit: Option<f64>,
) -> Result<Checked, String> {
    match (deadline, answer.optional_number(DEADLINE)?) {
        (None, _) => answer.expect_none(&[DEADLINE], "the measure takes none")?,
        (Some(deadline), Some(stated)) if stated != deadline && stated != deadline.ceil() => {
            return Err(format!("the deadline is {}, not {stated}", deadline.ceil()));
        }
        _ => {}
    }
    limit.map_or(Ok(Checked::Optimal), |limit| compare(answer, LIMIT, limit, RESOLUTION))
}

fn check_limit(risk: f64, terms: &Terms) -> Result<Checked, String> {
    let Some(limit) = terms.limit else { return Ok(Checked::Optimal) };
    if below(limit, risk) {
        return Err(format!("the path's risk {risk} is over the limit {limit}"));
    }
    Ok(Checked::of_part(risk <= limit || agrees(risk, limit, RESOLUTION + terms.cancellation())))
}

/// Refuses a metric that is there and differs from `value`. One that is merely too small for
/// [`below`] to tell apart is not verified, unless it is within `floor`.
fn compare(answer: &Answer, metric: Metric, value: f64, floor: f64) -> Result<Checked, String> {
    match answer.optional_number(metric)? {
        Some(stated) if stated.is_nan() || below(stated, value) || below(value, stated) => {
            Err(format!("the {} is {value}, not {stated}", metric.name))
        }
        stated => Ok(Checked::of_part(stated.is_none_or(|stated| agrees(stated, value, floor)))),
    }
}

/// Whether two values agree to eight digits, or are within `floor`.
fn agrees(a: f64, b: f64, floor: f64) -> bool {
    let distance = (a - b).abs();
    a == b || (distance.is_finite() && distance <= SLACK * a.abs().min(b.abs()) + floor)
}

/// Whether `a` is less than `b` by more than rounding explains.
fn below(a: f64, b: f64) -> bool {
    a < b && !agrees(a, b, ROUND_OFF)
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
