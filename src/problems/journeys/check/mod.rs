//! The checkers. They search from one source at a time, and share no code with the sweep.

mod counting;
mod journey;
mod measures;
mod search;

pub(super) use journey::journey;
pub(super) use measures::{betweenness, closeness, reachability};
