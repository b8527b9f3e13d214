//! `explore-roundabout`: the construction of Lahtin and Zamaraev.

mod cover;
mod lemmas;
mod picture;
mod process;
mod schedule;
mod solver;

#[cfg(test)]
pub(super) use cover::Cover;
pub use cover::TupleSearch;
pub(super) use process::{Agent, Roundabout};
pub(super) use schedule::roundabout_watched;
pub use schedule::{RoundaboutRun, roundabout, roundabout_paper};
