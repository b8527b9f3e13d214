//! The files of instances as a command first saw them, and whether they still are so.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

use serde::{Deserialize, Serialize};
use tempolab_core::digest::{Digest, KeyHasher};

use crate::{
    digests::Digests,
    locked,
    tree::{self, Scope},
};

/// Up to so many files of a folder are listed in a record, so that a change can be named.
const MOST_LISTED: usize = 32;

/// What a file or a folder holds.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct State {
    pub digest: Digest,
    /// The files of a small folder, by their paths in it.
    pub files: Vec<(String, Digest)>,
}

impl State {
    /// `None` if there is nothing to read at `path`.
    pub fn of(path: &Path, digests: &Digests) -> Option<Self> {
        let metadata = path.metadata().ok()?;
        if !metadata.is_dir() {
            return Some(Self { digest: digests.file(path, &metadata)?, files: Vec::new() });
        }
        let mut fields = KeyHasher::default();
        let mut files = Vec::new();
        for (file, metadata) in tree::walk(path, Scope::Visible) {
            let Some(digest) = digests.file(&file, &metadata) else { continue };
            let name = file.strip_prefix(path).ok()?.display().to_string();
            fields.add(&name, digest);
            files.push((name, digest));
        }
        if files.len() > MOST_LISTED {
            files.clear();
        }
        Some(Self { digest: fields.digest(), files })
    }
}

/// A path that a stage's key rests on.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Watched {
    pub name: String,
    pub path: PathBuf,
    /// Nothing, if there is nothing to read there.
    pub digest: Option<Digest>,
}

/// Each path as it was when first asked for, so that all keys of one command agree.
#[derive(Default)]
pub(super) struct Snapshot {
    states: Mutex<HashMap<PathBuf, Option<Arc<State>>>>,
    pub digests: Arc<Digests>,
}

pub(super) type States = Vec<(PathBuf, Option<Arc<State>>)>;

impl Snapshot {
    pub fn new(digests: Digests) -> Self {
        Self { states: Mutex::default(), digests: Arc::new(digests) }
    }

    /// Takes on what another process saw.
    pub fn adopt(&self, states: States) {
        locked(&self.states).extend(states);
    }

    pub fn state(&self, path: &Path) -> Option<Arc<State>> {
        // The lock is held while it reads, so that two threads cannot see two states.
        let mut states = locked(&self.states);
        if let Some(state) = states.get(path) {
            return state.clone();
        }
        let state = State::of(path, &self.digests).map(Arc::new);
        states.entry(path.to_owned()).or_insert(state).clone()
    }

    /// Looks at each path anew, as it must after a build, and says whether any has changed.
    pub fn refresh(&self) -> bool {
        let mut has_changed = false;
        for (path, state) in locked(&self.states).iter_mut() {
            let now = State::of(path, &self.digests).map(Arc::new);
            has_changed |= *state != now;
            *state = now;
        }
        has_changed
    }

    /// The names of those that are no longer as they were.
    pub fn changed(&self, watched: &[Watched]) -> Vec<String> {
        let digest = |file: &Watched| Some(State::of(&file.path, &self.digests)?.digest);
        let changed = watched.iter().filter(|file| digest(file) != file.digest);
        changed.map(|file| file.name.clone()).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_folder_is_its_files_by_name_without_what_runs_write() {
        let folder = tempfile::tempdir().unwrap();
        let write = |name: &str, text: &str| {
            tempolab_spec::files::replace(&folder.path().join(name), text).unwrap();
            State::of(folder.path(), &Digests::default()).unwrap().digest
        };
        write("a", "1");
        let first = write("deep/b", "2");
        for name in [".git/x", "deep/__pycache__/b.pyc", "cache/v3/tempolab-store"] {
            assert_eq!(write(name, "noise"), first, "{name}");
        }
        write("a", "2");
        assert_ne!(write("deep/b", "1"), first, "two files have swapped their bytes");
    }

    #[test]
    fn a_snapshot_stays_and_tells_of_the_edit() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let snapshot = Snapshot::default();
        let before = snapshot.state(file.path());
        let digest = before.as_ref().map(|state| state.digest);
        let watched = [Watched { name: "f".into(), path: file.path().to_owned(), digest }];
        assert!(snapshot.changed(&watched).is_empty());
        fs::write(file.path(), "edited").unwrap();
        assert_eq!(snapshot.state(file.path()), before);
        assert_eq!(snapshot.changed(&watched), ["f"]);
    }
}
