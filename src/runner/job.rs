//! A piece of work that is whole in itself, with no spec behind it, so that a cluster's node can do it.

use std::{path::PathBuf, sync::Arc};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    catalog::{Args, Question},
    digest::Digest,
};
use tempolab_spec::{
    Call, Description, Limits, OutsideSolver, RunPart, Step,
    results::{Basis, Doubt, Outcome},
};

use crate::{json, store::Found};

/// One trial of one run, or the making of one instance.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Job {
    pub(crate) chain: Arc<Chain>,
    /// Without a trial, the job is to make the instance.
    pub(crate) trial: Option<Trial>,
}

/// How to come by an instance.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Chain {
    /// What the commands among its first steps have made, if those steps are behind it.
    pub given: Option<Arc<MadeInstance>>,
    pub steps: Arc<[Step]>,
    pub limits: Limits,
    /// The instance in words, for its records.
    pub title: String,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct MadeInstance {
    pub description: Description,
    /// Why that may not be what its steps would make now.
    pub doubt: Option<Doubt>,
    pub trail: Trail,
}

/// The records that something rests on.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Trail {
    /// Those of their files.
    pub names: Vec<Digest>,
    pub basis: Basis,
}

/// One timing of a run.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Trial {
    pub run: Arc<RunSettings>,
    /// Counts from 1.
    pub number: usize,
    /// How often to make the run beforehand.
    pub warmup: usize,
    /// Whether the first trial, if it is due, is made by the same pool.
    pub follows_first: bool,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct RunSettings {
    pub solver: SolverCall,
    pub check: Option<Call>,
    /// What its program and its checker are handed besides the instance, by their placeholders.
    pub handed: Vec<(String, Source)>,
    /// Whether another run is handed all of its output.
    pub is_output_handed: bool,
    pub question: Question,
    pub args: Arc<Args>,
    /// What takes the place of some defaults if the instance has travel times.
    pub travel_defaults: Option<Arc<Args>>,
    /// The solver's own seed, present only if it is used.
    pub seed: Option<u64>,
    pub repeat: usize,
    pub threads: usize,
    pub limits: Limits,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) enum SolverCall {
    BuiltIn(String),
    Program(OutsideSolver, Call),
    /// The run has just the facts of its instance.
    Nothing,
}

/// Where a file comes from that a command is handed.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) enum Source {
    /// Another solver's run on the same instance, with its label.
    Run {
        label: String,
        trial: Trial,
        part: RunPart,
    },
    /// The instance before its transforms.
    Original(Arc<Chain>),
    Csv(Arc<str>),
}

/// What a job comes to.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) enum Product {
    Instance(Arc<MadeInstance>),
    /// For a job that could not make its instance, the outcome of each run on that.
    Outcome(Arc<Outcome>),
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Done {
    pub(crate) product: Product,
    #[serde(default)]
    pub(crate) trail: Trail,
    pub(crate) effort: Effort,
    /// The files that changed while it was under way, and keep its result from being reused.
    pub(crate) changed: Vec<String>,
}

/// The most that was done for a job, as opposed to found in the store or done for another.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Effort {
    #[default]
    Cached,
    /// A stored answer was checked.
    Checked,
    Executed,
}

impl Job {
    /// The job that makes what `steps` make, none of which is a command.
    pub(crate) fn of_steps(steps: &[Step]) -> Self {
        let chain =
            Chain { given: None, steps: steps.into(), limits: Limits::ZERO, title: String::new() };
        Self { chain: Arc::new(chain), trial: None }
    }

    pub(crate) fn threads(&self) -> usize {
        self.trial.as_ref().map_or(1, |trial| trial.run.threads)
    }

    pub(crate) fn depth(&self) -> usize {
        self.trial.as_ref().map_or(0, |trial| trial.run.depth())
    }

    /// Whether its row is made as soon as its instance is.
    pub(crate) fn has_no_solver(&self) -> bool {
        self.trial.as_ref().is_some_and(|trial| matches!(trial.run.solver, SolverCall::Nothing))
    }

    /// What its longest stage may take.
    pub(crate) fn limits(&self) -> Limits {
        match &self.trial {
            Some(Trial { run, warmup, .. }) => {
                Limits { time: run.limits.time * (1 + warmup) as f64, ..run.limits }
            }
            None => self.chain.limits,
        }
    }

    /// Two jobs with one identity do the same work on the same files.
    pub(crate) fn identity(&self) -> Digest {
        let given = self.chain.given.as_ref().map(|given| &given.description);
        let trial = self.trial.as_ref().map(|trial| (&trial.run, trial.number));
        Digest::of(json(&(given, &self.chain.steps, trial)).as_bytes())
    }

    /// The user's files that its keys rest on.
    pub(crate) fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.chain.steps.iter().flat_map(Step::files).map(|file| file.path.clone())
    }
}

impl Trail {
    pub fn extend(&mut self, other: Self) {
        self.names.extend(other.names);
        self.basis |= other.basis;
    }

    pub fn add(&mut self, Found { record, name, .. }: &Found) {
        self.names.push(*name);
        let is_wide = record.reads.as_ref().map(|reads| reads.is_wide);
        self.basis |= Basis {
            is_observed: is_wide == Some(false),
            is_wide: is_wide == Some(true),
            is_accepted: record.accepted.is_some(),
        };
    }
}

impl Done {
    pub(crate) fn new((product, trail): (Product, Trail), effort: Effort) -> Self {
        Self { product, trail, effort, changed: Vec::new() }
    }
}

impl Product {
    /// Whether doing its job again, under the same limits, would tell nothing new.
    pub fn is_conclusive(&self) -> bool {
        !matches!(self, Self::Outcome(outcome) if outcome.invalid || outcome.status.is_fault())
    }
}

impl RunSettings {
    /// Whether a command reads its witness, which is then kept however long it is.
    pub fn keeps_witness(&self) -> bool {
        self.check.is_some() || self.is_output_handed
    }

    /// How many runs have to be made one after another before this one can.
    fn depth(&self) -> usize {
        let depth = |(_, source): &(_, Source)| match source {
            Source::Run { trial, .. } => 1 + trial.run.depth(),
            _ => 0,
        };
        self.handed.iter().map(depth).max().unwrap_or(0)
    }

    /// The same with other values for some of its solver's parameters.
    pub fn with_args(&self, args: &Args) -> Self {
        let mut run = Self { args: Arc::new(args.clone().over(&self.args)), ..self.clone() };
        let own = match &mut run.solver {
            SolverCall::Program(_, call) => Some(call),
            SolverCall::BuiltIn(_) | SolverCall::Nothing => None,
        };
        for (name, text) in own.into_iter().chain(&mut run.check).flat_map(|call| &mut call.values)
        {
            if let Some(value) = args.get(name) {
                *text = value.to_string();
            }
        }
        run
    }
}
