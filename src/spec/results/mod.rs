//! The row that a run leaves: all that analysis and reports see of it.

mod kept_table;
mod lines;
mod neighbours;
mod outcome;
mod row;
mod sheet;
pub mod statistics;
mod trials;

pub use kept_table::{KeptTable, KeptTables, write_csv};
pub use lines::{LINE, Line};
pub use outcome::{Basis, Details, Doubt, Machine, Outcome, Output, Process, Status, is_default};
pub use row::Row;
pub use sheet::Sheet;
pub use trials::combine_trials;
