//! From YAML to a validated experiment, in three passes: `parse` makes typed values with their
//! places, `resolve` finds what each name means, and `expand` turns sweeps into runs.

pub mod analysis;
mod context;
pub mod datasets;
mod discover;
mod expand;
mod experiment;
pub mod files;
mod limits;
mod pairing;
mod paper;
mod parse;
mod pattern;
mod program;
mod resolve;
pub mod results;
mod schema;
pub mod shell;
mod source;
mod steps;
mod terms;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
#[cfg(test)]
mod tests;
mod units;

use std::path::Path;

pub use context::{Context, InstanceFiles, Stored};
pub use discover::{Project, load_all};
pub use experiment::{
    Columns, DRAW, Experiment, InstancePoint, Method, OutsideSolver, Planned, Run, SolverEntry,
};
pub use limits::{Limits, Trials};
pub use pairing::Counterpart;
pub use paper::{Paper, PaperResult};
pub use parse::{
    claims::{Claim, Statement, Test},
    items::{Best, Body, Fit, Item, Plot, PlotKind, Subject, Table},
    macros::{Macro, macros_in},
    published::Printed,
    solvers::REVISION,
};
pub use pattern::Pattern;
pub use program::{Call, Program, fill};
pub use schema::schema;
pub use steps::{Description, Handed, Inputs, Medium, Network, PrintedFile, Step, UserFile};
pub use tempolab_core::catalog::{NthSource, Question};
pub use terms::{Selection, Term};
pub use units::Unit;

use tempolab_core::error::Result;

use self::source::Source;

const MAX_RUNS: usize = 1_000_000;

/// Reads the spec at `path`. An error has all of its mistakes, under every profile that it has.
pub fn load(path: &Path, name: &str, context: &Context) -> Result<Experiment> {
    let source = Source::read(path)?;
    let Some(syntax) = parse::parse(&source) else { return source.finish(None) };
    let resolved = resolve::resolve(&syntax, &source, context);
    let profiles = syntax.profiles.iter().map(|name| Some(name.as_str())).chain([None]);
    for other in profiles.filter(|&other| other != context.profile) {
        if resolved.differs_between(other, context.profile) {
            expand::expand(&resolved, other, &source, context);
        }
    }
    let experiment = expand::expand(&resolved, context.profile, &source, context);
    source.finish(Some(Experiment { name: name.to_owned(), ..experiment }))
}
