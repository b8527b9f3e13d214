//! Which rows `solver`, `where` and `by` are about, and of which that is not known.

use std::collections::HashMap;

use tempolab_core::{
    expr::{Evaluated, Expr, Gap, Name, Node, Scope},
    value::Value,
};

use super::{Group, aggregate, split, sure::Sure};
use crate::{
    Selection, Term,
    results::{Row, Sheet, Status},
};

pub struct Selected<'s> {
    pub rows: Vec<Row<'s>>,
    /// Those of which it is not known whether they are selected, or in which group.
    pub undecided: Vec<(Row<'s>, Gap)>,
}

impl<'s> Selected<'s> {
    pub fn of(sheet: &'s Sheet, selection: &Selection) -> Self {
        Self::of_runs(
            sheet.rows().filter(|row| selection.has_solver(row.planned().run.solver)),
            selection,
        )
    }

    /// The same among some runs, or their lines.
    pub(super) fn of_runs(runs: impl IntoIterator<Item = Row<'s>>, selection: &Selection) -> Self {
        let is_in = |row: Row| match (selection.admits(row), row.stands_for_many()) {
            (Ok(true) | Err(_), Some(gap)) => Err(gap),
            (Ok(true), None) => {
                selection.by.iter().try_for_each(|it| key(it, row).map(drop)).map(|()| true)
            }
            (is_in, _) => is_in,
        };
        let Some(over) = &selection.over else { return Self::among(runs, is_in) };
        // A table need not be read if the run's parameters rule out all of its lines.
        let runs = runs.into_iter().filter(|run| !selection.rules_out(*run));
        Self::among(runs.flat_map(|run| run.lines(over)), is_in)
    }

    /// All its rows as one group, which is open if there is any candidate.
    pub(super) fn into_group(self) -> Group<'s> {
        let openness = self.candidates().next().map(|(_, gap)| gap.clone());
        Group::open(self.rows, openness)
    }

    pub(super) fn among(
        rows: impl IntoIterator<Item = Row<'s>>,
        is_in: impl Fn(Row<'s>) -> Evaluated<bool>,
    ) -> Self {
        let mut selected = Self { rows: Vec::new(), undecided: Vec::new() };
        for row in rows {
            match is_in(row) {
                Ok(true) => selected.rows.push(row),
                Ok(false) => {}
                Err(gap) => selected.undecided.push((row, gap.in_row(row.index))),
            }
        }
        selected
    }

    /// The undecided rows that another result could bring in. None does that for a row to which a
    /// name in `where` does not apply.
    pub fn candidates(&self) -> impl Iterator<Item = &(Row<'s>, Gap)> {
        self.undecided.iter().filter(|(_, gap)| *gap != Gap::Inapplicable)
    }

    /// The rows of a table or a chart. One with no answer stays in unless its parameters rule it out,
    /// so that it is seen to be missing.
    pub fn shown(sheet: &'s Sheet, selection: &Selection) -> Self {
        let ungrouped = Selection { by: Vec::new(), ..selection.clone() };
        let mut selected = Self::of(sheet, &ungrouped);
        let unsolved: Vec<_> =
            selected.candidates().map(|it| it.0).filter(|row| !row.is_solved()).collect();
        selected.rows.extend(unsolved);
        selected.rows.sort_by_key(|row| row.index);
        selected
    }

    /// The groups of its rows. Each that a candidate may belong to is open.
    pub fn groups(&self, by: &[Term]) -> Vec<Group<'s>> {
        // For each choice of the keys that are known, the values that candidates have for those.
        let mut waiting = HashMap::<Vec<bool>, HashMap<Vec<Option<String>>, &Gap>>::new();
        for (row, gap) in self.candidates() {
            let keys: Vec<_> = by.iter().map(|term| key(term, *row)).collect();
            let is_known = keys.iter().map(Result::is_ok).collect();
            let known = keys.iter().flatten().map(spelling).collect();
            waiting.entry(is_known).or_default().entry(known).or_insert(gap);
        }
        let mut groups = split(&self.rows, by);
        for group in &mut groups {
            let gaps = waiting.iter().filter_map(|(is_known, gaps)| {
                let keys = group.key.iter().zip(is_known).filter(|(_, is_known)| **is_known);
                gaps.get(&keys.map(|(key, _)| spelling(key)).collect::<Vec<_>>())
            });
            group.openness = gaps.min_by_key(|gap| gap.to_string()).map(|&gap| gap.clone());
        }
        groups
    }
}

impl Selection {
    /// Whether a row meets its `where`.
    pub(super) fn admits(&self, row: Row) -> Evaluated<bool> {
        self.filter.as_ref().map_or(Ok(true), |filter| meets(filter, row))
    }

    /// Whether its `where` is false of a run by what no table has a column for.
    fn rules_out(&self, run: Row) -> bool {
        let of_run = |name: &Name| {
            let tables = run.outcome().and_then(|outcome| outcome.tables());
            let is_column =
                tables.is_some_and(|all| all.values().any(|it| it.columns.contains(&name.name)));
            run.planned().value(name).filter(|_| !is_column && run.metric(&name.name).is_none())
        };
        self.filter.as_ref().is_some_and(|filter| filter.expr.holds(&of_run) == Some(false))
    }
}

fn meets(filter: &Term, row: Row) -> Evaluated<bool> {
    let has = |is: fn(&Expr) -> bool| row.sheet.experiment.has_part(&filter.expr, &is);
    let is_about_data = |part: &Expr| part.node == Node::Literal(Status::MissingData.name().into());
    if !row.has_sure_status() && has(aggregate::is_status) && !has(is_about_data) {
        // `status == "ok"` does not rule out a run that may yet be solved. Its parameters may.
        return filter.expr.test(&row.planned()).map_err(|_| row.unanswered());
    }
    if !row.sheet.has_several_machines {
        return filter.expr.test(&row);
    }
    filter.expr.test(&Sure::of(&filter.expr, Group::new(Vec::new()).around(Some(row))))
}

/// Rows to which a key does not apply make a group of their own.
fn key(term: &Term, row: Row) -> Evaluated<Option<Value>> {
    match term.expr.evaluate(&row) {
        Err(Gap::Inapplicable) if row.stands_for_many().is_none() => Ok(None),
        value => value.map(Some),
    }
}

pub(super) fn spelt_keys(by: &[Term], row: Row) -> Evaluated<Vec<Option<String>>> {
    by.iter().map(|term| Ok(spelling(&key(term, row)?))).collect()
}

fn spelling(key: &Option<Value>) -> Option<String> {
    key.as_ref().map(Value::to_string)
}
