//! From YAML to a validated experiment, in three passes: `parse` makes typed values with their
//! places, `resolve` finds what each name means, and `expand` turns sweeps into runs.

mod context;
mod discover;
mod expand;
mod experiment;
mod limits;
mod pairing;
mod paper;
mod parse;
mod pattern;
mod program;
mod question;
mod resolve;
mod schema;
mod source;
mod steps;
mod terms;
#[cfg(test)]
mod tests;
mod units;

use std::path::Path;

pub(crate) use context::{Context, InstanceFiles, Stored};
pub(crate) use discover::{Project, load_all};
pub(crate) use experiment::{
    Columns, DRAW, Experiment, InstancePoint, Method, OutsideSolver, Planned, Run, SolverEntry,
};
pub(crate) use limits::{Limits, Trials};
pub(crate) use pairing::Counterpart;
pub(crate) use paper::{Paper, PaperResult};
pub(crate) use parse::{
    claims::{Claim, Statement, Test},
    items::{Best, Body, Fit, Item, Plot, PlotKind, Subject, Table},
    macros::{Macro, macros_in},
    published::Printed,
    solvers::REVISION,
};
pub(crate) use pattern::Pattern;
pub(crate) use program::{Call, Program, fill};
pub(crate) use question::{NthSource, Question};
pub(crate) use schema::schema;
pub(crate) use steps::{Description, Handed, Inputs, Medium, Network, PrintedFile, Step, UserFile};
pub(crate) use terms::{Selection, Term};
pub(crate) use units::Unit;

use self::source::Source;
use crate::error::Result;

const MAX_RUNS: usize = 1_000_000;

/// Reads the spec at `path`. An error has all of its mistakes, under every profile that it has.
pub(crate) fn load(path: &Path, name: &str, context: &Context) -> Result<Experiment> {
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
