//! `tempolab report`.

use std::time::Instant;

use tempolab_core::{catalog::Catalog, error::Result};
use tempolab_runner::Recall;

use super::{
    Exit,
    options::{Choice, Output, Specs},
    terminal::with_progress,
    verdicts::Verdicts,
};
use crate::pipeline::Pipeline;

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
        let sources =
            self.specs.sources(catalog, &Choice { profile: self.profile, only: Vec::new() })?;
        let pages = self.output.pages(&self.specs)?;
        let mut recall = Recall::new(catalog, self.specs.cache.open());
        with_progress(|progress| {
            let mut pipeline = Pipeline::recalling(&sources, &mut recall, progress)?;
            pipeline.run(sources.variant(), Some(&pages), |conclusion| {
                Verdicts {
                    conclusion,
                    pages: &pages,
                    output: &self.output,
                    started,
                    needs_data: false,
                }
                .tell()
            })
        })
    }
}
