//! The user's files as a command first saw them, and whether they still are so.

use std::{
    collections::HashMap,
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

use serde::{Deserialize, Serialize};
use tempolab_core::digest::{Digest, KeyHasher};
use walkdir::{DirEntry, WalkDir};

use super::{locked, store};

/// A folder that only an argument names is not looked into if it has more entries, as `/` has.
const MOST_ENTRIES: usize = 20_000;
/// Up to so many files of a folder are listed in a record, so that a change can be named.
const MOST_LISTED: usize = 32;

/// What a file or a folder holds.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct State {
    pub digest: Digest,
    /// The files of a small folder, by their paths in it.
    pub files: Vec<(String, Digest)>,
}

/// A path, and how far to look into it if it is a folder.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Target {
    pub path: PathBuf,
    /// Whether the spec says that it is an input, as opposed to a word that happens to be a path.
    pub is_declared: bool,
}

/// A path that a stage's key rests on.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Watched {
    pub name: String,
    pub target: Target,
    /// Nothing, if there is nothing to read there.
    pub digest: Option<Digest>,
}

/// Each path as it was when first asked for, so that all keys of one command agree.
#[derive(Default)]
pub(super) struct Snapshot(Mutex<(Seen, Reader)>);

type Seen = HashMap<Target, Option<Arc<State>>>;

pub(super) type States = Vec<(Target, Option<Arc<State>>)>;

impl Snapshot {
    pub fn of(states: States) -> Self {
        Self(Mutex::new((states.into_iter().collect(), Reader::default())))
    }

    pub fn state(&self, target: &Target) -> Option<Arc<State>> {
        // The lock is held while it reads, so that two threads cannot see two states.
        let (states, reader) = &mut *locked(&self.0);
        if let Some(state) = states.get(target) {
            return state.clone();
        }
        states.entry(target.clone()).or_insert(reader.read(target).map(Arc::new)).clone()
    }

    /// Looks at each path anew, as it must after a build, and says whether any has changed.
    pub fn refresh(&self) -> bool {
        let (states, reader) = &mut *locked(&self.0);
        let mut has_changed = false;
        for (target, state) in states {
            let now = reader.read(target).map(Arc::new);
            has_changed |= *state != now;
            *state = now;
        }
        has_changed
    }
}

/// Reads each file once for as long as it stays the same.
#[derive(Default)]
pub(super) struct Reader {
    /// A file's change time is among its marks, and unlike the modification time cannot be set back.
    known: HashMap<PathBuf, ([i64; 4], Digest)>,
}

impl Reader {
    /// The names of those that are no longer as they were.
    pub fn changed(&mut self, watched: &[Watched]) -> Vec<String> {
        let changed = watched
            .iter()
            .filter(|it| self.read(&it.target).map(|state| state.digest) != it.digest);
        changed.map(|it| it.name.clone()).collect()
    }

    pub fn read(&mut self, target: &Target) -> Option<State> {
        if target.path.is_dir() {
            return self.folder(target);
        }
        Some(State { digest: self.file(&target.path)?, files: Vec::new() })
    }

    fn folder(&mut self, Target { path: root, is_declared }: &Target) -> Option<State> {
        let most = if *is_declared { usize::MAX } else { MOST_ENTRIES };
        let walk = WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter();
        let entries: Vec<_> = walk.filter_entry(counts).flatten().take(most).collect();
        if entries.len() == most {
            return None;
        }
        let mut fields = KeyHasher::default();
        let mut files = Vec::new();
        for entry in &entries {
            let Some(digest) = self.file(entry.path()) else { continue };
            let name = entry.path().strip_prefix(root).ok()?.display().to_string();
            fields.add(&name, digest);
            files.push((name, digest));
        }
        if files.len() > MOST_LISTED {
            files.clear();
        }
        Some(State { digest: fields.digest(), files })
    }

    fn file(&mut self, path: &Path) -> Option<Digest> {
        let it = path.metadata().ok().filter(|it| it.is_file())?;
        let marks = [it.ino() as i64, it.size() as i64, it.ctime(), it.ctime_nsec()];
        if let Some(&(known, digest)) = self.known.get(path)
            && known == marks
        {
            return Some(digest);
        }
        let digest = Digest::of_file(path).ok()?;
        self.known.insert(path.to_owned(), (marks, digest));
        Some(digest)
    }
}

/// Hidden files, Python's caches, stores and reports are left out, as a run itself may write them.
fn counts(entry: &DirEntry) -> bool {
    if entry.depth() == 0 {
        return true;
    }
    if matches!(entry.file_name().as_encoded_bytes(), [b'.', ..] | b"__pycache__") {
        return false;
    }
    let has = |name| entry.path().join(name).exists();
    !(entry.file_type().is_dir() && (has(store::MARK) || (has("report.json") && has("index.html"))))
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
            let target = Target { path: folder.path().to_owned(), is_declared: true };
            Reader::default().read(&target).unwrap().digest
        };
        write("a", "1");
        let first = write("deep/b", "2");
        for name in [".git/x", "deep/__pycache__/b.pyc", &format!("cache/{}", store::MARK)] {
            assert_eq!(write(name, "noise"), first, "{name}");
        }
        write("a", "2");
        assert_ne!(write("deep/b", "1"), first, "two files have swapped their bytes");
    }

    #[test]
    fn a_snapshot_stays_and_a_reader_sees_the_edit() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let target = Target { path: file.path().to_owned(), is_declared: false };
        let snapshot = Snapshot::default();
        let before = snapshot.state(&target);
        let watched = [Watched {
            name: "f".into(),
            target: target.clone(),
            digest: before.as_ref().map(|it| it.digest),
        }];
        let mut reader = Reader::default();
        assert!(reader.changed(&watched).is_empty());
        fs::write(file.path(), "edited").unwrap();
        assert_eq!(snapshot.state(&target), before);
        assert_eq!(reader.changed(&watched), ["f"]);
    }
}
