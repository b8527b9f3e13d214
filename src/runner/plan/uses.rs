//! The programs that some experiments start.

use std::{collections::HashSet, path::PathBuf, sync::Arc};

use indexmap::IndexMap;
use tempolab_core::error::Error;
use tempolab_spec::{Call, Experiment, Planned, Program};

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
            for planned in experiment.all_planned() {
                let Planned { run, instance, .. } = planned;
                let is_needed = instance.missing.is_none() && wanted.has(experiment, planned);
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
                let seconds = planned.solver.limits.time;
                let mut add = |call: Call, revision: Option<&str>, line: usize| {
                    let used = Use { program: call.program, revision: revision.map(str::to_owned) };
                    if uses.0.get(&used).is_none_or(|known| is_needed && !known.is_needed) {
                        uses.0.insert(
                            used,
                            Place { spec: experiment.path.clone(), line, seconds, is_needed },
                        );
                    }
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

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&Use, &Place)> {
        self.0.iter()
    }

    /// Those that a chosen run needs.
    pub(crate) fn needed(&self) -> impl Iterator<Item = (&Use, &Place)> {
        self.iter().filter(|(_, place)| place.is_needed)
    }
}

impl Use {
    /// The program as the spec has it, with this revision.
    pub fn program(&self) -> Program {
        Program { revision: self.revision.clone(), ..Program::clone(&self.program) }
    }
}

impl Place {
    pub fn error(&self, cause: Error) -> Error {
        Error::at_line(&self.spec, self.line, cause)
    }
}
