//! Keeps two runs from writing one path at the same time, in any command that shares the cache.
//!
//! Each path stands for one byte of one file, which a worker locks. The system frees that however
//! the worker ends. On a file system without locks, every lock is granted.

use std::{
    collections::HashMap,
    fs::File,
    path::{Path, PathBuf},
};

use nix::{
    errno::Errno,
    fcntl::{FcntlArg, fcntl},
};
use tempolab_core::digest::KeyHasher;

use crate::Store;

/// The system searches all locks of a file for each new one, so a run takes no more than these.
const MOST: usize = 4096;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hold {
    Shared,
    Alone,
}

pub(super) struct WriteLocks {
    path: PathBuf,
    /// It is opened for the first lock. Closing it frees all.
    file: Option<File>,
    held: HashMap<PathBuf, Hold>,
}

impl WriteLocks {
    pub fn new(store: &Store) -> Self {
        Self { path: store.aside("writing"), file: None, held: HashMap::new() }
    }

    pub fn holds(&self, path: &Path) -> Option<Hold> {
        self.held.get(path).copied()
    }

    /// `false` if another run is in the way.
    pub fn take(&mut self, path: &Path, hold: Hold) -> bool {
        if self.holds(path) >= Some(hold) || self.held.len() >= MOST {
            return true;
        }
        let Some(file) = self.file(true) else { return true };
        let outcome = fcntl(file, FcntlArg::F_SETLK(&byte_of(path, hold)));
        let is_refused = matches!(outcome, Err(Errno::EAGAIN | Errno::EACCES));
        if !is_refused {
            self.held.insert(path.to_owned(), hold);
        }
        !is_refused
    }

    /// Whether another run would be in the way of such a hold.
    pub fn is_held_by_another(&mut self, path: &Path, hold: Hold) -> bool {
        let mut byte = byte_of(path, hold);
        let is_answered =
            self.file(false).is_some_and(|file| fcntl(file, FcntlArg::F_GETLK(&mut byte)).is_ok());
        is_answered && byte.l_type != libc::F_UNLCK as libc::c_short
    }

    fn file(&mut self, may_create: bool) -> Option<&File> {
        if self.file.is_none() {
            self.file =
                File::options().read(true).write(true).create(may_create).open(&self.path).ok();
        }
        self.file.as_ref()
    }
}

fn byte_of(path: &Path, hold: Hold) -> libc::flock {
    let mut fields = KeyHasher::default();
    fields.add("path", path.display());
    // Each node of a cluster has its own.
    if ["/tmp", "/var/tmp", "/dev/shm"].iter().any(|folder| path.starts_with(folder)) {
        fields.add("host", nix::unistd::gethostname().unwrap_or_default().display());
    }
    // SAFETY: it is plain numbers.
    let mut byte: libc::flock = unsafe { std::mem::zeroed() };
    byte.l_type = if hold == Hold::Alone { libc::F_WRLCK } else { libc::F_RDLCK } as libc::c_short;
    byte.l_start = fields.digest().seed() as libc::off_t;
    byte.l_len = 1;
    byte
}
