//! Which records each spec has used, so that `cache gc` can tell one spec's from another's.

use std::{
    collections::HashMap,
    fs::File,
    hash::{DefaultHasher, Hash, Hasher},
    path::Path,
    time::SystemTime,
};

use tempolab_core::digest::Digest;
use tempolab_spec::files;

use super::{Item, RELEASE, Shelf, Store, shelf::member};

impl Store {
    /// What a spec is known by, wherever tempolab is called from: its path from the store.
    pub fn spec_key(&self, spec: &Path) -> Digest {
        let [spec, root] = [spec, &self.root]
            .map(|path| path.canonicalize().unwrap_or_else(|_| files::absolute(path)));
        Digest::of(files::relative(&spec, &root).as_os_str().as_encoded_bytes())
    }

    /// When each record was last used, by its name.
    pub(crate) fn last_uses(&self) -> HashMap<Digest, SystemTime> {
        let mut uses = HashMap::new();
        for list in self.scan(Shelf::USES).flatten() {
            let (Item::Uses(names), Ok(time)) =
                (list.item, list.path.metadata().and_then(|file| file.modified()))
            else {
                continue;
            };
            for name in names {
                uses.entry(name).and_modify(|last| *last = time.max(*last)).or_insert(time);
            }
        }
        uses
    }

    /// Adds a list of the records with these names, unless the spec has just that list already.
    pub fn note_uses(&self, spec: &Path, names: impl Iterator<Item = Digest> + Clone) {
        let mut hasher = DefaultHasher::new();
        names.clone().for_each(|name| name.hash(&mut hasher));
        let name = member(self.spec_key(spec), Digest::of(&hasher.finish().to_le_bytes()));
        // The file's date tells `cache accept` which results were served last.
        let list = File::options().write(true).open(self.path(Shelf::USES, name));
        if list.and_then(|list| list.set_modified(SystemTime::now())).is_err() {
            let mut names: Vec<_> = names.collect();
            names.sort_unstable();
            names.dedup();
            // A cache that cannot be written still serves its results.
            let _ = self.write(Shelf::USES, name, &RELEASE, &names);
        }
    }
}
