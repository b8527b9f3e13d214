//! The checkers. They compare an expected arrival with what reachability, shortest paths and small
//! computations show.

mod bellman;
mod bounds;
mod memoryless;
mod recording;
mod survival;

pub(super) use recording::predicted;

use tempolab_core::catalog::{Answer, Checked, Task};

use self::bounds::KnownRange;
use super::metrics::{
    BEST_PATH, EXPECTED_ARRIVAL, FLOODING, HORIZON, LOWER, SAMPLES, TRAVELLER, UPPER,
};

/// The relative round-off that a comparison forgives.
const SLACK: f64 = 1e-6;

/// By Theorem 9, even one sample exceeds this multiple of a bound on the mean with a chance below
/// 10⁻¹⁶.
const IMPLAUSIBLE_FACTOR: f64 = 40.0;

pub(super) fn arrival(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let value = answer.number(EXPECTED_ARRIVAL)?;
    let lower = answer.optional_number(LOWER)?;
    let upper = answer.optional_number(UPPER)?;
    let low = lower.unwrap_or(value);
    let high = upper.unwrap_or(value);
    if !(low <= value && value <= high) {
        return Err(format!("the arrival {value} is not in its own interval [{low}, {high}]"));
    }
    for metric in [SAMPLES, HORIZON] {
        if let Some(count) = answer.optional_number(metric)?
            && (count < 0.0 || count.fract() != 0.0)
        {
            return Err(format!("`{}` is {count}, which is no count", metric.name));
        }
    }

    let network = task.random_edges()?;
    let source = task.source()?;
    let target = task.target()?;
    let paths = KnownRange::of_paths(network, source, target);
    let known = memoryless::flooding(network, source, target).map_or(paths, KnownRange::exactly);
    // A solver that cuts the sum of P(X ≥ i) short states it as both the value and the lower end.
    // Such a value may be below the earliest possible arrival, so only its upper end is tested.
    let is_partial_sum = lower == Some(value) && upper.is_some() && value >= 0.0;
    paths.admit_at_most(if is_partial_sum { high } else { value })?;
    known.admit_at_least(value / IMPLAUSIBLE_FACTOR)?;
    // The interval of a mean of samples may miss the true value. Any other interval must hold it.
    let is_sampled = answer.optional_number(SAMPLES)?.is_some_and(|samples| samples > 0.0);
    if lower.is_some() && !is_sampled {
        known.admit_at_least(low)?;
    }
    if upper.is_some() && !is_sampled {
        known.admit_at_most(high)?;
    }
    let mut is_exact = known.pin(value) && low >= 0.0;
    if let Some(stated) = answer.optional_number(BEST_PATH)? {
        let best_path = paths.of_best_path(network);
        best_path.admit(stated).map_err(|fault| format!("`best_path` is {stated}, but {fault}"))?;
        is_exact &= best_path.pin(stated);
    }
    Ok(Checked::of_part(is_exact).min(survival::check(task, answer, paths)?))
}

pub(super) fn policy(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let value = answer.number(EXPECTED_ARRIVAL)?;
    let network = task.random_edges()?;
    let source = task.source()?;
    let target = task.target()?;
    let paths = KnownRange::of_paths(network, source, target);
    paths.admit(value)?;
    if let Some(table) = answer.json_witness()? {
        let level = bellman::check(task, table, value)?;
        // A table that leaves out the source does not show that its value is infinite.
        return Ok(level.min(Checked::of_part(value.is_finite() || paths.pin(value))));
    }
    let known = memoryless::traveller(network, source, target).map_or(paths, KnownRange::exactly);
    known.admit(value)?;
    Ok(Checked::of_part(known.pin(value)))
}

/// Verifies only that the flood is not later than the traveller.
pub(super) fn fitted_gap(_: &Task, answer: &Answer) -> Result<Checked, String> {
    let flooding = answer.number(FLOODING)?;
    let policy = answer.number(TRAVELLER)?;
    if !(0.0..=policy * (1.0 + 1e-6)).contains(&flooding) {
        return Err(format!("no flood takes {flooding} days where one traveller takes {policy}"));
    }
    Ok(Checked::No)
}
