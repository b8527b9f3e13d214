//! `tempolab run`.

use std::{fs, path::Path, time::Instant};

use tempfile::TempDir;
use tempolab_core::{
    catalog::Catalog,
    error::{OnFile, Result},
};
use tempolab_runner::{Execute, Explain, Policy};

use super::{
    Exit, dry_run,
    options::{Choice, Execution, Output, Specs},
    terminal::with_progress,
    verdicts::Verdicts,
};
use crate::pipeline::Pipeline;

/// Run experiments, and write their reports
#[derive(clap::Args)]
pub(super) struct Run {
    #[command(flatten)]
    specs: Specs,
    #[command(flatten)]
    choice: Choice,
    /// Say what would run and why, and do nothing
    #[arg(long)]
    dry_run: bool,
    /// Run again what is stored
    #[arg(long)]
    force: bool,
    /// Leave the cache as it is: read it, and store nothing
    #[arg(long, conflicts_with = "detach")]
    no_store: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    execution: Execution,
}

impl Run {
    pub fn run(self, catalog: &Catalog) -> Result<Exit> {
        let started = Instant::now();
        let executor = self.execution.executor()?;
        let sources = self.specs.sources(catalog, &self.choice)?;
        let mut store = self.specs.cache.open();
        let policy = if self.force { Policy::Force } else { Policy::Update };
        with_progress(|progress| {
            if self.dry_run {
                let mut explain = Explain::new(catalog, store.clone(), policy);
                return Pipeline::new(&sources, &mut explain, progress)?.run(
                    sources.variant(),
                    None,
                    |conclusion| dry_run::tell(&conclusion, catalog, &store, self.output.json),
                );
            }
            let pages = self.output.pages(&self.specs)?;
            let temporary = self.no_store.then(temporary_folder).transpose()?;
            if let Some(folder) = &temporary {
                store = store.under(folder.path());
            }
            let mut execute = Execute::new(catalog, store, executor, policy, progress);
            Pipeline::new(&sources, &mut execute, progress)?.run(
                sources.variant(),
                Some(&pages),
                |conclusion| {
                    Verdicts {
                        conclusion,
                        pages: &pages,
                        output: &self.output,
                        started,
                        needs_data: true,
                    }
                    .tell()
                },
            )
        })
    }
}

/// It is in the project, which the nodes of a cluster see too.
pub(super) fn temporary_folder() -> Result<TempDir> {
    let parent = Path::new(".tempolab");
    fs::create_dir_all(parent)
        .and_then(|()| TempDir::with_prefix_in("unstored-", parent))
        .on_file("write", parent)
}
