//! Gets the user's programs ready before any key is made: checks out, builds and finds each, and
//! asks for its version.

mod build;
mod revision;
mod unseen;
mod variables;

use std::{
    cell::{Cell, RefCell},
    collections::{HashMap, HashSet},
    io::{self, Read},
    path::PathBuf,
    process::{Command, Stdio},
    sync::Arc,
};

pub(super) use unseen::hides_its_code;

use tempolab_core::{
    digest::Digest,
    error::{Error, Result, both_ends},
};
use tempolab_spec::{Program, files};

use super::{Progress, snapshot::Target, walk::Walker};

/// What may be done to get a program ready.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Licence {
    /// Only to look at its files.
    Look,
    /// To run its `version` too.
    Ask,
    /// To check it out and build it too. Only then is it an error if it is not there.
    Build,
}

/// A program of a spec, at one of its revisions.
type Wish = (Arc<Program>, Option<String>);

#[derive(Default)]
pub(super) struct Programs {
    ready: RefCell<HashMap<Wish, (Licence, Arc<Program>)>>,
    /// The builds that this command has run.
    builds: RefCell<HashSet<Digest>>,
    /// The build that each program comes from.
    built_by: RefCell<HashMap<PathBuf, Digest>>,
    has_built: Cell<bool>,
}

impl Programs {
    /// The program with all that was found out about it.
    pub fn ready(
        &self,
        program: &Arc<Program>,
        revision: Option<&str>,
        licence: Licence,
        walker: &Walker,
        progress: Progress,
    ) -> Result<Arc<Program>> {
        let wish = (program.clone(), revision.map(str::to_owned));
        if let Some((had, ready)) = self.ready.borrow().get(&wish)
            && *had >= licence
        {
            return Ok(ready.clone());
        }
        let mut ready = Program { revision: wish.1.clone(), ..Program::clone(program) };
        let result = self.prepare(&mut ready, licence, walker, progress);
        if licence == Licence::Build {
            result?;
        }
        let ready = Arc::new(ready);
        self.ready.borrow_mut().insert(wish, (licence, ready.clone()));
        Ok(ready)
    }

    /// Whether a build has run since this was last asked.
    pub fn take_has_built(&self) -> bool {
        self.has_built.take()
    }

    fn prepare(
        &self,
        program: &mut Program,
        licence: Licence,
        walker: &Walker,
        progress: Progress,
    ) -> Result<()> {
        revision::check_out(program, licence, &walker.store, progress)?;
        if licence == Licence::Build && !program.build.is_empty() {
            self.build(program, walker, progress)?;
        }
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
        let state = walker.snapshot.state(&Target { path: executable.clone(), is_declared: true });
        program.found.digest = state.map(|state| state.digest);
        program.found.executable = Some(executable);

        if licence >= Licence::Ask && !program.version.is_empty() {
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
