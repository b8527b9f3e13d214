//! `tempolab replay`.

use std::path::PathBuf;

use tempolab_core::{
    catalog::Catalog,
    error::{Error, Result},
};
use tempolab_runner::{Execute, Executor, Policy, Wanted};

use super::{
    Exit,
    options::{CacheFolder, Choice, Data},
    pairs::pair,
    print,
    run::temporary_folder,
    show::{only_row, summary},
    terminal::with_progress,
};
use crate::pipeline::Pipeline;

/// Make one run again and print its result; it stores nothing, and writes no report
#[derive(clap::Args)]
pub(super) struct Replay {
    /// The spec
    spec: PathBuf,
    /// Which run, as the page of the runs has it
    #[arg(value_name = "KEY=VALUE", value_parser = pair)]
    pairs: Vec<(String, String)>,
    /// A profile, such as full
    #[arg(long, value_name = "NAME")]
    profile: Option<String>,
    #[command(flatten)]
    cache: CacheFolder,
    #[command(flatten)]
    data: Data,
}

impl Replay {
    pub fn run(self, catalog: &Catalog) -> Result<Exit> {
        let choice = Choice { profile: self.profile, only: Wanted::parameters(&self.pairs).0 };
        let sources = self.data.sources(catalog, vec![self.spec], &choice)?;
        let invocation = self.data.invocation();
        let temporary = temporary_folder()?;
        let store = self.cache.open().under(temporary.path());
        with_progress(|progress| {
            let executor = Executor::local(None);
            let mut execute = Execute::new(catalog, store, executor, Policy::Force, progress);
            let mut pipeline = Pipeline::new(&sources, &mut execute, progress)?;
            let (project, results) = pipeline.results(sources.variant(), None)?;
            let sheets = results.sheets(&project.experiments);
            let row =
                only_row(&sheets, &results, |row, identity| invocation.replay_row(row, identity))?;
            let Some(outcome) = row.outcome().filter(|_| row.was_tried()) else {
                let fetch = invocation.fetch(row.planned().instance.dataset.as_deref());
                return Err(
                    Error::new(format_args!("its data is missing; `{fetch}` gets it")).into()
                );
            };
            print(summary(row, outcome))?;
            Ok(if outcome.status.is_fault() { Exit::Failure } else { Exit::Success })
        })
    }
}
