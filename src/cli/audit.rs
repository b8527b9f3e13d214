//! `tempolab audit`.

use serde_json::json;
use tempolab_core::{
    catalog::Catalog,
    error::{Result, counted},
};
use tempolab_report::Pages;
use tempolab_runner::{Execute, Policy};
use tempolab_spec::analysis::{Audit, Judgement};

use super::{
    Exit,
    options::{Choice, Execution, Output, Specs},
    print,
    terminal::with_progress,
};
use crate::{
    audit::audit,
    pipeline::{Conclusion, Pipeline},
};

/// Judge each claim under other seeds; exit with 1 if one then fails
#[derive(clap::Args)]
pub(super) struct AuditSeeds {
    #[command(flatten)]
    specs: Specs,
    /// How many other seeds to try: those that follow each spec's own
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=10_000))]
    seeds: u64,
    /// A profile, such as full
    #[arg(long, value_name = "NAME")]
    profile: Option<String>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    execution: Execution,
}

/// A claim that has been audited, with the name of its experiment.
type Audited<'c> = (&'c str, &'c Judgement<'c>, &'c Audit);

impl AuditSeeds {
    pub fn run(self, catalog: &Catalog) -> Result<Exit> {
        let executor = self.execution.executor()?;
        let choice = Choice { profile: self.profile.clone(), only: Vec::new() };
        let sources = self.specs.sources(catalog, &choice)?;
        let pages = self.output.pages(&self.specs)?;
        with_progress(|progress| {
            let mut execute =
                Execute::new(catalog, self.specs.cache.open(), executor, Policy::Update, progress);
            let mut pipeline = Pipeline::new(&sources, &mut execute, progress)?;
            audit(&mut pipeline, sources.variant(), self.seeds)?;
            pipeline
                .run(sources.variant(), Some(&pages), |conclusion| self.tell(&conclusion, &pages))
        })
    }

    fn tell(&self, conclusion: &Conclusion, pages: &Pages) -> Result<Exit> {
        let mut claims: Vec<Audited> = Vec::new();
        for judged in conclusion.judged {
            let name = judged.sheet.experiment.name.as_str();
            claims.extend(
                judged.claims.iter().filter_map(|claim| Some((name, claim, claim.audit.as_ref()?))),
            );
        }
        if self.output.json {
            let listed: Vec<_> = claims.iter().map(as_json).collect();
            print(json!({"seeds": self.seeds, "claims": listed, "report": pages.index()}))?;
        } else {
            self.print_words(&claims, pages)?;
        }
        self.output.open_if_asked(pages);

        let strict = self.output.strict;
        let fails = claims.iter().any(|(_, claim, audit)| {
            audit.has_faults
                || (!audit.fails.is_empty() && (strict || !claim.claim.is_advisory))
                || (strict && !audit.open.is_empty())
        });
        Ok(if fails || conclusion.judged.iter().any(|it| it.fails(strict)) {
            Exit::Failure
        } else {
            Exit::Success
        })
    }

    fn print_words(&self, claims: &[Audited], pages: &Pages) -> Result<()> {
        for (name, claim, audit) in claims {
            let flag = match (audit.fails.is_empty(), audit.is_loose()) {
                (false, _) if claim.claim.is_advisory => "[fails, advisory] ",
                (false, _) => "[fails] ",
                (true, true) => "[loose] ",
                (true, false) => "",
            };
            let says = claim.claim.statement.says.trim();
            print(format_args!(
                "{flag}{name}: {says}\n  Under its own seed: {}. {}",
                claim.verdict,
                tempolab_report::audit_words(audit)
            ))?;
        }
        let failing = claims.iter().filter(|(.., audit)| !audit.fails.is_empty()).count();
        let loose = claims.iter().filter(|(.., audit)| audit.is_loose()).count();
        print(format_args!(
            "\n{} under {}: {failing} failing under some seed, {loose} with over 100× of slack\nreport: {}",
            counted(claims.len(), "claim"),
            counted(self.seeds as usize, "other seed"),
            pages.index().display()
        ))
    }
}

fn as_json((experiment, claim, audit): &Audited) -> serde_json::Value {
    json!({
        "experiment": experiment,
        "says": claim.claim.statement.says.trim(),
        "verdict": claim.verdict,
        "timed": claim.timed,
        "advisory": claim.claim.is_advisory,
        "share": audit.holds.len() as f64 / audit.seeds() as f64,
        "holds": audit.holds,
        "fails": audit.fails,
        "open": audit.open,
        "least_slack": audit.slack().map(|(least, _)| least),
        "median_slack": audit.slack().map(|(_, median)| median),
        "flagged": audit.is_flagged(),
    })
}
