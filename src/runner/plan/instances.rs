//! The first round: the instances that have to be there before the runs can be planned.

use std::{collections::HashMap, sync::Arc};

use indexmap::IndexMap;
use tempolab_core::catalog::Terminals;
use tempolab_spec::{Description, Experiment, InstancePoint, Limits, Step};

use super::{Plan, PlannedJob, Planner, State};
use crate::job::{Chain, Done, Job, MadeInstance, Product};

/// What the first round has come to so far, for the first steps of each instance.
#[derive(Default)]
pub struct Attempts(HashMap<Vec<Step>, State>);

/// A plan, with the steps that each of its jobs ends after.
pub struct InstancePlan {
    pub plan: Plan,
    steps: Vec<Vec<Step>>,
}

impl Attempts {
    pub fn add(&mut self, plan: InstancePlan, states: Vec<State>) {
        self.0.extend(plan.steps.into_iter().zip(states));
    }

    pub(super) fn get(&self, steps: &[Step]) -> Option<&State> {
        self.0.get(steps)
    }

    /// What these steps have made. Those that have no command, and have not been tried, are looked
    /// up with `stored`.
    pub fn describe(
        &self,
        steps: &[Step],
        stored: impl Fn(&Job) -> Option<Description>,
    ) -> Option<Description> {
        match self.get(steps) {
            Some(state) => Some(state.instance()?.description.clone()),
            None if command_ends(steps).next().is_some() => None,
            None => stored(&Job::of_steps(steps)),
        }
    }
}

impl State {
    fn instance(&self) -> Option<&Arc<MadeInstance>> {
        match self {
            Self::Done(Done { product: Product::Instance(made), .. }) => Some(made),
            _ => None,
        }
    }
}

/// The lengths of the prefixes of `steps` that end in a command.
fn command_ends(steps: &[Step]) -> impl Iterator<Item = usize> {
    (1..=steps.len()).filter(|&end| steps[end - 1].call().is_some())
}

impl<'a> Planner<'a> {
    /// For each instance, the job that takes it to the end of its next command. After its last, if
    /// its facts are needed, the job that takes it to its end. The round is over when this is empty.
    pub fn instances(self, experiments: &[Experiment]) -> InstancePlan {
        let mut jobs = IndexMap::new();
        for experiment in experiments {
            let limits = making_limits(experiment);
            for runs in experiment.runs.chunk_by(|a, b| a.instance == b.instance) {
                let point = &experiment.instances[runs[0].instance];
                let is_pending = runs.iter().any(|run| run.is_pending);
                let mut ends =
                    command_ends(&point.steps).chain(is_pending.then_some(point.steps.len()));
                let Some(end) = ends.find(|&end| self.attempts.get(&point.steps[..end]).is_none())
                else {
                    continue;
                };
                let limits = match &point.steps[..] {
                    [Step::Shard(call, _)] => call.limits(),
                    _ => limits,
                };
                let Ok(chain) = self.chain(point, end, limits) else { continue };
                let lacks_data = point.missing.is_some();
                let is_chosen = !lacks_data
                    && runs.iter().any(|run| self.wanted.has(experiment, experiment.with_run(run)));
                let steps = &point.steps[..end];
                if is_chosen || !jobs.contains_key(steps) {
                    jobs.insert(
                        steps,
                        PlannedJob { job: Job { chain, trial: None }, is_chosen, lacks_data },
                    );
                }
            }
        }
        let noun = if jobs.keys().all(|steps| matches!(steps, [Step::Shard(..)])) {
            "shard"
        } else {
            "instance"
        };
        let (steps, jobs) = jobs.into_iter().map(|(steps, job)| (steps.to_vec(), job)).unzip();
        InstancePlan { plan: Plan { jobs, noun }, steps }
    }

    /// How to come by what the first `end` steps of an instance make, or else the state of the
    /// command among them that has made nothing.
    pub(super) fn chain(
        self,
        point: &InstancePoint,
        end: usize,
        limits: Limits,
    ) -> Result<Arc<Chain>, &'a State> {
        let mut chain =
            Chain { given: None, steps: point.steps.clone(), limits, title: title(point) };
        if end == point.steps.len() && command_ends(&point.steps).next().is_none() {
            return Ok(Arc::new(chain));
        }
        let mut start = 0;
        for made in command_ends(&point.steps[..end]) {
            let Some(state) = self.attempts.get(&point.steps[..made]) else { break };
            chain.given = Some(state.instance().ok_or(state)?.clone());
            start = made;
        }
        let mut rest = point.steps[start..end].to_vec();
        for step in &mut rest {
            if let Step::Command { call, .. } = step {
                *call = self.programs.ready(call.clone(), None);
            }
        }
        Ok(Arc::new(Chain { steps: rest.into(), ..chain }))
    }
}

/// An instance serves all solvers, so it may take what any of them may. A short time limit is meant
/// for solvers, and does not apply.
pub(super) fn making_limits(experiment: &Experiment) -> Limits {
    let least = Limits { memory: 0, ..Limits::default() };
    experiment.solvers.iter().map(|solver| solver.limits).fold(least, Limits::max)
}

/// An instance in words, without its question.
fn title(point: &InstancePoint) -> String {
    let mut title = point.name.clone();
    for (name, value) in point.columns.args.iter() {
        if !Terminals::has(name) && !point.columns.idle.contains(&name) {
            title += &format!(" {name}={value}");
        }
    }
    if point.repeat > 1 {
        title += &format!(" repeat={}", point.repeat);
    }
    title
}
