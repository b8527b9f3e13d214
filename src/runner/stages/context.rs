//! What a worker lends to the stage that it performs.

use std::{
    collections::HashMap,
    io::{self, PipeWriter, Write},
    panic,
    sync::{Arc, mpsc},
    thread,
};

use serde::Serialize;
use tempfile::TempDir;
use tempolab_core::{
    catalog::{Catalog, Instance},
    digest::Digest,
    error::{OnFile, Result},
};
use tempolab_spec::{
    Limits, Program,
    privacy::{self, Secrets},
};

use crate::{
    Store,
    environment::Environment,
    from_json, json,
    process::{Ended, Halt, Supervisor},
    reads::Habits,
    store::Record,
};

/// The network in a worker's memory.
pub(crate) struct Held {
    pub content: Digest,
    pub instance: Instance,
}

pub(crate) struct WorkerContext<'a> {
    pub catalog: &'a Catalog,
    pub store: &'a Store,
    pub environment: &'a Environment<'a>,
    pub habits: &'a mut HashMap<Arc<Program>, Habits>,
    /// Whether no other run goes on beside this worker's.
    pub is_alone: bool,
    pub threads: usize,
    pub supervisor: &'a mut Supervisor,
    pub held: &'a mut Option<Held>,
    /// The stage's own key.
    pub key: Digest,
    pub limits: Limits,
    /// Settles the stage with a record and ends the worker, for work that cannot be stopped otherwise.
    pub abandon: &'a dyn Fn(Option<Record>),
}

/// A run starts so often at most, if it is suspended or meets another.
pub(super) const MOST_ATTEMPTS: usize = 20;

const IS_HELD: &str = "the pool sends a stage to a worker that holds its network";

impl WorkerContext<'_> {
    pub(super) fn instance(&self) -> &Instance {
        &self.held.as_ref().expect(IS_HELD).instance
    }

    /// A fresh folder, which goes when it is dropped.
    pub(super) fn scratch(&self) -> Result<TempDir> {
        let made =
            tempfile::Builder::new().prefix("tempolab-").tempdir().map_err(|error| error.kind());
        made.on_file("write to the temporary folder", &std::env::temp_dir())
    }

    /// Does `work` in a copy of this process, which has the held network to itself.
    ///
    /// `work` may [`send`] lines before it ends. The last line that comes back is its record.
    pub(super) fn forked(
        &mut self,
        work: impl Fn(Option<Instance>, &PipeWriter) -> Result<Record>,
    ) -> Result<(Record, Option<Ended>), Halt> {
        let held = &mut *self.held;
        let attempt = |_| {
            let ended = self.supervisor.fork(self.limits, |pipe| {
                let record = work(held.take().map(|held| held.instance), pipe);
                send(pipe, &record.map_err(|error| error.to_string()))
            });
            ended.transpose()
        };
        let Some(ended) = (0..MOST_ATTEMPTS).find_map(attempt).transpose()? else {
            return Ok((never_undisturbed(), None));
        };
        let last_line = ended.output.trim_ascii_end().rsplit(|&byte| byte == b'\n').next();
        let sent = last_line.and_then(from_json::<Result<Record, String>>);
        let mut record = match (ended.failure(|code| code == 0), sent) {
            (Some(failure), _) => failure,
            (None, Some(sent)) => sent.map_err(|cause| Halt::Broken(cause.into()))?,
            (None, None) => Record::crashed("it ended without an answer"),
        };
        record.used = ended.used;
        if !ended.log.is_empty() {
            record.details.log = privacy::scrubbed(&ended.log, Secrets::Possible, None);
        }
        record.was_starved = ended.was_starved(self.threads);
        Ok((record, Some(ended)))
    }

    /// Does `work` in this process, so that what it makes stays here.
    ///
    /// It runs on a thread of its own while this one watches its limits. That thread has ended
    /// before this returns, so the worker can still fork.
    pub(super) fn in_place<T: Send + 'static>(
        &mut self,
        work: impl FnOnce() -> T + Send,
    ) -> Result<T, Halt> {
        const STACK: usize = 8 << 20;
        let (sender, receiver) = mpsc::channel();
        // The released program cannot unwind, so a thread that panics stays where it is.
        let (usual_hook, panics) = (panic::take_hook(), sender.clone());
        panic::set_hook(Box::new(move |panic| {
            let cause = panic.payload_as_str().unwrap_or_default();
            let _ = panics.send(Err(format!("making the instance panicked: {cause}")));
            loop {
                thread::park();
            }
        }));
        let threads = rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(STACK);
        let finished = threads.build_scoped(rayon::ThreadBuilder::run, |pool| {
            pool.in_place_scope(|scope| {
                scope.spawn(move |_| drop(sender.send(Ok(work()))));
                let record = match self.supervisor.await_thread(self.limits, &receiver) {
                    Ok(Ok(made)) => return made,
                    Ok(Err(cause)) => Some(Record::crashed(cause)),
                    Err(record) => record.map(|record| *record),
                };
                (self.abandon)(record);
                std::process::exit(0)
            })
        });
        panic::set_hook(usual_hook);
        Ok(finished?)
    }
}

pub(super) fn never_undisturbed() -> Record {
    let cause = "it was suspended, or another run wrote the same files, each time";
    Record::crashed(format!("it was started {MOST_ATTEMPTS} times, and {cause}"))
}

pub(super) fn whole(instance: Option<Instance>) -> Instance {
    instance.expect(IS_HELD)
}

pub(super) fn send(mut pipe: &PipeWriter, message: &impl Serialize) -> io::Result<()> {
    pipe.write_all((json(message) + "\n").as_bytes())
}
