//! The last round: each experiment's `analyse`, once all of its runs have been made.

use std::{collections::BTreeMap, sync::Arc};

use tempolab_core::catalog::Question;
use tempolab_spec::{Call, Experiment};

use super::{Plan, PlannedJob, Planner};
use crate::job::{Chain, Job, RunSettings, SolverCall, Source, Trial};

/// An experiment that is to be analysed.
pub struct Analysed<'e> {
    pub experiment: &'e Experiment,
    /// The text of each CSV file that its command is handed, by its placeholder.
    pub files: Vec<(String, String)>,
    /// Whether the command is about any of its runs.
    pub is_wanted: bool,
}

impl Planner<'_> {
    /// A job for each.
    pub fn analyses(self, all: Vec<Analysed>) -> Plan {
        let planned = |analysed: Analysed| PlannedJob {
            is_chosen: analysed.is_wanted,
            lacks_data: false,
            job: self.analysis(analysed),
        };
        Plan { jobs: all.into_iter().map(planned).collect(), noun: "analysis command" }
    }

    fn analysis(self, Analysed { experiment, files, .. }: Analysed) -> Job {
        let entry = experiment.analysis.as_ref().expect("it is to be analysed");
        let outside = entry.method.outside().expect("an analysis is a command");
        let call = Call { program: outside.program.clone(), values: BTreeMap::new() };
        let run = RunSettings {
            solver: SolverCall::Program(outside.clone(), self.programs.ready(call, None)),
            check: None,
            handed: files
                .into_iter()
                .map(|(name, text)| (name, Source::Csv(text.into())))
                .collect(),
            is_output_handed: false,
            question: Question::default(),
            args: Arc::default(),
            travel_defaults: None,
            seed: None,
            repeat: 1,
            threads: entry.threads,
            limits: entry.limits,
        };
        let title = format!("the results of {}", experiment.name);
        Job {
            chain: Arc::new(Chain {
                given: None,
                steps: Arc::new([]),
                limits: entry.limits,
                title,
            }),
            trial: Some(Trial { run: Arc::new(run), number: 1, warmup: 0, follows_first: true }),
        }
    }
}
