//! From validated experiments to the results of their runs.
//!
//! A run is a chain of stages, each stored under a key of its own. The [`Planner`] turns experiments
//! into a [`Plan`], which is plain data. An [`Action`] takes that: [`Execute`] makes what is due,
//! [`Explain`] says why it is due, and [`Recall`] takes what is stored. All three follow a job
//! through the [`store`] with one walker, so they cannot disagree on its keys.

mod action;
pub mod attempt;
mod descriptors;
mod digests;
mod environment;
mod filter;
mod fingerprints;
mod job;
mod observe;
mod plan;
mod pool;
mod printed;
mod process;
mod process_tree;
mod programs;
mod progress;
mod reads;
mod replay;
pub mod slurm;
mod snapshot;
mod stages;
pub mod store;
mod tree;
mod version1;
mod version2;
mod walk;
pub mod worker;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use action::{
    Action, Artefact, Bundled, Execute, Executor, Explain, Recall, RunRecords, Stop, Unfinished,
    pace,
};
pub use filter::{Filter, Wanted};
pub use fingerprints::Fingerprints;
pub use job::Job;
pub use plan::{Analysed, Attempts, Plan, Planner, Results, State, Tally, Uses};
pub use process_tree::await_children;
pub use programs::Programs;
pub use progress::{Event, Progress};
pub use store::Store;
pub use walk::Policy;

/// One line of JSON, as records, orders and replies are written.
fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("paths are checked to be text, and the rest always is")
}

/// What such a line holds. All go through one kind of reader, since each kind compiles every type anew.
fn from_json<T: serde::de::DeserializeOwned>(line: impl AsRef<[u8]>) -> Option<T> {
    serde_json::from_str(str::from_utf8(line.as_ref()).ok()?).ok()
}

/// A panic under a lock ends the command anyway, so a poisoned one is used as it is.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
