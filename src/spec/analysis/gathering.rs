//! Holds one statement against the rows of one sheet.

use std::collections::{BTreeMap, HashMap};

use tempolab_core::{
    expr::{Evaluated, Expr, Gap, Node},
    value::Value,
};

use super::{
    Case, Comparison, Enumerated, Evidence, Group, Selected, aggregate,
    sides::{self, Sides},
    split,
    weighing::{Condition, Weighing},
    weight_of,
};
use crate::{
    Printed, PublishedLine, Selection, Term, Test,
    results::{Row, statistics},
};

const NO_NUMBER: Gap = Gap::Unsure("published as no number");

pub(super) fn gather<'s>(
    test: &'s Test,
    selection: &Selection,
    selected: Selected<'s>,
    judged: bool,
) -> Evidence<'s> {
    let meets_rows_once = matches!(test, Test::Check(_));
    let mut gatherer = Gatherer { judged, meets_rows_once, ..Gatherer::default() };
    gatherer.evidence.enumerated = Enumerated::of(&selected.rows);
    match test {
        Test::Check(check) => gatherer.check(check, &selected, &selection.by),
        Test::Published(published) => {
            let mut index = Index { selected: &selected, by_keys: HashMap::new() };
            for line in &published.lines {
                gatherer.line(line, &index.rows_of(line), &selection.by);
            }
        }
    }
    gatherer.finish()
}

#[derive(Default)]
struct Gatherer<'s> {
    evidence: Evidence<'s>,
    judged: bool,
    /// Whether no row comes twice, so that one which is covered need only be counted.
    meets_rows_once: bool,
    /// For each other row that the statement is about, whether it has all that the statement reads.
    coverage: BTreeMap<(usize, Option<usize>), (Row<'s>, Evaluated<()>)>,
    lines_with_no_run: usize,
    closest: Option<(f64, Case<'s>)>,
}

impl<'s> Gatherer<'s> {
    fn check(&mut self, check: &Term, selected: &Selected<'s>, by: &[Term]) {
        let condition = Condition { expr: &check.expr, sides: sides::of(check), published: None };
        for group in selected.groups(by) {
            self.hold(&condition, &group);
        }
        // Rows that are not known may only be able to join the one group, which has weighed that.
        let is_weighed =
            by.is_empty() && !selected.rows.is_empty() && is_all_aggregates(&check.expr);
        self.leave_open(selected, is_weighed);
        self.evidence.unvaried = sides::unvaried(check, &selected.rows);
    }

    fn line(&mut self, line: &'s PublishedLine, selected: &Selected<'s>, by: &[Term]) {
        let groups = selected.groups(by);
        self.leave_open(selected, false);
        self.lines_with_no_run += usize::from(groups.is_empty() && selected.undecided.is_empty());
        for printed in &line.values {
            let comparison = |key, measured, is_contradicted, reservations| Comparison {
                line,
                printed,
                key,
                measured,
                is_contradicted,
                reservations,
            };
            if groups.is_empty() {
                self.evidence.comparisons.push(comparison(Vec::new(), None, false, Vec::new()));
            }
            let term = &printed.term;
            let sides = Sides::from([(term.text.as_str(), &term.expr)]);
            let condition =
                Condition { expr: &printed.agreement, sides, published: Some((line, printed)) };
            for group in &groups {
                let before = self.evidence.contradictions;
                if measured(printed, group, false).is_some_and(|it| printed.says_nothing_of(&it)) {
                    self.evidence.overreaches = true;
                    group.rows.iter().for_each(|&row| self.cover(row, Err(NO_NUMBER)));
                } else {
                    self.hold(&condition, group);
                }
                let is_contradicted = self.evidence.contradictions > before;
                let measured = measured(printed, group, is_contradicted);
                let reservations = group.reservations(&term.expr).into_iter().collect();
                let comparison =
                    comparison(group.key.clone(), measured, is_contradicted, reservations);
                self.evidence.comparisons.push(comparison);
            }
        }
    }

    fn leave_open(&mut self, selected: &Selected<'s>, is_weighed: bool) {
        self.evidence.is_open |= !is_weighed && selected.candidates().next().is_some();
        for (row, gap) in &selected.undecided {
            self.cover(*row, Err(gap.clone()));
        }
    }

    fn hold(&mut self, condition: &Condition<'_, 's>, group: &Group<'s>) {
        for weighing in Weighing::all(condition, group) {
            weighing.coverage(self.judged).for_each(|(row, coverage)| self.cover(row, coverage));
            self.evidence.is_open |= weighing.is_open();
            let Some(holds) = weighing.holds() else { continue };
            self.evidence.has_support |= holds;
            if !holds && self.judged {
                self.object(&weighing);
            }
            if condition.published.is_none() {
                self.show(condition.expr, &weighing);
            }
        }
    }

    fn object(&mut self, weighing: &Weighing<'_, 's>) {
        let Evidence { contradictions, counterexample, suspect, .. } = &mut self.evidence;
        if !weighing.is_settled() {
            suspect.get_or_insert_with(|| weighing.case());
            return;
        }
        *contradictions += weighing.around.row.map_or(1, Row::weight);
        if counterexample.as_ref().is_none_or(|known| size(weighing.around.row) < size(known.row)) {
            *counterexample = Some(weighing.case());
        }
    }

    /// Keeps each group, and of the rows the one that is closest to failing.
    fn show(&mut self, check: &Expr, weighing: &Weighing<'_, 's>) {
        let (evidence, around) = (&mut self.evidence, &weighing.around);
        evidence.slack =
            evidence.slack.into_iter().chain(sides::slack(check, around)).reduce(f64::min);
        if around.row.is_none() {
            evidence.shown.push(weighing.case());
        } else if weighing.holds() == Some(true)
            && let Some(margin) = sides::margin(check, around)
            && self.closest.as_ref().is_none_or(|(least, _)| margin < *least)
        {
            self.closest = Some((margin, weighing.case()));
        }
    }

    /// Of several reasons why a row is not covered, the first counts, unless a later one is text.
    fn cover(&mut self, row: Row<'s>, coverage: Evaluated<()>) {
        if self.meets_rows_once && coverage.is_ok() {
            self.evidence.covered += row.weight();
            return;
        }
        let place = (row.index, row.line.map(|line| line.number));
        let (_, known) = self.coverage.entry(place).or_insert((row, Ok(())));
        if known.is_ok() || matches!(coverage, Err(Gap::Text(_))) {
            *known = coverage;
        }
    }

    fn finish(self) -> Evidence<'s> {
        let mut evidence = self.evidence;
        let others = weight_of(self.coverage.values().map(|(row, _)| row));
        evidence.planned = evidence.covered + others + self.lines_with_no_run;
        for (row, coverage) in self.coverage.into_values() {
            let Err(gap) = coverage else {
                evidence.covered += row.weight();
                continue;
            };
            evidence.overreaches |= gap == Gap::Inapplicable;
            *evidence.gaps.entry(gap.to_string()).or_default() += row.weight();
            if let Gap::Text(misplaced) = gap {
                let row = misplaced.row.map_or(row, |index| row.sheet.row(index));
                evidence.misplaced_text.get_or_insert((row, misplaced.text));
            }
        }
        if self.lines_with_no_run > 0 {
            evidence.overreaches = true;
            evidence.gaps.insert("published with no run".to_owned(), self.lines_with_no_run);
        }
        let closest = self.closest.filter(|_| evidence.contradictions == 0);
        evidence.shown.extend(closest.map(|(_, case)| case));
        evidence
    }
}

/// Whether it reads rows only through aggregates.
fn is_all_aggregates(expr: &Expr) -> bool {
    match &expr.node {
        Node::Aggregate(..) => true,
        Node::Name(_) | Node::OverVertices(_) => false,
        _ => expr.operands().into_iter().all(is_all_aggregates),
    }
}

/// Finds the rows that published lines are about.
struct Index<'a, 's> {
    selected: &'a Selected<'s>,
    /// For the keys that some line has, the selected and the undecided rows in groups that agree on them.
    by_keys: HashMap<Vec<&'s str>, Vec<Group<'s>>>,
}

impl<'s> Index<'_, 's> {
    fn rows_of(&mut self, line: &'s PublishedLine) -> Selected<'s> {
        let Selected { rows, undecided } = self.selected;
        let terms = line.keys.iter().map(|key| &key.term);
        let groups = self.by_keys.entry(terms.clone().map(|term| term.text.as_str()).collect());
        let groups = groups.or_insert_with(|| split(rows, terms));
        let may_match = |group: &&Group| {
            line.keys
                .iter()
                .zip(&group.key)
                .all(|(key, value)| value.as_ref().is_none_or(|it| key.names(it)))
        };
        let matches = |row: Row| {
            let mut doubt = None;
            for key in &line.keys {
                match key.term.expr.evaluate(&row) {
                    Ok(value) if key.names(&value) => {}
                    Ok(_) => return Ok(false),
                    Err(Gap::Inapplicable) if row.stands_for_many().is_none() => return Ok(false),
                    Err(gap) => doubt = Some(gap),
                }
            }
            doubt.map_or(Ok(true), Err)
        };
        let rows = groups.iter().filter(may_match).flat_map(|group| group.rows.iter().copied());
        let mut own = Selected::among(rows, matches);
        own.undecided
            .extend(undecided.iter().filter(|(row, _)| matches(*row) != Ok(false)).cloned());
        own
    }
}

/// What to set beside a published value: one that disagrees with it, or else the mean over the rows.
fn measured(printed: &Printed, group: &Group, is_contradicted: bool) -> Option<Value> {
    let expr = &printed.term.expr;
    let mut values = Vec::new();
    for &row in
        group.rows.iter().filter(|&&row| expr.aggregates() || aggregate::has_say(expr, row).is_ok())
    {
        let around = group.around(Some(row));
        if is_contradicted && printed.agreement.test(&around) == Ok(false) {
            return expr.eval(&around);
        }
        values.extend(expr.eval(&around));
    }
    if values.iter().all(|value| *value == values[0]) {
        return values.pop();
    }
    if group.is_weighted() {
        return group.mean(expr).map(Value::Real);
    }
    statistics::mean(&values.iter().filter_map(Value::number).collect::<Vec<_>>()).map(Value::Real)
}

/// A counterexample's size, by which the smallest is chosen.
fn size(row: Option<Row>) -> [u64; 3] {
    ["edges", "vertices", "contacts"]
        .map(|name| row.and_then(|row| row.fact(name)?.number()).map_or(u64::MAX, |it| it as u64))
}
