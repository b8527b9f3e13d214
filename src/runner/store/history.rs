//! Finds records whose key cannot be computed any more, or no longer comes out the same.

use std::collections::{BTreeSet, HashMap};

use tempolab_core::digest::Digest;
use tempolab_spec::results::{Doubt, Outcome};

use super::{About, Item, RELEASE, Shelf, Store, changed};

/// The keys of all records, by their [names](About::name) and their [topics](About::topic).
#[derive(Default)]
pub(crate) struct History {
    by_name: HashMap<Digest, Vec<Digest>>,
    by_topic: HashMap<Digest, Vec<Digest>>,
    pub file_names: BTreeSet<String>,
}

/// The stored outcome that comes nearest to what is asked for.
pub(crate) struct Recalled {
    pub outcome: Outcome,
    /// Its key, and those of any others that come as near.
    pub keys: Vec<Digest>,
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

    /// Among the records of the same name, the newest of those that differ least.
    pub fn recall(&self, now: &About, store: &Store) -> Option<Recalled> {
        let mut records = records(self.by_name.get(&now.name()), store);
        let least = records.iter().map(|(about, _)| now.changes_since(about).len()).min()?;
        records.retain(|(about, _)| now.changes_since(about).len() == least);
        let keys: Vec<_> = records.iter().filter_map(|(_, outcome)| outcome.key).collect();
        let (about, mut outcome) = records.into_iter().max_by(|a, b| a.1.date.cmp(&b.1.date))?;

        let changes = now.changes_since(&about);
        let is_only_code = changes.iter().all(|name| now.code.get(name).is_some());
        outcome.doubt = if changes.is_empty() {
            (keys.len() > 1).then_some(Doubt::OneOfSeveral)
        } else if is_only_code && about.release != RELEASE {
            Some(Doubt::EarlierRelease)
        } else {
            Some(Doubt::OutOfDate(changed(&changes)))
        };
        Some(Recalled { outcome, keys })
    }

    /// What has changed since the nearest record, if there is one of the same run.
    pub fn explain(&self, now: &About, store: &Store) -> Option<String> {
        let keys = self.by_name.get(&now.name()).or_else(|| self.by_topic.get(&now.topic()));
        let records = records(keys, store);
        let changes = records
            .iter()
            .map(|(about, _)| [now.changes_since(about), now.lost_since(about)].concat());
        changes.min_by_key(Vec::len).map(|names| changed(&names))
    }
}

fn records(keys: Option<&Vec<Digest>>, store: &Store) -> Vec<(About, Outcome)> {
    keys.into_iter().flatten().filter_map(|&key| store.record(key)).collect()
}
