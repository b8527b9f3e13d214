//! `tempolab run`.

use std::time::Instant;

use tempolab_core::{catalog::Catalog, error::Result};
use tempolab_runner::Purpose;

use super::{
    Exit, dry_run,
    options::{Choice, Execution, Output, Specs},
    terminal::with_pipeline,
    verdicts::Verdicts,
};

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
        let sources = self.specs.sources(&self.choice)?;
        if self.dry_run {
            return with_pipeline(
                catalog,
                sources,
                Purpose::DryRun { forced: self.force },
                |pipeline| {
                    pipeline.run(None, |conclusion| dry_run::tell(&conclusion, self.output.json))
                },
            );
        }
        let pages = self.output.pages(&self.specs)?;
        with_pipeline(catalog, sources, Purpose::Run { executor, forced: self.force }, |pipeline| {
            pipeline.run(Some(&pages), |conclusion| {
                Verdicts { conclusion, pages: &pages, output: &self.output, started }.tell()
            })
        })
    }
}
