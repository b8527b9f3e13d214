//! A claim's published values beside the measured ones, as a table to export.

use indexmap::{IndexMap, IndexSet};
use tempolab_core::value::Value;
use tempolab_spec::{Term, analysis::Comparison};

use super::{Cell, Format, Grid, Line};
use crate::claims::ratio;

impl Grid {
    pub fn of_published(comparisons: &[Comparison], by: &[Term]) -> Self {
        let metrics: IndexSet<&str> =
            comparisons.iter().map(|it| it.printed.term.text.as_str()).collect();
        let mut lines = IndexMap::<String, Vec<Cell>>::new();
        for comparison @ Comparison { printed, measured, reservations, .. } in comparisons {
            let cells = lines
                .entry(comparison.title(by))
                .or_insert_with(|| vec![Cell::default(); 3 * metrics.len()]);
            let at =
                3 * metrics.get_index_of(printed.term.text.as_str()).expect("it is one of them");
            cells[at] = Cell::plain(Some(Value::Text(printed.text.clone())));
            cells[at + 1] = Cell::with_reservations(measured.clone(), reservations.iter().cloned());
            cells[at + 2] = Cell::plain(ratio(comparison).map(Value::Real));
        }
        let lines = lines.into_iter().map(|(name, values)| Line {
            keys: vec![Cell::plain(Some(name.into()))],
            values,
            runs: Vec::new(),
        });
        let mut grid = Self {
            keys: vec![String::new()],
            spans: metrics.into_iter().map(str::to_owned).collect(),
            columns: ["published", "measured", "ratio"].map(str::to_owned).into(),
            lines: lines.collect(),
            formats: Vec::new(),
            notes: Vec::new(),
        };
        grid.formats =
            (0..grid.headings().count()).map(|at| Format::fitting(grid.column(at))).collect();
        grid.explain_marks(&[]);
        grid
    }
}
