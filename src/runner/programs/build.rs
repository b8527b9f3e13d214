//! `build`: run before any key is made, and again whenever `depends` or the program has changed.

use std::{
    collections::{HashMap, HashSet},
    fs::{self, File},
    path::PathBuf,
};

use tempolab_core::{
    digest::{Digest, KeyHasher},
    error::{OnFile, Result},
};
use tempolab_spec::{Program, files};

use super::{revision, run_helper};
use crate::{
    Event, Progress, Store, json,
    plan::Use,
    snapshot::{Reader, Target},
};

/// What one command has checked out and built.
#[derive(Default)]
pub(crate) struct Builds {
    ready: HashSet<Use>,
    have_run: HashSet<Digest>,
    /// The build that each program comes from.
    built_by: HashMap<PathBuf, Digest>,
}

impl Builds {
    /// Checks a program out and builds it, as far as it needs that. It says whether it did either.
    pub fn build(&mut self, used: &Use, store: &Store, progress: Progress) -> Result<bool> {
        if !self.ready.insert(used.clone()) {
            return Ok(false);
        }
        let mut program = used.program();
        let checkout = revision::resolve(&mut program, store)?;
        if let Some(checkout) = &checkout {
            checkout.make(&program, progress)?;
        }
        let before = self.have_run.len();
        if !program.build.is_empty() {
            self.run_if_due(&program, store, progress)?;
        }
        Ok(checkout.is_some() || self.have_run.len() > before)
    }

    fn run_if_due(&mut self, program: &Program, store: &Store, progress: Progress) -> Result<()> {
        let build = Digest::of(json(&(&program.folder, &program.build, &program.env)).as_bytes());
        let has_run = self.have_run.contains(&build);
        let name = KeyHasher::default()
            .add("build", build)
            .add("for", json(&(&program.words[0], &program.depends)))
            .digest();
        let folder = store.root().join("builds");
        let mark = folder.join(name.to_string());

        // The build inherits this lock, so one that has outlived a killed command is waited for.
        // On a file system without locks, it goes on without.
        fs::create_dir_all(&folder).on_file("write", &folder)?;
        let lock_path = folder.join(format!("{build}.lock"));
        let lock = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(&lock_path)
            .on_file("write", &lock_path)?;
        let _ = lock.lock();

        // Without `depends` nothing tells that it is up to date, unless it is that of a commit.
        let is_traceable = !program.depends.is_empty() || program.revision.is_some();
        if !is_traceable || !fs::read_to_string(&mark).is_ok_and(|built| built == state(program)) {
            if !has_run {
                let at = program
                    .revision
                    .as_ref()
                    .map(|revision| format!(" at {revision}"))
                    .unwrap_or_default();
                progress.tell(Event::Doing(format!("building{at}: {}", program.build.join(" "))));
                let _ = fs::remove_file(&mark);
                let built = run_helper(
                    program,
                    "build",
                    &program.build,
                    lock.try_clone().on_file("read", &lock_path)?.into(),
                );
                let _ = lock.unlock();
                built?;
                self.have_run.insert(build);
            }
            files::replace(&mark, state(program))?;
        }
        self.claim(build, program)
    }

    /// Refuses a second build of one program, since the later would be measured under both names.
    fn claim(&mut self, build: Digest, program: &Program) -> Result<()> {
        let word = &program.words[0];
        let path = program.locate(word).map_err(|cause| format!("after its build, {cause}"))?;
        if !path.starts_with(&program.folder) || !word.contains('/') {
            return Ok(());
        }
        match self.built_by.insert(files::absolute(&path), build) {
            Some(other) if other != build => {
                Err(format!("two different builds make {word}, so one would replace the other; give each a file of its own").into())
            }
            _ => Ok(()),
        }
    }
}

/// A digest of what goes into a build and of what comes out.
fn state(program: &Program) -> String {
    let mut reader = Reader::default();
    let mut fields = KeyHasher::default();
    let named =
        program.depends.iter().chain(&program.words[1..]).map(|path| program.folder.join(path));
    for (number, path) in named.chain(program.locate(&program.words[0])).enumerate() {
        let state = reader.read(&Target { path, is_declared: number < program.depends.len() });
        fields.add("path", json(&state.map(|state| state.digest)));
    }
    fields.digest().to_string()
}
