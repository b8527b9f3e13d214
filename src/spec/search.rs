//! `search` as the runner is handed it, and how that scores a candidate.

use std::{cell::OnceCell, collections::BTreeMap};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    catalog::{Answer, Args, Catalog, Instance, Question, Solver, Task},
    error::{Error, Result},
    expr::{Expr, Name, Scope},
    graph::random,
    moves::{self, Specimen},
    value::Value,
};

use crate::InnerRun;

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct SearchCall {
    pub objective: String,
    pub is_maximised: bool,
    pub filter: Option<String>,
    pub steps: u64,
    pub seed: u64,
    /// The runs that those expressions read, by their labels.
    pub runs: Vec<(String, InnerRun)>,
    /// Whether a name without a label may be that of the one run.
    pub has_one_run: bool,
    /// The derived metrics and the instance's parameters that they read.
    pub derived: BTreeMap<String, String>,
    pub columns: Args,
    pub question: Question,
}

impl SearchCall {
    /// The best instance that it finds from `start`. No checker sees the answers on the way, but one
    /// sees those on that instance.
    pub fn find(&self, start: Instance, catalog: &Catalog) -> Result<Specimen> {
        let labels: Vec<&str> = self.runs.iter().map(|(label, _)| label.as_str()).collect();
        let parse = |text: &str| Expr::parse(text, &labels).map_err(Error::new);
        let objective = parse(&self.objective)?;
        let filter = self.filter.as_deref().map(parse).transpose()?;
        let derived = self.derived.iter().map(|(name, text)| Ok((name.as_str(), parse(text)?)));
        let derived = derived.collect::<Result<_>>()?;
        let solvers = self.runs.iter().map(|(_, run)| catalog.solver(&run.solver));
        let solvers: Vec<&Solver> = solvers.collect::<Result<_, _>>()?;

        let args_of = |(_, run): &(String, InnerRun)| match &run.travel_defaults {
            Some(defaults) if start.has_travel_times() => Args::clone(defaults).over(&run.args),
            _ => Args::clone(&run.args),
        };
        let args: Vec<Args> = self.runs.iter().map(args_of).collect();

        let score = |specimen: &Specimen| {
            let candidate = Candidate {
                search: self,
                derived: &derived,
                solvers: &solvers,
                args: &args,
                instance: specimen.instance(),
                answers: vec![OnceCell::new(); solvers.len()],
            };
            let row = Row { candidate: &candidate, run: self.has_one_run.then_some(0) };
            if filter.as_ref().is_some_and(|filter| filter.holds(&row) != Some(true)) {
                return None;
            }
            (0..solvers.len()).try_for_each(|run| candidate.answer(run).map(drop))?;
            let value = objective.number(&row).ok()?;
            Some(if self.is_maximised { value } else { -value })
        };
        let terminals = self.question.choose(&start).map_err(Error::new)?;
        let start = Specimen::of(&start.posed(terminals))?;
        let vary = |now: &Specimen, rng: &mut _| now.varied(&start, rng);
        let found = moves::search(&start, self.steps, &mut random::seeded(self.seed), vary, score);
        if found.score.is_none() {
            return Err(Error::new(
                "the search found no instance that meets its `where`, and on which its solvers \
                 answer and its objective has a value",
            ));
        }
        Ok(found.best)
    }
}

struct Candidate<'a> {
    search: &'a SearchCall,
    derived: &'a BTreeMap<&'a str, Expr>,
    solvers: &'a [&'a Solver],
    args: &'a [Args],
    instance: Instance,
    /// A run is made only once it is read, so a `where` on the instance alone saves them all.
    answers: Vec<OnceCell<Option<Answer>>>,
}

impl Candidate<'_> {
    fn answer(&self, run: usize) -> Option<&Answer> {
        let task =
            Task::new(&self.instance, &self.args[run], self.search.runs[run].1.seed.unwrap_or(0));
        self.answers[run].get_or_init(|| self.solvers[run].solve(&task).ok()).as_ref()
    }
}

/// A candidate as one of its runs sees it, or as none does.
#[derive(Clone, Copy)]
struct Row<'a> {
    candidate: &'a Candidate<'a>,
    run: Option<usize>,
}

impl Scope for Row<'_> {
    fn value(&self, Name { owner, name }: &Name) -> Option<Value> {
        let Candidate { search, derived, solvers, args, instance, .. } = self.candidate;
        let of_solver = |run: Option<usize>| args[run?].get(name).cloned();
        let of_instance = || search.columns.get(name).cloned();
        let run = match owner.as_deref() {
            Some("instance") => return of_instance().or_else(|| instance.fact(name)),
            Some("solver") => return of_solver(self.run),
            Some(label) => Some(search.runs.iter().position(|(own, _)| own == label)?),
            None => self.run,
        };
        if let Some(definition) = derived.get(name.as_str()) {
            return definition.eval(&Self { run, ..*self });
        }
        let reporter = run.filter(|&run| solvers[run].all_metrics().any(|own| own.name == name));
        let metric =
            reporter.and_then(|run| self.candidate.answer(run)?.metrics.get(name).cloned());
        metric.or_else(|| instance.fact(name)).or_else(|| of_solver(run)).or_else(of_instance)
    }
}
