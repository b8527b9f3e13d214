//! Holds the metrics that describe a density and a plan to the witness.

use tempolab_core::catalog::{Answer, Checked, Task};

use super::ROUNDING;
use crate::{
    metrics::{
        CORE_EDGES, DENSITIES, MAX_DENSITY, MEAN_ARRIVAL, MEAN_HOPS, MIN_DENSITY, MISMATCH,
        PLAN_PATHS, TOP_EDGES,
    },
    profile::{Profile, ranked},
    question::Goal,
};

pub(super) fn check(task: &Task, answer: &Answer, witness: &Profile) -> Result<Checked, String> {
    let own = witness.add_to(Answer::new(), task)?;
    answer.expect(PLAN_PATHS, witness.plan.len() as f64, 0.0)?;
    for metric in
        [MEAN_HOPS, MEAN_ARRIVAL, MAX_DENSITY, MIN_DENSITY, CORE_EDGES, MISMATCH, TOP_EDGES]
    {
        if own.get(metric).is_none() {
            answer.expect_none(&[metric], "its witness gives that no value")?;
        }
    }
    for metric in [MEAN_HOPS, MEAN_ARRIVAL, MAX_DENSITY, MIN_DENSITY, CORE_EDGES] {
        if let Some(value) = own.optional_number(metric)? {
            answer.expect(metric, value, ROUNDING)?;
        }
    }
    if let Some(value) = own.optional_number(MISMATCH)?
        && let Some(stated) = answer.optional_number(MISMATCH)?
    {
        // It is a difference of shares, and the dual exponent magnifies their round-off.
        let Goal { p, .. } = task.params();
        let is_near = (stated - value).abs() <= 1e-10 * p / (p - 1.0);
        if !is_near || stated < 0.0 {
            return Err(format!("`mismatch` is {value}, not {stated}"));
        }
    }
    let densities = ranked(witness.density);
    answer.expect_curve(DENSITIES, |rank, stated| {
        let density = densities.get((rank - 1.0) as usize);
        rank >= 1.0
            && rank.fract() == 0.0
            && density.is_some_and(|density| (stated - density).abs() <= ROUNDING * density)
    })?;
    // Other text may list tied edges in another order, or round their shares in another way.
    let top_edges = answer.get(TOP_EDGES);
    Ok(Checked::of_part(top_edges.is_none() || top_edges == own.get(TOP_EDGES)))
}
