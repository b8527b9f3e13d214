//! `tempolab pack` and `tempolab unpack`.

use std::path::PathBuf;

use serde_json::json;
use tempolab_core::{
    catalog::Catalog,
    error::{Result, counted},
};
use tempolab_runner::Purpose;

use super::{
    Exit,
    options::{CacheFolder, Choice, Specs},
    print,
    terminal::with_pipeline,
};
use crate::{archive, pipeline::Ending};

/// Put specs, with their results and logs under every profile, into one archive
#[derive(clap::Args)]
pub(super) struct Pack {
    #[command(flatten)]
    specs: Specs,
    /// The archive to write, a zip file
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Print the counts as JSON
    #[arg(long)]
    json: bool,
}

impl Pack {
    pub fn run(self, catalog: &Catalog) -> Result<Exit> {
        with_pipeline(
            catalog,
            self.specs.sources(&Choice::default())?,
            Purpose::Recall,
            |pipeline| {
                let (project, keys) = pipeline.stored_for_specs()?;
                let mut specs: Vec<_> =
                    project.experiments.iter().map(|it| it.path.clone()).collect();
                specs.extend(
                    project
                        .papers
                        .iter()
                        .map(|it| it.path.clone())
                        .chain(self.specs.data.datasets.clone()),
                );
                let packed = archive::pack(&specs, &keys, pipeline.planner().store(), &self.out)?;
                if self.json {
                    print(json!(packed))?;
                } else {
                    print(format_args!(
                        "packed {} and {} into {}",
                        counted(packed.specs, "spec"),
                        counted(packed.results, "result"),
                        self.out.display()
                    ))?;
                }
                Ok(Ending::Concluded(Exit::Success))
            },
        )
    }
}

/// Merge archives into this project and its cache; it starts no program
#[derive(clap::Args)]
pub(super) struct Unpack {
    /// Archives that `tempolab pack` wrote
    #[arg(value_name = "FILE", required = true)]
    archives: Vec<PathBuf>,
    #[command(flatten)]
    cache: CacheFolder,
    /// Replace the specs and results that differ from those of an archive
    #[arg(long)]
    force: bool,
    /// Print the counts as JSON
    #[arg(long)]
    json: bool,
}

impl Unpack {
    pub fn run(self) -> Result<()> {
        let unpacked = archive::unpack(&self.archives, &self.cache.open(), self.force)?;
        if self.json {
            return print(json!(unpacked));
        }
        let mut line = format!(
            "wrote {}; {} were here already",
            counted(unpacked.written, "file"),
            unpacked.present
        );
        if unpacked.kept > 0 {
            line += &format!(
                "; kept this cache's own result in place of {}, which --force replaces",
                unpacked.kept
            );
        }
        print(format_args!("{line}\n`tempolab report` writes the pages."))
    }
}
