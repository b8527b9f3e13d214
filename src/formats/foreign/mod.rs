//! Formats that are no text of rows. Each is turned into one, so that there is one reader of tables.

mod gexf;
#[cfg(feature = "parquet")]
mod parquet;

use std::path::Path;

use encoding_rs::Encoding;
use tempolab_core::error::{Error, Result};

use crate::{Decoded, doubt::Stop, lines::Lines, unpack::Stream};

/// The lines of a file, or of the table that it holds.
pub(super) fn lines<'a>(
    path: &'a Path,
    bytes: Stream<'a>,
    encoding: Option<&'static Encoding>,
) -> Result<Lines<'a>, Stop> {
    let head = std::io::read_to_string(Decoded::new(bytes.head(), encoding)).unwrap_or_default();
    let is_xml = head.trim_start().starts_with('<');
    let refusal = match bytes.head() {
        #[cfg(feature = "parquet")]
        [b'P', b'A', b'R', b'1', 0x15 | 0, ..] => return Ok(parquet::lines(path, bytes)?),
        #[cfg(not(feature = "parquet"))]
        [b'P', b'A', b'R', b'1', 0x15 | 0, ..] => {
            "this is a Parquet file, and tempolab was built without the feature `parquet`"
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "this is an xls workbook; save it as CSV or xlsx",
        _ if is_xml && head.contains("<gexf") => return gexf::lines(path, bytes, encoding),
        _ if is_xml && head.contains("<graphml") => {
            "this is a GraphML file; make GEXF of it with\n  python3 -c \"import sys, networkx as \
             nx; nx.write_gexf(nx.read_graphml(sys.argv[1]), 'graph.gexf')\" FILE"
        }
        _ if bytes.layers.contains(&"xlsx") => return Ok(Lines::new(path, bytes, None)),
        _ => return Ok(Lines::new(path, bytes, encoding)),
    };
    Err(Error::in_file(path, refusal).into())
}

/// Adds a row to a table. Its cells are quoted, so that no name starts a comment.
fn push_row(table: &mut String, cells: impl IntoIterator<Item = impl AsRef<str>>) {
    for (column, cell) in cells.into_iter().enumerate() {
        table.push_str(if column == 0 { "\"" } else { "\t\"" });
        for letter in cell.as_ref().chars() {
            match letter {
                '"' => table.push_str("\"\""),
                '\n' | '\r' | '\0' => table.push(' '),
                _ => table.push(letter),
            }
        }
        table.push('"');
    }
    table.push('\n');
}
