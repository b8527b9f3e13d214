//! The plan: which runs the store can answer, and which must be made, and why.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use serde::Serialize;
use tempolab_core::digest::Digest;
use tempolab_spec::{
    Experiment,
    results::{Outcome, Sheet, Status, combine_trials},
};

use super::job::{Done, Effort, Job};

pub struct Plan<'e> {
    experiments: &'e [Experiment],
    /// One for each run of each experiment.
    pub(super) entries: Vec<Vec<Entry>>,
    pub(super) jobs: Vec<Job>,
    /// What came of each job, once the plan has been executed.
    pub(super) done: Vec<Option<Done>>,
    /// How many stored results were found damaged.
    pub(super) damaged: usize,
    /// The latest outcome with each number of metrics, for the next such one to share memory with.
    models: HashMap<usize, Arc<Outcome>>,
}

#[derive(Default)]
pub(super) struct Entry {
    /// One for each trial that is stored or will be made.
    pub slots: Vec<Slot>,
    pub is_wanted: bool,
    /// What was done for it before the plan was made.
    pub effort: Effort,
    pub due: Option<Box<Explained>>,
}

pub(super) enum Slot {
    Known(Arc<Outcome>),
    /// Waits for the job with this number.
    Due(usize),
}

/// Why a run is due.
pub(super) struct Explained {
    pub reason: String,
    /// Whether its answer is stored, and only has to be checked.
    pub is_only_check: bool,
    /// That of its job, if it can have one yet.
    pub identity: Option<Digest>,
}

/// Counts of the runs that were asked for. `executed`, `cached`, `missing_data` and `not_run` add up to `runs`.
#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct Tally {
    pub runs: usize,
    pub executed: usize,
    pub cached: usize,
    pub missing_data: usize,
    pub not_run: usize,
    /// Those of the cached ones whose answers were checked anew.
    pub checked_again: usize,
}

impl<'e> Plan<'e> {
    pub(super) fn new(experiments: &'e [Experiment]) -> Self {
        Self {
            experiments,
            entries: Vec::new(),
            jobs: Vec::new(),
            done: Vec::new(),
            damaged: 0,
            models: HashMap::new(),
        }
    }

    /// The slot of a trial that the store has.
    pub(super) fn known(&mut self, mut outcome: Outcome) -> Slot {
        let count = outcome.metrics.len();
        if let Some(model) = self.models.get(&count) {
            outcome.share_with(model);
        }
        let outcome = Arc::new(outcome);
        self.models.insert(count, outcome.clone());
        Slot::Known(outcome)
    }

    fn done(&self, job: usize) -> Option<&Done> {
        self.done.get(job)?.as_ref()
    }

    fn wanted(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().flatten().filter(|entry| entry.is_wanted)
    }

    /// The counts. In a dry run, they are those that a run would come to at most.
    pub fn tally(&self) -> Tally {
        let mut tally = Tally::default();
        let mut identities = HashSet::new();
        for entry in self.wanted() {
            let mut effort = entry.effort;
            for slot in &entry.slots {
                if let Slot::Due(job) = *slot {
                    effort = effort.max(self.done(job).map_or(Effort::Cached, |done| done.effort));
                }
            }
            // A run that two experiments have is made once.
            if let Some(due) =
                entry.due.as_ref().filter(|due| due.identity.is_none_or(|it| identities.insert(it)))
            {
                effort = if due.is_only_check { Effort::Checked } else { Effort::Executed };
            }
            tally.runs += 1;
            tally.checked_again += usize::from(effort == Effort::Checked);
            match entry.slots.first() {
                _ if effort == Effort::Executed => tally.executed += 1,
                Some(Slot::Known(outcome)) if outcome.status == Status::MissingData => {
                    tally.missing_data += 1
                }
                Some(_) => tally.cached += 1,
                None => tally.not_run += 1,
            }
        }
        tally
    }

    /// The runs of the experiment with this number that a dry run found due, each with the reason.
    pub fn reasons(&self, experiment: usize) -> impl Iterator<Item = (usize, String)> {
        self.entries[experiment].iter().enumerate().filter_map(|(index, entry)| {
            let due = entry.due.as_ref()?;
            Some((
                index,
                if due.is_only_check {
                    format!("to be checked: {}", due.reason)
                } else {
                    due.reason.clone()
                },
            ))
        })
    }

    /// The rows of each experiment.
    pub fn sheets(&self) -> Vec<Sheet<'e>> {
        let pairs = self.experiments.iter().zip(&self.entries);
        pairs
            .map(|(experiment, entries)| Sheet::new(experiment, self.rows(experiment, entries)))
            .collect()
    }

    fn rows(&self, experiment: &Experiment, entries: &[Entry]) -> Vec<Option<Arc<Outcome>>> {
        let mut rows = Vec::with_capacity(entries.len());
        for (entry, planned) in entries.iter().zip(experiment.all_planned()) {
            let trials: Vec<_> = entry.slots.iter().filter_map(|slot| self.outcome(slot)).collect();
            let planned_count = planned.solver.trials.count;
            rows.push(match trials[..] {
                [] => None,
                [only] if planned_count == 1 || !only.is_ok() => Some(only.clone()),
                _ => {
                    let trials: Vec<&Outcome> = trials.iter().map(|trial| &***trial).collect();
                    Some(Arc::new(combine_trials(&trials, planned_count, experiment)))
                }
            });
        }
        rows
    }

    fn outcome<'p>(&'p self, slot: &'p Slot) -> Option<&'p Arc<Outcome>> {
        match slot {
            Slot::Known(outcome) => Some(outcome),
            Slot::Due(job) => Some(&self.done(*job)?.outcome),
        }
    }

    /// Whether the run with this index was asked for.
    pub fn wants_run(&self, experiment: usize, index: usize) -> bool {
        self.entries[experiment][index].is_wanted
    }

    /// Whether any run of the experiment with this number was asked for.
    pub fn wants(&self, experiment: usize) -> bool {
        let entries = &self.entries[experiment];
        entries.is_empty() || entries.iter().any(|entry| entry.is_wanted)
    }
}
