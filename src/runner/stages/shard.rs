//! The stage that goes through one shard of an enumeration.

use std::{
    io,
    ops::ControlFlow,
    ptr::NonNull,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
    time::{Duration, Instant},
};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    catalog::{Catalog, Shard},
    error::Result,
};
use tempolab_spec::{Census, CensusCall, Description, results::Status};

use super::{
    Describer, Stage, WorkerContext, classes::Classes, instance::describe_family,
    solve::describe_inner_run,
};
use crate::{attempt, fingerprints, process::Halt, store::Record};

/// A shard gives up after so many of its instances have crashed or passed a limit.
const MOST_SET_ASIDE: usize = 3;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct WalkShard(pub Arc<CensusCall>, pub Shard);

impl Stage for WalkShard {
    fn describe(&self, key: &mut Describer) {
        let Self(call, Shard { size, share }) = self;
        describe_family(&call.family, key);
        key.about
            .subject
            .set("shard", format_args!("{} of {}, size {size}", share.number + 1, share.of));
        for (number, (run, limit)) in (1..).zip(&call.runs) {
            describe_inner_run(&number.to_string(), run, key);
            key.about.settings.set(format!("the time limit of run {number}"), limit);
        }
        key.about.settings.set("the memory limit", call.memory);
        key.about.settings.set("what the spec reads", crate::json(&call.kept));
        key.about.add_code("the runner", fingerprints::CODE);
    }

    /// An instance that ends the process is set aside for ordinary runs, which tell what went wrong,
    /// and the shard starts again without it.
    fn perform(&self, worker: &mut WorkerContext) -> Result<Record, Halt> {
        let catalog = worker.catalog;
        let mut set_aside = Vec::new();
        loop {
            let position = Position::new()?;
            let (record, _) = worker.forked(|_, _| {
                attempt::use_threads(1)?;
                let census =
                    watched(&self.0, &position, || self.census(catalog, &set_aside, &position));
                Ok(match census {
                    Ok(census) => Record::made(Description {
                        census: Some(Arc::new(census)),
                        ..Description::nothing()
                    }),
                    Err(cause) => Record::invalid(cause),
                })
            })?;
            match (record.status, position.instance(self.0.runs.len())) {
                (Status::Crashed | Status::OutOfMemory, Some(number))
                    if set_aside.len() < MOST_SET_ASIDE =>
                {
                    set_aside.push(number);
                    set_aside.sort_unstable();
                }
                (Status::Timeout, _) => {
                    let cause =
                        "its shard took over an hour, and over ten times the time limit of a run";
                    return Ok(Record { message: Some(cause.to_owned()), ..record });
                }
                _ => return Ok(record),
            }
        }
    }
}

impl WalkShard {
    fn census(
        &self,
        catalog: &Catalog,
        set_aside: &[usize],
        position: &Position,
    ) -> Result<Census> {
        let Self(call, shard) = self;
        let family = call.family.recipe(catalog)?.open(&call.family.args)?;
        let mut classes = Classes::new(call, catalog)?;
        let mut numbers = 0..;
        let ending = family.walk(*shard, |member| {
            let number = numbers.next().unwrap_or_default();
            if set_aside.contains(&number) {
                classes.set_aside(member);
                let gives_up = set_aside.get(MOST_SET_ASIDE - 1) == Some(&number);
                return if gives_up { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
            }
            let going_on = classes.add(member, |run| position.enter(number, run, call.runs.len()));
            position.leave();
            going_on
        });
        Ok(Census { classes: classes.finish()?, is_partial: ending.is_break() })
    }

    /// The seconds that an instance takes, as far as a moment shows.
    pub fn pace(&self, catalog: &Catalog) -> Result<f64> {
        const MOMENT: Duration = Duration::from_millis(300);
        let Self(call, shard) = self;
        attempt::use_threads(1)?;
        let family = call.family.recipe(catalog)?.open(&call.family.args)?;
        let mut classes = Classes::new(call, catalog)?;
        let (started, cpu_before) = (Instant::now(), attempt::cpu_time());
        let mut count = 0_u32;
        let _ = family.walk(*shard, |member| {
            count += 1;
            classes.add(member, |_| ())?;
            if started.elapsed() < MOMENT {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        Ok((attempt::cpu_time() - cpu_before).as_secs_f64() / f64::from(count.max(1)))
    }
}

/// Does `work`, and ends this process if one run takes longer than its limit.
fn watched<T>(call: &CensusCall, position: &Position, work: impl FnOnce() -> T) -> T {
    const TICK_MILLISECONDS: u64 = 20;
    let limits: Vec<u64> = call.runs.iter().map(|&(_, limit)| limit).collect();
    // The thread lasts as long as this process, which never unmaps the position.
    let position = std::mem::ManuallyDrop::new(Position(position.0));
    std::thread::spawn(move || {
        let (mut last, mut stayed) = (0, 0);
        loop {
            // Time counts in ticks, so a suspension does not.
            std::thread::sleep(Duration::from_millis(TICK_MILLISECONDS));
            let now = position.word().load(Ordering::Relaxed);
            stayed = if now == last { stayed + TICK_MILLISECONDS } else { 0 };
            last = now;
            let limit = now.checked_sub(1).and_then(|step| limits.get(step % limits.len().max(1)));
            if limit.is_some_and(|&limit| stayed > limit) {
                // SAFETY: the process leaves at once, so that it runs none of the worker's destructors.
                unsafe { libc::_exit(1) }
            }
        }
    });
    work()
}

/// Which run on which instance a shard's process is at. It is in memory that the worker shares, and
/// so outlasts any way in which that process can end.
struct Position(NonNull<AtomicUsize>);

// SAFETY: it gives out only a shared reference to an atomic.
unsafe impl Send for Position {}

impl Position {
    fn new() -> io::Result<Self> {
        let (access, kind) =
            (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_SHARED | libc::MAP_ANONYMOUS);
        // SAFETY: a new anonymous mapping touches no memory that is in use.
        let address =
            unsafe { libc::mmap(std::ptr::null_mut(), size_of::<usize>(), access, kind, -1, 0) };
        let mapped = NonNull::new(address.cast()).filter(|_| address != libc::MAP_FAILED);
        mapped.map(Self).ok_or_else(io::Error::last_os_error)
    }

    /// It is 0 between instances.
    fn word(&self) -> &AtomicUsize {
        // SAFETY: the mapping is aligned, starts as zeros, and lasts until `self` is dropped.
        unsafe { self.0.as_ref() }
    }

    fn enter(&self, instance: usize, run: usize, runs: usize) {
        self.word().store(1 + instance * runs.max(1) + run, Ordering::Relaxed);
    }

    fn leave(&self) {
        self.word().store(0, Ordering::Relaxed);
    }

    fn instance(&self, runs: usize) -> Option<usize> {
        Some(self.word().load(Ordering::Relaxed).checked_sub(1)? / runs.max(1))
    }
}

impl Drop for Position {
    fn drop(&mut self) {
        // SAFETY: `new` made this mapping, and no reference to it is left.
        unsafe { libc::munmap(self.0.as_ptr().cast(), size_of::<usize>()) };
    }
}
