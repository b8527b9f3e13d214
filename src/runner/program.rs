//! Runs an outside program: writes its instance, starts it, reads its answer and checks that.
//!
//! The first and the last step are processes of their own, so that neither counts towards the
//! program's time or memory.

use std::{fs::File, path::Path, process::Command};

use indexmap::IndexMap;
use serde::Deserialize;
use serde_json::Value as Json;

use super::{
    attempt::Attempt,
    execute::{Described, crashed, failure, outcome, with_instance},
    job::Job,
    process::{Ended, Halt, Supervisor},
};
use crate::{
    catalog::{Answer, Catalog, Instance, Task, Witness, standard},
    error::{OnFile, excerpt},
    formats,
    results::{Outcome, Status},
    spec::{Program, SOLVE_TIME, fill},
    value::Value,
};

/// What a program prints.
#[derive(Deserialize)]
struct Printed {
    status: Option<Status>,
    metrics: Option<IndexMap<String, Option<Value>>>,
    witness: Option<Json>,
    message: Option<String>,
}

pub(super) fn execute(
    job: &Job,
    program: &Program,
    catalog: &Catalog,
    supervisor: &mut Supervisor,
) -> Result<Outcome, Halt> {
    let folder = tempfile::Builder::new().prefix("tempolab-").tempdir()?;
    let file = folder.path().join("instance.csv");
    let (described, prepared) = with_instance(job, catalog, supervisor, |instance| {
        if program.placeholders().iter().any(|name| name == "instance") {
            let written = File::create(&file).and_then(|sink| formats::write(instance, sink));
            written.on_file("write", &file).map_err(|error| error.to_string())?;
        }
        Ok(Outcome::new(Status::Ok, None))
    })?;
    if prepared.status != Status::Ok {
        return Ok(prepared);
    }

    let ended = match supervisor.spawn(job.limits, command(job, program, &described, &file))? {
        Ok(ended) => ended,
        Err(error) => {
            let message = format!("cannot start {}: {error}", program.executable.display());
            return Ok(Outcome {
                facts: prepared.facts,
                ..Outcome::new(Status::Crashed, Some(message))
            });
        }
    };
    let mut judged =
        match failure(&ended).map_or_else(|| read(&ended), |failed| Err(Box::new(failed))) {
            Err(failed) => *failed,
            Ok((Attempt { status: Status::Ok, answer }, witness))
                if let Some(problem) = &program.problem =>
            {
                with_instance(job, catalog, supervisor, |instance| {
                    check(job, catalog, problem, instance, answer, witness)
                })?
                .1
            }
            Ok((Attempt { status: Status::Ok, answer }, _)) => {
                Outcome { metrics: answer.metrics, ..Outcome::new(Status::Ok, answer.remark) }
            }
            Ok((Attempt { status, answer }, _)) => Outcome::new(status, answer.remark),
        };
    // The instance's size is not for a program to say.
    judged.metrics.retain(|name, _| !prepared.facts.contains_key(name));
    Ok(Outcome { facts: prepared.facts, used: ended.used, ..judged })
}

fn command(job: &Job, program: &Program, described: &Described, file: &Path) -> Command {
    let value = |name: &str| match name {
        "instance" => Some(file.display().to_string()),
        "source" => described.terminals[0].clone(),
        "target" => described.terminals[1].clone(),
        "directed" => Some(described.directed.to_string()),
        _ => job.placeholder(name),
    };
    let mut command = Command::new(&program.executable);
    command
        .args(program.arguments.iter().map(|argument| fill(argument, value)))
        .current_dir(&program.folder);
    command.envs(std::env::current_exe().map(|program| ("TEMPOLAB", program)));
    for library in ["OMP", "OPENBLAS", "MKL", "RAYON"] {
        command.env(format!("{library}_NUM_THREADS"), job.threads.to_string());
    }
    command
}

/// The program's answer and its witness, or else the outcome of output that is none.
fn read(ended: &Ended) -> Result<(Attempt, Option<Json>), Box<Outcome>> {
    let output = String::from_utf8_lossy(&ended.output);
    let output = output.trim_start_matches('\u{feff}').trim();
    // A program may print other lines before its answer.
    let last_line = output.lines().last().unwrap_or_default();
    let last_object = output.rfind("\n{").map_or(last_line, |at| &output[at..]);
    let unreadable = |cause: &dyn std::fmt::Display| {
        let hint = if last_line.contains("Infinity") {
            "; write infinity as the string \"inf\""
        } else {
            ""
        };
        let expected = r#"{"metrics": {...}}"#;
        Box::new(crashed(
            format_args!("its output `{}` is not {expected}: {cause}{hint}", excerpt(last_line)),
            ended,
        ))
    };
    let printed = serde_json::from_str(output).or_else(|error| {
        serde_json::from_str(last_object)
            .or_else(|_| serde_json::from_str(last_line))
            .map_err(|_| error)
    });
    let Printed { status, metrics, witness, message } =
        printed.map_err(|error| unreadable(&error))?;
    let status = status.unwrap_or(Status::Ok);
    let metrics = match (status, metrics) {
        (Status::Ok, Some(metrics)) => metrics,
        (Status::Ok, None) => return Err(unreadable(&"it has no metrics")),
        (Status::Unsupported, _) => IndexMap::new(),
        _ => {
            return Err(unreadable(&format_args!(
                "a program's status is ok or unsupported, not {status}"
            )));
        }
    };
    let mut answer = Answer { remark: message, ..Answer::new() };
    answer.metrics.extend(metrics.into_iter().filter_map(|(name, value)| Some((name, value?))));
    let own = answer.number(SOLVE_TIME).ok();
    if answer.get(SOLVE_TIME).is_some() && !own.is_some_and(|it| (0.0..f64::INFINITY).contains(&it))
    {
        return Err(unreadable(&"`solve_time` is no number of seconds"));
    }
    let answer = answer
        .with(standard::CPU_TIME, own.unwrap_or(ended.cpu_time))
        .with(standard::WALL_TIME, own.unwrap_or(ended.used.time))
        .with(standard::PEAK_MEMORY, ended.used.memory);
    Ok((Attempt { status, answer }, witness))
}

fn check(
    job: &Job,
    catalog: &Catalog,
    problem: &str,
    instance: &Instance,
    answer: Answer,
    witness: Option<Json>,
) -> Result<Outcome, String> {
    let problem = catalog.problem(problem)?;
    let task = Task { instance, args: &job.args, seed: job.seed.unwrap_or(0) };
    let checked = witness
        .map(|json| Witness::from_json(json, problem.witness, instance))
        .transpose()
        .and_then(|witness| {
            let answer = answer.with_witness(witness);
            problem.check(&task, &answer).map(|_| answer)
        });
    Ok(match checked {
        Ok(answer) => outcome(Attempt { status: Status::Ok, answer }, instance),
        Err(fault) => Outcome::new(Status::Wrong, Some(fault)),
    })
}
