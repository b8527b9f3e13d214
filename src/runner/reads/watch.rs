//! Runs a command and takes its read set: by observing it, by the wide rule, or from its first trial.

use std::{collections::BTreeSet, io, path::PathBuf, process::Command};

use tempolab_core::error::Result;
use tempolab_spec::Call;

use super::{
    Handed, Reads, Trace, View,
    write_locks::{Hold, WriteLocks},
};
use crate::{
    observe::{self, Observed},
    process::{Ended, Halt, Launch, Supervisor},
};

/// What a worker has learnt of a program.
#[derive(Default)]
pub(crate) struct Habits {
    /// The paths that other runs write too. It starts only once it has them to itself.
    contended: BTreeSet<PathBuf>,
    is_unobservable: bool,
}

pub(crate) struct Watch<'a> {
    pub view: &'a View,
    pub call: &'a Call,
    pub handed: &'a Handed,
    pub habits: &'a mut Habits,
    /// Whether no other run goes on beside it.
    pub is_alone: bool,
    /// The read set of its first trial.
    pub inherited: Option<&'a Reads>,
}

pub(crate) enum Watched {
    Ended(Box<Ended>, Reads),
    NotStarted(io::Error),
    /// It was suspended, or has to start in another way, which its habits now have.
    Again,
}

impl Watch<'_> {
    pub fn run(
        self,
        supervisor: &mut Supervisor,
        command: Command,
        launch: Launch,
    ) -> Result<Watched, Halt> {
        let Self { view, call, .. } = self;
        let is_build = matches!(launch, Launch::Build);
        let is_wide = call.program.is_unobserved || self.habits.is_unobservable;
        let holds = |reads: &&Reads| {
            view.changes(reads, call, None).is_ok_and(|changes| changes.is_empty())
        };
        if let Some(reads) = self.inherited.filter(|reads| !reads.is_wide).filter(holds) {
            return self.run_unobserved(supervisor, command, launch, reads);
        }

        let mut trace = Trace::new(view, call, self.handed, is_build);
        let mut wanted: Vec<_> =
            self.habits.contended.iter().map(|path| (path.clone(), Hold::Alone)).collect();
        if is_wide && !is_build {
            wanted.push((view.site.folder.clone(), Hold::Shared));
        }
        trace.locks = self.wait_for(&wanted, supervisor)?;
        trace.add_declared();
        let spawned = if is_wide {
            trace.add_everything();
            supervisor.spawn(command, launch)?
        } else {
            match observe::spawn(supervisor, command, launch, &mut trace)? {
                Observed::Whole(spawned) => spawned,
                Observed::Yielded => {
                    self.habits.contended.extend(trace.contended);
                    return Ok(Watched::Again);
                }
                Observed::Impossible => {
                    self.habits.is_unobservable = true;
                    return Ok(Watched::Again);
                }
            }
        };
        let mut ended = match spawned {
            Ok(Some(ended)) => Box::new(ended),
            Ok(None) => return Ok(Watched::Again),
            Err(error) => return Ok(Watched::NotStarted(error)),
        };
        ended.discount(trace.paused.as_secs_f64());
        let mut reads = trace.finish()?;
        reads.is_wide |= is_build && trace.has_connected;

        let is_safe = |path: &PathBuf| {
            self.is_alone || is_build || trace.locks.holds(path) == Some(Hold::Alone)
        };
        let must_repeat = !trace.contended.iter().all(is_safe);
        // It keeps to itself only what it goes on writing.
        self.habits.contended.retain(|path| trace.has_written(path));
        if !self.is_alone {
            self.habits.contended.extend(trace.contended);
        }
        Ok(if must_repeat { Watched::Again } else { Watched::Ended(ended, reads) })
    }

    fn run_unobserved(
        &self,
        supervisor: &mut Supervisor,
        command: Command,
        launch: Launch,
        reads: &Reads,
    ) -> Result<Watched, Halt> {
        let writes = reads.writes.iter().map(|name| (self.view.site.path(name), Hold::Alone));
        let _locks = self.wait_for(&writes.collect::<Vec<_>>(), supervisor)?;
        let ended = match supervisor.spawn(command, launch)? {
            Ok(Some(ended)) => Box::new(ended),
            Ok(None) => return Ok(Watched::Again),
            Err(error) => return Ok(Watched::NotStarted(error)),
        };
        crate::locked(&self.view.checked).clear();
        let changes = self.view.changes(reads, self.call, None).unwrap_or_default();
        let unsettled = changes.into_iter().map(|change| change.name).collect();
        Ok(Watched::Ended(ended, Reads { unsettled, is_shared: false, ..reads.clone() }))
    }

    /// It takes all or none, so that no two runs wait for each other.
    fn wait_for(
        &self,
        wanted: &[(PathBuf, Hold)],
        supervisor: &mut Supervisor,
    ) -> Result<WriteLocks, Halt> {
        loop {
            let mut locks = WriteLocks::new(&self.view.store);
            if wanted.iter().all(|(path, hold)| locks.take(path, *hold)) {
                return Ok(locks);
            }
            drop(locks);
            supervisor.pause()?;
        }
    }
}

impl View {
    /// The read set that the wide rule gives for `call` now.
    pub fn wide_reads(&self, call: &Call) -> Result<Reads> {
        let handed = Handed::default();
        let mut trace = Trace::new(self, call, &handed, false);
        trace.add_declared();
        trace.add_everything();
        trace.finish()
    }
}
