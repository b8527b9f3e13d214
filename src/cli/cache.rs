//! `tempolab cache`.

use std::{collections::BTreeMap, path::PathBuf};

use indicatif::HumanBytes;
use tempolab_core::{
    catalog::Catalog,
    error::{Result, counted},
};
use tempolab_runner::{
    Fingerprints, Store, Wanted,
    store::{Garbage, Item, Keep},
};

use super::{
    Exit, columns,
    options::{CacheFolder, Data},
    print,
    terminal::with_progress,
};
use crate::pipeline::{Sources, stored_for};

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
        /// Keep just the results of these specs, under all of their profiles
        #[arg(value_name = "SPEC|DIR")]
        specs: Vec<PathBuf>,
        /// Remove the results that this build of tempolab would not reuse, those of earlier releases among them
        #[arg(long)]
        outdated: bool,
        /// Say what would be removed, and remove nothing
        #[arg(long)]
        dry_run: bool,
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
            Action::Gc { specs, outdated, dry_run, .. } if specs.is_empty() => {
                collect(&store, &Keep { only: None, outdated: !outdated }, &fingerprints, dry_run)
            }
            Action::Gc { specs, outdated, dry_run, data } => {
                let sources = Sources {
                    catalog,
                    paths: specs,
                    profile: None,
                    datasets: data.open()?,
                    wanted: Wanted::default(),
                };
                with_progress(|progress| {
                    let (_, keys) = stored_for(&sources, &store, progress)?;
                    let keep = Keep { only: Some(keys), outdated: !outdated };
                    Ok(collect(&store, &keep, &fingerprints, dry_run)?)
                })
            }
        }
    }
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

fn collect(store: &Store, keep: &Keep, fingerprints: &Fingerprints, dry_run: bool) -> Result<Exit> {
    let garbage = Garbage::find(store, keep, fingerprints)?;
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
