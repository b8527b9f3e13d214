//! `tempolab worker`, which only tempolab itself starts.

use std::path::PathBuf;

use tempolab_core::{catalog::Catalog, error::Result};
use tempolab_runner::{Store, slurm, worker};

/// Take orders on standard input
#[derive(Debug, clap::Parser)]
pub(crate) struct Worker {
    #[arg(long)]
    cache: PathBuf,
    /// A cache that is read too
    #[arg(long)]
    beneath: Option<PathBuf>,
    /// A variable that a cluster has added
    #[arg(long)]
    node_variable: Vec<String>,
    /// The digest of the planner's fingerprints
    #[arg(long)]
    build: String,
    /// How many runs go on side by side. A cluster does not tell
    #[arg(long)]
    shared_by: Option<usize>,
    /// Do the jobs of a cluster's task, with workers of its own
    #[arg(long)]
    task: bool,
}

impl Worker {
    pub fn run(self, catalog: &Catalog) -> Result<()> {
        let store = match &self.beneath {
            Some(beneath) => Store::at(beneath).under(&self.cache),
            None => Store::at(&self.cache),
        };
        if self.task {
            slurm::perform_task(catalog, store, &self.build)
        } else {
            worker::serve(catalog, store, &self.build, self.shared_by, self.node_variable)
        }
    }
}
