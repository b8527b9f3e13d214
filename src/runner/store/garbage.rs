//! What `cache gc` removes.

use std::{
    collections::{BTreeMap, HashSet},
    fs::{self, File},
    io::ErrorKind,
    path::{Path, PathBuf},
};

use tempolab_core::{
    digest::Digest,
    error::{OnFile, Result},
};

use super::{Item, Kind, Role, Shelf, Store, StoredFile, shelf::member};
use crate::Fingerprints;

/// Which sound records go.
#[derive(Default)]
pub struct Sweep {
    /// Those that these specs have used and no other has, unless they are still `used`.
    pub specs: Vec<PathBuf>,
    /// The names of the records and audits that those specs use now.
    pub used: HashSet<Digest>,
    /// All that are not `used`.
    pub others: bool,
    /// Those that this build would not reuse.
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
    /// Lists of uses that have nothing left in them.
    spent_lists: Vec<PathBuf>,
    /// Keeps other commands from starting until this is dropped.
    lock: Option<File>,
}

impl Garbage {
    /// Takes the store from other commands. `None` if one is at work in it.
    pub fn start(store: &Store) -> Option<Self> {
        Some(Self { lock: store.hold_alone().ok()?, ..Self::default() })
    }

    pub fn find(
        &mut self,
        store: &Store,
        sweep: &Sweep,
        fingerprints: &Fingerprints,
    ) -> Result<()> {
        let lists = store.scan(Shelf::USES).collect::<Result<Vec<_>>>()?;
        let dropped = dropped(&lists, store, sweep);
        let mut kept = HashSet::new();
        let mut needed = HashSet::new();
        for shelf in Shelf::ALL.into_iter().filter(|shelf| shelf.kind != Kind::Uses) {
            for file in store.scan(shelf) {
                let file = file?;
                let is_outdated = file.item.is_outdated(fingerprints);
                let stays = file.place.is_some_and(|(_, name)| match shelf.kind {
                    // A file is stored before its record. Without a lock, its command may be at work.
                    Kind::Contents => {
                        needed.contains(&name) || (file.is_recent && self.lock.is_none())
                    }
                    _ if sweep.outdated && is_outdated => false,
                    _ => sweep.used.contains(&name) || !(sweep.others || dropped.contains(&name)),
                });
                if !stays || file.item.is_damaged() {
                    self.add(file);
                    continue;
                }
                kept.extend(file.place.map(|(_, name)| name));
                needed.extend(file.item.stored_files());
                self.kept_results += usize::from(file.item.result().is_some());
                self.kept_outdated += usize::from(file.item.result().is_some() && is_outdated);
            }
        }
        for list in lists {
            match &list.item {
                Item::Uses(names) if names.iter().any(|name| kept.contains(name)) => {}
                Item::Uses(_) => self.spent_lists.push(list.path),
                _ => self.add(list),
            }
        }
        Ok(())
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
            Item::Contents => "instances, outputs and read sets".to_owned(),
            Item::Audit => "audits".to_owned(),
            Item::Damaged | Item::Uses(_) => "damaged files".to_owned(),
            Item::Abandoned => "unfinished files".to_owned(),
        };
        *self.kinds.entry(kind).or_default() += 1;
        self.bytes += file.bytes;
        self.files.push(file.path);
    }

    pub fn remove(&self) -> Result<()> {
        self.files.iter().chain(&self.spent_lists).try_for_each(|path| remove(path))
    }
}

/// The names of the records that only the specs of `sweep` have used.
fn dropped(lists: &[StoredFile], store: &Store, sweep: &Sweep) -> HashSet<Digest> {
    let keys: Vec<_> = sweep.specs.iter().map(|spec| store.spec_key(spec)).collect();
    let any = Digest::of(b"");
    let (mut own, mut others) = (HashSet::new(), HashSet::new());
    for list in lists {
        if let (Item::Uses(names), Some((_, name))) = (&list.item, list.place) {
            let is_own = keys.iter().any(|&key| member(key, any) == member(name, any));
            (if is_own { &mut own } else { &mut others }).extend(names);
        }
    }
    &own - &others
}

/// Removes a file of the store, and its folder if that is then empty.
pub(super) fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != ErrorKind::NotFound => Err(error).on_file("remove", path),
        _ => {
            let _ = path.parent().map(fs::remove_dir);
            Ok(())
        }
    }
}
