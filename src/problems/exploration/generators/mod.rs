//! Edge-deficient temporal graphs, whose snapshots come on demand.

mod adversaries;
mod cycle;
mod decoy;
mod deficient;
mod deletions;
mod ladder;
mod parameters;
mod searched;
