//! A table as CSV, at full precision, and as LaTeX with booktabs.

use super::{Cell, Grid, Interval};
use crate::{
    report::{csv, latex::escape},
    value::Value,
};

/// Opens a box that shrinks a table to the line, but never enlarges one.
const OPENING: &str = r"% Needs \usepackage{booktabs,graphicx}.
\noindent\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%
";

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

    pub fn latex(&self) -> String {
        let alignment: String = (0..self.headings().count())
            .map(|at| if self.column(at).any(Cell::is_numeric) { 'r' } else { 'l' })
            .collect();
        let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
        let mut latex = format!("{OPENING}\\begin{{tabular}}{{{alignment}}}\n\\toprule\n");
        if self.is_pivoted() {
            let width = self.columns.len();
            let spans = self
                .spans
                .iter()
                .map(|span| format!("\\multicolumn{{{width}}}{{c}}{{{}}}", escape(span)));
            latex += &line(self.keys.iter().map(|_| String::new()).chain(spans).collect());
            let firsts = (0..self.spans.len()).map(|span| self.keys.len() + span * width + 1);
            latex.extend(
                firsts.map(|first| format!("\\cmidrule(lr){{{first}-{}}}\n", first + width - 1)),
            );
        }
        latex += &line(self.headings().map(|heading| stacked(heading)).collect());
        latex += "\\midrule\n";
        for (keys, values) in &self.lines {
            let cell = |(at, cell): (usize, &Cell)| {
                let (text, interval) = cell.texts(self.digits(at));
                format!(
                    "{}{{{}}}{}",
                    if cell.best { "\\textbf" } else { "" },
                    escape(&text),
                    escape(&interval)
                )
            };
            latex += &line(keys.iter().chain(values).enumerate().map(cell).collect());
        }
        latex += "\\bottomrule\n\\end{tabular}}\n";
        latex.extend(self.notes.iter().map(|note| format!("% {}\n", escape(note))));
        latex
    }
}

/// A heading on lines of about ten characters, so that it does not widen its column.
fn stacked(heading: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in heading.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < 10 => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    let lines: Vec<_> = lines.iter().map(|line| format!("{{{}}}", escape(line))).collect();
    match &lines[..] {
        [_, _, ..] => {
            format!("\\begin{{tabular}}[b]{{@{{}}c@{{}}}}{}\\end{{tabular}}", lines.join("\\\\"))
        }
        _ => lines.concat(),
    }
}
