//! The row that a run leaves: all that analysis and reports see of it.

mod neighbours;
mod outcome;
mod row;
mod sheet;
pub mod statistics;
mod trials;

pub use outcome::{Basis, Details, Doubt, Machine, Outcome, Output, Process, Status, is_default};
pub use row::Row;
pub use sheet::Sheet;
pub use trials::combine_trials;
