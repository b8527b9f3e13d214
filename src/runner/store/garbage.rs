//! What `cache gc` removes.

use std::{
    collections::{BTreeMap, HashSet},
    fs,
    path::PathBuf,
};

use tempolab_core::{
    digest::Digest,
    error::{OnFile, Result},
};

use super::{Item, Role, Shelf, Store, StoredFile};
use crate::Fingerprints;

/// Which sound records stay.
pub struct Keep {
    /// Just those with these keys.
    pub only: Option<HashSet<Digest>>,
    /// Whether those stay that this build would not reuse.
    pub outdated: bool,
}

#[derive(Default)]
pub struct Garbage {
    pub files: Vec<PathBuf>,
    pub bytes: u64,
    /// How many of the files are of each kind, in words.
    pub kinds: BTreeMap<String, usize>,
    pub kept_results: usize,
    pub kept_outdated: usize,
}

impl Garbage {
    pub fn find(store: &Store, keep: &Keep, fingerprints: &Fingerprints) -> Result<Self> {
        let mut garbage = Self::default();
        let mut needed = HashSet::new();
        for file in [Shelf::Version1, Shelf::Records, Shelf::Audits]
            .into_iter()
            .flat_map(|shelf| store.scan(shelf))
        {
            let file = file?;
            let is_chosen = file
                .place
                .is_some_and(|(_, key)| keep.only.as_ref().is_none_or(|keys| keys.contains(&key)));
            if is_chosen
                && !file.item.is_damaged()
                && (keep.outdated || !file.item.is_outdated(fingerprints))
            {
                needed.extend(file.item.stored_files());
                garbage.kept_results += usize::from(file.item.result().is_some());
                garbage.kept_outdated += usize::from(
                    file.item.result().is_some() && file.item.is_outdated(fingerprints),
                );
            } else {
                garbage.add(file);
            }
        }
        let is_asked_for_more = keep.only.is_some() || !keep.outdated;
        for file in store.scan(Shelf::Contents) {
            let file = file?;
            // A file is stored before its record, so a young one may belong to a command at work.
            let is_needed = file.place.is_some_and(|(_, key)| {
                needed.contains(&key) || (file.is_recent && !is_asked_for_more)
            });
            if !is_needed || file.item.is_damaged() {
                garbage.add(file);
            }
        }
        Ok(garbage)
    }

    fn add(&mut self, file: StoredFile) {
        let kind = match &file.item {
            Item::Record(record) => match (
                record.0.stage,
                record.0.subject.get("solver").or(record.0.subject.get("command")),
            ) {
                (Role::Solve, Some(solver)) => {
                    format!("results of {}", tempolab_core::error::excerpt(solver))
                }
                (Role::Check, _) => "checks".to_owned(),
                _ => "records of instances".to_owned(),
            },
            Item::Version1(_) => "results of store version 1".to_owned(),
            Item::Contents => "instances and outputs".to_owned(),
            Item::Audit => "audits".to_owned(),
            Item::Damaged => "damaged files".to_owned(),
            Item::Abandoned => "unfinished files".to_owned(),
        };
        *self.kinds.entry(kind).or_default() += 1;
        self.bytes += file.bytes;
        self.files.push(file.path);
    }

    pub fn remove(&self) -> Result<()> {
        self.files.iter().try_for_each(|path| fs::remove_file(path).on_file("remove", path))
    }
}
