//! A table for LaTeX, with booktabs.

use super::{Cell, Grid};
use crate::latex::{escape, label, number};

const PREAMBLE: &str = "% Needs \\usepackage{amsmath,amssymb,booktabs,graphicx}.\n";
/// Opens a box that shrinks a table to the line, but never enlarges one.
const OPENING: &str =
    "\\noindent\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n";

/// A longer table is set in parts, between which a column or a page can break. Unlike `longtable`,
/// that works in two columns too.
const MOST_LINES: usize = 30;

impl Grid {
    pub fn latex(&self) -> String {
        let columns = self.headings().count();
        let alignment: String = (0..columns)
            .map(|at| if self.column(at).any(Cell::is_numeric) { 'r' } else { 'l' })
            .collect();
        let head = format!(
            "{OPENING}\\begin{{tabular}}{{{alignment}}}\n\\toprule\n{}\\midrule\n",
            self.latex_headings()
        );
        let lines: Vec<String> = self
            .lines
            .iter()
            .map(|line| {
                row(line.cells().zip(&self.formats).map(|(cell, &format)| cell.latex(format)))
            })
            .collect();
        let part_length = lines.len().div_ceil(lines.len().div_ceil(MOST_LINES).max(1)).max(1);
        let parts: Vec<_> = lines
            .chunks(part_length)
            .map(|part| format!("{head}{}\\bottomrule\n\\end{{tabular}}}}\n", part.concat()))
            .collect();
        let notes: String = self.notes.iter().map(|note| format!("% {}\n", escape(note))).collect();
        format!("{PREAMBLE}{}{notes}", parts.join("\\par\\medskip\n"))
    }

    fn latex_headings(&self) -> String {
        let mut code = String::new();
        if self.is_pivoted() {
            let width = self.columns.len();
            let spans = self
                .spans
                .iter()
                .map(|span| format!("\\multicolumn{{{width}}}{{c}}{{{}}}", escape(span)));
            code += &row(self.keys.iter().map(|_| String::new()).chain(spans));
            for first in (0..self.spans.len()).map(|span| self.keys.len() + span * width + 1) {
                code += &format!("\\cmidrule(lr){{{first}-{}}}\n", first + width - 1);
            }
        }
        code + &row(self.headings().map(|heading| stacked(heading)))
    }
}

impl Cell {
    fn latex(&self, format: super::Format) -> String {
        let (text, rest) = self.texts(format);
        let text = if self.is_numeric() { number(&text) } else { escape(&text) };
        format!("{}{{{text}}}{}", if self.best { "\\textbf" } else { "" }, escape(&rest))
    }
}

fn row(cells: impl Iterator<Item = String>) -> String {
    cells.collect::<Vec<_>>().join(" & ") + " \\\\\n"
}

/// A heading on lines of about ten characters, so that it does not widen its column.
fn stacked(heading: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in heading.split_whitespace() {
        match lines.last_mut() {
            // A line does not end within mathematics.
            Some(line) if line.len() + word.len() < 10 || line.matches('$').count() % 2 == 1 => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.to_owned()),
        }
    }
    let lines: Vec<_> = lines.iter().map(|line| format!("{{{}}}", label(line))).collect();
    if lines.len() > 1 {
        format!("\\begin{{tabular}}[b]{{@{{}}c@{{}}}}{}\\end{{tabular}}", lines.join("\\\\"))
    } else {
        lines.concat()
    }
}
