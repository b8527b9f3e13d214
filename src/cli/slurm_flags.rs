//! How to submit to Slurm: flags, over a settings file.

use std::{
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use serde::Deserialize;
use tempolab_core::error::Result;
use tempolab_runner::slurm::SlurmSettings;
use tempolab_spec::{files, parse_settings};

const DEFAULT_FILE: &str = ".tempolab-slurm.yaml";

#[derive(Debug, Clone, Default, PartialEq, clap::Args, Deserialize)]
#[command(next_help_heading = "Slurm")]
#[serde(default, deny_unknown_fields, expecting = "a map of settings such as `partition: NAME`")]
pub(super) struct SlurmFlags {
    /// The partition to submit to
    #[arg(long, value_name = "NAME")]
    partition: Option<String>,
    /// The account to charge
    #[arg(long, value_name = "NAME")]
    account: Option<String>,
    /// A further option for sbatch, such as --sbatch=--qos=long; may be repeated
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
    sbatch: Vec<String>,
    /// The most runs in one task [default: as many as fit an hour at their time limits]
    #[arg(long, value_name = "N")]
    runs_per_task: Option<NonZeroUsize>,
    /// The most tasks to have in the queue; the rest follow as room appears [default: 1000]
    #[arg(long, value_name = "N")]
    queued_tasks: Option<NonZeroUsize>,
    /// Submit and leave. The same command takes the results later, and `tempolab jobs` lists what is queued
    #[arg(long)]
    #[serde(skip)]
    detach: bool,
    /// A YAML file with partition, account, sbatch, runs_per_task and queued_tasks [default: .tempolab-slurm.yaml]
    #[arg(long, value_name = "FILE")]
    #[serde(skip)]
    slurm_settings: Option<PathBuf>,
}

impl SlurmFlags {
    /// These flags, with the settings file filling in what they leave open.
    pub fn settings(&self, at_once: Option<NonZeroUsize>) -> Result<SlurmSettings> {
        let usual = Some(Path::new(DEFAULT_FILE)).filter(|path| path.exists());
        let file: Self = match self.slurm_settings.as_deref().or(usual) {
            Some(path) => parse_settings(&files::read_text(path)?, path)?,
            None => Self::default(),
        };
        let mut options = Vec::new();
        options.extend(
            self.partition.clone().or(file.partition).map(|name| format!("--partition={name}")),
        );
        options
            .extend(self.account.clone().or(file.account).map(|name| format!("--account={name}")));
        let settings = SlurmSettings {
            options: [options, file.sbatch, self.sbatch.clone()].concat(),
            runs_per_task: self.runs_per_task.or(file.runs_per_task).map(usize::from),
            queued_tasks: self.queued_tasks.or(file.queued_tasks).map(usize::from),
            at_once: at_once.map(usize::from),
            detach: self.detach,
        };
        settings.validate().map(|()| settings)
    }
}
