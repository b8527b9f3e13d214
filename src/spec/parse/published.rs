//! `published`, in each of its forms, and `tolerance`.

use std::path::Path;

use super::{Content, Entry, Node, Parser};
use crate::{
    Printed, Published, PublishedLine, Term, files,
    published::Tolerance,
    source::{ByteRange, all},
};

/// The cells of a table's row, and its place as `FILE:LINE: ` if it is in a file of its own.
type TableRow = (Vec<String>, String);

/// Reads the lines of one `published`.
struct Reader<'p> {
    parser: &'p Parser<'p>,
    tolerance: Option<Tolerance>,
}

impl Parser<'_> {
    pub(super) fn published(&self, node: &Node, tolerance: Option<Tolerance>) -> Option<Published> {
        let reader = Reader { parser: self, tolerance };
        let mut lines = match &node.content {
            Content::Scalar { text, .. }
                if files::is_table(Path::new(text)) && !text.contains('\n') =>
            {
                let path = self.source.folder().join(text);
                let rows = self.source.at(&node.span, read_file(&path))?;
                self.published_files.borrow_mut().push(path);
                reader.table(node, &rows)?
            }
            Content::Scalar { text, .. } => reader.table(node, &split_table(text))?,
            // A list of lists is a table too, with a header row.
            Content::List(rows) if rows.iter().all(|it| matches!(it.content, Content::List(_))) => {
                reader.table(node, &all(rows.iter().map(|row| reader.cells(row)))?)?
            }
            _ => all(node.items().iter().map(|row| reader.map(row)))?.concat(),
        };
        lines.retain(|line| !line.values.is_empty());
        if lines.is_empty() {
            let message = "expected a map from metric to value, a table with a header row, or the name of a .csv file";
            return self.source.fail(node.span.clone(), message);
        }
        Some(Published { lines, tolerance })
    }

    pub(super) fn tolerance(&self, node: &Node) -> Option<Tolerance> {
        let text = self.source.string(node)?;
        let size =
            |text: &str| text.trim().parse().ok().filter(|it| (0.0..f64::INFINITY).contains(it));
        let tolerance = match text.strip_suffix('%') {
            Some(percent) => size(percent).map(|it: f64| Tolerance::Relative(it / 100.0)),
            None => size(text).map(Tolerance::Absolute),
        };
        let message = || format!("`{text}` is no tolerance; write one like 0.01 or 5%");
        self.source.at(&node.span, tolerance.ok_or_else(message))
    }
}

impl Reader<'_> {
    fn cells(&self, row: &Node) -> Option<TableRow> {
        let text = |cell: &Node| match cell.content {
            Content::Empty => Some(String::new()),
            _ => self.parser.source.string(cell).map(str::to_owned),
        };
        Some((all(row.items().iter().map(text))?, String::new()))
    }

    /// A cell that is empty or a dash has no published value. Which other cells than `name` are keys
    /// is for the next pass to say.
    fn add(&self, line: &mut PublishedLine, term: Term, text: &str, place: (ByteRange, String)) {
        let cells = match text {
            "-" | "–" | "—" => return,
            "" => &mut line.blanks,
            _ if term.text == "name" => &mut line.keys,
            _ => &mut line.values,
        };
        cells.push(Printed::new(term, text, self.tolerance, place));
    }

    /// A map from expression to value, or from name to such a map.
    fn map(&self, node: &Node) -> Option<Vec<PublishedLine>> {
        let source = self.parser.source;
        let (named, own): (Vec<_>, Vec<_>) = source
            .entries(node)
            .into_iter()
            .partition(|it| matches!(it.value.content, Content::Map(_)));
        let of_name = |entry: &Entry| {
            let mut line = self.line(&source.entries(entry.value))?;
            self.add(
                &mut line,
                Term::of("name"),
                entry.key,
                (entry.key_span.clone(), String::new()),
            );
            Some(line)
        };
        all(named.iter().map(of_name).chain([self.line(&own)]))
    }

    fn line(&self, cells: &[Entry]) -> Option<PublishedLine> {
        let mut line = PublishedLine::default();
        all(cells.iter().filter(|cell| !matches!(cell.value.content, Content::Empty)).map(
            |cell| {
                let term = self.parser.term(&Node::scalar(cell.key, cell.key_span))?;
                let text = self.parser.source.string(cell.value)?;
                self.add(&mut line, term, text, (cell.value.span.clone(), String::new()));
                Some(())
            },
        ))?;
        Some(line)
    }

    fn table(&self, node: &Node, rows: &[TableRow]) -> Option<Vec<PublishedLine>> {
        let Some(((header, _), rows)) = rows.split_first() else { return Some(Vec::new()) };
        let terms = all(header.iter().map(|heading| self.parser.term_in(node, heading)))?;
        let line = |(cells, place): &TableRow| {
            if cells.len() != header.len() {
                let (row, own, wanted) = (cells.join(" "), cells.len(), header.len());
                let message =
                    format!("{place}the row `{row}` has {own} cells, but the header has {wanted}");
                return self.parser.source.fail(node.span.clone(), message);
            }
            let mut line = PublishedLine::default();
            for (term, cell) in terms.iter().zip(cells) {
                self.add(&mut line, term.clone(), cell, (node.span.clone(), place.clone()));
            }
            Some(line)
        };
        all(rows.iter().map(line))
    }
}

/// Cells are split at `|` or at commas if the header has any, and otherwise at spaces.
fn split_table(text: &str) -> Vec<TableRow> {
    let header = text.lines().next().unwrap_or_default();
    let delimiter = ['|', ','].into_iter().find(|&it| header.contains(it));
    let mut rows = Vec::new();
    for line in text.lines().filter(|line| line.contains(char::is_alphanumeric)) {
        let cells: Vec<&str> = match delimiter {
            Some(delimiter) => line.trim().trim_matches('|').split(delimiter).collect(),
            None => line.split_whitespace().collect(),
        };
        rows.push((cells.iter().map(|cell| cell.trim().to_owned()).collect(), String::new()));
    }
    rows
}

/// The rows of a CSV file as a spreadsheet saves it. Beside semicolons, a comma is a decimal mark.
fn read_file(path: &Path) -> tempolab_core::error::Result<Vec<TableRow>> {
    let text = files::read_text(path)?;
    let header = text.trim_start().lines().next().unwrap_or_default();
    let delimiter =
        [b'\t', b';'].into_iter().find(|it| header.as_bytes().contains(it)).unwrap_or(b',');
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
    let mut rows: Vec<TableRow> = Vec::new();
    for record in reader.from_reader(text.as_bytes()).records().flatten() {
        let with_point = |cell: &str| match cell.replace(',', ".") {
            number if delimiter == b';' && number.parse::<f64>().is_ok() => number,
            _ => cell.to_owned(),
        };
        let mut cells: Vec<String> = record.iter().map(with_point).collect();
        let width = rows.first().map_or(0, |(header, _)| header.len());
        while cells.len() > width && cells.pop_if(|cell| cell.is_empty()).is_some() {}
        if cells.iter().any(|cell| !cell.is_empty()) {
            let line = record.position().map_or(1, csv::Position::line);
            rows.push((cells, format!("{}:{line}: ", files::shown(path).display())));
        }
    }
    Ok(rows)
}
