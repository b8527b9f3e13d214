//! Makes what is due.

use std::{fs::File, num::NonZeroUsize, sync::Arc};

use tempolab_core::{
    catalog::Catalog,
    error::{Result, counted},
};
use tempolab_spec::{Description, Experiment};

use super::{Action, Stop, Unfinished, look_up::chosen_among_stored};
use crate::{
    Event, Job, Plan, Policy, Programs, Progress, Results, State, Store, Uses,
    environment::Environment,
    job::{Done, Effort},
    pool::{self, Place},
    programs::Builds,
    progress::Warnings,
    slurm::{self, SlurmSettings},
    walk::{Current, Reason, Stored, Walker},
};

#[derive(Debug, Clone)]
pub enum Executor {
    /// This machine, with so many cores.
    Local(usize),
    Slurm(SlurmSettings),
}

impl Executor {
    /// This machine, with so many `cores` or else with all.
    pub fn local(cores: Option<NonZeroUsize>) -> Self {
        let cores = cores.or_else(|| std::thread::available_parallelism().ok());
        Self::Local(cores.map_or(1, usize::from))
    }
}

pub struct Execute<'a> {
    environment: Environment<'a>,
    executor: Executor,
    current: Current,
    builds: Builds,
    progress: Progress<'a>,
    warnings: Warnings,
    /// Keeps `cache gc` away, from when the specs are known to be sound.
    hold: Option<File>,
}

impl<'a> Execute<'a> {
    pub fn new(
        catalog: &'a Catalog,
        store: Store,
        executor: Executor,
        policy: Policy,
        progress: Progress<'a>,
    ) -> Self {
        Self {
            environment: Environment::writing(catalog, store),
            executor,
            current: Current::new(policy),
            builds: Builds::default(),
            progress,
            warnings: Warnings::default(),
            hold: None,
        }
    }

    /// How many results of solvers it has accepted.
    pub fn accepted(&self) -> Result<usize> {
        self.current.acceptance.count()
    }

    /// A run that was not asked for may have been made for another, or be handed one that is new.
    fn look_up_again(&self, plan: &Plan, states: &mut [State]) {
        let walker = Walker::new(&self.environment, &Stored);
        for (planned, state) in
            plan.jobs.iter().zip(states).filter(|(it, _)| !it.is_chosen && !it.lacks_data)
        {
            let walked = walker.walk(&planned.job);
            *state = walked
                .map_or(State::Absent, |walked| State::Done(Done::new(walked, Effort::Cached)));
        }
    }

    /// Has the executor do the jobs, and tells `finished` of each.
    fn dispatch(
        &mut self,
        jobs: &[Job],
        noun: &'static str,
        mut finished: impl FnMut(usize, Done),
    ) -> Result<()> {
        let Self { environment, executor, current, progress, warnings, .. } = self;
        let mut count = 0;
        let mut listener = |news: Option<(usize, Done)>| {
            if let Some((job, done)) = news {
                for file in &done.changed {
                    let warning = format!(
                        "{file} changed while runs that read it were under way, so their results will not be reused; \
                         if a run writes it, write to {{outdir}} instead"
                    );
                    warnings.give(warning, *progress);
                }
                finished(job, done);
                count += 1;
            }
            progress.tell(Event::Advanced { done: count });
            Ok(())
        };
        match executor {
            Executor::Local(cores) => pool::perform(
                jobs,
                environment,
                current,
                Place::Local(*cores),
                *progress,
                &mut listener,
            ),
            Executor::Slurm(settings) => {
                slurm::perform(jobs, noun, environment, current, settings, *progress, &mut listener)
            }
        }
    }
}

impl Action for Execute<'_> {
    fn store(&self) -> &Store {
        &self.environment.store
    }

    fn describe(&self, job: &Job) -> Option<Description> {
        Walker::new(&self.environment, &self.current).describe(job)
    }

    fn prepare(&mut self, uses: &Uses, programs: &mut Programs) -> Result<bool> {
        self.hold = self.hold.take().or_else(|| self.store().hold());
        let mut has_built = false;
        for (used, place) in uses.needed() {
            let built = self.builds.build(used, &self.environment, self.progress);
            has_built |= built.map_err(|cause| place.error(cause))?;
        }
        let mut has_changed = false;
        if has_built {
            *programs = Programs::default();
            has_changed = self.environment.snapshot.refresh();
        }
        for (used, place) in uses.iter() {
            let found = programs.identify(used, place, &self.environment);
            if place.is_needed {
                found.map_err(|cause| place.error(cause))?;
            }
        }
        Ok(has_changed)
    }

    fn look_up(&self, plan: &Plan) -> Vec<State> {
        let mut damaged = 0;
        let states = chosen_among_stored(plan, &self.environment, &self.current, |_, due| {
            damaged += usize::from(matches!(due.reason, Reason::Damaged | Reason::OutputLost));
            State::Due(None)
        });
        if damaged > 0 {
            let count = counted(damaged, "result");
            let warning = format!("the store has {count} damaged, which will be computed again");
            self.progress.tell(Event::Warning(warning));
        }
        states
    }

    fn perform(&mut self, plan: &Plan, states: &mut [State]) -> Result<(), Stop> {
        let mut due: Vec<usize> =
            (0..states.len()).filter(|&at| matches!(states[at], State::Due(_))).collect();
        // A run waits for those that it is handed, or two nodes of a cluster might each make one.
        let depth = |at: usize| plan.jobs[at].job.depth();
        due.sort_by_key(|&at| depth(at));
        for wave in due.chunk_by(|&a, &b| depth(a) == depth(b)) {
            let mut jobs: Vec<Job> = wave.iter().map(|&at| plan.jobs[at].job.clone()).collect();
            warm_up_once(&mut jobs);
            self.store().probe()?;
            self.progress.tell(Event::Started { count: jobs.len(), noun: plan.noun });
            let result =
                self.dispatch(&jobs, plan.noun, |job, done| states[wave[job]] = State::Done(done));
            self.progress.tell(Event::Finished);
            self.environment.forget_views();
            result?;
            let is_unfinished = wave.iter().any(|&at| matches!(states[at], State::Due(_)));
            if is_unfinished && self.current.policy != Policy::Accept {
                break;
            }
        }
        if !due.is_empty() && plan.jobs.iter().any(|planned| planned.job.depth() > 0) {
            self.look_up_again(plan, states);
        }
        let done = due.iter().filter(|&&at| matches!(states[at], State::Done(_))).count();
        if done < due.len()
            && (self.current.policy != Policy::Accept || self.progress.is_cancelled())
        {
            let is_forced = self.current.is_forced();
            return Err(Stop::Unfinished(Unfinished {
                done,
                due: due.len(),
                noun: plan.noun,
                is_forced,
            }));
        }
        if let Executor::Slurm(_) = self.executor
            && plan.jobs.iter().all(|planned| planned.job.trial.is_some())
        {
            slurm::forget_finished(self.store());
        }
        Ok(())
    }

    fn conclude(&self, experiments: &[Experiment], results: &Results) {
        for (number, experiment) in experiments.iter().enumerate() {
            self.store().note_uses(
                &experiment.path,
                results.records(number).flatten().chain(results.analysis_records(number)).copied(),
            );
        }
    }
}

/// Of a run's trials that are due, only the first warms up.
fn warm_up_once(jobs: &mut [Job]) {
    let mut last_run = None;
    for trial in jobs.iter_mut().filter_map(|job| job.trial.as_mut()) {
        let run = Some(Arc::as_ptr(&trial.run));
        if std::mem::replace(&mut last_run, run) == run {
            trial.warmup = 0;
        }
    }
}
