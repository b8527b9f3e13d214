//! `tempolab jobs`.

use serde_json::json;
use tempolab_core::error::{Result, counted, unknown};
use tempolab_runner::slurm::{self, Submission};

use super::{columns, options::CacheFolder, print};

/// List the submissions to Slurm whose results have not been taken yet, or cancel them
#[derive(clap::Args)]
pub(super) struct Jobs {
    #[command(subcommand)]
    action: Option<Action>,
    #[command(flatten)]
    cache: CacheFolder,
    /// Print the list as JSON
    #[arg(long)]
    json: bool,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Cancel submissions. What they have finished stays stored
    Cancel {
        /// Their names [default: all]
        #[arg(value_name = "NAME")]
        names: Vec<String>,
    },
}

impl Jobs {
    pub fn run(self) -> Result<()> {
        let submissions = slurm::submissions(&self.cache.open())?;
        match self.action {
            Some(Action::Cancel { names }) => cancel(submissions, &names),
            None if self.json => {
                let listed = submissions.iter().map(|it| json!({"name": it.name, "date": it.date, "runs": it.runs, "done": it.done, "queued_tasks": it.queued}));
                print(listed.collect::<serde_json::Value>())
            }
            None if submissions.is_empty() => print("There is no submission."),
            None => {
                print(columns(submissions.iter().map(|it| (it.name.as_str(), state(it))).collect()))
            }
        }
    }
}

fn state(Submission { date, runs, done, queued, .. }: &Submission) -> String {
    format!(
        "{date}  {done} of {} done, {} in the queue",
        counted(*runs, "run"),
        counted(*queued, "task")
    )
}

fn cancel(mut submissions: Vec<Submission>, names: &[String]) -> Result<()> {
    if let Some(name) = names.iter().find(|&name| submissions.iter().all(|it| it.name != *name)) {
        return Err(unknown("submission", name, submissions.iter().map(|it| &it.name)).into());
    }
    submissions.retain(|it| names.is_empty() || names.contains(&it.name));
    let count = submissions.len();
    submissions.into_iter().try_for_each(Submission::cancel)?;
    print(format_args!("cancelled {}", counted(count, "submission")))
}
