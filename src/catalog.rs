//! How generators and solvers declare themselves. Validation, `list`, `describe`, the schema and
//! the reference pages all read these declarations.

use tempolab_core::catalog::{self as entries, Code, Entry};
pub use tempolab_core::catalog::{
    Answer, Args, Bounds, Checked, Curve, Generator, Instance, Kind, Metric, Needs, Network,
    ParamType, Params, Problem, Refusal, Rng, Solver, Task, Transform, Witness, WitnessShape,
};
pub use tempolab_core::table::Table;

/// The generators and solvers that specs and commands can name.
///
/// The results of what a program adds are cached under a digest of that whole program. Each method
/// that adds something panics if its name is taken.
#[derive(Default)]
pub struct Catalog(entries::Catalog);

impl Catalog {
    /// Everything that tempolab ships.
    pub fn builtin() -> Self {
        let mut entries = entries::Catalog::default();
        tempolab_generators::register(&mut entries);
        tempolab_arrival::register(&mut entries);
        tempolab_exploration::register(&mut entries);
        tempolab_journeys::register(&mut entries);
        tempolab_modulus::register(&mut entries);
        tempolab_restless::register(&mut entries);
        tempolab_risk::register(&mut entries);
        tempolab_spanner::register(&mut entries);
        Self(entries)
    }

    /// Adds a solver, and its problem if that is new.
    #[must_use]
    pub fn with_solver(self, solver: Solver) -> Self {
        self.with(solver)
    }

    /// Adds a generator.
    #[must_use]
    pub fn with_generator(self, generator: Generator) -> Self {
        self.with(generator)
    }

    /// Adds a transform.
    #[must_use]
    pub fn with_transform(self, transform: Transform) -> Self {
        self.with(transform)
    }

    /// Adds a problem that has no solver here, so that outside programs can name it and be checked.
    #[must_use]
    pub fn with_problem(self, problem: &'static Problem) -> Self {
        self.with(problem)
    }

    fn with(mut self, entry: impl Entry) -> Self {
        self.0.add(Code::Program, [entry]);
        self
    }

    /// The problem of this name, for a solver of your own to share its metrics and its checker.
    ///
    /// # Errors
    /// If there is none.
    pub fn problem(&self, name: &str) -> Result<&'static Problem, String> {
        self.0.problem(name)
    }

    #[doc(hidden)]
    pub fn entries(&self) -> &entries::Catalog {
        &self.0
    }
}
