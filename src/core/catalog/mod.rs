//! How generators and solvers declare themselves. Validation, `list`, `describe`, the schema and
//! the reference pages all read these declarations.

mod answer;
mod args;
mod bounds;
mod checked;
mod claimed;
mod code;
mod drawing;
mod enumeration;
mod generator;
mod instance;
mod layout;
mod metric;
mod metrics;
mod param;
mod param_types;
mod question;
mod recipe;
mod solver;
mod terminals;
#[cfg(test)]
mod tests;
mod transform;
mod witness;

pub use answer::{Answer, Refusal};
pub use args::{Args, ReadLines};
pub use bounds::Bounds;
pub use checked::Checked;
pub use claimed::Claimed;
pub use code::Code;
pub use drawing::{Dot, Drawing, Ink, Stroke, VertexGroup, Xy};
pub use enumeration::{Count, Enumeration, Family, FamilyRecipe, Maker, Shard};
pub use generator::Generator;
pub use generator::{EdgeModel, Shape, Topology, admit_instance};
pub use instance::{Instance, Kind, Network};
pub use metric::standard;
pub use metric::{Curve, Metric};
pub use metrics::Metrics;
#[doc(hidden)]
pub use param::Domain;
pub use param::{Param, ParamType, Params};
pub use param_types::InputFile;
pub use question::{NthSource, Question};
pub use recipe::Recipe;
pub use solver::{Needs, Problem, Solver, Task};
pub use terminals::{Draw, Role, TerminalError, Terminals};
pub use transform::Transform;
pub use witness::check_walk;
pub use witness::{Witness, WitnessShape};

pub use crate::choice;
pub use crate::graph::random::Rng;

use std::collections::BTreeMap;

use crate::error::unknown;

/// The generators and solvers that specs and commands can name.
#[derive(Default)]
pub struct Catalog {
    /// Each problem by its name, with the code of its checker.
    problems: BTreeMap<&'static str, (&'static Problem, Code)>,
    solvers: Vec<Solver>,
    generators: Vec<Generator>,
    topologies: Vec<Topology>,
    edge_models: Vec<EdgeModel>,
    transforms: Vec<Transform>,
    enumerations: Vec<Enumeration>,
}

/// What a catalog holds.
pub trait Entry {
    fn enter(self, code: Code, catalog: &mut Catalog);
}

/// Puts an entry in its place by name.
fn insert<T>(list: &mut Vec<T>, entry: T, name: fn(&T) -> &'static str) {
    match list.binary_search_by_key(&name(&entry), name) {
        Ok(_) => panic!("`{}` is in the catalog already", name(&entry)),
        Err(place) => list.insert(place, entry),
    }
}

/// A solver brings its problem along, if that is new.
impl Entry for Solver {
    fn enter(mut self, code: Code, catalog: &mut Catalog) {
        self.about.code = code;
        catalog.problems.entry(self.problem.name).or_insert((self.problem, code));
        insert(&mut catalog.solvers, self, |solver| solver.about.name);
    }
}

impl Entry for &'static Problem {
    fn enter(self, code: Code, catalog: &mut Catalog) {
        let earlier = catalog.problems.insert(self.name, (self, code));
        assert!(earlier.is_none(), "`{}` is in the catalog already", self.name);
    }
}

macro_rules! entries {
    ($($entry:ty => $list:ident,)*) => {$(
        impl Entry for $entry {
            fn enter(mut self, code: Code, catalog: &mut Catalog) {
                self.about.code = code;
                insert(&mut catalog.$list, self, |entry| entry.about.name);
            }
        }
    )*};
}

entries! {
    Generator => generators,
    Topology => topologies,
    EdgeModel => edge_models,
    Transform => transforms,
    Enumeration => enumerations,
}

impl Catalog {
    /// Enters declarations whose results depend on `code`.
    ///
    /// # Panics
    /// If a name is taken.
    pub fn add(&mut self, code: Code, entries: impl IntoIterator<Item = impl Entry>) {
        for entry in entries {
            entry.enter(code, self);
        }
    }

    pub fn problem(&self, name: &str) -> Result<&'static Problem, String> {
        self.problem_with_code(name).map(|(problem, _)| problem)
    }

    pub fn problem_with_code(&self, name: &str) -> Result<(&'static Problem, Code), String> {
        self.problems
            .get(name)
            .copied()
            .ok_or_else(|| unknown("problem", name, self.problems.keys()))
    }

    pub fn problems(&self) -> Vec<&'static Problem> {
        self.problems.values().map(|&(problem, _)| problem).collect()
    }

    pub fn transforms(&self) -> &[Transform] {
        &self.transforms
    }

    pub fn transform(&self, name: &str) -> Result<&Transform, String> {
        let found = self.transforms.iter().find(|transform| transform.about.name == name);
        found.ok_or_else(|| {
            unknown("transform", name, self.transforms.iter().map(|it| it.about.name))
        })
    }

    /// The code of all its entries.
    pub fn codes(&self) -> impl Iterator<Item = Code> {
        let abouts = (self.solvers.iter().map(|solver| &solver.about))
            .chain(self.generators.iter().map(|generator| &generator.about))
            .chain(self.topologies.iter().map(|topology| &topology.about))
            .chain(self.edge_models.iter().map(|model| &model.about))
            .chain(self.transforms.iter().map(|transform| &transform.about))
            .chain(self.enumerations.iter().map(|enumeration| &enumeration.about));
        abouts.map(|about| about.code).chain(self.problems.values().map(|&(_, code)| code))
    }

    pub fn solvers(&self) -> &[Solver] {
        &self.solvers
    }

    pub fn solver(&self, name: &str) -> Result<&Solver, String> {
        let found = self.solvers.iter().find(|solver| solver.about.name == name);
        found.ok_or_else(|| unknown("solver", name, self.solvers.iter().map(|it| it.about.name)))
    }

    /// Every name that can follow `generator:`.
    pub fn generator_names(&self) -> impl Iterator<Item = &'static str> {
        let topologies = self.topologies.iter().map(|it| it.about.name);
        let models = self.edge_models.iter().map(|it| it.about.name);
        topologies.chain(models).chain(self.generators.iter().map(|it| it.about.name))
    }

    pub fn generators(&self) -> &[Generator] {
        &self.generators
    }

    pub fn topologies(&self) -> &[Topology] {
        &self.topologies
    }

    pub fn edge_models(&self) -> &[EdgeModel] {
        &self.edge_models
    }
}

/// A check of parameters against one another, made before anything runs.
pub(crate) type Validate = fn(&Args) -> Result<(), String>;

/// What every declaration has.
pub struct About {
    pub name: &'static str,
    /// Markdown. The first sentence is the summary that `list` prints.
    pub help: &'static str,
    pub source: Option<&'static str>,
    pub params: Vec<Param>,
    /// A solver's own metrics, or the facts that a generator knows of its instances.
    pub metrics: &'static [Metric],
    pub random: bool,
    pub validate: Validate,
    pub code: Code,
}

impl About {
    fn new(name: &'static str, help: &'static str) -> Self {
        Self {
            name,
            help,
            source: None,
            params: Vec::new(),
            metrics: &[],
            random: false,
            validate: |_| Ok(()),
            code: Code::Program,
        }
    }

    pub fn summary(&self) -> &'static str {
        self.help.find(". ").map_or(self.help, |end| &self.help[..=end])
    }
}

/// Gives a declaration the builder methods that fill in its [`About`].
macro_rules! about_builders {
    ($declaration:ty) => {
        impl $declaration {
            /// Cites where it comes from: authors, title, and the theorem or section.
            #[must_use]
            pub fn source(mut self, source: &'static str) -> Self {
                self.about.source = Some(source);
                self
            }

            /// Takes the parameters of a [`params!`](crate::params) struct, besides any so far.
            #[must_use]
            pub fn params<P: $crate::catalog::Params>(mut self) -> Self {
                self.about.params.extend(P::declare());
                self
            }

            /// Declares the metrics that it reports of its own.
            #[must_use]
            pub fn metrics(mut self, metrics: &'static [$crate::catalog::Metric]) -> Self {
                self.about.metrics = metrics;
                self
            }

            /// Says that it draws random numbers, which makes the seed part of a run's key.
            #[must_use]
            pub fn random(mut self) -> Self {
                self.about.random = true;
                self
            }

            /// Checks its parameters against one another, before anything runs.
            #[must_use]
            pub fn validate(
                mut self,
                validate: fn(&$crate::catalog::Args) -> Result<(), String>,
            ) -> Self {
                self.about.validate = validate;
                self
            }
        }
    };
}
use about_builders;
