//! How to submit.

use tempolab_core::error::Result;

#[derive(Debug, Clone, Default)]
pub struct SlurmSettings {
    /// The options for `sbatch`, which come after tempolab's own.
    pub options: Vec<String>,
    pub runs_per_task: Option<usize>,
    /// The most tasks to have in the queue.
    pub queued_tasks: Option<usize>,
    /// The most tasks of an array that run at once.
    pub at_once: Option<usize>,
    /// Whether to submit and leave.
    pub detach: bool,
}

impl SlurmSettings {
    pub fn validate(&self) -> Result<()> {
        if self.given(&["--clusters", "--cluster", "-M"], &["SBATCH_CLUSTERS"]).is_some() {
            return Err("tempolab cannot follow jobs that `--clusters` sends elsewhere; set SLURM_CLUSTERS, which all of Slurm's commands read".into());
        }
        let exports = self.given(&["--export"], &[]).is_some_and(|list| list.contains('='));
        if exports || self.given(&["--export-file"], &[]).is_some() {
            return Err("a run gets the variables that its result is stored for, so `--export` cannot set any; set them for tempolab itself, or under `env`".into());
        }
        Ok(())
    }

    pub(super) fn asks_for_requeue(&self) -> bool {
        self.given(&["--requeue"], &["SBATCH_REQUEUE"]).is_some()
    }

    pub(super) fn most_queued(&self) -> usize {
        self.queued_tasks.unwrap_or(1000)
    }

    /// The value that `sbatch` gets for an option with these names, or else from one of `variables`.
    fn given(&self, names: &[&str], variables: &[&str]) -> Option<String> {
        let options = &self.options;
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
            let options = options.iter().map(|&option| option.to_owned()).collect();
            SlurmSettings { options, ..SlurmSettings::default() }.given(&["--partition", "-p"], &[])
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
