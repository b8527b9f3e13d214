//! From validated experiments to outcomes.
//!
//! A run is a chain of [stages](stages), each stored under a key of its own. The [walker](walk)
//! follows that chain through the [store] as far as it is there, and names the stage that is due.
//! The [pool] has workers perform what is due, on this machine or in a task of a [cluster](slurm).

pub mod attempt;
mod filter;
mod fingerprints;
mod job;
mod legacy;
mod plan;
mod planner;
mod pool;
mod printed;
mod process;
mod process_tree;
mod programs;
mod progress;
mod replay;
pub mod slurm;
mod snapshot;
mod stages;
pub mod store;
mod walk;
mod worker;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use filter::{Filter, Wanted};
pub use fingerprints::Fingerprints;
pub use plan::{Plan, Tally};
pub use planner::{Executor, Planner, Purpose, Round};
pub use progress::{Event, Progress};
pub use replay::Replay;
pub use stages::restore_paths;
pub use store::Store;
pub use worker::Worker;

/// One line of JSON, as records, orders and replies are written.
fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("paths are checked to be text, and the rest always is")
}

/// A panic under a lock ends the command anyway, so a poisoned one is used as it is.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
