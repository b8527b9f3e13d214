//! The read set of a result that is accepted, although its old one no longer holds.

use std::{collections::HashSet, fs};

use tempolab_core::error::Result;

use super::{Entry, Probe, Reads, Seen, View, load_part, mentions::has_word, names};
use crate::tree::{self, Scope};

/// A longer file is no source.
const MOST_BYTES: u64 = 1 << 20;

impl View {
    /// The read set that asks what `earlier` did, and holds now.
    pub fn retake(&self, earlier: &Reads) -> Result<Reads> {
        let mut entries = Vec::new();
        let mut edited = Vec::new();
        for &part in &earlier.parts {
            for old in load_part(part, &self.store).or(Err("the store has lost a read set"))? {
                if matches!(old.probe, Probe::Variables | Probe::Variable) {
                    continue;
                }
                let seen = self.look(old.probe, &old.name);
                match (old.probe, &seen) {
                    (Probe::Declared | Probe::Everything, Seen::Names(files)) => {
                        let names = files.iter().map(|file| names::joined(&old.name, file));
                        entries.extend(names.map(|name| self.entry(Probe::Path, name)));
                    }
                    (Probe::Path, Seen::File { .. }) if seen != old.seen => {
                        edited.push(old.name.clone())
                    }
                    _ => {}
                }
                entries.push(Entry { seen, ..old });
            }
        }
        self.add_named_in(edited, &mut entries);
        self.store(entries, Reads { is_shared: false, unsettled: Vec::new(), ..earlier.clone() })
    }

    /// An edit may have moved code into a new module. So this adds each file of the spec's folder whose
    /// stem occurs in an edited file, or in one that is added.
    fn add_named_in(&self, mut edited: Vec<String>, entries: &mut Vec<Entry>) {
        let known: HashSet<_> = entries.iter().map(|entry| entry.name.clone()).collect();
        let files = tree::walk(&self.site.folder, Scope::AllButSpecs)
            .filter(|(_, metadata)| metadata.is_file());
        let mut others: Vec<_> = files
            .map(|(path, _)| path)
            .filter(|path| !known.contains(&self.site.name(path)))
            .collect();
        while let Some(name) = edited.pop() {
            let path = self.site.path(&name);
            if names::is_installed(&name)
                || !path.metadata().is_ok_and(|file| file.len() <= MOST_BYTES)
            {
                continue;
            }
            let text = fs::read(path).unwrap_or_default();
            let named = others.extract_if(.., |other| {
                let module =
                    if other.ends_with("__init__.py") { other.parent() } else { Some(&**other) };
                module
                    .and_then(|module| module.file_stem()?.to_str())
                    .is_some_and(|stem| has_word(&text, stem))
            });
            for name in named.map(|path| self.site.name(&path)) {
                entries.push(self.entry(Probe::Path, name.clone()));
                edited.push(name);
            }
        }
    }
}
