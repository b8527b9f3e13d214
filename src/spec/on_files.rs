//! Finds the mistakes that only an instance file shows: a vertex that it lacks, or a parameter that
//! does not suit it.

use std::collections::HashSet;

use indexmap::IndexMap;
use tempolab_core::catalog::{Refusal, Role, Task, TerminalError};

use crate::{
    Experiment, Spec, Step, files,
    source::{ByteRange, Source},
    survey::ReadFile,
};

/// Where an instance's file, its source and its target are written.
#[derive(Debug, Clone)]
pub(crate) struct Places {
    pub origin: ByteRange,
    pub source: ByteRange,
    pub target: ByteRange,
}

impl Spec<'_> {
    /// Reports to `source` what is wrong with the runs that are made on one of `files` as it is.
    pub(crate) fn hold_against(
        &self,
        experiment: &Experiment,
        files: &mut IndexMap<Step, ReadFile>,
        source: &Source,
    ) {
        let mut refused = HashSet::new();
        let mut runs = &experiment.runs[..];
        for (number, point) in experiment.instances.iter().enumerate() {
            let count = runs.iter().take_while(|run| run.instance == number).count();
            let own = runs.split_off(..count).unwrap_or_default();
            let [step @ Step::Read { file: Some(file), .. }] = &point.steps[..] else { continue };
            let Some(ReadFile { instance, is_whole }) = files.get_mut(step) else { continue };
            let chosen = match point.question.choose(instance) {
                Ok(chosen) => chosen,
                Err(error) => {
                    let span = match error {
                        TerminalError::Unknown { role: Role::Source, .. } => &point.places.source,
                        TerminalError::Unknown { role: Role::Target, .. } => &point.places.target,
                        TerminalError::TooFewVertices { .. } => &point.places.origin,
                    };
                    let path = files::shown(&file.path).display();
                    source.report(span.clone(), format!("{path}: {error}"));
                    continue;
                }
            };
            // One repeat and one source speak for all.
            let is_first =
                point.repeat == 1 && point.question.nth_source.is_none_or(|nth| nth.number == 0);
            if !*is_whole || !is_first {
                continue;
            }
            let terminals = std::mem::replace(&mut instance.terminals, chosen);
            for run in own.iter().filter(|run| !run.is_pending) {
                if let Some(solver) = &self.resolved.solvers[run.solver]
                    && let Some(precheck) = solver.problem.and_then(|problem| problem.precheck)
                    && !refused.contains(&run.solver)
                    && let Err(Refusal::Invalid(cause)) =
                        precheck(&Task::new(instance, &run.args, 0))
                {
                    refused.insert(run.solver);
                    let label = &experiment.solvers[run.solver].label;
                    let message = format!("`{label}` cannot run on `{}`: {cause}", point.name);
                    source.report(solver.syntax.span.clone(), message);
                }
            }
            instance.terminals = terminals;
        }
    }
}
