//! `tempolab check`.

use tempolab_core::{
    catalog::Catalog,
    error::{Result, counted},
};

use super::{
    Exit,
    options::{Choice, Specs},
    print,
    terminal::with_progress,
};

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
        let sources =
            self.specs.sources(catalog, &Choice { profile: self.profile, only: Vec::new() })?;
        with_progress(|progress| {
            for experiment in sources.check(progress)?.experiments {
                let aside =
                    if experiment.has_pending() { " before its instances are made" } else { "" };
                print(format_args!(
                    "{}: ok, {}{aside}, {}",
                    experiment.path.display(),
                    counted(experiment.runs.len(), "run"),
                    counted(experiment.claims.len(), "claim")
                ))?;
            }
            Ok(Exit::Success)
        })
    }
}
