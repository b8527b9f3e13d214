//! What came of a stage, as the store keeps it and as a worker reports it.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use tempolab_core::{
    catalog::{Checked, Metrics, Xy},
    digest::Digest,
    table::{CURVE_POINTS, Table, VERTICES},
};
use tempolab_spec::{
    Description, Limits, Medium,
    results::{
        Details, Doubt, KeptTable, KeptTables, Machine, Outcome, Process, Status, is_default,
    },
};

use super::{About, Entries, shelf::member};
use crate::{json, printed, reads::Reads};

/// The entry of [`Record::withheld`] which says that its output had tables that it has no longer.
pub(crate) const WITHHELD_TABLES: &str = "its tables";

/// The third line of a record's file. Each kind of stage fills the fields that it has a use for, and
/// the walker makes an instance, an [`Outcome`] or a verdict of them.
///
/// This is a stored format: a field may be added with a default, but none may change.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Record {
    pub status: Status,
    #[serde(skip_serializing_if = "is_default")]
    pub metrics: Metrics,
    #[serde(skip_serializing_if = "is_default")]
    pub tables: KeptTables,
    /// Versions 1 and 2 have these and `per_vertex` in place of `tables`.
    #[serde(skip_serializing_if = "is_default")]
    pub curves: IndexMap<String, Vec<Xy>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Box<RawValue>>,
    #[serde(skip_serializing_if = "is_default")]
    pub message: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub invalid: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub checked: Checked,
    #[serde(skip_serializing_if = "is_default")]
    pub terminals: [Option<String>; 2],
    pub limits: Limits,
    pub used: Limits,
    pub machine: Arc<Machine>,
    pub date: Option<String>,
    /// What a stage that makes an instance has made.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub made: Option<Box<Description>>,
    #[serde(skip_serializing_if = "RecordDetails::is_empty")]
    pub details: RecordDetails,
    /// What a command read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reads: Option<Box<Reads>>,
    /// Whether it timed out while other work kept it from the processor.
    #[serde(skip_serializing_if = "is_default")]
    pub was_starved: bool,
    /// Those of its files that had a secret or a path of this machine when it was made.
    #[serde(skip_serializing_if = "is_default")]
    pub revealing: Vec<Digest>,
    /// Whether its output had, where that could not be hidden.
    #[serde(skip_serializing_if = "is_default")]
    pub has_revealing_output: bool,
    /// When `cache accept` took it as current.
    #[serde(skip_serializing_if = "is_default")]
    pub accepted: Option<String>,
    /// If an archive has left out some of it, what the whole put into the keys of its checkers.
    #[serde(skip_serializing_if = "is_default")]
    pub withheld: Option<Entries>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct RecordDetails {
    #[serde(skip_serializing_if = "is_default")]
    pub per_vertex: IndexMap<String, Metrics>,
    #[serde(skip_serializing_if = "is_default")]
    pub least: Metrics,
    #[serde(skip_serializing_if = "is_default")]
    pub partial: Metrics,
    /// The patterns that match nothing in a program's output.
    #[serde(skip_serializing_if = "is_default")]
    pub unmatched: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub log: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub process: Option<Box<Process>>,
}

/// A record, and how it was come by.
#[derive(Clone)]
pub(crate) struct Found {
    pub record: Record,
    pub key: Digest,
    /// That of its file.
    pub name: Digest,
    /// Why it may not be what its stage would give now.
    pub doubt: Option<Doubt>,
}

impl Found {
    pub fn new(record: Record, key: Digest, name: Digest) -> Self {
        Self { record, key, name, doubt: None }
    }
}

impl RecordDetails {
    fn is_empty(&self) -> bool {
        let Self { per_vertex, least, partial, unmatched, log, process } = self;
        per_vertex.is_empty()
            && least.is_empty()
            && partial.is_empty()
            && unmatched.is_empty()
            && log.is_empty()
            && process.is_none()
    }
}

impl Record {
    pub(crate) fn new(status: Status, message: Option<String>) -> Self {
        Self { status, message, used: Limits::ZERO, ..Self::default() }
    }

    pub(crate) fn ok() -> Self {
        Self::new(Status::Ok, None)
    }

    pub(crate) fn made(description: Description) -> Self {
        Self { made: Some(Box::new(description)), ..Self::ok() }
    }

    pub(crate) fn crashed(cause: impl Into<String>) -> Self {
        Self::new(Status::Crashed, Some(cause.into()))
    }

    /// That of a stage whose instance or parameters turned out to be bad input.
    pub(crate) fn invalid(cause: impl ToString) -> Self {
        Self { invalid: true, ..Self::new(Status::Unsupported, Some(cause.to_string())) }
    }

    pub(crate) fn is_ok(&self) -> bool {
        self.status == Status::Ok
    }

    /// Whether performing its stage again, under the same limits, would tell nothing new.
    pub(crate) fn is_conclusive(&self) -> bool {
        !self.invalid && !self.status.is_fault() && !self.was_starved
    }

    /// Whether it passed a limit that `limits` raise.
    pub(crate) fn might_fit(&self, limits: Limits) -> bool {
        matches!(self.status, Status::Timeout | Status::OutOfMemory)
            && (limits.time > self.limits.time || limits.memory > self.limits.memory)
    }

    /// Of several records for one key, the greatest counts.
    pub(crate) fn precedence(&self) -> (bool, Option<&String>) {
        let is_own = self.reads.as_ref().is_none_or(|reads| !reads.is_shared);
        (is_own, self.accepted.as_ref().or(self.date.as_ref()))
    }

    /// A digest of what it has found, without its times.
    pub(crate) fn answer(&self) -> Digest {
        let metrics = self.metrics.iter().filter(|(name, _)| !printed::is_measured(name));
        let process = self.details.process.as_ref();
        let output =
            process.map(|process| (process.exit_code, &process.output.text, process.output.file));
        let made = self.made.as_ref().map(|made| made.content);
        Digest::of(json(&(self.status, metrics.collect::<Vec<_>>(), made, output)).as_bytes())
    }

    /// It is the same for the same answer from the same files.
    pub(crate) fn name_among_results(&self, about: &About) -> Digest {
        let reads =
            self.reads.as_ref().map(|reads| (&reads.parts, reads.is_shared, &reads.unsettled));
        member(about.key(), Digest::of(json(&(&about.place, reads, self.answer())).as_bytes()))
    }

    /// The parts of its read set.
    pub(crate) fn read_parts(&self) -> impl Iterator<Item = Digest> {
        self.reads.iter().flat_map(|reads| reads.parts.iter().copied())
    }

    /// The other files of the store that belong to it.
    pub(crate) fn stored_files(&self) -> impl Iterator<Item = Digest> {
        let process = self.details.process.iter();
        let of_process =
            process.flat_map(|process| process.files.values().chain(&process.output.file));
        let instance = self.made.iter().filter(|made| matches!(made.medium, Medium::StoredFile(_)));
        let tables = self.tables.values().filter_map(KeptTable::file);
        of_process.copied().chain(instance.map(|made| made.content)).chain(tables)
    }

    /// Takes its tables out, whichever version of the store it is from.
    fn take_tables(&mut self) -> KeptTables {
        let mut tables = std::mem::take(&mut self.tables);
        for (name, points) in self.curves.drain(..) {
            let is_thinned = points.len() == CURVE_POINTS;
            tables
                .insert(name, KeptTable::in_place(Table { is_thinned, ..Table::of_curve(points) }));
        }
        let measures = std::mem::take(&mut self.details.per_vertex);
        if !measures.is_empty() {
            tables.insert(VERTICES.to_owned(), KeptTable::in_place(Table::of_measures(&measures)));
        }
        tables
    }
}

impl From<Found> for Outcome {
    fn from(Found { mut record, mut key, mut doubt, .. }: Found) -> Self {
        // A command's key does not tell its results apart, and an archive gives them other names.
        if record.reads.is_some() {
            key = Digest::of(json(&(key, record.precedence().1)).as_bytes());
        }
        if record.was_starved {
            doubt = doubt.or(Some(Doubt::Starved));
            record.details.least.clear();
        }
        let tables = record.take_tables();
        let details = (!record.details.is_empty() || !tables.is_empty()).then(|| {
            let RecordDetails { least, partial, unmatched, log, process, .. } = record.details;
            let process = process.map(|process| *process);
            Box::new(Details {
                tables,
                least,
                partial,
                unmatched,
                log,
                process,
                ..Details::default()
            })
        });
        Self {
            status: record.status,
            facts: Arc::default(),
            metrics: record.metrics,
            witness: record.witness,
            message: record.message,
            invalid: record.invalid,
            checked: record.checked,
            terminals: record.terminals,
            limits: record.limits,
            used: record.used,
            machine: record.machine,
            date: record.date,
            details,
            key: Some(key),
            doubt,
        }
    }
}
