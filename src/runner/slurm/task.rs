//! One task of an array: it does its jobs as this machine would, one at a time.

use std::{
    io::{self, Write},
    path::PathBuf,
    sync::{Arc, atomic::AtomicBool},
};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    catalog::Catalog,
    error::{Error, OnFile, Result},
};
use tempolab_spec::files;

use crate::{
    Fingerprints, Policy, Progress, Store,
    environment::Environment,
    from_json,
    job::{Done, Job},
    json,
    pool::{self, Place},
    snapshot::{Snapshot, States},
    walk::Current,
};

/// What a task reads from its standard input.
#[derive(Serialize, Deserialize)]
pub(super) struct Task {
    project: PathBuf,
    /// The user's files as the planner saw them, so that the keys here are the planner's.
    states: States,
    /// The names of the planner's variables.
    variables: Vec<String>,
    jobs: Vec<Job>,
    is_forced: bool,
}

/// A line of a task's standard output.
#[derive(Serialize, Deserialize)]
pub(super) enum TaskReply {
    /// The job with this number within the task.
    Done(usize, Done),
    /// It cannot go on, for a reason that ends the command.
    Failed(String),
}

impl Task {
    pub fn new(mut jobs: Vec<Job>, snapshot: &Snapshot, is_forced: bool) -> Self {
        let mut first_trial = None;
        for trial in jobs.iter_mut().filter_map(|job| job.trial.as_mut()) {
            let run = Some(Arc::as_ptr(&trial.run));
            first_trial = if trial.number == 1 { run } else { first_trial };
            trial.follows_first = first_trial == run;
        }
        let paths: indexmap::IndexSet<_> = jobs.iter().flat_map(Job::files).collect();
        let states = paths.into_iter().map(|path| (path.clone(), snapshot.state(&path))).collect();
        Self {
            project: files::project().to_owned(),
            states,
            variables: variables().collect(),
            jobs,
            is_forced,
        }
    }
}

fn variables() -> impl Iterator<Item = String> {
    std::env::vars_os().filter_map(|(name, _)| name.into_string().ok())
}

/// Does the jobs on standard input, which a planner with the fingerprints `build` has made.
pub fn perform_task(catalog: &Catalog, store: Store, build: &str) -> Result<()> {
    let cancel = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register(libc::SIGTERM, cancel.clone()).map_err(Error::new)?;
    let progress = Progress { listener: &|_| (), cancel: &cancel };
    match Fingerprints::of(catalog)
        .require(build)
        .and_then(|()| perform_jobs(catalog, store, progress))
    {
        // A cancelled task loses its workers, which is no fault of the command's.
        Err(error) if !progress.is_cancelled() => reply(&TaskReply::Failed(error.to_string())),
        _ => Ok(()),
    }
}

fn perform_jobs(catalog: &Catalog, store: Store, progress: Progress) -> Result<()> {
    let text = io::read_to_string(io::stdin()).map_err(Error::new)?;
    let Task { project, states, variables: planners, mut jobs, is_forced } =
        from_json(text).ok_or("a task's list of jobs is damaged")?;
    std::env::set_current_dir(&project).on_file("enter", &project)?;
    // Each job was written with a copy of its chain. Those on one instance share theirs again.
    for at in 1..jobs.len() {
        if json(&jobs[at].chain) == json(&jobs[at - 1].chain) {
            jobs[at].chain = jobs[at - 1].chain.clone();
        }
    }
    let _hold = store.hold();
    let mut environment = Environment::writing(catalog, store);
    environment.snapshot.adopt(states);
    environment.node_variables = variables().filter(|name| !planners.contains(name)).collect();
    pool::perform(
        &jobs,
        &environment,
        &Current::new(if is_forced { Policy::Force } else { Policy::Update }),
        Place::Task,
        progress,
        &mut |finished| match finished {
            Some((job, done)) => reply(&TaskReply::Done(job, done)),
            None => Ok(()),
        },
    )
}

fn reply(reply: &TaskReply) -> Result<()> {
    io::stdout()
        .write_all((json(reply) + "\n").as_bytes())
        .map_err(|error| format!("cannot reply: {error}").into())
}
