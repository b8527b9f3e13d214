//! The store: a plain file for each stage that has been performed, with a checksum and no lock.
//!
//! A record is `v2/AB/KEY`, of three lines: `tempolab-record 2 CHECKSUM`, what it is about and its
//! record, both as JSON. The checksum covers the key too, so a file under another's name is
//! damaged. Files are written and then renamed. None is synced: one that a power cut tears fails
//! its checksum, and is computed again.

mod about;
mod contents;
mod garbage;
mod history;
mod record;
mod scan;

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::from_json;

pub use about::{About, RELEASE, Role, changed};
pub use garbage::{Garbage, Keep};
pub(super) use history::History;
pub(crate) use record::Found;
pub use record::Record;
pub(crate) use scan::KeyParts;
pub use scan::{Item, StoredFile};
use serde::{Serialize, de::DeserializeOwned};

use tempolab_core::{digest::Digest, error::Result};
use tempolab_spec::files;

use super::json;

pub const DEFAULT_FOLDER: &str = ".tempolab/cache";

/// A file whose presence tells a store from the user's own folders.
pub(super) const MARK: &str = "v2/tempolab-store";

#[derive(Debug, Clone)]
pub struct Store {
    root: PathBuf,
}

/// The kinds of file in a store. Each is named by a digest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Shelf {
    /// The results in version 1 of the store.
    Version1,
    Records,
    /// Instances, long outputs and the files of `{outdir}`, by the digest of their bytes.
    Contents,
    Audits,
}

impl Shelf {
    pub const ALL: [Self; 4] = [Self::Version1, Self::Records, Self::Contents, Self::Audits];

    fn folder(self) -> &'static str {
        match self {
            Self::Version1 => "v1",
            Self::Records => "v2",
            Self::Contents => "v2/files",
            Self::Audits => "v2/audits",
        }
    }

    fn header(self) -> &'static str {
        match self {
            Self::Version1 => "tempolab-result 1 ",
            Self::Audits => "tempolab-audit 2 ",
            Self::Records | Self::Contents => "tempolab-record 2 ",
        }
    }

    /// The path of a file within any store.
    pub fn path(self, key: Digest) -> String {
        let key = key.to_string();
        format!("{}/{}/{key}", self.folder(), &key[..2])
    }

    /// The shelf and the key of such a path.
    pub fn of_path(path: &str) -> Option<(Self, Digest)> {
        let key = path.rsplit('/').next()?.parse().ok()?;
        Self::ALL.into_iter().find(|shelf| shelf.path(key) == path).map(|shelf| (shelf, key))
    }

    /// The two lines of JSON in a file, if it is whole.
    fn lines(self, key: Digest, bytes: &[u8]) -> Option<(&str, &str)> {
        let text = str::from_utf8(bytes).ok()?.strip_prefix(self.header())?;
        let (stated, body) = text.split_once('\n')?;
        if stated != checksum(key, body).to_string() {
            return None;
        }
        body.split_once('\n')
    }

    fn parse<A: DeserializeOwned, B: DeserializeOwned>(
        self,
        key: Digest,
        bytes: &[u8],
    ) -> Option<(A, B)> {
        let (first, second) = self.lines(key, bytes)?;
        Some((from_json(first)?, from_json(second)?))
    }
}

fn checksum(key: Digest, body: &str) -> Digest {
    Digest::of(format!("{key}{body}").as_bytes())
}

/// Why the store has no record under a key.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Miss {
    Absent,
    Damaged,
}

impl Store {
    pub fn at(root: &Path) -> Self {
        Self { root: root.to_owned() }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn path(&self, shelf: Shelf, key: Digest) -> PathBuf {
        self.root.join(shelf.path(key))
    }

    /// Fails now, rather than after the first run, if nothing can be stored.
    pub fn probe(&self) -> Result<()> {
        files::replace(&self.root.join(MARK), "")
            .map_err(|error| format!("the cache is not usable: {error}").into())
    }

    pub(super) fn load(&self, key: Digest) -> Result<Record, Miss> {
        let bytes = fs::read(self.path(Shelf::Records, key)).or(Err(Miss::Absent))?;
        let (_, record) = Shelf::Records.lines(key, &bytes).ok_or(Miss::Damaged)?;
        from_json(record).ok_or(Miss::Damaged)
    }

    /// Takes the place of any earlier record under its key.
    pub(super) fn save(&self, about: &About, record: &Record) -> Result<()> {
        self.write(Shelf::Records, about.key(), about, record)
    }

    pub fn has_audits(&self) -> bool {
        self.root.join(Shelf::Audits.folder()).is_dir()
    }

    /// The audit of a claim, whatever type the caller keeps that in.
    pub fn audit<T: DeserializeOwned>(&self, key: Digest) -> Option<T> {
        self.read::<String, T>(Shelf::Audits, key).map(|(_, audit)| audit)
    }

    pub fn save_audit(&self, key: Digest, audit: &impl Serialize) -> Result<()> {
        self.write(Shelf::Audits, key, &RELEASE, audit)
    }

    pub(super) fn read<A: DeserializeOwned, B: DeserializeOwned>(
        &self,
        shelf: Shelf,
        key: Digest,
    ) -> Option<(A, B)> {
        shelf.parse(key, &fs::read(self.path(shelf, key)).ok()?)
    }

    fn write(
        &self,
        shelf: Shelf,
        key: Digest,
        first: &impl Serialize,
        second: &impl Serialize,
    ) -> Result<()> {
        let body = format!("{}\n{}\n", json(first), json(second));
        files::replace(
            &self.path(shelf, key),
            format!("{}{}\n{body}", shelf.header(), checksum(key, &body)),
        )
    }
}
