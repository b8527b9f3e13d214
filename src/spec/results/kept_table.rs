//! A table as a record has it: a short one in place, and a long one as a file of the store.
//!
//! Such a file has a line of JSON with the table's [`Header`], and then its columns. A whole or a real
//! number has eight bytes, the least first. A column of text has the end of each text as such a whole
//! number, and then all of them as UTF-8. Any other column is JSON.

use std::{fs, io, path::PathBuf, sync::Arc};

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use tempolab_core::{
    digest::Digest,
    error::Result,
    expr::{Evaluated, Gap},
    table::{Column, Table, Tables, Texts},
};

const VERSION: u32 = 1;
/// A table with more cells is a file.
const MOST_IN_PLACE: usize = 2000;

pub type KeptTables = IndexMap<String, KeptTable>;

/// This is a stored format, as is the file: a field may be added with a default, but none may change.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct KeptTable {
    /// That of its file, whether or not it has one.
    pub sha256: Digest,
    pub lines: usize,
    pub columns: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub table: Option<Arc<Table>>,
    /// Where its file is on this machine. No record has this.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub path: Option<PathBuf>,
}

#[derive(Serialize, Deserialize)]
struct Header {
    /// The format's version.
    tempolab_table: u32,
    lines: usize,
    key: Vec<String>,
    is_thinned: bool,
    /// Each with its number of bytes.
    columns: Vec<(String, Form, usize)>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Form {
    Whole,
    Real,
    Text,
    Json,
}

impl KeptTable {
    /// One that has all of `table` in place, however long that is.
    pub fn in_place(table: Table) -> Self {
        Self::of(table, |_| Ok(false)).expect("nothing is written")
    }

    /// `keep` may store the file of a long table, and says whether it has.
    pub fn of(table: Table, keep: impl FnOnce(&[u8]) -> Result<bool>) -> Result<Self> {
        let bytes = encode(&table);
        let is_file = table.len() * table.columns.len() > MOST_IN_PLACE && keep(&bytes)?;
        Ok(Self {
            sha256: Digest::of(&bytes),
            lines: table.len(),
            columns: table.columns.keys().cloned().collect(),
            table: (!is_file).then(|| Arc::new(table)),
            path: None,
        })
    }

    /// The file of the store that it needs.
    pub fn file(&self) -> Option<Digest> {
        self.table.is_none().then_some(self.sha256)
    }

    /// The table. A file that is not whole is removed, so that the next run makes it again.
    pub fn load(&self) -> Evaluated<Arc<Table>> {
        const LOST: Gap = Gap::Unsure("with a table that the store does not have");
        if let Some(table) = &self.table {
            return Ok(table.clone());
        }
        let path = self.path.as_ref().ok_or(LOST)?;
        let bytes = fs::read(path).or(Err(LOST))?;
        if Digest::of(&bytes) != self.sha256 {
            let _ = fs::remove_file(path);
            return Err(Gap::Unsure("with a damaged table, which the next run makes again"));
        }
        decode(&bytes).map(Arc::new).ok_or(LOST)
    }

    pub fn load_all(kept: &KeptTables) -> Evaluated<Tables> {
        let load =
            |(name, kept): (&String, &Self)| Ok((name.clone(), Arc::unwrap_or_clone(kept.load()?)));
        kept.iter().map(load).collect()
    }
}

fn encode(table: &Table) -> Vec<u8> {
    let mut body = Vec::new();
    let mut columns = Vec::new();
    for (name, column) in &table.columns {
        let start = body.len();
        let form = match column {
            Column::Whole(cells) => {
                body.extend(cells.iter().flat_map(|cell| cell.to_le_bytes()));
                Form::Whole
            }
            Column::Real(cells) => {
                body.extend(cells.iter().flat_map(|cell| cell.to_le_bytes()));
                Form::Real
            }
            Column::Text(Texts { joined, ends }) => {
                body.extend(ends.iter().flat_map(|&end| (end as u64).to_le_bytes()));
                body.extend_from_slice(joined.as_bytes());
                Form::Text
            }
            Column::Mixed(cells) => {
                serde_json::to_writer(&mut body, cells).expect("memory takes it");
                Form::Json
            }
        };
        columns.push((name.clone(), form, body.len() - start));
    }
    let (key, is_thinned) = (table.key.clone(), table.is_thinned);
    let header = Header { tempolab_table: VERSION, lines: table.len(), key, is_thinned, columns };
    [serde_json::to_vec(&header).expect("memory takes it"), vec![b'\n'], body].concat()
}

/// The file may come from someone else's archive.
fn decode(bytes: &[u8]) -> Option<Table> {
    let (header, mut body) = bytes.split_at(memchr::memchr(b'\n', bytes)? + 1);
    let Header { tempolab_table: VERSION, lines, key, is_thinned, columns } =
        serde_json::from_slice(header).ok()?
    else {
        return None;
    };
    let mut table = Table { key, is_thinned, ..Table::new() };
    for (name, form, length) in columns {
        let own = body.split_off(..length)?;
        let words = || Some(own.as_chunks::<8>().0.get(..lines)?.iter().copied());
        let column = match form {
            Form::Whole => Column::Whole(words()?.map(i64::from_le_bytes).collect()),
            Form::Real => Column::Real(words()?.map(f64::from_le_bytes).collect()),
            Form::Text => Column::Text(Texts {
                ends: words()?.map(|end| u64::from_le_bytes(end) as usize).collect(),
                joined: str::from_utf8(&own[8 * lines..]).ok()?.to_owned(),
            }),
            Form::Json => {
                let cells = serde_json::from_slice::<Vec<_>>(own).ok();
                Column::Mixed(cells.filter(|cells| cells.len() == lines)?)
            }
        };
        table.set(&name, column);
    }
    Some(table)
}

/// Writes a table as plain CSV, for a program.
pub fn write_csv(table: &Table, sink: impl io::Write) -> io::Result<()> {
    let mut csv = csv::Writer::from_writer(sink);
    csv.write_record(table.columns.keys())?;
    for line in 0..table.len() {
        let cell = |column: &Column| column.get(line).map(|it| it.to_string()).unwrap_or_default();
        csv.write_record(table.columns.values().map(cell))?;
    }
    csv.flush()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_reads_back_as_its_table_and_no_part_of_one_as_any() {
        let table = Table::new()
            .with_column("name", ["é", "", "inf"])
            .with_column("count", [i64::MIN, 0, 7])
            .with_column("score", [f64::INFINITY, 0.1, -2.0])
            .with_column("flag", [true, false, true])
            .keyed_by(["name"]);
        let bytes = encode(&table);
        assert_eq!(decode(&bytes), Some(table));
        assert!((0..bytes.len()).all(|end| decode(&bytes[..end]).is_none()));
    }
}
