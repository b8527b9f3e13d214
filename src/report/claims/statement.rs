//! One statement of a claim, with its cases and tables.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;
use tempolab_spec::{
    Statement, Term, Test,
    analysis::{Case, Comparison, Evidence},
};

use super::words::{Teller, coverage};
use crate::{markdown, number};

#[derive(Debug, Clone, Serialize)]
pub struct StatementView {
    pub says: String,
    says_html: String,
    check: Option<String>,
    pub coverage: String,
    /// The counterexample, or what the check came to.
    cases: Vec<String>,
    groups: Option<Groups>,
    side_by_side: Option<SideBySide>,
}

/// The sides of a check in each group, those in which it is false first.
#[derive(Debug, Clone, Serialize)]
struct Groups {
    sides: Vec<String>,
    /// Each has its group, its sides, and a remark unless it is settled as true.
    lines: Vec<(String, Vec<String>, Option<&'static str>)>,
    more: usize,
}

/// Published and measured values: a line for each instance or group, and a pair for each metric.
#[derive(Debug, Clone, Serialize)]
struct SideBySide {
    metrics: Vec<String>,
    has_names: bool,
    lines: Vec<(String, Vec<Pair>)>,
    /// Why the values with a dagger are not settled.
    reservations: String,
}

#[derive(Debug, Clone, Default, Serialize)]
struct Pair {
    published: String,
    measured: String,
    differs: bool,
}

impl StatementView {
    pub(super) fn of(statement: &Statement, evidence: &Evidence, teller: &Teller) -> Self {
        let check = match &statement.test {
            Test::Check(check) => Some(check.text.trim().to_owned()),
            Test::Published(_) => None,
        };
        let groups = (evidence.shown.len() > 1).then(|| Groups::of(&evidence.shown, teller));
        let is_of_row = evidence
            .counterexample
            .as_ref()
            .is_some_and(|case| case.row.is_some() && !case.sides.is_empty());
        let counterexample =
            teller.counterexample(evidence).filter(|_| check.is_some() && is_of_row);
        let shown = evidence.shown.iter().filter(|case| groups.is_none() && !case.sides.is_empty());
        Self {
            says: statement.says.trim().to_owned(),
            says_html: markdown::inline(&statement.says),
            coverage: coverage(evidence, &statement.test, teller),
            cases: counterexample.into_iter().chain(shown.map(|case| teller.case(case))).collect(),
            groups,
            side_by_side: check.is_none().then(|| SideBySide::of(&evidence.comparisons, teller.by)),
            check,
        }
    }
}

impl Groups {
    fn of(cases: &[Case], teller: &Teller) -> Self {
        const SHOWN: usize = 24;
        let sides: IndexSet<&String> =
            cases.iter().flat_map(|case| &case.sides).map(|side| &side.text).collect();
        let mut cases: Vec<&Case> = cases.iter().collect();
        cases.sort_by_key(|case| (case.holds, case.holds == case.is_settled));
        let line = |case: &&Case| {
            let known = teller.sides(case);
            let values = sides
                .iter()
                .map(|side| known.get(side.as_str()).cloned().unwrap_or("–".to_owned()));
            let remark = match (case.holds, case.is_settled) {
                (true, true) => None,
                (true, false) => Some("true so far"),
                (false, false) => Some("false so far"),
                (false, true) => Some("false"),
            };
            (case.title(teller.by), values.collect(), remark)
        };
        Self {
            lines: cases.iter().take(SHOWN).map(line).collect(),
            sides: sides.iter().map(|side| (*side).clone()).collect(),
            more: cases.len().saturating_sub(SHOWN),
        }
    }
}

impl SideBySide {
    fn of(comparisons: &[Comparison], by: &[Term]) -> Self {
        let metrics: IndexSet<&str> =
            comparisons.iter().map(|it| it.printed.term.text.as_str()).collect();
        let mut lines = IndexMap::<String, Vec<Pair>>::new();
        for comparison in comparisons {
            let pairs = lines
                .entry(comparison.title(by))
                .or_insert_with(|| vec![Pair::default(); metrics.len()]);
            let column = metrics.get_index_of(comparison.printed.term.text.as_str());
            pairs[column.expect("it is one of them")] = Pair::of(comparison);
        }
        let measured = comparisons.iter().filter(|it| it.measured.is_some());
        let reservations: BTreeSet<&str> =
            measured.flat_map(|it| &it.reservations).map(String::as_str).collect();
        Self {
            metrics: metrics.into_iter().map(str::to_owned).collect(),
            has_names: lines.keys().any(|name| !name.is_empty()),
            lines: lines.into_iter().collect(),
            reservations: Vec::from_iter(reservations).join(", "),
        }
    }
}

impl Pair {
    fn of(
        Comparison { printed, measured, is_contradicted, reservations, .. }: &Comparison,
    ) -> Self {
        let digits =
            printed.text.trim_start_matches(['0', '.', '-']).chars().take_while(|&c| c != 'e');
        let digits = (digits.filter(char::is_ascii_digit).count() + 1).max(4);
        let dagger = if reservations.is_empty() { "" } else { "†" };
        Self {
            published: printed.text.clone(),
            measured: measured
                .as_ref()
                .map_or("–".to_owned(), |it| number::value(it, digits) + dagger),
            differs: *is_contradicted,
        }
    }
}
