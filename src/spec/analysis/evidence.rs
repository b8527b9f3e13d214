//! Holds one statement against the rows.

use std::collections::{BTreeMap, HashMap};

use tempolab_core::{
    expr::{Evaluated, Expr, Gap, Node, Scope},
    value::Value,
};

use super::{
    Group, aggregate,
    group::Selected,
    ranges::Ranges,
    sides::{self, Side},
    split,
};
use crate::{
    Printed, Term, Test,
    results::{Row, statistics},
};

/// What the rows say of a statement.
#[derive(Default)]
pub struct Evidence<'s> {
    /// The number of rows that it is about, and of those that had the values to judge it.
    pub planned: usize,
    pub covered: usize,
    /// Why the others are not covered, with their number for each reason.
    pub gaps: BTreeMap<String, usize>,
    /// The first text that stood where a number or a condition is needed.
    pub misplaced_text: Option<(Row<'s>, String)>,
    /// The number of rows, groups or published values that contradict it.
    pub contradictions: usize,
    /// The smallest of them.
    pub counterexample: Option<Case<'s>>,
    /// For a check that aggregates, each group; for an inequality on rows, the row closest to failing.
    pub shown: Vec<Case<'s>>,
    pub comparisons: Vec<Comparison<'s>>,
    /// For an inequality, the least factor by which it holds.
    pub slack: Option<f64>,
    closest: Option<(f64, Case<'s>)>,
}

/// A row or a group, with the values that decide a check on it.
#[derive(Clone)]
pub struct Case<'s> {
    /// The row, unless it is a whole group.
    pub row: Option<Row<'s>>,
    pub key: Vec<Option<Value>>,
    pub sides: Vec<Side>,
    pub holds: bool,
}

/// A published value beside ours.
pub struct Comparison<'s> {
    pub printed: &'s Printed,
    pub key: Vec<Option<Value>>,
    /// The value that disagrees if one does, and otherwise the mean over the rows.
    pub measured: Option<Value>,
    pub agrees: bool,
}

/// For each row that a statement is about, whether it has all that the statement reads.
type Coverage<'s> = BTreeMap<usize, (Row<'s>, Evaluated<()>)>;

impl<'s> Evidence<'s> {
    /// Unless it is `judged`, a published value is set beside the mean even where rows disagree.
    pub(super) fn gather(
        test: &'s Test,
        selected: &Selected<'s>,
        by: &[Term],
        judged: bool,
    ) -> Self {
        let mut evidence = Self::default();
        match test {
            Test::Check(check) => {
                for group in split(&selected.rows, by) {
                    evidence.check(check, &group);
                }
                let closest = evidence.closest.take().filter(|_| evidence.contradictions == 0);
                evidence.shown.extend(closest.map(|(_, case)| case));
            }
            Test::Published(values) => evidence.compare_all(values, &selected.rows, by, judged),
        }
        for (row, gap) in &selected.undecided {
            let is_about_it = match test {
                Test::Check(_) => true,
                Test::Published(values) => values.iter().any(|printed| is_about(printed, *row)),
            };
            if is_about_it {
                evidence.count(*row, Err(gap.clone()));
            }
        }
        evidence
    }

    /// Whether it is true where it could be judged, unless it could be nowhere.
    pub(super) fn holds(&self) -> Option<bool> {
        if self.contradictions > 0 {
            return Some(false);
        }
        (self.covered > 0).then_some(true)
    }

    pub fn is_complete(&self) -> bool {
        self.covered == self.planned
    }

    fn count(&mut self, row: Row<'s>, coverage: Evaluated<()>) {
        self.planned += 1;
        let Err(gap) = coverage else { return self.covered += 1 };
        *self.gaps.entry(gap.to_string()).or_default() += 1;
        if let Gap::Text(misplaced) = gap {
            let row = misplaced.row.map_or(row, |index| row.sheet.row(index));
            self.misplaced_text.get_or_insert((row, misplaced.text));
        }
    }

    fn contradict(&mut self, row: Option<Row<'s>>, case: impl FnOnce() -> Case<'s>) {
        self.contradictions += 1;
        if self.counterexample.as_ref().is_none_or(|known| size(row) < size(known.row)) {
            self.counterexample = Some(case());
        }
    }

    fn note_slack(&mut self, check: &Term, scope: &dyn Scope) {
        self.slack =
            self.slack.into_iter().chain(sides::slack(&check.expr, scope)).reduce(f64::min);
    }

    fn check(&mut self, check: &Term, group: &Group<'s>) {
        if check.expr.aggregates() && is_one_for_group(&check.expr, group) {
            return self.check_group(check, group);
        }
        for &row in &group.rows {
            self.check_row(check, group, row);
        }
    }

    fn check_group(&mut self, check: &Term, group: &Group<'s>) {
        let expr = &check.expr;
        let mut verdict = expr.test(group);
        let coverage: Vec<_> = group.rows.iter().map(|&row| reads_all(expr, row)).collect();
        let mut sides = sides::values(check, group);
        if coverage.iter().any(Result::is_err) && !matches!(verdict, Err(Gap::Text(_))) {
            let ranges = Ranges { group, row: None, over_all_rows: true };
            if verdict != Ok(false) && ranges.of(expr).is_false() {
                verdict = Ok(false);
                sides = sides::least_values(check, ranges);
            } else if verdict == Ok(false) && !is_refuted_in_any_case(expr, ranges) {
                verdict = Err(Gap::TooFew);
            }
        }
        for (&row, own) in group.rows.iter().zip(coverage) {
            let is_spoilt = matches!(verdict, Err(Gap::Text(_)));
            let whole = verdict.clone().map(drop);
            self.count(row, if is_spoilt { whole } else { own.and(whole) });
        }
        let Ok(holds) = verdict else { return };
        self.note_slack(check, group);
        let case = Case { row: None, key: group.key.clone(), sides, holds };
        if !holds {
            self.contradict(None, || case.clone());
        }
        self.shown.push(case);
    }

    fn check_row(&mut self, check: &Term, group: &Group<'s>, row: Row<'s>) {
        let expr = &check.expr;
        let scope = group.around(row);
        let case = |sides, holds| Case { row: Some(row), key: group.key.clone(), sides, holds };
        let verdict = aggregate::has_say(expr, row).and_then(|()| expr.test(&scope));
        self.count(row, verdict.clone().and_then(|_| aggregate::counts_in(expr, row)));
        match verdict {
            Ok(false) => self.contradict(Some(row), || case(sides::values(check, &scope), false)),
            Ok(true) => {
                let margin = sides::margin(expr, &scope);
                if let Some(margin) =
                    margin.filter(|&it| self.closest.as_ref().is_none_or(|known| it < known.0))
                {
                    self.closest = Some((margin, case(sides::values(check, &scope), true)));
                }
            }
            Err(Gap::Unanswered("timeout")) => {
                let ranges = Ranges { group, row: Some(row), over_all_rows: false };
                // What is false without its time is not refuted by the timeout.
                if expr.test(&scope).is_err() && ranges.of(expr).is_false() {
                    self.contradict(Some(row), || case(sides::least_values(check, ranges), false));
                }
                return;
            }
            Err(_) => return,
        }
        self.note_slack(check, &scope);
    }

    fn compare_all(&mut self, values: &'s [Printed], rows: &[Row<'s>], by: &[Term], judged: bool) {
        let mut by_name: HashMap<Option<&str>, Vec<Row>> = HashMap::from([(None, rows.to_vec())]);
        for &row in rows {
            by_name.entry(Some(&row.planned().instance.name)).or_default().push(row);
        }
        let mut coverage = Coverage::new();
        for printed in values {
            let groups =
                split(by_name.get(&printed.name.as_deref()).map_or(&[], Vec::as_slice), by);
            if groups.is_empty() {
                self.comparisons.push(Comparison {
                    printed,
                    key: Vec::new(),
                    measured: None,
                    agrees: true,
                });
            }
            for group in groups {
                let measured = measure(printed, &group, &mut coverage);
                self.compare(printed, &group, &measured, judged);
            }
        }
        for (row, coverage) in coverage.into_values() {
            self.count(row, coverage);
        }
    }

    fn compare(
        &mut self,
        printed: &'s Printed,
        group: &Group<'s>,
        measured: &[(Row<'s>, Value)],
        judged: bool,
    ) {
        let aggregates = printed.term.expr.aggregates();
        let differing: Vec<_> =
            measured.iter().filter(|(_, it)| judged && !printed.matches(it)).collect();
        for (row, value) in differing.iter().take(if aggregates { 1 } else { usize::MAX }) {
            let row = (!aggregates).then_some(*row);
            let sides = [
                (printed.term.text.as_str(), value.clone()),
                ("published", printed.text.as_str().into()),
            ];
            let sides =
                sides.map(|(text, value)| Side { text: text.to_owned(), value, is_least: false });
            self.contradict(row, || Case {
                row,
                key: group.key.clone(),
                sides: sides.into(),
                holds: false,
            });
        }
        let shown = match (differing.first(), measured.first()) {
            (Some((_, value)), _) => Some(value.clone()),
            (None, Some((_, first))) if measured.iter().all(|(_, value)| value == first) => {
                Some(first.clone())
            }
            _ => {
                let numbers: Vec<f64> = measured.iter().filter_map(|(_, it)| it.number()).collect();
                statistics::mean(&numbers).map(Value::Real)
            }
        };
        let key = group.key.clone();
        self.comparisons.push(Comparison {
            printed,
            key,
            measured: shown,
            agrees: differing.is_empty(),
        });
    }
}

fn is_about(printed: &Printed, row: Row) -> bool {
    printed.name.as_ref().is_none_or(|name| *name == row.planned().instance.name)
}

/// What each row of a group has for a published value. One that has nothing is not covered.
fn measure<'s>(
    printed: &Printed,
    group: &Group<'s>,
    coverage: &mut Coverage<'s>,
) -> Vec<(Row<'s>, Value)> {
    let expr = &printed.term.expr;
    let mut measured = Vec::new();
    for &row in &group.rows {
        let say = if expr.aggregates() {
            aggregate::counts_in(expr, row)
        } else {
            aggregate::has_say(expr, row)
        };
        let (_, so_far) = coverage.entry(row.index).or_insert((row, Ok(())));
        match say.and_then(|()| expr.evaluate(&group.around(row))) {
            Ok(Value::Text(text)) if printed.is_number() && expr.is_reported(&row) => {
                *so_far = Err(Gap::text(&text))
            }
            Ok(value) => measured.push((row, value)),
            Err(gap) if so_far.is_ok() || matches!(gap, Gap::Text(_)) => *so_far = Err(gap),
            Err(_) => {}
        }
    }
    measured
}

/// A counterexample's size, by which the smallest is chosen.
fn size(row: Option<Row>) -> [u64; 3] {
    ["edges", "vertices", "contacts"]
        .map(|name| row.and_then(|row| row.metric(name)?.number()).map_or(u64::MAX, |it| it as u64))
}

/// Whether a check that is false on the rows that have their values stays so whatever `any` and
/// `all` would make of the others.
fn is_refuted_in_any_case(expr: &Expr, ranges: Ranges) -> bool {
    !expr.parts().any(Expr::is_quantifier)
        || Ranges { over_all_rows: false, ..ranges }.of(expr).is_false()
}

/// Why a row lacks something that a check on its whole group reads, if it does.
fn reads_all(expr: &Expr, row: Row) -> Evaluated<()> {
    match &expr.node {
        Node::Aggregate(..) => aggregate::counts_in(expr, row),
        Node::Name(_) => match row.evaluate(expr) {
            Ok(_) | Err(Gap::Inapplicable) => Ok(()),
            Err(gap) => Err(gap),
        },
        _ => expr.operands().into_iter().try_for_each(|operand| reads_all(operand, row)),
    }
}

/// Whether all that stands outside the aggregates is the same on all rows.
fn is_one_for_group(expr: &Expr, group: &Group) -> bool {
    match &expr.node {
        Node::Name(name) => group.value(name).is_some(),
        Node::Aggregate(..) => true,
        Node::PerVertex(..) => false,
        Node::Call(function, _) if function.reads_further() => false,
        _ => expr.operands().iter().all(|operand| is_one_for_group(operand, group)),
    }
}
