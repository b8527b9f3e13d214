//! The stage of a solver that is part of this program. Its problem's checker runs along with it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::value::{RawValue, to_raw_value};
use tempolab_core::{
    catalog::{Answer, Instance, Metrics, Task, standard},
    error::Error,
};
use tempolab_spec::InnerRun;
use tempolab_spec::results::Status;

use super::{
    Describer, Stage, VALIDATED, WorkerContext,
    context::{send, whole},
    instance::describe_question,
};
use crate::{
    Store,
    attempt::{self, Attempt},
    from_json,
    job::RunSettings,
    process::Halt,
    store::Record,
};

/// The longest witness that is stored, in bytes of JSON. A longer one is checked all the same.
pub(super) const MAX_WITNESS: usize = 256 << 10;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Solve {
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
        key.about.settings.set_some("`check`", self.run.keeps_witness().then_some(true));
        describe_question(&self.run.question, key);
    }

    fn perform(&self, worker: &mut WorkerContext) -> Result<Record, Halt> {
        let solver = worker.catalog.solver(&self.solver).expect(VALIDATED);
        let (run, store) = (&self.run, worker.store);
        let chosen = match run.question.choose(worker.instance()) {
            Ok(chosen) => chosen,
            Err(cause) => return Ok(Record::invalid(cause)),
        };
        let (mut record, ended) = worker.forked(|instance, pipe| {
            // The process ends here, and freeing a large instance piece by piece would only delay that.
            let instance: &Instance = Box::leak(Box::new(whole(instance).posed(chosen)));
            if let Err(cause) =
                solver.problem.accepts(instance.network().kind(), chosen.map(|it| it.is_some()))
            {
                return Ok(Record::invalid(format_args!("`{}` {cause}", self.solver)));
            }
            let task = Task::new(instance, &run.args, run.seed.unwrap_or(0));
            // If the worker has gone, this process is about to be ended too.
            let listener = |so_far| drop(send(pipe, &Note::SoFar(so_far)));
            let solved = attempt::solve(solver, &task.heard_by(&listener), run.threads)?;
            send(pipe, &Note::Solved(solved.times())).map_err(Error::new)?;
            Ok(match solved.check(solver, &task) {
                Ok(attempt) => record(attempt, instance, run.keeps_witness(), store)?,
                Err(cause) => Record::invalid(cause),
            })
        })?;
        if let (Status::Timeout | Status::OutOfMemory, Some(ended)) = (record.status, ended) {
            keep_what_is_known(&mut record, &ended.output, worker.limits.time, ended.cpu_time);
        }
        record.terminals = worker.instance().names_of(chosen);
        Ok(record)
    }
}

/// Enters a run that a shard or a search makes, and knows by `title`.
pub(super) fn describe_inner_run(title: &str, run: &InnerRun, key: &mut Describer) {
    let solver = key.catalog.solver(&run.solver).expect(VALIDATED);
    key.about.subject.set(format!("run {title}"), &run.solver);
    for param in solver
        .about
        .params
        .iter()
        .filter(|param| run.args.get(param.name) != param.default.as_ref())
    {
        key.about
            .parameters
            .set_some(&format!("{} of run {title}", param.name), run.args.get(param.name));
    }
    key.about.settings.set_some(&format!("the seed of run {title}"), run.seed);
    let defaults = run.travel_defaults.as_ref().map(crate::json);
    key.about
        .settings
        .set_some(&format!("the defaults of run {title} with travel times"), defaults);
    key.about.add_code(&run.solver, solver.about.code);
}

/// A line that a run sends ahead of its record, in case it does not get that far.
#[derive(Serialize, Deserialize)]
enum Note {
    /// What the solver has settled.
    SoFar(Metrics),
    /// The solver's own times, once only its checker is left to run.
    Solved(Metrics),
}

/// Adds to the record of a run that passed a limit what its notes tell.
fn keep_what_is_known(record: &mut Record, notes: &[u8], time_limit: f64, cpu_time: f64) {
    let mut own_times = None;
    for line in notes.split(|&byte| byte == b'\n') {
        match from_json(line) {
            Some(Note::SoFar(metrics)) => record.details.partial = metrics,
            Some(Note::Solved(times)) => own_times = Some(times),
            // The run may have been ended in the middle of a line.
            None => {}
        }
    }
    if record.status != Status::Timeout {
        return;
    }
    if own_times.is_some() {
        record.message = Some("it was solved in time, but not checked".to_owned());
    }
    record.details.least = own_times.unwrap_or_else(|| {
        let times = Answer::new().with(standard::WALL_TIME, time_limit);
        times.with(standard::CPU_TIME, cpu_time).metrics
    });
}

fn record(
    Attempt { status, checked, mut answer }: Attempt,
    instance: &Instance,
    keeps_witness: bool,
    store: &Store,
) -> Result<Record, Error> {
    let mut record = Record::new(status, answer.remark.clone());
    if status != Status::Unsupported {
        record.witness =
            witness(&answer, instance, if keeps_witness { usize::MAX } else { MAX_WITNESS });
    }
    if status == Status::Ok {
        let tables = store.keep_tables(answer.take_tables(instance.names()))?;
        record = Record { checked, metrics: answer.metrics, tables, ..record };
    }
    Ok(record)
}

/// An answer's witness as JSON, unless that has more than `most` bytes.
pub(super) fn witness(answer: &Answer, instance: &Instance, most: usize) -> Option<Box<RawValue>> {
    let witness = answer.witness().filter(|witness| witness.length() < most / 4)?;
    to_raw_value(&witness.to_json(instance)).ok().filter(|json| json.get().len() <= most)
}

#[cfg(test)]
mod tests {
    use super::*;

    const TWO_NOTES: &str = "{\"SoFar\":{\"lower\":1}}\n{\"SoFar\":{\"lower\":2}}\n";

    fn known(status: Status, notes: &str) -> Record {
        let mut record = Record::new(status, None);
        keep_what_is_known(&mut record, notes.as_bytes(), 5.0, 4.0);
        record
    }

    #[test]
    fn a_stopped_run_keeps_its_last_whole_note() {
        for status in [Status::Timeout, Status::OutOfMemory] {
            let record = known(status, &format!("{TWO_NOTES}{{\"SoFar\":{{\"lower\":3"));
            assert_eq!(record.details.partial["lower"], 2.into());
            assert_eq!(record.details.least.is_empty(), status == Status::OutOfMemory);
        }
    }

    #[test]
    fn a_timeout_in_the_checker_says_nothing_false_of_the_solver_s_time() {
        let unsolved = known(Status::Timeout, TWO_NOTES);
        assert_eq!(unsolved.details.least["wall_time"], 5.0.into());
        let unchecked = known(Status::Timeout, "{\"Solved\":{\"wall_time\":0.5}}\n");
        assert_eq!(unchecked.details.least["wall_time"], 0.5.into());
        assert!(unchecked.message.is_some() && unsolved.message.is_none());
    }
}
