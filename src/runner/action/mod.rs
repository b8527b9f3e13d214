//! The three things that a command can do with a plan.

mod artefact;
mod bundle;
mod execute;
mod explain;
mod look_up;
mod recall;

pub use artefact::Artefact;
pub use bundle::{Bundled, RunRecords};
pub use execute::{Execute, Executor};
pub use explain::{Explain, pace};
pub use recall::Recall;
use tempolab_core::error::{Error, Result};
use tempolab_spec::{Description, Experiment, Planned, results::Outcome};

use crate::{Job, Plan, Programs, Results, State, Store, Uses};

/// What a command does with its plans. It is asked in the order of these methods.
pub trait Action {
    fn store(&self) -> &Store;

    /// What the store knows of the instance of a job.
    fn describe(&self, job: &Job) -> Option<Description>;

    /// Gets these programs ready, and adds to `programs` what there is to find out about them. It
    /// says whether a build has changed a file that was looked into before.
    fn prepare(&mut self, uses: &Uses, programs: &mut Programs) -> Result<bool>;

    /// Where each job stands.
    fn look_up(&self, plan: &Plan) -> Vec<State>;

    /// Does the jobs that are due.
    fn perform(&mut self, _plan: &Plan, _states: &mut [State]) -> Result<(), Stop> {
        Ok(())
    }

    /// The result of a run for which none of its jobs has found one.
    fn find_elsewhere(&self, _planned: Planned) -> Option<Outcome> {
        None
    }

    /// Hears what the experiments have come to.
    fn conclude(&self, _experiments: &[Experiment], _results: &Results) {}
}

/// Why a command ends without its results.
#[derive(Debug)]
pub enum Stop {
    Failed(Error),
    /// The work was cancelled, or was left to a cluster.
    Unfinished(Unfinished),
}

/// How far a round has come.
#[derive(Debug, Clone, Copy)]
pub struct Unfinished {
    pub done: usize,
    pub due: usize,
    pub noun: &'static str,
    pub is_forced: bool,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}
