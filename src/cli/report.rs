//! `tempolab report`.

use std::time::Instant;

use tempolab_core::{catalog::Catalog, error::Result};
use tempolab_runner::Purpose;

use super::{
    Exit,
    options::{Choice, Output, Specs},
    terminal::with_pipeline,
    verdicts::Verdicts,
};

/// Write the reports from stored results; it starts nothing, and needs no program or data
#[derive(clap::Args)]
pub(super) struct Report {
    #[command(flatten)]
    specs: Specs,
    /// A profile, such as full
    #[arg(long, value_name = "NAME")]
    profile: Option<String>,
    #[command(flatten)]
    output: Output,
}

impl Report {
    pub fn run(self, catalog: &Catalog) -> Result<Exit> {
        let started = Instant::now();
        let sources = self.specs.sources(&Choice { profile: self.profile, only: Vec::new() })?;
        let pages = self.output.pages(&self.specs)?;
        with_pipeline(catalog, sources, Purpose::Recall, |pipeline| {
            pipeline.run(Some(&pages), |conclusion| {
                Verdicts { conclusion, pages: &pages, output: &self.output, started }.tell()
            })
        })
    }
}
