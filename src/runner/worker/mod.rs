//! A worker: a small process that performs one stage at a time, holds it to its limits, stores its
//! record and replies. It keeps the last network that it made, and forks a process for each run on it.
//!
//! It has a single thread whenever it forks. A pool starts one worker, the origin, which performs
//! nothing and so stays small. Every other is a twin of the origin, or of one that holds a network.

mod machine;
mod twin;

use crate::from_json;
use crate::store::Record;
use crate::{Fingerprints, environment::Environment};
use std::{
    cell::RefCell,
    ffi::OsString,
    io::{self, BufRead, BufReader, Write},
    os::unix::net::UnixStream,
    sync::Arc,
};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    catalog::Catalog,
    digest::Digest,
    error::{Error, OnFile, Result},
};
use tempolab_spec::results::{Machine, Status};
pub(super) use twin::receive_twin;

use super::{
    Store, json,
    process::{Halt, Supervisor},
    process_tree,
    snapshot::Reader,
    stages::{Held, Order, WorkerContext},
};

/// A worker that has taken on more memory than this would add it to the peak of any run.
const MOST_GROWTH: u64 = 2 << 20;

#[derive(Serialize, Deserialize)]
pub(super) enum Request {
    Perform(Box<Order>),
    /// Asks for a copy of the worker. The answer is that copy's socket.
    Twin,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Reply {
    /// An error ends the whole command.
    pub result: Result<Performed, String>,
    /// The content of the network that the worker holds now.
    pub holds: Option<Digest>,
    pub is_grown: bool,
    pub is_last: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Performed {
    pub record: Record,
    /// Whether another process had stored it since the plan was made.
    pub was_found: bool,
    /// The files that changed since its key was made, and kept it out of the store.
    pub changed: Vec<String>,
}

/// What a worker keeps from one order to the next.
struct State<'a> {
    catalog: &'a Catalog,
    store: Store,
    machine: Arc<Machine>,
    reader: RefCell<Reader>,
    /// Its memory before it performed anything.
    first_size: u64,
}

/// The program and the arguments that start a worker. The program hands those to [`serve`].
pub(crate) fn command(environment: &Environment) -> Result<Vec<OsString>> {
    let program =
        std::env::current_exe().map_err(|error| format!("cannot find this program: {error}"))?;
    let root = environment.store.root();
    let cache = std::path::absolute(root).on_file("use", root)?;
    let build = format!("--build={}", Fingerprints::of(environment.catalog).digest());
    Ok(vec![program.into(), "worker".into(), "--cache".into(), cache.into(), build.into()])
}

/// Takes orders on standard input, from a planner with the fingerprints `build`. `shared_by` is how
/// many runs go on side by side, which a cluster does not tell.
pub fn serve(catalog: &Catalog, store: Store, build: &str, shared_by: Option<usize>) -> Result<()> {
    Fingerprints::of(catalog).require(build)?;
    let machine = Arc::new(machine::this_one(shared_by));
    let serve = || -> io::Result<()> {
        let Some(pool) = twin::serve_as_origin()? else { return Ok(()) };
        let first_size = process_tree::own_bytes();
        State { catalog, store, machine, reader: RefCell::default(), first_size }.serve(pool)
    };
    serve().map_err(|error| Error::new(format_args!("a worker cannot go on: {error}")))
}

/// The pool's next request, or `None` if it has gone.
fn next_request(pool: &UnixStream) -> Option<Request> {
    // The pool sends nothing more until it has an answer, so this buffer takes nothing too early.
    let mut line = String::new();
    BufReader::new(pool).read_line(&mut line).ok()?;
    from_json(line)
}

fn reply(mut pool: &UnixStream, reply: &Reply) {
    // If the pool has gone, the next request tells.
    let _ = pool.write_all((json(reply) + "\n").as_bytes());
}

impl State<'_> {
    fn serve(&self, mut pool: UnixStream) -> io::Result<()> {
        let is_on_cluster = self.machine.shared_by.is_none();
        let mut supervisor = Supervisor::new(pool.try_clone()?, is_on_cluster)?;
        let mut held = None;
        while let Some(request) = next_request(&pool) {
            let Request::Perform(order) = request else {
                drop(supervisor);
                pool = twin::split_off(pool)?;
                supervisor = Supervisor::new(pool.try_clone()?, is_on_cluster)?;
                continue;
            };
            let result = match self.perform(&order, &mut supervisor, &mut held, &pool) {
                Ok(performed) => Ok(performed),
                Err(Halt::Broken(error)) => Err(error.to_string()),
                Err(Halt::Stopped) => break,
            };
            let is_grown = process_tree::own_bytes() > self.first_size + MOST_GROWTH;
            reply(
                &pool,
                &Reply {
                    result,
                    holds: held.as_ref().map(|held| held.content),
                    is_grown,
                    is_last: false,
                },
            );
        }
        // Freeing a large network piece by piece would only delay the end.
        std::mem::forget(held);
        Ok(())
    }

    fn perform(
        &self,
        order: &Order,
        supervisor: &mut Supervisor,
        held: &mut Option<Held>,
        pool: &UnixStream,
    ) -> Result<Performed, Halt> {
        if !order.is_redo
            && !order.makes_network()
            && let Ok(record) = self.store.load(order.key)
            && record.is_conclusive()
            && !record.might_fit(order.limits)
        {
            return Ok(Performed { record, was_found: true, changed: Vec::new() });
        }
        let changed_before = self.reader.borrow_mut().changed(&order.watched);
        let abandon = |record: Option<Record>| {
            if let Some(record) = record {
                let result =
                    self.settle(order, record, &changed_before).map_err(|error| error.to_string());
                reply(pool, &Reply { result, holds: None, is_grown: true, is_last: true });
            }
        };
        let catalog = self.catalog;
        let store = &self.store;
        let mut worker = WorkerContext {
            catalog,
            store,
            supervisor,
            held,
            key: order.key,
            limits: order.limits,
            abandon: &abandon,
        };
        for _ in 0..order.warmup {
            if !order.stage.as_stage().perform(&mut worker)?.is_ok() {
                break;
            }
        }
        let record = order.stage.as_stage().perform(&mut worker)?;
        Ok(self.settle(order, record, &changed_before)?)
    }

    /// Stores a record, unless it is not the one that its key promises.
    fn settle(
        &self,
        order: &Order,
        mut record: Record,
        changed_before: &[String],
    ) -> Result<Performed> {
        record.limits = order.limits;
        record.machine = self.machine.clone();
        record.date = Some(format!("{:.3}", jiff::Timestamp::now()));
        let mut changed = self.reader.borrow_mut().changed(&order.watched);
        changed.extend_from_slice(changed_before);
        changed.sort();
        changed.dedup();

        let content = record.made.as_ref().map(|made| made.content);
        let is_surprise =
            order.expected.is_some() && content.is_some() && content != order.expected;
        if changed.is_empty() && (order.expected.is_none() || is_surprise) {
            self.store.save(&order.about, &record)?;
        }
        if is_surprise {
            let cause = match changed.first() {
                Some(file) => format!("{file} changed while this command was at work"),
                None => "it came out otherwise than before, although its code, parameters and seed are the same".to_owned(),
            };
            record = Record { status: Status::Crashed, message: Some(cause), made: None, ..record };
        }
        Ok(Performed { record, was_found: false, changed })
    }
}
