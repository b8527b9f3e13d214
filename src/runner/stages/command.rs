//! The stage of an outside program, whether it makes an instance, solves or checks.

use std::{
    collections::BTreeMap,
    fs::File,
    path::{Path, PathBuf},
    process::Command,
    sync::Arc,
};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    digest::Digest,
    error::{OnFile, Result},
};
use tempolab_spec::{Call, Description, Medium, Pattern, Program, files, fill, results::Process};
use walkdir::WalkDir;

use super::{Describer, HandedFile, Stage, WorkerContext, handed::lost, output::without_paths};
use crate::{Store, json, process::Halt, snapshot::Target, store::Record};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct RunCommand {
    pub call: Call,
    /// The files that its placeholders stand for.
    pub files: Vec<(String, HandedFile)>,
    pub threads: usize,
    pub keeps: Keeps,
}

/// What becomes of a program's standard output.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) enum Keeps {
    /// It is an instance, which later commands get under this suffix.
    Instance(Option<String>),
    /// It is an answer. So are the files that the program leaves in `{outdir}`.
    Answer { patterns: Arc<[Pattern]>, is_all_needed: bool },
    /// It is a checker's reason.
    Remark,
}

/// A path that a command's key rests on.
pub(crate) struct NamedPath {
    pub name: String,
    pub target: Target,
}

/// Its program, its `depends`, and whatever an argument or a value of `env` might name.
pub(crate) fn named_paths(call: &Call) -> Vec<NamedPath> {
    let program = &call.program;
    let named = |name: &str, is_declared| NamedPath {
        name: name.trim_start_matches("./").trim_end_matches('/').to_owned(),
        target: Target { path: program.folder.join(name), is_declared },
    };
    let mut paths: Vec<_> = program.depends.iter().map(|path| named(path, true)).collect();
    if let Some(path) = program.found.executable.clone() {
        let name = format!("the program {}", program.words[0]);
        paths.push(NamedPath { name, target: Target { path, is_declared: true } });
    }
    for word in program.words[1..].iter().chain(program.env.values()) {
        let word = fill(word, |name| call.values.get(name).cloned());
        let after_sign = word.split_once('=').map(|(_, value)| value);
        let candidates = [Some(word.as_str()), after_sign].into_iter().flatten();
        paths.extend(candidates.filter(|path| !path.is_empty()).map(|path| named(path, false)));
    }
    paths
}

impl Stage for RunCommand {
    fn describe(&self, key: &mut Describer) {
        let program = &self.call.program;
        key.about.subject.set("command", json(&program.words));
        key.about.subject.set("folder", &program.place);
        for (name, text) in &self.call.values {
            match name.as_str() {
                "seed" => key.about.settings.set("the seed", text),
                _ => key.about.parameters.set(name, text),
            }
        }
        let settings = &mut key.about.settings;
        for (name, value) in &program.env {
            settings.set(format!("{name} in `env`"), value);
        }
        for (name, words) in [
            ("`depends`", &program.depends),
            ("`build`", &program.build),
            ("`version`", &program.version),
        ] {
            settings.set_some(name, (!words.is_empty()).then(|| json(words)));
        }
        if let Keeps::Instance(suffix) = &self.keeps {
            settings.set_some("the suffix", suffix.as_ref());
            // An answer is judged anew under other codes, but a refused instance is not kept.
            settings.set_some("`exit_codes`", program.exit_codes.as_ref().map(json));
        }
        for (name, file) in &self.files {
            file.describe(name, key);
        }
        for (name, value) in &program.found.facts {
            key.about.seen.set(name, value);
        }
        for NamedPath { name, target } in named_paths(&self.call) {
            key.see(&name, target.path, target.is_declared);
        }
    }

    fn perform(&self, worker: &mut WorkerContext) -> Result<Record, Halt> {
        loop {
            // A run that was suspended starts afresh, with none of the files that it had left.
            if let Some(record) = self.attempt(worker)? {
                return Ok(record);
            }
        }
    }
}

impl RunCommand {
    /// The values of all placeholders, once its files are in `folder`, or else the name of a lost one.
    pub fn place_files(
        &self,
        folder: &Path,
        store: &Store,
    ) -> Result<Result<BTreeMap<String, String>, &str>> {
        let mut values = self.call.values.clone();
        for (name, file) in &self.files {
            let Some(path) = file.place(name, folder, store)? else { return Ok(Err(name)) };
            values.insert(name.clone(), path.display().to_string());
        }
        Ok(Ok(values))
    }

    /// The program as it is started, given the values of its placeholders.
    pub fn command(&self, values: &BTreeMap<String, String>) -> Command {
        let Program { words, folder, env, found, .. } = &*self.call.program;
        let filled = |word: &String| fill(word, |name| values.get(name).cloned());
        let mut command =
            Command::new(found.executable.clone().unwrap_or_else(|| PathBuf::from(&words[0])));
        command.args(words[1..].iter().map(filled)).current_dir(folder);
        command.envs(std::env::current_exe().map(|program| ("TEMPOLAB", program)));
        for library in ["OMP", "OPENBLAS", "MKL", "RAYON"] {
            command.env(format!("{library}_NUM_THREADS"), self.threads.to_string());
        }
        command.envs(env.iter().map(|(name, value)| (name, filled(value))));
        command
    }

    /// `None` if it was suspended.
    fn attempt(&self, worker: &mut WorkerContext) -> Result<Option<Record>, Halt> {
        let program = &self.call.program;
        let scratch = worker.scratch()?;
        let values = match self.place_files(scratch.path(), worker.store)? {
            Ok(values) => values,
            Err(name) => return Ok(Some(lost(name))),
        };
        let draft = match self.keeps {
            Keeps::Instance(_) => Some(worker.store.draft(|_| Ok(()))?),
            _ => None,
        };
        let sink =
            draft.as_ref().map(|path| File::create(path).on_file("write", path)).transpose()?;
        let ended =
            match worker.supervisor.spawn(worker.limits, self.command(&values), sink.as_ref())? {
                Ok(Some(ended)) => ended,
                Ok(None) => return Ok(None),
                Err(error) => {
                    let message = format!("cannot start {}: {error}", program.words[0]);
                    return Ok(Some(Record::crashed(message)));
                }
            };

        let mut record =
            ended.failure(|code| program.accepts_exit(code)).unwrap_or_else(Record::ok);
        let mut process = Process {
            words: program
                .words
                .iter()
                .map(|word| fill(word, |name| self.call.values.get(name).cloned()))
                .collect(),
            program: program.found.digest,
            version: program.found.version.clone(),
            commit: program.found.commit.clone(),
            exit_code: ended.exit_code(),
            cpu_time: ended.cpu_time,
            ..Process::default()
        };
        match (&self.keeps, draft.zip(sink)) {
            (Keeps::Instance(suffix), Some((draft, sink))) if record.is_ok() => {
                files::close(sink).on_file("write", &draft)?;
                let medium = Medium::StoredFile(suffix.clone());
                record.made = Some(Box::new(Description::new(worker.store.keep(draft)?, medium)));
            }
            (Keeps::Instance(_), _) => {}
            (Keeps::Answer { patterns, is_all_needed }, _) => {
                let is_all_needed = *is_all_needed && ended.exit_code().is_some();
                process.output = worker.store.keep_output(
                    &ended.output,
                    scratch.path(),
                    patterns,
                    is_all_needed,
                )?;
                process.files = keep_files(&scratch.path().join("outdir"), worker.store)?;
            }
            (Keeps::Remark, _) => {
                process.output =
                    worker.store.keep_output(&ended.output, scratch.path(), &[], false)?;
            }
        }
        record.used = ended.used;
        record.details.log = without_paths(&ended.log, Some(scratch.path()));
        record.details.process = Some(Box::new(process));
        Ok(Some(record))
    }
}

/// Stores the files under `folder`. Links are not followed.
fn keep_files(folder: &Path, store: &Store) -> Result<BTreeMap<String, Digest>> {
    let mut kept = BTreeMap::new();
    for entry in WalkDir::new(folder).min_depth(1).into_iter().flatten() {
        let path = entry.path();
        if entry.file_type().is_file() {
            let name = path.strip_prefix(folder).unwrap_or(path).display().to_string();
            kept.insert(name, store.keep_copy(File::open(path).on_file("read", path)?)?);
        }
    }
    Ok(kept)
}
