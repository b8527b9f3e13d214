//! The programs that some experiments start.

use std::{collections::HashSet, path::PathBuf, sync::Arc};

use indexmap::IndexMap;
use tempolab_core::error::Error;
use tempolab_spec::{Call, Experiment, Planned, Program, SolverEntry};

use super::runs::{checker_call, solver_call};
use crate::Wanted;

/// A program of a spec, at one of its revisions.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Use {
    pub program: Arc<Program>,
    pub revision: Option<String>,
}

/// Where a program is first used, or if a chosen run needs it, first needed.
pub(crate) struct Place {
    pub spec: PathBuf,
    pub line: usize,
    /// The time limit of its first run.
    pub seconds: f64,
    pub is_needed: bool,
}

#[derive(Default)]
pub struct Uses(IndexMap<Use, Place>);

impl Uses {
    pub fn of(experiments: &[Experiment], wanted: &Wanted) -> Self {
        let mut uses = Self::default();
        for experiment in experiments {
            let mut seen = HashSet::new();
            let needed = needed_runs(experiment, wanted);
            if let Some((analysis, outside)) =
                experiment.analysis.as_ref().and_then(|it| Some((it, it.method.outside()?)))
            {
                let used = Use { program: outside.program.clone(), revision: None };
                uses.add(
                    used,
                    Place::of(experiment, analysis.line, analysis, needed.contains(&true)),
                );
            }
            for (planned, is_needed) in experiment.all_planned().zip(needed) {
                let Planned { run, instance, solver } = planned;
                let revision = planned.revision().map(str::to_owned);
                // A pending instance lacks its later steps.
                if !seen.insert((
                    run.solver,
                    instance.line,
                    instance.steps.len(),
                    revision,
                    is_needed,
                )) {
                    continue;
                }
                let mut add = |call: Call, revision: Option<&str>, line: usize| {
                    let used = Use { program: call.program, revision: revision.map(str::to_owned) };
                    uses.add(used, Place::of(experiment, line, solver, is_needed));
                };
                for call in planned.instance.steps.iter().filter_map(|step| step.call()) {
                    add(call.clone(), None, planned.instance.line);
                }
                if let Some(call) = solver_call(planned) {
                    add(call, planned.revision(), planned.solver.line);
                }
                if let Some(call) = checker_call(planned) {
                    add(call, None, planned.solver.line);
                }
            }
        }
        uses
    }

    fn add(&mut self, used: Use, place: Place) {
        if self.0.get(&used).is_none_or(|known| place.is_needed && !known.is_needed) {
            self.0.insert(used, place);
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&Use, &Place)> {
        self.0.iter()
    }

    /// Those that a chosen run needs.
    pub(crate) fn needed(&self) -> impl Iterator<Item = (&Use, &Place)> {
        self.iter().filter(|(_, place)| place.is_needed)
    }
}

/// For each run, whether it is chosen or one that is chosen is handed its result.
fn needed_runs(experiment: &Experiment, wanted: &Wanted) -> Vec<bool> {
    let is_chosen =
        |planned: Planned| planned.instance.missing.is_none() && wanted.has(experiment, planned);
    let mut needed: Vec<bool> = experiment.all_planned().map(is_chosen).collect();
    let mut open: Vec<usize> = (0..needed.len()).filter(|&index| needed[index]).collect();
    while let Some(index) = open.pop() {
        for (_, other) in experiment.handed_to(index) {
            if !std::mem::replace(&mut needed[other], true) {
                open.push(other);
            }
        }
    }
    needed
}

impl Use {
    /// The program as the spec has it, with this revision.
    pub fn program(&self) -> Program {
        Program { revision: self.revision.clone(), ..Program::clone(&self.program) }
    }
}

impl Place {
    fn of(experiment: &Experiment, line: usize, solver: &SolverEntry, is_needed: bool) -> Self {
        Self { spec: experiment.path.clone(), line, seconds: solver.limits.time, is_needed }
    }

    pub fn error(&self, cause: Error) -> Error {
        Error::at_line(&self.spec, self.line, cause)
    }
}
