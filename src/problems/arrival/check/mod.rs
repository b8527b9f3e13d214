//! Holds an expected arrival to what reachability, shortest paths and small computations show.

mod bellman;
mod bounds;
mod memoryless;
mod recording;

pub(super) use recording::predicted;

use self::bounds::Bounds;
use super::{EXPECTED_ARRIVAL, LOWER, SAMPLES, UPPER};
use crate::catalog::{Answer, Checked, Task, Witness};

/// The relative round-off that a comparison forgives.
const SLACK: f64 = 1e-6;

/// By Theorem 9, even one sample exceeds this multiple of a bound on the mean with a chance below
/// 10⁻¹⁶.
const UNHEARD_OF: f64 = 40.0;

pub(super) fn arrival(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let value = answer.number(EXPECTED_ARRIVAL)?;
    let (lower, upper) = (answer.optional_number(LOWER)?, answer.optional_number(UPPER)?);
    let (low, high) = (lower.unwrap_or(value), upper.unwrap_or(value));
    if !(low <= value && value <= high) {
        return Err(format!("the arrival {value} is not in its own interval [{low}, {high}]"));
    }
    let samples = answer.optional_number(SAMPLES)?;
    if let Some(samples) = samples.filter(|&it| it < 0.0 || it.fract() != 0.0) {
        return Err(format!("`samples` is {samples}, which is no count"));
    }

    let (network, source, target) = (task.random_edges()?, task.source()?, task.target()?);
    let paths = Bounds::of_paths(network, source, target);
    let known = memoryless::flooding(network, source, target).map_or(paths, Bounds::exactly);
    // A sum that is cut short is its own lower end, and may stay below the earliest arrival.
    let is_partial_sum = lower == Some(value) && upper.is_some() && value >= 0.0;
    paths.admit_at_most(if is_partial_sum { high } else { value })?;
    known.admit_at_least(value / UNHEARD_OF)?;
    // Any other answer may be a sample mean, whose interval can miss.
    if lower.is_some() && samples.is_none() {
        known.admit_at_least(low)?;
    }
    if upper.is_some() && samples.is_none() {
        known.admit_at_most(high)?;
    }
    let is_exact = known.pin(value) && known.admit_at_least(low).is_ok();
    Ok(if is_exact { Checked::Optimal } else { Checked::No })
}

pub(super) fn policy(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let value = answer.number(EXPECTED_ARRIVAL)?;
    let (network, source, target) = (task.random_edges()?, task.source()?, task.target()?);
    let paths = Bounds::of_paths(network, source, target);
    paths.admit(value)?;
    if let Some(Witness::Json(table)) = answer.witness()
        && value.is_finite()
    {
        return bellman::check(task, table, value);
    }
    let known = memoryless::traveller(network, source, target).map_or(paths, Bounds::exactly);
    known.admit(value)?;
    Ok(if known.pin(value) { Checked::Optimal } else { Checked::No })
}
