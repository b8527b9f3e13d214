//! The Slurm executor: jobs packed into the tasks of job arrays, on a store that the nodes share.
//!
//! Nothing but Ctrl-C or `tempolab jobs cancel` ever cancels a task.

mod batch;
mod client;
mod jobs;
mod packing;
mod settings;
mod task;

use std::{
    collections::{HashMap, HashSet},
    thread,
    time::{Duration, Instant},
};

pub(super) use jobs::forget_finished;
pub use jobs::{Submission, submissions};
pub use settings::SlurmSettings;
pub use task::perform_task;

use tempolab_core::{
    digest::{Digest, KeyHasher},
    error::{Result, counted},
};

use self::{
    batch::Batch,
    client::{Cluster, Refusal},
    packing::Array,
};
use super::{
    Event, Fingerprints, Progress,
    environment::Environment,
    job::{Done, Effort, Job},
    json,
    pool::Listener,
    snapshot::Snapshot,
    walk::{Current, Stored, Walker},
    worker,
};

/// How many arrays in a row may end without a single result before the command gives up.
const PATIENCE: usize = 3;

/// The pauses between two looks at the queue.
const FIRST_LOOK: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

/// Follows one command's jobs on the cluster.
struct Follower<'a> {
    jobs: &'a [Job],
    noun: &'static str,
    environment: &'a Environment<'a>,
    current: &'a Current,
    settings: &'a SlurmSettings,
    progress: Progress<'a>,
    listener: Listener<'a>,
    /// The jobs that are not done, by what they do. Several may do the same.
    open: HashMap<Digest, Vec<usize>>,
    identities: Vec<Digest>,
    submitted: HashSet<Digest>,
    batches: Vec<Batch>,
    cluster: Option<Cluster>,
    /// The most tasks of an array. It is halved when the cluster refuses one for its limit on
    /// submissions, and doubled when it takes one.
    largest_array: usize,
    fruitless: usize,
    complaints: HashSet<&'static str>,
    /// Why the last attempt to submit has left some out.
    refusal: Option<Refusal>,
}

/// Times that grow apart, so that a busy controller is spared.
struct Backoff {
    next: Instant,
    pause: Duration,
    longest: Duration,
}

impl Backoff {
    fn new(pause: Duration, longest: Duration) -> Self {
        Self { next: Instant::now() + pause, pause, longest }
    }

    fn is_time(&mut self) -> bool {
        if Instant::now() < self.next {
            return false;
        }
        self.next = Instant::now() + self.longer_pause();
        true
    }

    fn longer_pause(&mut self) -> Duration {
        self.pause = self.pause.mul_f64(1.5).min(self.longest);
        self.pause
    }
}

/// Has a cluster do the jobs, until all are done or Ctrl-C is pressed. A command that is to leave
/// at once submits what it can, and takes what is done already.
pub(super) fn perform(
    jobs: &[Job],
    noun: &'static str,
    environment: &Environment,
    current: &Current,
    settings: &SlurmSettings,
    progress: Progress,
    listener: Listener,
) -> Result<()> {
    let mut shared = KeyHasher::default();
    shared
        .add("build", Fingerprints::of(environment.catalog).digest())
        .add("forced", current.is_forced());
    let identities: Vec<_> =
        jobs.iter().map(|job| identity(job, shared.clone(), &environment.snapshot)).collect();
    let mut open = HashMap::<_, Vec<_>>::new();
    for (job, &identity) in identities.iter().enumerate() {
        open.entry(identity).or_default().push(job);
    }
    let mut follower = Follower {
        jobs,
        noun,
        environment,
        current,
        settings,
        progress,
        listener,
        batches: Batch::all(&environment.store)
            .into_iter()
            .filter(|batch| batch.identities().any(|it| open.contains_key(&it)))
            .collect(),
        open,
        identities,
        submitted: HashSet::new(),
        cluster: None,
        largest_array: usize::MAX,
        fruitless: 0,
        complaints: HashSet::new(),
        refusal: None,
    };
    let result = follower.follow();
    if progress.is_cancelled() {
        return follower.batches.into_iter().try_for_each(Batch::cancel);
    }
    if result.is_err() && !follower.batches.is_empty() {
        progress.tell(Event::Note(
            "the jobs that were submitted go on; `tempolab jobs` lists them".to_owned(),
        ));
    }
    result
}

/// What a job does, with the files as they are now. `fields` has what all jobs of the command share.
fn identity(job: &Job, mut fields: KeyHasher, snapshot: &Snapshot) -> Digest {
    fields.add("job", job.identity());
    for path in job.files() {
        fields.add("file", json(&snapshot.state(&path).map(|state| state.digest)));
    }
    fields.digest()
}

impl Follower<'_> {
    fn follow(&mut self) -> Result<()> {
        if !self.batches.is_empty() {
            self.look_at_queue()?;
        }
        if !self.batches.is_empty() {
            self.progress.tell(Event::Doing(
                "waiting for the jobs that an earlier command submitted".to_owned(),
            ));
        }
        self.submit()?;
        if self.settings.detach {
            return self.leave();
        }
        let mut replies = Backoff::new(Duration::from_millis(100), Duration::from_secs(2));
        let mut queue = Backoff::new(FIRST_LOOK, LONGEST_PAUSE);
        while !self.open.is_empty() && !self.progress.is_cancelled() {
            thread::sleep(Duration::from_millis(100));
            let batches = self.batches.len();
            if replies.is_time() {
                self.collect()?;
            }
            let has_room = self.batches.len() < batches;
            if !self.open.is_empty() && ((queue.is_time() && self.look_at_queue()?) || has_room) {
                self.submit()?;
            }
            (self.listener)(None)?;
        }
        Ok(())
    }

    /// Makes sure that a command which is to leave has something in the queue.
    fn leave(&mut self) -> Result<()> {
        let mut pauses = Backoff::new(FIRST_LOOK, LONGEST_PAUSE);
        while matches!(self.refusal, Some(Refusal::Throttled(_))) && !self.progress.is_cancelled() {
            thread::sleep(Duration::from_millis(100));
            if pauses.is_time() {
                self.submit()?;
            }
        }
        // A submission whose answer was lost counts only if the queue has it.
        let is_sure = self.batches.iter().any(|batch| batch.was_accepted);
        let is_queued = is_sure || (self.look_at_queue()? && !self.batches.is_empty());
        match self.refusal.take() {
            Some(refusal)
                if !is_queued && !self.open.is_empty() && !self.progress.is_cancelled() =>
            {
                Err(format!("nothing was submitted: {refusal}").into())
            }
            _ => Ok(()),
        }
    }

    fn finish(&mut self, identity: Digest, mut done: Done) -> Result<()> {
        for job in self.open.remove(&identity).unwrap_or_default() {
            (self.listener)(Some((job, done.clone())))?;
            done.effort = Effort::Cached;
        }
        Ok(())
    }

    /// Takes in the replies that have come, and removes the batches that have no more to give.
    fn collect(&mut self) -> Result<()> {
        for at in (0..self.batches.len()).rev() {
            let replies = self.batches[at].new_replies();
            let is_own = self.batches[at].was_accepted;
            if replies.is_err() {
                self.batches.remove(at).remove();
            }
            for (identity, done) in replies? {
                self.fruitless = 0;
                if is_own || self.still_holds(identity, &done) {
                    self.finish(identity, done)?;
                }
            }
            if self.batches[at].unfinished_tasks() == 0 {
                self.batches.remove(at).remove();
            }
        }
        Ok(())
    }

    /// Whether what an earlier command's task has done is the result of the job as things are now.
    fn still_holds(&self, identity: Digest, done: &Done) -> bool {
        let Some(jobs) = self.open.get(&identity) else { return false };
        let walked = Walker::new(self.environment, &Stored).walk(&self.jobs[jobs[0]]);
        walked.is_ok_and(|(_, trail)| trail.names == done.trail.names)
    }

    /// Gives up the batches that have left the queue, and says whether the queue could be read.
    fn look_at_queue(&mut self) -> Result<bool> {
        // The queue is read before the replies, so that a batch that has left it has no more to come.
        let queued = match client::queued(self.batches.iter().map(Batch::cluster)) {
            Ok(queued) => queued,
            Err(Refusal::NoProgram(error)) => return Err(error),
            Err(refusal) => {
                self.complain(
                    "outage",
                    &format!(
                        "{refusal}; the jobs go on, and this command waits until Slurm answers"
                    ),
                );
                return self.collect().map(|()| false);
            }
        };
        self.collect()?;
        let ended: Vec<_> =
            self.batches.extract_if(.., |batch| !queued.contains_key(&batch.name)).collect();
        let mut last_log = None;
        for batch in ended {
            if !self.take_from_store(&batch)? && batch.is_fruitless() {
                last_log = Some(batch.log());
            }
            batch.remove();
        }
        self.fruitless += usize::from(last_log.is_some());
        match last_log {
            Some(log) if self.fruitless >= PATIENCE => Err(format!(
                "{PATIENCE} submissions in a row gave no result. Their last output was:\n{log}"
            )
            .into()),
            _ => Ok(true),
        }
    }

    /// A task may have stored a result whose reply has not come through. This says whether any had.
    fn take_from_store(&mut self, batch: &Batch) -> Result<bool> {
        let walker = Walker::new(self.environment, self.current);
        let before = self.open.len();
        for identity in batch.identities() {
            let Some(job) = self.open.get(&identity).map(|jobs| &self.jobs[jobs[0]]) else {
                continue;
            };
            if !self.current.is_forced()
                && let Ok(walked) = walker.walk(job)
            {
                self.fruitless = 0;
                self.finish(identity, Done::new(walked, Effort::Executed))?;
            }
        }
        Ok(self.open.len() < before)
    }

    /// Submits the jobs that are neither done nor under way, as far as there is room.
    fn submit(&mut self) -> Result<()> {
        self.refusal = None;
        let mut under_way: HashSet<Digest> =
            self.batches.iter().flat_map(Batch::identities).collect();
        let mut waiting: Vec<usize> = (0..self.jobs.len()).collect();
        waiting.retain(|&job| {
            self.open.contains_key(&self.identities[job]) && under_way.insert(self.identities[job])
        });
        if waiting.is_empty() {
            return Ok(());
        }
        let cluster = match self.cluster.map_or_else(|| Cluster::ask(self.settings), Ok) {
            Ok(cluster) => *self.cluster.insert(cluster),
            Err(refusal) => return self.bear(refusal),
        };
        let is_again = waiting.iter().all(|&job| self.submitted.contains(&self.identities[job]));
        let mut arrays = packing::pack(self.jobs, waiting, self.settings);
        let mut jobs = 0;
        let mut tasks = 0;
        while let Some(alike) = arrays.last_mut().filter(|_| !self.progress.is_cancelled()) {
            let queued: usize = self.batches.iter().map(Batch::unfinished_tasks).sum();
            let room = self
                .settings
                .most_queued()
                .saturating_sub(queued)
                .min(cluster.array_size)
                .min(self.largest_array);
            let array = alike.first(room);
            if array.tasks.is_empty() || !self.submit_array(&array, cluster)? {
                if array.tasks.len() > self.largest_array {
                    continue;
                }
                break;
            }
            jobs += array.tasks.concat().len();
            tasks += array.tasks.len();
            alike.tasks.drain(..array.tasks.len());
            arrays.pop_if(|alike| alike.tasks.is_empty());
        }
        if tasks > 0 {
            let verb = if is_again { "resubmitted" } else { "submitted" };
            self.progress.tell(Event::Doing(format!(
                "{verb} {} in {}",
                counted(jobs, self.noun),
                counted(tasks, "task")
            )));
        }
        Ok(())
    }

    /// Says whether the cluster took it.
    fn submit_array(&mut self, array: &Array, cluster: Cluster) -> Result<bool> {
        let mut batch = Batch::create(
            array,
            self.jobs,
            &self.identities,
            self.environment,
            self.current.is_forced(),
        )?;
        let mut worker = worker::command(self.environment)?;
        worker.push("--task".into());
        let Err(refusal) = batch.submit(array.options(self.settings, cluster), worker) else {
            self.largest_array = self.largest_array.saturating_mul(2);
            self.submitted.extend(batch.identities());
            self.batches.push(batch);
            return Ok(true);
        };
        match refusal {
            // The controller may have taken it all the same. The next look at the queue tells.
            Refusal::Outage(_) => self.batches.push(batch),
            Refusal::Full(_) => {
                self.largest_array = array.tasks.len().div_ceil(2);
                batch.remove();
            }
            _ => batch.remove(),
        }
        self.bear(refusal).map(|()| false)
    }

    /// Says that a refusal is waited out, if it is one that passes.
    fn bear(&mut self, refusal: Refusal) -> Result<()> {
        let (kind, prospect) = match refusal {
            Refusal::Outage(_) if self.settings.detach => {
                ("outage", "the same command submits what is missing")
            }
            Refusal::Full(_) if self.settings.detach => {
                ("full", "the same command submits what is missing")
            }
            Refusal::Outage(_) => ("outage", "this command waits until Slurm answers"),
            Refusal::Throttled(_) => ("throttled", "this command waits, and tries again"),
            Refusal::Full(_) => ("full", "the rest is submitted as room appears"),
            Refusal::NoProgram(error) | Refusal::Other(error) => return Err(error),
        };
        self.complain(kind, &format!("{refusal}; {prospect}"));
        self.refusal = Some(refusal);
        Ok(())
    }

    fn complain(&mut self, kind: &'static str, warning: &str) {
        if self.complaints.insert(kind) {
            self.progress.tell(Event::Warning(warning.to_owned()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_queue_is_read_eight_times_in_the_first_minute_and_twice_in_later_ones() {
        let mut backoff = Backoff::new(FIRST_LOOK, LONGEST_PAUSE);
        let times =
            std::iter::successors(Some(FIRST_LOOK), |&time| Some(time + backoff.longer_pause()));
        let minutes: Vec<_> = times.take(12).map(|time| time.as_secs() / 60).collect();
        assert_eq!(minutes, [0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 2, 2]);
    }
}
