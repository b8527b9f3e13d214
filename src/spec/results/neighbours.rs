//! Finds the run that differs from another in one parameter, for `at`.

use std::{cell::RefCell, collections::HashMap};

use tempolab_core::{
    catalog::Args,
    expr::{Expr, Name, Scope},
};

use crate::{Counterpart, Experiment, Planned};

/// For each condition that has been asked for, each run's neighbour that meets it.
#[derive(Default)]
pub(super) struct Neighbours(RefCell<Vec<(Expr, Vec<Counterpart>)>>);

impl Neighbours {
    /// The run that meets `condition`, which reads one parameter, and is otherwise like the run at `index`.
    pub fn of(&self, experiment: &Experiment, index: usize, condition: &Expr) -> Option<usize> {
        let mut known = self.0.borrow_mut();
        if let Some((_, neighbours)) = known.iter().find(|(other, _)| other == condition) {
            return neighbours[index].one();
        }
        let neighbours = find_all(experiment, condition);
        let found = neighbours[index].one();
        known.push((condition.clone(), neighbours));
        found
    }
}

fn find_all(experiment: &Experiment, condition: &Expr) -> Vec<Counterpart> {
    let (varied, _) = condition.names().next().expect("the parser sees to it");
    let runs = (0..experiment.runs.len()).map(|index| experiment.planned(index));
    let rests: Vec<Rest> = runs.clone().map(|run| all_but(varied, run)).collect();
    let mut meeting = HashMap::new();
    for (index, run) in runs.enumerate() {
        if condition.holds(&run) == Some(true) {
            let entry = meeting.entry(&rests[index]).or_insert(Counterpart::None);
            *entry = entry.and(Counterpart::One(index));
        }
    }
    rests.iter().map(|rest| meeting.get(rest).copied().unwrap_or(Counterpart::None)).collect()
}

/// What tells a run from others, but for one name and for what `bind` computes.
#[derive(PartialEq, Eq, Hash)]
struct Rest {
    own: Args,
    of_instance: Args,
    of_solver: Args,
}

fn all_but(varied: &Name, planned @ Planned { run, instance, solver }: Planned) -> Rest {
    let is_varied = |owner: Option<&str>, name: &str| {
        name == varied.name && varied.owner.as_deref().is_none_or(|own| Some(own) == owner)
    };
    let mut own = Args::default();
    for name in
        ["solver", "name", "case", "repeat"].into_iter().filter(|name| !is_varied(None, name))
    {
        if let Some(value) = planned.value(&Name { owner: None, name: name.to_owned() }) {
            own.set(name, value);
        }
    }
    let counts = |owner, bound: &[String], name: &str| {
        !is_varied(Some(owner), name) && !bound.iter().any(|bound| bound == name)
    };
    let mut of_instance = Args::default();
    for name in
        instance.parameters().filter(|name| counts("instance", &instance.columns.bound, name))
    {
        if let Some(value) = instance.parameter(name) {
            of_instance.set(name, value);
        }
    }
    let mut of_solver = Args::clone(&run.args);
    of_solver.retain(|name| counts("solver", &solver.bound, name));
    Rest { own, of_instance, of_solver }
}
