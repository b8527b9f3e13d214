//! A table as CSV, at full precision.

use tempolab_core::value::Value;

use super::{Cell, Grid, Interval};
use crate::csv;

/// Something that a cell may have.
type Part = fn(&Cell) -> Option<String>;

impl Grid {
    /// A column with intervals, or with values that leave out runs, gets a further one for each.
    pub fn csv(&self) -> String {
        let spans = self.keys.iter().map(|_| "").chain(
            self.spans.iter().flat_map(|span| self.columns.iter().map(move |_| span.as_str())),
        );
        let mut rows = vec![Vec::new(); self.lines.len() + 1];
        for (at, (span, heading)) in spans.zip(self.headings()).enumerate() {
            let heading =
                if span.is_empty() { heading.clone() } else { format!("{span}: {heading}") };
            let parts: [(&str, Part); 5] = [
                ("", |cell| cell.value.as_ref().map(Value::to_string)),
                (" ±", |cell| match cell.interval? {
                    Interval::Mean(half) => Some(Value::Real(half).to_string()),
                    Interval::Share(low, high) => Some(Value::Real((high - low) / 2.0).to_string()),
                }),
                (" low", |cell| cell.share_ends().map(|(low, _)| Value::Real(low).to_string())),
                (" high", |cell| cell.share_ends().map(|(_, high)| Value::Real(high).to_string())),
                (" unsolved", |cell| cell.unsolved.clone()),
            ];
            for (suffix, part) in parts.into_iter().filter(|(suffix, part)| {
                suffix.is_empty() || self.column(at).any(|cell| part(cell).is_some())
            }) {
                let column = [format!("{heading}{suffix}")]
                    .into_iter()
                    .chain(self.column(at).map(|cell| part(cell).unwrap_or_default()));
                rows.iter_mut().zip(column).for_each(|(row, text)| row.push(text));
            }
        }
        csv::text(rows)
    }
}
