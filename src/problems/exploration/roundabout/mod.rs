//! `explore-roundabout`: the construction of Lahtin and Zamaraev.

pub(crate) mod cover;
mod lemmas;
mod picture;
mod process;
mod schedule;
pub(crate) mod solver;

pub(super) use process::{Agent, Roundabout};
pub(super) use schedule::roundabout_watched;
pub use schedule::{RoundaboutRun, roundabout};
