//! A claim's published values beside the measured ones, as a table to export.

use indexmap::{IndexMap, IndexSet};
use tempolab_core::value::Value;
use tempolab_spec::{
    Term,
    analysis::{Comparison, describe},
};

use super::{Cell, Format, Grid, Line};

impl Grid {
    pub fn of_published(comparisons: &[Comparison], by: &[Term]) -> Self {
        let metrics: IndexSet<&str> =
            comparisons.iter().map(|it| it.printed.term.text.as_str()).collect();
        let mut lines = IndexMap::<String, Vec<Cell>>::new();
        for Comparison { printed, key, measured, .. } in comparisons {
            let parts: Vec<_> = printed
                .name
                .clone()
                .into_iter()
                .chain([describe(by, key)])
                .filter(|part| !part.is_empty())
                .collect();
            let cells = lines
                .entry(parts.join(", "))
                .or_insert_with(|| vec![Cell::default(); 2 * metrics.len()]);
            let at =
                2 * metrics.get_index_of(printed.term.text.as_str()).expect("it is one of them");
            cells[at] = Cell::plain(Some(Value::Text(printed.text.clone())));
            cells[at + 1] = Cell::plain(measured.clone());
        }
        let lines = lines.into_iter().map(|(name, values)| Line {
            keys: vec![Cell::plain(Some(name.into()))],
            values,
            runs: Vec::new(),
        });
        let mut grid = Self {
            keys: vec![String::new()],
            spans: metrics.into_iter().map(str::to_owned).collect(),
            columns: vec!["published".to_owned(), "measured".to_owned()],
            lines: lines.collect(),
            formats: Vec::new(),
            notes: Vec::new(),
        };
        grid.formats =
            (0..grid.headings().count()).map(|at| Format::fitting(grid.column(at))).collect();
        grid
    }
}
