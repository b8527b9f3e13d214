//! Problems, and the solvers that answer them.

use std::panic::RefUnwindSafe;

use super::{
    About, Answer, Args, Checked, Curve, Drawing, Instance, Kind, Metric, Metrics, Network, Param,
    ParamType, Params, Refusal, Rng, Validate, Witness, WitnessShape, about_builders,
};
use crate::{
    graph::{Contacts, RandomEdges, Snapshots, TravelTimes, Vertex, random},
    table::VERTICES,
};

/// The terminals without which a problem cannot be posed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Needs {
    /// Neither.
    Nothing,
    /// A source.
    Source,
    /// Both.
    SourceAndTarget,
}

/// Says how far it has verified an answer, or else what is wrong with it.
type Checker = fn(&Task, &Answer) -> Result<Checked, String>;

/// Refuses parameters that make no sense for an instance. It must not take much longer than reading
/// the instance does.
type Precheck = fn(&Task) -> Result<(), Refusal>;

/// A question that several solvers can answer: its input, parameters, metrics and checker.
pub struct Problem {
    #[doc(hidden)]
    pub name: &'static str,
    #[doc(hidden)]
    pub help: &'static str,
    #[doc(hidden)]
    pub takes: &'static [Kind],
    /// Whether it is defined for contacts that have travel times.
    takes_travel: bool,
    /// Whether its checker follows the rules of a timetable.
    takes_timetables: bool,
    /// The parameters that have other defaults there, with the text of those.
    travel_defaults: &'static [(&'static str, &'static str)],
    #[doc(hidden)]
    pub needs: Needs,
    /// The parameters that define the question. Every solver of it takes them.
    #[doc(hidden)]
    pub params: fn() -> Vec<Param>,
    #[doc(hidden)]
    pub validate: Validate,
    #[doc(hidden)]
    pub precheck: Option<Precheck>,
    #[doc(hidden)]
    pub metrics: &'static [Metric],
    #[doc(hidden)]
    pub per_vertex: &'static [Metric],
    #[doc(hidden)]
    pub witness: WitnessShape,
    /// Whether its checker reads a witness.
    takes_witness: bool,
    checker: Option<Checker>,
}

impl Problem {
    /// A problem on these kinds of instance, whose answers have these metrics.
    pub const fn new(
        name: &'static str,
        help: &'static str,
        takes: &'static [Kind],
        metrics: &'static [Metric],
    ) -> Self {
        Self {
            name,
            help,
            takes,
            metrics,
            per_vertex: &[],
            takes_travel: false,
            takes_timetables: false,
            travel_defaults: &[],
            needs: Needs::Nothing,
            params: Vec::new,
            validate: |_| Ok(()),
            precheck: None,
            witness: WitnessShape::Json,
            takes_witness: true,
            checker: None,
        }
    }

    /// Declares the parameters that define the question, which every solver of it takes.
    #[must_use]
    pub const fn params<P: Params>(self) -> Self {
        Self { params: P::declare, ..self }
    }

    /// Declares the values that its answers have for each vertex, and that its checker reads.
    #[must_use]
    pub const fn per_vertex(self, measures: &'static [Metric]) -> Self {
        Self { per_vertex: measures, ..self }
    }

    /// Sets the checker, which runs on every answer. It says how far it has verified the answer, or
    /// else what is wrong with it.
    #[must_use]
    pub const fn checker(self, checker: Checker) -> Self {
        Self { checker: Some(checker), ..self }
    }

    /// Declares that its solvers and its checker heed the [travel times](Contacts::travel_times) of
    /// contacts. Otherwise an instance that has them is `unsupported`.
    #[must_use]
    pub const fn with_travel_times(self) -> Self {
        Self { takes_travel: true, ..self }
    }

    /// Declares that its checker follows the rules of a timetable, and heeds travel times.
    #[doc(hidden)]
    #[must_use]
    pub const fn with_timetables(self) -> Self {
        Self { takes_timetables: true, ..self.with_travel_times() }
    }

    /// Gives some parameters other defaults where the contacts have travel times.
    #[doc(hidden)]
    #[must_use]
    pub const fn defaults_with_travel_times(
        self,
        travel_defaults: &'static [(&str, &str)],
    ) -> Self {
        Self { travel_defaults, ..self }
    }

    /// What takes the place of the usual defaults where the contacts have travel times.
    #[doc(hidden)]
    pub fn travel_defaults(&self, is_given: impl Fn(&str) -> bool) -> Args {
        let mut args = Args::default();
        for &(name, text) in self.travel_defaults.iter().filter(|(name, _)| !is_given(name)) {
            let value = Param::find(&(self.params)(), name).and_then(|param| param.parse(text));
            args.set(name, value.expect("a default is a valid value"));
        }
        args
    }

    /// Refuses an instance whose timetable or travel times the problem would ignore.
    #[doc(hidden)]
    pub fn supports(&self, instance: &Instance) -> Result<(), Refusal> {
        if !self.takes_timetables {
            let name = format_args!("`{}`", self.name);
            instance.refuse_timetable(name).map_err(Refusal::Unsupported)?;
        }
        if self.takes_travel || !instance.has_travel_times() {
            return Ok(());
        }
        Err(Refusal::Unsupported(format!(
            "the contacts have travel times, for which `{}` is not defined; `columns` can leave \
             them out, as in columns=travel=_",
            self.name
        )))
    }

    /// Says which terminals an instance must have. By default it needs none.
    #[must_use]
    pub const fn needs(self, needs: Needs) -> Self {
        Self { needs, ..self }
    }

    /// Says how an outside program's witness is read for the checker. By default it stays JSON.
    #[must_use]
    pub const fn witness(self, witness: WitnessShape) -> Self {
        Self { witness, ..self }
    }

    /// Declares that its checker reads no witness. An answer that has one is then checked as `no`.
    #[doc(hidden)]
    #[must_use]
    pub const fn without_witness(self) -> Self {
        Self { takes_witness: false, ..self }
    }

    /// Checks the problem's parameters against one another, before anything runs.
    #[doc(hidden)]
    pub const fn validate(self, validate: Validate) -> Self {
        Self { validate, ..self }
    }

    /// Checks the problem's parameters against a file of contacts, before anything runs.
    #[doc(hidden)]
    pub const fn precheck(self, precheck: Precheck) -> Self {
        Self { precheck: Some(precheck), ..self }
    }

    /// Whether it can be posed on an instance of this kind, with or without each terminal.
    #[doc(hidden)]
    pub fn accepts(&self, kind: Kind, [source, target]: [bool; 2]) -> Result<(), String> {
        if !self.takes.contains(&kind) {
            let takes: Vec<_> = self.takes.iter().map(Kind::to_string).collect();
            Err(format!("takes {}, but the instance has {kind}", takes.join(" or ")))
        } else if self.needs != Needs::Nothing && !source {
            Err("needs a source: give the instance `source`, the name of a vertex".to_owned())
        } else if self.needs == Needs::SourceAndTarget && !target {
            Err("needs a target: give the instance `target`, the name of a vertex".to_owned())
        } else {
            Ok(())
        }
    }

    /// How far `answer` is verified, or else what is wrong with it.
    #[doc(hidden)]
    pub fn check(&self, task: &Task, answer: &Answer) -> Result<Checked, String> {
        self.supports(task.instance)?;
        let is_empty = self.metrics.iter().all(|&metric| answer.get(metric).is_none());
        if is_empty && !self.metrics.is_empty() {
            let names: Vec<_> = self.metrics.iter().map(|metric| metric.name).collect();
            return Err(format!(
                "the answer has none of the problem's metrics: {}",
                names.join(", ")
            ));
        }
        if answer.witness().is_some_and(|witness| !witness.fits(self.witness)) {
            return Err(Witness::MISSHAPEN.to_owned());
        }
        let Some(checker) = self.checker else { return Ok(Checked::No) };
        let level = checker(task, answer)?;
        Ok(level.min(Checked::of_part(self.takes_witness || answer.witness().is_none())))
    }
}

/// A method for a [`Problem`].
pub struct Solver {
    #[doc(hidden)]
    pub about: About,
    #[doc(hidden)]
    pub problem: &'static Problem,
    solve: fn(&Task) -> Result<Answer, Refusal>,
    takes_timetables: bool,
    #[doc(hidden)]
    pub curves: &'static [Curve],
    #[doc(hidden)]
    pub effort: &'static [Metric],
    #[doc(hidden)]
    pub draw: fn(&Task, &Answer) -> Result<Drawing, Refusal>,
}

about_builders!(Solver);

impl Solver {
    /// A solver. The first sentence of `help` is its summary.
    pub fn new(
        name: &'static str,
        help: &'static str,
        problem: &'static Problem,
        solve: fn(&Task) -> Result<Answer, Refusal>,
    ) -> Self {
        let about = About { params: (problem.params)(), ..About::new(name, help) };
        let draw = |task: &Task, answer: &Answer| Ok(Drawing::of_answer(task.instance, answer));
        Self { about, problem, solve, takes_timetables: false, curves: &[], effort: &[], draw }
    }

    /// Runs the solver, unless the instance is one that its problem does not support.
    #[doc(hidden)]
    pub fn solve(&self, task: &Task) -> Result<Answer, Refusal> {
        self.problem.supports(task.instance)?;
        if !self.takes_timetables {
            let name = format_args!("`{}`", self.about.name);
            task.instance.refuse_timetable(name).map_err(Refusal::Unsupported)?;
        }
        (self.solve)(task)
    }

    /// Declares that it follows the rules of a timetable.
    #[doc(hidden)]
    #[must_use]
    pub fn with_timetables(self) -> Self {
        Self { takes_timetables: true, ..self }
    }

    /// Declares the curves that it reports.
    #[must_use]
    pub fn curves(self, curves: &'static [Curve]) -> Self {
        Self { curves, ..self }
    }

    /// Says which of its metrics measure its own work. No checker can verify those, so each need only
    /// be a number from 0 up. The problem's checker answers for the others.
    #[doc(hidden)]
    #[must_use]
    pub fn effort(self, effort: &'static [Metric]) -> Self {
        Self { effort, ..self }
    }

    /// Replaces the usual picture of an answer, which is its witness on the graph. `draw` is called
    /// when a report is written, with the stored metrics and witness.
    #[doc(hidden)]
    pub fn picture(self, draw: fn(&Task, &Answer) -> Result<Drawing, Refusal>) -> Self {
        Self { draw, ..self }
    }

    /// Its problem's metrics, then its own.
    #[doc(hidden)]
    pub fn all_metrics(&self) -> impl Iterator<Item = &'static Metric> + use<> {
        self.problem.metrics.iter().chain(self.about.metrics)
    }

    /// Verifies that an answer has only declared metrics, sound tables and no absurd effort, and then
    /// runs the problem's checker on it.
    #[doc(hidden)]
    pub fn verify(&self, task: &Task, answer: &Answer) -> Result<Checked, String> {
        for name in answer.metrics.keys() {
            if self.all_metrics().all(|metric| metric.name != name) {
                return Err(format!("`{name}` is reported, but not declared"));
            }
        }
        for (name, table) in &answer.tables {
            if name == VERTICES && table.len() != task.instance.names().count() {
                return Err(format!("the table `{name}` has not one line for each vertex"));
            }
            let in_table =
                |(line, fault)| format!("line {} of the table `{name}`: {fault}", line + 1);
            table.check_key().map_err(in_table)?;
        }
        for &metric in self.effort {
            answer.expect_within(metric, 0.0..=f64::INFINITY)?;
        }
        self.problem.check(task, answer)
    }

    #[doc(hidden)]
    pub fn validate_args(&self, args: &Args) -> Result<(), String> {
        (self.problem.validate)(args).and_then(|()| (self.about.validate)(args))
    }
}

/// One question put to a solver: an instance, parameters and a seed.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    #[doc(hidden)]
    pub instance: &'a Instance,
    #[doc(hidden)]
    pub args: &'a Args,
    #[doc(hidden)]
    pub seed: u64,
    listener: Option<Listener<'a>>,
}

/// Hears what a solver has settled so far.
type Listener<'a> = &'a (dyn Fn(Metrics) + Sync + RefUnwindSafe);

macro_rules! network_accessors {
    ($($name:ident: $variant:ident,)*) => {$(
        #[doc = concat!("The network as [`", stringify!($variant), "`].")]
        ///
        /// # Errors
        /// If it is of another kind.
        pub fn $name(&self) -> Result<&'a $variant, Refusal> {
            match self.instance.network() {
                Network::$variant(network) => Ok(network),
                other => Err(Refusal::Invalid(format!(
                    "expected {}, but the instance has {}", Kind::$variant, other.kind()
                ))),
            }
        }
    )*};
}

impl<'a> Task<'a> {
    #[doc(hidden)]
    pub fn new(instance: &'a Instance, args: &'a Args, seed: u64) -> Self {
        Self { instance, args, seed, listener: None }
    }

    #[doc(hidden)]
    pub fn heard_by(self, listener: Listener<'a>) -> Self {
        Self { listener: Some(listener), ..self }
    }

    /// Tells what is settled so far. If the run passes a limit, its row keeps the last of these.
    #[doc(hidden)]
    pub fn report_progress(&self, so_far: Answer) {
        if let Some(listener) = self.listener {
            listener(so_far.metrics);
        }
    }

    /// The instance.
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// The parameters of the solver or of its problem, as their [`params!`](crate::params) struct.
    pub fn params<P: Params>(&self) -> P {
        self.args.read()
    }

    /// One parameter by its name, such as one that the problem declares: `task.param::<bool>("strict")`.
    ///
    /// # Errors
    /// If there is none of this name and type.
    pub fn param<T: ParamType>(&self, name: &str) -> Result<T, Refusal> {
        T::read(self.args.get(name)).ok_or_else(|| {
            Refusal::Invalid(format!("there is no parameter `{name}` of the type asked for"))
        })
    }

    /// The seed, for a solver that was declared [`random`](Solver::random). Otherwise 0.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// A random generator for that seed.
    pub fn rng(&self) -> Rng {
        random::seeded(self.seed)
    }

    /// The source.
    ///
    /// # Errors
    /// If the instance has none.
    pub fn source(&self) -> Result<Vertex, Refusal> {
        self.instance.source().ok_or_else(|| Refusal::Invalid("`source` is missing".to_owned()))
    }

    /// The target.
    ///
    /// # Errors
    /// If the instance has none.
    pub fn target(&self) -> Result<Vertex, Refusal> {
        self.instance.target().ok_or_else(|| Refusal::Invalid("`target` is missing".to_owned()))
    }

    network_accessors! {
        contacts: Contacts,
        random_edges: RandomEdges,
        travel_times: TravelTimes,
        snapshots: Snapshots,
    }
}

/// Lets a checker, whose faults are text, use `?` on a task's accessors.
impl From<Refusal> for String {
    fn from(refusal: Refusal) -> Self {
        refusal.to_string()
    }
}
