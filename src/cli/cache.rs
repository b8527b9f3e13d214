//! `tempolab cache`.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::PathBuf,
};

use indicatif::HumanBytes;
use tempolab_core::{
    catalog::Catalog,
    error::{Result, counted},
};
use tempolab_runner::{
    Execute, Executor, Fingerprints, Policy, Progress, Recall, Stop, Store,
    store::{Garbage, Item, Sweep},
};

use tempolab_spec::files;

use super::{
    Exit, columns,
    options::{CacheFolder, Choice, Data},
    print,
    terminal::with_progress,
};
use crate::pipeline::{Holdings, Pipeline, Sources};

/// Look after the stored results
#[derive(clap::Args)]
pub(super) struct Cache {
    #[command(subcommand)]
    action: Action,
    #[command(flatten)]
    cache: CacheFolder,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Count the results, by status
    Status,
    /// Check every file's checksum; exit with 1 if any is damaged
    Verify,
    /// Remove damaged and unfinished files. Sound results go only if specs or --outdated say so
    Gc {
        /// Remove the results that these specs had, and no longer use under any profile
        #[arg(value_name = "SPEC|DIR")]
        specs: Vec<PathBuf>,
        /// Remove all else that those specs do not use, too: the results of other specs
        #[arg(long, requires = "specs")]
        others: bool,
        /// Remove the results that this build of tempolab would not reuse, those of earlier releases among them
        #[arg(long)]
        outdated: bool,
        /// Say what would be removed, and remove nothing
        #[arg(long)]
        dry_run: bool,
        #[command(flatten)]
        data: Data,
    },
    /// Take the latest sound result of each run that is due as current. It starts no solver
    Accept {
        /// Specs, or folders of them [default: experiments]
        #[arg(value_name = "SPEC|DIR")]
        specs: Vec<PathBuf>,
        #[command(flatten)]
        choice: Choice,
        #[command(flatten)]
        data: Data,
    },
}

impl Cache {
    pub fn run(self, catalog: &Catalog) -> Result<Exit> {
        let store = self.cache.open();
        let fingerprints = Fingerprints::of(catalog);
        match self.action {
            Action::Status => status(&store, &fingerprints),
            Action::Verify => verify(&store),
            Action::Gc { specs, others, outdated, dry_run, data } => with_progress(|progress| {
                let garbage =
                    if dry_run { Some(Garbage::default()) } else { Garbage::start(&store) };
                let Some(mut garbage) = garbage else {
                    print("removed 0 files, because another command is at work in this cache")?;
                    return Ok(Exit::Success);
                };
                let mut sweep = Sweep::default();
                if !specs.is_empty() {
                    let sources = |specs| data.sources(catalog, specs, &Choice::default());
                    sweep = sweep_of(&sources(specs)?, &store, progress)?;
                    // A spec that was only ever reported on has left no list of what it uses.
                    for neighbour in neighbours(&sweep.specs).into_iter().filter(|_| !others) {
                        let mut recall = Recall::new(catalog, store.clone());
                        let quiet = Progress { listener: &|_| (), ..progress };
                        let _ = Holdings::find(&sources(vec![neighbour])?, &mut recall, quiet);
                        sweep.used.extend(recall.used_names());
                    }
                }
                garbage.find(&store, &Sweep { others, outdated, ..sweep }, &fingerprints)?;
                Ok(collect(&garbage, dry_run)?)
            }),
            Action::Accept { specs, choice, data } => {
                let sources = data.sources(catalog, specs, &choice)?;
                with_progress(|progress| accept(&sources, store, progress))
            }
        }
    }
}

/// What some specs use. Their files must be there, since a run that cannot be followed would seem
/// to use nothing.
fn sweep_of(sources: &Sources, store: &Store, progress: Progress) -> Result<Sweep, Stop> {
    sources.check(progress)?;
    let mut recall = Recall::new(sources.catalog, store.clone());
    let Holdings { project, audits, counterexamples, .. } =
        Holdings::find(sources, &mut recall, progress)?;
    let specs = project.experiments.into_iter().map(|experiment| experiment.path).collect();
    Ok(Sweep {
        specs,
        used: recall
            .used_names()
            .into_iter()
            .chain(audits)
            .chain(counterexamples.into_iter().map(|(key, _)| key))
            .collect(),
        ..Sweep::default()
    })
}

/// The other YAML files in the folders of some specs.
fn neighbours(specs: &[PathBuf]) -> BTreeSet<PathBuf> {
    let specs: BTreeSet<_> = specs.iter().map(|spec| files::absolute(spec)).collect();
    let folders: BTreeSet<_> = specs.iter().filter_map(|spec| spec.parent()).collect();
    let entries = folders.into_iter().flat_map(|folder| folder.read_dir()).flatten().flatten();
    entries
        .map(|entry| entry.path())
        .filter(|path| files::is_yaml(path) && !specs.contains(path))
        .collect()
}

fn accept(sources: &Sources, store: Store, progress: Progress) -> Result<Exit, Stop> {
    let mut execute =
        Execute::new(sources.catalog, store, Executor::local(None), Policy::Accept, progress);
    let (_, results) =
        Pipeline::new(sources, &mut execute, progress)?.results(sources.variant(), None)?;
    let mut line = format!("accepted {} as current", counted(execute.accepted()?, "result"));
    if let due @ 1.. = results.tally().not_run {
        line += &format!("; for {} there is none to accept", counted(due, "run"));
    }
    print(line)?;
    Ok(Exit::Success)
}

fn status(store: &Store, fingerprints: &Fingerprints) -> Result<Exit> {
    let mut counts = BTreeMap::<&str, usize>::new();
    let mut results = 0;
    let mut outdated = 0;
    let mut bytes = 0;
    for file in store.scan_all() {
        let file = file?;
        bytes += file.bytes;
        let kind = match (&file.item, file.item.result()) {
            (_, Some(outcome)) => outcome.status.name(),
            (Item::Damaged, _) => "damaged",
            (Item::Abandoned, _) => "unfinished",
            _ => continue,
        };
        *counts.entry(kind).or_default() += 1;
        results += 1;
        outdated += usize::from(file.item.is_outdated(fingerprints));
    }
    print(format_args!(
        "{}: {}, {}",
        store.root().display(),
        counted(results, "result"),
        HumanBytes(bytes)
    ))?;
    if results > 0 {
        print(columns(
            counts.into_iter().map(|(kind, count)| (kind, count.to_string())).collect(),
        ))?;
    }
    if outdated > 0 {
        print(format_args!(
            "Other builds of tempolab made {outdated} of them. `report` shows those, and `cache gc --outdated` removes them."
        ))?;
    }
    Ok(Exit::Success)
}

fn verify(store: &Store) -> Result<Exit> {
    let mut sound = 0;
    let mut damaged = 0;
    for file in store.scan_all() {
        let file = file?;
        sound += usize::from(file.item.result().is_some());
        if file.item.is_damaged() {
            damaged += 1;
            print(format_args!("damaged: {}", file.path.display()))?;
        }
    }
    let remedy = if damaged > 0 {
        "; the next run computes those again, and `cache gc` removes them"
    } else {
        ""
    };
    print(format_args!("{} sound, {damaged} damaged{remedy}", counted(sound, "result")))?;
    Ok(if damaged > 0 { Exit::Failure } else { Exit::Success })
}

fn collect(garbage: &Garbage, dry_run: bool) -> Result<Exit> {
    let (remove, keep) = if dry_run { ("would remove", "keep") } else { ("removed", "kept") };
    if !dry_run {
        garbage.remove()?;
    }
    print(format_args!(
        "{remove} {} ({}) and {keep} {}",
        counted(garbage.files.len(), "file"),
        HumanBytes(garbage.bytes),
        counted(garbage.kept_results, "result")
    ))?;
    for (what, count) in &garbage.kinds {
        print(format_args!("  {what}: {count}"))?;
    }
    if garbage.kept_outdated > 0 {
        print(format_args!(
            "Other builds of tempolab made {} of those kept, which --outdated would remove.",
            garbage.kept_outdated
        ))?;
    }
    Ok(Exit::Success)
}
