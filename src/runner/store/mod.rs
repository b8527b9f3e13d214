//! The store: a plain file for each stage that has been performed, with a checksum.
//!
//! A record has three lines: `tempolab-record 3 CHECKSUM`, what it is about and what came of it, both
//! as JSON. The checksum covers the file's name too, so a file under another's name is damaged. Files
//! are written and then renamed. None is synced: one that a power cut tears fails its checksum, and
//! is computed again.

mod about;
mod contents;
mod garbage;
mod merge;
mod record;
mod scan;
mod shelf;
mod uses;

use std::{
    fs::{self, File, TryLockError},
    path::{Path, PathBuf},
};

pub use about::{About, Entries, RELEASE, Role, changed};
pub use garbage::{Garbage, Sweep};
pub use merge::{Incoming, Merge};
pub use record::Record;
pub(crate) use record::{Found, WITHHELD_TABLES};
pub(crate) use scan::KeyParts;
pub use scan::{Item, StoredFile};
use serde::{Serialize, de::DeserializeOwned};
pub use shelf::{Kind, Shelf};
use tempolab_core::{digest::Digest, error::Result};
use tempolab_spec::files;

use crate::{from_json, json};

pub const DEFAULT_FOLDER: &str = ".tempolab/cache";

/// A file whose presence tells a store from the user's own folders.
const MARK: &str = "tempolab-store";

#[derive(Debug, Clone)]
pub struct Store {
    root: PathBuf,
    /// For a temporary store, the one that it reads too, and leaves as it is.
    beneath: Option<PathBuf>,
}

/// Why the store has no record for a stage.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Miss {
    Absent,
    Damaged,
}

impl Store {
    pub fn at(root: &Path) -> Self {
        Self { root: root.to_owned(), beneath: None }
    }

    /// One that has all of this one, and writes to `folder`.
    #[must_use]
    pub fn under(self, folder: &Path) -> Self {
        Self { root: folder.to_owned(), beneath: Some(self.root) }
    }

    pub(crate) fn is_at(folder: &Path) -> bool {
        ["v3", "v2"].iter().any(|version| folder.join(version).join(MARK).exists())
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub(crate) fn beneath(&self) -> Option<&Path> {
        self.beneath.as_deref()
    }

    pub(crate) fn is_temporary(&self) -> bool {
        self.beneath.is_some()
    }

    /// A file or a folder in the cache that holds no results.
    pub fn aside(&self, name: &str) -> PathBuf {
        files::absolute(&self.beneath().unwrap_or(&self.root).join(name))
    }

    /// Where a file is written.
    pub fn path(&self, shelf: Shelf, name: Digest) -> PathBuf {
        self.root.join(shelf.path(name))
    }

    /// Where it may be read.
    fn paths(&self, shelf: Shelf, name: Digest) -> impl Iterator<Item = PathBuf> {
        let has_older = shelf == Shelf::CONTENTS;
        let shelves = [Some(shelf), has_older.then_some(Shelf { version: 2, ..shelf })];
        let roots = [Some(&self.root), self.beneath.as_ref()].into_iter().flatten();
        roots.flat_map(move |root| {
            shelves.into_iter().flatten().map(move |it| root.join(it.path(name)))
        })
    }

    /// Fails now, rather than after the first run, if nothing can be stored.
    pub fn probe(&self) -> Result<()> {
        files::replace(&self.root.join(Shelf::RECORDS.folder()).join(MARK), "")
            .map_err(|error| format!("the cache is not usable: {error}").into())
    }

    /// Keeps `cache gc` from removing anything for as long as the file is open. A cache that cannot
    /// be written, or has no locks, gives none.
    pub fn hold(&self) -> Option<File> {
        fs::create_dir_all(self.aside("")).ok()?;
        self.lock_file().filter(|file| file.lock_shared().is_ok())
    }

    /// The same against all that [hold](Self::hold) it. The error says that one does.
    fn hold_alone(&self) -> Result<Option<File>, TryLockError> {
        let Some(file) = self.lock_file() else { return Ok(None) };
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => Err(TryLockError::WouldBlock),
            locked => Ok(locked.ok().map(|()| file)),
        }
    }

    fn lock_file(&self) -> Option<File> {
        File::options().read(true).append(true).create(true).open(self.aside("at-work")).ok()
    }

    /// The record of a built-in stage.
    pub(crate) fn load(&self, key: Digest) -> Result<Found, Miss> {
        self.load_from(Shelf::RECORDS, key, key)
    }

    /// The records of a command, in the order in which they count: this machine's first, and the
    /// latest first.
    pub(crate) fn results(&self, key: Digest) -> Vec<Result<Found, Miss>> {
        let names = self.family(Shelf::RESULTS, key).into_iter();
        let mut all: Vec<_> = names.map(|name| self.load_from(Shelf::RESULTS, name, key)).collect();
        all.sort_by(|a, b| {
            let [a, b] =
                [a, b].map(|found| found.as_ref().ok().map(|found| found.record.precedence()));
            b.cmp(&a)
        });
        all
    }

    /// The names of the files for `key`, on a shelf that has several.
    fn family(&self, shelf: Shelf, key: Digest) -> Vec<Digest> {
        let folders = self.paths(shelf, key).filter_map(|path| path.parent()?.read_dir().ok());
        folders
            .flatten()
            .filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok())
            .collect()
    }

    fn load_from(&self, shelf: Shelf, name: Digest, key: Digest) -> Result<Found, Miss> {
        let bytes = self.bytes(shelf, name).ok_or(Miss::Absent)?;
        let (_, record) = shelf.lines(name, &bytes).ok_or(Miss::Damaged)?;
        Ok(Found::new(from_json(record).ok_or(Miss::Damaged)?, key, name))
    }

    /// Stores a record, and gives the name of its file. It replaces only a result of a built-in stage
    /// by another, or one of a command by the same.
    pub(crate) fn save(&self, about: &About, record: &Record) -> Result<Digest> {
        let key = about.key();
        if record.reads.is_some() {
            let name = record.name_among_results(about);
            return self.write(Shelf::RESULTS, name, about, record).map(|()| name);
        }
        if !record.is_ok()
            && let Ok(Found { record: earlier, .. }) = self.load(key)
            && earlier.is_ok()
        {
            self.write(Shelf::RESULTS, earlier.name_among_results(about), about, &earlier)?;
        }
        self.write(Shelf::RECORDS, key, about, record).map(|()| key)
    }

    pub fn has_audits(&self) -> bool {
        let mut paths =
            Shelf::ALL_AUDITS.into_iter().flat_map(|shelf| self.paths(shelf, Digest::of(b"")));
        paths.any(|path| path.ancestors().nth(2).is_some_and(Path::is_dir))
    }

    /// The audit of a claim, whatever type the caller keeps that in.
    pub fn audit<T: DeserializeOwned>(&self, key: Digest) -> Option<T> {
        let mut shelves = Shelf::ALL_AUDITS.into_iter();
        shelves.find_map(|shelf| self.read::<String, T>(shelf, key)).map(|(_, audit)| audit)
    }

    pub fn save_audit(&self, key: Digest, audit: &impl Serialize) -> Result<()> {
        self.write(Shelf::AUDITS, key, &RELEASE, audit)
    }

    pub(crate) fn bytes(&self, shelf: Shelf, name: Digest) -> Option<Vec<u8>> {
        self.paths(shelf, name).find_map(|path| fs::read(path).ok())
    }

    pub(crate) fn read<A: DeserializeOwned, B: DeserializeOwned>(
        &self,
        shelf: Shelf,
        name: Digest,
    ) -> Option<(A, B)> {
        shelf.parse(name, &self.bytes(shelf, name)?)
    }

    fn write(
        &self,
        shelf: Shelf,
        name: Digest,
        first: &impl Serialize,
        second: &impl Serialize,
    ) -> Result<()> {
        files::replace(&self.path(shelf, name), shelf.text(name, &json(first), &json(second)))
    }
}
