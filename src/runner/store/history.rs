//! Finds records whose key cannot be computed any more, or no longer comes out the same.

use std::collections::{BTreeSet, HashMap};

use tempolab_core::digest::Digest;
use tempolab_spec::results::Doubt;

use super::{About, Found, Item, RELEASE, Record, Shelf, Store, changed};

/// The keys of all records, by their [names](About::name) and their [topics](About::topic).
#[derive(Default)]
pub(crate) struct History {
    by_name: HashMap<Digest, Vec<Digest>>,
    by_topic: HashMap<Digest, Vec<Digest>>,
    pub file_names: BTreeSet<String>,
}

impl History {
    pub fn read(store: &Store) -> Self {
        let mut history = Self::default();
        for file in store.scan(Shelf::Records).flatten() {
            let (Item::Record(record), Some((_, key))) = (file.item, file.place) else { continue };
            let about = record.0;
            history.by_name.entry(about.name()).or_default().push(key);
            history.by_topic.entry(about.topic()).or_default().push(key);
            history.file_names.extend(about.subject.get("file").map(str::to_owned));
        }
        history
    }

    /// Among the records of the same name, the newest of those that differ least, and the keys of
    /// all that come as near.
    pub fn recall(&self, now: &About, store: &Store) -> Option<(Found, Vec<Digest>)> {
        let mut records = records(self.by_name.get(&now.name()), store);
        let least = records.iter().map(|(_, about, _)| now.changes_since(about).len()).min()?;
        records.retain(|(_, about, _)| now.changes_since(about).len() == least);
        let keys: Vec<_> = records.iter().map(|&(key, ..)| key).collect();
        let (key, about, record) = records.into_iter().max_by(|a, b| a.2.date.cmp(&b.2.date))?;

        let changes = now.changes_since(&about);
        let is_only_code = changes.iter().all(|name| now.code.get(name).is_some());
        let doubt = if changes.is_empty() {
            (keys.len() > 1).then_some(Doubt::OneOfSeveral)
        } else if is_only_code && about.release != RELEASE {
            Some(Doubt::EarlierRelease)
        } else {
            Some(Doubt::OutOfDate(changed(&changes)))
        };
        Some((Found { record, key, doubt }, keys))
    }

    /// What has changed since the nearest record, if there is one of the same run.
    pub fn explain(&self, now: &About, store: &Store) -> Option<String> {
        let keys = self.by_name.get(&now.name()).or_else(|| self.by_topic.get(&now.topic()));
        let records = records(keys, store);
        let changes = records
            .iter()
            .map(|(_, about, _)| [now.changes_since(about), now.lost_since(about)].concat());
        changes.min_by_key(Vec::len).map(|names| changed(&names))
    }
}

fn records(keys: Option<&Vec<Digest>>, store: &Store) -> Vec<(Digest, About, Record)> {
    let read = |&key| store.read(Shelf::Records, key).map(|(about, record)| (key, about, record));
    keys.into_iter().flatten().filter_map(read).collect()
}
