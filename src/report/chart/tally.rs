//! Which runs stand behind a value, and which would if they had what it needs.

use std::collections::{BTreeMap, HashMap};

use tempolab_core::{
    error::counted,
    expr::{Evaluated, Gap},
};
use tempolab_spec::{
    Term,
    analysis::{contributes, runs_of, weight_of},
    results::{Row, Status},
};

/// Runs by their indexes. One with several lines may be in both lists.
#[derive(Debug, Clone, Default)]
pub(crate) struct Tally {
    pub counted: Vec<usize>,
    pub missing: Vec<(usize, Gap)>,
}

impl Tally {
    pub fn of_runs(counted: Vec<usize>) -> Self {
        Self { counted, missing: Vec::new() }
    }

    /// A row counts if it contributes to all of `terms`.
    pub fn of(rows: &[Row], terms: &[&Term]) -> Self {
        Self::by(rows, |row| terms.iter().try_for_each(|term| contributes(&term.expr, row)))
    }

    pub fn by(rows: &[Row], counts: impl Fn(Row) -> Evaluated<()>) -> Self {
        let mut tally = Self::default();
        for &row in rows {
            match counts(row) {
                Ok(()) => tally.counted.push(row.index),
                Err(gap) => tally.missing.push((row.index, gap)),
            }
        }
        tally.counted.sort_unstable();
        tally.counted.dedup();
        tally.missing.sort_by_key(|&(run, _)| run);
        tally.missing.dedup_by_key(|&mut (run, _)| run);
        tally
    }

    /// The same runs, where those that count come to nothing that can be drawn.
    pub fn without_value(mut self) -> Self {
        const NO_NUMBER: Gap = Gap::Unsure("with no number");
        self.missing.extend(self.counted.drain(..).map(|run| (run, NO_NUMBER)));
        self
    }

    /// Whether a run is missing because it, or one that it reads, was tried and gave no answer.
    pub fn has_unanswered(&self) -> bool {
        use Status::{Crashed, OutOfMemory, Timeout, Unsupported, Wrong};
        let failures = [Timeout, OutOfMemory, Unsupported, Crashed, Wrong];
        let failures = failures.map(|status| Gap::Unanswered(status.name()));
        self.missing.iter().any(|(_, gap)| failures.contains(gap))
    }

    /// Why runs are missing, as "2 timeout, 1 crashed".
    pub fn reasons(&self) -> String {
        listed(self.missing.iter().map(|(_, gap)| (gap, 1)))
    }
}

fn listed<'g>(gaps: impl Iterator<Item = (&'g Gap, usize)>) -> String {
    let mut counts = BTreeMap::<String, usize>::new();
    for (gap, count) in gaps {
        let reason = match gap {
            Gap::Inapplicable => "not applicable".to_owned(),
            Gap::Null => "not reported".to_owned(),
            Gap::NaN => "undefined".to_owned(),
            _ => gap.to_string(),
        };
        *counts.entry(reason).or_default() += count;
    }
    let parts: Vec<_> = counts.iter().map(|(reason, count)| format!("{count} {reason}")).collect();
    parts.join(", ")
}

/// How many of a chart's `rows` are missing from any of its tallies, and why, in a sentence.
pub(super) fn omission<'t>(
    tallies: impl Iterator<Item = &'t Tally>,
    rows: &[Row],
) -> Option<String> {
    let mut missing = HashMap::new();
    for (run, gap) in tallies.flat_map(|tally| &tally.missing) {
        missing.entry(*run).or_insert(gap);
    }
    let runs = runs_of(rows);
    let gaps = runs.iter().filter_map(|run| Some((*missing.get(&run.index)?, run.weight())));
    let count: usize = gaps.clone().map(|(_, weight)| weight).sum();
    if count == 0 {
        return None;
    }
    let all = counted(weight_of(&runs), "run");
    Some(format!("Values are missing for {count} of {all}: {}.", listed(gaps)))
}
