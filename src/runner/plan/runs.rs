//! The second round: the runs.

use std::{collections::BTreeMap, sync::Arc};

use tempolab_spec::{Call, Experiment, InstancePoint, Method, ORIGINAL, OutsideSolver, Planned};

use super::{Plan, PlannedJob, Planner, State, instances::making_limits};
use crate::job::{Chain, Job, RunSettings, SolverCall, Source, Trial};

/// A plan, with what each run of each experiment has in it.
pub struct RunPlan {
    pub plan: Plan,
    pub(super) runs: Vec<Vec<PlannedRun>>,
}

pub(super) struct PlannedRun {
    pub is_wanted: bool,
    pub work: Work,
}

pub(super) enum Work {
    /// It has the next so many jobs of the plan.
    Trials(usize),
    /// It has none, because making its instance came to this.
    Blocked(Box<State>),
}

impl Planner<'_> {
    /// A job for each trial of each run whose instance can be had.
    pub fn runs(self, experiments: &[Experiment]) -> RunPlan {
        let mut jobs = Vec::new();
        let runs =
            experiments.iter().map(|experiment| self.add_runs(experiment, &mut jobs)).collect();
        RunPlan { plan: Plan { jobs, noun: "run" }, runs }
    }

    fn add_runs(self, experiment: &Experiment, jobs: &mut Vec<PlannedJob>) -> Vec<PlannedRun> {
        let limits = making_limits(experiment);
        let point = |number: usize| -> &InstancePoint { &experiment.instances[number] };
        let mut runs = Vec::with_capacity(experiment.runs.len());
        // Runs on equal instances share a chain.
        for alike in experiment.runs.chunk_by(|a, b| {
            a.instance == b.instance || point(a.instance).steps == point(b.instance).steps
        }) {
            let first = point(alike[0].instance);
            let chain = self.chain(first, first.steps.len(), limits);
            for run in alike {
                let (index, planned) = (runs.len(), experiment.with_run(run));
                let is_wanted = self.wanted.has(experiment, planned);
                let work = match &chain {
                    Err(state) => Work::Blocked(Box::new(State::clone(state))),
                    Ok(_) if run.is_pending || waits_for_pending(experiment, index) => {
                        let state = self.attempts.get(&first.steps).cloned();
                        Work::Blocked(Box::new(state.unwrap_or(State::Absent)))
                    }
                    Ok(chain) => {
                        let lacks_data = planned.instance.missing.is_some();
                        let is_chosen = is_wanted && !lacks_data;
                        jobs.extend(self.trials(chain, experiment, index).map(|job| PlannedJob {
                            job,
                            is_chosen,
                            lacks_data,
                        }));
                        Work::Trials(planned.solver.trials.count)
                    }
                };
                runs.push(PlannedRun { is_wanted, work });
            }
        }
        runs
    }

    /// The job of the first trial of the run with this index, if its instance can be had.
    pub fn job(self, experiment: &Experiment, index: usize) -> Option<Job> {
        let point = experiment.planned(index).instance;
        let chain = self.chain(point, point.steps.len(), making_limits(experiment)).ok()?;
        self.trials(&chain, experiment, index).next()
    }

    fn trials(
        self,
        chain: &Arc<Chain>,
        experiment: &Experiment,
        index: usize,
    ) -> impl Iterator<Item = Job> {
        let first = self.first_trial(chain, experiment, index);
        (1..=experiment.planned(index).solver.trials.count).map(move |number| Job {
            chain: chain.clone(),
            trial: Some(Trial { number, ..first.clone() }),
        })
    }

    fn first_trial(self, chain: &Chain, experiment: &Experiment, index: usize) -> Trial {
        let planned @ Planned { run, instance, solver } = experiment.planned(index);
        let settings = RunSettings {
            solver: match &solver.method {
                Method::Solver(name) => SolverCall::BuiltIn(name.clone()),
                Method::Program(outside) => {
                    let call = own_call(outside, planned);
                    SolverCall::Program(
                        outside.clone(),
                        self.programs.ready(call, planned.revision()),
                    )
                }
                Method::Nothing => SolverCall::Nothing,
            },
            check: checker_call(planned).map(|call| self.programs.ready(call, None)),
            handed: self.sources(chain, experiment, index),
            is_output_handed: solver.is_output_handed,
            question: instance.question.clone(),
            args: run.args.clone(),
            travel_defaults: run.travel_defaults.clone(),
            seed: planned.seed(),
            repeat: instance.repeat,
            threads: solver.threads,
            limits: solver.limits,
        };
        Trial {
            run: Arc::new(settings),
            number: 1,
            warmup: solver.trials.warmup,
            follows_first: true,
        }
    }

    /// Where the files come from that a run's commands are handed besides its instance.
    fn sources(
        self,
        chain: &Chain,
        experiment: &Experiment,
        index: usize,
    ) -> Vec<(String, Source)> {
        let planned @ Planned { instance, solver, .. } = experiment.planned(index);
        let mut sources = Vec::new();
        for (handing, other) in experiment.handed_to(index) {
            let label = experiment.solvers[handing.solver].label.clone();
            let trial = self.first_trial(chain, experiment, other);
            sources.push((
                handing.placeholder.clone(),
                Source::Run { label, trial, part: handing.part.clone() },
            ));
        }
        // A parameter of that name comes first.
        if solver.programs().any(|program| program.uses(ORIGINAL))
            && planned.spelling(ORIGINAL).is_none()
        {
            let original = self.chain(instance, instance.original_steps, chain.limits);
            sources.extend(original.map(|chain| (ORIGINAL.to_owned(), Source::Original(chain))));
        }
        sources
    }
}

fn waits_for_pending(experiment: &Experiment, index: usize) -> bool {
    let mut others = experiment.handed_to(index).map(|(_, other)| other);
    others.any(|other| experiment.runs[other].is_pending || waits_for_pending(experiment, other))
}

pub(super) fn solver_call(planned: Planned) -> Option<Call> {
    Some(own_call(planned.solver.method.outside()?, planned))
}

/// A solver's own parameters make runs different, even if it has no placeholder for them.
fn own_call(outside: &OutsideSolver, planned: Planned) -> Call {
    let values = values(outside.placeholders(), planned, BTreeMap::clone(&planned.run.spellings));
    Call { program: outside.program.clone(), values }.in_audit(planned.solver.audit)
}

pub(super) fn checker_call(planned: Planned) -> Option<Call> {
    let program = planned.solver.check.clone()?;
    Some(Call { values: values(program.placeholders(), planned, BTreeMap::new()), program })
}

/// `values`, and those of some placeholders that are known before the instance is.
fn values(
    placeholders: Vec<String>,
    planned: Planned,
    mut values: BTreeMap<String, String>,
) -> BTreeMap<String, String> {
    for name in placeholders {
        let value = match name.as_str() {
            _ if values.contains_key(&name) => None,
            "seed" => Some(planned.any_seed().to_string()),
            "repeat" => Some(planned.instance.repeat.to_string()),
            "threads" => Some(planned.solver.threads.to_string()),
            _ => planned.spelling(&name),
        };
        values.extend(value.map(|value| (name, value)));
    }
    values
}
