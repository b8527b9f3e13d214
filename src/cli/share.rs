//! `tempolab pack` and `tempolab unpack`.

use std::path::PathBuf;

use serde_json::json;
use tempolab_core::{
    catalog::Catalog,
    error::{Result, counted},
};
use tempolab_runner::Recall;
use tempolab_spec::Experiment;

use super::{
    Exit,
    options::{CacheFolder, Choice, Specs},
    print,
    terminal::with_progress,
};
use crate::{archive, pipeline::Holdings};

/// Put specs, with their results and logs under every profile, into one archive
#[derive(clap::Args)]
pub(super) struct Pack {
    #[command(flatten)]
    specs: Specs,
    /// The archive to write, a zip file
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Pack what may hold rows of your own data too: instances, witnesses, all output, and the files of {outdir}
    #[arg(long)]
    with_data: bool,
    /// Print the counts as JSON
    #[arg(long)]
    json: bool,
}

impl Pack {
    pub fn run(self, catalog: &Catalog) -> Result<Exit> {
        let sources = self.specs.sources(catalog, &Choice::default())?;
        archive::require_room(&self.out)?;
        let mut recall = Recall::new(catalog, self.specs.cache.open());
        with_progress(|progress| {
            let Holdings { project, runs, audits } =
                Holdings::find(&sources, &mut recall, progress)?;
            let with_tables =
                |spec: Experiment| [spec.path].into_iter().chain(spec.published_files);
            let mut specs: Vec<_> = project.experiments.into_iter().flat_map(with_tables).collect();
            specs.extend(project.papers.into_iter().map(|paper| paper.path));
            specs.extend(self.specs.data.datasets.clone());
            let packed = archive::pack(&specs, &self.out, |put| {
                recall.bundle(&runs, &audits, self.with_data, put)
            })?;
            if self.json {
                print(json!(packed))?;
            } else {
                let (specs, results) =
                    (counted(packed.specs, "spec"), counted(packed.results, "result"));
                print(format_args!("packed {specs} and {results} into {}", self.out.display()))?;
                if packed.withheld > 0 && !self.with_data {
                    let results = counted(packed.withheld, "result");
                    print(format_args!(
                        "Of {results}, it has the answer and nothing that may hold your data; --with-data adds that."
                    ))?;
                }
            }
            Ok(Exit::Success)
        })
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
            line += &format!("; kept another result in place of {}", unpacked.kept);
        }
        if !unpacked.conflicts.is_empty() {
            line += &format!(
                "\nThe results differ for {}. This cache's own count first, unless --force replaces them:",
                counted(unpacked.conflicts.len(), "run")
            );
            unpacked.conflicts.iter().take(20).for_each(|run| line += &format!("\n  {run}"));
        }
        print(format_args!("{line}\n`tempolab report` writes the pages."))
    }
}
