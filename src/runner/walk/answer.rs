//! The part of a walk that reads what a program has left behind.

use tempolab_core::table::VERTEX;
use tempolab_spec::{
    Limits, OutsideSolver, privacy,
    results::{Outcome, Status},
};

use super::{Obstacle, Reason, run::TrialWalk};
use crate::{
    printed,
    stages::{AnyStage, Order, ReadAnswer, is_too_short},
    store::{Entries, Found, Record, WITHHELD_TABLES},
};

impl TrialWalk<'_> {
    /// The `outcome` of the program that `order` starts, with its answer.
    pub(super) fn read_answer(
        &self,
        outcome: Outcome,
        solver: &OutsideSolver,
        order: &Order,
        withheld: Option<&Entries>,
    ) -> Result<Outcome, Obstacle> {
        let Some(process) = outcome.process() else { return Ok(outcome) };
        let store = &self.walk.environment.store;
        let is_all_needed = self.needs_all_output(solver) && process.exit_code.is_some();
        if is_too_short(&process.output, &solver.patterns, is_all_needed) {
            self.walk.put_up_with(order, Reason::OutputCut)?;
        }
        if withheld.is_some_and(|entries| entries.get(WITHHELD_TABLES).is_some()) {
            self.walk.put_up_with(order, Reason::Withheld)?;
        }
        let lost = || {
            self.walk.put_up_with(order, Reason::OutputLost)?;
            Ok(Outcome::new(Status::Crashed, Some("the store has lost its output".to_owned())))
        };
        if !printed::has_answered(&outcome, solver) {
            let Some(bytes) = store.output(&process.output) else { return lost() };
            let output = String::from_utf8_lossy(&privacy::restore_paths(&bytes)).into_owned();
            return Ok(printed::without_answer(
                outcome,
                output.trim_start_matches('\u{feff}'),
                solver,
            ));
        }

        let network = self.made.network.as_ref();
        let stage = ReadAnswer::new(solver, process, network.is_some());
        let names_vertices = |record: &Record| {
            record.tables.values().any(|table| table.columns.iter().any(|column| column == VERTEX))
        };
        let quick = stage.is_quick(store).then(|| stage.in_place(store)).flatten();
        let answer = match quick.filter(|record| network.is_none() || !names_vertices(record)) {
            Some(record) => Found::new(record, order.key, order.key),
            None => {
                let limits = self.chain.limits.max(Limits::default());
                let own = self.checker_order(
                    AnyStage::ReadAnswer(stage.clone()),
                    network,
                    limits,
                    withheld,
                );
                let found = self.walk.find_conclusive(&own);
                let is_current = found.as_ref().is_ok_and(|found| found.doubt.is_none());
                // An archive keeps no line that a table's pattern reads.
                let is_whole = withheld.is_none() || solver.tables.is_empty();
                let reads_here = !is_current && is_whole && self.walk.records.only_shows();
                match reads_here.then(|| stage.in_place(store)).flatten() {
                    Some(record) => Found::new(record, order.key, order.key),
                    None if found.is_err() && withheld.is_some() => {
                        self.walk.put_up_with(order, Reason::Withheld).and(found)?
                    }
                    None => found?,
                }
            }
        };
        Ok(printed::with_answer(outcome, answer.into(), solver))
    }
}
