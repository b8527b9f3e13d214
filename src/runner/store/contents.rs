//! Files that are stored under the digest of their bytes.

use std::{
    fs::{self, File},
    io,
    path::Path,
};

use tempfile::TempPath;
use tempolab_core::{
    digest::Digest,
    error::{OnFile, Result},
};
use tempolab_spec::files;

use super::{Shelf, Store};

impl Store {
    /// A file for the store, with what `write` produces. It goes again unless it is [kept](Self::keep).
    pub(crate) fn draft(
        &self,
        write: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> Result<TempPath> {
        files::stage(&self.root.join(Shelf::Contents.folder()).join("file"), write)
    }

    pub fn keep(&self, draft: TempPath) -> Result<Digest> {
        let digest = Digest::of_file(&draft).on_file("read", &draft)?;
        let path = self.path(Shelf::Contents, digest);
        fs::create_dir_all(path.parent().expect("it is on a shelf")).on_file("write", &path)?;
        files::persist(draft, &path)?;
        Ok(digest)
    }

    pub(crate) fn keep_copy(&self, mut source: impl io::Read) -> Result<Digest> {
        self.keep(self.draft(|file| io::copy(&mut source, file).map(drop))?)
    }

    pub(crate) fn has_contents(&self, digest: Digest) -> bool {
        self.path(Shelf::Contents, digest).is_file()
    }

    /// The bytes with this digest, if they are there and whole.
    pub fn contents(&self, digest: Digest) -> Option<Vec<u8>> {
        fs::read(self.path(Shelf::Contents, digest))
            .ok()
            .filter(|bytes| Digest::of(bytes) == digest)
    }

    /// Copies a file to where a program may do with it what it likes, and says whether it was whole.
    /// One that is not is removed, so that it is made again.
    pub(crate) fn copy_out(&self, digest: Digest, to: &Path) -> Result<bool> {
        let path = self.path(Shelf::Contents, digest);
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
