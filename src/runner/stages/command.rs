//! The stage of an outside program, whether it makes an instance, solves or checks.

use std::{collections::BTreeMap, fs::File, path::Path, process::Command, sync::Arc};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    digest::Digest,
    error::{OnFile, Result},
};
use tempolab_spec::{
    Call, Description, Medium, Pattern, files, fill,
    privacy::{self, Secrets},
    results::Process,
};
use walkdir::WalkDir;

use super::{
    Describer, HandedFile, Stage, WorkerContext,
    context::{MOST_ATTEMPTS, never_undisturbed},
    handed::lost,
};
use crate::{
    Store, json, printed,
    process::{Ended, Halt, Launch},
    programs::command_of,
    reads::{Handed, Reads, Watch, Watched},
    store::Record,
};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct RunCommand {
    pub call: Call,
    /// The files that its placeholders stand for.
    pub files: Vec<(String, HandedFile)>,
    pub threads: usize,
    pub keeps: Keeps,
    /// The read set of its first trial.
    pub inherited: Option<Box<Reads>>,
}

/// What becomes of a program's standard output.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) enum Keeps {
    /// It is an instance, which later commands get under this suffix.
    Instance(Option<String>),
    /// It is an answer. So are the files that the program leaves in `{outdir}`.
    Answer { patterns: Arc<[Pattern]>, needs_json: bool, is_all_needed: bool },
    /// It is a checker's reason.
    Remark,
}

impl Stage for RunCommand {
    fn describe(&self, key: &mut Describer) {
        let program = &self.call.program;
        key.about.subject.set("command", json(&program.words));
        key.about.place = Some(program.place.clone());
        for (name, text) in &self.call.values {
            match name.as_str() {
                "seed" => key.about.settings.set("the seed", text),
                _ => key.about.parameters.set(name, text),
            }
        }
        let settings = &mut key.about.settings;
        settings.set_some("`cwd`", program.cwd.as_ref());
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
        let version = program.found.version.as_ref();
        key.about.seen.set_some("the output of `version`", version.map(|(digest, _)| digest));
        key.about.seen.set_some("`observe`", program.is_unobserved.then_some(false));
    }

    fn perform(&self, worker: &mut WorkerContext) -> Result<Record, Halt> {
        // Each attempt starts afresh, with none of the files that an earlier one had in its scratch folder.
        let attempts = (0..MOST_ATTEMPTS).find_map(|_| self.attempt(worker).transpose());
        let mut record = attempts.unwrap_or_else(|| Ok(never_undisturbed()))?;
        record.reads.get_or_insert_default();
        Ok(record)
    }
}

impl RunCommand {
    pub fn new(call: Call, files: Vec<(String, HandedFile)>, threads: usize, keeps: Keeps) -> Self {
        Self { call, files, threads, keeps, inherited: None }
    }

    pub(super) fn is_sound(&self, record: &Record, store: &Store) -> bool {
        let Some(process) = &record.details.process else { return false };
        let Some(code) = process.exit_code else { return record.is_conclusive() };
        let is_readable = match (&self.keeps, store.output(&process.output)) {
            (Keeps::Answer { needs_json, .. }, Some(output)) => {
                printed::is_readable(&String::from_utf8_lossy(&output), *needs_json)
            }
            (_, output) => output.is_some() && record.is_ok(),
        };
        self.call.program.accepts_exit(code) && is_readable
    }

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
        let program = &*self.call.program;
        let filled = |word: &String| fill(word, |name| values.get(name).cloned());
        let mut command = command_of(program);
        command.args(program.words[1..].iter().map(filled));
        command.envs(std::env::current_exe().map(|program| ("TEMPOLAB", program)));
        for library in ["OMP", "OPENBLAS", "MKL", "RAYON"] {
            command.env(format!("{library}_NUM_THREADS"), self.threads.to_string());
        }
        command.envs(program.env.iter().map(|(name, value)| (name, filled(value))));
        command
    }

    /// `None` if it has to start again.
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
        let handed = Handed {
            scratch: vec![scratch.path().canonicalize()?, scratch.path().to_owned()],
            files: self.files.iter().filter_map(|(_, file)| file.users_path()).collect(),
        };
        worker.environment.forget_views();
        let watch = Watch {
            view: &worker.environment.view(program),
            call: &self.call,
            handed: &handed,
            habits: worker.habits.entry(program.clone()).or_default(),
            is_alone: worker.is_alone,
            inherited: self.inherited.as_deref(),
        };
        let launch = Launch::Run(worker.limits, sink.as_ref());
        let (ended, reads) = match watch.run(worker.supervisor, self.command(&values), launch)? {
            Watched::Ended(ended, reads) => (ended, reads),
            Watched::Again => return Ok(None),
            Watched::NotStarted(error) => {
                return Ok(Some(Record::crashed(format!(
                    "cannot start {}: {error}",
                    program.words[0]
                ))));
            }
        };
        let mut record = self.record(&ended, scratch.path(), worker.store)?;
        if let (Keeps::Instance(suffix), Some((draft, sink)), true) =
            (&self.keeps, draft.zip(sink), record.is_ok())
        {
            files::close(sink).on_file("write", &draft)?;
            let medium = Medium::StoredFile(suffix.clone());
            record.made = Some(Box::new(Description::new(worker.store.keep(draft)?, medium)));
        }
        // Whoever packs them later need not have the same variables.
        let is_revealing = |digest: &Digest| {
            File::open(worker.store.contents_path(*digest))
                .and_then(privacy::is_revealing)
                .unwrap_or(true)
        };
        let revealing = record.stored_files().filter(is_revealing).collect();
        Ok(Some(Record { reads: Some(Box::new(reads)), revealing, ..record }))
    }

    /// All of its record but the instance that it printed, and its read set.
    fn record(&self, ended: &Ended, scratch: &Path, store: &Store) -> Result<Record> {
        let program = &self.call.program;
        let mut process = Process {
            words: program.words.iter().map(|word| self.call.filled(word)).collect(),
            program: program.found.digest,
            version: program.found.version.as_ref().map(|(_, text)| text.clone()),
            commit: program.found.commit.clone(),
            exit_code: ended.exit_code(),
            cpu_time: ended.cpu_time,
            ..Process::default()
        };
        match &self.keeps {
            Keeps::Instance(_) => {}
            Keeps::Answer { patterns, is_all_needed, .. } => {
                let is_all_needed = *is_all_needed && ended.exit_code().is_some();
                process.output =
                    store.keep_output(&ended.output, scratch, patterns, is_all_needed)?;
                process.files = keep_files(&scratch.join("outdir"), store)?;
            }
            Keeps::Remark => {
                process.output = store.keep_output(&ended.output, scratch, &[], false)?
            }
        }
        let mut record =
            ended.failure(|code| program.accepts_exit(code)).unwrap_or_else(Record::ok);
        record.has_revealing_output = process.output.cut_for.is_none()
            && process.output.file.is_none()
            && privacy::is_revealing(process.output.text.as_bytes()).unwrap_or(true);
        record.used = ended.used;
        record.was_starved = ended.was_starved(self.threads);
        record.details.log = privacy::scrubbed(&ended.log, Secrets::Possible, Some(scratch));
        record.details.process = Some(Box::new(process));
        Ok(record)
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
