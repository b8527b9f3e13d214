//! Edge-deficient temporal graphs, whose snapshots come on demand.

mod adversaries;
pub(crate) mod all_roundabouts;
pub(crate) mod cycle;
pub(crate) mod decoy;
pub(crate) mod deficient;
mod deletions;
pub(crate) mod ladder;
mod parameters;
pub(crate) mod searched;
pub(crate) mod star;

use tempolab_core::catalog::Metric;

const LOWER_BOUND: Metric =
    Metric::new("lower_bound", "A day before which no exploration arrives, from any start.");
