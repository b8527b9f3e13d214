//! Which records of some archives go into a store.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs::File,
    path::PathBuf,
};

use tempolab_core::{digest::Digest, error::Result};

use super::{About, Item, Role, Shelf, Store, garbage};

/// A file for the store, as far as merging has to know it.
pub struct Incoming {
    /// Which archive it comes from, or `None` for the store itself.
    source: Option<usize>,
    path: PathBuf,
    sha256: Option<Digest>,
    is_damaged: bool,
    /// Without it, it is a crash, or no record at all.
    answer: Option<Digest>,
    /// If it is the result of a run, that run in words.
    run: Option<String>,
    place: (Shelf, Digest),
}

impl Incoming {
    pub fn new(
        archive: usize,
        place: (Shelf, Digest),
        sha256: Digest,
        item: &Item,
        store: &Store,
    ) -> Self {
        Self { source: Some(archive), sha256: Some(sha256), ..Self::of(place, item, store) }
    }

    fn of(place: (Shelf, Digest), item: &Item, store: &Store) -> Self {
        let (about, record) = match item {
            Item::Record(record) => (Some(&record.0), Some(&record.1)),
            Item::Version1(record) => (None, Some(&record.1)),
            _ => (None, None),
        };
        Self {
            source: None,
            sha256: None,
            is_damaged: item.is_damaged(),
            answer: record.filter(|record| record.is_conclusive()).map(|record| record.answer()),
            run: about.filter(|about| about.stage == Role::Solve).map(in_words),
            path: store.path(place.0, place.1),
            place,
        }
    }

    fn stored(shelf: Shelf, name: Digest, store: &Store) -> Option<Self> {
        let path = store.path(shelf, name);
        let item = Item::read(shelf, name, File::open(&path).ok()?).ok()?;
        Some(Self { sha256: Digest::of_file(&path).ok(), ..Self::of((shelf, name), &item, store) })
    }
}

fn in_words(about: &About) -> String {
    let solver = about.subject.get("solver").or(about.subject.get("command")).unwrap_or_default();
    let parameters = about.parameters.iter().map(|(name, value)| format!(" {name}={value}"));
    let instance =
        if about.instance.is_empty() { String::new() } else { format!(" on {}", about.instance) };
    tempolab_core::error::both_ends(
        &format!("{solver}{}{instance}", parameters.collect::<String>()),
        200,
    )
}

#[derive(Default)]
pub struct Merge {
    /// The files to write, by their numbers.
    pub to_write: Vec<usize>,
    to_remove: Vec<PathBuf>,
    /// How many are there already, with the same bytes.
    pub present: usize,
    /// How many give way to a result from another time or machine.
    pub kept: usize,
    /// The runs that have different results in different places.
    pub conflicts: BTreeSet<String>,
}

impl Merge {
    /// A sound result comes before a crash, and else the store's before an archive's, unless that
    /// `replaces`. A command keeps all of its sound results.
    pub fn of(incoming: &[Incoming], store: &Store, replaces: bool) -> Self {
        let mut rivals: BTreeMap<PathBuf, Vec<usize>> = BTreeMap::new();
        for (number, file) in incoming.iter().enumerate() {
            let place = if file.place.0.has_families() {
                file.path.with_file_name("")
            } else {
                file.path.clone()
            };
            rivals.entry(place).or_default().push(number);
        }
        let mut merge = Self::default();
        for numbers in rivals.values() {
            let (shelf, name) = incoming[numbers[0]].place;
            let names = if shelf.has_families() { store.family(shelf, name) } else { vec![name] };
            let own: Vec<_> =
                names.into_iter().filter_map(|name| Incoming::stored(shelf, name, store)).collect();
            merge.settle(
                &own,
                numbers.iter().map(|&number| (number, &incoming[number])).collect(),
                replaces,
            );
        }
        merge
    }

    fn settle(&mut self, own: &[Incoming], theirs: Vec<(usize, &Incoming)>, replaces: bool) {
        let all = || own.iter().chain(theirs.iter().map(|&(_, file)| file));
        let has_sound_rival = |file: &Incoming| {
            all().any(|rival| rival.answer.is_some() && rival.source != file.source)
        };
        let mut standing = Vec::new();
        let mut giving_way = Vec::new();
        for file in own {
            let is_brought_too = theirs.iter().any(|(_, other)| other.sha256 == file.sha256);
            let gives_way =
                file.is_damaged || replaces || (file.answer.is_none() && has_sound_rival(file));
            if gives_way && !is_brought_too {
                giving_way.push(file.path.clone());
            } else {
                standing.push(file);
            }
        }
        for &(number, file) in &theirs {
            if standing.iter().any(|other| other.path == file.path && other.sha256 == file.sha256) {
                self.present += 1;
                continue;
            }
            let others = standing.iter().filter(|other| other.source != file.source);
            let answers: Vec<_> = others.filter_map(|other| other.answer).collect();
            if file.answer.is_some_and(|answer| !answers.is_empty() && !answers.contains(&answer)) {
                self.conflicts.extend(file.run.clone());
            }
            if standing.iter().any(|other| other.path == file.path)
                || (file.answer.is_none() && has_sound_rival(file))
            {
                self.kept += 1;
            } else {
                self.to_write.push(number);
                standing.push(file);
            }
        }
        let is_rewritten = |path: &PathBuf| standing.iter().any(|file| file.path == *path);
        self.to_remove.extend(giving_way.into_iter().filter(|path| !is_rewritten(path)));
    }

    /// Removes what has given way, once the rest is written.
    pub fn clear_up(&self) -> Result<()> {
        self.to_remove.iter().try_for_each(|path| garbage::remove(path))
    }
}
