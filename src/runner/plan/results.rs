//! What came of a plan, run by run.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use serde::Serialize;
use tempolab_core::digest::Digest;
use tempolab_spec::{
    Experiment, Membership, Planned,
    results::{Basis, Outcome, Sheet, Status, combine_trials},
};

use super::{
    Explanation, State,
    runs::{RunPlan, Work},
};
use crate::job::{Done, Effort, Product};

pub struct Results {
    /// For each experiment, the result of each run.
    runs: Vec<Vec<RunResult>>,
    /// Those of the analyses, by the numbers of their experiments.
    analyses: HashMap<usize, State>,
}

struct RunResult {
    is_wanted: bool,
    outcome: Option<Arc<Outcome>>,
    effort: Effort,
    /// The names of the records that it rests on.
    records: Vec<Digest>,
    /// Why a dry run found it due.
    explanation: Option<Box<Explanation>>,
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

impl RunPlan {
    /// The results, given the state of each job. A run that has none is looked for `elsewhere`.
    pub fn results(
        self,
        states: Vec<State>,
        experiments: &[Experiment],
        elsewhere: impl Fn(Planned) -> Option<Outcome>,
    ) -> Results {
        drop(self.plan);
        let mut states = states.into_iter();
        let mut all = Vec::new();
        for (experiment, runs) in experiments.iter().zip(self.runs) {
            let mut results = Vec::with_capacity(runs.len());
            for (planned, run) in experiment.all_planned().zip(runs) {
                let own = match run.work {
                    Work::Trials(count) => states.by_ref().take(count).collect(),
                    Work::Blocked(state) => vec![*state],
                };
                let mut result = RunResult::new(run.is_wanted, own, planned, experiment);
                if result.outcome.is_none() {
                    result.outcome =
                        elsewhere(planned).or_else(|| missing_data(planned)).map(Arc::new);
                    result.records.extend(result.outcome.as_ref().and_then(|outcome| outcome.key));
                }
                result.rest_on_finding(experiment, results.len());
                results.push(result);
            }
            all.push(results);
        }
        Results { runs: all, analyses: HashMap::new() }
    }
}

fn missing_data(planned: Planned) -> Option<Outcome> {
    Some(Outcome::new(Status::MissingData, Some(planned.instance.missing.clone()?)))
}

impl RunResult {
    /// Holds the run with this index to the shards or the search that chose its instance.
    fn rest_on_finding(&mut self, experiment: &Experiment, index: usize) {
        let Planned { run, instance, .. } = experiment.planned(index);
        let Some(rests_on) = &instance.rests_on else { return };
        // All classes of a family share those records, so its first run alone names them.
        let before = index
            .checked_sub(1)
            .and_then(|before| experiment.planned(before).instance.rests_on.as_ref());
        if before.is_none_or(|before| !Arc::ptr_eq(before, rests_on)) {
            self.records.extend(&rests_on.records);
        }
        let Some(outcome) = self.outcome.as_mut().map(Arc::make_mut) else { return };
        outcome.doubt = rests_on.doubt.clone().or(outcome.doubt.take());
        if rests_on.basis != Basis::default() {
            outcome.details_mut().basis |= rests_on.basis;
        }
        if let Some(Membership::First(call, class)) = &instance.membership {
            let number =
                index - experiment.runs.partition_point(|other| other.instance < run.instance);
            call.hold_to(class, number, outcome);
        }
    }

    fn new(is_wanted: bool, states: Vec<State>, planned: Planned, experiment: &Experiment) -> Self {
        let mut result = Self {
            is_wanted,
            outcome: None,
            effort: Effort::Cached,
            records: Vec::new(),
            explanation: None,
        };
        let mut trials = Vec::new();
        for state in states {
            match state {
                State::Done(Done { product: Product::Outcome(outcome), effort, trail, .. }) => {
                    result.records.extend(trail.names);
                    trials.push(outcome);
                    result.effort = result.effort.max(effort);
                }
                State::Due(explanation) if is_wanted => {
                    result.explanation = result.explanation.or(explanation);
                }
                _ => {}
            }
        }
        let planned_count = planned.solver.trials.count;
        result.outcome = match &trials[..] {
            [] => None,
            [only] if planned_count == 1 || !only.is_ok() => Some(only.clone()),
            _ => {
                let trials: Vec<&Outcome> = trials.iter().map(Arc::as_ref).collect();
                Some(Arc::new(combine_trials(&trials, planned_count, experiment)))
            }
        };
        result
    }
}

impl Results {
    /// The counts. In a dry run, they are those that a run would come to at most.
    pub fn tally(&self) -> Tally {
        let mut tally = Tally::default();
        let mut identities = HashSet::new();
        for run in self.runs.iter().flatten().filter(|run| run.is_wanted) {
            let effort = match &run.explanation {
                None => run.effort,
                // A run that two experiments have is made once.
                Some(due) if due.identity.is_some_and(|identity| !identities.insert(identity)) => {
                    Effort::Cached
                }
                Some(due) if due.is_only_check => Effort::Checked,
                Some(_) => Effort::Executed,
            };
            tally.runs += 1;
            tally.checked_again += usize::from(effort == Effort::Checked);
            match &run.outcome {
                _ if effort == Effort::Executed => tally.executed += 1,
                Some(outcome) if outcome.status == Status::MissingData => tally.missing_data += 1,
                None if run.explanation.is_none() => tally.not_run += 1,
                _ => tally.cached += 1,
            }
        }
        tally
    }

    /// The runs of the experiment with this number that a dry run found due, each with the reason.
    pub fn reasons(&self, experiment: usize) -> impl Iterator<Item = (usize, String)> {
        self.runs[experiment].iter().enumerate().filter_map(|(index, run)| {
            let due = run.explanation.as_ref()?;
            let what = if due.is_only_check { "to be checked: " } else { "" };
            Some((index, format!("{what}{}", due.reason)))
        })
    }

    /// The rows of each experiment.
    pub fn sheets<'e>(&self, experiments: &'e [Experiment]) -> Vec<Sheet<'e>> {
        (0..experiments.len()).map(|number| self.sheet(number, experiments)).collect()
    }

    pub fn sheet<'e>(&self, number: usize, experiments: &'e [Experiment]) -> Sheet<'e> {
        let outcomes = self.runs[number].iter().map(|run| run.outcome.clone()).collect();
        let analysis = match self.analyses.get(&number) {
            Some(State::Done(Done { product: Product::Outcome(outcome), .. })) => {
                Some(outcome.clone())
            }
            _ => None,
        };
        Sheet::new(&experiments[number], outcomes).with_analysis(analysis)
    }

    /// Takes the state of the analysis of each experiment with one of these numbers.
    pub fn add_analyses(&mut self, experiments: Vec<usize>, states: Vec<State>) {
        self.analyses.extend(experiments.into_iter().zip(states));
    }

    /// Why a dry run found the analysis of the experiment with this number due, if it did.
    pub fn analysis_reason(&self, experiment: usize) -> Option<&str> {
        let State::Due(due) = self.analyses.get(&experiment)? else { return None };
        Some(&due.as_ref()?.reason)
    }

    /// The names of the records that this analysis rests on, besides those of the runs.
    pub fn analysis_records(&self, experiment: usize) -> &[Digest] {
        match self.analyses.get(&experiment) {
            Some(State::Done(done)) => &done.trail.names,
            _ => &[],
        }
    }

    /// For each run of the experiment with this number, the names of the records that it rests on.
    pub fn records(&self, experiment: usize) -> impl Iterator<Item = &[Digest]> + Clone {
        self.runs[experiment].iter().map(|run| &run.records[..])
    }

    /// Whether the run with this index was asked for.
    pub fn wants_run(&self, experiment: usize, index: usize) -> bool {
        self.runs[experiment][index].is_wanted
    }

    /// Whether any run of the experiment with this number was asked for.
    pub fn wants(&self, experiment: usize) -> bool {
        let runs = &self.runs[experiment];
        runs.is_empty() || runs.iter().any(|run| run.is_wanted)
    }
}
