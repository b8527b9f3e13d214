//! Files that are stored under the digest of their bytes.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

use tempfile::TempPath;
use tempolab_core::{
    digest::Digest,
    error::{OnFile, Result},
    table::Tables,
};
use tempolab_spec::{
    files,
    results::{KeptTable, KeptTables},
};

use super::{Shelf, Store};

impl Store {
    /// A file for the store, with what `write` produces. It goes again unless it is [kept](Self::keep).
    pub(crate) fn draft(
        &self,
        write: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> Result<TempPath> {
        files::stage(&self.root.join(Shelf::CONTENTS.folder()).join("file"), write)
    }

    pub fn keep(&self, draft: TempPath) -> Result<Digest> {
        let digest = Digest::of_file(&draft).on_file("read", &draft)?;
        let path = self.path(Shelf::CONTENTS, digest);
        fs::create_dir_all(path.parent().expect("it is on a shelf")).on_file("write", &path)?;
        files::persist(draft, &path)?;
        Ok(digest)
    }

    pub(crate) fn keep_copy(&self, mut source: impl io::Read) -> Result<Digest> {
        self.keep(self.draft(|file| io::copy(&mut source, file).map(drop))?)
    }

    pub(crate) fn keep_bytes(&self, bytes: &[u8]) -> Result<Digest> {
        let digest = Digest::of(bytes);
        let path = self.path(Shelf::CONTENTS, digest);
        if !fs::read(&path).is_ok_and(|present| present == bytes) {
            files::replace(&path, bytes)?;
        }
        Ok(digest)
    }

    /// The tables as a record has them, with the long ones stored.
    pub(crate) fn keep_tables(&self, tables: Tables) -> Result<KeptTables> {
        let keep = |table| KeptTable::of(table, |bytes| self.keep_bytes(bytes).map(|_| true));
        tables.into_iter().map(|(name, table)| Ok((name, keep(table)?))).collect()
    }

    /// Tells each of these tables where its file is.
    pub(crate) fn locate(&self, tables: &mut KeptTables) {
        for kept in tables.values_mut() {
            kept.path = kept.file().map(|digest| files::absolute(&self.contents_path(digest)));
        }
    }

    /// Where the file with this digest is, or else would be.
    pub(crate) fn contents_path(&self, digest: Digest) -> PathBuf {
        let found = self.paths(Shelf::CONTENTS, digest).find(|path| path.is_file());
        found.unwrap_or_else(|| self.path(Shelf::CONTENTS, digest))
    }

    pub(crate) fn has_contents(&self, digest: Digest) -> bool {
        self.paths(Shelf::CONTENTS, digest).any(|path| path.is_file())
    }

    /// The bytes with this digest, if they are there and whole.
    pub fn contents(&self, digest: Digest) -> Option<Vec<u8>> {
        self.bytes(Shelf::CONTENTS, digest).filter(|bytes| Digest::of(bytes) == digest)
    }

    /// Copies a file to where a program may do with it what it likes, and says whether it was whole.
    /// One that is not is removed, so that it is made again.
    pub(crate) fn copy_out(&self, digest: Digest, to: &Path) -> Result<bool> {
        let path = self.contents_path(digest);
        if !path.is_file() {
            return Ok(false);
        }
        fs::copy(&path, to).on_file("write", to)?;
        let is_whole = Digest::of_file(to).on_file("read", to)? == digest;
        if !is_whole {
            fs::remove_file(&path).on_file("remove", &path)?;
        }
        Ok(is_whole)
    }
}
