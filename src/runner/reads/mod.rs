//! Read sets: what a command asked of its machine, and what it found.
//!
//! A [`Trace`] makes one while the command runs. A [`View`] says what has changed since.

mod changes;
mod installation;
mod mentions;
mod names;
mod needs;
mod retake;
mod shared;
mod trace;
mod variables;
mod view;
mod watch;
mod write_locks;

use std::{collections::BTreeSet, path::PathBuf};

pub(crate) use changes::Change;
pub(crate) use needs::Needs;
use serde::{Deserialize, Serialize};
pub(crate) use shared::is_data;
use tempolab_core::{digest::Digest, error::Result};
use tempolab_spec::results::is_default;
pub(crate) use trace::{Access, Handed, Trace, Use, Verdict};
pub(crate) use view::View;
pub(crate) use watch::{Habits, Watch, Watched};

use crate::{Store, from_json, json, store::Miss};

/// A read set as a record has it.
///
/// This is a stored format, as are the types below: a field may be added with a default, but none
/// may change.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Reads {
    /// The files of the store that have its entries.
    pub parts: Vec<Digest>,
    /// Whether it has all that the command might have read, for want of observing it.
    #[serde(skip_serializing_if = "is_default")]
    pub is_wide: bool,
    /// Whether it came with an archive.
    #[serde(skip_serializing_if = "is_default")]
    pub is_shared: bool,
    /// The folder in which the command ran.
    #[serde(skip_serializing_if = "is_default")]
    pub origin: Option<PathBuf>,
    /// The digest of its `PATH`.
    #[serde(skip_serializing_if = "is_default")]
    pub search_path: Option<Digest>,
    /// What others changed while it ran. With any, the read set never holds.
    #[serde(skip_serializing_if = "is_default")]
    pub unsettled: Vec<String>,
    /// The paths that it wrote.
    #[serde(skip_serializing_if = "is_default")]
    pub writes: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Entry {
    probe: Probe,
    /// A path as [`names`] has it, or the name of a program, a library or a variable.
    name: String,
    seen: Seen,
    /// Whether the command asked for a path in the project by its absolute name.
    #[serde(default, skip_serializing_if = "is_default")]
    is_anchored: bool,
    /// Whether it also holds if nothing is there.
    #[serde(default, skip_serializing_if = "is_default")]
    may_be_absent: bool,
}

/// What is asked about a name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Probe {
    /// What is there.
    Path,
    /// Where its links lead.
    Target,
    /// The names in a folder.
    Listing,
    /// Those of them that Python could import.
    Modules,
    /// The paths that the loader's index has for a library of this name.
    Library,
    /// The visible files at any depth.
    Declared,
    /// The files at any depth that are no specs.
    Everything,
    /// The marks of the files of an installation.
    Installation,
    /// Where the `PATH` leads for a program's name.
    Program,
    /// The names of all variables.
    Variables,
    Variable,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Seen {
    Nothing,
    Folder,
    /// A pipe, a socket, or a file that cannot be read.
    Special,
    File {
        sha256: Digest,
        bytes: u64,
        is_program: bool,
    },
    Place(String),
    Names(BTreeSet<String>),
    Value {
        sha256: Digest,
        is_plain: bool,
    },
    /// An archive leaves out a digest from which a secret might be guessed.
    Withheld,
}

/// Stores entries in parts, which end at the same names in any read set. So runs that read much the
/// same share most parts.
fn store_parts(mut entries: Vec<Entry>, store: &Store) -> Result<Vec<Digest>> {
    const USUAL_LENGTH: usize = 64;
    let group = |entry: &Entry| {
        (matches!(entry.probe, Probe::Variables | Probe::Variable), names::is_local(&entry.name))
    };
    entries.sort_by(|a, b| (group(a), &a.name, a.probe).cmp(&(group(b), &b.name, b.probe)));
    entries.dedup_by(|a, b| (&a.name, a.probe) == (&b.name, b.probe));
    let ends_part =
        |entry: &Entry| entry.name.bytes().map(usize::from).sum::<usize>() % USUAL_LENGTH == 1;
    let parts = entries.chunk_by(|a, b| group(a) == group(b) && !ends_part(a));
    parts.map(|part| store.keep_bytes(json(&part).as_bytes())).collect()
}

fn load_part(part: Digest, store: &Store) -> Result<Vec<Entry>, Miss> {
    store.contents(part).and_then(from_json).ok_or(Miss::Damaged)
}
