//! The first round: the instances that have to be there before the runs can be planned.

use std::{
    cell::RefCell,
    collections::{HashMap, HashSet},
    sync::Arc,
};

use indexmap::IndexMap;
use tempolab_core::{catalog::Terminals, error::Result};
use tempolab_spec::{
    Call, Description, Experiment, InstancePoint, Limits, Step, Stored, results::Outcome,
};

use super::Planner;
use crate::{
    Plan,
    job::{Chain, Effort, Job},
    walk::Due,
};

/// Some steps, as a key.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
struct Steps(String);

impl Steps {
    fn of(steps: &[Step]) -> Self {
        Self(format!("{steps:?}"))
    }
}

/// What came of trying to make an instance.
#[derive(Clone)]
pub(super) enum Attempted {
    Made(Arc<Outcome>),
    /// It is due, and this plan is not one that makes anything.
    Due(Arc<Due>),
}

#[derive(Default)]
pub(super) struct Instances {
    attempted: RefCell<HashMap<Steps, Attempted>>,
    /// The files that validation did not read because the store knew them, and those that it is to read all the same.
    unread: RefCell<HashSet<Steps>>,
    to_read: RefCell<HashSet<Steps>>,
}

/// How to come by an instance, as far as the first round has got.
#[derive(Clone)]
pub(super) enum Way {
    Open(Arc<Chain>),
    /// A step has failed, or is due.
    Blocked(Attempted),
}

/// The lengths of the prefixes of `steps` that end in a command.
fn command_ends(steps: &[Step]) -> impl DoubleEndedIterator<Item = usize> {
    (1..=steps.len()).filter(|&end| steps[end - 1].call().is_some())
}

impl Stored for Planner<'_> {
    fn describe(&self, steps: &[Step]) -> Option<Description> {
        let key = Steps::of(steps);
        if let Some(attempted) = self.instances.attempted.borrow().get(&key) {
            let Attempted::Made(outcome) = attempted else { return None };
            return outcome.made.as_deref().cloned();
        }
        if command_ends(steps).next().is_some() || self.instances.to_read.borrow().contains(&key) {
            return None;
        }
        let chain = Chain {
            given: None,
            doubt: None,
            steps: steps.into(),
            limits: Limits::ZERO,
            title: String::new(),
        };
        let job = Job { chain: Arc::new(chain), trial: None, reuse: self.reuse(false) };
        let description = *self.walker.walk(&job).ok()?.made?;
        if let [Step::Read { .. }] = steps {
            self.instances.unread.borrow_mut().insert(key);
        }
        Some(description)
    }

    fn file_names(&self) -> Vec<String> {
        self.walker.history().file_names.iter().cloned().collect()
    }
}

impl Planner<'_> {
    /// Gets the programs ready, and makes the instances that commands print or whose facts are
    /// needed. It says whether the specs have to be read again, now that more is known.
    pub fn make_instances(&self, experiments: &[Experiment]) -> Result<bool> {
        self.wanted.check(experiments)?;
        self.ready_all_wanted(experiments)?;
        let mut is_outdated = self.programs.take_has_built();
        loop {
            let jobs = self.next_instances(experiments)?;
            if jobs.is_empty() {
                return Ok(is_outdated);
            }
            is_outdated |= experiments.iter().any(Experiment::has_pending);
            is_outdated |= self.attempt(jobs)?;
            if self.unfinished().is_some() {
                return Ok(false);
            }
        }
    }

    /// For each instance, the job that takes it to the end of its next command. After its last, if
    /// its facts are needed, the job that takes it to its end.
    fn next_instances(&self, experiments: &[Experiment]) -> Result<IndexMap<Steps, Job>> {
        let mut jobs = IndexMap::new();
        for experiment in experiments {
            let limits = making_limits(experiment);
            for runs in experiment.runs.chunk_by(|a, b| a.instance == b.instance) {
                let point = &experiment.instances[runs[0].instance];
                let is_pending = runs.iter().any(|run| run.is_pending);
                let mut ends =
                    command_ends(&point.steps).chain(is_pending.then_some(point.steps.len()));
                let attempted = self.instances.attempted.borrow();
                let Some(end) =
                    ends.find(|&end| !attempted.contains_key(&Steps::of(&point.steps[..end])))
                else {
                    continue;
                };
                drop(attempted);
                let is_wanted = point.missing.is_none()
                    && runs.iter().any(|run| self.wanted.has(experiment, experiment.with_run(run)));
                if let Way::Open(chain) = self.way(experiment, point, end, limits, is_wanted)? {
                    let job = Job { chain, trial: None, reuse: self.reuse(is_wanted) };
                    let known =
                        jobs.entry(Steps::of(&point.steps[..end])).or_insert_with(|| job.clone());
                    if is_wanted {
                        *known = job;
                    }
                }
            }
        }
        Ok(jobs)
    }

    /// Notes what comes of each job, and says whether anything was made anew.
    fn attempt(&self, jobs: IndexMap<Steps, Job>) -> Result<bool> {
        let mut attempted = Vec::new();
        let mut due_keys = Vec::new();
        let mut due_jobs = Vec::new();
        for (key, job) in jobs {
            match self.walker.walk(&job) {
                Ok(outcome) => attempted.push((key, Attempted::Made(Arc::new(outcome)))),
                Err(due) => {
                    if job.reuse != self.reuse(false) {
                        due_keys.push(key.clone());
                        due_jobs.push(job);
                    }
                    attempted.push((key, Attempted::Due(due.into())));
                }
            }
        }
        let mut is_new = false;
        for (key, done) in due_keys.into_iter().zip(self.perform(&due_jobs, "instance")?) {
            is_new |= done.is_some();
            attempted.extend(done.map(|done| (key, Attempted::Made(done.outcome))));
        }
        self.instances.attempted.borrow_mut().extend(attempted);
        Ok(is_new)
    }

    /// The way to what the first `end` steps of an instance make.
    pub(super) fn way(
        &self,
        experiment: &Experiment,
        point: &InstancePoint,
        end: usize,
        limits: Limits,
        is_wanted: bool,
    ) -> Result<Way> {
        let steps = &point.steps[..end];
        let mut chain = Chain {
            given: None,
            doubt: None,
            steps: point.steps.clone(),
            limits,
            title: title(point),
        };
        let mut start = 0;
        for made in command_ends(steps) {
            match self.instances.attempted.borrow().get(&Steps::of(&steps[..made])) {
                Some(Attempted::Made(outcome)) if outcome.is_ok() => {
                    chain.given = outcome.made.as_deref().cloned();
                    chain.doubt.clone_from(&outcome.doubt);
                    start = made;
                }
                Some(blocked) => return Ok(Way::Blocked(blocked.clone())),
                None => break,
            }
        }
        if command_ends(&point.steps).next().is_some() {
            let mut rest = steps[start..].to_vec();
            for step in &mut rest {
                if let Step::Command { call, .. } = step {
                    let program =
                        self.ready(&call.program, None, is_wanted, (&experiment.path, point.line))?;
                    *call = Call { program, values: call.values.clone() };
                    self.warn_if_unseen(call, is_wanted, (&experiment.path, point.line));
                }
            }
            chain.steps = rest.into();
        }
        Ok(Way::Open(Arc::new(chain)))
    }

    /// What came of making an instance whose facts were needed, if that did not give them.
    pub(super) fn why_pending(&self, point: &InstancePoint) -> Option<Attempted> {
        self.instances.attempted.borrow().get(&Steps::of(&point.steps)).cloned()
    }

    /// A file that the store knows is not read to validate a spec. If runs on it are due, it is
    /// worth reading after all, so that a misspelt source is a mistake with a place in the spec.
    /// This says whether there is such a file, and has the next reading of the specs read it.
    pub fn wants_files_read(&self, plan: &Plan) -> bool {
        let mut unread = self.instances.unread.borrow_mut();
        let mut to_read = self.instances.to_read.borrow_mut();
        to_read.clear();
        for jobs in plan.jobs.chunk_by(|a, b| Arc::ptr_eq(&a.chain, &b.chain)) {
            if !unread.is_empty() {
                to_read.extend(unread.take(&Steps::of(&jobs[0].chain.steps)));
            }
        }
        !to_read.is_empty()
    }
}

impl Attempted {
    /// The effort that a run on it counts as: a failure to make it is met anew by each command.
    pub fn effort(&self) -> Effort {
        match self {
            Self::Made(outcome) if outcome.is_conclusive() => Effort::Cached,
            _ => Effort::Executed,
        }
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
