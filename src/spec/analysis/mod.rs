//! Rows in, verdicts out: selection, groups, aggregates, and the evidence for each claim.

mod aggregate;
mod audit;
mod evidence;
mod group;
mod identity;
mod ranges;
mod sides;
#[cfg(test)]
mod tests;
mod verdict;

pub use aggregate::counts_unsolved_row;
pub use audit::Audit;
pub use evidence::{Case, Comparison, Evidence};
pub use group::{Group, select, split};
pub use identity::{describe, describe_row, distinguishing};
pub use sides::Side;
pub use verdict::Verdict;
pub use verdict::{Counts, Judged, Judgement, judge};
