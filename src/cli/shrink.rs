//! `tempolab shrink`.

use std::num::NonZeroUsize;

use serde_json::json;
use tempolab_core::{catalog::Catalog, error::Result};
use tempolab_report::Pages;
use tempolab_runner::{Event, Execute, Executor, Policy, Progress};

use super::{
    Exit,
    options::{Choice, Output, Specs},
    print,
    run::temporary_folder,
    say,
    terminal::with_progress,
};
use crate::{
    pipeline::{Conclusion, Pipeline},
    shrink::failures,
};

/// Make the counterexample of each failed claim as small as it gets; exit with 1 if one cannot be
#[derive(clap::Args)]
pub(super) struct Shrink {
    #[command(flatten)]
    specs: Specs,
    #[command(flatten)]
    choice: Choice,
    /// The most candidates to try for each claim
    #[arg(long, value_name = "N", default_value_t = 2000)]
    budget: usize,
    /// The cores to use [default: all]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    output: Output,
}

impl Shrink {
    pub fn run(self, catalog: &Catalog) -> Result<Exit> {
        let sources = self.specs.sources(catalog, &self.choice)?;
        let pages = self.output.pages(&self.specs)?;
        let store = self.specs.cache.open();
        let executor = Executor::local(self.jobs);
        with_progress(|progress| {
            let mut own =
                Execute::new(catalog, store.clone(), executor.clone(), Policy::Update, progress);
            let mut pipeline = Pipeline::new(&sources, &mut own, progress)?;
            let failures: Vec<_> = pipeline.run(sources.variant(), None, |conclusion| {
                Ok(conclusion
                    .wanted()
                    .flat_map(|judged| failures(judged, &sources, self.budget))
                    .collect())
            })?;
            let mut has_refusals = false;
            for failure in failures {
                let scratch = temporary_folder()?;
                let quiet = Progress { listener: &|_| (), ..progress };
                let mut action = Execute::new(
                    catalog,
                    store.clone().under(scratch.path()),
                    executor.clone(),
                    Policy::Update,
                    quiet,
                );
                progress.tell(Event::Started { count: self.budget, noun: "candidate" });
                let shrunk = failure.shrink(&sources, &mut action, self.budget, progress);
                progress.tell(Event::Finished);
                match shrunk? {
                    Ok(counterexample) => store.save_audit(failure.key, &counterexample)?,
                    Err(reason) => {
                        let (experiment, number) = (failure.experiment, failure.claim + 1);
                        say(format_args!(
                            "{experiment}: claim {number} cannot be shrunk: {reason}"
                        ));
                        has_refusals = true;
                    }
                }
            }
            pipeline.run(sources.variant(), Some(&pages), |conclusion| {
                self.tell(&conclusion, &pages)
            })?;
            Ok(if has_refusals { Exit::Failure } else { Exit::Success })
        })
    }

    fn tell(&self, conclusion: &Conclusion, pages: &Pages) -> Result<()> {
        let mut listed = Vec::new();
        let mut lines = Vec::new();
        for judged in conclusion.wanted() {
            let name = &judged.sheet.experiment.name;
            for (number, judgement) in (1..).zip(&judged.claims) {
                let Some(shrunk) = &judgement.shrunk else { continue };
                let stem = pages.out.join(name).join(format!("counterexample-{number}"));
                let (says, stem) = (judgement.claim.statement.says.trim(), stem.display());
                let words = tempolab_report::counterexample_words(shrunk);
                lines.push(format!(
                    "{name}: claim {number}: {says}\n  {words}\n  {stem}.csv, .tex and .svg"
                ));
                listed.push(json!({
                    "experiment": name,
                    "claim": number,
                    "minimal": shrunk.is_minimal,
                    "tried": shrunk.tried,
                    "facts": shrunk.links.instance().facts(),
                    "file": format!("{stem}.csv"),
                }));
            }
        }
        if lines.is_empty() {
            lines.push("There is no counterexample to shrink.".to_owned());
        }
        self.output.open_if_asked(pages);
        if self.output.json {
            return print(json!({"counterexamples": listed, "report": pages.index()}));
        }
        print(format_args!("{}\nreport: {}", lines.join("\n"), pages.index().display()))
    }
}
