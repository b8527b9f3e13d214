//! Digests of the user's files. Each is read once, and then known by its size, times and inode.

use std::{
    collections::HashMap,
    fs::{self, Metadata},
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
    str::FromStr,
    sync::Mutex,
};

use tempolab_core::digest::{Digest, KeyHasher};
use tempolab_spec::files;

use crate::locked;

/// To read a smaller file takes no longer than to look up what is known of it.
const WORTH_NOTING: u64 = 16 << 10;

/// What changes when a file is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Marks {
    inode: u64,
    size: u64,
    modified: (i64, i64),
}

impl Marks {
    pub fn of(metadata: &Metadata) -> Self {
        let modified = (metadata.mtime(), metadata.mtime_nsec());
        Self { inode: metadata.ino(), size: metadata.size(), modified }
    }
}

/// When a file or its marks last changed. Unlike the time of modification, this cannot be set back.
pub(crate) fn changed_at(metadata: &Metadata) -> jiff::Timestamp {
    jiff::Timestamp::new(metadata.ctime(), metadata.ctime_nsec() as i32).unwrap_or_default()
}

#[derive(Default)]
pub(crate) struct Digests {
    known: Mutex<HashMap<PathBuf, (Marks, jiff::Timestamp, Digest)>>,
    /// Where notes on large files are kept from one command to the next.
    notes: Option<PathBuf>,
    adds_notes: bool,
}

impl Digests {
    pub fn with_notes(folder: PathBuf, adds_notes: bool) -> Self {
        Self { known: Mutex::default(), notes: Some(folder), adds_notes }
    }

    /// That of a file which can be read.
    pub fn file(&self, path: &Path, metadata: &Metadata) -> Option<Digest> {
        if !metadata.is_file() {
            return None;
        }
        let (marks, changed) = (Marks::of(metadata), changed_at(metadata));
        if let Some(&(known_marks, known_change, digest)) = locked(&self.known).get(path)
            && (known_marks, known_change) == (marks, changed)
        {
            return Some(digest);
        }
        // A second write within one tick of the file system's clock would leave the same marks.
        let tick = if changed.subsec_nanosecond() == 0 { 2.0 } else { 0.02 };
        if jiff::Timestamp::now().duration_since(changed).as_secs_f64().abs() < tick {
            return Digest::of_file(path).ok();
        }
        let mut question = KeyHasher::default();
        question.add("digest", format_args!("{path:?} {marks:?} {changed}"));
        let digest = self.noted(metadata.len(), &question, || Digest::of_file(path).ok())?;
        locked(&self.known).insert(path.to_owned(), (marks, changed, digest));
        Some(digest)
    }

    /// The answer to a `question` about a file of this size, which `find` gives if no note has it.
    pub fn noted<T: FromStr + ToString>(
        &self,
        size: u64,
        question: &KeyHasher,
        find: impl FnOnce() -> Option<T>,
    ) -> Option<T> {
        let Some(folder) = self.notes.as_ref().filter(|_| size >= WORTH_NOTING) else {
            return find();
        };
        let note = folder.join(question.digest().to_string());
        if let Some(answer) = fs::read_to_string(&note).ok().and_then(|text| text.parse().ok()) {
            return Some(answer);
        }
        let answer = find()?;
        if self.adds_notes {
            // Without the note, the file is read again next time.
            let _ = files::replace(&note, answer.to_string());
        }
        Some(answer)
    }
}
