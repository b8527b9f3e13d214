//! What has changed since a read set was taken.

use std::{
    collections::HashMap,
    os::unix::fs::MetadataExt,
    path::Path,
    sync::{Arc, Mutex},
};

use jiff::Timestamp;
use tempolab_core::digest::Digest;
use tempolab_spec::Call;

use super::{Entry, Probe, Reads, Seen, View, load_part, mentions::Mention, names};
use crate::{
    digests::changed_at,
    locked,
    store::{Miss, Record},
    tree,
};

#[derive(Debug, Clone)]
pub(crate) struct Change {
    /// It can stand in the sentence "… changed".
    pub name: String,
    /// Whether someone who only has the results can see it. To them, what is absent says nothing.
    pub is_telling: bool,
    /// Whether it is to a file in the project that the command looked at by name.
    pub is_to_own_file: bool,
}

/// A part of a read set, held against the machine.
pub(super) struct CheckedPart {
    entries: Vec<Entry>,
    differences: Vec<Difference>,
    /// Whether any of its files in the project is still there.
    has_local_file: bool,
    mentions: Mutex<HashMap<Mention, bool>>,
}

#[derive(Clone)]
struct Difference {
    probe: Probe,
    name: String,
    /// Whether it is absent now, or was withheld.
    is_unknown: bool,
    /// It counts only if the command has this.
    needs: Option<Mention>,
    /// If it is in the files of the system: when this machine's were last changed.
    in_system_since: Option<Timestamp>,
}

impl View {
    /// Nothing, if the command would see all that it saw when it made `record`.
    pub fn changes_since(&self, record: &Record, call: &Call) -> Result<Vec<Change>, Miss> {
        let reads = record.reads.as_deref().ok_or(Miss::Absent)?;
        let is_from_node = record.machine.shared_by.is_none() && record.accepted.is_none();
        let date = record.date.as_deref().filter(|_| is_from_node);
        self.changes(reads, call, date.and_then(|date| date.parse().ok()))
    }

    /// The same for a read set, which a node of a cluster may have taken at some time.
    pub fn changes(
        &self,
        reads: &Reads,
        call: &Call,
        on_node_at: Option<Timestamp>,
    ) -> Result<Vec<Change>, Miss> {
        let parts: Vec<_> =
            reads.parts.iter().map(|&part| self.check(part)).collect::<Result<_, _>>()?;
        let is_here = !reads.is_shared && parts.iter().any(|part| part.has_local_file);
        let at_origin = self.differences_at_origin(reads, &parts);
        let mut changes = Vec::new();
        for difference in parts.iter().flat_map(|part| &part.differences).chain(&at_origin) {
            let Difference { probe, name, is_unknown, needs, in_system_since } = difference;
            // What differs here, and has not been touched since, was the node's own.
            let is_of_node =
                on_node_at.zip(*in_system_since).is_some_and(|(run, since)| since < run)
                    && (*probe != Probe::Program || reads.search_path == Some(self.search_path));
            let is_of_interest = |mention: &Mention| {
                reads.is_wide
                    || mention.is_in_words(call)
                    || parts.iter().any(|part| part.mentions(mention, self))
            };
            if is_of_node || !needs.as_ref().is_none_or(is_of_interest) {
                continue;
            }
            let is_local = names::is_local(name)
                && !matches!(probe, Probe::Program | Probe::Variable | Probe::Variables);
            changes.push(Change {
                name: difference.in_words(),
                is_telling: (is_here || !is_unknown) && (is_local || !reads.is_shared),
                is_to_own_file: is_local && *probe == Probe::Path,
            });
        }
        let unsettled = reads.unsettled.iter().cloned();
        changes.extend(unsettled.map(|name| Change {
            name,
            is_telling: true,
            is_to_own_file: true,
        }));
        changes.sort_by(|a, b| (!a.is_to_own_file, &a.name).cmp(&(!b.is_to_own_file, &b.name)));
        let mut named = std::collections::HashSet::new();
        changes.retain(|change| named.insert(change.name.clone()));
        Ok(changes)
    }

    fn check(&self, part: Digest) -> Result<Arc<CheckedPart>, Miss> {
        // The lock is held meanwhile, since other threads are likely to ask for the same part.
        let mut checked = locked(&self.checked);
        if let Some(known) = checked.get(&part) {
            return Ok(known.clone());
        }
        let entries = load_part(part, &self.store)?;
        let mut differences = Vec::new();
        let mut has_local_file = false;
        for entry in &entries {
            let now = self.look(entry.probe, &entry.name);
            has_local_file |= names::is_local(&entry.name) && matches!(now, Seen::File { .. });
            differences.extend(self.differences(entry, &now));
        }
        let new = CheckedPart { entries, differences, has_local_file, mentions: Mutex::default() };
        Ok(checked.entry(part).or_insert(Arc::new(new)).clone())
    }

    /// In a copy of a project, a program with absolute paths in it still reads the original's files.
    fn differences_at_origin(&self, reads: &Reads, parts: &[Arc<CheckedPart>]) -> Vec<Difference> {
        let origin = reads.origin.as_ref().filter(|origin| **origin != self.site.folder);
        let Some(origin) = origin.filter(|origin| origin.is_dir()) else { return Vec::new() };
        let mut differences = Vec::new();
        for entry in parts.iter().flat_map(|part| &part.entries) {
            if entry.is_anchored && entry.probe == Probe::Path {
                let now =
                    self.look_at(entry.probe, &entry.name, &names::path_from(origin, &entry.name));
                if now != Seen::Nothing {
                    differences.extend(self.differences(entry, &now));
                }
            }
        }
        differences
    }

    fn differences(
        &self,
        Entry { probe, name, seen, may_be_absent, .. }: &Entry,
        now: &Seen,
    ) -> Vec<Difference> {
        if seen == now || (*may_be_absent && *now == Seen::Nothing) {
            return Vec::new();
        }
        let difference = |name: String, is_unknown, needs| Difference {
            in_system_since: names::is_system(&name).then(|| last_change(&self.site.path(&name))),
            probe: *probe,
            name,
            is_unknown,
            needs,
        };
        let (Seen::Names(before), Seen::Names(after)) = (seen, now) else {
            let needs = (*probe == Probe::Variable).then(|| Mention::Variable(name.clone()));
            let is_unknown = *now == Seen::Nothing || *seen == Seen::Withheld;
            let mut only = difference(name.clone(), is_unknown, needs);
            let is_elsewhere =
                |seen: &Seen| matches!(seen, Seen::Place(place) if !names::is_system(place));
            if *probe == Probe::Program && !is_elsewhere(seen) && !is_elsewhere(now) {
                only.in_system_since = Some(Timestamp::MIN);
            }
            return vec![only];
        };
        let mut differences = Vec::new();
        for member in before.symmetric_difference(after) {
            let whole = names::joined(name, member);
            let (whole, needs) = match probe {
                Probe::Variables => (member.clone(), Some(Mention::Variable(member.clone()))),
                Probe::Library => (member.clone(), None),
                _ if tree::is_output(&self.site.path(&whole), true) => continue,
                Probe::Modules if !member.ends_with(".pth") => {
                    (whole, Some(Mention::module(member)))
                }
                _ => (whole, None),
            };
            differences.push(difference(whole, before.contains(member), needs));
        }
        differences
    }
}

impl CheckedPart {
    fn mentions(&self, mention: &Mention, view: &View) -> bool {
        let mut known = locked(&self.mentions);
        if let Some(&answer) = known.get(mention) {
            return answer;
        }
        let answer = self.entries.iter().any(|entry| mention.is_in(entry, view));
        *known.entry(mention.clone()).or_insert(answer)
    }
}

impl Difference {
    fn in_words(&self) -> String {
        let name = names::decode(&self.name).display().to_string();
        match self.probe {
            Probe::Variable | Probe::Variables => format!("the variable {name}"),
            Probe::Program => format!("where {name} is found"),
            Probe::Installation => format!("the installation of {name}"),
            _ => name,
        }
    }
}

/// When `path` was last written, or a link or a renaming last put it there.
fn last_change(path: &Path) -> Timestamp {
    let on_the_way = path.ancestors().filter_map(|step| step.symlink_metadata().ok());
    let moved = on_the_way.filter(|step| !step.is_dir() || step.ctime() != step.mtime());
    let times = moved.chain(path.metadata()).map(|metadata| changed_at(&metadata));
    times.max().unwrap_or(Timestamp::MIN)
}
