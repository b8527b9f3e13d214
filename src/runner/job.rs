//! A piece of work that is whole in itself, with no spec behind it, so that a cluster's node can do it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tempolab_core::{
    catalog::Args,
    digest::{Digest, KeyHasher},
};
use tempolab_spec::{
    Call, Description, Limits, OutsideSolver, Question, Step,
    results::{Doubt, Outcome},
};

use super::{json, snapshot::Target, stages::named_paths};

/// How to come by an instance.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Chain {
    /// What the commands among its first steps have made, if those steps are behind it.
    pub given: Option<Description>,
    /// Why that may not be what they would make now.
    pub doubt: Option<Doubt>,
    pub steps: Arc<[Step]>,
    pub limits: Limits,
    /// The instance in words, for its records.
    pub title: String,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Job {
    pub chain: Arc<Chain>,
    /// Without a trial, the job is to make the instance.
    pub trial: Option<Trial>,
    pub reuse: Reuse,
}

/// Which stored outcomes will do.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Reuse {
    /// Those that would come out the same again.
    Lasting,
    /// None of a command, a solver or a checker.
    Nothing,
    /// Crashes and wrong answers too, since nothing is going to be run.
    Anything,
}

/// One timing of a run.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Trial {
    pub run: Arc<RunSettings>,
    /// Counts from 1.
    pub number: usize,
    /// How often to make the run beforehand.
    pub warmup: usize,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct RunSettings {
    pub method: Means,
    pub check: Option<Call>,
    pub question: Question,
    pub args: Arc<Args>,
    /// The solver's own seed, present only if it is used.
    pub seed: Option<u64>,
    pub repeat: usize,
    pub threads: usize,
    pub limits: Limits,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) enum Means {
    Solver(String),
    Program(OutsideSolver, Call),
}

/// What came of a job.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Done {
    pub outcome: Arc<Outcome>,
    pub effort: Effort,
    /// The files that changed while it was under way, and kept its result out of the store.
    pub changed: Vec<String>,
}

/// The most that was done for a job, as opposed to found in the store or done for another.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Effort {
    #[default]
    Cached,
    /// A stored answer was checked.
    Checked,
    Executed,
}

impl Job {
    pub fn threads(&self) -> usize {
        self.trial.as_ref().map_or(1, |trial| trial.run.threads)
    }

    /// What its longest stage may take.
    pub fn limits(&self) -> Limits {
        match &self.trial {
            Some(Trial { run, warmup, .. }) => {
                Limits { time: run.limits.time * (1 + warmup) as f64, ..run.limits }
            }
            None => self.chain.limits,
        }
    }

    /// Two jobs with one identity do the same work on the same files.
    pub fn identity(&self) -> Digest {
        let trial = self.trial.as_ref().map(|trial| (&trial.run, trial.number));
        KeyHasher::default()
            .add("job", json(&(&self.chain.given, &self.chain.steps, trial, self.reuse)))
            .digest()
    }

    /// The paths that its keys rest on.
    pub fn targets(&self) -> Vec<Target> {
        let mut calls: Vec<_> = self.chain.steps.iter().filter_map(Step::call).collect();
        if let Some(Trial { run, .. }) = &self.trial {
            if let Means::Program(_, call) = &run.method {
                calls.push(call);
            }
            calls.extend(&run.check);
        }
        let files = self.chain.steps.iter().flat_map(Step::files);
        let files = files.map(|file| Target { path: file.path.clone(), is_declared: true });
        files.chain(calls.into_iter().flat_map(named_paths).map(|named| named.target)).collect()
    }
}
