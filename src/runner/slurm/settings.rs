//! How to submit: from flags, over a settings file.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use tempolab_core::error::Result;
use tempolab_spec::files;

const DEFAULT_FILE: &str = ".tempolab-slurm.yaml";

#[derive(Debug, Clone, Default, PartialEq, clap::Args, Deserialize)]
#[command(next_help_heading = "Slurm")]
#[serde(default, deny_unknown_fields, expecting = "a map of settings such as `partition: NAME`")]
pub struct SlurmSettings {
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
    pub(super) runs_per_task: Option<std::num::NonZeroUsize>,
    /// The most tasks to have in the queue; the rest follow as room appears [default: 1000]
    #[arg(long, value_name = "N")]
    queued_tasks: Option<std::num::NonZeroUsize>,
    /// Submit and leave. The same command takes the results later, and `tempolab jobs` lists what is queued
    #[arg(long)]
    #[serde(skip)]
    pub(super) detach: bool,
    /// A YAML file with partition, account, sbatch, runs_per_task and queued_tasks [default: .tempolab-slurm.yaml]
    #[arg(long, value_name = "FILE")]
    #[serde(skip)]
    slurm_settings: Option<PathBuf>,
    /// The most tasks of an array that run at once.
    #[arg(skip)]
    #[serde(skip)]
    pub(super) at_once: Option<usize>,
}

impl SlurmSettings {
    /// These flags, with the settings file filling in what they leave open.
    pub fn with_file(&self, at_once: Option<usize>) -> Result<Self> {
        let path = self
            .slurm_settings
            .as_deref()
            .or(Some(Path::new(DEFAULT_FILE)).filter(|path| path.exists()));
        let read = |path| files::parse_yaml(&files::read_text(path)?, path);
        let file: Self = path.map(read).transpose()?.unwrap_or_default();
        let settings = Self {
            queued_tasks: self.queued_tasks.or(file.queued_tasks),
            detach: self.detach,
            partition: self.partition.clone().or(file.partition),
            account: self.account.clone().or(file.account),
            sbatch: [file.sbatch, self.sbatch.clone()].concat(),
            runs_per_task: self.runs_per_task.or(file.runs_per_task),
            slurm_settings: None,
            at_once,
        };
        if settings.given(&["--clusters", "--cluster", "-M"], &["SBATCH_CLUSTERS"]).is_some() {
            return Err("tempolab cannot follow jobs that `--clusters` sends elsewhere; set SLURM_CLUSTERS, which all of Slurm's commands read".into());
        }
        Ok(settings)
    }

    pub(super) fn most_queued(&self) -> usize {
        self.queued_tasks.map_or(1000, usize::from)
    }

    pub(super) fn options(&self) -> Vec<String> {
        let partition = self.partition.as_ref().map(|name| format!("--partition={name}"));
        let account = self.account.as_ref().map(|name| format!("--account={name}"));
        partition.into_iter().chain(account).chain(self.sbatch.iter().cloned()).collect()
    }

    /// The value that `sbatch` gets for an option with these names, or else from one of `variables`.
    fn given(&self, names: &[&str], variables: &[&str]) -> Option<String> {
        let options = self.options();
        for (at, option) in options.iter().enumerate().rev() {
            for name in names {
                match option.strip_prefix(name) {
                    Some("") => return Some(options.get(at + 1).cloned().unwrap_or_default()),
                    Some(value) if value.starts_with('=') || name.len() == 2 => {
                        return Some(value.trim_start_matches('=').trim().to_owned());
                    }
                    _ => {}
                }
            }
        }
        variables.iter().find_map(|name| std::env::var(name).ok())
    }

    pub(super) fn partitions(&self) -> Option<String> {
        self.given(&["--partition", "-p"], &["SBATCH_PARTITION"])
    }

    pub(super) fn names_memory(&self) -> bool {
        let variables = ["SBATCH_MEM_PER_NODE", "SBATCH_MEM_PER_CPU", "SBATCH_MEM_PER_GPU"];
        self.given(&["--mem", "--mem-per-cpu", "--mem-per-gpu"], &variables).is_some()
    }

    pub(super) fn names_time(&self) -> bool {
        self.given(&["--time", "-t"], &["SBATCH_TIMELIMIT"]).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_option_is_known_in_each_of_its_spellings() {
        let partition = |options: &[&str]| {
            let sbatch = options.iter().map(|&option| option.to_owned()).collect();
            SlurmSettings { sbatch, ..SlurmSettings::default() }.given(&["--partition", "-p"], &[])
        };
        for options in [
            &["--partition=a"][..],
            &["--partition", "a"],
            &["-pa"],
            &["-p", "a"],
            &["-pb", "--partition=a"],
        ] {
            assert_eq!(partition(options).as_deref(), Some("a"), "{options:?}");
        }
        assert_eq!(partition(&["--partitions=a", "--prefer=a"]), None);
    }
}
