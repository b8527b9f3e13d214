//! `tempolab check`.

use tempolab_core::{
    catalog::Catalog,
    error::{Result, counted},
};
use tempolab_runner::Purpose;

use super::{
    Exit,
    options::{Choice, Specs},
    print,
    terminal::with_pipeline,
};
use crate::pipeline::Ending;

/// Validate specs and their instance files, without running anything
#[derive(clap::Args)]
pub(super) struct Check {
    #[command(flatten)]
    specs: Specs,
    /// The profile whose runs to count and whose files to read
    #[arg(long, value_name = "NAME")]
    profile: Option<String>,
}

impl Check {
    pub fn run(self, catalog: &Catalog) -> Result<Exit> {
        let sources = self.specs.sources(&Choice { profile: self.profile, only: Vec::new() })?;
        with_pipeline(catalog, sources, Purpose::DryRun { forced: false }, |pipeline| {
            for it in pipeline.check()?.experiments {
                let aside = if it.has_pending() { " before its instances are made" } else { "" };
                print(format_args!(
                    "{}: ok, {}{aside}, {}",
                    it.path.display(),
                    counted(it.runs.len(), "run"),
                    counted(it.claims.len(), "claim")
                ))?;
            }
            Ok(Ending::Concluded(Exit::Success))
        })
    }
}
