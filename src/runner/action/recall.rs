//! Takes what is stored, even where programs or data are gone or have changed. It starts nothing.

use std::{cell::OnceCell, collections::HashSet, path::PathBuf};

use tempolab_core::{catalog::Catalog, digest::Digest, error::Result};
use tempolab_spec::{Description, Planned, results::Outcome};

use super::{Action, look_up::look_up};
use crate::{
    Job, Plan, Programs, State, Store, Uses,
    environment::Environment,
    replay::Replay,
    store::{Role, Shelf},
    version1::Version1,
    walk::{Nearest, Usage, Walker},
};

pub struct Recall<'a> {
    pub(super) environment: Environment<'a>,
    pub(super) nearest: Nearest,
    version1: OnceCell<Version1>,
}

impl<'a> Recall<'a> {
    pub fn new(catalog: &'a Catalog, store: Store) -> Self {
        let environment = Environment::reading(catalog, store);
        Self { environment, nearest: Nearest::default(), version1: OnceCell::new() }
    }

    fn walker(&self) -> Walker<'_> {
        Walker::new(&self.environment, &self.nearest)
    }

    /// The files that stored instances were made of, by their paths within the project.
    pub fn file_names(&self) -> Vec<String> {
        self.nearest.history(self.store()).file_names.iter().cloned().collect()
    }

    /// The names of all records that it has used.
    pub fn used_names(&self) -> HashSet<Digest> {
        self.nearest.used().keys().copied().collect()
    }

    /// How a job's program is started, if it has one and its instance is stored.
    pub fn replay(&self, job: &Job) -> Option<Replay> {
        self.walker().program(job).map(Replay)
    }

    /// Where a job's instance is, if it is a file that tempolab does not look into.
    pub fn raw_instance(&self, job: &Job) -> Option<PathBuf> {
        self.walker().file_of(&job.chain)
    }
}

impl Action for Recall<'_> {
    fn store(&self) -> &Store {
        &self.environment.store
    }

    fn describe(&self, job: &Job) -> Option<Description> {
        self.walker().describe(job)
    }

    fn prepare(&mut self, uses: &Uses, programs: &mut Programs) -> Result<bool> {
        for (used, _) in uses.iter() {
            programs.look_for(used, &self.environment);
        }
        Ok(false)
    }

    fn look_up(&self, plan: &Plan) -> Vec<State> {
        let walker = self.walker();
        look_up(plan, |_| &walker, |_, _| State::Absent)
    }

    fn find_elsewhere(&self, planned: Planned) -> Option<Outcome> {
        let version1 = self.version1.get_or_init(|| Version1::read(self.store()));
        let outcome = version1.find(planned, &self.environment)?;
        self.nearest
            .used()
            .extend(outcome.key.map(|key| (key, Usage::new(Shelf::VERSION_1, Role::Solve))));
        Some(outcome)
    }
}
