//! What a worker does that leaves no record: `build`, `version`, and the trial of a shard.

use std::{
    io::{self, Write},
    process::Command,
    sync::Arc,
};

use serde::{Deserialize, Serialize};
use tempolab_core::error::{Error, Result, both_ends};
use tempolab_spec::{Found, Limits, Program, results::Status};

use super::{build, command_of};
use crate::{
    environment::Environment,
    process::{Ended, Halt, Launch, Supervisor},
    stages::WalkShard,
};

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Helper {
    Build(Arc<Program>),
    /// It has so many seconds.
    Version(Arc<Program>, f64),
    Pace(WalkShard),
}

impl Helper {
    /// The program that has `words`, which stand under `key` in `owner`, as its command.
    pub fn program(owner: &Program, key: &str, words: &[String]) -> Result<Arc<Program>> {
        let executable = owner.locate(&words[0]).map_err(|cause| format!("in `{key}`: {cause}"))?;
        let found = Found {
            executable: Some(executable),
            checkout: owner.found.checkout.clone(),
            ..Found::default()
        };
        Ok(Arc::new(Program { words: words.to_vec(), found, ..owner.clone() }))
    }

    /// Gives what a `version` has printed, or the pace of a shard.
    pub fn perform(
        &self,
        environment: &Environment,
        supervisor: &mut Supervisor,
    ) -> Result<String, Halt> {
        match self {
            Self::Build(program) => {
                build::perform(program, environment, supervisor).map(|()| String::new())
            }
            Self::Pace(stage) => {
                let limits = Limits { time: 5.0, ..stage.0.limits() };
                let ended = supervisor.fork(limits, |pipe| {
                    write!(pipe, "{}", stage.pace(environment.catalog).map_err(io::Error::other)?)
                })?;
                Ok(String::from_utf8_lossy(&ended.ok_or(Halt::Stopped)?.output).into_owned())
            }
            Self::Version(program, seconds) => {
                let spawned = supervisor.spawn(command(program), Launch::Version(*seconds))?;
                let ended =
                    spawned.map_err(|error| cannot_start(program, &error))?.ok_or(Halt::Stopped)?;
                require_success(program, "version", &ended)?;
                Ok(String::from_utf8_lossy(&ended.output).into_owned())
            }
        }
    }
}

pub(super) fn command(program: &Program) -> Command {
    let mut command = command_of(program);
    command.args(&program.words[1..]).envs(&program.env);
    command
}

pub(super) fn cannot_start(program: &Program, error: &io::Error) -> Error {
    Error::new(format_args!("cannot start `{}`: {error}", program.words.join(" ")))
}

pub(super) fn require_success(program: &Program, key: &str, ended: &Ended) -> Result<()> {
    let Some(failure) = ended.failure(|code| code == 0) else { return Ok(()) };
    let cause = match (failure.status, failure.message) {
        (Status::Timeout, _) => format!("did not end within {:.0} s", ended.used.time),
        (status, cause) => cause.unwrap_or(status.to_string()).trim_start_matches("it ").to_owned(),
    };
    let at = program.revision.as_ref().map(|revision| format!(" at the revision {revision}"));
    let printed = String::from_utf8_lossy(&ended.output) + &*ended.log;
    let log = both_ends(printed.trim_end(), 8 << 10);
    let line = program.words.join(" ");
    Err(format!("its {key} `{line}`{} {cause}\n{log}", at.unwrap_or_default()).trim_end().into())
}
