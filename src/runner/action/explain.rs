//! Says what is due, and why.

use std::{cell::OnceCell, sync::Arc};

use tempolab_core::{
    catalog::{Catalog, Shard},
    error::Result,
};
use tempolab_spec::{CensusCall, Description, results::Status};

use super::{Action, look_up::chosen_among_stored};
use crate::{
    Job, Plan, Policy, Programs, State, Store, Uses,
    environment::Environment,
    plan::Explanation,
    pool,
    programs::Helper,
    stages::WalkShard,
    store::Role,
    walk::{Current, Due, History, Reason, Walker},
};

pub struct Explain<'a> {
    environment: Environment<'a>,
    current: Current,
    history: OnceCell<History>,
}

impl<'a> Explain<'a> {
    pub fn new(catalog: &'a Catalog, store: Store, policy: Policy) -> Self {
        Self {
            environment: Environment::reading(catalog, store),
            current: Current::new(policy),
            history: OnceCell::new(),
        }
    }

    /// Why a stage is due, in words.
    fn reason(&self, due: &Due) -> String {
        match due.reason {
            Reason::Forced => "forced".to_owned(),
            Reason::Damaged | Reason::OutputLost => "its stored result is damaged".to_owned(),
            Reason::LimitRaised => "it hit a limit that is now higher".to_owned(),
            Reason::Failed(Status::Wrong) => "its answer was wrong".to_owned(),
            Reason::Failed(Status::Crashed) => "it crashed".to_owned(),
            Reason::Failed(_) => "it was refused as bad input".to_owned(),
            Reason::OutputCut => "its output was not kept whole".to_owned(),
            Reason::Withheld => {
                "its result is from an archive, which has left out its data".to_owned()
            }
            Reason::Starved => {
                "it timed out while other work kept it from the processor".to_owned()
            }
            Reason::Absent => {
                let history = self.history.get_or_init(|| History::read(self.store()));
                let change = history.explain(&due.order, &self.environment);
                change.unwrap_or_else(|| "no stored result".to_owned())
            }
        }
    }
}

/// The seconds of processor time that an instance of a shard takes, if a short trial tells.
pub fn pace(catalog: &Catalog, store: Store, call: &Arc<CensusCall>, shard: Shard) -> Option<f64> {
    let helper = Helper::Pace(WalkShard(call.clone(), shard));
    pool::help(&helper, &Environment::reading(catalog, store)).ok()?.parse().ok()
}

impl Action for Explain<'_> {
    fn store(&self) -> &Store {
        &self.environment.store
    }

    fn describe(&self, job: &Job) -> Option<Description> {
        Walker::new(&self.environment, &self.current).describe(job)
    }

    fn prepare(&mut self, uses: &Uses, programs: &mut Programs) -> Result<bool> {
        for (used, place) in uses.iter() {
            // It may have yet to be built.
            let _ = programs.identify(used, place, &self.environment);
        }
        Ok(false)
    }

    fn look_up(&self, plan: &Plan) -> Vec<State> {
        chosen_among_stored(plan, &self.environment, &self.current, |job, due| {
            State::Due(Some(Box::new(Explanation {
                reason: self.reason(due),
                is_only_check: due.order.about.stage == Role::Check,
                identity: job.trial.is_some().then(|| job.identity()),
            })))
        })
    }
}
