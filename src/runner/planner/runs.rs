//! The second round: the runs.

use std::{
    collections::{BTreeMap, HashSet},
    path::Path,
    sync::Arc,
};

use tempolab_core::error::{Result, counted};
use tempolab_spec::{
    Call, Experiment, Method, Planned, Program, REVISION, Run,
    results::{Outcome, Status},
};

use super::{
    Executor, Planner, Purpose,
    instances::{Attempted, Way, making_limits},
};
use crate::{
    Event, Plan, Replay,
    job::{Job, Means, RunSettings, Trial},
    legacy::Version1,
    locked,
    plan::{Entry, Explained, Slot},
    programs::hides_its_code,
    slurm,
    store::Role,
    walk::{Due, Reason, Walked},
};

/// So many runs are looked up in the store at once.
const BATCH: usize = 1024;

/// A run that is about to be looked up.
struct Prospect<'e> {
    planned: Planned<'e>,
    is_wanted: bool,
    /// What came of making its instance, if that keeps it from having jobs.
    blocked: Option<Attempted>,
    /// One for each trial, unless it is blocked or its data is missing.
    jobs: Vec<Job>,
}

impl Planner<'_> {
    /// Builds all that the wanted runs need, before any key is made.
    pub(super) fn ready_all_wanted(&self, experiments: &[Experiment]) -> Result<()> {
        for experiment in experiments {
            let mut seen = HashSet::new();
            for planned in experiment.all_planned() {
                let Planned { run, instance, solver } = planned;
                let is_new =
                    seen.insert((run.solver, instance.line, revision(planned).map(str::to_owned)));
                if is_new && !(instance.missing.is_none() && self.wanted.has(experiment, planned)) {
                    seen.remove(&(run.solver, instance.line, revision(planned).map(str::to_owned)));
                } else if is_new {
                    for call in instance.steps.iter().filter_map(|step| step.call()) {
                        self.ready(&call.program, None, true, (&experiment.path, instance.line))?;
                    }
                    if let Method::Program(outside) = &solver.method {
                        self.ready(
                            &outside.program,
                            revision(planned),
                            true,
                            (&experiment.path, solver.line),
                        )?;
                    }
                    if let Some(check) = &solver.check {
                        self.ready(check, None, true, (&experiment.path, solver.line))?;
                    }
                }
            }
        }
        Ok(())
    }

    /// What the store has for each run, and the jobs that make the rest.
    pub fn plan<'e>(&self, experiments: &'e [Experiment]) -> Result<Plan<'e>> {
        let mut plan = Plan::new(experiments);
        for experiment in experiments {
            let mut entries = Vec::with_capacity(experiment.runs.len());
            let mut last_way = None;
            for runs in experiment.runs.chunks(BATCH) {
                let prospects = self.prospects(experiment, runs, &mut last_way)?;
                let jobs: Vec<_> = prospects.iter().flat_map(|it| &it.jobs).collect();
                let mut walked = self.walker.walk_all(&jobs).into_iter();
                for prospect in prospects {
                    entries.push(self.entry(prospect, &mut walked, &mut plan));
                }
            }
            plan.entries.push(entries);
        }
        if plan.damaged > 0 && matches!(self.purpose, Purpose::Run { .. }) {
            let warning = format!(
                "the store has {} damaged, which will be computed again",
                counted(plan.damaged, "result")
            );
            self.progress.tell(Event::Warning(warning));
        }
        Ok(plan)
    }

    /// Does the plan's jobs, until all are done or the work is cancelled.
    pub fn execute(&self, plan: &mut Plan) -> Result<()> {
        plan.done = self.perform(&plan.jobs, "run")?;
        if matches!(self.purpose, Purpose::Run { executor: Executor::Slurm(_), .. })
            && self.unfinished().is_none()
        {
            slurm::forget_finished(self.store());
        }
        Ok(())
    }

    /// `last_way` is that to the last run's instance, with the instance's number. Runs on equal
    /// instances share a way.
    fn prospects<'e>(
        &self,
        experiment: &'e Experiment,
        runs: &'e [Run],
        last_way: &mut Option<(usize, Way)>,
    ) -> Result<Vec<Prospect<'e>>> {
        let limits = making_limits(experiment);
        let mut prospects = Vec::with_capacity(runs.len());
        for run in runs {
            let point = &experiment.instances[run.instance];
            let way = match last_way.take() {
                Some((earlier, way))
                    if earlier == run.instance
                        || experiment.instances[earlier].steps == point.steps =>
                {
                    way
                }
                // The commands among its steps are behind it, so nothing is built here.
                _ => self.way(experiment, point, point.steps.len(), limits, false)?,
            };
            prospects.push(self.prospect(experiment, experiment.with_run(run), &way)?);
            *last_way = Some((run.instance, way));
        }
        Ok(prospects)
    }

    fn prospect<'e>(
        &self,
        experiment: &Experiment,
        planned: Planned<'e>,
        way: &Way,
    ) -> Result<Prospect<'e>> {
        let is_wanted = self.wanted.has(experiment, planned);
        let mut jobs = Vec::new();
        let blocked = match way {
            _ if planned.instance.missing.is_some() && !matches!(self.purpose, Purpose::Recall) => {
                None
            }
            Way::Blocked(attempted) => Some(attempted.clone()),
            Way::Open(_) if planned.run.is_pending => self.why_pending(planned.instance),
            Way::Open(chain) => {
                let run = Arc::new(self.settings(experiment, planned, is_wanted)?);
                jobs.extend((1..=planned.solver.trials.count).map(|number| Job {
                    chain: chain.clone(),
                    trial: Some(Trial { run: run.clone(), number, warmup: 0 }),
                    reuse: self.reuse(is_wanted),
                }));
                None
            }
        };
        Ok(Prospect { planned, is_wanted, blocked, jobs })
    }

    /// It takes from `walked` what came of each of the prospect's jobs.
    fn entry(
        &self,
        Prospect { planned, is_wanted, blocked, jobs }: Prospect,
        walked: &mut impl Iterator<Item = Walked>,
        plan: &mut Plan,
    ) -> Entry {
        let recalls = matches!(self.purpose, Purpose::Recall);
        let mut entry = Entry { is_wanted, ..Entry::default() };
        entry.slots.reserve_exact(jobs.len());
        self.add_trials(&mut entry, planned, jobs.into_iter().zip(walked), plan);
        match &blocked {
            Some(attempted @ Attempted::Made(outcome)) if !outcome.is_ok() => {
                entry.slots.push(Slot::Known(outcome.clone()));
                entry.effort =
                    if is_wanted && !recalls { attempted.effort() } else { entry.effort };
            }
            Some(Attempted::Due(due)) if is_wanted => entry.due = self.explained(due, None),
            _ => {}
        }
        if entry.slots.is_empty() && recalls {
            entry
                .slots
                .extend(self.released_result(planned).map(|outcome| Slot::Known(outcome.into())));
        }
        if let Some(reason) = &planned.instance.missing
            && entry.slots.is_empty()
        {
            entry.due = None;
            entry
                .slots
                .push(Slot::Known(Outcome::new(Status::MissingData, Some(reason.clone())).into()));
        }
        entry
    }

    fn add_trials(
        &self,
        entry: &mut Entry,
        planned: Planned,
        trials: impl Iterator<Item = (Job, Walked)>,
        plan: &mut Plan,
    ) {
        let mut warmup = planned.solver.trials.warmup;
        for (mut job, walked) in trials {
            match walked {
                Ok(outcome) => entry.slots.push(plan.known(outcome)),
                Err(_) if job.reuse == self.reuse(false) => {}
                Err(due) => {
                    // Only the first trial that is due warms up.
                    if let Some(trial) = &mut job.trial {
                        trial.warmup = std::mem::take(&mut warmup);
                    }
                    plan.damaged += usize::from(due.reason == Reason::Damaged);
                    entry.due = entry.due.take().or_else(|| self.explained(&due, Some(&job)));
                    entry.slots.push(Slot::Due(plan.jobs.len()));
                    plan.jobs.push(job);
                }
            }
        }
    }

    /// Only a dry run explains, since that takes reading the whole store.
    fn explained(&self, due: &Due, job: Option<&Job>) -> Option<Box<Explained>> {
        matches!(self.purpose, Purpose::DryRun { .. }).then(|| {
            Box::new(Explained {
                reason: self.walker.explain(due),
                is_only_check: due.order.about.stage == Role::Check,
                identity: job.map(Job::identity),
            })
        })
    }

    fn released_result(&self, planned: Planned) -> Option<Outcome> {
        let walker = &self.walker;
        let version1 = self.version1.get_or_init(|| Version1::read(&walker.store));
        let outcome = version1.find(
            planned,
            self.solver_seed(planned),
            walker.catalog,
            &walker.snapshot,
            &walker.store,
        )?;
        locked(walker.trace.as_ref()?).keys.extend(outcome.key);
        Some(outcome)
    }

    /// The solver's own seed, if it uses one.
    fn solver_seed(&self, planned: Planned) -> Option<u64> {
        let is_random = match &planned.solver.method {
            Method::Solver(name) => {
                self.walker.catalog.solver(name).is_ok_and(|solver| solver.about.random)
            }
            Method::Program(outside) => outside.program.uses("seed"),
        };
        is_random.then(|| planned.instance.solver_seed())
    }

    fn settings(
        &self,
        experiment: &Experiment,
        planned: Planned,
        is_wanted: bool,
    ) -> Result<RunSettings> {
        let Planned { run, instance, solver } = planned;
        let place = (experiment.path.as_path(), solver.line);
        let is_wanted = is_wanted && instance.missing.is_none();
        let method = match &solver.method {
            Method::Solver(name) => Means::Solver(name.clone()),
            Method::Program(outside) => {
                let program = self.ready(&outside.program, revision(planned), is_wanted, place)?;
                // Its own parameters make runs different, even if it has no placeholder for them.
                let call = call(program, planned, BTreeMap::clone(&run.spellings));
                self.warn_if_unseen(&call, is_wanted, place);
                Means::Program(outside.clone(), call)
            }
        };
        let mut check = None;
        if let Some(program) = &solver.check {
            let call = call(self.ready(program, None, is_wanted, place)?, planned, BTreeMap::new());
            self.warn_if_unseen(check.insert(call), is_wanted, place);
        }
        Ok(RunSettings {
            method,
            check,
            question: instance.question.clone(),
            args: run.args.clone(),
            seed: self.solver_seed(planned),
            repeat: instance.repeat,
            threads: solver.threads,
            limits: solver.limits,
        })
    }

    pub(super) fn warn_if_unseen(
        &self,
        call: &Call,
        is_wanted: bool,
        (spec, line): (&Path, usize),
    ) {
        if is_wanted
            && self.warnings.is_first(&call.program)
            && !matches!(self.purpose, Purpose::Recall)
            && hides_its_code(call, &self.walker.snapshot)
        {
            let warning = format!(
                "{}:{line}: tempolab sees none of the code that `{}` runs, so an edit of it would not be noticed; \
                 name its files under `depends`",
                spec.display(),
                tempolab_core::error::excerpt(&call.program.words.join(" "))
            );
            self.warnings.give(warning, self.progress);
        }
    }

    /// How the program of a run is started, if it is a program's and its instance is stored.
    pub fn replay(&self, experiment: &Experiment, planned: Planned) -> Result<Option<Replay>> {
        let point = planned.instance;
        let (Way::Open(chain), Some(trace)) = (
            self.way(experiment, point, point.steps.len(), making_limits(experiment), false)?,
            &self.walker.trace,
        ) else {
            return Ok(None);
        };
        let trial = Trial {
            run: Arc::new(self.settings(experiment, planned, false)?),
            number: 1,
            warmup: 0,
        };
        locked(trace).program = None;
        let _ = self.walker.walk(&Job { chain, trial: Some(trial), reuse: self.reuse(false) });
        Ok(locked(trace).program.take().and_then(Replay::of))
    }

    /// The instance of a run as a file that tempolab does not look into, if it is one.
    pub fn raw_instance(
        &self,
        experiment: &Experiment,
        planned: Planned,
    ) -> Result<Option<std::path::PathBuf>> {
        let point = planned.instance;
        let Way::Open(chain) =
            self.way(experiment, point, point.steps.len(), making_limits(experiment), false)?
        else {
            return Ok(None);
        };
        Ok(self.walker.file_of(&chain))
    }
}

fn revision(planned: Planned<'_>) -> Option<&str> {
    match &planned.solver.method {
        Method::Program(outside) if outside.has_revisions => {
            planned.run.spellings.get(REVISION).map(String::as_str)
        }
        _ => None,
    }
}

/// A program with `values`, and with those of its placeholders that are known before the instance is.
fn call(program: Arc<Program>, planned: Planned, mut values: BTreeMap<String, String>) -> Call {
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
    Call { program, values }
}
