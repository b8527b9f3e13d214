//! Tables: grouped, pivoted and aggregated, for the page and for export.

mod cell;
mod export;
mod view;

use std::collections::HashSet;

pub(crate) use cell::shortfall;
pub(super) use cell::{Estimate, Interval};
pub(super) use view::TableView;

use self::cell::Cell;
use super::number;
use crate::{
    analysis::{Group, describe, distinguishing, split},
    error::counted,
    results::{Row, Sheet},
    spec::{Best, Selection, Table, Term},
};

/// A table's values, before any is rounded.
pub(super) struct Grid {
    /// The headings of the columns that say what a line is about.
    keys: Vec<String>,
    /// The values of `pivot`, each over all of `columns`. Without a pivot, one that is empty.
    spans: Vec<String>,
    columns: Vec<String>,
    lines: Vec<(Vec<Cell>, Vec<Cell>)>,
    pub notes: Vec<String>,
}

impl Grid {
    pub fn new(sheet: &Sheet, table: &Table, selection: &Selection, mut rows: Vec<Row>) -> Self {
        let mut notes = Vec::new();
        if table.common {
            let unsolved: HashSet<_> = rows
                .iter()
                .filter(|row| !row.is_solved())
                .map(|row| row.planned().run.instance)
                .collect();
            let solvers = |rows: &[Row]| {
                rows.iter().map(|row| row.planned().run.solver).collect::<HashSet<_>>().len()
            };
            let all = solvers(&rows);
            let instances =
                rows.chunk_by(|a, b| a.planned().run.instance == b.planned().run.instance);
            let (kept, left_out): (Vec<_>, Vec<_>) = instances.partition(|rows| {
                solvers(rows) == all && !unsolved.contains(&rows[0].planned().run.instance)
            });
            notes.push(format!(
                "Over the {} of {} that every solver solved.",
                kept.len(),
                counted(kept.len() + left_out.len(), "instance")
            ));
            rows = kept.concat();
        }
        let keys = line_keys(table, selection, &rows);
        let spans: Vec<Group> = split(&rows, &table.pivot);
        // What a key says needs no column too.
        let is_key =
            |term: &&Term| table.pivot.is_none() && keys.iter().any(|it| it.text == term.text);
        let mut columns: Vec<_> = table.columns.iter().filter(|term| !is_key(term)).collect();
        if columns.is_empty() {
            columns.extend(&table.columns);
        }
        let headings: Vec<_> =
            columns.iter().map(|term| number::heading(term, sheet.experiment)).collect();
        let line = |group: Group| {
            let parts = split(&group.rows, &table.pivot);
            let cells = |span: &Group| {
                let part = parts.iter().find(|part| part.key == span.key);
                let cell = |(term, &(_, factor)): (&Term, &(String, f64))| {
                    part.map_or_else(Cell::default, |part| Cell::of(part, term, factor))
                };
                columns.iter().copied().zip(&headings).map(cell).collect::<Vec<_>>()
            };
            (
                group.key.iter().cloned().map(Cell::plain).collect(),
                spans.iter().flat_map(cells).collect(),
            )
        };
        let mut grid = Self {
            keys: keys.iter().map(|term| term.title().replace('_', " ")).collect(),
            spans: spans.iter().map(|span| describe(table.pivot.as_slice(), &span.key)).collect(),
            columns: headings.iter().map(|(heading, _)| heading.clone()).collect(),
            lines: split(&rows, &keys).into_iter().map(line).collect(),
            notes,
        };
        if let Some(best) = table.best {
            grid.mark(
                best,
                table.pivot.is_some(),
                keys.last().is_some_and(|key| key.text == "solver"),
            );
        }
        let cells = || grid.lines.iter().flat_map(|line| &line.1);
        let gaps = cells().any(Cell::is_partial);
        let means = cells().any(|cell| matches!(cell.interval, Some(Interval::Mean(_))));
        let shares = cells().any(|cell| matches!(cell.interval, Some(Interval::Share(..))));
        grid.notes.extend(
            means.then(|| "A value with ± is a mean with its 95% confidence interval.".to_owned()),
        );
        grid.notes.extend(
            shares.then(|| "A share of runs has Wilson's 95% interval in brackets.".to_owned()),
        );
        grid.notes.extend(gaps.then(|| "† Over the solved runs only.".to_owned()));
        grid.notes.extend(shortfall(&rows).filter(|_| gaps));
        grid
    }

    /// Marks the best value of each column: across the pivot, or else among the lines that differ
    /// only in their solver, or else among all lines.
    fn mark(&mut self, best: Best, pivoted: bool, by_solver: bool) {
        let width = self.columns.len();
        let together = |a: &(Vec<Cell>, _), b: &(Vec<Cell>, _)| {
            !pivoted
                && (!by_solver
                    || a.0.split_last().map(|it| it.1) == b.0.split_last().map(|it| it.1))
        };
        for lines in self.lines.chunk_by_mut(together) {
            for column in 0..width {
                let mut rivals: Vec<_> = lines
                    .iter_mut()
                    .flat_map(|line| line.1.iter_mut().skip(column).step_by(width))
                    .collect();
                let has_dropout =
                    rivals.iter().any(|it| it.value.is_none() && it.unsolved.is_some());
                rivals.retain(|cell| cell.number().is_some() && !cell.is_partial());
                let top = rivals
                    .iter()
                    .filter_map(|cell| cell.number())
                    .reduce(if best == Best::Min { f64::min } else { f64::max });
                let is_contest = has_dropout || rivals.iter().any(|cell| cell.number() != top);
                rivals.into_iter().for_each(|cell| cell.best = is_contest && cell.number() == top);
            }
        }
    }
}

/// What makes a line: `by`, or for a table of plain values whatever tells the runs apart; and the
/// solver, unless there is just one or it is the pivot.
fn line_keys(table: &Table, selection: &Selection, rows: &[Row]) -> Vec<Term> {
    let mut keys = selection.by.clone();
    if keys.is_empty() && !table.columns.iter().any(|term| term.expr.aggregates()) {
        keys = distinguishing(rows);
    }
    let several = rows.iter().any(|row| row.label() != rows[0].label());
    if (several || keys.is_empty()) && keys.iter().all(|key| key.text != "solver") {
        keys.push(Term::of("solver"));
    }
    keys.retain(|key| table.pivot.as_ref().is_none_or(|pivot| pivot.text != key.text));
    keys
}
