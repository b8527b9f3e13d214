//! Gets the user's programs ready before any key is made: checks out, builds and finds each, and
//! asks for its version.

mod build;
mod helper;
mod revision;

use std::{collections::HashMap, path::Path, process::Command, sync::Arc};

pub(crate) use build::{Builds, reads_of_build};
pub(crate) use helper::Helper;
use tempolab_core::{
    digest::Digest,
    error::{Error, Result, both_ends},
};
use tempolab_spec::{
    Call, Program,
    privacy::{self, Secrets},
};

use crate::{
    environment::Environment,
    plan::{Place, Use},
    pool,
};

/// `version` has its program's time limit, but at least and at most so many seconds.
const VERSION_SECONDS: [f64; 2] = [5.0, 60.0];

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
    pub(crate) fn identify(
        &mut self,
        used: &Use,
        place: &Place,
        environment: &Environment,
    ) -> Result<()> {
        self.add(used, |program| {
            locate(program, environment).and_then(|()| ask_version(program, place, environment))
        })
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
    program.found.unbuilt = build::changed_sources(program, environment);
    let executable = program.locate(&program.words[0]).map_err(Error::new)?;
    program.found.digest = environment.snapshot.state(&executable).map(|state| state.digest);
    program.found.executable = Some(executable);
    Ok(())
}

fn ask_version(program: &mut Program, place: &Place, environment: &Environment) -> Result<()> {
    if !program.version.is_empty() {
        let [least, most] = VERSION_SECONDS;
        let helper = Helper::Version(
            Helper::program(program, "version", &program.version)?,
            place.seconds.clamp(least, most),
        );
        let version =
            pool::help(&helper, environment)?.replace(&program.folder.display().to_string(), ".");
        let version = privacy::scrubbed(&version, Secrets::Evident, None);
        let shown = privacy::scrubbed(version.trim(), Secrets::Possible, None);
        program.found.version = Some((Digest::of(version.as_bytes()), both_ends(&shown, 1 << 10)));
    }
    Ok(())
}

/// A program where it starts, with no arguments and no `env` yet.
pub(crate) fn command_of(program: &Program) -> Command {
    let mut command =
        Command::new(program.found.executable.as_deref().unwrap_or(Path::new(&program.words[0])));
    command.current_dir(program.start()).env("PWD", program.start());
    command
}
