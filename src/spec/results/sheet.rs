//! An experiment's rows, with its derived metrics.

use std::{collections::BTreeMap, sync::Arc};

use indexmap::{IndexMap, IndexSet};
use tempolab_core::expr::Evaluated;

use super::{Doubt, Outcome, Row, Status, neighbours::Neighbours, outcome::Details};
use crate::{Experiment, Planned, Step};

pub struct Sheet<'e> {
    pub experiment: &'e Experiment,
    /// One for each planned run. A run that was left out, and is not in the store, has none.
    pub(super) outcomes: Vec<Option<Arc<Outcome>>>,
    pub(super) derived: IndexMap<&'e str, Vec<Evaluated>>,
    pub(super) neighbours: Neighbours,
}

impl<'e> Sheet<'e> {
    pub fn new(experiment: &'e Experiment, outcomes: Vec<Option<Arc<Outcome>>>) -> Self {
        let mut sheet = Self {
            experiment,
            outcomes,
            derived: IndexMap::new(),
            neighbours: Neighbours::default(),
        };
        for (name, term) in &experiment.derived {
            let column = sheet.rows().map(|row| row.evaluate(&term.expr)).collect();
            sheet.derived.insert(name, column);
        }
        sheet
    }

    pub fn row(&self, index: usize) -> Row<'_> {
        Row { sheet: self, index }
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        (0..self.outcomes.len()).map(|index| self.row(index))
    }
}

/// What there is to say of the rows besides their values.
impl Sheet<'_> {
    /// The runs that gave no answer or had a remark, in groups that have the same to tell. Faults come first.
    pub fn remarks(&self) -> Vec<Vec<Row<'_>>> {
        let mut alike: IndexMap<_, Vec<Row>> = IndexMap::new();
        for row in self.rows().filter(|row| row.was_tried()) {
            if let Some(outcome) = row.outcome().filter(|it| !it.is_ok() || it.message.is_some()) {
                alike
                    .entry((outcome.status, outcome.invalid, &outcome.message))
                    .or_default()
                    .push(row);
            }
        }
        alike.sort_by_key(|&(status, invalid, _), _| {
            (!status.is_fault() && !invalid, status == Status::Ok)
        });
        alike.into_values().collect()
    }

    /// Each reason why rows may not be the results of the spec as it is now, with their number.
    pub fn doubts(&self) -> BTreeMap<&Doubt, usize> {
        let mut doubts = BTreeMap::new();
        for doubt in self.outcomes.iter().flatten().filter_map(|outcome| outcome.doubt.as_ref()) {
            *doubts.entry(doubt).or_default() += 1;
        }
        doubts
    }

    /// The patterns that match in none of the runs that they were tried on, each with its entry's line.
    pub fn unmatched_patterns(&self) -> Vec<(usize, &str)> {
        let mut matched: IndexMap<(usize, &str), bool> = IndexMap::new();
        for row in self.rows().filter(|row| row.is_solved()) {
            let Planned { instance, solver, .. } = row.planned();
            let Some(outcome) = row.outcome() else { continue };
            for pattern in solver.method.patterns() {
                let has_match =
                    outcome.details.as_ref().is_none_or(|it| !it.unmatched.contains(&pattern.name));
                *matched.entry((solver.line, &pattern.name)).or_default() |= has_match;
            }
            for step in instance.steps.iter() {
                let Step::Parse(patterns) = step else { continue };
                for pattern in patterns {
                    let has_match = outcome
                        .facts
                        .get(&pattern.name)
                        .is_some_and(|it| !pattern.is_flag() || *it == true.into());
                    *matched.entry((instance.line, &pattern.name)).or_default() |= has_match;
                }
            }
        }
        matched
            .into_iter()
            .filter(|(_, has_match)| !has_match)
            .map(|(pattern, _)| pattern)
            .collect()
    }

    /// What the readers left out of the instances or had to guess, each after the instance's name.
    pub fn notes(&self) -> IndexSet<String> {
        self.notes_where(|_| true)
    }

    /// The same for the instances that commands print, of which reading the spec could not tell.
    pub fn notes_on_printed_instances(&self) -> IndexSet<String> {
        self.notes_where(|details| details.printed_instance.is_some())
    }

    fn notes_where(&self, is_wanted: impl Fn(&Details) -> bool) -> IndexSet<String> {
        let mut notes = IndexSet::new();
        for row in self.rows() {
            if let Some(details) =
                row.outcome().and_then(|it| it.details.as_deref()).filter(|it| is_wanted(it))
            {
                notes.extend(
                    details
                        .notes
                        .iter()
                        .map(|note| format!("{}: {note}", row.planned().instance.name)),
                );
            }
        }
        notes
    }
}
