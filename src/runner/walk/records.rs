//! Which records may answer an order.

use std::{
    collections::{HashMap, HashSet},
    sync::{Mutex, MutexGuard, OnceLock},
};

use tempolab_core::digest::Digest;

use super::Reason;
use crate::{
    Store, locked,
    stages::Order,
    store::{Found, History, Miss, Record},
};

pub(crate) trait Records: Sync {
    fn find(&self, order: &Order, store: &Store) -> Result<Found, Reason>;

    /// Whether the record that was found will do, although it has this flaw. For what only shows
    /// results, any will that can be read.
    fn tolerates(&self, _order: &Order, flaw: Reason) -> bool {
        flaw != Reason::OutputLost
    }
}

/// Whatever is stored under an order's key, crashes and wrong answers too.
pub(crate) struct Stored;

impl Records for Stored {
    fn find(&self, order: &Order, store: &Store) -> Result<Found, Reason> {
        match store.load(order.key) {
            Ok(record) => Ok(Found { record, key: order.key, doubt: None }),
            Err(Miss::Absent) => Err(Reason::Absent),
            Err(Miss::Damaged) => Err(Reason::Damaged),
        }
    }
}

/// The stored records that would come out the same again, and those that this command has made.
pub(crate) struct Current {
    /// Whether no stored record of a command, a solver or a checker will do.
    pub is_forced: bool,
    /// What this command has had performed. It stands even if it is a crash, or could not be stored.
    fresh: Mutex<HashMap<Digest, Record>>,
}

impl Current {
    pub fn new(is_forced: bool) -> Self {
        Self { is_forced, fresh: Mutex::default() }
    }

    pub fn learn(&self, key: Digest, record: Record) {
        locked(&self.fresh).insert(key, record);
    }
}

impl Records for Current {
    fn find(&self, order: &Order, store: &Store) -> Result<Found, Reason> {
        let fresh = locked(&self.fresh).get(&order.key).cloned();
        match fresh {
            Some(record) => Ok(Found { record, key: order.key, doubt: None }),
            None if self.is_forced && order.may_differ() => Err(Reason::Forced),
            None => Stored.find(order, store),
        }
    }

    fn tolerates(&self, order: &Order, flaw: Reason) -> bool {
        // Another try at once would mend nothing, unless it has higher limits or keeps more output.
        !matches!(flaw, Reason::LimitRaised | Reason::OutputCut)
            && locked(&self.fresh).contains_key(&order.key)
    }
}

/// What is stored under an order's key, or else the nearest record, with a doubt.
#[derive(Default)]
pub(crate) struct Nearest {
    history: OnceLock<History>,
    used: Mutex<HashSet<Digest>>,
}

impl Nearest {
    pub fn history(&self, store: &Store) -> &History {
        self.history.get_or_init(|| History::read(store))
    }

    /// The keys of the records that were found.
    pub fn used(&self) -> MutexGuard<'_, HashSet<Digest>> {
        locked(&self.used)
    }
}

impl Records for Nearest {
    fn find(&self, order: &Order, store: &Store) -> Result<Found, Reason> {
        let (found, keys) = match Stored.find(order, store) {
            Ok(found) => (found, vec![order.key]),
            Err(_) => self.history(store).recall(&order.about, store).ok_or(Reason::Absent)?,
        };
        self.used().extend(keys);
        Ok(found)
    }
}
