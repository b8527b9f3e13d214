//! The second round: the runs.

use std::{collections::BTreeMap, sync::Arc};

use tempolab_spec::{Call, Experiment, InstancePoint, Method, Planned, Program};

use super::{Plan, PlannedJob, Planner, State, instances::making_limits};
use crate::job::{Chain, Job, RunSettings, SolverCall, Trial};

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
                let planned = experiment.with_run(run);
                let is_wanted = self.wanted.has(experiment, planned);
                let work = match &chain {
                    Err(state) => Work::Blocked(Box::new(State::clone(state))),
                    Ok(_) if run.is_pending => {
                        let state = self.attempts.get(&first.steps).cloned();
                        Work::Blocked(Box::new(state.unwrap_or(State::Absent)))
                    }
                    Ok(chain) => {
                        let lacks_data = planned.instance.missing.is_some();
                        let is_chosen = is_wanted && !lacks_data;
                        jobs.extend(self.trials(chain, planned).map(|job| PlannedJob {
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

    /// The job of a run's first trial, if its instance can be had.
    pub fn job(self, experiment: &Experiment, planned: Planned) -> Option<Job> {
        let point = planned.instance;
        let chain = self.chain(point, point.steps.len(), making_limits(experiment)).ok()?;
        self.trials(&chain, planned).next()
    }

    fn trials(self, chain: &Arc<Chain>, planned: Planned) -> impl Iterator<Item = Job> {
        let Planned { run, instance, solver } = planned;
        let settings = Arc::new(RunSettings {
            solver: match &solver.method {
                Method::Solver(name) => SolverCall::BuiltIn(name.clone()),
                Method::Program(outside) => {
                    let call = own_call(&outside.program, planned);
                    SolverCall::Program(
                        outside.clone(),
                        self.programs.ready(call, planned.revision()),
                    )
                }
            },
            check: checker_call(planned).map(|call| self.programs.ready(call, None)),
            question: instance.question.clone(),
            args: run.args.clone(),
            travel_defaults: run.travel_defaults.clone(),
            seed: planned.seed(),
            repeat: instance.repeat,
            threads: solver.threads,
            limits: solver.limits,
        });
        let warmup = solver.trials.warmup;
        (1..=solver.trials.count).map(move |number| Job {
            chain: chain.clone(),
            trial: Some(Trial { run: settings.clone(), number, warmup, follows_first: true }),
        })
    }
}

pub(super) fn solver_call(planned: Planned) -> Option<Call> {
    let Method::Program(outside) = &planned.solver.method else { return None };
    Some(own_call(&outside.program, planned))
}

/// A solver's own parameters make runs different, even if it has no placeholder for them.
fn own_call(program: &Arc<Program>, planned: Planned) -> Call {
    call(program, planned, BTreeMap::clone(&planned.run.spellings)).in_audit(planned.solver.audit)
}

pub(super) fn checker_call(planned: Planned) -> Option<Call> {
    Some(call(planned.solver.check.as_ref()?, planned, BTreeMap::new()))
}

/// A program with `values`, and with those of its placeholders that are known before the instance is.
fn call(program: &Arc<Program>, planned: Planned, mut values: BTreeMap<String, String>) -> Call {
    for name in program.placeholders() {
        let value = match name.as_str() {
            _ if values.contains_key(&name) => None,
            "seed" => Some(planned.instance.solver_seed().to_string()),
            "repeat" => Some(planned.instance.repeat.to_string()),
            "threads" => Some(planned.solver.threads.to_string()),
            _ => planned.spelling(&name),
        };
        values.extend(value.map(|value| (name, value)));
    }
    Call { program: program.clone(), values }
}
