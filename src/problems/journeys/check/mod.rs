//! The checkers. They search from one source at a time, and share no code with the sweep.

mod counting;
mod flood;
mod journey;
mod measures;
mod search;

pub(super) use journey::{foremost, journey};
pub(super) use measures::{betweenness, closeness, reachability};
