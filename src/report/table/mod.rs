//! Tables: grouped, pivoted and aggregated, for the page and for export.

mod cell;
mod export;
mod format;
mod keys;
mod latex;
mod published;
mod view;

use std::collections::{BTreeSet, HashSet};

pub use cell::shortfall;
pub(super) use cell::{Estimate, Interval};
pub(super) use view::{CellView, Heading, TableView};

use tempolab_core::error::counted;
use tempolab_spec::{
    Best, Item, Table, Term,
    analysis::{Group, Selected, describe, split},
    results::{Row, Sheet},
};

use self::{cell::Cell, format::Format};
use super::{math, number};

/// A table's values, before any is rounded.
pub(super) struct Grid {
    /// The headings of the columns that say what a line is about.
    keys: Vec<String>,
    /// The values of `pivot`, each over all of `columns`. Without a pivot, one that is empty.
    spans: Vec<String>,
    columns: Vec<String>,
    lines: Vec<Line>,
    /// One for each cell of a line.
    formats: Vec<Format>,
    pub notes: Vec<String>,
}

struct Line {
    keys: Vec<Cell>,
    values: Vec<Cell>,
    /// The indexes of its runs.
    runs: Vec<usize>,
}

impl Line {
    fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.keys.iter().chain(&self.values)
    }

    /// `columns` have the factors of their units.
    fn new(group: &Group, table: &Table, spans: &[Group], columns: &[(&Term, f64)]) -> Self {
        let mut parts = split(&group.rows, &table.pivot);
        parts.iter_mut().for_each(|part| part.openness.clone_from(&group.openness));
        let mut values = Vec::new();
        for span in spans {
            let part = parts.iter().find(|part| part.key == span.key);
            values.extend(columns.iter().map(|&(term, factor)| {
                part.map_or_else(Cell::default, |part| Cell::of(part, term, factor))
            }));
        }
        Self {
            keys: group.key.iter().cloned().map(Cell::plain).collect(),
            values,
            runs: group.indexes(),
        }
    }
}

impl Grid {
    pub fn new(sheet: &Sheet, table: &Table, item: &Item, mut shown: Selected) -> Self {
        let mut notes: Vec<_> =
            table.common.then(|| keep_common(&mut shown.rows)).into_iter().collect();
        let rows = &shown.rows;
        let keys = keys::of_lines(sheet, table, &item.selection, rows);
        let mut groups = shown.groups(&keys);
        notes.extend(item.ranking.apply(&mut groups, "lines"));
        let spans: Vec<Group> = split(rows, &table.pivot);
        // What a key says needs no column too.
        let mut terms: Vec<_> = table.columns.iter().collect();
        terms.retain(|term| table.pivot.is_some() || keys.iter().all(|key| key.text != term.text));
        if terms.is_empty() {
            terms.extend(&table.columns);
        }
        let (headings, factors): (Vec<_>, Vec<_>) =
            terms.iter().map(|term| number::heading(term, sheet)).unzip();
        let columns: Vec<_> = terms.iter().copied().zip(factors).collect();

        let mut grid = Self {
            keys: keys.iter().map(|term| term.title().replace('_', " ")).collect(),
            spans: spans.iter().map(|span| describe(table.pivot.as_slice(), &span.key)).collect(),
            columns: headings,
            lines: groups.iter().map(|group| Line::new(group, table, &spans, &columns)).collect(),
            formats: vec![Format::Exact; keys.len()],
            notes,
        };
        let formats: Vec<_> = terms
            .iter()
            .enumerate()
            .map(|(at, term)| term.digits.map_or_else(|| grid.fitting(at), Format::Fixed))
            .collect();
        grid.formats.extend(formats.repeat(spans.len()));
        if let Some(best) = table.best {
            grid.mark(
                best,
                table.pivot.is_some(),
                keys.last().is_some_and(|key| key.text == "solver"),
            );
        }
        grid.explain_marks(rows);
        grid
    }

    /// A program's table as it is.
    pub fn of_table(table: &tempolab_core::table::Table) -> Self {
        let line = |line| Line {
            keys: Vec::new(),
            values: table.columns.values().map(|column| Cell::plain(column.get(line))).collect(),
            runs: Vec::new(),
        };
        let mut grid = Self {
            keys: Vec::new(),
            spans: vec![String::new()],
            columns: table.columns.keys().map(|name| math::literal(name)).collect(),
            lines: (0..table.len()).map(line).collect(),
            formats: Vec::new(),
            notes: Vec::new(),
        };
        grid.formats = (0..grid.columns.len()).map(|at| grid.fitting(at)).collect();
        grid
    }

    /// The format of one of `columns`, which is the same under each value of the pivot.
    fn fitting(&self, column: usize) -> Format {
        Format::fitting(
            self.lines
                .iter()
                .flat_map(|line| line.values.iter().skip(column).step_by(self.columns.len())),
        )
    }

    fn explain_marks(&mut self, rows: &[Row]) {
        let cells = self.lines.iter().flat_map(|line| &line.values);
        if cells.clone().any(|cell| matches!(cell.interval, Some(Interval::Mean(_)))) {
            self.notes
                .push("A value with ± is a mean with its 95% confidence interval.".to_owned());
        }
        if cells.clone().any(|cell| cell.share_ends().is_some()) {
            self.notes
                .push("A share of runs has its 95% confidence interval in brackets.".to_owned());
        }
        let partial = cells.filter(|cell| cell.is_partial()).flat_map(|cell| &cell.unsolved);
        let reasons: BTreeSet<&str> = partial.flat_map(|listed| listed.split(", ")).collect();
        if !reasons.is_empty() {
            let reasons = Vec::from_iter(reasons).join(", ");
            self.notes.push(format!(
                "† Over the values that are there, which do not settle it: {reasons}."
            ));
            self.notes.extend(shortfall(rows));
        }
    }

    /// Marks the best value of each column: across the pivot, or else among the lines that differ
    /// only in their solver, or else among all lines.
    fn mark(&mut self, best: Best, pivoted: bool, by_solver: bool) {
        let width = self.columns.len();
        let shared_keys = if by_solver { self.keys.len() - 1 } else { 0 };
        for lines in self
            .lines
            .chunk_by_mut(|a, b| !pivoted && a.keys[..shared_keys] == b.keys[..shared_keys])
        {
            for column in 0..width {
                mark_best(
                    lines
                        .iter_mut()
                        .flat_map(|line| line.values.iter_mut().skip(column).step_by(width))
                        .collect(),
                    best,
                );
            }
        }
    }

    /// The cells of one column, keys included.
    fn column(&self, at: usize) -> impl Iterator<Item = &Cell> + Clone {
        self.lines.iter().map(move |line| {
            line.keys.get(at).unwrap_or_else(|| &line.values[at - line.keys.len()])
        })
    }

    fn headings(&self) -> impl Iterator<Item = &String> {
        self.keys.iter().chain(self.spans.iter().flat_map(|_| &self.columns))
    }

    fn is_pivoted(&self) -> bool {
        self.spans.iter().any(|span| !span.is_empty())
    }
}

fn mark_best(mut rivals: Vec<&mut Cell>, best: Best) {
    let has_dropout = rivals.iter().any(|cell| cell.value.is_none() && cell.unsolved.is_some());
    rivals.retain(|cell| cell.number().is_some() && !cell.is_partial());
    let top = rivals.iter().filter_map(|cell| cell.number()).reduce(if best == Best::Min {
        f64::min
    } else {
        f64::max
    });
    let is_contest = has_dropout || rivals.iter().any(|cell| cell.number() != top);
    for cell in rivals {
        cell.best = is_contest && cell.number() == top;
    }
}

/// Keeps the rows on instances that every solver solved, and says so.
fn keep_common(rows: &mut Vec<Row>) -> String {
    let all = solver_count(rows);
    let instances = rows.chunk_by(|a, b| a.planned().run.instance == b.planned().run.instance);
    let total = instances.clone().count();
    let kept: Vec<_> = instances
        .filter(|rows| solver_count(rows) == all && rows.iter().all(|row| row.is_solved()))
        .collect();
    let note = format!(
        "Over the {} of {} that every solver solved.",
        kept.len(),
        counted(total, "instance")
    );
    *rows = kept.concat();
    note
}

fn solver_count(rows: &[Row]) -> usize {
    rows.iter().map(|row| row.planned().run.solver).collect::<HashSet<_>>().len()
}
