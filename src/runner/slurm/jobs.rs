//! The submissions that no command is waiting for.

use tempolab_core::error::{Error, Result};

use super::{batch::Batch, client};
use crate::Store;

/// A job array, and how far it has come.
pub struct Submission {
    pub name: String,
    pub date: String,
    pub runs: usize,
    pub done: usize,
    /// Its tasks that wait or run.
    pub queued: usize,
    batch: Batch,
}

/// Those whose results no command has taken yet.
pub fn submissions(store: &Store) -> Result<Vec<Submission>> {
    let batches = Batch::all(store);
    if batches.is_empty() {
        return Ok(Vec::new());
    }
    let queued = client::queued(batches.iter().map(Batch::cluster)).map_err(Error::new)?;
    let mut submissions = Vec::new();
    for mut batch in batches {
        // A task that could not go on is told of by the command that takes the results.
        let _ = batch.new_replies();
        submissions.push(Submission {
            name: batch.name.clone(),
            date: batch.manifest.date.clone(),
            runs: batch.identities().count(),
            done: batch.replies(),
            queued: queued.get(&batch.name).copied().unwrap_or(0),
            batch,
        });
    }
    Ok(submissions)
}

/// Forgets the submissions that are done. A command that has planned has taken what they stored.
pub(crate) fn forget_finished(store: &Store) {
    for mut batch in Batch::all(store) {
        let has_only_results = batch
            .new_replies()
            .is_ok_and(|replies| replies.iter().all(|(_, done)| done.product.is_conclusive()));
        if has_only_results && batch.unfinished_tasks() == 0 {
            batch.remove();
        }
    }
}

impl Submission {
    pub fn cancel(self) -> Result<()> {
        self.batch.cancel()
    }
}
