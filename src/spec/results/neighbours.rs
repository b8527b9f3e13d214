//! Finds the run that differs from another in one parameter, for `at`.

use std::{cell::RefCell, collections::HashMap};

use tempolab_core::expr::{Expr, Name};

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
    let rests: Vec<String> = runs.clone().map(|run| all_but(varied, run)).collect();
    let mut meeting = HashMap::new();
    for (index, run) in runs.enumerate() {
        if condition.holds(&run) == Some(true) {
            let entry = meeting.entry(&rests[index]).or_insert(Counterpart::None);
            *entry = entry.and(Counterpart::One(index));
        }
    }
    rests.iter().map(|rest| meeting.get(rest).copied().unwrap_or(Counterpart::None)).collect()
}

/// What tells a run from others, but for `varied` and for what `bind` computes.
fn all_but(varied: &Name, Planned { run, instance, solver }: Planned) -> String {
    let mut values = vec![
        ("solver", solver.label.clone()),
        ("name", instance.name.clone()),
        ("case", run.case.clone().unwrap_or_default()),
        ("repeat", instance.repeat.to_string()),
    ];
    if varied.owner.is_none() {
        values.retain(|(name, _)| *name != varied.name);
    }
    let of_instance =
        instance.parameters().map(|name| ("instance", name, instance.parameter(name)));
    let of_solver = run.args.iter().map(|(name, value)| ("solver", name, Some(value.clone())));
    for (owner, name, value) in of_instance.chain(of_solver) {
        let is_varied = name == varied.name && varied.owner.as_deref().is_none_or(|it| it == owner);
        let bound = if owner == "instance" { &instance.columns.bound } else { &solver.bound };
        if !is_varied && !bound.iter().any(|it| it == name) {
            values.push((name, format!("{owner} {value:?}")));
        }
    }
    format!("{values:?}")
}
