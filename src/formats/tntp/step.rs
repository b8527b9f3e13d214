//! Whether a step is fine enough for a network's links.

use std::path::Path;

use tempolab_core::error::Error;

use crate::doubt::{Propose, Stop};

/// By how much the default step may change a link's free-flow time, on average.
const TOLERANCE: f64 = 0.06;
/// The steps that are proposed, in seconds.
const FINER: [f64; 9] = [3.0, 2.0, 1.0, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01];

/// Stops if the default `step` distorts these positive times, in seconds.
pub(super) fn check(times: &[f64], step: f64, path: &Path) -> Result<(), Stop> {
    let error = rounding_error(times, step);
    if error <= TOLERANCE {
        return Ok(());
    }
    let finer = FINER.into_iter().find(|&finer| rounding_error(times, finer) <= TOLERANCE);
    let remedy = match finer {
        Some(finer) => format!("step={finer} keeps that within {:.0}%", TOLERANCE * 100.0),
        None => format!(
            "some are too short for any step, so give the one that suits, as in step={step}"
        ),
    };
    let cause = format!(
        "steps of {step} s change a link's time by {:.0}% on average; {remedy}",
        error * 100.0
    );
    Err(Error::in_file(path, cause).propose("step", finer.unwrap_or(step)))
}

fn rounding_error(times: &[f64], step: f64) -> f64 {
    let errors =
        times.iter().map(|time| ((time / step).round().max(1.0) * step / time - 1.0).abs());
    errors.sum::<f64>() / times.len().max(1) as f64
}
