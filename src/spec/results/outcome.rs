//! What came of a run.

use std::{collections::BTreeMap, fmt, sync::Arc};

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use tempolab_core::{
    catalog::{Args, Checked, Metrics},
    digest::Digest,
};

use super::KeptTables;
use crate::{Limits, PrintedFile};

#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    #[default]
    Ok,
    Timeout,
    OutOfMemory,
    Unsupported,
    MissingData,
    Crashed,
    Wrong,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Timeout => "timeout",
            Self::OutOfMemory => "out-of-memory",
            Self::Unsupported => "unsupported",
            Self::MissingData => "missing-data",
            Self::Crashed => "crashed",
            Self::Wrong => "wrong",
        }
    }

    /// Whether it fails the command.
    pub fn is_fault(self) -> bool {
        matches!(self, Self::Crashed | Self::Wrong)
    }
}

/// Where a run's times were taken.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default)]
pub struct Machine {
    pub processor: String,
    /// How many runs were going on side by side. A cluster does not tell.
    pub shared_by: Option<usize>,
    pub system: String,
    /// In bytes.
    pub memory: u64,
}

/// The result of a run, put together from the records of its stages.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Outcome {
    pub status: Status,
    /// What is known of the instance, however the run ended.
    #[serde(skip_serializing_if = "is_default")]
    pub facts: Arc<Metrics>,
    /// What the solver reported, with its times. Empty unless the status is `ok`.
    #[serde(skip_serializing_if = "is_default")]
    pub metrics: Metrics,
    /// Left unparsed, since few things read it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Box<RawValue>>,
    /// The solver's remark, or why there is no answer.
    #[serde(skip_serializing_if = "is_default")]
    pub message: Option<String>,
    /// Whether it was refused as bad input.
    #[serde(skip_serializing_if = "is_default")]
    pub invalid: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub checked: Checked,
    /// The names of the source and the target that it was asked about.
    #[serde(skip_serializing_if = "is_default")]
    pub terminals: [Option<String>; 2],
    pub limits: Limits,
    /// What its process took, with checking its answer.
    pub used: Limits,
    pub machine: Arc<Machine>,
    /// When it was made, in UTC.
    pub date: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub details: Option<Box<Details>>,
    /// What tells its solver's record from any other, or that of the stage that failed before.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub key: Option<Digest>,
    /// Why it may not be the result of the spec as that is now.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub doubt: Option<Doubt>,
}

/// What few outcomes have, kept apart so that a million others stay small.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Details {
    #[serde(skip_serializing_if = "is_default")]
    pub tables: KeptTables,
    /// What the times of a run that timed out are known to exceed.
    #[serde(skip_serializing_if = "is_default")]
    pub least: Metrics,
    /// What a run had reported or printed when it passed a limit. No checker has seen it.
    #[serde(skip_serializing_if = "is_default")]
    pub partial: Metrics,
    /// The patterns that match nothing in its output.
    #[serde(skip_serializing_if = "is_default")]
    pub unmatched: Vec<String>,
    /// Both ends of its standard error.
    #[serde(skip_serializing_if = "is_default")]
    pub log: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub process: Option<Process>,
    /// What the reader of its instance left out or had to guess.
    #[serde(skip_serializing_if = "is_default")]
    pub notes: Vec<String>,
    /// The parameters that have other defaults on its instance, with those.
    #[serde(skip_serializing_if = "is_default")]
    pub defaults: Args,
    /// Whether it was making the instance that failed, so that no solver was started.
    #[serde(skip_serializing_if = "is_default")]
    pub lacks_instance: bool,
    /// The last file that a command made of its instance, to make the instance again from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub printed_instance: Option<PrintedFile>,
    /// Whether that was read as directed, which the plan cannot know.
    #[serde(skip_serializing_if = "is_default")]
    pub is_printed_directed: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub basis: Basis,
    /// If the trials of a run differ in their answers, the row as each further one would have it.
    #[serde(skip)]
    pub further_trials: Vec<Arc<Outcome>>,
}

/// Why the records of a run count as current.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Basis {
    /// Whether one has what its command was seen to read.
    pub is_observed: bool,
    /// Whether one has all that its command might have read.
    pub is_wide: bool,
    /// Whether `cache accept` took one.
    pub is_accepted: bool,
}

impl std::ops::BitOrAssign for Basis {
    fn bitor_assign(&mut self, other: Self) {
        self.is_observed |= other.is_observed;
        self.is_wide |= other.is_wide;
        self.is_accepted |= other.is_accepted;
    }
}

/// What an outside program left behind.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Process {
    /// Its command line, with the placeholders filled that name no file.
    pub words: Vec<String>,
    pub program: Option<Digest>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub commit: Option<String>,
    pub exit_code: Option<i32>,
    pub cpu_time: f64,
    pub output: Output,
    /// The files of its `{outdir}`, by their paths there.
    #[serde(skip_serializing_if = "is_default")]
    pub files: BTreeMap<String, Digest>,
}

/// A program's standard output.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Output {
    /// All that is kept of it, or if that is a file of its own in the store, both ends of that.
    pub text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<Digest>,
    /// If its middle was left out, the patterns whose last matches were kept all the same.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut_for: Option<Vec<String>>,
}

impl Output {
    pub fn digest(&self) -> Digest {
        self.file.unwrap_or_else(|| Digest::of(self.text.as_bytes()))
    }
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Doubt {
    /// Something that it rests on has changed since, as this says.
    OutOfDate(String),
    EarlierRelease,
    /// It is the newest of several results that cannot be told apart without their program or data.
    OneOfSeveral,
    /// It timed out while other work kept it from the processor.
    Starved,
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfDate(change) => write!(f, "out of date: {change}"),
            Self::EarlierRelease => f.write_str("from an earlier release"),
            Self::Starved => f.write_str("timed out while other work kept it from the processor"),
            Self::OneOfSeveral => f.write_str(
                "the newest of several, which cannot be told apart without their program or data",
            ),
        }
    }
}

/// Whether a field may be left out of JSON.
pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Outcome {
    pub fn new(status: Status, message: Option<String>) -> Self {
        Self { status, message, used: Limits::ZERO, ..Self::default() }
    }

    pub fn ok() -> Self {
        Self::new(Status::Ok, None)
    }

    /// The outcome of a run whose instance or parameters turned out to be bad input.
    pub fn invalid(cause: impl ToString) -> Self {
        Self { invalid: true, ..Self::new(Status::Unsupported, Some(cause.to_string())) }
    }

    /// Keeps one copy of what it has in common with `other`, to save memory.
    pub fn share_with(&mut self, other: &Self) {
        self.metrics.share_names(&other.metrics);
        if self.facts.iter().eq(other.facts.iter()) {
            self.facts = other.facts.clone();
        } else {
            Arc::make_mut(&mut self.facts).share_names(&other.facts);
        }
        if self.machine == other.machine {
            self.machine = other.machine.clone();
        }
    }

    pub fn is_ok(&self) -> bool {
        self.status == Status::Ok
    }

    pub fn details_mut(&mut self) -> &mut Details {
        self.details.get_or_insert_default()
    }

    pub fn process(&self) -> Option<&Process> {
        self.details.as_ref()?.process.as_ref()
    }

    pub fn tables(&self) -> Option<&KeptTables> {
        Some(&self.details.as_ref()?.tables)
    }

    pub fn lacks_instance(&self) -> bool {
        self.details.as_ref().is_some_and(|details| details.lacks_instance)
    }

    pub fn basis(&self) -> Basis {
        self.details.as_ref().map(|details| details.basis).unwrap_or_default()
    }

    pub fn further_trials(&self) -> &[Arc<Self>] {
        self.details.as_ref().map_or(&[], |details| &details.further_trials)
    }

    pub fn log(&self) -> &str {
        self.details.as_ref().map_or("", |details| &details.log)
    }

    /// The same run, with its answer taken away for this reason.
    #[must_use]
    pub fn failed(mut self, status: Status, message: Option<String>) -> Self {
        self.metrics.clear();
        if let Some(details) = &mut self.details {
            details.tables.clear();
        }
        Self { status, message, checked: Checked::No, ..self }
    }

    /// What this outcome would have been under `limits`.
    #[must_use]
    pub fn under(mut self, limits: Limits) -> Self {
        if self.status == Status::Ok && self.used.memory > limits.memory {
            return self.failed(Status::OutOfMemory, None);
        }
        if self.status == Status::Ok && self.used.time > limits.time {
            let mut times = self.metrics.clone();
            times.retain(|name, _| name == "wall_time" || name == "cpu_time");
            self.details_mut().least = times;
            return self.failed(Status::Timeout, None);
        }
        self
    }
}
