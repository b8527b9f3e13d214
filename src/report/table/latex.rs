//! A table for LaTeX, with booktabs.

use super::{Cell, Grid};
use crate::{
    latex::{escape, notes, number, stacked},
    math, wrap,
};

const PREAMBLE: &str = "% Needs \\usepackage{amsmath,amssymb,booktabs,graphicx}.\n";
/// Opens a box that shrinks a table to the line, but never enlarges one.
const OPENING: &str =
    "\\noindent\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n";

/// A longer table is set in parts, between which a column or a page can break. Unlike `longtable`,
/// that works in two columns too.
const MOST_LINES: usize = 30;

/// In ems: the text of a cell, and a heading for each column under it.
const WIDEST_TEXT: f64 = 20.0;
const WIDEST_HEADING: f64 = 6.0;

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
        format!("{PREAMBLE}{}{}", parts.join("\\par\\medskip\n"), notes(&self.notes))
    }

    fn latex_headings(&self) -> String {
        let mut code = String::new();
        if self.is_pivoted() {
            let width = self.columns.len();
            let spans = self.spans.iter().map(|span| {
                format!("\\multicolumn{{{width}}}{{c}}{{{}}}", heading(&math::literal(span), width))
            });
            code += &row(self.keys.iter().map(|_| String::new()).chain(spans));
            for first in (0..self.spans.len()).map(|span| self.keys.len() + span * width + 1) {
                code += &format!("\\cmidrule(lr){{{first}-{}}}\n", first + width - 1);
            }
        }
        code + &row(self.headings().map(|text| heading(text, 1)))
    }
}

impl Cell {
    fn latex(&self, format: super::Format) -> String {
        let (text, rest) = self.texts(format);
        let text = if self.is_numeric() {
            number(&text)
        } else {
            stacked(&wrap::lines(&math::literal(&text), WIDEST_TEXT), 'l')
        };
        format!("{}{{{text}}}{}", if self.best { "\\textbf" } else { "" }, escape(&rest))
    }
}

fn row(cells: impl Iterator<Item = String>) -> String {
    cells.collect::<Vec<_>>().join(" & ") + " \\\\\n"
}

/// A heading over so many columns, on lines that do not widen them.
fn heading(text: &str, columns: usize) -> String {
    let room = wrap::longest_word(text).max(WIDEST_HEADING * columns as f64);
    format!("{{{}}}", stacked(&wrap::lines(text, room), 'c'))
}
