//! Finds the records of a stage that has none which is current, and says what has changed since.

use std::{
    cmp::Reverse,
    collections::{BTreeSet, HashMap},
    path::Path,
    time::SystemTime,
};

use tempolab_core::digest::Digest;
use tempolab_spec::{Call, results::Doubt};

use crate::{
    Store,
    environment::Environment,
    reads::Change,
    stages::Order,
    store::{About, Found, Item, RELEASE, Record, Shelf, changed},
    version2,
};

type Places = HashMap<Digest, Vec<(Shelf, Digest)>>;

/// Where all records are, by their [names](About::name) and their [topics](About::topic).
#[derive(Default)]
pub(crate) struct History {
    by_name: Places,
    by_contents: Places,
    by_topic: Places,
    last_uses: HashMap<Digest, SystemTime>,
    pub file_names: BTreeSet<String>,
}

/// A record of the same stage.
pub(crate) struct Earlier {
    pub shelf: Shelf,
    pub found: Found,
    about: About,
    changes: Vec<Change>,
}

impl History {
    pub fn read(store: &Store) -> Self {
        let mut history = Self { last_uses: store.last_uses(), ..Self::default() };
        let shelves = [Shelf::VERSION_2, Shelf::RECORDS, Shelf::RESULTS];
        for file in shelves.into_iter().flat_map(|shelf| store.scan(shelf)).flatten() {
            let (Item::Record(record), Some(place)) = (file.item, file.place) else { continue };
            let about = version2::upgraded(record.0);
            let (name, by_contents) = (about.name(), about.name_by_contents());
            history.by_name.entry(name).or_default().push(place);
            if by_contents != name {
                history.by_contents.entry(by_contents).or_default().push(place);
            }
            history.by_topic.entry(about.topic()).or_default().push(place);
            history.file_names.extend(about.subject.get("file").map(str::to_owned));
        }
        history
    }

    /// The records for which the spec said the same as for `order`, with the one that counts first.
    pub fn of(&self, order: &Order, environment: &Environment) -> Vec<Earlier> {
        let by_name = self.by_name.get(&order.about.name());
        let places = by_name.or_else(|| self.by_contents.get(&order.about.name_by_contents()));
        let mut all = earlier(places, order, environment);
        // After an edit that was undone, the last to be served is not the last to be made.
        all.sort_by_cached_key(|Earlier { found, .. }| {
            let (is_own, date) = found.record.precedence();
            let made = date
                .and_then(|date| date.parse::<jiff::Timestamp>().ok())
                .map(|date| SystemTime::UNIX_EPOCH + date.as_duration().unsigned_abs());
            Reverse((is_own, made.max(self.last_uses.get(&found.name).copied()), made))
        });
        all
    }

    /// Those of them that differ least. The first has the doubt that goes with it.
    pub fn nearest(&self, order: &Order, environment: &Environment) -> Vec<Earlier> {
        let mut all = self.of(order, environment);
        let distance = |earlier: &Earlier| (earlier.lacks_read_set(), earlier.telling().len());
        let least = all.iter().map(distance).min();
        all.retain(|earlier| Some(distance(earlier)) == least);
        let Some(first) = all.first() else { return all };
        let changes = first.telling();
        let is_only_code = changes.iter().all(|name| order.about.code.get(name).is_some());
        let doubt = if changes.is_empty() && all.iter().any(|other| other.contradicts(first)) {
            Some(Doubt::OneOfSeveral)
        } else if changes.is_empty() && !first.lacks_read_set() {
            None
        } else if is_only_code && (first.about.release != RELEASE || first.lacks_read_set()) {
            Some(Doubt::EarlierRelease)
        } else {
            Some(Doubt::OutOfDate(changed(&changes)))
        };
        all[0].found.doubt = doubt;
        all
    }

    /// What has changed since the nearest record, if there is one of the same run.
    pub fn explain(&self, order: &Order, environment: &Environment) -> Option<String> {
        let mut all = self.of(order, environment);
        if all.is_empty() {
            all = earlier(self.by_topic.get(&order.about.topic()), order, environment);
        }
        let nearest =
            all.iter().min_by_key(|earlier| (earlier.lacks_read_set(), earlier.changes.len()))?;
        let names: Vec<_> = nearest.changes.iter().map(|change| change.name.as_str()).collect();
        Some(match nearest.found.record.reads.as_ref() {
            None if nearest.lacks_read_set() => "its result is from an earlier release, which kept no read set".to_owned(),
            Some(reads) if reads.is_shared => "its result is from an archive, and not all that it read is known to be the same here".to_owned(),
            _ => changed(&names),
        })
    }
}

fn earlier(
    places: Option<&Vec<(Shelf, Digest)>>,
    order: &Order,
    environment: &Environment,
) -> Vec<Earlier> {
    let mut all = Vec::new();
    for &(shelf, name) in places.into_iter().flatten() {
        let Some((about, record)) = environment.store.read::<About, Record>(shelf, name) else {
            continue;
        };
        let key = if shelf == Shelf::RESULTS { about.key() } else { name };
        let found = Found::new(record, key, name);
        all.push(Earlier { shelf, found, about: version2::upgraded(about), changes: Vec::new() });
    }
    // The same words in another folder are another program, unless tempolab was called from elsewhere.
    if all.iter().any(|earlier| earlier.about.place == order.about.place) {
        all.retain(|earlier| earlier.about.place == order.about.place);
    } else {
        all.retain(|earlier| earlier.may_be_from(order.about.place.as_deref()));
    }
    for earlier in &mut all {
        earlier.changes = earlier.changes_until(order, environment);
    }
    all
}

impl Earlier {
    fn lacks_read_set(&self) -> bool {
        self.about.place.is_some() && self.found.record.reads.is_none()
    }

    fn may_be_from(&self, place: Option<&str>) -> bool {
        let [own, other] =
            [self.about.place.as_deref(), place].map(|place| Path::new(place?).file_name());
        let is_shared = self.found.record.reads.as_ref().is_some_and(|reads| reads.is_shared);
        !is_shared && (own == other || own.is_none() || other.is_none())
    }

    fn telling(&self) -> Vec<&str> {
        let telling = self.changes.iter().filter(|change| change.is_telling);
        telling.map(|change| change.name.as_str()).collect()
    }

    /// Whether it is another result, and not just a later making of the same.
    fn contradicts(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|earlier| &earlier.found.record);
        let is_remake = self.found.key == other.found.key
            && own.reads.iter().zip(&others.reads).all(|(a, b)| a.parts == b.parts && !a.is_shared);
        !is_remake
            && own.is_conclusive()
            && others.is_conclusive()
            && own.answer() != others.answer()
    }

    fn changes_until(&self, order: &Order, environment: &Environment) -> Vec<Change> {
        let change = |name: &str, is_telling| Change {
            name: name.to_owned(),
            is_telling,
            is_to_own_file: false,
        };
        if let Some(call) = order.call().filter(|_| self.lacks_read_set()) {
            let names = version2::changes(&self.about, &call.program.folder, &environment.snapshot);
            return names.iter().map(|name| change(name, true)).collect();
        }
        // Under another path, the file's content has found it.
        let is_renamed = self.about.name() != order.about.name()
            && self.about.name_by_contents() == order.about.name_by_contents();
        let is_path = |name: &&str| is_renamed && order.about.code.get(name).is_none();
        let (changed, lost) =
            (order.about.changes_since(&self.about), order.about.lost_since(&self.about));
        let mut changes: Vec<_> = changed
            .into_iter()
            .filter(|name| !is_path(name))
            .map(|name| change(name, true))
            .collect();
        changes
            .extend(lost.into_iter().filter(|name| !is_path(name)).map(|name| change(name, false)));
        if let Some(call) = order.call() {
            changes.extend(call.program.found.unbuilt.iter().map(|name| change(name, true)));
            for read in self.read_changes(call, environment) {
                if changes.iter().all(|known| known.name != read.name) {
                    changes.push(read);
                }
            }
        }
        changes
    }

    fn read_changes(&self, call: &Call, environment: &Environment) -> Vec<Change> {
        let record = &self.found.record;
        let change = |name| vec![Change { name, is_telling: true, is_to_own_file: false }];
        let Ok(changes) = environment.view(&call.program).changes_since(record, call) else {
            return change("its stored read set".to_owned());
        };
        let (revision, commit) = (&call.program.revision, &call.program.found.commit);
        let earlier_commit =
            record.details.process.as_ref().and_then(|process| process.commit.as_ref());
        match (revision, commit) {
            // The new commit need not be checked out or built yet.
            (Some(revision), Some(commit))
                if !changes.is_empty() && Some(commit) != earlier_commit =>
            {
                change(format!("the commit of {revision}"))
            }
            _ => changes,
        }
    }
}
