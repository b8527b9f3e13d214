//! Where a page came from: the commit, the machine, and the commands that make it again.

use std::{
    cell::RefCell,
    collections::{BTreeSet, HashMap},
    path::{Path, PathBuf},
    process::Command,
};

use serde::Serialize;

use super::Invocation;
use crate::results::{Machine, Sheet};

/// The commit of each repository that holds a spec.
#[derive(Default)]
pub(super) struct Commits(RefCell<HashMap<PathBuf, Option<String>>>);

impl Commits {
    fn of(&self, spec: &Path) -> Option<String> {
        let spec = spec.canonicalize().ok()?;
        let repository = spec.ancestors().find(|folder| folder.join(".git").exists())?;
        let describe = || {
            let arguments = [
                "--no-optional-locks",
                "describe",
                "--always",
                "--abbrev=12",
                "--exclude=*",
                "--dirty=, with local changes",
            ];
            let output =
                Command::new("git").args(arguments).current_dir(repository).output().ok()?;
            output
                .status
                .success()
                .then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
        };
        self.0.borrow_mut().entry(repository.to_owned()).or_insert_with(describe).clone()
    }
}

#[derive(Serialize)]
pub(super) struct Provenance<'a> {
    spec_path: String,
    spec: &'a str,
    commit: Option<String>,
    version: &'static str,
    seed: u64,
    profile: &'a str,
    machines: Vec<String>,
    pub mixes_machines: bool,
    /// The days on which the first and the last run were made.
    dates: Option<String>,
    command: String,
}

impl<'a> Provenance<'a> {
    pub fn of(sheet: &'a Sheet, invocation: &Invocation, commits: &Commits) -> Self {
        let experiment = sheet.experiment;
        let outcomes = sheet.rows().filter(|row| row.is_solved()).filter_map(|row| row.outcome());
        let machines: BTreeSet<&Machine> =
            outcomes.clone().map(|outcome| &*outcome.machine).collect();
        let machines: Vec<&Machine> = machines.into_iter().collect();
        let by_processor: Vec<_> = machines.chunk_by(|a, b| a.processor == b.processor).collect();
        let days: BTreeSet<&str> =
            outcomes.filter_map(|outcome| outcome.date.as_deref()?.get(..10)).collect();
        Self {
            spec_path: experiment.path.display().to_string(),
            spec: &experiment.text,
            commit: commits.of(&experiment.path),
            version: env!("CARGO_PKG_VERSION"),
            seed: experiment.seed,
            profile: experiment.profile.as_deref().unwrap_or("default"),
            machines: by_processor.iter().map(|alike| describe(alike)).collect(),
            mixes_machines: by_processor.len() > 1,
            dates: days.first().zip(days.last()).map(|(first, last)| {
                if first == last { (*first).to_owned() } else { format!("{first} to {last}") }
            }),
            command: invocation.replay(experiment, None),
        }
    }
}

/// Machines with one processor, in the order of how many runs shared them.
fn describe(alike: &[&Machine]) -> String {
    let mut parts = vec![alike[0].processor.clone()];
    let memories: BTreeSet<_> =
        alike.iter().map(|it| (it.memory + (1 << 29)) >> 30).filter(|&size| size > 0).collect();
    parts.extend(memories.iter().map(|gibibytes| format!("{gibibytes} GiB")));
    let systems: BTreeSet<_> =
        alike.iter().map(|it| it.system.clone()).filter(|system| !system.is_empty()).collect();
    parts.extend(systems);
    parts.push(match (alike[0].shared_by, alike[alike.len() - 1].shared_by) {
        (Some(_), Some(1)) => "one run at a time".to_owned(),
        (Some(_), Some(most)) => format!("up to {most} runs at a time"),
        _ => "on a cluster".to_owned(),
    });
    parts.join(", ")
}
