//! One job array: a folder in the cache with each task's jobs, replies and log.
//!
//! The folder's name is the array's name too, and it exists before the array does. So a later
//! command finds the array from the folder alone, at whatever moment its own command was killed.

use std::{
    collections::HashSet,
    ffi::OsString,
    fs::{self, File},
    io::{Read, Seek, SeekFrom},
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    digest::Digest,
    error::{Error, OnFile, Result},
};
use tempolab_spec::files;

use super::{
    client::{self, Refusal},
    packing::Array,
    task::{Task, TaskReply},
};
use crate::{
    Store,
    environment::Environment,
    from_json,
    job::{Done, Job},
    json,
};

/// Everything that varies is an argument, so that no path is ever read as shell code.
const SCRIPT: &str = r#"#!/bin/sh
task=$1/$SLURM_ARRAY_TASK_ID
shift
exec "$@" <"$task.jobs" >>"$task.replies" 2>>"$task.log"
"#;

const MANIFEST: &str = "batch.json";

pub(super) struct Batch {
    pub name: String,
    folder: PathBuf,
    pub manifest: Manifest,
    /// For each task, how far its replies have been read.
    read: Vec<Position>,
    /// Whether this command has had it accepted by the cluster.
    pub was_accepted: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Manifest {
    pub date: String,
    /// The value of `SLURM_CLUSTERS` that it was submitted with.
    #[serde(default)]
    cluster: Option<String>,
    /// The identities of each task's jobs.
    tasks: Vec<Vec<Digest>>,
}

#[derive(Clone, Default)]
struct Position {
    /// The jobs that have a reply. A task that Slurm has requeued replies to some twice.
    answered: HashSet<usize>,
    bytes: u64,
}

fn batches_folder(store: &Store) -> PathBuf {
    files::absolute(&store.root().join("slurm"))
}

impl Batch {
    pub fn create(
        array: &Array,
        jobs: &[Job],
        identities: &[Digest],
        environment: &Environment,
        is_forced: bool,
    ) -> Result<Self> {
        let parent = batches_folder(&environment.store);
        fs::create_dir_all(&parent).on_file("write", &parent)?;
        let folder = tempfile::Builder::new()
            .prefix("tempolab-")
            .tempdir_in(&parent)
            .on_file("write", &parent)?;
        files::replace(&folder.path().join("task.sh"), SCRIPT)?;
        for (number, task) in array.tasks.iter().enumerate() {
            let jobs = Task::new(
                task.iter().map(|&job| jobs[job].clone()).collect(),
                &environment.snapshot,
                is_forced,
            );
            files::replace(&task_file(folder.path(), number, "jobs"), json(&jobs))?;
            // NFS remembers for a while that a file was not found, so these exist before they are looked for.
            files::replace(&task_file(folder.path(), number, "replies"), "")?;
            files::replace(&task_file(folder.path(), number, "log"), "")?;
        }
        let tasks = array
            .tasks
            .iter()
            .map(|task| task.iter().map(|&job| identities[job]).collect())
            .collect();
        let manifest = Manifest {
            date: format!("{:.0}", jiff::Timestamp::now()),
            cluster: client::chosen_cluster(),
            tasks,
        };
        files::replace(&folder.path().join(MANIFEST), json(&manifest))?;
        Ok(Self::new(folder.keep(), manifest))
    }

    fn new(folder: PathBuf, manifest: Manifest) -> Self {
        let name = folder.file_name().unwrap_or_default().display().to_string();
        Self {
            name,
            folder,
            read: vec![Position::default(); manifest.tasks.len()],
            manifest,
            was_accepted: false,
        }
    }

    /// Those that earlier commands have left in a store, oldest first.
    pub fn all(store: &Store) -> Vec<Self> {
        let mut batches = Vec::new();
        for entry in fs::read_dir(batches_folder(store)).into_iter().flatten().flatten() {
            let text = fs::read(entry.path().join(MANIFEST)).unwrap_or_default();
            batches.extend(from_json(text).map(|manifest| Self::new(entry.path(), manifest)));
        }
        batches.sort_by(|a, b| a.manifest.date.cmp(&b.manifest.date));
        batches
    }

    pub fn cluster(&self) -> Option<&str> {
        self.manifest.cluster.as_deref()
    }

    pub fn identities(&self) -> impl Iterator<Item = Digest> {
        self.manifest.tasks.iter().flatten().copied()
    }

    pub fn submit(&mut self, options: Vec<String>, worker: Vec<OsString>) -> Result<(), Refusal> {
        // The name comes after the user's options, which therefore cannot replace it.
        let options =
            options.into_iter().chain([format!("--job-name={}", self.name)]).map(OsString::from);
        let script = [self.folder.join("task.sh").into(), self.folder.clone().into()];
        client::call(self.cluster(), "sbatch", options.chain(script).chain(worker))?;
        self.was_accepted = true;
        Ok(())
    }

    /// The jobs that have been done since the last call.
    pub fn new_replies(&mut self) -> Result<Vec<(Digest, Done)>> {
        let mut replies = Vec::new();
        for (number, (jobs, read)) in self.manifest.tasks.iter().zip(&mut self.read).enumerate() {
            if read.answered.len() == jobs.len() {
                continue;
            }
            let bytes = bytes_from(&task_file(&self.folder, number, "replies"), read.bytes)
                .unwrap_or_default();
            for line in bytes
                .split_inclusive(|&byte| byte == b'\n')
                .take_while(|line| line.ends_with(b"\n"))
            {
                match from_json(line) {
                    Some(TaskReply::Done(job, done))
                        if job < jobs.len() && read.answered.insert(job) =>
                    {
                        replies.push((jobs[job], done))
                    }
                    Some(TaskReply::Failed(cause)) => return Err(Error::new(cause)),
                    // What a network file system has not delivered yet reads as zeros.
                    None if line.contains(&0) => break,
                    _ => {}
                }
                read.bytes += line.len() as u64;
            }
        }
        Ok(replies)
    }

    pub fn replies(&self) -> usize {
        self.read.iter().map(|read| read.answered.len()).sum()
    }

    pub fn unfinished_tasks(&self) -> usize {
        self.manifest
            .tasks
            .iter()
            .zip(&self.read)
            .filter(|(jobs, read)| read.answered.len() < jobs.len())
            .count()
    }

    /// Whether this command submitted it, and it has given nothing.
    pub fn is_fruitless(&self) -> bool {
        self.was_accepted && self.replies() == 0
    }

    /// What some task wrote to its standard error.
    pub fn log(&self) -> String {
        let mut logs = (0..self.read.len())
            .filter_map(|task| fs::read_to_string(task_file(&self.folder, task, "log")).ok());
        logs.find(|log| !log.is_empty())
            .unwrap_or_else(|| "(none; can the nodes see this program and the cache?)".to_owned())
    }

    pub fn cancel(self) -> Result<()> {
        client::cancel(self.cluster(), &self.name).map_err(Error::new)?;
        self.remove();
        Ok(())
    }

    pub fn remove(self) {
        // The results are in the store, so a folder that stays behind only takes room.
        let _ = fs::remove_dir_all(&self.folder);
    }
}

fn task_file(folder: &Path, task: usize, suffix: &str) -> PathBuf {
    folder.join(format!("{task}.{suffix}"))
}

fn bytes_from(path: &Path, start: u64) -> std::io::Result<Vec<u8>> {
    let mut file = File::open(path)?;
    file.seek(SeekFrom::Start(start))?;
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}
