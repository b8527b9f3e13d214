//! The command lines that a page or a message offers.

use std::path::PathBuf;

use tempolab_core::value::Value;
use tempolab_spec::{Experiment, Term, results::Row, shell};

/// The options of this command that one which reruns an experiment needs too.
#[derive(Debug, Default)]
pub struct Invocation {
    pub options: Vec<(&'static str, PathBuf)>,
}

impl Invocation {
    /// The command that gets these data sets.
    pub fn fetch<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> String {
        shell::line(["tempolab", "fetch"].into_iter().chain(names)) + &self.option_words()
    }

    fn option_words(&self) -> String {
        self.options.iter().map(|(flag, path)| format!(" {flag} {}", shell::path(path))).collect()
    }

    /// It writes a report of its own and stores nothing, so as not to replace what it is about.
    pub(super) fn rerun(&self, experiment: &Experiment, only: Option<&str>) -> String {
        let mut words = Vec::new();
        words.extend(only.into_iter().flat_map(|filter| ["--only", filter]));
        words.extend(["--force", "--no-store", "--out", ".tempolab/replay"]);
        format!("{} {}", self.command("run", experiment), shell::line(words))
    }

    /// A subcommand on an experiment, with its options.
    fn command(&self, name: &str, experiment: &Experiment) -> String {
        let profile =
            experiment.profile.iter().map(|name| format!(" --profile {}", shell::line([name])));
        let spec = shell::path(&experiment.path);
        format!("tempolab {name} {spec}{}{}", self.option_words(), profile.collect::<String>())
    }

    /// The command that shrinks an experiment's counterexamples.
    pub(super) fn shrink(&self, experiment: &Experiment) -> String {
        self.command("shrink", experiment)
    }

    /// The command that replays one run, but for the `KEY=VALUE` that say which.
    pub(super) fn replay_any(&self, experiment: &Experiment) -> String {
        self.command("replay", experiment)
    }

    /// The command that replays one run, which `identity` tells from the others.
    pub fn replay_row(&self, row: Row, identity: &[Term]) -> String {
        let solver = Term::named(None, "solver");
        let pair = |term: &Term| format!("{}={}", term.text, planned_value(row, term));
        let pairs = shell::line([&solver].into_iter().chain(identity).map(pair));
        format!("{} {pairs}", self.replay_any(row.sheet.experiment))
    }
}

/// A parameter of a run as `tempolab replay` takes it. It is empty if the run has none.
pub(super) fn planned_value(row: Row, term: &Term) -> String {
    term.expr.eval(&row.planned()).map(|value| value.to_string()).unwrap_or_default()
}

/// An `--only` filter for a row's instance, and if it is wanted `alone`, for its solver too.
pub fn filter_for(row: Row, identity: &[Term], alone: bool) -> Option<String> {
    let planned = row.planned();
    let solver = Term::named(None, "solver");
    let mut conditions = Vec::new();
    for term in [&solver]
        .into_iter()
        .chain(identity)
        .filter(|term| alone || term.expr.eval(planned.instance).is_some())
    {
        let name = &term.text;
        conditions.extend(match term.expr.eval(&planned) {
            Some(Value::Text(text)) if !text.contains('"') => Some(format!("{name} == \"{text}\"")),
            Some(Value::Text(text)) if !text.contains('\'') => Some(format!("{name} == '{text}'")),
            Some(Value::Text(_)) | None => None,
            Some(value) => Some(format!("{name} == {value}")),
        });
    }
    (!conditions.is_empty()).then(|| conditions.join(" and "))
}

/// The command line of a run that an outside program made. Its files stand as their placeholders.
pub fn command_line(row: Row) -> Option<String> {
    Some(shell::line(&row.outcome()?.process()?.words))
}
