//! A table as the page shows it: rounded, with its digits aligned.

use serde::Serialize;
use serde_json::json;
use tempolab_core::value::Value;

use super::{Cell, Format, Grid};
use crate::{math, packed, runs::RunsLink};

#[derive(Serialize)]
pub(crate) struct TableView {
    /// The pivot's values, if there is one.
    spans: Vec<String>,
    span_width: usize,
    key_count: usize,
    headings: Vec<Heading>,
    lines: Vec<Vec<CellView>>,
    /// How many further lines there are.
    hidden: usize,
    /// All of its lines for the page's script, as JSON.
    packed: String,
}

#[derive(Serialize)]
pub(crate) struct Heading {
    html: String,
    class: &'static str,
}

#[derive(Default, Serialize)]
pub(crate) struct CellView {
    text: String,
    interval: String,
    class: &'static str,
    /// The value at full precision, if the text is rounded.
    exact: String,
    address: String,
}

impl Heading {
    pub fn plain(text: &str) -> Self {
        Self { html: math::html(&math::literal(text)), class: "" }
    }
}

impl CellView {
    pub fn plain(text: String) -> Self {
        Self { text, ..Self::default() }
    }

    /// Its text alone, or else a list of its fields.
    fn json(&self, heading: &Heading) -> serde_json::Value {
        let Self { text, interval, class, exact, address } = self;
        if *class == heading.class && [interval, exact, address].iter().all(|it| it.is_empty()) {
            json!(text)
        } else {
            json!([text, interval, class, exact, address])
        }
    }
}

impl TableView {
    /// More rows of HTML than this would make the page slow.
    pub const SHOWN: usize = 400;

    pub fn new(
        headings: Vec<Heading>,
        key_count: usize,
        lines: impl Iterator<Item = Vec<CellView>>,
    ) -> Self {
        let mut shown = Vec::new();
        let mut json = Vec::new();
        for line in lines {
            let cells = line.iter().zip(&headings).map(|(cell, heading)| cell.json(heading));
            json.push(serde_json::Value::from_iter(cells).to_string());
            if shown.len() < Self::SHOWN {
                shown.push(line);
            }
        }
        Self {
            spans: Vec::new(),
            span_width: 0,
            key_count,
            hidden: json.len() - shown.len(),
            packed: packed::text(&format!("[{}]", json.join(","))),
            lines: shown,
            headings,
        }
    }
}

impl Grid {
    pub fn view(&self) -> TableView {
        const OF_RUNS: &str = "number link";
        let columns: Vec<_> = self
            .formats
            .iter()
            .enumerate()
            .map(|(at, &format)| Column::of(self.column(at), format))
            .collect();
        let heading = |(text, column): (&String, &Column)| Heading {
            html: math::html(text),
            class: if column.is_numeric { "number" } else { "" },
        };
        let mut headings: Vec<_> = self.headings().zip(&columns).map(heading).collect();
        let has_runs = self.lines.iter().any(|line| !line.runs.is_empty());
        headings.extend(has_runs.then(|| Heading { class: OF_RUNS, ..Heading::plain("runs") }));

        let lines = self.lines.iter().map(|line| {
            let cells = line.cells().zip(&columns).map(|(cell, column)| column.view(cell));
            let runs = RunsLink::to(&line.runs).map(|RunsLink { count, address }| CellView {
                class: OF_RUNS,
                address,
                ..CellView::plain(count.to_string())
            });
            cells.chain(runs).collect()
        });
        TableView {
            spans: if self.is_pivoted() { self.spans.clone() } else { Vec::new() },
            span_width: self.columns.len(),
            ..TableView::new(headings, self.keys.len(), lines)
        }
    }
}

/// What makes the cells of one column line up.
struct Column {
    format: Format,
    is_numeric: bool,
    widest_fraction: String,
    /// In characters.
    widest_interval: usize,
}

impl Column {
    fn of<'c>(cells: impl Iterator<Item = &'c Cell>, format: Format) -> Self {
        let mut column =
            Self { format, is_numeric: false, widest_fraction: String::new(), widest_interval: 0 };
        for cell in cells.filter(|cell| cell.is_numeric()) {
            let (text, interval) = cell.texts(format);
            column.is_numeric = true;
            column.widest_interval = column.widest_interval.max(interval.chars().count());
            if fraction(&text).chars().count() > column.widest_fraction.chars().count() {
                column.widest_fraction = fraction(&text).to_owned();
            }
        }
        column
    }

    fn view(&self, cell: &Cell) -> CellView {
        let (mut text, mut interval) = cell.texts(self.format);
        let class = match (cell.value.is_none(), cell.best, self.is_numeric) {
            (true, _, true) => "number absent",
            (true, _, false) => "absent",
            (false, true, _) => "number best",
            (false, false, true) => "number",
            (false, false, false) => "",
        };
        let exact = match &cell.value {
            Some(value @ Value::Real(x)) if text.parse() != Ok(*x) => value.to_string(),
            _ => String::new(),
        };
        if cell.is_numeric() {
            text += &padding(fraction(&text), &self.widest_fraction);
            // Intervals are set in a font whose characters all have one width.
            interval = format!("{interval:<0$}", self.widest_interval);
        }
        CellView { text, interval, class, exact, address: String::new() }
    }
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
