//! Says what is due, and why.

use std::cell::OnceCell;

use tempolab_core::{catalog::Catalog, error::Result};
use tempolab_spec::{Description, results::Status};

use super::{Action, look_up::chosen_among_stored};
use crate::{
    Job, Plan, Programs, Progress, State, Store, Uses,
    environment::Environment,
    plan::Explanation,
    programs::warn_of_unseen_code,
    progress::Warnings,
    store::{History, Role},
    walk::{Current, Due, Reason, Stored, Walker},
};

pub struct Explain<'a> {
    environment: Environment<'a>,
    current: Current,
    history: OnceCell<History>,
    progress: Progress<'a>,
    warnings: Warnings,
}

impl<'a> Explain<'a> {
    /// If it `is_forced`, all that is chosen is due.
    pub fn new(
        catalog: &'a Catalog,
        store: Store,
        is_forced: bool,
        progress: Progress<'a>,
    ) -> Self {
        Self {
            environment: Environment::new(catalog, store),
            current: Current::new(is_forced),
            history: OnceCell::new(),
            progress,
            warnings: Warnings::default(),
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
            Reason::OutputCut => "its output was too long to keep whole".to_owned(),
            Reason::Absent => {
                let history = self.history.get_or_init(|| History::read(self.store()));
                let change = history.explain(&due.order.about, self.store());
                change.unwrap_or_else(|| "no stored result".to_owned())
            }
        }
    }
}

impl Action for Explain<'_> {
    fn store(&self) -> &Store {
        &self.environment.store
    }

    fn describe(&self, job: &Job) -> Option<Description> {
        Walker::new(&self.environment, &Stored).describe(job)
    }

    fn prepare(&mut self, uses: &Uses, programs: &mut Programs) -> Result<bool> {
        for (used, _) in uses.iter() {
            // It may have yet to be built.
            let _ = programs.identify(used, &self.environment);
        }
        warn_of_unseen_code(uses, programs, &self.environment, &mut self.warnings, self.progress);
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
