//! From experiments to jobs, and from jobs to rows.
//!
//! It works in two rounds. The first makes the instances that commands print, and those whose facts
//! the spec needs to be expanded. The second makes the runs.

mod instances;
mod runs;

use std::{
    cell::{OnceCell, RefCell},
    collections::HashSet,
    num::NonZeroUsize,
    path::Path,
    sync::Arc,
};

use tempolab_core::{
    catalog::Catalog,
    digest::Digest,
    error::{Error, Result},
};
use tempolab_spec::Program;

use self::instances::Instances;
use super::{
    Event, Progress, Store, Wanted,
    job::{Done, Job, Reuse},
    legacy::Version1,
    locked,
    pool::{self, Place},
    programs::{Licence, Programs},
    progress::Warnings,
    slurm::{self, SlurmSettings},
    snapshot::Snapshot,
    walk::Walker,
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
        Self::Local(
            cores.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from),
        )
    }
}

/// What a plan is made for.
#[derive(Debug, Clone)]
pub enum Purpose {
    /// To make what is due. If that is `forced`, all that is wanted is due.
    Run { executor: Executor, forced: bool },
    /// To say what is due, and why.
    DryRun { forced: bool },
    /// To take what is stored, even where programs or data are gone or have changed.
    Recall,
}

pub struct Planner<'a> {
    purpose: Purpose,
    wanted: Wanted,
    progress: Progress<'a>,
    walker: Walker<'a>,
    programs: Programs,
    instances: Instances,
    version1: OnceCell<Version1>,
    warnings: Warnings,
    /// How many jobs the last round had, and how many of them were done.
    last_round: RefCell<Round>,
}

/// How far a round has come.
#[derive(Debug, Clone, Copy, Default)]
pub struct Round {
    pub done: usize,
    pub due: usize,
    pub noun: &'static str,
}

impl<'a> Planner<'a> {
    pub fn new(
        catalog: &'a Catalog,
        store: Store,
        purpose: Purpose,
        wanted: Wanted,
        progress: Progress<'a>,
    ) -> Self {
        let mut walker = Walker::new(catalog, store, Snapshot::default());
        if let Purpose::Recall = purpose {
            walker = walker.recalling();
        }
        Self {
            purpose,
            wanted,
            progress,
            walker,
            programs: Programs::default(),
            instances: Instances::default(),
            version1: OnceCell::new(),
            warnings: Warnings::default(),
            last_round: RefCell::default(),
        }
    }

    pub fn store(&self) -> &Store {
        &self.walker.store
    }

    pub fn purpose(&self) -> &Purpose {
        &self.purpose
    }

    /// The last round, if it ended with some of its jobs not done.
    pub fn unfinished(&self) -> Option<Round> {
        Some(*self.last_round.borrow()).filter(|round| round.done < round.due)
    }

    /// The keys of all records that a planner which recalls has used.
    pub fn used_keys(&self) -> HashSet<Digest> {
        self.walker.trace.as_ref().map(|trace| locked(trace).keys.clone()).unwrap_or_default()
    }

    fn reuse(&self, is_wanted: bool) -> Reuse {
        match self.purpose {
            Purpose::Run { forced, .. } | Purpose::DryRun { forced } if is_wanted => {
                if forced {
                    Reuse::Nothing
                } else {
                    Reuse::Lasting
                }
            }
            _ => Reuse::Anything,
        }
    }

    /// A program that stands at this `line` of a spec, with all that there is to find out about it.
    fn ready(
        &self,
        program: &Arc<Program>,
        revision: Option<&str>,
        is_wanted: bool,
        (spec, line): (&Path, usize),
    ) -> Result<Arc<Program>> {
        let licence = match self.purpose {
            Purpose::Run { .. } if is_wanted => Licence::Build,
            Purpose::Run { .. } | Purpose::DryRun { .. } => Licence::Ask,
            Purpose::Recall => Licence::Look,
        };
        let ready = self.programs.ready(program, revision, licence, &self.walker, self.progress);
        ready.map_err(|cause| Error::at_line(spec, line, cause))
    }

    /// Does the jobs, if this plan is for a run. One that is not done has `None`.
    fn perform(&self, jobs: &[Job], noun: &'static str) -> Result<Vec<Option<Done>>> {
        let mut all = vec![None; jobs.len()];
        let Purpose::Run { executor, .. } = &self.purpose else { return Ok(all) };
        if jobs.is_empty() {
            return Ok(all);
        }
        self.store().probe()?;
        self.progress.tell(Event::Started { count: jobs.len(), noun });
        let mut count = 0;
        let mut listener = |finished: Option<(usize, Done)>| {
            if let Some((job, done)) = finished {
                self.warn_of_changes(&done.changed);
                count += usize::from(all[job].replace(done).is_none());
            }
            self.progress.tell(Event::Advanced { done: count });
            Ok(())
        };
        let result = match executor {
            Executor::Local(cores) => pool::perform(
                jobs,
                &self.walker,
                Place::Local(*cores),
                self.progress,
                &mut listener,
            ),
            Executor::Slurm(settings) => {
                slurm::perform(jobs, noun, &self.walker, settings, self.progress, &mut listener)
            }
        };
        self.progress.tell(Event::Finished);
        self.last_round.replace(Round { done: count, due: jobs.len(), noun });
        result.map(|()| all)
    }

    fn warn_of_changes(&self, files: &[String]) {
        for file in files {
            let warning = format!(
                "{file} changed while runs that name it were under way, so their results are not stored; \
                 if a run writes it, write to {{outdir}} instead"
            );
            self.warnings.give(warning, self.progress);
        }
    }
}
