//! Specs, the rows of their runs, and the verdicts on their claims.
//!
//! YAML becomes an [`Experiment`] in three passes. `parse` makes typed values with their places, and
//! `resolve` finds what each name means; both run once. `expand` turns sweeps into runs. It is pure,
//! and gives either the runs or the facts that it needs first.

mod adapter;
pub mod analysis;
mod census;
mod context;
pub mod datasets;
mod discover;
mod expand;
mod experiment;
mod facts;
pub mod files;
mod limits;
mod on_files;
mod pairing;
mod paper;
mod parse;
mod pattern;
pub mod privacy;
mod program;
mod published;
mod resolve;
pub mod results;
mod schema;
mod search;
mod settings;
pub mod shell;
mod source;
mod steps;
mod survey;
mod terms;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
#[cfg(test)]
mod tests;
mod units;

use std::path::Path;

pub use adapter::{Handing, Input, RunPart, TableSource};
pub use census::{Census, CensusCall, Class, FamilyCall, InnerRun, MEMBER, Membership};
pub use context::{Context, Presence};
pub use discover::{Project, Specs};
pub use experiment::{
    ANALYSE, Columns, DRAW, Experiment, InstancePoint, Method, OutsideSolver, Planned, Run,
    SEED_NUMBER, SolverEntry,
};
pub use limits::{Limits, Trials};
pub use pairing::Counterpart;
pub use paper::{Paper, PaperResult};
pub use parse::{
    claims::{Claim, Statement, Test},
    items::{Best, Body, Fit, Item, Plot, PlotKind, Subject, Table},
    macros::{Macro, macros_in},
    solvers::REVISION,
};
pub use pattern::{Pattern, without_colours};
pub use program::{Call, Found, ORIGINAL, Program, RESULTS, fill};
pub use published::{Printed, Published, PublishedLine};
pub use schema::schema;
pub use search::SearchCall;
pub use settings::parse_settings;
pub use steps::{
    Description, Handed, Inputs, Medium, Network, PrintedFile, RestsOn, Step, UserFile,
};
pub use survey::Survey;
pub use terms::{Derived, Over, Ranking, Selection, Term};
pub use units::Unit;

use tempolab_core::error::Result;

use self::{
    facts::{Expansion, Fact, Facts, Need},
    resolve::Resolved,
    source::Source,
};

const MAX_RUNS: usize = 1_000_000;
/// The most trials and warm-ups of all the runs of an experiment together.
const MAX_STARTS: usize = 2 * MAX_RUNS;

/// Which of a spec's experiments is meant.
#[derive(Debug, Clone, Copy, Default)]
pub struct Variant<'a> {
    pub profile: Option<&'a str>,
    /// Added to each spec's own seed, for an audit.
    pub seed_offset: u64,
    /// For shrinking: the only instances that there are.
    pub candidates: Option<&'a analysis::Candidates>,
}

/// A spec that has been parsed and resolved.
struct Spec<'c> {
    /// The folder of its report.
    name: String,
    /// Its text, with the mistakes found so far.
    source: Source,
    resolved: Resolved<'c>,
}

impl<'c> Spec<'c> {
    /// Reads the spec at `path`, and notes the mistakes that it has under the other profiles too.
    fn read(path: &Path, name: String, context: &Context<'c, '_>) -> Result<Self> {
        let source = Source::read(path)?;
        let Some(syntax) = parse::parse(&source) else { return source.finish(None) };
        let resolved = resolve::resolve(syntax, &source, context);
        let profiles = resolved.syntax.profiles.iter().map(|name| Some(name.as_str()));
        for profile in profiles.chain([None]).filter(|&other| other != context.profile) {
            if resolved.differs_between(profile, context.profile) {
                expand::check(&resolved, profile, &source);
            }
        }
        Ok(Self { name, source, resolved })
    }

    /// Its runs, and its text with all the mistakes found so far.
    fn expand(&self, variant: Variant, facts: &Facts) -> Expansion<(Experiment, Source)> {
        let source = self.source.clone();
        // A run whose parameters do not suit a candidate is just left out.
        let unheeded = variant.candidates.map(|_| source.clone());
        let heard = unheeded.as_ref().unwrap_or(&source);
        match expand::expand(&self.resolved, &self.name, variant, facts, heard) {
            Expansion::Runs(experiment) => {
                Expansion::Runs((Experiment { name: self.name.clone(), ..experiment }, source))
            }
            Expansion::Needs(needs) => Expansion::Needs(needs),
        }
    }
}
