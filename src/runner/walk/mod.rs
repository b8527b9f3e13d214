//! Follows a job through the store as far as its stages are there, and names the one that is due.
//!
//! Planning, executing and reporting all take this one path, so they cannot disagree on what is cached.

mod instance;
mod run;

use std::{
    collections::{HashMap, HashSet},
    panic::resume_unwind,
    sync::{Arc, Mutex, OnceLock},
    thread,
};

use tempolab_core::{catalog::Catalog, digest::Digest, error::both_ends};
use tempolab_spec::{
    Limits,
    results::{Outcome, Status},
};

use self::instance::RecentChains;
use super::{
    Store,
    job::{Job, Reuse},
    locked,
    snapshot::Snapshot,
    stages::{AnyStage, Describer, Order},
    store::{About, History, Miss},
};

/// The most threads that read the store at once, and the fewest jobs that are worth one.
const MOST_THREADS: usize = 8;
const FEWEST_JOBS: usize = 64;

/// A job's outcome, or the stage that keeps it from having one.
pub(super) type Walked = Result<Outcome, Box<Due>>;

pub(super) struct Walker<'a> {
    pub catalog: &'a Catalog,
    pub store: Store,
    pub snapshot: Snapshot,
    /// Whether the nearest record may stand in for one that is not there, with a doubt.
    recalls: bool,
    history: OnceLock<History>,
    build: OnceLock<Digest>,
    /// What this command has had performed. It stands even if it is a crash, or could not be stored.
    fresh: Mutex<HashMap<Digest, Arc<Outcome>>>,
    recent: Mutex<RecentChains>,
    pub trace: Option<Mutex<Trace>>,
}

/// What the walks so far have come across.
#[derive(Default)]
pub(super) struct Trace {
    /// The keys of the records that were used.
    pub keys: HashSet<Digest>,
    /// The order that starts the last job's program.
    pub program: Option<Order>,
}

/// A stage that has to be performed before its job can go on.
#[derive(Debug, Clone)]
pub(super) struct Due {
    pub order: Order,
    pub reason: Reason,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    Absent,
    Forced,
    Damaged,
    LimitRaised,
    /// It ended with this status, which is no result.
    Failed(Status),
    /// What was kept of its output does not have all that is needed now.
    OutputCut,
}

/// Why a walk ends before the job's last stage.
enum Stop {
    Due(Box<Due>),
    /// A stage before the solver's gave this, so there is nothing to solve.
    NoInstance(Box<Outcome>),
}

impl<'a> Walker<'a> {
    pub fn new(catalog: &'a Catalog, store: Store, snapshot: Snapshot) -> Self {
        Self {
            catalog,
            store,
            snapshot,
            recalls: false,
            history: OnceLock::new(),
            build: OnceLock::new(),
            fresh: Mutex::default(),
            recent: Mutex::default(),
            trace: None,
        }
    }

    /// The same for a command that runs nothing, and takes what comes nearest.
    pub fn recalling(self) -> Self {
        Self { recalls: true, trace: Some(Mutex::default()), ..self }
    }

    pub fn history(&self) -> &History {
        self.history.get_or_init(|| History::read(&self.store))
    }

    /// A digest of all of this program's code that can change a result.
    pub fn build(&self) -> Digest {
        *self.build.get_or_init(|| crate::Fingerprints::of(self.catalog).digest())
    }

    /// Looks at the user's files anew, as it must after a build.
    pub fn forget_files(&self) {
        self.snapshot.clear();
        *locked(&self.recent) = RecentChains::default();
    }

    pub fn learn(&self, key: Digest, outcome: Outcome) {
        locked(&self.fresh).insert(key, Arc::new(Outcome { key: Some(key), ..outcome }));
    }

    fn is_fresh(&self, key: Digest) -> bool {
        locked(&self.fresh).contains_key(&key)
    }

    /// The job's row, or for a job without a trial an outcome that says what it has made.
    pub fn walk(&self, job: &Job) -> Walked {
        let walked = self.instance(&job.chain, job.reuse).and_then(|made| match &job.trial {
            Some(trial) => self.run(job, trial, &made),
            None => Ok(Outcome {
                doubt: made.doubt,
                made: Some(Box::new(made.description)),
                ..Outcome::ok()
            }),
        });
        match walked {
            Ok(outcome) => Ok(with_log_in_message(outcome)),
            Err(Stop::NoInstance(outcome)) => Ok(without_instance(*outcome)),
            Err(Stop::Due(due)) => Err(due),
        }
    }

    /// Walks each job. Most of that is reading files, which several threads do side by side.
    pub fn walk_all(&self, jobs: &[&Job]) -> Vec<Walked> {
        let threads = thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
        let mut parts = jobs.chunks(jobs.len().div_ceil(threads).max(FEWEST_JOBS));
        let walk = |part: &[&Job]| part.iter().map(|job| self.walk(job)).collect::<Vec<_>>();
        thread::scope(|scope| {
            let own = parts.next().unwrap_or_default();
            let start =
                |part| (part, thread::Builder::new().spawn_scoped(scope, move || walk(part)));
            let helpers: Vec<_> = parts.map(start).collect();
            let mut walked = walk(own);
            for (part, helper) in helpers {
                walked.extend(match helper {
                    Ok(helper) => helper.join().unwrap_or_else(|panic| resume_unwind(panic)),
                    // A login node may refuse further threads.
                    Err(_) => walk(part),
                });
            }
            walked
        })
    }

    /// The order for a stage. `about` has what its key takes from the stages before it.
    fn order(
        &self,
        stage: AnyStage,
        about: About,
        limits: Limits,
        source: Option<&Arc<Order>>,
    ) -> Order {
        let mut key = Describer {
            about,
            watched: Vec::new(),
            catalog: self.catalog,
            snapshot: &self.snapshot,
        };
        if let Some(content) = source.and_then(|source| source.expected) {
            key.about.settings.set("the instance", content);
        }
        stage.as_stage().describe(&mut key);
        Order {
            stage,
            key: key.about.key(),
            about: key.about,
            watched: key.watched,
            limits,
            threads: 1,
            warmup: 0,
            is_redo: false,
            expected: None,
            source: source.cloned(),
        }
    }

    /// The outcome of `order` as `read` understands it, unless the order is due.
    fn outcome(
        &self,
        order: &Order,
        reuse: Reuse,
        read: impl Fn(Outcome) -> Result<Outcome, Reason>,
    ) -> Result<Outcome, Stop> {
        let fresh = locked(&self.fresh).get(&order.key).map(|outcome| Outcome::clone(outcome));
        let is_fresh = fresh.is_some();
        let outcome = match fresh {
            Some(outcome) => outcome,
            None if reuse == Reuse::Nothing => return Err(due(order, Reason::Forced)),
            None => self.stored(order).map_err(|reason| due(order, reason))?,
        };
        if reuse != Reuse::Anything && outcome.might_fit(order.limits) {
            // Under the greater of both, so that two specs with different limits do not take turns.
            let limits = order.limits.max(outcome.limits);
            return Err(due(&Order { limits, ..order.clone() }, Reason::LimitRaised));
        }
        if reuse != Reuse::Anything
            && !outcome.stored_files().all(|file| self.store.has_contents(file))
            && !is_fresh
        {
            return Err(due(order, Reason::Damaged));
        }
        match read(outcome) {
            Ok(outcome) if is_fresh || reuse == Reuse::Anything || outcome.is_conclusive() => {
                Ok(outcome)
            }
            Ok(outcome) => Err(due(order, Reason::Failed(outcome.status))),
            // Only once, or a store that cannot keep a file would have it made for ever.
            Err(Reason::Damaged) if is_fresh => {
                Ok(Outcome::new(Status::Crashed, Some("the store has lost its output".to_owned())))
            }
            Err(reason) => Err(due(order, reason)),
        }
    }

    fn stored(&self, order: &Order) -> Result<Outcome, Reason> {
        let (outcome, keys) = match self.store.load(order.key) {
            Ok(outcome) => (outcome, vec![order.key]),
            Err(_) if self.recalls => {
                let recalled =
                    self.history().recall(&order.about, &self.store).ok_or(Reason::Absent)?;
                (recalled.outcome, recalled.keys)
            }
            Err(Miss::Absent) => return Err(Reason::Absent),
            Err(Miss::Damaged) => return Err(Reason::Damaged),
        };
        if let Some(trace) = &self.trace {
            locked(trace).keys.extend(keys);
        }
        Ok(outcome)
    }

    /// Why a stage is due, in words.
    pub fn explain(&self, due: &Due) -> String {
        match due.reason {
            Reason::Forced => "forced".to_owned(),
            Reason::Damaged => "its stored result is damaged".to_owned(),
            Reason::LimitRaised => "it hit a limit that is now higher".to_owned(),
            Reason::Failed(Status::Wrong) => "its answer was wrong".to_owned(),
            Reason::Failed(Status::Crashed) => "it crashed".to_owned(),
            Reason::Failed(_) => "it was refused as bad input".to_owned(),
            Reason::OutputCut => "its output was too long to keep whole".to_owned(),
            Reason::Absent => {
                let change = self.history().explain(&due.order.about, &self.store);
                change.unwrap_or_else(|| "no stored result".to_owned())
            }
        }
    }
}

fn due(order: &Order, reason: Reason) -> Stop {
    let order = Order { is_redo: reason != Reason::Absent, ..order.clone() };
    Stop::Due(Box::new(Due { order, reason }))
}

/// The row of a run whose instance could not be made, from the outcome of the stage that failed.
pub(super) fn without_instance(mut outcome: Outcome) -> Outcome {
    if !outcome.invalid {
        let cause = outcome.message.take().unwrap_or_else(|| outcome.status.to_string());
        outcome.message = Some(format!("its instance could not be made: {cause}"));
    }
    outcome.details_mut().lacks_instance = true;
    outcome.details_mut().least.clear();
    with_log_in_message(outcome)
}

fn with_log_in_message(mut outcome: Outcome) -> Outcome {
    const SHOWN: usize = 2 << 10;
    if !matches!(outcome.status, Status::Ok | Status::Unsupported) && !outcome.log().is_empty() {
        let log = both_ends(outcome.log(), SHOWN);
        outcome.message = Some(match outcome.message {
            Some(message) => format!("{message}\n{log}"),
            None => log,
        });
    }
    outcome
}
