//! The stage in which a problem's own checker verifies what an outside program answered.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tempolab_core::{
    catalog::{Claimed, Instance, Task},
    digest::Digest,
};
use tempolab_spec::results::{Outcome, Status};

use super::{
    Describer, Stage, VALIDATED, WorkerContext,
    context::whole,
    instance::describe_question,
    solve::{MAX_WITNESS, witness},
};
use crate::{job::RunSettings, json, printed, process::Halt, store::Record};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct CheckAnswer {
    pub problem: String,
    pub run: Arc<RunSettings>,
    pub claimed: Claimed,
}

impl Stage for CheckAnswer {
    fn describe(&self, key: &mut Describer) {
        let (problem, code) = key.catalog.problem_with_code(&self.problem).expect(VALIDATED);
        key.about.subject.set("checker", &self.problem);
        key.about.add_args(&self.run.args, &(problem.params)());
        key.about.add_code(&format!("the checker of {}", self.problem), code);
        key.about.settings.set("the answer", Digest::of(json(&self.claimed).as_bytes()));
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
            let task = Task::new(instance, &self.run.args, self.run.seed.unwrap_or(0));
            let verified = self.claimed.answer(problem, instance).and_then(|answer| {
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

/// What an outcome claims.
pub(crate) fn claimed(outcome: &Outcome) -> Claimed {
    let mut metrics = outcome.metrics.clone();
    metrics.retain(|name, _| !printed::is_measured(name));
    let per_vertex = outcome.details.as_ref().map(|details| details.per_vertex.clone());
    Claimed {
        metrics,
        witness: outcome.witness.clone(),
        curves: outcome.curves.clone(),
        per_vertex: per_vertex.unwrap_or_default(),
    }
}
