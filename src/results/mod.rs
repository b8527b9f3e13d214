//! The row that a run leaves: all that analysis and reports see of it.

mod neighbours;
mod outcome;
mod row;
mod sheet;
pub(crate) mod statistics;
mod trials;

pub(crate) use outcome::{Doubt, Machine, Outcome, Output, Process, Status};
pub(crate) use row::Row;
pub(crate) use sheet::Sheet;
pub(crate) use trials::combine_trials;
