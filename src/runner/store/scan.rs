//! Reads the whole of a store, for its upkeep.

use std::{
    fs::File,
    io::{self, Read},
    path::PathBuf,
    time::Duration,
};

use serde::{Deserialize, de::IgnoredAny};
use tempolab_core::{
    digest::Digest,
    error::{OnFile, Result},
};
use tempolab_spec::files;
use walkdir::{DirEntry, WalkDir};

use super::{About, Kind, Record, Role, Shelf, Store};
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
    /// The names of the records that a spec has used.
    Uses(Vec<Digest>),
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
    /// What a file is, if it belongs on this shelf under this name.
    pub fn read(shelf: Shelf, name: Digest, mut file: impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        if shelf.kind != Kind::Contents {
            file.read_to_end(&mut bytes)?;
        }
        let item = match shelf.kind {
            _ if shelf == Shelf::VERSION_1 => {
                shelf.parse(name, &bytes).map(|it| Self::Version1(Box::new(it)))
            }
            Kind::Records | Kind::Results => {
                shelf.parse(name, &bytes).map(|it| Self::Record(Box::new(it)))
            }
            Kind::Audits => {
                shelf.parse::<IgnoredAny, IgnoredAny>(name, &bytes).map(|_| Self::Audit)
            }
            Kind::Uses => shelf.parse(name, &bytes).map(|(IgnoredAny, names)| Self::Uses(names)),
            Kind::Contents => (Digest::of_stream(file)? == name).then_some(Self::Contents),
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
            Self::Record(record) => record.1.stored_files().chain(record.1.read_parts()).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether this build of tempolab would never reuse it.
    pub fn is_outdated(&self, fingerprints: &Fingerprints) -> bool {
        match self {
            Self::Record(record) => {
                let lacks_read_set =
                    record.0.subject.get("command").is_some() && record.1.reads.is_none();
                lacks_read_set || !record.0.is_current(fingerprints)
            }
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
        let depth = 2 + usize::from(shelf.has_families());
        let walk =
            WalkDir::new(self.root.join(shelf.folder())).max_depth(depth).sort_by_file_name();
        // One shelf's folder holds those of the others, whose names are longer than its own `AB`.
        let is_own = |entry: &DirEntry| {
            entry.depth() != 1 || !entry.file_type().is_dir() || entry.file_name().len() == 2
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
        Ok(key) => match File::open(entry.path()).and_then(|file| Item::read(shelf, key, file)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            item => (Some((shelf, key)), item.on_file("read", entry.path())?),
        },
        Err(_) if name.starts_with(files::UNFINISHED) && !is_recent => (None, Item::Abandoned),
        Err(_) => return Ok(None),
    };
    Ok(Some(StoredFile { path: entry.into_path(), bytes: metadata.len(), is_recent, place, item }))
}
