//! Which counterexamples can be shrunk, whether a candidate is one too, and what has come of that.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tempolab_core::{
    digest::{Digest, KeyHasher},
    expr::{Expr, Function, Name, Node},
    moves::{Links, Specimen},
    value::Value,
};

use super::{Judged, Judgement, Selected, Verdict, gathering};
use crate::{
    Claim, Experiment, InstancePoint, MEMBER, Network, Step, Test,
    results::{Row, Sheet},
};

/// Instances that take the place of an experiment's own.
#[derive(Debug, Clone)]
pub struct Candidates {
    pub experiment: String,
    pub(crate) points: Vec<(InstancePoint, Network)>,
}

/// A counterexample after shrinking. This is a stored format.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Counterexample {
    pub links: Links,
    /// Whether no move is left. Otherwise the budget ran out.
    pub is_minimal: bool,
    pub tried: usize,
    pub refutation: Refutation,
}

/// How a claim fails on an instance.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Refutation {
    /// The run, with the parameters that its solver sweeps.
    pub run: String,
    pub sides: Vec<(String, Value)>,
}

impl Candidates {
    /// Each has the parameters and the seeds of `original`. A parameter that gives a size, such as
    /// `vertices`, becomes the candidate's own size, so that `bind` follows it.
    pub fn of(experiment: &str, original: &InstancePoint, all: &[Links]) -> Self {
        let point = |links: &Links| {
            let instance = links.instance();
            let mut point = InstancePoint {
                steps: Arc::new([Step::Specimen(Arc::new(Specimen::Links(links.clone())))]),
                original_steps: 1,
                question: Default::default(),
                membership: None,
                is_searched: true,
                rests_on: Default::default(),
                ..original.clone()
            };
            let columns = Arc::make_mut(&mut point.columns);
            columns.args.retain(|name| name != MEMBER);
            for (name, size) in instance.facts() {
                if columns.args.get(&name).is_some() {
                    columns.spellings.remove(&name);
                    columns.args.set(&name, size);
                }
            }
            (point, Network::of(&instance))
        };
        Self { experiment: experiment.to_owned(), points: all.iter().map(point).collect() }
    }
}

impl Counterexample {
    /// As a table that reads back the same.
    pub fn csv(&self) -> String {
        let mut bytes = Vec::new();
        tempolab_formats::write(&self.links.instance(), &mut bytes)
            .expect("memory takes any table");
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

impl Claim {
    /// The test that says whether it is true: that of its correction, if it has one.
    fn decisive_test(&self) -> &Test {
        &self.erratum.as_ref().unwrap_or(&self.statement).test
    }

    /// The labels of the solvers whose runs it rests on, if that of `row` is its counterexample.
    pub fn labels_read(&self, row: Row) -> Vec<String> {
        let experiment = row.sheet.experiment;
        let is_read = |label: &&String| {
            let is_its = |name: &Name| name.owner.as_ref() == Some(*label);
            *label == row.label() || self.terms().any(|term| experiment.reads(term, &is_its))
        };
        experiment.solvers.iter().map(|solver| &solver.label).filter(is_read).cloned().collect()
    }

    /// How it fails on the instance with this number, if it does and all runs of `labels` answer there.
    pub fn refutation(
        &self,
        sheet: &Sheet,
        instance: usize,
        labels: &[String],
    ) -> Option<Refutation> {
        let is_wanted = |row: &Row| {
            row.planned().run.instance == instance
                && labels.iter().any(|label| label == row.label())
        };
        let rows: Vec<Row> = sheet.rows().filter(is_wanted).collect();
        if !rows.iter().all(|row| row.is_solved()) {
            return None;
        }
        let own =
            rows.iter().copied().filter(|row| self.selection.has_solver(row.planned().run.solver));
        let selected = Selected::of_runs(own, &self.selection);
        let case = gathering::gather(self.decisive_test(), &self.selection, selected, true)
            .counterexample?;
        let row = case.row?;
        let identity = super::distinguishing(&rows);
        let values: Vec<_> = identity.iter().map(|term| row.eval(term)).collect();
        let run = match super::describe(&identity, &values) {
            swept if swept.is_empty() => row.label().to_owned(),
            swept => format!("{} with {swept}", row.label()),
        };
        let sides = case.sides.into_iter().map(|side| (side.text, side.value)).collect();
        Some(Refutation { run, sides })
    }

    /// Whether one instance alone can refute it.
    fn is_about_single_instances(&self, experiment: &Experiment, row: Row) -> bool {
        let is_of_group = |name: &Name| {
            experiment.derived.get(&name.name).is_some_and(|derived| derived.is_of_group)
        };
        let reads_another_instance = |part: &Expr| match &part.node {
            Node::Call(Function::At, arguments) => arguments[1]
                .names()
                .any(|(name, _)| row.planned().instance.parameter(&name.name).is_some()),
            _ => false,
        };
        matches!(self.decisive_test(), Test::Check(_))
            && !self.terms().any(|term| {
                term.expr.aggregates()
                    || experiment.reads(term, &is_of_group)
                    || experiment.has_part(&term.expr, &reads_another_instance)
            })
    }
}

impl<'s> Judgement<'s> {
    /// The row from which to shrink a claim that fails, or why there is none.
    pub fn row_to_shrink(&self) -> Result<Row<'s>, &'static str> {
        let row = self
            .counterexample()
            .and_then(|case| case.row)
            .filter(|_| self.verdict == Verdict::Fails);
        let row =
            row.filter(|&row| self.claim.is_about_single_instances(row.sheet.experiment, row));
        match row.ok_or("no single instance refutes it")? {
            _ if self.timed => Err("it reads time or memory"),
            row if !row.is_solved() => Err("its solver gave no answer"),
            row if row.fact("vertices").is_none() => Err("its instance is no network"),
            row => Ok(row.run()),
        }
    }
}

impl Judged<'_> {
    /// For each claim, a digest of all that shrinking its counterexample rests on.
    pub fn counterexample_keys(&self) -> Vec<Digest> {
        let key = |audit: Digest| {
            let mut fields = KeyHasher::default();
            fields.add("counterexample of", audit).add("moves", tempolab_core::CODE);
            fields.add("solvers", self.sheet.experiment.solver_rules.join("\n")).digest()
        };
        self.audit_keys().into_iter().map(key).collect()
    }
}
