//! Packs jobs into tasks, and says what those ask of the cluster.

use super::{SlurmSettings, client::Cluster};
use crate::job::Job;

/// What one job may take.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Needs {
    threads: usize,
    memory: u64,
    seconds: u64,
}

/// Tasks that all need the same, each with the numbers of its jobs.
pub(super) struct Array {
    needs: Needs,
    pub tasks: Vec<Vec<usize>>,
}

impl Needs {
    fn of(job: &Job) -> Self {
        let limits = job.limits();
        Self { threads: job.threads(), memory: limits.memory, seconds: limits.time.ceil() as u64 }
    }
}

/// The jobs on one instance stay side by side, so that a task makes few instances.
pub(super) fn pack(jobs: &[Job], mut waiting: Vec<usize>, settings: &SlurmSettings) -> Vec<Array> {
    const HOUR: u64 = 3600;
    waiting.sort_by_key(|&job| Needs::of(&jobs[job]));
    let mut arrays = Vec::new();
    for alike in waiting.chunk_by(|&a, &b| Needs::of(&jobs[a]) == Needs::of(&jobs[b])) {
        let needs = Needs::of(&jobs[alike[0]]);
        let fitting = ((HOUR / needs.seconds) as usize)
            .clamp(1, alike.len().div_ceil(settings.at_once.unwrap_or(1)));
        let per_task = settings.runs_per_task.unwrap_or(fitting);
        arrays.push(Array { needs, tasks: alike.chunks(per_task).map(<[_]>::to_vec).collect() });
    }
    arrays
}

impl Array {
    pub fn first(&self, count: usize) -> Self {
        Self { needs: self.needs, tasks: self.tasks.iter().take(count).cloned().collect() }
    }

    /// The options for `sbatch`. A resource that the user's options name is left to them.
    pub fn options(&self, settings: &SlurmSettings, cluster: Cluster) -> Vec<String> {
        const WORKER_MEBIBYTES: u64 = 256;
        let Needs { threads, memory, seconds } = self.needs;
        let mut options =
            vec![format!("--cpus-per-task={threads}"), "--output=/dev/null".to_owned()];
        if !settings.names_memory() {
            let mebibytes = memory.div_ceil(1 << 20) + WORKER_MEBIBYTES;
            options.push(format!(
                "--mem={}M",
                mebibytes.min(cluster.largest_node.unwrap_or(u64::MAX))
            ));
        }
        if !settings.names_time() {
            let [all, one] =
                [self.tasks[0].len() as u64, 1].map(|runs| (runs * seconds).div_ceil(60) + 2);
            options.extend([format!("--time={all}"), format!("--time-min={one}")]);
        }
        options.extend(settings.options.clone());
        let throttle = settings.at_once.map(|tasks| format!("%{tasks}")).unwrap_or_default();
        // A run must get the variables that its result is stored for.
        options.extend([
            format!("--array=0-{}{throttle}", self.tasks.len() - 1),
            "--export=ALL".to_owned(),
        ]);
        if !settings.asks_for_requeue() {
            options.push("--no-requeue".to_owned());
        }
        options
    }
}
