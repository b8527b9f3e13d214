//! Edge-deficient temporal graphs, whose snapshots come on demand.

mod adversaries;
mod cycle;
mod decoy;
mod deficient;
mod ladder;
mod searched;
mod weather;
