//! How a program that knows nothing of tempolab gets its instance, and gives its tables.

use serde::{Deserialize, Serialize};

use crate::Pattern;

/// `input`: the form in which a program gets a network.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Input {
    pub header: Option<String>,
    pub row: String,
    /// The number of the first vertex, unless vertices go by their names.
    pub first_id: Option<usize>,
}

impl Input {
    /// The placeholders of `row`. They are the columns of the CSV file that it stands in for.
    pub const COLUMNS: [&str; 10] =
        ["u", "v", "t", "travel", "weight", "p", "time", "probability", "cost", "edge"];
    /// The placeholder of `header` for the number of lines after it.
    pub const LINES: &str = "lines";
}

/// An entry of `tables`.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct TableSource {
    pub name: String,
    /// Its path within `{outdir}`. Without one, it is in the program's output.
    pub file: Option<String>,
    /// Without one, it is in the program's JSON.
    pub pattern: Option<Pattern>,
    /// The lines that are none of the table's, however much they look like it.
    pub skip: Option<Pattern>,
    pub key: Vec<String>,
    /// The columns that have vertices, besides `vertex`.
    pub ids: Vec<String>,
}

/// A placeholder such as `{exact.vertices}`, which stands for a part of another solver's run.
#[derive(Debug, Clone)]
pub struct Handing {
    pub placeholder: String,
    pub solver: usize,
    pub part: RunPart,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum RunPart {
    Output,
    Outdir,
    Table(String),
}

impl RunPart {
    pub(crate) fn named(name: &str) -> Self {
        match name {
            "output" => Self::Output,
            "outdir" => Self::Outdir,
            table => Self::Table(table.to_owned()),
        }
    }
}
