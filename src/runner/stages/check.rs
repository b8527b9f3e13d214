//! The stage in which a problem's own checker verifies what an outside program answered.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use tempolab_core::{
    catalog::{Claimed, Instance, Metrics, Task},
    digest::Digest,
    table::Tables,
};
use tempolab_spec::results::{KeptTable, KeptTables, Outcome, Output, Status};

use super::{
    Describer, Stage, VALIDATED, WorkerContext,
    context::whole,
    handed::lost,
    instance::describe_question,
    solve::{MAX_WITNESS, witness},
};
use crate::{attempt, job::RunSettings, json, printed, process::Halt, store::Record};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct CheckAnswer {
    pub problem: String,
    pub run: Arc<RunSettings>,
    metrics: Metrics,
    witness: Option<Box<RawValue>>,
    tables: KeptTables,
}

impl CheckAnswer {
    pub fn new(problem: &str, run: &Arc<RunSettings>, answer: &Outcome) -> Self {
        Self {
            problem: problem.to_owned(),
            run: run.clone(),
            metrics: reported(answer),
            witness: answer.witness.clone(),
            tables: answer.tables().cloned().unwrap_or_default(),
        }
    }

    fn claimed(&self, tables: Tables) -> Claimed {
        Claimed { metrics: self.metrics.clone(), witness: self.witness.clone(), tables }
    }

    /// The digest of the answer. A long table goes in by its own, so that it need not be read.
    fn digest(&self) -> Digest {
        let (short, long): (KeptTables, KeptTables) =
            self.tables.clone().into_iter().partition(|(_, it)| it.table.is_some());
        let mut text = json(&self.claimed(KeptTable::load_all(&short).unwrap_or_default()));
        text.extend(long.iter().map(|(name, table)| json(&(name, table.sha256))));
        Digest::of(text.as_bytes())
    }
}

impl Stage for CheckAnswer {
    fn describe(&self, key: &mut Describer) {
        let (problem, code) = key.catalog.problem_with_code(&self.problem).expect(VALIDATED);
        key.about.subject.set("checker", &self.problem);
        key.about.add_args(&self.run.args, &(problem.params)());
        key.about.add_code(&format!("the checker of {}", self.problem), code);
        key.about.settings.set("the answer", self.digest());
        key.about.settings.set_some("the seed", self.run.seed);
        describe_question(&self.run.question, key);
    }

    fn perform(&self, worker: &mut WorkerContext) -> Result<Record, Halt> {
        let problem = worker.catalog.problem(&self.problem).expect(VALIDATED);
        let chosen = match self.run.question.choose(worker.instance()) {
            Ok(chosen) => chosen,
            Err(cause) => return Ok(Record::invalid(cause)),
        };
        let (record, _) = worker.forked(|instance, _| {
            let instance: &Instance = Box::leak(Box::new(whole(instance).posed(chosen)));
            if let Err(cause) =
                problem.accepts(instance.network().kind(), chosen.map(|it| it.is_some()))
            {
                return Ok(Record::invalid(format_args!("the problem `{}` {cause}", self.problem)));
            }
            if let Err(reason) = problem.supports(instance) {
                return Ok(Record::new(Status::Unsupported, Some(reason.to_string())));
            }
            let Ok(tables) = KeptTable::load_all(&self.tables) else { return Ok(lost("table")) };
            attempt::use_threads(1)?;
            let task = Task::new(instance, &self.run.args, self.run.seed.unwrap_or(0));
            let verified = self.claimed(tables).answer(problem, instance).and_then(|answer| {
                let checked = problem.check(&task, &answer)?;
                Ok(Record {
                    checked,
                    witness: witness(&answer, instance, MAX_WITNESS),
                    ..Record::ok()
                })
            });
            Ok(verified.unwrap_or_else(|fault| Record::new(Status::Wrong, Some(fault))))
        })?;
        Ok(record)
    }
}

fn reported(answer: &Outcome) -> Metrics {
    let mut metrics = answer.metrics.clone();
    metrics.retain(|name, _| !printed::is_measured(name));
    metrics
}

/// What a run's program printed, or what one would print that gave its answer. `None` if the store
/// has lost a table.
pub(crate) fn as_printed(answer: &Outcome) -> Option<Output> {
    if let Some(process) = answer.process() {
        return Some(process.output.clone());
    }
    let tables = answer.tables().map(KeptTable::load_all).transpose().ok()?.unwrap_or_default();
    let claimed = Claimed { metrics: reported(answer), witness: answer.witness.clone(), tables };
    Some(Output { text: json(&claimed) + "\n", ..Output::default() })
}
