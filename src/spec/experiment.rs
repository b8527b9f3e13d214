//! A validated experiment: what the runner, the analysis and the reports are handed.

use std::{
    collections::{BTreeMap, HashSet},
    path::PathBuf,
    sync::{Arc, OnceLock},
};

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};
use tempolab_core::{
    catalog::{Args, Catalog, Instance, Metric, Question},
    digest::KeyHasher,
    error::{Error, Result},
    expr::{Expr, Name, Node, Scope},
    value::Value,
};

use super::{
    Claim, Counterpart, Derived, Handed, Handing, Input, Item, Limits, Macro, Membership, Network,
    Pattern, PrintedFile, Program, REVISION, RestsOn, Step, TableSource, Term, Trials,
    on_files::Places, pairing, program::placeholders,
};

#[derive(Debug, Default)]
pub struct Experiment {
    /// The folder of its report: the file's stem, under its folders.
    pub name: String,
    pub path: PathBuf,
    pub text: String,
    pub title: String,
    pub about: Option<String>,
    pub finding: Option<String>,
    pub ours: Option<String>,
    /// Whether its paper's page shows its prose and its pictures.
    pub is_worked_instance: bool,
    pub seed: u64,
    pub profile: Option<String>,
    pub instances: Vec<InstancePoint>,
    pub solvers: Vec<SolverEntry>,
    /// In order of instance, and then of solver.
    pub runs: Vec<Run>,
    pub derived: IndexMap<String, Derived>,
    /// `analyse`. It has no runs.
    pub analysis: Option<SolverEntry>,
    pub metrics: Vec<Term>,
    pub claims: Vec<Claim>,
    /// The files that it includes, and those from which claims of any profile take published values.
    pub further_files: Vec<PathBuf>,
    pub macros: Vec<Macro>,
    pub report: Vec<Item>,
    /// The declared metrics that its runs may have.
    pub glossary: IndexMap<&'static str, Metric>,
    /// The parameters that the spec gives values to, in the order in which it first does.
    pub parameters: IndexSet<String>,
    /// Every parameter that any of its instances or solvers has.
    pub parameter_names: HashSet<String>,
    /// What may be known of its instances before any solver runs.
    pub facts: IndexSet<String>,
    /// The facts that the spec's own patterns read from instances.
    pub parsed_facts: IndexSet<String>,
    /// The text of its solvers' `bind` and `where`, which decide their runs on any other instance.
    pub(crate) solver_rules: Vec<String>,
}

/// One point of a sweep, in one repeat and with one question.
#[derive(Debug, Clone)]
pub struct InstancePoint {
    pub name: String,
    /// The line of the spec that names its origin.
    pub line: usize,
    pub(crate) places: Arc<Places>,
    pub dataset: Option<String>,
    /// Why its data set cannot be used, if it cannot.
    pub missing: Option<String>,
    pub steps: Arc<[Step]>,
    /// How many of them come before its transforms.
    pub original_steps: usize,
    pub question: Question,
    pub columns: Arc<Columns>,
    /// Counts from 1.
    pub repeat: usize,
    pub is_repeated: bool,
    /// Comes from the spec's seed, the parameters and the repeat, but is used only if `random`.
    pub seed: u64,
    pub random: bool,
    /// Whether the rest of it waits for facts that only making `steps` can give.
    pub is_pending: bool,
    pub membership: Option<Membership>,
    /// Whether a search or shrinking has put another network in the place of what its parameters make.
    pub is_searched: bool,
    pub rests_on: Option<Arc<RestsOn>>,
}

/// An instance's parameters, free variables and transforms' parameters, as rows show them.
#[derive(Debug, Clone, Default)]
pub struct Columns {
    /// A parameter that is a file has the file's name.
    pub args: Args,
    /// How those that no one declares were typed.
    pub spellings: BTreeMap<String, String>,
    /// The defaults among them that mean nothing to this instance.
    pub idle: Vec<&'static str>,
    /// Those that `bind` computes from others.
    pub bound: Vec<String>,
}

/// The column that numbers the sources of `sources`.
pub const DRAW: &str = "draw";
/// The column that numbers a solver's `seeds`.
pub const SEED_NUMBER: &str = "seed_number";
/// The key of the analysis, and the owner of its metrics.
pub const ANALYSE: &str = "analyse";

impl InstancePoint {
    /// Not its own seed, or a solver would replay the draws that made the instance.
    fn solver_seed(&self) -> u64 {
        let mut fields = KeyHasher::default();
        fields.add("solver of", self.seed);
        if let Some(nth) = self.question.nth_source {
            fields.add(DRAW, nth.number);
        }
        fields.digest().seed()
    }

    /// For how many instances it stands.
    pub fn weight(&self) -> usize {
        match &self.membership {
            Some(Membership::First(_, class)) => class.count,
            _ => 1,
        }
    }

    /// Whether it stands for instances that a shard goes through.
    pub fn is_of_census(&self) -> bool {
        matches!(self.membership, Some(Membership::First(..) | Membership::Unseen))
    }

    /// Makes its network again in this process, as a solver saw it. It starts no command: `printed`
    /// is what the last one printed, and `terminals` are the names that the run's question came to.
    pub fn rebuild(
        &self,
        printed: Option<&PrintedFile>,
        terminals: &[Option<String>; 2],
        catalog: &Catalog,
    ) -> Result<Instance> {
        let first = self.steps.iter().rposition(|step| step.call().is_some()).unwrap_or(0);
        let mut network = printed.and_then(|it| it.network.clone());
        let mut instance = None;
        for step in self.steps[first..].iter().filter(|step| step.makes_network()) {
            let file = printed.map(|it| it.path.as_path());
            let handed = Handed { instance: instance.as_ref(), file, network: network.as_ref() };
            let made = step.network(handed, catalog)?.instance;
            network = Some(Network::of(&made));
            instance = Some(made);
        }
        let instance = instance.ok_or("the instance is no network")?;
        let mut chosen = self.question.choose(&instance).map_err(Error::new)?;
        for (vertex, name) in chosen.iter_mut().zip(terminals) {
            *vertex = name.as_ref().map_or(*vertex, |name| instance.names().find(name));
        }
        Ok(instance.posed(chosen))
    }

    /// The names of its parameters, but for defaults that mean nothing to it.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        let names = self.columns.args.iter().map(|(name, _)| name);
        let names = names.filter(|name| !self.columns.idle.contains(name));
        names.chain(self.question.nth_source.map(|_| DRAW))
    }

    pub fn parameter(&self, name: &str) -> Option<Value> {
        match self.question.nth_source {
            Some(nth) if name == DRAW => Some((nth.number + 1).into()),
            _ => self.columns.args.get(name).cloned(),
        }
    }

    /// A parameter as a command gets it.
    pub fn spelling(&self, name: &str) -> Option<String> {
        let typed = self.columns.spellings.get(name).cloned();
        typed.or_else(|| Some(self.parameter(name)?.to_string()))
    }
}

/// An entry of `solvers`.
#[derive(Debug, Clone)]
pub struct SolverEntry {
    pub label: String,
    /// The line of the spec on which it starts.
    pub line: usize,
    pub method: Method,
    /// The user's own checker.
    pub check: Option<Arc<Program>>,
    /// Whether it draws random numbers, and so is handed a seed.
    pub is_random: bool,
    /// The seed of the audit that its runs are for, if they are.
    pub audit: Option<u64>,
    pub threads: usize,
    pub limits: Limits,
    pub trials: Trials,
    /// The metrics that it declares, unless it may report any at all.
    pub metrics: Option<HashSet<String>>,
    /// The same for its tables.
    pub tables: Option<HashSet<String>>,
    /// What its program and its checker are handed of other solvers' runs.
    pub handed: Vec<Handing>,
    /// Whether a command is handed all of its output.
    pub is_output_handed: bool,
    /// The parameters that `bind` computes from others.
    pub bound: Vec<String>,
    /// For each run of the experiment, this solver's run that `LABEL.NAME` means.
    pub(super) counterparts: OnceLock<Vec<Counterpart>>,
}

impl SolverEntry {
    pub fn may_have_table(&self, name: &str) -> bool {
        self.tables.as_ref().is_none_or(|tables| tables.contains(name))
    }

    /// Its own program and its checker.
    pub fn programs(&self) -> impl Iterator<Item = &Arc<Program>> {
        self.method.outside().map(|outside| &outside.program).into_iter().chain(&self.check)
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Method {
    Solver(String),
    Program(OutsideSolver),
    /// What a spec without `solvers` has. Its rows have just the facts of their instances.
    Nothing,
}

impl Method {
    pub fn outside(&self) -> Option<&OutsideSolver> {
        if let Self::Program(outside) = self { Some(outside) } else { None }
    }

    /// Those of its metrics, and those of its tables.
    pub fn all_patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.outside().into_iter().flat_map(|outside| {
            outside.patterns.iter().chain(outside.tables.iter().flat_map(|table| &table.pattern))
        })
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct OutsideSolver {
    pub program: Arc<Program>,
    /// The problem whose checker verifies its answers.
    pub problem: Option<String>,
    pub patterns: Arc<[Pattern]>,
    pub tables: Arc<[TableSource]>,
    pub input: Option<Arc<Input>>,
    /// Whether output without a JSON answer is a crash.
    pub needs_json: bool,
    /// Whether its parameter `revision` names a commit to build it from.
    pub has_revisions: bool,
}

impl OutsideSolver {
    /// Those of its program, and of the header of its input.
    pub fn placeholders(&self) -> Vec<String> {
        let header = self.input.as_ref().and_then(|input| input.header.as_deref());
        [self.program.placeholders(), placeholders(header.unwrap_or_default())].concat()
    }
}

#[derive(Debug, Clone)]
pub struct Run {
    pub instance: usize,
    pub solver: usize,
    pub case: Option<String>,
    pub args: Arc<Args>,
    /// What takes the place of some defaults among them if its instance has travel times.
    pub travel_defaults: Option<Arc<Args>>,
    /// How the parameters that no one declares were typed.
    pub spellings: Arc<BTreeMap<String, String>>,
    /// Whether its parameters wait for facts that only making its instance can give.
    pub is_pending: bool,
}

impl Experiment {
    pub fn planned(&self, index: usize) -> Planned<'_> {
        self.with_run(&self.runs[index])
    }

    /// Whether some of its runs wait for facts that only making an instance can give.
    pub fn has_pending(&self) -> bool {
        self.runs.iter().any(|run| run.is_pending)
    }

    /// How many instances its enumerations have gone through, if it has any.
    pub fn enumerated(&self) -> Option<usize> {
        let count = |point: &InstancePoint| match point.membership.as_ref()? {
            Membership::Unseen => Some(0),
            _ => Some(point.weight()),
        };
        self.instances.iter().filter_map(count).reduce(|all, more| all + more)
    }

    /// Whether a command that takes no seed solves, or makes an instance.
    pub fn has_unseeded_command(&self) -> bool {
        let mut calls = self.instances.iter().flat_map(|it| it.steps.iter().filter_map(Step::call));
        self.solvers.iter().any(|it| matches!(it.method, Method::Program(_)) && !it.is_random)
            || calls.any(|call| !call.program.uses("seed"))
    }

    pub fn with_run<'e>(&'e self, run: &'e Run) -> Planned<'e> {
        Planned { run, instance: &self.instances[run.instance], solver: &self.solvers[run.solver] }
    }

    pub fn all_planned(&self) -> impl Iterator<Item = Planned<'_>> {
        (0..self.runs.len()).map(|index| self.planned(index))
    }

    pub fn solver_labelled(&self, label: &str) -> Option<usize> {
        self.solvers.iter().position(|solver| solver.label == label)
    }

    /// The run of `solver` that `LABEL.NAME` means, as seen from the run at `index`.
    pub fn counterpart(&self, index: usize, solver: usize) -> Counterpart {
        self.solvers[solver].counterparts.get_or_init(|| pairing::counterparts(&self.runs, solver))
            [index]
    }

    /// What the run at `index` is handed of others, each with the index of that run.
    pub fn handed_to(&self, index: usize) -> impl Iterator<Item = (&Handing, usize)> {
        let handed = self.planned(index).solver.handed.iter();
        handed.filter_map(move |it| Some((it, self.counterpart(index, it.solver).one()?)))
    }

    /// Whether `term` reads a name for which `is` holds, itself or through a derived metric.
    pub fn reads(&self, term: &Term, is: &dyn Fn(&Name) -> bool) -> bool {
        self.has_part(&term.expr, &|part| match &part.node {
            Node::Name(name) => is(name),
            Node::OverVertices(aggregate) => aggregate.names().any(|(name, _)| is(name)),
            _ => false,
        })
    }

    /// Whether `is` holds for a part of `expr`, or of a derived metric that it reads.
    pub fn has_part(&self, expr: &Expr, is: &dyn Fn(&Expr) -> bool) -> bool {
        let mut through: Vec<&str> = Vec::new();
        for (name, definition) in &self.derived {
            if definition.terms().any(|term| has_own_part(&term.expr, is, &through)) {
                through.push(name);
            }
        }
        has_own_part(expr, is, &through)
    }
}

fn has_own_part(expr: &Expr, is: &dyn Fn(&Expr) -> bool, derived: &[&str]) -> bool {
    expr.parts().any(is) || expr.names().any(|(name, _)| derived.contains(&name.name.as_str()))
}

/// A run before it has any result.
#[derive(Debug, Clone, Copy)]
pub struct Planned<'a> {
    pub run: &'a Run,
    pub instance: &'a InstancePoint,
    pub solver: &'a SolverEntry,
}

impl Planned<'_> {
    /// The commit that its program is built from, if it has revisions.
    pub fn revision(&self) -> Option<&str> {
        let Method::Program(OutsideSolver { has_revisions: true, .. }) = self.solver.method else {
            return None;
        };
        self.run.spellings.get(REVISION).map(String::as_str)
    }

    /// The solver's own seed, if it uses one.
    pub fn seed(&self) -> Option<u64> {
        self.solver.is_random.then(|| self.any_seed())
    }

    /// The same whether or not it uses one. The first of its `seeds` is the one that it has without.
    pub fn any_seed(&self) -> u64 {
        let first = self.instance.solver_seed();
        match self.run.args.get(SEED_NUMBER) {
            None | Some(Value::Int(1)) => first,
            Some(number) => {
                KeyHasher::default().add("after", first).add(SEED_NUMBER, number).digest().seed()
            }
        }
    }

    /// A parameter of the solver, or else of the instance, as a command gets it.
    pub fn spelling(&self, name: &str) -> Option<String> {
        let typed = self.run.spellings.get(name).cloned();
        let own = typed.or_else(|| Some(self.run.args.get(name)?.to_string()));
        own.or_else(|| self.instance.spelling(name))
    }
}

impl Scope for InstancePoint {
    fn value(&self, Name { owner, name }: &Name) -> Option<Value> {
        match (owner.as_deref(), name.as_str()) {
            (None, "name") => Some(self.name.as_str().into()),
            (None, "repeat") => Some(self.repeat.into()),
            (None, "seed") => self.random.then(|| self.seed.into()),
            (None | Some("instance"), _) => self.parameter(name),
            _ => None,
        }
    }
}

/// A bare name that both the solver and the instance have is the solver's.
impl Scope for Planned<'_> {
    fn value(&self, full @ Name { owner, name }: &Name) -> Option<Value> {
        match (owner.as_deref(), name.as_str()) {
            (None, "solver") => Some(self.solver.label.as_str().into()),
            (None, "case") => self.run.case.as_deref().map(Value::from),
            (None, "seed") if self.run.args.get(name).is_none() => {
                self.instance.value(full).or_else(|| Some(self.seed()?.into()))
            }
            (Some("solver"), "seed") if let Some(seed) = self.seed() => {
                Some(self.run.args.get(name).cloned().unwrap_or(seed.into()))
            }
            (Some("solver"), _) => self.run.args.get(name).cloned(),
            (None, _) => self.run.args.get(name).cloned().or_else(|| self.instance.value(full)),
            _ => self.instance.value(full),
        }
    }
}
