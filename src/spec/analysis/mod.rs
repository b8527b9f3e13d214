//! Rows in, verdicts out: selection, groups, aggregates, and the evidence for each claim.
//!
//! An expression is evaluated in two ways. A [`Group`] gives its value *so far*, on the rows that
//! are there. `sure` gives what it must be however the missing rows turn out. Only that settles a
//! claim, a published value, a macro or a cell of a table.

mod aggregate;
mod audit;
mod bootstrap;
mod derive;
mod enumerated;
mod evidence;
mod gathering;
mod group;
mod identity;
mod machines;
mod range;
mod ranking;
mod selection;
mod settled;
mod shrinking;
mod sides;
mod sure;
#[cfg(test)]
mod tests;
mod verdict;
mod weighing;

pub use audit::Audit;
pub(crate) use derive::{derive, over_lines};
pub use enumerated::Enumerated;
pub use evidence::{Case, Comparison, Evidence, Standing};
pub use group::{Group, contributes, split, weight_of};
pub use identity::{describe, describe_row, distinguishing, line_keys, runs_of};
pub use selection::Selected;
pub use shrinking::{Candidates, Counterexample, Refutation};
pub use sides::Side;
pub use verdict::{Counts, Judged, Judgement, Verdict, judge};
