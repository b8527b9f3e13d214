//! `cache accept`: stores the latest sound result of a stage anew, as if it had been made just now.

use std::{
    collections::HashMap,
    sync::{Mutex, OnceLock},
};

use tempolab_core::error::{Error, Result};
use tempolab_spec::Call;

use super::History;
use crate::{
    environment::Environment,
    json, locked,
    reads::Reads,
    stages::Order,
    store::{Found, Record, Role},
};

#[derive(Default)]
pub(crate) struct Acceptance {
    history: OnceLock<History>,
    /// The read sets that have been taken anew, since most runs of a program have the same.
    retaken: Mutex<HashMap<String, Reads>>,
    /// How many results of solvers it has taken, or why it could not store one.
    outcome: Mutex<(usize, Option<Error>)>,
}

impl Acceptance {
    pub fn take(&self, order: &Order, environment: &Environment) -> Option<Found> {
        let store = &environment.store;
        let earlier = self.history.get_or_init(|| History::read(store)).of(order, environment);
        let mut records = earlier.into_iter().map(|earlier| earlier.found.record);
        let record = records.find(|record| order.is_sound(record, store))?;
        let stored = self.store_anew(record, order, environment);
        let (count, error) = &mut *locked(&self.outcome);
        *count += usize::from(stored.is_ok() && order.about.stage == Role::Solve);
        stored.map_err(|cause| *error = Some(cause)).ok()
    }

    pub fn count(&self) -> Result<usize> {
        let (count, error) = locked(&self.outcome).clone();
        error.map_or(Ok(count), Err)
    }

    fn store_anew(
        &self,
        mut record: Record,
        order: &Order,
        environment: &Environment,
    ) -> Result<Found> {
        if let Some(call) = order.call() {
            record.reads =
                Some(Box::new(self.reads_now(record.reads.as_deref(), call, environment)?));
        }
        record.accepted = Some(format!("{:.3}", jiff::Timestamp::now()));
        let name = environment.store.save(&order.about, &record)?;
        Ok(Found::new(record, order.key, name))
    }

    /// A result that has no read set gets the wide one.
    fn reads_now(
        &self,
        earlier: Option<&Reads>,
        call: &Call,
        environment: &Environment,
    ) -> Result<Reads> {
        let question = json(&(&call.program, earlier.ok_or(&call.values)));
        if let Some(known) = locked(&self.retaken).get(&question) {
            return Ok(known.clone());
        }
        let view = environment.view(&call.program);
        let reads = earlier.map_or_else(|| view.wide_reads(call), |reads| view.retake(reads))?;
        locked(&self.retaken).insert(question, reads.clone());
        Ok(reads)
    }
}
