//! The names and the words that an experiment's expressions may use.

use indexmap::{IndexMap, IndexSet};
use tempolab_core::{
    catalog::{Curve, Domain, Metric, Param, standard},
    table::XY,
};

use crate::{Body, Item};

pub(crate) type Words = IndexSet<String>;

/// The names of a row that are neither parameter nor metric, and are known before it runs.
pub(super) const OF_INSTANCE: [&str; 3] = ["name", "repeat", "seed"];
pub(super) const OF_RUN: [&str; 2] = ["solver", "case"];
/// The same, known only afterwards.
pub(super) const OF_RESULT: [&str; 2] = ["status", "checked"];

#[derive(Default)]
pub(crate) struct Vocabulary {
    pub instance_params: Words,
    pub instance_names: Words,
    /// Whether there may be further names: those of files that are not on this machine.
    pub has_unknown_names: bool,
    pub cases: Words,
    pub facts: Words,
    pub solvers: Vec<SolverWords>,
    /// Those of `analyse`, if the spec has it.
    pub analysis: Option<SolverWords>,
    pub derived: Words,
    pub glossary: IndexMap<&'static str, Metric>,
    pub curves: IndexMap<&'static str, Curve>,
    /// The words that each parameter can take, or `None` if some entry lets it take any.
    pub choices: IndexMap<String, Option<Words>>,
    /// The parameters that no one declares.
    pub untyped: Words,
    /// Whether an instance entry was too broken to tell its names. Then none is called unknown.
    pub has_gaps: bool,
}

#[derive(Default)]
pub(crate) struct SolverWords {
    pub params: Words,
    pub metrics: Words,
    /// The tables that it declares, each with its columns if those are known.
    pub tables: IndexMap<String, Option<Words>>,
    /// Whether it may have any other table too.
    pub has_open_tables: bool,
    /// Whether it may report any metric at all, as a program may that declares none.
    pub is_open: bool,
    /// Whether it takes parameters that no one declares.
    pub is_program: bool,
}

impl SolverWords {
    pub fn may_have_table(&self, name: &str) -> bool {
        self.has_open_tables || self.tables.contains_key(name)
    }

    pub fn learn_table<'n>(&mut self, name: &str, columns: impl IntoIterator<Item = &'n str>) {
        self.tables.insert(name.to_owned(), Some(columns.into_iter().map(str::to_owned).collect()));
    }

    /// The columns of a table, or `None` if it may have any.
    pub fn columns(&self, table: &str) -> Option<Vec<&str>> {
        match self.tables.get(table) {
            Some(columns) => Some(columns.as_ref()?.iter().map(String::as_str).collect()),
            None => (!self.has_open_tables).then(Vec::new),
        }
    }
}

impl Vocabulary {
    pub fn new() -> Self {
        let mut vocabulary = Self::default();
        vocabulary.learn_facts(standard::ALL);
        vocabulary
    }

    /// Enters metrics in the glossary, and gives their names.
    pub fn define<'m>(&mut self, metrics: impl IntoIterator<Item = &'m Metric>) -> Words {
        let mut names = Words::new();
        for metric in metrics {
            self.glossary.entry(metric.name).or_insert(*metric);
            names.insert(metric.name.to_owned());
        }
        names
    }

    pub fn learn_facts<'m>(&mut self, facts: impl IntoIterator<Item = &'m Metric>) {
        let facts = self.define(facts);
        self.facts.extend(facts);
    }

    /// Notes which words the column `name` can take as this parameter, or as an undeclared one.
    pub fn learn_choices(&mut self, name: &str, param: Option<&Param>) {
        if param.is_none() {
            self.untyped.insert(name.to_owned());
        }
        let known = self.choices.entry(name.to_owned()).or_insert_with(|| Some(Words::new()));
        match (known.as_mut(), param.map(|param| param.domain)) {
            (Some(words), Some(Domain::Choice(choices))) => {
                words.extend(choices.iter().map(|&word| word.to_owned()));
            }
            _ => *known = None,
        }
    }

    pub fn learn_instance_param(&mut self, name: &str, param: Option<&Param>) {
        self.instance_params.insert(name.to_owned());
        self.learn_choices(name, param);
    }

    /// The bare names that the rows of some solvers have.
    pub fn bare<'s>(&'s self, solvers: &[&'s SolverWords]) -> IndexSet<&'s str> {
        let own = solvers.iter().flat_map(|words| words.metrics.iter().chain(&words.params));
        let words = self.derived.iter().chain(own).chain(&self.facts).chain(&self.instance_params);
        words.map(String::as_str).chain(OF_INSTANCE).chain(OF_RUN).chain(OF_RESULT).collect()
    }

    /// Gives the columns of a declared curve their titles in a plot of it.
    pub fn title_curve(&self, item: &mut Item) {
        let (Some(over), Body::Plot(plot)) = (&item.selection.over, &mut item.body) else { return };
        let name = over.table.as_str();
        let titles = self.curves.get(name).map_or(["x", name], |curve| [curve.x, curve.y]);
        for term in plot.x.iter_mut().chain(&mut plot.y) {
            let column = XY.iter().position(|column| *column == term.text);
            term.heading = term.heading.take().or(column.map(|at| titles[at].to_owned()));
        }
    }

    pub fn is_metric(&self, name: &str) -> bool {
        self.glossary.contains_key(name) || self.derived.contains(name) || self.facts.contains(name)
    }

    /// Whether every row has this name already, so that the spec cannot give it another meaning.
    pub fn is_taken(name: &str) -> bool {
        OF_INSTANCE.contains(&name) || OF_RUN.contains(&name) || OF_RESULT.contains(&name)
    }
}
