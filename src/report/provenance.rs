//! Where a page came from: the commit, the machine, and the commands that make it again.

use std::{
    cell::RefCell,
    collections::{BTreeSet, HashMap, HashSet},
    path::{Path, PathBuf},
    process::Command,
};

use serde::Serialize;
use tempolab_spec::{
    Experiment, Program, files,
    results::{Machine, Sheet},
};
use walkdir::WalkDir;

use super::Invocation;

/// What git says of each repository that holds a spec.
#[derive(Default)]
pub(super) struct Commits(RefCell<HashMap<PathBuf, Option<Repository>>>);

struct Repository {
    /// Its commit, and whether a file that it tracks has changed since.
    commit: String,
    files: HashSet<PathBuf>,
}

impl Commits {
    /// The commit, with those of the experiment's own files that are not in it.
    fn of(&self, experiment: &Experiment) -> Option<String> {
        let spec = experiment.path.canonicalize().ok()?;
        let root = spec.ancestors().find(|folder| folder.join(".git").exists())?;
        let mut known = self.0.borrow_mut();
        let repository =
            known.entry(root.to_owned()).or_insert_with(|| Repository::at(root)).as_ref()?;
        let mut outside = BTreeSet::new();
        for path in code_files(experiment).filter_map(|path| path.canonicalize().ok()) {
            outside.extend(
                path.strip_prefix(root)
                    .ok()
                    .filter(|it| !repository.files.contains(*it))
                    .map(|it| it.display().to_string()),
            );
        }
        if outside.is_empty() {
            return Some(repository.commit.clone());
        }
        let named: Vec<_> = outside
            .iter()
            .take(5)
            .map(String::as_str)
            .chain((outside.len() > 5).then_some("others"))
            .collect();
        Some(format!("{}, which does not have {}", repository.commit, named.join(", ")))
    }
}

impl Repository {
    fn at(root: &Path) -> Option<Self> {
        let commit = git(
            root,
            &["describe", "--always", "--abbrev=12", "--exclude=*", "--dirty=, with local changes"],
        )?;
        let files = git(root, &["ls-tree", "-r", "-z", "--name-only", "HEAD"])?
            .split('\0')
            .map(PathBuf::from)
            .collect();
        Some(Self { commit: commit.trim().to_owned(), files })
    }
}

fn git(root: &Path, arguments: &[&str]) -> Option<String> {
    let output = Command::new("git")
        .arg("--no-optional-locks")
        .args(arguments)
        .current_dir(root)
        .output()
        .ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned())
}

/// The spec, and the files that its commands name. What a build makes is none of them.
fn code_files(experiment: &Experiment) -> impl Iterator<Item = PathBuf> {
    let mut programs: HashSet<&Program> = HashSet::new();
    for point in experiment.instances.chunk_by(|a, b| a.line == b.line).map(|alike| &alike[0]) {
        programs.extend(point.steps.iter().filter_map(|step| Some(&*step.call()?.program)));
    }
    for solver in experiment.solvers.iter().chain(&experiment.analysis) {
        programs.extend(solver.programs().map(|program| &**program));
    }
    let mut paths = vec![experiment.path.clone()];
    paths.extend_from_slice(&experiment.further_files);
    for program in programs {
        let words = program.words.iter().skip(usize::from(!program.build.is_empty()));
        paths.extend(words.map(|word| program.start().join(word)));
        for path in &program.depends {
            let walk = WalkDir::new(program.folder.join(path)).into_iter();
            let visible = walk.filter_entry(|it| {
                it.depth() == 0
                    || !matches!(it.file_name().as_encoded_bytes(), [b'.', ..] | b"__pycache__")
            });
            paths.extend(visible.flatten().map(|entry| entry.into_path()));
        }
    }
    paths.into_iter().filter(|path| path.is_file())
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
            spec_path: files::shown(&experiment.path).display().to_string(),
            spec: &experiment.text,
            commit: commits.of(experiment),
            version: env!("CARGO_PKG_VERSION"),
            seed: experiment.seed,
            profile: experiment.profile.as_deref().unwrap_or("default"),
            machines: by_processor.iter().map(|alike| describe(alike)).collect(),
            mixes_machines: by_processor.len() > 1,
            dates: days.first().zip(days.last()).map(|(first, last)| {
                if first == last { (*first).to_owned() } else { format!("{first} to {last}") }
            }),
            command: invocation.rerun(experiment, None),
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
