//! The stage of a solver that is part of this program. Its problem's checker runs along with it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::value::{RawValue, to_raw_value};

use super::{
    Bench, Describer, Stage, VALIDATED,
    bench::{send, whole},
    instance::describe_question,
};
use crate::{
    catalog::{Answer, Instance, Metrics, Task, standard},
    error::Error,
    results::{Outcome, Status},
    runner::{
        attempt::{self, Attempt},
        job::RunSettings,
        process::Halt,
    },
};

/// The longest witness that is stored, in bytes of JSON. A longer one is checked all the same.
pub(super) const MAX_WITNESS: usize = 256 << 10;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(in crate::runner) struct Solve {
    pub solver: String,
    pub run: Arc<RunSettings>,
}

impl Stage for Solve {
    fn describe(&self, key: &mut Describer) {
        let solver = key.catalog.solver(&self.solver).expect(VALIDATED);
        key.about.subject.set("solver", &self.solver);
        key.about.add_args(&self.run.args, &solver.about.params);
        key.about.add_code(&self.solver, solver.about.code);
        key.about.settings.set_some("the seed", self.run.seed);
        // A command that checks it needs its witness, however long that is.
        key.about.settings.set_some("`check`", self.run.check.as_ref().map(|_| true));
        describe_question(&self.run.question, key);
    }

    fn perform(&self, bench: &mut Bench) -> Result<Outcome, Halt> {
        let solver = bench.catalog.solver(&self.solver).expect(VALIDATED);
        let run = &self.run;
        let chosen = match run.question.choose(bench.instance()) {
            Ok(chosen) => chosen,
            Err(cause) => return Ok(Outcome::invalid(cause)),
        };
        let (mut outcome, ended) = bench.forked(|instance, pipe| {
            // The process ends here, and freeing a large instance piece by piece would only delay that.
            let instance: &Instance = Box::leak(Box::new(whole(instance).posed(chosen)));
            if let Err(cause) =
                solver.problem.accepts(instance.network().kind(), chosen.map(|it| it.is_some()))
            {
                return Ok(Outcome::invalid(format_args!("`{}` {cause}", self.solver)));
            }
            let task = Task { instance, args: &run.args, seed: run.seed.unwrap_or(0) };
            let solved = attempt::solve(solver, &task, run.threads)?;
            send(pipe, &solved.times()).map_err(Error::new)?;
            Ok(match solved.check(solver, &task) {
                Ok(attempt) => outcome(attempt, instance, run.check.is_some()),
                Err(cause) => Outcome::invalid(cause),
            })
        })?;
        if outcome.status == Status::Timeout {
            // If it got as far as its checker, its own times are known.
            let first_line = ended.output.split(|&byte| byte == b'\n').next().unwrap_or_default();
            let least = serde_json::from_slice::<Metrics>(first_line);
            if least.is_ok() {
                outcome.message = Some("it was solved in time, but not checked".to_owned());
            }
            outcome.details_mut().least = least.unwrap_or_else(|_| {
                let times = Answer::new().with(standard::WALL_TIME, bench.limits.time);
                times.with(standard::CPU_TIME, ended.cpu_time).metrics
            });
        }
        outcome.terminals = bench.instance().names_of(chosen);
        Ok(outcome)
    }
}

fn outcome(
    Attempt { status, checked, answer }: Attempt,
    instance: &Instance,
    keeps_witness: bool,
) -> Outcome {
    let mut outcome = Outcome::new(status, answer.remark.clone());
    if status != Status::Unsupported {
        outcome.witness =
            witness(&answer, instance, if keeps_witness { usize::MAX } else { MAX_WITNESS });
    }
    if status == Status::Ok {
        if !answer.per_vertex.is_empty() {
            outcome.details_mut().per_vertex = answer.per_named_vertex(instance.names());
        }
        outcome = Outcome { checked, metrics: answer.metrics, curves: answer.curves, ..outcome };
    }
    outcome
}

/// An answer's witness as JSON, unless that has more than `most` bytes.
pub(super) fn witness(answer: &Answer, instance: &Instance, most: usize) -> Option<Box<RawValue>> {
    let witness = answer.witness().filter(|witness| witness.length() < most / 4)?;
    to_raw_value(&witness.to_json(instance)).ok().filter(|json| json.get().len() <= most)
}
