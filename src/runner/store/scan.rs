//! Reads the whole of a store, for its upkeep.

use std::{
    fs,
    path::{Path, PathBuf},
    time::Duration,
};

use serde::{Deserialize, de::IgnoredAny};
use tempolab_core::{
    digest::Digest,
    error::{OnFile, Result},
};
use tempolab_spec::files;
use walkdir::{DirEntry, WalkDir};

use super::{About, Record, Role, Shelf, Store};
use crate::Fingerprints;

/// A file that is younger may belong to a command that is still at work.
const PATIENCE: Duration = Duration::from_secs(3600);

pub struct StoredFile {
    pub path: PathBuf,
    pub bytes: u64,
    pub is_recent: bool,
    /// A file that is half written has neither.
    pub place: Option<(Shelf, Digest)>,
    pub item: Item,
}

pub enum Item {
    Record(Box<(About, Record)>),
    Version1(Box<(KeyParts, Record)>),
    Contents,
    Audit,
    Damaged,
    /// Half written by a process that was killed.
    Abandoned,
}

/// The first line of a record of version 1.
#[derive(Debug, Clone, Deserialize)]
pub struct KeyParts {
    /// The run as the user named it: paths and parameters, but no bytes, code or seeds.
    pub(crate) question: Digest,
    pub(crate) instance: Digest,
    pub(crate) solver: Digest,
    pub(crate) seeds: Digest,
    pub(crate) code: Vec<String>,
}

impl Item {
    /// What the file at `path` is, if it belongs on this shelf under this key.
    pub fn read(shelf: Shelf, key: Digest, path: &Path) -> Result<Self> {
        let bytes = || fs::read(path).on_file("read", path);
        let item = match shelf {
            Shelf::Version1 => shelf.parse(key, &bytes()?).map(|it| Self::Version1(Box::new(it))),
            Shelf::Records => shelf.parse(key, &bytes()?).map(|it| Self::Record(Box::new(it))),
            Shelf::Audits => {
                shelf.parse::<IgnoredAny, IgnoredAny>(key, &bytes()?).map(|_| Self::Audit)
            }
            Shelf::Contents => {
                (Digest::of_file(path).on_file("read", path)? == key).then_some(Self::Contents)
            }
        };
        Ok(item.unwrap_or(Self::Damaged))
    }

    /// The record of a solver's run, as opposed to that of making an instance or checking an answer.
    pub fn result(&self) -> Option<&Record> {
        match self {
            Self::Record(record) if record.0.stage == Role::Solve => Some(&record.1),
            Self::Version1(record) => Some(&record.1),
            _ => None,
        }
    }

    pub fn is_damaged(&self) -> bool {
        matches!(self, Self::Damaged)
    }

    /// The files of the store that belong to it.
    pub fn stored_files(&self) -> Vec<Digest> {
        match self {
            Self::Record(record) => record.1.stored_files().collect(),
            _ => Vec::new(),
        }
    }

    /// Whether this build of tempolab would never reuse it.
    pub fn is_outdated(&self, fingerprints: &Fingerprints) -> bool {
        match self {
            Self::Record(record) => !record.0.is_current(fingerprints),
            Self::Version1(_) => true,
            _ => false,
        }
    }
}

impl Store {
    pub fn scan_all(&self) -> impl Iterator<Item = Result<StoredFile>> {
        Shelf::ALL.into_iter().flat_map(|shelf| self.scan(shelf))
    }

    /// Reads every file of a shelf. Files of other names are not tempolab's, and are passed over.
    pub fn scan(&self, shelf: Shelf) -> impl Iterator<Item = Result<StoredFile>> {
        let walk = WalkDir::new(self.root.join(shelf.folder())).max_depth(2).sort_by_file_name();
        // One shelf's folder holds those of two others, whose names are longer than its own `AB`.
        let is_own = |entry: &DirEntry| {
            entry.depth() == 0 || !entry.file_type().is_dir() || entry.file_name().len() == 2
        };
        let entries = walk.into_iter().filter_entry(is_own).flatten();
        entries
            .filter(|entry| entry.file_type().is_file())
            .filter_map(move |entry| examine(shelf, entry).transpose())
    }
}

fn examine(shelf: Shelf, entry: DirEntry) -> Result<Option<StoredFile>> {
    let name = entry.file_name().to_string_lossy();
    // A file may have been renamed since it was listed.
    let Ok(metadata) = entry.metadata() else { return Ok(None) };
    let age = metadata.modified().ok().and_then(|time| time.elapsed().ok());
    let is_recent = age.is_none_or(|age| age <= PATIENCE);
    let (place, item) = match name.parse() {
        Ok(key) => (Some((shelf, key)), Item::read(shelf, key, entry.path())?),
        Err(_) if name.starts_with(files::UNFINISHED) && !is_recent => (None, Item::Abandoned),
        Err(_) => return Ok(None),
    };
    Ok(Some(StoredFile { path: entry.into_path(), bytes: metadata.len(), is_recent, place, item }))
}
