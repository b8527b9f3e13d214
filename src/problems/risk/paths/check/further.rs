//! The metrics and the curve that only some solvers report, of their path and of the instance.

use tempolab_core::{
    catalog::{Answer, Checked},
    graph::{Distribution, Edge},
};

use super::{
    RESOLUTION, ROUND_OFF, SLACK, agrees, compare,
    terms::{Terms, Trip},
};
use crate::{
    ARRIVAL,
    bellman::time_along,
    paths::metrics::{
        BOUND_EXCESS, BOUND_RISK, HOPS, LEAST_MEAN_RISK, PARALLEL_ARCS, PATH_MEAN, PATHS,
    },
};

/// How far round-off and negligible tails may move a solver's bound Z.
const BOUND_NOISE: f64 = 1e-9;
/// The most partial paths that are followed to count the paths.
const MOST_STEPS: usize = 2_000_000;

/// Verifies what an answer says of its path, which has these arcs and this time.
pub(super) fn on_path(answer: &Answer, arcs: &[Edge], time: &Distribution) -> Result<(), String> {
    answer.expect(HOPS, arcs.len() as f64, 0.0)?;
    answer.expect(PATH_MEAN, time.mean(), SLACK)?;
    // No path is ever ahead of Z, by Proposition 1.
    answer.expect_within(BOUND_EXCESS, 0.0..=BOUND_NOISE)?;
    // The chances to arrive before the least time, and by each time from there on.
    let mut chances = vec![0.0];
    for mass in time.masses() {
        chances.push(chances[chances.len() - 1] + mass);
    }
    answer.expect_curve(ARRIVAL, |by, stated| {
        let passed = (by - time.least() as f64 + 1.0) as usize;
        agrees(stated, chances[passed.min(chances.len() - 1)], ROUND_OFF)
    })
}

pub(super) fn without_path(answer: &Answer) -> Result<(), String> {
    answer.expect_none(&[PARALLEL_ARCS, HOPS, BOUND_EXCESS], "no path")?;
    answer.expect(PATH_MEAN, f64::INFINITY, 0.0)?;
    answer.expect_curve(ARRIVAL, |_, chance| chance == 0.0)
}

/// For an instance in which no path leads to the target.
pub(super) fn without_route(answer: &Answer) -> Result<(), String> {
    answer.expect(PATHS, 0.0, 0.0)?;
    answer.expect(LEAST_MEAN_RISK, f64::INFINITY, 0.0)?;
    answer.expect(BOUND_RISK, f64::INFINITY, 0.0)
}

/// Says whether all that an answer states of the instance is verified. The rest of the answer has
/// this `level`.
pub(super) fn on_instance(
    answer: &Answer,
    trip: &Trip,
    terms: &Terms,
    level: Checked,
) -> Result<bool, String> {
    let mut is_verified = true;
    if answer.get(PATHS).is_some() {
        answer.expect_within(PATHS, 1.0..=f64::MAX)?;
        match count_paths(trip) {
            Some(count) => answer.expect(PATHS, count as f64, 0.0)?,
            None => is_verified = false,
        }
    }
    if answer.get(LEAST_MEAN_RISK).is_some() {
        let risk = terms.risk(&time_along(trip.network, &trip.path_in(&trip.quickest)));
        is_verified &= match compare(answer, LEAST_MEAN_RISK, risk, terms.cancellation()) {
            Err(_) if trip.has_tied_means() => false,
            compared => compared? == Checked::Optimal,
        };
    }
    if let Some(stated) = answer.optional_number(BOUND_RISK)? {
        let is_needed = is_verified && level == Checked::Optimal;
        let Some(risk) = terms.risk_of_bound(trip, is_needed) else { return Ok(false) };
        if !agrees(stated, risk, BOUND_NOISE) && !terms.weighs_far_tails() {
            return Err(format!("`bound_risk` is {risk}, not {stated}"));
        }
        is_verified &= agrees(stated, risk, RESOLUTION + terms.cancellation());
    }
    Ok(is_verified)
}

/// The elementary paths from the source to the target, unless there are too many partial ones.
fn count_paths(trip: &Trip) -> Option<usize> {
    if trip.source == trip.target {
        return Some(1);
    }
    let outgoing = trip.network.graph().outgoing();
    let mut is_open: Vec<_> = trip.quickest.distance.iter().map(|mean| mean.is_finite()).collect();
    is_open[trip.source] = false;
    let mut path = vec![(trip.source, outgoing[trip.source].iter())];
    let mut count = 0;
    let mut steps = 0;
    while let Some((end, untried)) = path.last_mut() {
        let Some(link) = untried.find(|link| is_open[link.vertex]) else {
            is_open[*end] = true;
            path.pop();
            continue;
        };
        steps += 1;
        if steps > MOST_STEPS {
            return None;
        } else if link.vertex == trip.target {
            count += 1;
        } else {
            is_open[link.vertex] = false;
            path.push((link.vertex, outgoing[link.vertex].iter()));
        }
    }
    Some(count)
}
