//! A table as the page shows it: rounded, with its digits aligned.

use serde::Serialize;

use super::{Cell, Grid, Interval};
use crate::{report::number, value::Value};

/// More lines than this would make the page slow. The exported files have them all.
const SHOWN: usize = 400;

#[derive(Serialize)]
pub(in crate::report) struct TableView {
    /// The pivot's values, if there is one.
    spans: Vec<String>,
    key_count: usize,
    span_width: usize,
    headings: Vec<Heading>,
    lines: Vec<Vec<CellView>>,
    hidden: usize,
}

#[derive(Serialize)]
struct Heading {
    text: String,
    numeric: bool,
}

#[derive(Serialize)]
struct CellView {
    text: String,
    interval: String,
    class: &'static str,
    /// The value at full precision, where the text would not sort.
    sort: Option<String>,
}

impl Cell {
    /// The value and its interval, rounded.
    pub(super) fn texts(&self, digits: usize) -> (String, String) {
        let Some(value) = &self.value else {
            return (self.unsolved.clone().unwrap_or("–".to_owned()), String::new());
        };
        let interval = match self.interval {
            Some(Interval::Mean(half)) => format!(" ± {}", number::real(half, 2)),
            Some(Interval::Share(low, high)) => format!(" [{low:.2}, {high:.2}]"),
            None => String::new(),
        };
        (number::value(value, digits), interval + if self.is_partial() { "†" } else { "" })
    }

    pub(super) fn is_numeric(&self) -> bool {
        matches!(self.value, Some(Value::Int(_) | Value::Real(_)))
    }
}

/// Spaces as wide as `widest` is beyond `text`, for a font whose digits have one width.
fn padding(text: &str, widest: &str) -> String {
    let missing = |wanted: fn(&char) -> bool| {
        widest.chars().filter(wanted).count().saturating_sub(text.chars().filter(wanted).count())
    };
    "\u{2008}".repeat(missing(|c| matches!(c, '.' | ' ')))
        + &"\u{2007}".repeat(missing(|c| !matches!(c, '.' | ' ')))
}

fn fraction(text: &str) -> &str {
    text.find(['.', 'e']).map_or("", |point| &text[point..])
}

impl Grid {
    /// The cells of one column, keys included.
    pub(super) fn column(&self, at: usize) -> impl Iterator<Item = &Cell> + Clone {
        self.lines
            .iter()
            .map(move |(keys, values)| keys.get(at).unwrap_or_else(|| &values[at - keys.len()]))
    }

    pub(super) fn headings(&self) -> impl Iterator<Item = &String> {
        self.keys.iter().chain(self.spans.iter().flat_map(|_| &self.columns))
    }

    pub(super) fn is_pivoted(&self) -> bool {
        self.spans.iter().any(|span| !span.is_empty())
    }

    /// The significant digits of a column: four, or more where that tells neighbouring keys apart.
    pub(super) fn digits(&self, at: usize) -> usize {
        if at < self.keys.len() { 8 } else { 4 }
    }

    pub fn view(&self) -> TableView {
        let mut lines: Vec<Vec<CellView>> =
            self.lines.iter().take(SHOWN).map(|_| Vec::new()).collect();
        let mut headings = Vec::new();
        for (at, heading) in self.headings().enumerate() {
            let cells = self.column(at).take(SHOWN);
            let numeric = cells.clone().any(Cell::is_numeric);
            let texts: Vec<_> = cells.clone().map(|cell| cell.texts(self.digits(at))).collect();
            let numbers = texts.iter().zip(cells.clone()).filter(|(_, cell)| cell.is_numeric());
            let widest_fraction = numbers
                .map(|((text, _), _)| fraction(text))
                .max_by_key(|it| it.len())
                .unwrap_or_default();
            let widest_interval = texts
                .iter()
                .map(|(_, interval)| interval.as_str())
                .max_by_key(|it| it.chars().count())
                .unwrap_or_default();
            for ((line, cell), (text, interval)) in lines.iter_mut().zip(cells).zip(&texts) {
                let (mut text, mut interval) = (text.clone(), interval.clone());
                if cell.is_numeric() {
                    text += &padding(fraction(&text), widest_fraction);
                    interval += &padding(&interval, widest_interval);
                }
                let class = match (cell.value.is_none(), cell.best, numeric) {
                    (true, _, true) => "number absent",
                    (true, _, false) => "absent",
                    (false, true, _) => "number best",
                    (false, false, true) => "number",
                    (false, false, false) => "",
                };
                let sort = cell
                    .value
                    .as_ref()
                    .filter(|value| matches!(value, Value::Real(_)))
                    .map(Value::to_string);
                line.push(CellView { text, interval, class, sort });
            }
            headings.push(Heading { text: heading.clone(), numeric });
        }
        let spans = if self.is_pivoted() { self.spans.clone() } else { Vec::new() };
        let hidden = self.lines.len().saturating_sub(SHOWN);
        TableView {
            spans,
            key_count: self.keys.len(),
            span_width: self.columns.len(),
            headings,
            lines,
            hidden,
        }
    }
}
