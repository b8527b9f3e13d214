//! From experiments to jobs, and from what came of the jobs to rows. Nothing here reads the store.
//!
//! Planning takes three rounds. The first makes the instances that commands print, and those whose
//! facts the spec needs. The second makes the runs, and the third their analyses.

mod analyses;
mod instances;
mod results;
mod runs;
mod uses;

pub use analyses::Analysed;
use indexmap::IndexSet;
pub use instances::Attempts;
pub use results::{Results, Tally};
use tempolab_core::digest::Digest;
use tempolab_spec::Step;
pub use uses::Uses;
pub(crate) use uses::{Place, Use};

use crate::{Job, Programs, Wanted, job::Done};

/// What plans are made from, besides the experiments.
#[derive(Clone, Copy)]
pub struct Planner<'a> {
    pub wanted: &'a Wanted,
    pub programs: &'a Programs,
    pub attempts: &'a Attempts,
}

/// The jobs of one round.
pub struct Plan {
    pub(crate) jobs: Vec<PlannedJob>,
    /// What each of them is called.
    pub(crate) noun: &'static str,
}

pub(crate) struct PlannedJob {
    pub job: Job,
    /// Whether the command is about it. Any other only shows what is stored of it.
    pub is_chosen: bool,
    /// Whether its data set is not on this machine.
    pub lacks_data: bool,
}

/// Where a job stands.
#[derive(Clone)]
pub enum State {
    Done(Done),
    /// It is chosen, and has yet to be done. Only a dry run finds out why, since that takes
    /// reading the whole store.
    Due(Option<Box<Explanation>>),
    /// It is not stored, and will not be done.
    Absent,
}

#[derive(Clone)]
pub struct Explanation {
    pub(crate) reason: String,
    /// Whether its answer is stored, and only has to be checked.
    pub(crate) is_only_check: bool,
    /// That of its job, if it is a run's.
    pub(crate) identity: Option<Digest>,
}

impl Plan {
    pub fn is_empty(&self) -> bool {
        self.jobs.is_empty()
    }

    /// The steps that read a user's file on which some due run is made as it is.
    pub fn due_readings(&self, states: &[State]) -> IndexSet<&Step> {
        let mut readings = IndexSet::new();
        for (planned, state) in self.jobs.iter().zip(states) {
            if let ([step @ Step::Read { file: Some(_), .. }], State::Due(_)) =
                (&planned.job.chain.steps[..], state)
            {
                readings.insert(step);
            }
        }
        readings
    }
}
