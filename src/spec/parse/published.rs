//! A paper's values, with the digits that it prints.

use tempolab_core::value::Value;

use super::{Content, Entry, Node, Parser};
use crate::{Term, source::all};

/// One published value.
#[derive(Debug, Clone)]
pub struct Printed {
    /// The instance that it is about. Without one, it is about every selected row.
    pub name: Option<String>,
    pub term: Term,
    pub text: String,
}

impl Printed {
    /// The value, and half a unit of its last printed place. A fraction has no last place.
    fn number(text: &str) -> Option<(f64, f64)> {
        if let Some((numerator, denominator)) = text.split_once('/') {
            return Some((
                numerator.trim().parse::<f64>().ok()? / denominator.trim().parse::<f64>().ok()?,
                0.0,
            ));
        }
        let value: f64 =
            text.replace(".inf", "inf").parse().ok().filter(|it: &f64| !it.is_nan())?;
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
        Some((value, 0.5 * 10_f64.powi(exponent.parse::<i32>().ok()?.saturating_sub(places))))
    }

    pub fn is_number(&self) -> bool {
        Self::number(&self.text).is_some()
    }

    /// Whether `measured` rounds to the printed digits.
    pub fn matches(&self, measured: &Value) -> bool {
        match (Value::infer(&self.text), measured, Self::number(&self.text)) {
            (Value::Int(printed), Value::Int(measured), _) => printed == *measured,
            (_, Value::Int(_) | Value::Real(_), Some((printed, half))) => {
                measured.number().is_some_and(|measured| {
                    let noise = printed.abs() * if half == 0.0 { 1e-9 } else { 4.0 * f64::EPSILON };
                    measured == printed
                        || (printed.is_finite() && (measured - printed).abs() <= half + noise)
                })
            }
            _ => measured.to_string() == self.text,
        }
    }
}

impl Parser<'_> {
    pub(super) fn published(&self, node: &Node) -> Option<Vec<Printed>> {
        let values = match &node.content {
            Content::Scalar { text, .. } => self.table(node, &split_table(text))?,
            // A list of lists is a table too, with a header row.
            Content::List(rows) if rows.iter().all(|it| matches!(it.content, Content::List(_))) => {
                self.table(node, &all(rows.iter().map(|row| self.cells(row)))?)?
            }
            _ => all(node.items().iter().map(|row| self.published_map(row)))?.concat(),
        };
        if values.is_empty() {
            let message = "expected a map from metric to value, or a table with a column `name`";
            return self.source.fail(node.span.clone(), message);
        }
        Some(values)
    }

    fn cells(&self, row: &Node) -> Option<Vec<String>> {
        all(row.items().iter().map(|cell| self.source.string(cell).map(str::to_owned)))
    }

    /// A map from expression to value, perhaps with a `name`, or from name to such a map.
    fn published_map(&self, node: &Node) -> Option<Vec<Printed>> {
        let entries = self.source.entries(node);
        let name = entries.iter().find(|entry| entry.key == "name");
        let name = name.and_then(|entry| self.source.string(entry.value));
        let mut values = Vec::new();
        for entry in entries.iter().filter(|entry| entry.key != "name") {
            if matches!(entry.value.content, Content::Map(_)) {
                let cells = self.source.entries(entry.value);
                values.extend(cells.iter().map(|cell| self.printed(Some(entry.key), cell)));
            } else {
                values.push(self.printed(name, entry));
            }
        }
        values.into_iter().collect()
    }

    fn printed(&self, name: Option<&str>, cell: &Entry) -> Option<Printed> {
        Some(Printed {
            name: name.map(str::to_owned),
            term: self.term(&Node::scalar(cell.key, cell.key_span))?,
            text: self.source.string(cell.value)?.to_owned(),
        })
    }

    /// A cell that is empty or `-` has no published value.
    fn table(&self, node: &Node, rows: &[Vec<String>]) -> Option<Vec<Printed>> {
        let Some((header, rows)) = rows.split_first() else { return Some(Vec::new()) };
        let terms = all(header.iter().map(|heading| self.term_in(node, heading)))?;
        let key = header.iter().position(|heading| heading == "name");
        let mut values = Vec::new();
        for row in rows {
            if row.len() != header.len() {
                let message = format!(
                    "the row `{}` has {} cells, but the header has {}",
                    row.join(" "),
                    row.len(),
                    header.len()
                );
                return self.source.fail(node.span.clone(), message);
            }
            for (term, cell) in terms.iter().zip(row) {
                if term.text != "name" && !matches!(cell.as_str(), "" | "-") {
                    let name = key.map(|at| row[at].clone());
                    values.push(Printed { name, term: term.clone(), text: cell.clone() });
                }
            }
        }
        Some(values)
    }
}

/// Cells are split at `|` or at commas if the header has any, and otherwise at spaces.
fn split_table(text: &str) -> Vec<Vec<String>> {
    let header = text.lines().next().unwrap_or_default();
    let delimiter = ['|', ','].into_iter().find(|&it| header.contains(it));
    let mut rows = Vec::new();
    for line in text.lines().filter(|line| line.contains(char::is_alphanumeric)) {
        let cells: Vec<&str> = match delimiter {
            Some(delimiter) => line.trim().trim_matches('|').split(delimiter).collect(),
            None => line.split_whitespace().collect(),
        };
        rows.push(cells.iter().map(|cell| cell.trim().to_owned()).collect());
    }
    rows
}
