//! Which records may answer an order.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, OnceLock},
};

use tempolab_core::digest::Digest;
use tempolab_spec::{Pattern, Program};

use super::{History, Reason, acceptance::Acceptance};
use crate::{
    Store,
    environment::Environment,
    locked,
    stages::{AnyStage, Keeps, Order, RunCommand},
    store::{Entries, Found, Miss, Role, Shelf},
};

pub(crate) trait Records: Sync {
    fn find(&self, order: &Order, environment: &Environment) -> Result<Found, Reason>;

    /// Whether the record that was found will do, although it has this flaw. For what only shows
    /// results, any will that can be read.
    fn tolerates(&self, _order: &Order, flaw: Reason) -> bool {
        flaw != Reason::OutputLost
    }

    /// Whether a stage that is due will not be performed.
    fn only_shows(&self) -> bool {
        true
    }
}

/// Whatever is stored for an order as things are, crashes and wrong answers too.
pub(crate) struct Stored;

impl Records for Stored {
    fn find(&self, order: &Order, environment: &Environment) -> Result<Found, Reason> {
        environment.stored(order).map_err(|miss| match miss {
            Miss::Absent => Reason::Absent,
            Miss::Damaged => Reason::Damaged,
        })
    }
}

/// What a command does about the results of solvers and of the user's programs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Policy {
    /// It makes those that are due.
    Update,
    /// It makes all anew.
    Force,
    /// It makes none. For one that is due, it takes the latest sound result as current.
    Accept,
}

/// The stored records that would come out the same again, and those that this command has made.
pub(crate) struct Current {
    pub policy: Policy,
    pub acceptance: Acceptance,
    /// For the jobs whose data is missing.
    pub nearest: Nearest,
    /// What this command has had performed. It stands even if it is a crash, or could not be stored.
    fresh: Mutex<HashMap<Digest, Found>>,
}

impl Current {
    pub fn new(policy: Policy) -> Self {
        Self {
            policy,
            acceptance: Acceptance::default(),
            nearest: Nearest::default(),
            fresh: Mutex::default(),
        }
    }

    pub fn is_forced(&self) -> bool {
        self.policy == Policy::Force
    }

    pub fn may_perform(&self, order: &Order) -> bool {
        self.policy != Policy::Accept || !order.is_acceptable()
    }

    pub fn learn(&self, ticket: Digest, found: Found) {
        locked(&self.fresh).insert(ticket, found);
    }
}

impl Records for Current {
    fn find(&self, order: &Order, environment: &Environment) -> Result<Found, Reason> {
        let fresh = locked(&self.fresh).get(&order.ticket).cloned();
        match fresh {
            Some(found) => Ok(found),
            None if self.is_forced() && order.may_differ() => Err(Reason::Forced),
            None if self.may_perform(order) => Stored.find(order, environment),
            None => match Stored.find(order, environment) {
                Ok(found) if order.is_sound(&found.record, &environment.store) => Ok(found),
                due => self.acceptance.take(order, environment).map_or(due, Ok),
            },
        }
    }

    fn only_shows(&self) -> bool {
        false
    }

    fn tolerates(&self, order: &Order, flaw: Reason) -> bool {
        // Another try at once would mend nothing, unless it has higher limits or keeps more output.
        !matches!(flaw, Reason::LimitRaised | Reason::OutputCut)
            && locked(&self.fresh).contains_key(&order.ticket)
    }
}

/// What is stored for an order, or else the nearest record, with a doubt.
#[derive(Default)]
pub(crate) struct Nearest {
    history: OnceLock<History>,
    used: Mutex<HashMap<Digest, Usage>>,
}

/// Where a record is, and what was asked of it.
pub(crate) struct Usage {
    pub shelf: Shelf,
    pub role: Role,
    /// The commands that it has answered, one for each folder.
    pub programs: Vec<Arc<Program>>,
    pub patterns: Vec<Pattern>,
    /// For a check, the entries of its key that stand for the answer.
    pub answer: Entries,
}

impl Nearest {
    pub fn history(&self, store: &Store) -> &History {
        self.history.get_or_init(|| History::read(store))
    }

    /// The records that were found, by the names of their files.
    pub fn used(&self) -> MutexGuard<'_, HashMap<Digest, Usage>> {
        locked(&self.used)
    }

    fn note(&self, shelf: Shelf, name: Digest, order: &Order) {
        let mut used = self.used();
        let usage = used.entry(name).or_insert_with(|| Usage::new(shelf, order.about.stage));
        if let AnyStage::RunCommand(RunCommand { call, keeps, .. }) = &order.stage {
            if usage.programs.iter().all(|known| known.place != call.program.place) {
                usage.programs.push(call.program.clone());
            }
            if let Keeps::Answer { patterns, .. } = keeps {
                let new: Vec<_> =
                    patterns.iter().filter(|it| !usage.patterns.contains(it)).collect();
                usage.patterns.extend(new.into_iter().cloned());
            }
        }
        if order.about.stage == Role::Check {
            for name in ["the answer", "the output"] {
                usage.answer.set_some(name, order.about.settings.get(name));
            }
        }
    }
}

impl Usage {
    pub fn new(shelf: Shelf, role: Role) -> Self {
        Self { shelf, role, programs: Vec::new(), patterns: Vec::new(), answer: Entries::default() }
    }
}

impl Records for Nearest {
    fn find(&self, order: &Order, environment: &Environment) -> Result<Found, Reason> {
        // Results from several archives may all hold, and differ.
        if let Ok(found) = environment.stored(order)
            && found.record.precedence().0
        {
            self.note(
                if order.call().is_some() { Shelf::RESULTS } else { Shelf::RECORDS },
                found.name,
                order,
            );
            return Ok(found);
        }
        let nearest = self.history(&environment.store).nearest(order, environment);
        nearest.iter().for_each(|earlier| self.note(earlier.shelf, earlier.found.name, order));
        nearest.into_iter().next().map(|earlier| earlier.found).ok_or(Reason::Absent)
    }
}
