//! One statement of a claim, with its cases and tables.

use indexmap::IndexSet;
use serde::Serialize;
use tempolab_spec::{
    Statement, Test,
    analysis::{Case, Evidence},
};

use super::{
    SideBySide,
    words::{Teller, coverage},
};
use crate::markdown;

#[derive(Debug, Clone, Serialize)]
pub struct StatementView {
    pub says: String,
    says_html: String,
    check: Option<String>,
    pub coverage: String,
    /// The counterexample, or what the check came to.
    cases: Vec<String>,
    groups: Option<Groups>,
    pub(crate) side_by_side: Option<SideBySide>,
}

/// The sides of a check in each group, those in which it is false first.
#[derive(Debug, Clone, Serialize)]
struct Groups {
    sides: Vec<String>,
    /// Each has its group, its sides, and a remark unless it is settled as true.
    lines: Vec<(String, Vec<String>, Option<&'static str>)>,
    more: usize,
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
