//! `--only`: which of the planned runs to make.

use std::collections::BTreeSet;

use tempolab_core::{
    error::{Result, unknown},
    expr::{Expr, Name, Scope},
    value::Value,
};
use tempolab_spec::{DRAW, Experiment, MEMBER, Membership, Method, Planned};

/// A condition on a planned run.
#[derive(Debug, Clone)]
pub struct Filter {
    pub text: String,
    test: Test,
}

#[derive(Debug, Clone)]
enum Test {
    /// Words and `KEY=VALUE` pairs between commas, all of which must match. `KEY=` matches a run
    /// that has no such parameter.
    Terms(Vec<(Option<Name>, String)>),
    Condition(Expr),
}

/// The runs that a command is about: those that any of its filters admits, or without one, all.
#[derive(Debug, Clone, Default)]
pub struct Wanted(pub Vec<Filter>);

impl Wanted {
    /// The runs of the solvers with these labels.
    pub fn solvers(labels: &[String]) -> Self {
        let solver = || Some(Name { owner: None, name: "solver".to_owned() });
        let filter = |label: &String| Filter {
            text: label.clone(),
            test: Test::Terms(vec![(solver(), label.clone())]),
        };
        Self(labels.iter().map(filter).collect())
    }

    /// The runs whose parameters have these values, whatever characters are in them.
    pub fn parameters(pairs: &[(String, String)]) -> Self {
        let words: Vec<_> = pairs.iter().map(|(key, value)| format!("{key}={value}")).collect();
        let terms = pairs.iter().map(|(key, value)| (Some(name_of(key)), value.clone()));
        Self(vec![Filter { text: words.join(" "), test: Test::Terms(terms.collect()) }])
    }

    pub fn has(&self, experiment: &Experiment, run: Planned) -> bool {
        self.0.is_empty() || self.0.iter().any(|filter| filter.admits(experiment, run))
    }

    /// Refuses a filter that matches no run, as it is likely misspelt.
    pub fn check(&self, experiments: &[Experiment]) -> Result<()> {
        for filter in &self.0 {
            if !experiments.iter().any(|it| it.all_planned().any(|run| filter.admits(it, run))) {
                return Err(filter.mismatch(experiments).into());
            }
        }
        Ok(())
    }
}

fn name_of(key: &str) -> Name {
    let (owner, name) =
        key.split_once('.').map_or((None, key), |(owner, name)| (Some(owner), name));
    Name { owner: owner.map(str::to_owned), name: name.to_owned() }
}

impl std::str::FromStr for Filter {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let term = |term: &str| match term.split_once('=') {
            Some((key, value)) => (Some(name_of(key.trim())), value.trim().to_owned()),
            None => (None, term.trim().to_owned()),
        };
        let test = match ["==", "!=", "<", ">"].iter().any(|operator| text.contains(operator)) {
            true => Test::Condition(
                Expr::parse(text, &[])
                    .map_err(|it| format!("{it} (column {})", it.span.start + 1))?,
            ),
            false => Test::Terms(text.split(',').map(term).collect()),
        };
        Ok(Self { text: text.to_owned(), test })
    }
}

impl Filter {
    /// Why it matches no run of these experiments.
    fn mismatch(&self, experiments: &[Experiment]) -> String {
        let instances = experiments.iter().flat_map(|it| &it.instances).map(|it| &it.columns.args);
        let args = instances.chain(experiments.iter().flat_map(|it| &it.runs).map(|it| &*it.args));
        let mut keys: BTreeSet<&str> = args.flat_map(|args| args.iter().map(|it| it.0)).collect();
        keys.extend(["case", DRAW, "name", "repeat", "seed", "solver"]);
        let is_unknown = |key: &&Name| !keys.contains(key.name.as_str());
        let stray = match &self.test {
            Test::Terms(terms) => terms.iter().filter_map(|it| it.0.as_ref()).find(is_unknown),
            Test::Condition(condition) => condition.names().map(|it| it.0).find(is_unknown),
        };
        let hint = match stray {
            Some(key) => unknown("parameter", &key.name, &keys),
            None => {
                "a filter is an experiment, a label, an instance's name, KEY=VALUE or a condition"
                    .to_owned()
            }
        };
        format!("no run matches `{}`; {hint}", self.text)
    }
    /// A run whose parameters are not all known yet is admitted unless it is ruled out already.
    fn admits(&self, experiment: &Experiment, run: Planned) -> bool {
        let is_pending = run.run.is_pending;
        // A shard that has not been gone through may have any member.
        let is_unseen = matches!(run.instance.membership, Some(Membership::Unseen));
        let known = |name: &Name| run.value(name).filter(|_| !(is_unseen && name.name == MEMBER));
        let matches = |(key, text): &(Option<Name>, String)| match key {
            Some(key) => known(key).map_or(is_pending || text.is_empty(), |value| {
                value.to_string() == *text
                    || value.compare(&Value::infer(text)).is_some_and(|order| order.is_eq())
            }),
            None => {
                let within = format!("/{}/", experiment.name)
                    .contains(&format!("/{}/", text.trim_end_matches('/')));
                within
                    || [&run.solver.label, &run.instance.name].contains(&text)
                    || matches!(&run.solver.method, Method::Solver(name) if name == text)
            }
        };
        match &self.test {
            Test::Terms(terms) => terms.iter().all(matches),
            Test::Condition(condition) => condition.holds(&known).unwrap_or(is_pending),
        }
    }
}
