//! `tempolab run`.

use std::time::Instant;

use tempolab_core::{catalog::Catalog, error::Result};
use tempolab_runner::{Execute, Explain};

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
        let store = self.specs.cache.open();
        with_progress(|progress| {
            if self.dry_run {
                let mut explain = Explain::new(catalog, store, self.force, progress);
                return Pipeline::new(&sources, &mut explain, progress)?.run(
                    sources.variant(),
                    None,
                    |conclusion| dry_run::tell(&conclusion, self.output.json),
                );
            }
            let pages = self.output.pages(&self.specs)?;
            let mut execute = Execute::new(catalog, store, executor, self.force, progress);
            Pipeline::new(&sources, &mut execute, progress)?.run(
                sources.variant(),
                Some(&pages),
                |conclusion| {
                    Verdicts { conclusion, pages: &pages, output: &self.output, started }.tell()
                },
            )
        })
    }
}
