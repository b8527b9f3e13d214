//! Slurm's own commands.

use std::{
    collections::{BTreeSet, HashMap},
    ffi::OsStr,
    os::unix::process::CommandExt,
    process::Command,
};

use tempolab_core::error::Error;

use super::SlurmSettings;

/// Why a command of Slurm's gave no answer.
#[derive(Debug, thiserror::Error)]
pub(super) enum Refusal {
    #[error(transparent)]
    NoProgram(Error),
    /// The controller cannot be reached for now.
    #[error(transparent)]
    Outage(Error),
    /// The controller asks for fewer requests.
    #[error(transparent)]
    Throttled(Error),
    /// A limit on the jobs in the queue is reached.
    #[error(transparent)]
    Full(Error),
    #[error(transparent)]
    Other(Error),
}

/// Slurm's commands exit with 1 whatever went wrong, so its own words have to tell.
const OUTAGE: [&str; 7] = [
    "Unable to contact slurm controller",
    "Socket timed out",
    "Zero Bytes were transmitted",
    "Connection refused",
    "Communication connection failure",
    "Transport endpoint is not connected",
    "in standby mode",
];
const THROTTLED: [&str; 2] = ["Rate limit exceeded", "rate limited"];
const FULL: [&str; 4] = [
    "MaxSubmit",
    "GrpSubmit",
    "temporarily unable to accept job",
    "Resource temporarily unavailable",
];

/// What chooses the cluster for all of Slurm's commands.
const CLUSTERS: &str = "SLURM_CLUSTERS";

/// The cluster that is chosen now, unless it is the local one.
pub(super) fn chosen_cluster() -> Option<String> {
    std::env::var(CLUSTERS).ok()
}

/// Runs one of them on a cluster, out of Ctrl-C's reach so that a submission is never left in doubt.
pub(super) fn call(
    cluster: Option<&str>,
    program: &str,
    arguments: impl IntoIterator<Item = impl AsRef<OsStr>>,
) -> Result<String, Refusal> {
    let mut command = Command::new(program);
    for (name, _) in std::env::vars_os() {
        // These filter what is listed or cancelled. The last would have `sbatch` wait for the jobs' end.
        if ["SQUEUE_", "SCANCEL_", "SINFO_", "SBATCH_WAIT"]
            .iter()
            .any(|it| name.as_encoded_bytes().starts_with(it.as_bytes()))
        {
            command.env_remove(name);
        }
    }
    command.env_remove(CLUSTERS).envs(cluster.map(|name| (CLUSTERS, name)));
    let output = command.args(arguments).process_group(0).output();
    let output = output.map_err(|error| {
        Refusal::NoProgram(
            format!("cannot start {program}, which is part of Slurm: {error}").into(),
        )
    })?;
    if output.status.success() {
        return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
    }
    let said = String::from_utf8_lossy(&output.stderr);
    let error = Error::new(format_args!("{program} failed: {}", said.trim()));
    Err(if OUTAGE.iter().any(|words| said.contains(words)) {
        Refusal::Outage(error)
    } else if THROTTLED.iter().any(|words| said.contains(words)) {
        Refusal::Throttled(error)
    } else if FULL.iter().any(|words| said.contains(words)) {
        Refusal::Full(error)
    } else {
        Refusal::Other(error)
    })
}

fn this_user() -> String {
    format!("--user={}", nix::unistd::getuid())
}

/// The number of this user's tasks that wait or run on these clusters, by the name of their array.
pub(super) fn queued<'c>(
    clusters: impl Iterator<Item = Option<&'c str>>,
) -> Result<HashMap<String, usize>, Refusal> {
    let mut counts = HashMap::new();
    for cluster in clusters.collect::<BTreeSet<_>>() {
        let options = ["--noheader", "--all", "--array", "--format=%j", &this_user()];
        for name in call(cluster, "squeue", options)?.lines() {
            *counts.entry(name.to_owned()).or_default() += 1;
        }
    }
    Ok(counts)
}

pub(super) fn cancel(cluster: Option<&str>, name: &str) -> Result<(), Refusal> {
    call(cluster, "scancel", [format!("--name={name}"), this_user()]).map(drop)
}

/// What a cluster allows.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cluster {
    /// The most tasks of an array.
    pub array_size: usize,
    /// The memory of the largest node that the tasks can go to, in mebibytes.
    pub largest_node: Option<u64>,
}

impl Cluster {
    pub fn ask(settings: &SlurmSettings) -> Result<Self, Refusal> {
        let chosen = chosen_cluster();
        let array_size = array_size(&call(chosen.as_deref(), "scontrol", ["show", "config"])?);
        let nodes =
            call(chosen.as_deref(), "sinfo", ["--noheader", "--all", "--Node", "--format=%P %m"])?;
        Ok(Self {
            array_size: array_size
                .ok_or_else(|| Refusal::Other("this cluster has job arrays switched off".into()))?,
            largest_node: largest_node(&nodes, settings.partitions().as_deref()),
        })
    }
}

/// The lesser of `MaxArraySize` and the scheduler's `max_array_tasks`.
fn array_size(config: &str) -> Option<usize> {
    let mut sizes = Vec::new();
    for (key, value) in config.lines().filter_map(|line| line.split_once('=')) {
        match key.trim() {
            "MaxArraySize" => sizes.push(value.trim()),
            "SchedulerParameters" => sizes.extend(
                value.trim().split(',').filter_map(|it| it.strip_prefix("max_array_tasks=")),
            ),
            _ => {}
        }
    }
    sizes.iter().filter_map(|size| size.parse().ok()).min().filter(|&size| size > 0)
}

/// Among the partitions between commas, or else in the default one, which has a star after its name.
fn largest_node(nodes: &str, partitions: Option<&str>) -> Option<u64> {
    let mut sizes = Vec::new();
    for (partition, size) in nodes.lines().filter_map(|line| line.split_once(' ')) {
        let is_chosen = match partitions {
            Some(names) => names.split(',').any(|name| name == partition.trim_end_matches('*')),
            None => partition.ends_with('*'),
        };
        sizes.extend(size.trim().parse::<u64>().ok().filter(|_| is_chosen));
    }
    sizes.into_iter().max()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_array_keeps_to_both_limits() {
        assert_eq!(array_size("MaxArraySize   = 1001\nSchedulerParameters = (null)"), Some(1001));
        assert_eq!(
            array_size(
                "MaxArraySize = 1001\nSchedulerParameters = bf_continue,max_array_tasks=20,defer"
            ),
            Some(20)
        );
        assert_eq!(array_size("MaxArraySize = 0"), None);
    }

    #[test]
    fn memory_is_capped_by_the_partition_that_is_used() {
        let nodes = "short* 4000\nshort* 8000\nfat 512000\ngpu 64000\n";
        assert_eq!(largest_node(nodes, None), Some(8000));
        assert_eq!(largest_node(nodes, Some("gpu,short")), Some(64000));
        assert_eq!(largest_node(nodes, Some("none")), None);
    }
}
