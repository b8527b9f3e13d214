//! A worker: a small process that performs one stage at a time, holds it to its limits, stores its
//! record and replies. It keeps the last network that it made, and forks a process for each run on it.
//!
//! It has a single thread whenever it forks. A pool starts one worker, the origin, which performs
//! nothing and so stays small. Every other is a twin of the origin, or of one that holds a network.

mod machine;
mod twin;

use std::{
    collections::HashMap,
    ffi::OsString,
    io::{self, BufRead, BufReader, Write},
    os::unix::net::UnixStream,
    sync::Arc,
};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    catalog::Catalog,
    digest::Digest,
    error::{Error, Result},
};
use tempolab_spec::{
    Program, files,
    results::{Machine, Status},
};
pub(super) use twin::receive_twin;

use crate::{
    Fingerprints, Store,
    environment::Environment,
    from_json, json,
    process::{Halt, Supervisor},
    process_tree,
    programs::Helper,
    reads::Habits,
    stages::{Held, Order, WorkerContext},
    store::{Found, Record},
};

/// A worker that has taken on more memory than this would add it to the peak of any run.
const MOST_GROWTH: u64 = 2 << 20;

#[derive(Serialize, Deserialize)]
pub(super) enum Request {
    Perform(Box<Order>),
    /// The answer is what it has printed, or an error.
    Help(Helper),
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
    /// That of its file, if it is stored.
    pub name: Option<Digest>,
    /// Whether another process had stored it since the plan was made.
    pub was_found: bool,
    /// The files that changed since its key was made, and keep it from being reused.
    pub changed: Vec<String>,
}

/// What a worker keeps from one order to the next.
struct State<'a> {
    environment: Environment<'a>,
    machine: Arc<Machine>,
    /// Its memory before it performed anything.
    first_size: u64,
}

/// The program and the arguments that start a worker. The program hands those to [`serve`].
pub(crate) fn command(environment: &Environment) -> Result<Vec<OsString>> {
    let program =
        std::env::current_exe().map_err(|error| format!("cannot find this program: {error}"))?;
    let cache = files::absolute(environment.store.root());
    let build = format!("--build={}", Fingerprints::of(environment.catalog).digest());
    let mut words =
        vec![program.into(), "worker".into(), "--cache".into(), cache.into(), build.into()];
    if let Some(beneath) = environment.store.beneath() {
        words.extend(["--beneath".into(), files::absolute(beneath).into()]);
    }
    words.extend(
        environment.node_variables.iter().map(|name| format!("--node-variable={name}").into()),
    );
    Ok(words)
}

/// Takes orders on standard input, from a planner with the fingerprints `build`. `shared_by` is how
/// many runs go on side by side, which a cluster does not tell.
pub fn serve(
    catalog: &Catalog,
    store: Store,
    build: &str,
    shared_by: Option<usize>,
    node_variables: Vec<String>,
) -> Result<()> {
    Fingerprints::of(catalog).require(build)?;
    let machine = Arc::new(machine::this_one(shared_by));
    let serve = || -> io::Result<()> {
        let Some(pool) = twin::serve_as_origin()? else { return Ok(()) };
        let first_size = process_tree::own_bytes();
        let mut environment = Environment::writing(catalog, store);
        environment.node_variables = node_variables;
        State { environment, machine, first_size }.serve(pool)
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

fn reply(mut pool: &UnixStream, reply: &impl Serialize) {
    // If the pool has gone, the next request tells.
    let _ = pool.write_all((json(reply) + "\n").as_bytes());
}

fn unless_stopped<T>(result: Result<T, Halt>) -> Option<Result<T, String>> {
    match result {
        Ok(done) => Some(Ok(done)),
        Err(Halt::Broken(error)) => Some(Err(error.to_string())),
        Err(Halt::Stopped) => None,
    }
}

impl State<'_> {
    fn serve(&self, mut pool: UnixStream) -> io::Result<()> {
        let is_on_cluster = self.machine.shared_by.is_none();
        let mut supervisor = Supervisor::new(pool.try_clone()?, is_on_cluster)?;
        let mut held = None;
        let mut habits = HashMap::new();
        while let Some(request) = next_request(&pool) {
            let order = match request {
                Request::Perform(order) => order,
                Request::Help(helper) => {
                    reply(
                        &pool,
                        &unless_stopped(helper.perform(&self.environment, &mut supervisor)),
                    );
                    continue;
                }
                Request::Twin => {
                    drop(supervisor);
                    pool = twin::split_off(pool)?;
                    supervisor = Supervisor::new(pool.try_clone()?, is_on_cluster)?;
                    continue;
                }
            };
            let performed = self.perform(&order, &mut supervisor, &mut held, &mut habits, &pool);
            let Some(result) = unless_stopped(performed) else { break };
            self.environment.forget_views();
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
        habits: &mut HashMap<Arc<Program>, Habits>,
        pool: &UnixStream,
    ) -> Result<Performed, Halt> {
        if !order.is_redo
            && !order.makes_network()
            && let Ok(Found { record, name, .. }) = self.environment.stored(order)
            && order.is_sound(&record, &self.environment.store)
            && !record.might_fit(order.limits)
        {
            return Ok(Performed {
                record,
                name: Some(name),
                was_found: true,
                changed: Vec::new(),
            });
        }
        let changed_before = self.environment.snapshot.changed(&order.watched);
        let abandon = |record: Option<Record>| {
            if let Some(record) = record {
                let result =
                    self.settle(order, record, &changed_before).map_err(|error| error.to_string());
                reply(pool, &Reply { result, holds: None, is_grown: true, is_last: true });
            }
        };
        let mut worker = WorkerContext {
            catalog: self.environment.catalog,
            store: &self.environment.store,
            environment: &self.environment,
            habits,
            is_alone: self.machine.shared_by == Some(1),
            threads: order.threads,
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
        let mut changed = self.environment.snapshot.changed(&order.watched);
        changed.extend_from_slice(changed_before);
        changed.sort();
        changed.dedup();

        let content = record.made.as_ref().map(|made| made.content);
        let is_surprise =
            order.expected.is_some() && content.is_some() && content != order.expected;
        let mut name = None;
        if changed.is_empty() && (order.expected.is_none() || is_surprise) {
            name = Some(self.environment.store.save(&order.about, &record)?);
        }
        if is_surprise {
            let cause = match changed.first() {
                Some(file) => format!("{file} changed while this command was at work"),
                None => "it came out otherwise than before, although its code, parameters and seed are the same".to_owned(),
            };
            record = Record { status: Status::Crashed, message: Some(cause), made: None, ..record };
        }
        changed
            .extend(record.reads.iter().flat_map(|reads| reads.unsettled.iter().take(3).cloned()));
        Ok(Performed { record, name, was_found: false, changed })
    }
}
