//! What a file leaves open, though it can change an answer.
//!
//! A reader stops at its first doubt, and proposes a parameter that settles it. The file is then
//! read again with that, until no doubt is left. So the proposals are known to work together.

use std::{fmt, path::Path};

use tempolab_core::{
    catalog::{Args, Param},
    error::{Error, Result, counted},
};

use crate::params;

/// Why a reader did not reach the end of its file.
#[derive(Debug)]
pub(crate) enum Stop {
    Error(Error),
    Doubt(Box<Doubt>),
}

#[derive(Debug)]
pub(crate) struct Doubt {
    /// The place, the readings, and the parameter for each.
    cause: Error,
    parameter: &'static str,
    proposal: String,
    /// Whether the file has itself shown the proposal to be right, so that nobody need be asked.
    is_settled: bool,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// Makes a doubt of an error.
pub(crate) trait Propose {
    /// The user must decide, and this value is the likeliest.
    fn propose(self, parameter: &'static str, value: impl fmt::Display) -> Stop;
    /// The file has decided, but only after it was begun otherwise.
    fn settle(self, parameter: &'static str, value: impl fmt::Display) -> Stop;
}

impl Propose for Error {
    fn propose(self, parameter: &'static str, value: impl fmt::Display) -> Stop {
        let proposal = value.to_string();
        Stop::Doubt(Box::new(Doubt { cause: self, parameter, proposal, is_settled: false }))
    }

    fn settle(self, parameter: &'static str, value: impl fmt::Display) -> Stop {
        let proposal = value.to_string();
        Stop::Doubt(Box::new(Doubt { cause: self, parameter, proposal, is_settled: true }))
    }
}

/// All doubts about a file. They print as a list, with the parameters to paste.
#[derive(Debug, Default)]
pub struct Doubts(Vec<Doubt>);

impl Doubts {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn causes(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|doubt| doubt.cause.to_string())
    }

    /// The proposed parameters. A later value of one takes in the earlier.
    pub fn proposals(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let pairs = self.0.iter().map(|doubt| (doubt.parameter, doubt.proposal.as_str()));
        pairs.collect::<indexmap::IndexMap<_, _>>().into_iter()
    }

    /// The doubts as one error, with the `failure` that came after them.
    pub(crate) fn error(&self, path: &Path, failure: Option<Error>) -> Error {
        let count = counted(self.0.len(), "doubt");
        let failure = failure.map(|error| format!("\nEven so it fails: {error}"));
        let failure = failure.unwrap_or_default();
        Error::in_file(path, format_args!("{count} can change the answer\n{self}{failure}"))
    }
}

impl fmt::Display for Doubts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for cause in self.causes() {
            writeln!(f, "- {cause}")?;
        }
        let mut entries = Vec::new();
        let mut words = Vec::new();
        for (parameter, value) in self.proposals() {
            entries.push(format!("{parameter}: {}", quoted(value, "")));
            words.push(format!("{parameter}={}", quoted(value, ",=+:_")));
        }
        writeln!(f, "If this guess is right, give it in the spec or on the command line:")?;
        write!(f, "  with: {{{}}}\n  {}", entries.join(", "), words.join(" "))
    }
}

/// A value for YAML or a shell, in quotes unless it has only letters, digits and `safe` signs.
fn quoted(value: &str, safe: &str) -> String {
    let is_plain =
        value.chars().all(|c| c.is_alphanumeric() || "-.".contains(c) || safe.contains(c));
    if is_plain && !value.eq_ignore_ascii_case("null") && value != "-" {
        return value.to_owned();
    }
    format!("'{value}'")
}

/// Calls `read` with more and more of what it proposes, until it gets through.
///
/// `answers` has values that are taken without asking, but only where a doubt calls for them.
pub(crate) fn read_through<T>(
    path: &Path,
    mut args: Args,
    answers: &Args,
    mut read: impl FnMut(&Args) -> Result<T, Stop>,
) -> Result<(T, Doubts)> {
    const MOST_ATTEMPTS: usize = 30;
    let mut doubts = Doubts::default();
    for _ in 0..MOST_ATTEMPTS {
        let doubt = match read(&args) {
            Ok(read) => return Ok((read, doubts)),
            Err(Stop::Error(error)) if doubts.is_empty() => return Err(error),
            Err(Stop::Error(error)) => return Err(doubts.error(path, Some(error))),
            Err(Stop::Doubt(doubt)) => *doubt,
        };
        let answer = answers.get(doubt.parameter);
        let proposed = Param::find(&params(), doubt.parameter)?.parse(&doubt.proposal);
        let value = answer.cloned().or(proposed.ok());
        // A pipe cannot be read again.
        let can_go_on = path.is_file() || path.is_dir();
        match value {
            Some(value) if can_go_on && args.get(doubt.parameter) != Some(&value) => {
                args.set(doubt.parameter, value);
            }
            _ => {
                doubts.0.push(doubt);
                break;
            }
        }
        if answer.is_none() && !doubt.is_settled {
            doubts.0.push(doubt);
        }
    }
    Err(doubts.error(path, None))
}
