//! `tempolab replay`.

use std::path::PathBuf;

use tempolab_core::{
    catalog::Catalog,
    error::{Error, Result},
};
use tempolab_runner::{Execute, Executor, Explain, Policy, Progress, Wanted};
use tempolab_spec::{Term, results::Row};

use super::{
    Exit,
    options::{CacheFolder, Choice, Data},
    pairs::pair,
    print,
    run::temporary_folder,
    show::{only_row, summary, wanted_rows},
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
        let choose = |row: Row, identity: &[Term]| invocation.replay_row(row, identity);
        with_progress(|progress| {
            // Nothing is started if it is known beforehand that several runs match.
            let mut explain = Explain::new(catalog, self.cache.open(), Policy::Force);
            let quiet = Progress { listener: &|_| {}, ..progress };
            let (project, results) =
                Pipeline::new(&sources, &mut explain, quiet)?.results(sources.variant(), None)?;
            let sheets = results.sheets(&project.experiments);
            let mut known = wanted_rows(&sheets, &results);
            known.retain(|row| row.stands_for_many().is_none());
            if !known.is_empty() {
                only_row(&known, choose)?;
            }

            let temporary = temporary_folder()?;
            let store = self.cache.open().under(temporary.path());
            let mut execute =
                Execute::new(catalog, store, Executor::local(None), Policy::Force, progress);
            let (project, results) = Pipeline::new(&sources, &mut execute, progress)?
                .results(sources.variant(), None)?;
            let sheets = results.sheets(&project.experiments);
            let row = only_row(&wanted_rows(&sheets, &results), choose)?;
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
