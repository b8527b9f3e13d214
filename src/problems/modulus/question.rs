//! The parameters that pose a question, and the family that they name.

use tempolab_core::{
    catalog::{Args, Bounds, Param, Params, Refusal, Task, choice},
    expr::Formula,
    graph::Contacts,
    params,
};

use super::{Family, Penalty, Precision};

params! {
    pub(super) struct Lateness {
        /// How `phi` enters a path's usage of an edge: as a factor at the edge's own time
        /// (`edge-product`) or at the arrival (`path-product`), or as 1 / (1 − φ) with φ summed over
        /// the path (`edge-sum`) or taken at the arrival (`path-sum`). By default `path-product` if
        /// there is a `phi`, otherwise `none`.
        penalty: Option<Penalty>;
        /// The penalty function φ. On the instance's times it must be finite, never negative and
        /// never decreasing.
        phi: Option<Formula>;
    }
}

impl Lateness {
    pub fn penalty(&self) -> Penalty {
        let default = if self.phi.is_some() { Penalty::PathProduct } else { Penalty::None };
        self.penalty.unwrap_or(default)
    }

    /// φ at a time.
    pub fn at(&self, time: f64) -> f64 {
        self.phi.as_ref().map_or(0.0, |phi| phi.at(time))
    }

    pub fn validate(args: &Args) -> Result<(), String> {
        let lateness: Self = args.read();
        if lateness.penalty() != Penalty::None && lateness.phi.is_none() {
            return Err("`penalty` needs `phi`, an expression in t such as exp(t / 10)".to_owned());
        }
        Ok(())
    }

    /// The task's time-respecting paths under this penalty.
    pub fn family<'a>(&self, task: &Task<'a>) -> Result<Family<'a>, Refusal> {
        self.family_in(task.contacts()?, task)
    }

    fn family_in<'a>(&self, network: &'a Contacts, task: &Task) -> Result<Family<'a>, Refusal> {
        let family = Family::time_respecting(network, task.source()?, task.target()?)?;
        Ok(family.penalised(self.penalty(), |time| self.at(time))?)
    }
}

choice! {
    pub(super) enum Paths {
        TimeRespecting = "time-respecting",
        Static = "static",
    }
}

params! {
    pub(super) struct Goal {
        /// The exponent of the energy. Near 1 the modulus counts disjoint paths; for large p it
        /// follows the shortest one.
        p: f64 = 2 => Bounds::at_least(1.0).at_most(f64::INFINITY);
        /// Which paths count. `static` takes all paths of the underlying graph, whatever their times.
        family: Paths = "time-respecting";
        /// The relative gap between the bounds at which to stop.
        tolerance: f64 = 1e-6 => Bounds::at_least(1e-12).below(1.0);
    }
}

params! {
    pub(super) struct Budget {
        /// The most paths to generate. A run that they do not suffice for gives its bounds so far.
        max_paths: usize = 100_000 => Bounds::at_least(1.0);
    }
}

pub(super) struct Question {
    pub goal: Goal,
    pub lateness: Lateness,
}

impl Params for Question {
    fn declare() -> Vec<Param> {
        [Goal::declare(), Lateness::declare()].concat()
    }

    fn read(args: &Args) -> Self {
        Self { goal: args.read(), lateness: args.read() }
    }
}

impl Question {
    pub fn validate(args: &Args) -> Result<(), String> {
        let Self { goal, lateness } = args.read();
        if goal.family == Paths::Static && lateness.penalty() != Penalty::None {
            return Err(
                "static paths have no times to penalise: leave out `penalty` and `phi`".into()
            );
        }
        Lateness::validate(args)
    }

    pub fn family<'a>(&self, task: &Task<'a>) -> Result<Family<'a>, Refusal> {
        self.family_in(task.contacts()?, task)
    }

    /// The same in another network on the task's vertices.
    pub fn family_in<'a>(&self, network: &'a Contacts, task: &Task) -> Result<Family<'a>, Refusal> {
        match self.goal.family {
            Paths::TimeRespecting => self.lateness.family_in(network, task),
            Paths::Static => Ok(Family::connecting(network, task.source()?, task.target()?)?),
        }
    }

    pub fn precision(&self, task: &Task) -> Precision {
        Precision { tolerance: self.goal.tolerance, max_paths: task.params::<Budget>().max_paths }
    }
}
