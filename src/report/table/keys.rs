//! The columns that say what a line of a table is about.

use tempolab_core::expr::{Expr, Node, Operator};
use tempolab_spec::{
    Selection, Table, Term,
    analysis::{distinguishing, line_keys, runs_of},
    results::{Row, Sheet},
};

/// What makes a line: `by`, or for a table of plain values whatever names its runs; and the solver,
/// unless there is just one or it is the pivot.
pub(super) fn of_lines(
    sheet: &Sheet,
    table: &Table,
    selection: &Selection,
    rows: &[Row],
) -> Vec<Term> {
    let mut keys = selection.by.clone();
    if keys.is_empty() && !table.columns.iter().any(|term| term.expr.aggregates()) {
        keys = naming(sheet, selection, rows);
        keys.extend(line_keys(rows));
    }
    let several = rows.iter().any(|row| row.label() != rows[0].label());
    if (several || keys.is_empty()) && keys.iter().all(|key| key.text != "solver") {
        keys.push(Term::of("solver"));
    }
    keys.retain(|key| table.pivot.as_ref().is_none_or(|pivot| pivot.text != key.text));
    keys
}

/// What tells the runs of `rows` from one another, and from those that `where` has left out. A
/// parameter that it sets equal to a value needs no column.
fn naming(sheet: &Sheet, selection: &Selection, rows: &[Row]) -> Vec<Term> {
    let mut runs = runs_of(rows);
    let shown = runs.clone();
    if let Some(filter) = &selection.filter {
        let equations = equations(&filter.expr);
        runs.extend(sheet.rows().filter(|row| {
            let planned = row.planned();
            selection.has_solver(planned.run.solver)
                && equations.iter().all(|equation| equation.holds(&planned) != Some(false))
        }));
        runs.sort_by_key(|run| run.index);
        runs.dedup_by_key(|run| run.index);
    }
    let mut terms = distinguishing(&runs);
    terms.retain(|term| shown.iter().any(|run| run.eval(term).is_some()));
    terms
}

/// The parts of the form `name == value` that a condition cannot hold without.
fn equations(condition: &Expr) -> Vec<&Expr> {
    match &condition.node {
        Node::Binary(Operator::And, left, right) => [equations(left), equations(right)].concat(),
        Node::Binary(Operator::Equal, left, right)
            if matches!((&left.node, &right.node), (Node::Name(_), Node::Literal(_))) =>
        {
            vec![condition]
        }
        _ => Vec::new(),
    }
}
