//! The values of derived metrics.

use std::collections::HashMap;

use tempolab_core::expr::{Evaluated, Expr, Gap};

use super::{Group, Selected, aggregate, selection::spelt_keys};
use crate::{
    Derived, Selection,
    results::{Row, Sheet},
};

/// A value for each run.
pub(crate) fn derive(
    derived @ Derived { term, selection, .. }: &Derived,
    sheet: &Sheet,
) -> Vec<Evaluated> {
    if derived.is_of_group {
        return of_groups(derived, sheet);
    }
    let value = |run: Row| match selection.over {
        _ if !selection.has_solver(run.planned().run.solver) => Err(Gap::Inapplicable),
        Some(_) => over_lines(&term.expr, selection, run),
        None if selection.admits(run)? => run.evaluate(&term.expr),
        None => Err(Gap::Inapplicable),
    };
    sheet.rows().map(value).collect()
}

/// An aggregate over the lines of one run, if those settle it.
pub(crate) fn over_lines(expr: &Expr, selection: &Selection, run: Row) -> Evaluated {
    let table = selection.over.as_ref().map_or("", |over| &over.table);
    if !run.planned().solver.may_have_table(table) {
        return Err(Gap::Inapplicable);
    }
    settle(expr, &Selected::of_runs([run], selection).into_group())
}

/// What no row of a group can have does not apply to the group either.
fn settle(expr: &Expr, group: &Group) -> Evaluated {
    let lacks = |&row: &Row| aggregate::counts_in(expr, row) == Err(Gap::Inapplicable);
    if group.openness.is_none() && !group.rows.is_empty() && group.rows.iter().all(lacks) {
        return Err(Gap::Inapplicable);
    }
    group.settle(expr)
}

/// Each run gets the value of the group that has its keys, whether or not it is selected itself. So
/// a value that was found on some runs can be held against others.
fn of_groups(Derived { term, selection, .. }: &Derived, sheet: &Sheet) -> Vec<Evaluated> {
    let selected = Selected::of(sheet, selection);
    let mut values = HashMap::new();
    for group in selected.groups(&selection.by) {
        values.insert(spelt_keys(&selection.by, group.rows[0]).ok(), settle(&term.expr, &group));
    }
    // A group that has no row yet may get some.
    let mut unknown = None;
    for (row, gap) in selected.candidates() {
        match spelt_keys(&selection.by, *row) {
            Ok(keys) => drop(values.entry(Some(keys)).or_insert_with(|| Err(gap.clone()))),
            Err(_) => unknown = Some(gap.clone()),
        }
    }
    let without_group = Err(unknown.unwrap_or(Gap::Inapplicable));
    let value =
        |run| values.get(&Some(spelt_keys(&selection.by, run)?)).unwrap_or(&without_group).clone();
    sheet.rows().map(value).collect()
}
