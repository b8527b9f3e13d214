//! Follows a job through the store as far as its stages are there, and names the one that is due.

mod acceptance;
mod answer;
mod check;
mod handed;
mod history;
mod instance;
mod records;
mod run;

use std::{
    cell::RefCell,
    sync::{Arc, Mutex},
};

pub(crate) use history::History;
pub use records::Policy;
pub(crate) use records::{Current, Nearest, Records, Stored, Usage};
use tempolab_core::{digest::Digest, error::both_ends};
use tempolab_spec::{
    Description, Limits,
    results::{Outcome, Status},
};

use self::instance::RecentChains;
use crate::{
    Job,
    environment::Environment,
    job::{MadeInstance, Product, Trail},
    stages::{AnyStage, Describer, Order},
    store::{About, Found},
};

/// The most threads that walk at once.
pub(crate) const MOST_THREADS: usize = 8;

/// The most bytes of a log that a message shows.
const SHOWN: usize = 2 << 10;

pub(crate) struct Walker<'a> {
    environment: &'a Environment<'a>,
    records: &'a dyn Records,
    recent: Mutex<RecentChains>,
}

/// One job on its way.
struct Walk<'w> {
    environment: &'w Environment<'w>,
    records: &'w dyn Records,
    recent: &'w Mutex<RecentChains>,
    trail: RefCell<Trail>,
    /// Whether it follows a run only because another is handed its result.
    is_for_another: bool,
}

/// A stage that has to be performed before its job can go on.
#[derive(Debug, Clone)]
pub(crate) struct Due {
    pub order: Order,
    pub reason: Reason,
    /// The ticket of an order that had better be performed first.
    pub after: Option<Digest>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reason {
    Absent,
    Forced,
    Damaged,
    LimitRaised,
    /// It ended with this status, which is no result.
    Failed(Status),
    /// What was kept of its output does not have all that is needed now.
    OutputCut,
    OutputLost,
    /// It came with an archive, which has left out some of it.
    Withheld,
    Starved,
}

/// Why a walk ends before the job's last stage.
enum Obstacle {
    Due(Box<Due>),
    /// A stage before the solver's gave this, so there is nothing to solve.
    NoInstance(Box<Outcome>),
    /// The instance is there, but the solver cannot be handed what it needs, so this is its row.
    NotHanded(Box<Outcome>),
}

impl Obstacle {
    fn due(order: &Order, reason: Reason) -> Self {
        let order = Order { is_redo: reason != Reason::Absent, ..order.clone() };
        Self::Due(Box::new(Due { order, reason, after: None }))
    }

    fn invalid(cause: impl ToString) -> Self {
        Self::NoInstance(Box::new(Outcome::invalid(cause)))
    }
}

impl<'a> Walker<'a> {
    pub fn new(environment: &'a Environment, records: &'a dyn Records) -> Self {
        Self { environment, records, recent: Mutex::default() }
    }

    fn start(&self) -> Walk<'_> {
        let Self { environment, records, recent } = self;
        Walk {
            environment,
            records: *records,
            recent,
            trail: RefCell::default(),
            is_for_another: false,
        }
    }

    /// What the job comes to, with the records on the way. Or else the stage that keeps it from that.
    pub fn walk(&self, job: &Job) -> Result<(Product, Trail), Box<Due>> {
        let walk = self.start();
        let walked = walk.instance(&job.chain).and_then(|made| match &job.trial {
            Some(trial) => {
                let mut outcome = with_log_in_message(walk.run(&job.chain, trial, &made)?.0);
                let basis = walk.trail.borrow().basis;
                if basis != outcome.basis() {
                    outcome.details_mut().basis = basis;
                }
                Ok(Product::Outcome(Arc::new(outcome)))
            }
            None => Ok(Product::Instance(Arc::new(MadeInstance {
                description: made.description.clone(),
                doubt: made.doubt.clone(),
                trail: made.trail.clone(),
            }))),
        });
        match walked {
            Ok(product) => Ok((product, walk.trail.take())),
            Err(Obstacle::NoInstance(outcome)) => {
                Ok((without_instance(*outcome), walk.trail.take()))
            }
            Err(Obstacle::NotHanded(_)) => unreachable!("the run makes its row of that"),
            Err(Obstacle::Due(due)) => Err(due),
        }
    }

    /// A job's instance, if all of its stages are there.
    pub fn describe(&self, job: &Job) -> Option<Description> {
        Some(self.start().instance(&job.chain).ok()?.description.clone())
    }
}

impl Walk<'_> {
    /// The order for a stage. `about` has what its key takes from the stages before it.
    fn order(
        &self,
        stage: AnyStage,
        about: About,
        limits: Limits,
        source: Option<&Arc<Order>>,
    ) -> Order {
        let Environment { catalog, snapshot, .. } = self.environment;
        let mut key = Describer { about, watched: Vec::new(), catalog, snapshot };
        if let Some(content) = source.and_then(|source| source.expected) {
            key.about.settings.set("the instance", content);
        }
        stage.as_stage().describe(&mut key);
        Order {
            source: source.cloned(),
            is_for_another: self.is_for_another,
            ..Order::new(stage, key.about, key.watched, limits)
        }
    }

    /// The record of `order`, which is whole and was made under limits that are high enough.
    fn find(&self, order: &Order) -> Result<Found, Obstacle> {
        let store = &self.environment.store;
        let found = self
            .records
            .find(order, self.environment)
            .map_err(|reason| Obstacle::due(order, reason))?;
        if found.record.might_fit(order.limits) {
            // Under the greater of both, so that two specs with different limits do not take turns.
            let limits = order.limits.max(found.record.limits);
            self.put_up_with(&Order { limits, ..order.clone() }, Reason::LimitRaised)?;
        }
        if !found.record.stored_files().all(|file| store.has_contents(file)) {
            let is_withheld = found.record.withheld.is_some();
            self.put_up_with(order, if is_withheld { Reason::Withheld } else { Reason::Damaged })?;
        }
        if found.record.was_starved {
            self.put_up_with(order, Reason::Starved)?;
        }
        self.trail.borrow_mut().add(&found);
        Ok(found)
    }

    /// The same for a stage whose record says by itself whether it has failed.
    fn find_conclusive(&self, order: &Order) -> Result<Found, Obstacle> {
        let found = self.find(order)?;
        if !found.record.is_conclusive() {
            self.put_up_with(order, Reason::Failed(found.record.status))?;
        }
        Ok(found)
    }

    /// Makes `order` due, unless its record will do with this flaw.
    fn put_up_with(&self, order: &Order, flaw: Reason) -> Result<(), Obstacle> {
        if self.records.tolerates(order, flaw) { Ok(()) } else { Err(Obstacle::due(order, flaw)) }
    }
}

/// What a job comes to whose instance could not be made, from the outcome of the stage that failed.
pub(crate) fn without_instance(mut outcome: Outcome) -> Product {
    if !outcome.invalid {
        let cause = outcome.message.take().unwrap_or_else(|| outcome.status.to_string());
        outcome.message = Some(format!("its instance could not be made: {cause}"));
    }
    outcome.details_mut().lacks_instance = true;
    outcome.details_mut().least.clear();
    Product::Outcome(Arc::new(with_log_in_message(outcome)))
}

fn with_log_in_message(mut outcome: Outcome) -> Outcome {
    if !matches!(outcome.status, Status::Ok | Status::Unsupported) && !outcome.log().is_empty() {
        let log = both_ends(outcome.log(), SHOWN);
        outcome.message = Some(match outcome.message {
            Some(message) => format!("{message}\n{log}"),
            None => log,
        });
    }
    outcome
}
