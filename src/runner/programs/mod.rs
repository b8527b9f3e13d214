//! Gets the user's programs ready before any key is made: checks out, builds and finds each, and
//! asks for its version.

mod build;
mod revision;
mod unseen;
mod variables;

use std::{
    collections::HashMap,
    io::{self, Read},
    process::{Command, Stdio},
    sync::Arc,
};

pub(crate) use build::Builds;
use tempolab_core::{
    digest::Digest,
    error::{Error, Result, both_ends},
};
use tempolab_spec::{Call, Program, files};
pub(crate) use unseen::warn_of_unseen_code;

use crate::{environment::Environment, plan::Use, snapshot::Target};

/// Each program with all that was found out about it, or as much as could be.
#[derive(Default)]
pub struct Programs(HashMap<Use, (Arc<Program>, Result<()>)>);

impl Programs {
    /// `call` with its program as it was found at this revision.
    pub(crate) fn ready(&self, call: Call, revision: Option<&str>) -> Call {
        let used = Use { program: call.program, revision: revision.map(str::to_owned) };
        let (program, _) =
            self.0.get(&used).expect("programs are looked for before a plan is made");
        Call { program: program.clone(), ..call }
    }

    /// Looks at a program's files, and starts nothing of the user's. It need not be there.
    pub(crate) fn look_for(&mut self, used: &Use, environment: &Environment) {
        let _ = self.add(used, |program| locate(program, environment));
    }

    /// Looks at a program's files, and runs its `version`.
    pub(crate) fn identify(&mut self, used: &Use, environment: &Environment) -> Result<()> {
        self.add(used, |program| locate(program, environment).and_then(|()| ask_version(program)))
    }

    fn add(&mut self, used: &Use, find: impl FnOnce(&mut Program) -> Result<()>) -> Result<()> {
        let (_, result) = self.0.entry(used.clone()).or_insert_with(|| {
            let mut program = used.program();
            let result = find(&mut program);
            (Arc::new(program), result)
        });
        result.clone()
    }
}

fn locate(program: &mut Program, environment: &Environment) -> Result<()> {
    revision::resolve(program, &environment.store)?;
    for name in variables::read_by(program) {
        if let Some(value) = std::env::var_os(&name) {
            // A digest, since the value may be a secret or a path of this machine.
            program.found.facts.insert(
                format!("the variable {name}"),
                Digest::of(value.as_encoded_bytes()).to_string(),
            );
        }
    }
    let word = &program.words[0];
    let executable = program.locate(word).map_err(Error::new)?;
    if !word.contains('/') {
        // Two environments may have the same interpreter, and other libraries beside it.
        let place = executable.strip_prefix(files::project()).unwrap_or(&executable);
        let digest = Digest::of(place.as_os_str().as_encoded_bytes());
        program.found.facts.insert(format!("where {word} is found"), digest.to_string());
    }
    let state = environment.snapshot.state(&Target { path: executable.clone(), is_declared: true });
    program.found.digest = state.map(|state| state.digest);
    program.found.executable = Some(executable);
    Ok(())
}

fn ask_version(program: &mut Program) -> Result<()> {
    if !program.version.is_empty() {
        let version = run_helper(program, "version", &program.version, Stdio::null())?;
        let version = version.replace(&program.folder.display().to_string(), ".");
        program.found.facts.insert(
            "the output of `version`".to_owned(),
            Digest::of(version.as_bytes()).to_string(),
        );
        program.found.version = Some(both_ends(version.trim(), 1 << 10));
    }
    Ok(())
}

/// Runs the program's `build` or `version`, and gives all that this printed.
fn run_helper(program: &Program, key: &str, words: &[String], input: Stdio) -> Result<String> {
    let line = words.join(" ");
    let executable = program.locate(&words[0]).map_err(|cause| format!("in `{key}`: {cause}"))?;
    let run = || -> io::Result<_> {
        let (mut output, output_end) = io::pipe()?;
        let mut command = Command::new(executable);
        command.args(&words[1..]).current_dir(&program.folder).envs(&program.env);
        let mut child =
            command.stdin(input).stdout(output_end.try_clone()?).stderr(output_end).spawn()?;
        drop(command);
        let mut bytes = Vec::new();
        output.read_to_end(&mut bytes)?;
        Ok((child.wait()?, String::from_utf8_lossy(&bytes).into_owned()))
    };
    let (status, printed) = run().map_err(|error| format!("cannot start `{line}`: {error}"))?;
    if !status.success() {
        let at = program
            .revision
            .as_ref()
            .map(|revision| format!(" at the revision {revision}"))
            .unwrap_or_default();
        let log = both_ends(printed.trim_end(), 8 << 10);
        return Err(format!("its {key} `{line}`{at} ended with {status}\n{log}").trim_end().into());
    }
    Ok(printed)
}
