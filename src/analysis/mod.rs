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

pub(crate) use aggregate::counts_unsolved_row;
pub(crate) use audit::Audit;
pub(crate) use evidence::{Case, Comparison, Evidence};
pub(crate) use group::{Group, select, split};
pub(crate) use identity::{describe, describe_row, distinguishing};
pub(crate) use sides::Side;
pub use verdict::Verdict;
pub(crate) use verdict::{Counts, Judged, Judgement, judge};
