//! `build`: run before any key is made, and again when what it read or what it made has changed.
//!
//! Its read set has both, as the build left them. That stands in a file under `builds`.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    fs::{self, File},
    path::PathBuf,
    sync::Arc,
};

use tempolab_core::{
    digest::Digest,
    error::{OnFile, Result},
};
use tempolab_spec::{Call, Program, files};

use super::{Helper, helper, revision};
use crate::{
    Event, Progress, Store,
    environment::Environment,
    from_json, json,
    plan::Use,
    pool,
    process::{Halt, Launch, Supervisor},
    reads::{Change, Habits, Handed, Reads, Watch, Watched},
};

/// What one command has checked out and built.
#[derive(Default)]
pub(crate) struct Builds {
    ready: HashSet<Use>,
    have_run: HashSet<Digest>,
    /// The build that each program comes from.
    built_by: HashMap<PathBuf, Digest>,
}

impl Builds {
    /// Checks a program out and builds it, as far as it needs that. It says whether it did either.
    pub fn build(
        &mut self,
        used: &Use,
        environment: &Environment,
        progress: Progress,
    ) -> Result<bool> {
        if !self.ready.insert(used.clone()) {
            return Ok(false);
        }
        let mut program = used.program();
        let checkout = revision::resolve(&mut program, &environment.store)?;
        if let Some(checkout) = &checkout {
            checkout.make(&program, progress)?;
        }
        let before = self.have_run.len();
        if !program.build.is_empty() {
            self.run_if_due(&program, environment, progress)?;
        }
        Ok(checkout.is_some() || self.have_run.len() > before)
    }

    fn run_if_due(
        &mut self,
        owner: &Program,
        environment: &Environment,
        progress: Progress,
    ) -> Result<()> {
        let program = Helper::program(owner, "build", &owner.build)?;
        let build = identity(&program);
        if !self.have_run.contains(&build) && !is_current(&program, environment) {
            let at = program.revision.as_ref().map(|revision| format!(" at {revision}"));
            progress.tell(Event::Doing(format!(
                "building{}: {}",
                at.unwrap_or_default(),
                program.words.join(" ")
            )));
            environment.store.probe()?;
            pool::help(&Helper::Build(program), environment)?;
            environment.forget_views();
            self.have_run.insert(build);
        }
        self.claim(build, owner)
    }

    /// Refuses a second build of one program, since the later would be measured under both names.
    fn claim(&mut self, build: Digest, program: &Program) -> Result<()> {
        let word = &program.words[0];
        let path = program.locate(word).map_err(|cause| format!("after its build, {cause}"))?;
        if !path.starts_with(&program.folder) || !word.contains('/') {
            return Ok(());
        }
        match self.built_by.insert(files::absolute(&path), build) {
            Some(other) if other != build => {
                Err(format!("two different builds make {word}, so one would replace the other; give each a file of its own").into())
            }
            _ => Ok(()),
        }
    }
}

fn identity(build: &Program) -> Digest {
    Digest::of(json(&(build.start(), &build.words, &build.env)).as_bytes())
}

/// The file with the read set of a build that has succeeded. Its parts are in a store beside it.
fn mark(build: &Program, store: &Store) -> PathBuf {
    let name = Digest::of(json(&(identity(build), &build.depends)).as_bytes());
    store.aside("builds").join(format!("{name}.json"))
}

fn call(build: &Arc<Program>) -> Call {
    Call { program: build.clone(), values: BTreeMap::new() }
}

/// What the last build of a program read and wrote. Its parts are in the store of builds.
pub(crate) fn reads_of_build(owner: &Program, store: &Store) -> Option<Reads> {
    last_reads(&Program { words: owner.build.clone(), ..owner.clone() }, store)
}

fn last_reads(build: &Program, store: &Store) -> Option<Reads> {
    from_json(fs::read(mark(build, store)).ok()?)
}

/// Its last read set, and what has changed since. `None` if that is not known.
fn changes(build: &Arc<Program>, environment: &Environment) -> Option<(Reads, Vec<Change>)> {
    let reads = last_reads(build, &environment.store)?;
    let changes = environment.view_for_builds(build).changes(&reads, &call(build), None).ok()?;
    Some((reads, changes))
}

fn is_current(build: &Arc<Program>, environment: &Environment) -> bool {
    // What was not seen in full may have read anything, unless the spec says what.
    let is_vouched_for = !build.depends.is_empty() || build.revision.is_some();
    changes(build, environment)
        .is_some_and(|(reads, changes)| changes.is_empty() && (!reads.is_wide || is_vouched_for))
}

/// The files of the project that a program's last build has read, and that have changed since.
pub(super) fn changed_sources(owner: &Program, environment: &Environment) -> Vec<String> {
    let build =
        (!owner.build.is_empty()).then(|| Helper::program(owner, "build", &owner.build).ok());
    let Some((reads, mut changes)) = build.flatten().and_then(|build| changes(&build, environment))
    else {
        return Vec::new();
    };
    changes.retain(|change| {
        change.is_to_own_file && change.is_telling && !reads.writes.contains(&change.name)
    });
    changes.into_iter().map(|change| change.name).collect()
}

/// Runs a build in this worker, unless another command has just done so.
pub(super) fn perform(
    build: &Arc<Program>,
    environment: &Environment,
    supervisor: &mut Supervisor,
) -> Result<(), Halt> {
    let mark = mark(build, &environment.store);
    let lock_path = mark.with_file_name(format!("{}.lock", identity(build)));
    fs::create_dir_all(mark.with_file_name("")).on_file("write", &lock_path)?;
    let lock =
        File::options().append(true).create(true).open(&lock_path).on_file("write", &lock_path)?;
    // On a file system without locks, it goes on without.
    let _ = lock.lock();
    if is_current(build, environment) {
        return Ok(());
    }
    if let Some(earlier) = last_reads(build, &environment.store) {
        // Until it has succeeded, it is due.
        files::replace(&mark, json(&Reads { unsettled: vec!["its build".to_owned()], ..earlier }))?;
    }
    let mut habits = Habits::default();
    loop {
        let watch = Watch {
            view: &environment.view_for_builds(build),
            call: &call(build),
            handed: &Handed::default(),
            habits: &mut habits,
            is_alone: true,
            inherited: None,
        };
        match watch.run(supervisor, helper::command(build), Launch::Build)? {
            Watched::Ended(ended, reads) => {
                helper::require_success(build, "build", &ended)?;
                return Ok(files::replace(&mark, json(&reads))?);
            }
            Watched::NotStarted(error) => return Err(helper::cannot_start(build, &error).into()),
            Watched::Again => {}
        }
    }
}
