//! What the rows say of one statement.

use std::collections::BTreeMap;

use tempolab_core::value::Value;

use super::{Enumerated, Selected, describe, gathering, sides::Side};
use crate::{
    Printed, PublishedLine, Selection, Term, Test,
    results::{Row, Sheet},
};

#[derive(Default)]
pub struct Evidence<'s> {
    /// The number of rows that it is about, and of those that had the values to judge it. A published
    /// line with no run counts as a row.
    pub planned: usize,
    pub covered: usize,
    pub(super) enumerated: Enumerated,
    /// Why the others are not covered, with their number for each reason.
    pub gaps: BTreeMap<String, usize>,
    /// The first text that stood where a number or a condition is needed.
    pub misplaced_text: Option<(Row<'s>, String)>,
    /// The number of rows, groups or published values that contradict it, whatever else is missing.
    pub contradictions: usize,
    /// The smallest of them, and in which trial that is if trials differ.
    pub counterexample: Option<Case<'s>>,
    pub trial: Option<usize>,
    /// The first that is false so far, though what is missing could change that.
    pub suspect: Option<Case<'s>>,
    /// For a check that aggregates, each group; for an inequality on rows, the row closest to failing.
    pub shown: Vec<Case<'s>>,
    pub comparisons: Vec<Comparison<'s>>,
    /// The conditions that it compares, and that never varied.
    pub unvaried: Vec<Side>,
    /// For an inequality, the least factor by which it holds.
    pub slack: Option<f64>,
    /// Whether it is true somewhere, at least so far.
    pub(super) has_support: bool,
    /// Whether something that is missing could still contradict it.
    pub(super) is_open: bool,
    /// Whether it is also about rows that can never have what it reads, or about lines with no run or no number.
    pub(super) overreaches: bool,
}

/// A row or a group, with the values that decide a check on it.
#[derive(Clone)]
pub struct Case<'s> {
    /// The row, unless it is a whole group.
    pub row: Option<Row<'s>>,
    /// The published line that it is held against, if any, and the values that its group was split by.
    pub line: Option<&'s PublishedLine>,
    pub key: Vec<Option<Value>>,
    pub sides: Vec<Side>,
    pub holds: bool,
    /// Whether that stays so, whatever is missing.
    pub is_settled: bool,
}

/// A published value beside ours.
pub struct Comparison<'s> {
    pub line: &'s PublishedLine,
    pub printed: &'s Printed,
    pub key: Vec<Option<Value>>,
    /// The value that disagrees if one does, and otherwise the mean over the rows.
    pub measured: Option<Value>,
    pub is_contradicted: bool,
    /// Why `measured` may not be the value over all of its rows.
    pub reservations: Vec<String>,
}

impl Comparison<'_> {
    /// Its line's keys, and those of its group.
    pub fn title(&self, by: &[Term]) -> String {
        title(Some(self.line), by, &self.key)
    }
}

impl Case<'_> {
    pub fn title(&self, by: &[Term]) -> String {
        title(self.line, by, &self.key)
    }
}

fn title(line: Option<&PublishedLine>, by: &[Term], key: &[Option<Value>]) -> String {
    let parts = line.map(PublishedLine::title).into_iter().chain([describe(by, key)]);
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ")
}

/// From the worst to the best.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Spoilt,
    Contradicted,
    Unknown,
    TrueSoFar,
    TrueWhereItApplies,
    True,
}

impl<'s> Evidence<'s> {
    /// Its enumerations, if it is true and each of their instances was judged.
    pub fn exhausted(&self) -> Option<&Enumerated> {
        let is_whole = self.standing() == Standing::True && self.gaps.is_empty();
        is_whole.then_some(&self.enumerated)
    }

    /// The evidence of the worst trial. Unless it is `judged`, published values are only shown.
    pub(super) fn of(
        test: &'s Test,
        selection: &Selection,
        sheet: &'s Sheet,
        judged: bool,
    ) -> Self {
        let gather = |sheet: &'s Sheet| Self {
            trial: sheet.trial,
            ..gathering::gather(test, selection, Selected::of(sheet, selection), judged)
        };
        let of_readings = sheet.readings().iter().map(gather);
        let worst = of_readings.min_by_key(Self::standing).expect("a sheet has a reading");
        if worst.standing() <= Standing::Contradicted || !sheet.rows().any(Row::is_outdated) {
            return worst;
        }
        // Outdated results settle nothing, but they are what there is to show.
        let mut stored = gather(sheet);
        let cases = stored.shown.iter_mut().chain(&mut stored.counterexample);
        cases.for_each(|case| case.is_settled &= !worst.is_open);
        stored.comparisons.iter_mut().for_each(|comparison| comparison.is_contradicted = false);
        Self {
            has_support: worst.has_support || stored.standing() >= Standing::TrueSoFar,
            suspect: stored.counterexample.or(stored.suspect),
            shown: stored.shown,
            comparisons: stored.comparisons,
            ..worst
        }
    }

    pub fn standing(&self) -> Standing {
        match self {
            Self { misplaced_text: Some(_), .. } => Standing::Spoilt,
            Self { contradictions: 1.., .. } => Standing::Contradicted,
            Self { has_support: false, .. } => Standing::Unknown,
            Self { is_open: true, .. } => Standing::TrueSoFar,
            Self { overreaches: true, .. } => Standing::TrueWhereItApplies,
            _ => Standing::True,
        }
    }
}
