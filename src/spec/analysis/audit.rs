//! How a claim fares under other seeds.

use serde::{Deserialize, Serialize};
use tempolab_core::{
    digest::{Digest, KeyHasher},
    error::counted,
};

use super::{Judged, Judgement, Verdict};
use crate::{
    Experiment, Planned,
    results::{Row, statistics},
};

/// A bound that holds by more than this factor says little.
const LOOSE: f64 = 100.0;

/// This is a stored format: a field may be added with a default, but none may change.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Audit {
    /// The root seeds under which it holds or is an erratum, fails, and could not be judged wholly.
    pub holds: Vec<u64>,
    pub fails: Vec<u64>,
    pub open: Vec<u64>,
    /// For an inequality, the least factor by which it holds under each seed that has a finite one.
    pub slacks: Vec<f64>,
    /// Whether any seed changed any run of its experiment.
    pub depends_on_seed: bool,
    /// Whether under any seed a run of its experiment crashed or gave a wrong answer.
    pub has_faults: bool,
    /// Whether each command was started under each seed, even one that takes no seed.
    pub starts_all_commands: bool,
}

impl Audit {
    pub fn add(&mut self, seed: u64, judgement: &Judgement) {
        let seeds = match judgement.verdict {
            Verdict::Fails => &mut self.fails,
            _ if judgement.is_open() => &mut self.open,
            _ => &mut self.holds,
        };
        seeds.push(seed);
        self.slacks.extend(judgement.decisive().slack.filter(|slack| slack.is_finite()));
    }

    /// What it shows of `experiment`. If it did not start a command that may draw its own seed, that is
    /// only where the claim fails.
    #[must_use]
    pub fn for_runs_of(mut self, experiment: &Experiment) -> Self {
        if !self.starts_all_commands && experiment.has_unseeded_command() {
            self.open.append(&mut self.holds);
            self.open.sort_unstable();
            self.slacks.clear();
            self.depends_on_seed = true;
        }
        self
    }

    pub fn seeds(&self) -> usize {
        self.holds.len() + self.fails.len() + self.open.len()
    }

    /// The least and the median slack.
    pub fn slack(&self) -> Option<(f64, f64)> {
        statistics::quantile(&self.slacks, 0.0).zip(statistics::quantile(&self.slacks, 0.5))
    }

    pub fn is_loose(&self) -> bool {
        self.slack().is_some_and(|(least, _)| least > LOOSE)
    }

    pub fn is_flagged(&self) -> bool {
        !self.fails.is_empty() || self.is_loose()
    }

    /// The result in sentences, with each factor as `number` writes it.
    pub fn in_words(&self, number: impl Fn(f64) -> String) -> String {
        let mut words = format!(
            "It holds under {} of {}.",
            self.holds.len(),
            counted(self.seeds(), "other seed")
        );
        for (seeds, what) in [(&self.fails, "It fails"), (&self.open, "It is not wholly judged")] {
            if !seeds.is_empty() {
                let listed: Vec<_> = seeds.iter().map(u64::to_string).collect();
                words += &format!(" {what} under `seed: {}`.", listed.join("`, `"));
            }
        }
        if self.has_faults {
            words += " Under some seed, a run crashed or gave a wrong answer.";
        }
        if !self.depends_on_seed {
            words += " No run depends on the seed.";
        }
        if let Some((least, median)) = self.slack() {
            words += &format!(
                " Its slack is at least {}×, with a median of {}×.",
                number(least),
                number(median)
            );
        }
        if self.is_loose() {
            words += " A bound so loose says little.";
        }
        words
    }
}

impl Judged<'_> {
    /// For each claim, a digest of all that an audit of it rests on: what it asks, and which runs it
    /// is asked of. Its prose is not in it.
    pub fn audit_keys(&self) -> Vec<Digest> {
        let experiment = self.sheet.experiment;
        let mut shared = KeyHasher::default();
        shared.add("seed", experiment.seed);
        for (name, derived) in &experiment.derived {
            shared.add(name, derived.in_words(experiment));
        }
        for row in self.sheet.rows() {
            add_run(row, &mut shared);
        }
        for solver in &experiment.solvers {
            for pattern in solver.method.all_patterns() {
                shared.add(&pattern.name, pattern.text());
            }
        }
        let shared = shared.digest();
        self.claims
            .iter()
            .map(|it| {
                KeyHasher::default().add("runs", shared).add("claim", it.claim.meaning()).digest()
            })
            .collect()
    }
}

/// Stored audits are found by these keys. So a parameter goes in only if the spec names it: one that
/// a later release adds, with a default, must not change them.
fn add_run(row: Row, key: &mut KeyHasher) {
    let Planned { run, instance, solver } = row.planned();
    key.add("solver", &solver.label).add("instance", &instance.name);
    key.add("case", run.case.as_deref().unwrap_or_default());
    key.add("time", solver.limits.time).add("memory", solver.limits.memory);
    key.add("trials", solver.trials.count).add("warmup", solver.trials.warmup);
    if let Some(outcome) = row.outcome() {
        key.add("status", outcome.status);
        if let Some(record) = outcome.key {
            key.add("record", record);
        }
    }
    for name in &row.sheet.experiment.parameters {
        if let Some(value) = instance.parameter(name) {
            key.add(name, value);
        }
    }
}
