//! How generators and solvers declare themselves. Validation, `list`, `describe`, the schema and
//! the reference pages all read these declarations.

mod answer;
mod args;
mod bounds;
mod checked;
mod code;
mod drawing;
#[cfg(test)]
mod fingerprint;
mod generator;
mod instance;
mod layout;
mod metric;
mod metrics;
mod param;
mod param_types;
mod recipe;
mod solver;
mod terminals;
#[cfg(test)]
mod tests;
mod transform;
mod witness;

pub use answer::{Answer, Refusal};
pub use args::Args;
pub use bounds::Bounds;
pub use checked::Checked;
pub(crate) use code::Code;
pub(crate) use drawing::{Dot, Drawing, Ink, Stroke, VertexGroup, Xy};
pub use generator::Generator;
pub(crate) use generator::{EdgeModel, Shape, Topology, admit_instance};
pub use instance::{Instance, Kind, Network};
pub(crate) use metric::standard;
pub use metric::{Curve, Metric};
pub(crate) use metrics::Metrics;
#[doc(hidden)]
pub use param::Domain;
pub use param::{Param, ParamType, Params};
pub(crate) use param_types::InputFile;
pub(crate) use recipe::Recipe;
pub(crate) use solver::Listener;
pub use solver::{Needs, Problem, Solver, Task};
pub(crate) use terminals::{Draw, Role, TerminalError, Terminals};
pub use transform::Transform;
pub(crate) use witness::check_walk;
pub use witness::{Witness, WitnessShape};

pub(crate) use crate::choice;
pub use crate::graph::random::Rng;

use std::collections::BTreeMap;

use crate::{
    digest::{Digest, KeyHasher},
    error::unknown,
};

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
}

/// Enters a built-in [`Solver`], [`Generator`], [`Topology`], [`EdgeModel`] or [`Transform`] in the
/// catalog, under the fingerprint of the folder that it stands in.
macro_rules! builtin {
    ($declaration:expr) => {
        inventory::submit! {
            $crate::catalog::Builtin(|catalog| {
                let code = $crate::catalog::Code::of_module(module_path!());
                $crate::catalog::Entry::enter($declaration, code, catalog);
            })
        }
    };
}
pub(crate) use builtin;

pub(crate) struct Builtin(pub fn(&mut Catalog));
inventory::collect!(Builtin);

/// What a catalog holds.
pub(crate) trait Entry {
    fn enter(self, code: Code, catalog: &mut Catalog);
}

/// Puts an entry in its place by name, since the order of linking is arbitrary.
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
}

impl Catalog {
    /// Everything that tempolab ships.
    pub fn builtin() -> Self {
        let mut catalog = Self::default();
        for Builtin(enter) in inventory::iter::<Builtin> {
            enter(&mut catalog);
        }
        catalog
    }

    /// Adds a solver. Its results are cached under a digest of the running program.
    ///
    /// # Panics
    /// If its name is taken.
    #[must_use]
    pub fn with_solver(mut self, solver: Solver) -> Self {
        solver.enter(Code::Program, &mut self);
        self
    }

    /// Adds a generator. Its instances are known by a digest of the running program.
    ///
    /// # Panics
    /// If its name is taken.
    #[must_use]
    pub fn with_generator(mut self, generator: Generator) -> Self {
        generator.enter(Code::Program, &mut self);
        self
    }

    /// Adds a transform. What it makes is known by a digest of the running program.
    ///
    /// # Panics
    /// If its name is taken.
    #[must_use]
    pub fn with_transform(mut self, transform: Transform) -> Self {
        transform.enter(Code::Program, &mut self);
        self
    }

    /// Adds a problem that has no solver here, so that outside programs can name it and be checked.
    ///
    /// # Panics
    /// If its name is taken.
    #[must_use]
    pub fn with_problem(mut self, problem: &'static Problem) -> Self {
        let earlier = self.problems.insert(problem.name, (problem, Code::Program));
        assert!(earlier.is_none(), "`{}` is in the catalog already", problem.name);
        self
    }

    /// The problem of this name, for a solver of your own to share its metrics and its checker.
    ///
    /// # Errors
    /// If there is none.
    pub fn problem(&self, name: &str) -> Result<&'static Problem, String> {
        self.problem_with_code(name).map(|(problem, _)| problem)
    }

    pub(crate) fn problem_with_code(&self, name: &str) -> Result<(&'static Problem, Code), String> {
        self.problems
            .get(name)
            .copied()
            .ok_or_else(|| unknown("problem", name, self.problems.keys()))
    }

    pub(crate) fn problems(&self) -> Vec<&'static Problem> {
        self.problems.values().map(|&(problem, _)| problem).collect()
    }

    pub(crate) fn transforms(&self) -> &[Transform] {
        &self.transforms
    }

    pub(crate) fn transform(&self, name: &str) -> Result<&Transform, String> {
        let found = self.transforms.iter().find(|transform| transform.about.name == name);
        found.ok_or_else(|| {
            unknown("transform", name, self.transforms.iter().map(|it| it.about.name))
        })
    }

    /// A digest of all the code that can change a result. A worker process must have the same digest
    /// as the process that planned its runs.
    pub(crate) fn build(&self) -> Digest {
        let abouts = self
            .solvers
            .iter()
            .map(|it| &it.about)
            .chain(self.generators.iter().map(|it| &it.about));
        let abouts = abouts
            .chain(self.topologies.iter().map(|it| &it.about))
            .chain(self.edge_models.iter().map(|it| &it.about))
            .chain(self.transforms.iter().map(|it| &it.about));
        let mut fields = KeyHasher::default();
        for about in abouts {
            fields.add(about.name, about.code.fingerprint());
        }
        for (name, (_, code)) in &self.problems {
            fields.add(name, code.fingerprint());
        }
        fields.add("formats", Code::of_module("tempolab::formats").fingerprint()).digest()
    }

    pub(crate) fn solvers(&self) -> &[Solver] {
        &self.solvers
    }

    pub(crate) fn solver(&self, name: &str) -> Result<&Solver, String> {
        let found = self.solvers.iter().find(|solver| solver.about.name == name);
        found.ok_or_else(|| unknown("solver", name, self.solvers.iter().map(|it| it.about.name)))
    }

    /// Every name that can follow `generator:`.
    pub(crate) fn generator_names(&self) -> impl Iterator<Item = &'static str> {
        let topologies = self.topologies.iter().map(|it| it.about.name);
        let models = self.edge_models.iter().map(|it| it.about.name);
        topologies.chain(models).chain(self.generators.iter().map(|it| it.about.name))
    }

    pub(crate) fn generators(&self) -> &[Generator] {
        &self.generators
    }

    pub(crate) fn topologies(&self) -> &[Topology] {
        &self.topologies
    }

    pub(crate) fn edge_models(&self) -> &[EdgeModel] {
        &self.edge_models
    }
}

/// A check of parameters against one another, made before anything runs.
pub(crate) type Validate = fn(&Args) -> Result<(), String>;

/// What every declaration has.
pub(crate) struct About {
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
        #[allow(dead_code, reason = "not every kind of declaration uses each")]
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
