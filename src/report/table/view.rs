//! A table as the page shows it: rounded, with its digits aligned.

use serde::Serialize;
use tempolab_core::value::Value;

use super::{Cell, Format, Grid};
use crate::{math, runs::RunsLink};

/// More lines than this would make the page slow. The exported files have them all.
const SHOWN: usize = 400;

#[derive(Serialize)]
pub(crate) struct TableView {
    /// The pivot's values, if there is one.
    spans: Vec<String>,
    key_count: usize,
    span_width: usize,
    has_runs: bool,
    headings: Vec<Heading>,
    lines: Vec<LineView>,
    hidden: usize,
}

#[derive(Serialize)]
struct Heading {
    html: String,
    numeric: bool,
}

#[derive(Serialize)]
struct LineView {
    cells: Vec<CellView>,
    runs: Option<RunsLink>,
}

#[derive(Serialize)]
struct CellView {
    text: String,
    interval: String,
    class: &'static str,
    /// The value at full precision, if the text is rounded.
    exact: Option<String>,
}

/// Spaces as wide as `widest` is beyond `text`, for a font whose digits have one width.
fn padding(text: &str, widest: &str) -> String {
    let [narrow, wide] = [true, false].map(|is_narrow| {
        let [has, needs] = [text, widest]
            .map(|it| it.chars().filter(|c| matches!(c, '.' | ' ') == is_narrow).count());
        needs.saturating_sub(has)
    });
    "\u{2008}".repeat(narrow) + &"\u{2007}".repeat(wide)
}

fn fraction(text: &str) -> &str {
    text.find(['.', 'e']).map_or("", |point| &text[point..])
}

impl Grid {
    pub fn view(&self) -> TableView {
        let shown = &self.lines[..self.lines.len().min(SHOWN)];
        let mut lines: Vec<_> = shown
            .iter()
            .map(|line| LineView { cells: Vec::new(), runs: RunsLink::to(&line.runs) })
            .collect();
        let mut headings = Vec::new();
        for (at, heading) in self.headings().enumerate() {
            let cells: Vec<&Cell> = self.column(at).take(SHOWN).collect();
            headings.push(Heading {
                html: math::html(heading),
                numeric: cells.iter().any(|cell| cell.is_numeric()),
            });
            for (line, cell) in lines.iter_mut().zip(column_view(&cells, self.formats[at])) {
                line.cells.push(cell);
            }
        }
        TableView {
            spans: if self.is_pivoted() { self.spans.clone() } else { Vec::new() },
            key_count: self.keys.len(),
            span_width: self.columns.len(),
            has_runs: shown.iter().any(|line| !line.runs.is_empty()),
            headings,
            lines,
            hidden: self.lines.len() - shown.len(),
        }
    }
}

fn column_view(cells: &[&Cell], format: Format) -> Vec<CellView> {
    let is_numeric = cells.iter().any(|cell| cell.is_numeric());
    let texts: Vec<_> = cells.iter().map(|cell| cell.texts(format)).collect();
    let numbers = texts.iter().zip(cells).filter(|(_, cell)| cell.is_numeric());
    let widest_fraction = numbers
        .map(|((text, _), _)| fraction(text))
        .max_by_key(|it| it.chars().count())
        .unwrap_or_default();
    let widest_interval = texts
        .iter()
        .map(|(_, interval)| interval.as_str())
        .max_by_key(|it| it.chars().count())
        .unwrap_or_default();

    let mut views = Vec::new();
    for (cell, (text, interval)) in cells.iter().zip(&texts) {
        let class = match (cell.value.is_none(), cell.best, is_numeric) {
            (true, _, true) => "number absent",
            (true, _, false) => "absent",
            (false, true, _) => "number best",
            (false, false, true) => "number",
            (false, false, false) => "",
        };
        let exact = cell
            .value
            .as_ref()
            .filter(|value| matches!(value, Value::Real(x) if text.parse() != Ok(*x)));
        let mut view = CellView {
            text: text.clone(),
            interval: interval.clone(),
            class,
            exact: exact.map(Value::to_string),
        };
        if cell.is_numeric() {
            view.text += &padding(fraction(text), widest_fraction);
            // Intervals are set in a font whose characters all have one width.
            view.interval = format!("{interval:<0$}", widest_interval.chars().count());
        }
        views.push(view);
    }
    views
}
