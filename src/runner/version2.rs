//! The results of commands in version 2 of the store, which have no read set.
//!
//! Their keys held the spec's folder, and the digests of the files and variables that tempolab took
//! them to read. Those still tell that such a result is out of date, but never that it is not.

use std::path::Path;

use tempolab_core::digest::Digest;

use crate::{snapshot::Snapshot, store::About};

/// What a record of version 2 is about, as version 3 has it.
pub(crate) fn upgraded(mut about: About) -> About {
    about.place = about.subject.remove("folder").or(about.place);
    about
}

/// The name of the variable that an entry of `seen` is for.
pub(crate) fn variable(entry: &str) -> Option<&str> {
    entry.strip_prefix("the variable ")
}

/// What it saw from `folder`, and is otherwise now.
pub(crate) fn changes(about: &About, folder: &Path, snapshot: &Snapshot) -> Vec<String> {
    let now = |name: &str| match variable(name) {
        Some(variable) => Some(Digest::of(std::env::var_os(variable)?.as_encoded_bytes())),
        None => {
            let path = folder.join(name.strip_prefix("the program ").unwrap_or(name));
            path.is_file().then(|| snapshot.state(&path))?.map(|state| state.digest)
        }
    };
    let changed = about
        .seen
        .iter()
        .filter(|&(name, seen)| now(name).is_some_and(|now| now.to_string() != seen));
    changed.map(|(name, _)| name.to_owned()).collect()
}
