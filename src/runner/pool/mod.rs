//! Has workers on this machine perform the stages that are due, on as many cores as there are to give.

mod dispatch;
mod handle;
mod queue;

use std::time::Duration;

use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use tempolab_core::{digest::Digest, error::Result};

use self::{
    handle::{Origin, WorkerHandle},
    queue::{ChainJobs, Lane, Queue, Rank},
};
use super::{
    Progress,
    job::{Done, Effort, Job},
    process::GRACE,
    store::Role,
    walk::{Walker, without_instance},
    worker::{Performed, Reply, Request},
};
use crate::{
    environment::Environment,
    job::{Product, Trail},
    programs::Helper,
    store::{Found, Record},
    walk::Current,
    worker,
};

#[derive(Debug, Clone, Copy)]
pub(super) enum Place {
    /// This machine, with so many cores.
    Local(usize),
    /// A cluster's task, which makes one run at a time.
    Task,
}

/// Hears of each job that is done, and now and then of nothing, so that a clock can move.
pub(super) type Listener<'a> = &'a mut dyn FnMut(Option<(usize, Done)>) -> Result<()>;

struct Pool<'a> {
    jobs: &'a [Job],
    environment: &'a Environment<'a>,
    walker: Walker<'a>,
    current: &'a Current,
    progress: Progress<'a>,
    listener: Listener<'a>,
    place: Place,
    cores: usize,
    chains: Vec<ChainJobs>,
    /// How many of the chains have had their jobs started.
    opened: usize,
    states: Vec<JobState>,
    queue: Queue,
    members: Vec<Member>,
    /// It comes after the members, so that it ends after them.
    origin: Origin,
}

#[derive(Clone, Default)]
struct JobState {
    chain: usize,
    effort: Effort,
    changed: Vec<String>,
}

/// A worker, and what the pool knows of it.
struct Member {
    handle: WorkerHandle,
    busy: Option<Busy>,
    /// The content of its network.
    holds: Option<Digest>,
    /// The chain that last needed that network.
    chain: usize,
    /// Whether others have been made of that network by a transform.
    is_ancestor: bool,
    /// Whether it takes so much memory that it must serve nothing but its network.
    is_grown: bool,
}

struct Busy {
    key: Digest,
    ticket: Digest,
    role: Role,
    /// If it only brings a network back into memory: that network, and the lane that waits.
    reloads: Option<(Digest, Lane)>,
    cores: usize,
}

/// Does the jobs, until all are done or the work is cancelled.
pub(super) fn perform(
    jobs: &[Job],
    environment: &Environment,
    current: &Current,
    place: Place,
    progress: Progress,
    listener: Listener,
) -> Result<()> {
    let mut command = worker::command(environment)?;
    let mut cores = 1;
    if let Place::Local(given) = place {
        cores = given;
        command.push(format!("--shared-by={}", cores.min(jobs.len())).into());
    }
    let mut pool = Pool {
        jobs,
        environment,
        walker: Walker::new(environment, current),
        current,
        progress,
        listener,
        place,
        cores,
        chains: queue::by_chain(jobs),
        opened: 0,
        states: vec![JobState::default(); jobs.len()],
        queue: Queue::default(),
        members: Vec::new(),
        origin: Origin::start(&command)?,
    };
    pool.dispatch()?;
    while pool.members.iter().any(|member| member.busy.is_some()) && !progress.is_cancelled() {
        for at in pool.answered().into_iter().rev() {
            pool.receive(at)?;
        }
        pool.dispatch()?;
        (pool.listener)(None)?;
    }
    Ok(())
}

/// Has a worker run a `build` or a `version`, and gives what the latter has printed.
pub(super) fn help(helper: &Helper, environment: &Environment) -> Result<String> {
    let mut command = worker::command(environment)?;
    command.push("--shared-by=1".into());
    let origin = Origin::start(&command)?;
    let worker = origin.twin()?;
    // If the worker has died, its missing reply tells.
    let _ = worker.send(&Request::Help(helper.clone()));
    let reply: Option<Result<String, String>> = worker.receive().flatten();
    Ok(reply.ok_or("its worker was ended")??)
}

/// However the command ends, no worker and no run is left behind.
impl Drop for Pool<'_> {
    fn drop(&mut self) {
        self.members.iter().for_each(|member| member.handle.dismiss());
        self.members.iter().for_each(|member| member.handle.await_end());
    }
}

impl Member {
    fn new(handle: WorkerHandle) -> Self {
        Self { handle, busy: None, holds: None, chain: 0, is_ancestor: false, is_grown: false }
    }
}

impl Pool<'_> {
    fn open_chain(&mut self) -> Result<()> {
        let chain = self.opened;
        self.opened += 1;
        for job in std::mem::take(&mut self.chains[chain].jobs) {
            self.states[job].chain = chain;
            self.advance(job)?;
        }
        Ok(())
    }

    /// Takes a job to the next stage that is due, or to its end.
    fn advance(&mut self, job: usize) -> Result<()> {
        match self.walker.walk(&self.jobs[job]) {
            Ok(walked) => self.finish(job, walked),
            Err(due) if !self.current.may_perform(&due.order) => {
                self.chains[self.states[job].chain].unfinished -= 1;
                Ok(())
            }
            Err(due) if due.after.is_some_and(|first| self.queue.join(job, first)) => Ok(()),
            Err(due) => {
                let rank = Rank {
                    makes_network: due.order.makes_network(),
                    chain: self.states[job].chain,
                    trial: self.jobs[job].trial.as_ref().map_or(0, |trial| trial.number),
                    ticket: due.order.ticket,
                };
                self.queue.push(job, rank, due.order);
                Ok(())
            }
        }
    }

    fn finish(&mut self, job: usize, (product, trail): (Product, Trail)) -> Result<()> {
        let JobState { chain, mut effort, changed } = std::mem::take(&mut self.states[job]);
        self.chains[chain].unfinished -= 1;
        if self.jobs[job].has_no_solver()
            || matches!(&product, Product::Outcome(outcome) if outcome.lacks_instance())
        {
            effort = Effort::Executed;
        }
        (self.listener)(Some((job, Done { product, trail, effort, changed })))
    }

    /// Waits a moment for the workers that have replied or died.
    fn answered(&self) -> Vec<usize> {
        let mut watched: Vec<_> =
            self.members.iter().map(|it| PollFd::new(it.handle.fd(), PollFlags::POLLIN)).collect();
        // A signal ends the wait with an error, which is as good as any other ending.
        let _ = poll(
            &mut watched,
            PollTimeout::try_from(Duration::from_millis(200)).unwrap_or(PollTimeout::ZERO),
        );
        (0..watched.len()).filter(|&at| watched[at].any() == Some(true)).collect()
    }

    fn receive(&mut self, at: usize) -> Result<()> {
        let member = &mut self.members[at];
        let busy = member.busy.take();
        let reply: Option<Reply> = member.handle.receive();
        match &reply {
            Some(reply) if !reply.is_last => {
                member.holds = reply.holds;
                member.is_grown = reply.is_grown;
            }
            _ => drop(self.members.remove(at)),
        }
        match (busy, reply) {
            (None, _) => Ok(()),
            (Some(busy), Some(reply)) => self.settle(&busy, reply.result?),
            (Some(_), None) if self.is_being_cancelled() => Ok(()),
            (Some(busy), None) => {
                let record = Record::crashed(
                    "its worker was killed, or the system refused that worker memory",
                );
                self.settle(
                    &busy,
                    Performed { record, name: None, was_found: false, changed: Vec::new() },
                )
            }
        }
    }

    fn is_being_cancelled(&self) -> bool {
        if matches!(self.place, Place::Task) && !self.progress.is_cancelled() {
            std::thread::sleep(GRACE);
        }
        self.progress.is_cancelled()
    }

    fn settle(
        &mut self,
        busy: &Busy,
        Performed { record, name, was_found, changed }: Performed,
    ) -> Result<()> {
        if let Some((_, lane)) = busy.reloads {
            if record.is_ok() {
                return Ok(());
            }
            let failure = Found::new(record, busy.key, busy.key);
            return self.give_up(lane, &without_instance(failure.into()));
        }
        if record.reads.as_ref().is_some_and(|reads| reads.is_wide || !reads.writes.is_empty()) {
            self.environment.forget_views();
        }
        self.current.learn(busy.ticket, Found::new(record, busy.key, name.unwrap_or(busy.key)));
        let waiting = self.queue.release(busy.ticket);
        let asker = &mut self.states[waiting[0]];
        asker.changed.extend(changed);
        asker.effort = asker.effort.max(match busy.role {
            Role::Solve if !was_found => Effort::Executed,
            Role::Check if !was_found => Effort::Checked,
            _ => Effort::Cached,
        });
        waiting.into_iter().try_for_each(|job| self.advance(job))
    }

    /// Ends all jobs of a lane whose network cannot be had.
    fn give_up(&mut self, lane: Lane, product: &Product) -> Result<()> {
        while let Some(order) = self.queue.pop(lane) {
            for job in self.queue.release(order.ticket) {
                self.finish(job, (product.clone(), Trail::default()))?;
            }
        }
        Ok(())
    }
}
