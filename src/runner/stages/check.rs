//! The stage in which a problem's own checker verifies what an outside program answered.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use tempolab_core::{
    catalog::{Answer, Instance, Metrics, Problem, Task, Witness, Xy},
    digest::Digest,
};
use tempolab_spec::results::{Outcome, Status};

use super::{
    Bench, Describer, Stage, VALIDATED,
    bench::whole,
    instance::describe_question,
    solve::{MAX_WITNESS, witness},
};
use crate::{job::RunSettings, json, process::Halt};

/// An answer without its times, which no checker can verify.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Claimed {
    pub metrics: Metrics,
    pub witness: Option<Box<RawValue>>,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub curves: IndexMap<String, Vec<Xy>>,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub per_vertex: IndexMap<String, Metrics>,
}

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

    fn perform(&self, bench: &mut Bench) -> Result<Outcome, Halt> {
        let problem = bench.catalog.problem(&self.problem).expect(VALIDATED);
        let chosen = match self.run.question.choose(bench.instance()) {
            Ok(chosen) => chosen,
            Err(cause) => return Ok(Outcome::invalid(cause)),
        };
        let (outcome, _) = bench.forked(|instance, _| {
            let instance: &Instance = Box::leak(Box::new(whole(instance).posed(chosen)));
            if let Err(cause) =
                problem.accepts(instance.network().kind(), chosen.map(|it| it.is_some()))
            {
                return Ok(Outcome::invalid(format_args!(
                    "the problem `{}` {cause}",
                    self.problem
                )));
            }
            if let Err(reason) = problem.supports(instance) {
                return Ok(Outcome::new(Status::Unsupported, Some(reason.to_string())));
            }
            let task = Task::new(instance, &self.run.args, self.run.seed.unwrap_or(0));
            let verified = self.claimed.answer(problem, instance).and_then(|answer| {
                let checked = problem.check(&task, &answer)?;
                Ok(Outcome {
                    checked,
                    witness: witness(&answer, instance, MAX_WITNESS),
                    ..Outcome::ok()
                })
            });
            Ok(verified.unwrap_or_else(|fault| Outcome::new(Status::Wrong, Some(fault))))
        })?;
        Ok(outcome)
    }
}

impl Claimed {
    /// What an outcome claims.
    pub fn of(outcome: &Outcome, is_measured: impl Fn(&str) -> bool) -> Self {
        let mut metrics = outcome.metrics.clone();
        metrics.retain(|name, _| !is_measured(name));
        Self {
            metrics,
            witness: outcome.witness.clone(),
            curves: outcome.curves.clone(),
            per_vertex: outcome
                .details
                .as_ref()
                .map(|it| it.per_vertex.clone())
                .unwrap_or_default(),
        }
    }

    /// The same in the instance's own vertices and times, or else why it does not fit them.
    fn answer(&self, problem: &Problem, instance: &Instance) -> Result<Answer, String> {
        let mut answer =
            Answer { metrics: self.metrics.clone(), curves: self.curves.clone(), ..Answer::new() };
        if let Some(text) = &self.witness {
            let json = serde_json::from_str(text.get()).map_err(|error| error.to_string())?;
            answer.witness = Some(Witness::from_json(json, problem.witness, instance)?);
        }
        for (measure, values) in &self.per_vertex {
            if let Some(unknown) = values.keys().find_map(|name| instance.vertex(name).err()) {
                return Err(format!("`{measure}` has a value for an {unknown}"));
            }
            let numbers = instance.names().iter().map(|name| {
                let number = values.get(name).and_then(|value| value.number());
                number.ok_or_else(|| format!("`{measure}` has no number for the vertex {name}"))
            });
            answer = answer.with_per_vertex(measure, numbers.collect::<Result<_, _>>()?);
        }
        Ok(answer)
    }
}
