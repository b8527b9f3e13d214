//! The checkers. They start from the definitions, and share with the solvers only the witness's
//! format and the metrics that describe a witness.

mod lengths;
mod pareto;
mod profile;

use lengths::{least_static, least_timed};
use tempolab_core::{
    catalog::{Answer, Checked, Task, Witness, check_walk},
    graph::{Contacts, Edge, Step, Time},
    value::Value,
};

use super::{
    Penalty, Shipment,
    metrics::{CONVERGED, DISTANCE, GAP, LOWER, MODULUS, STAMPS, UPPER},
    profile::{Profile, gap},
    question::{Goal, Lateness, Paths, Question},
    witness,
};

/// The relative error that rounding may excuse.
const ROUNDING: f64 = 1e-9;
/// The relative gap between the proven bounds up to which a modulus counts as exact.
const EXACT: f64 = 1e-6;

/// Verifies the density and the plan, and holds the stated numbers to the bounds that they prove.
pub(super) fn modulus(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let (network, question): (_, Question) = (task.contacts()?, task.params());
    let value = answer.number(MODULUS)?;
    let (density, plan) = match answer.json_witness()? {
        Some(json) => witness::read(task.instance(), json)?,
        _ if value == 0.0 => (vec![0.0; network.graph().edge_count()], Vec::new()),
        _ => return Err("the modulus comes without a density and a plan".to_owned()),
    };
    if density.iter().any(|&density| density < 0.0) {
        return Err("the density is negative on some edge".to_owned());
    }
    let least = match question.goal.family {
        Paths::Static => least_static(task, &density)?,
        Paths::TimeRespecting => least_timed(task, &question.lateness, &density)?,
    };
    if least < 1.0 - ROUNDING {
        return Err(format!("the density is not admissible: some path has the length {least}"));
    }
    let p = question.goal.p;
    let upper = energy(network, p, &density);
    let usage = if plan.is_empty() { Vec::new() } else { usage(task, &plan)? };
    let lower = if plan.is_empty() { 0.0 } else { bound(network, p, &usage) };
    let level = check_bounds(answer, &question.goal, lower, upper)?;
    let witness = Profile { density: &density, plan: &plan, usage: &usage };
    Ok(level.min(profile::check(task, answer, &witness)?))
}

/// Holds the stated numbers to the bounds that the witness proves.
fn check_bounds(answer: &Answer, goal: &Goal, lower: f64, upper: f64) -> Result<Checked, String> {
    let &Goal { p, tolerance, .. } = goal;
    let value = answer.number(MODULUS)?;

    // A p-th power magnifies errors p times.
    let slack = 1.0 + ROUNDING + if p.is_finite() { 1e-12 * p } else { 0.0 };
    let in_order = |a: f64, b: f64| a <= b * slack;
    let stated_lower = answer.optional_number(LOWER)?.unwrap_or(lower);
    let stated_upper = answer.optional_number(UPPER)?.unwrap_or(upper);
    let within = 1.0 - tolerance;
    let is_bracketed = in_order(stated_lower.max(lower * within), value)
        && in_order(value, stated_upper.min(upper / within));
    let converged = answer.optional_number(CONVERGED)?;
    let [shown_lower, shown_upper] = [stated_lower, stated_upper].map(Value::Real);
    let [proven_lower, proven_upper] = [lower, upper].map(Value::Real);
    if !in_order(stated_lower, lower) || stated_lower < 0.0 {
        return Err(format!("the plan proves a lower bound of {proven_lower}, not {shown_lower}"));
    } else if !in_order(upper, stated_upper) {
        return Err(format!("the density has the energy {proven_upper}, not {shown_upper}"));
    } else if !is_bracketed {
        return Err(format!(
            "the modulus lies outside its bounds, {proven_lower} and {proven_upper}"
        ));
    } else if converged.is_some_and(|flag| flag != 0.0 && flag != 1.0) {
        return Err("`converged` is neither true nor false".to_owned());
    } else if converged == Some(1.0) && !in_order(stated_upper * within, stated_lower) {
        return Err(format!(
            "the bounds {shown_lower} and {shown_upper} miss the tolerance, but `converged` is true"
        ));
    }
    let gap = gap(stated_lower, stated_upper);
    let rounding = slack - 1.0;
    answer.expect_within(GAP, gap - rounding..=gap + rounding)?;

    // A solver may have judged by bounds that it then improved.
    let denies_convergence = converged == Some(0.0) && gap + rounding < tolerance;
    let highest = upper.max(stated_upper).max(value);
    let lowest = lower.min(stated_lower).min(value);
    let is_exact = in_order(highest * (1.0 - EXACT), lowest) && !denies_convergence;
    Ok(if is_exact { Checked::Optimal } else { Checked::Feasible })
}

/// Replays the journey, and verifies that no other is shorter.
pub(super) fn distance(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let (network, lateness): (_, Lateness) = (task.contacts()?, task.params());
    let distance = answer.number(DISTANCE)?;
    if distance != f64::INFINITY {
        let Some(Witness::Journey(steps)) = answer.witness() else {
            return Err(format!("the distance {distance} comes without a journey"));
        };
        let source = task.source()?;
        let allowed = |step| network.allows(step);
        if check_walk(task.instance(), source, steps, allowed, |a, b| a < b)? != task.target()? {
            return Err("the journey does not end at the target".to_owned());
        }
        let widest = |step: &Step| {
            let parallel = network.at(step.time).iter();
            let usable = parallel.filter(|contact| network.steps(contact).any(|it| it == *step));
            usable.map(|contact| network.weight(contact.edge)).fold(0.0, f64::max)
        };
        let times: Vec<_> = steps.iter().map(|step| step.time).collect();
        let amounts = amounts(network, &lateness, &times)?;
        let length: f64 = amounts.iter().zip(steps).map(|(it, step)| it / widest(step)).sum();
        if distance.is_nan() || (length - distance).abs() > ROUNDING * length {
            return Err(format!("the journey has the length {length}, not {distance}"));
        }
    } else if answer.witness().is_some_and(|journey| journey.length() > 0) {
        return Err("the distance is inf, but there is a journey".to_owned());
    }
    // No path is shorter if and only if the density divided by the distance is admissible.
    let scaled = |(edge, _, _)| 1.0 / network.weight(edge) / distance;
    let density: Vec<_> = network.graph().edges().map(scaled).collect();
    if distance > 0.0 && least_timed(task, &lateness, &density)? < 1.0 - ROUNDING {
        return Err(format!("some journey is shorter than {distance}"));
    }
    answer.expect(STAMPS, network.snapshots().count() as f64, 0.0)?;
    pareto::check(task, answer)
}

/// The expected usage of each edge under a plan.
fn usage(task: &Task, plan: &[Shipment]) -> Result<Vec<f64>, String> {
    let total: f64 = plan.iter().map(|shipment| shipment.mass).sum();
    if plan.iter().any(|shipment| shipment.mass < 0.0) || (total - 1.0).abs() > ROUNDING {
        return Err(format!("the plan's masses are no distribution: they add up to {total}"));
    }
    let (network, question): (_, Question) = (task.contacts()?, task.params());
    let mut usage = vec![0.0; network.graph().edge_count()];
    for (number, Shipment { mass, path }) in (1..).zip(plan) {
        let amounts = follow(task, &path.edges).and_then(|()| match question.goal.family {
            Paths::Static => {
                if !path.times.is_empty() {
                    are_contacts(network, &path.edges, &path.times)?;
                }
                Ok(vec![1.0; path.edges.len()])
            }
            Paths::TimeRespecting => {
                are_contacts(network, &path.edges, &path.times)?;
                if !path.times.is_sorted_by(|a, b| a < b) {
                    return Err("its times do not increase".to_owned());
                }
                amounts(network, &question.lateness, &path.times)
            }
        });
        let amounts = amounts.map_err(|fault| format!("path {number} of the plan: {fault}"))?;
        for (&edge, amount) in path.edges.iter().zip(amounts) {
            usage[edge] += mass / total * amount;
        }
    }
    Ok(usage)
}

/// Verifies that edges lead from the source to the target.
fn follow(task: &Task, edges: &[Edge]) -> Result<(), String> {
    let graph = task.contacts()?.graph();
    let mut here = task.source()?;
    for &edge in edges {
        here = match graph.ends(edge) {
            (u, v) if u == here => v,
            (u, v) if v == here && !graph.is_directed() => u,
            _ => return Err(format!("its edges break off at {}", &task.instance().names()[here])),
        };
    }
    if here == task.target()? { Ok(()) } else { Err("it does not end at the target".to_owned()) }
}

/// Verifies that each edge is there at its time.
fn are_contacts(network: &Contacts, edges: &[Edge], times: &[Time]) -> Result<(), String> {
    let exists = |(edge, &time): (&Edge, &Time)| {
        network.at(time).binary_search_by_key(edge, |contact| contact.edge).is_ok()
    };
    if times.len() != edges.len() {
        Err("it has not one time for each edge".to_owned())
    } else if !edges.iter().zip(times).all(exists) {
        Err("it crosses an edge at a time that is no contact".to_owned())
    } else {
        Ok(())
    }
}

/// How much a journey at these times uses each of its edges (§2.0.4).
fn amounts(network: &Contacts, lateness: &Lateness, times: &[Time]) -> Result<Vec<f64>, String> {
    let phi: Vec<_> = times.iter().map(|&time| lateness.at(network.clock().real(time))).collect();
    let last = phi.last().copied().unwrap_or_default();
    let added = match lateness.penalty() {
        Penalty::None => 0.0,
        Penalty::EdgeProduct => return Ok(phi),
        Penalty::PathProduct => return Ok(vec![last; phi.len()]),
        Penalty::EdgeSum => phi.iter().sum(),
        Penalty::PathSum => last,
    };
    if added < 1.0 {
        Ok(vec![1.0 / (1.0 - added); phi.len()])
    } else {
        Err(format!("its penalty {added} reaches 1, which drops it from the family"))
    }
}

/// Each edge's weight with its value.
fn weighted(network: &Contacts, values: &[f64]) -> impl Iterator<Item = (f64, f64)> + Clone {
    network.graph().edges().map(|(edge, ..)| (network.weight(edge), values[edge]))
}

/// The energy (1.2).
fn energy(network: &Contacts, p: f64, density: &[f64]) -> f64 {
    let terms = weighted(network, density);
    match p {
        f64::INFINITY => terms.map(|(weight, density)| weight * density).fold(0.0, f64::max),
        _ => terms.map(|(weight, density)| (weight.ln() + p * density.ln()).exp()).sum(),
    }
}

/// The lower bound of Theorems 2 and 3 for an expected usage.
fn bound(network: &Contacts, p: f64, usage: &[f64]) -> f64 {
    let loads = weighted(network, usage).map(|(weight, usage)| (weight, usage / weight));
    let peak = loads.clone().map(|(_, load)| load).fold(0.0, f64::max);
    match p {
        1.0 => peak.recip(),
        f64::INFINITY => loads.map(|(_, load)| load).sum::<f64>().recip(),
        _ => {
            let q = p / (p - 1.0);
            let sum: f64 = loads.map(|(weight, load)| weight * (load / peak).powf(q)).sum();
            (-p * peak.ln() - (p - 1.0) * sum.ln()).exp()
        }
    }
}
