//! Edge-deficient temporal graphs, whose snapshots come on demand.

mod adversaries;
pub(crate) mod cycle;
pub(crate) mod decoy;
pub(crate) mod deficient;
mod deletions;
pub(crate) mod ladder;
mod parameters;
pub(crate) mod searched;
