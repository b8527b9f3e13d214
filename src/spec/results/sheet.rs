//! An experiment's rows, with its derived metrics.

use std::{
    collections::{BTreeMap, HashSet},
    sync::Arc,
};

use elsa::FrozenMap;
use indexmap::{IndexMap, IndexSet};
use tempolab_core::{
    catalog::Metrics,
    digest::Digest,
    expr::{Evaluated, Gap},
    table::Table,
};

use super::{
    Doubt, KeptTable, Outcome, Row, Status, lines::Lines, neighbours::Neighbours, outcome::Details,
};
use crate::{Experiment, Method, Over, Planned, SolverEntry, Step, analysis};

pub struct Sheet<'e> {
    pub experiment: &'e Experiment,
    /// One for each planned run. A run that was left out, and is not in the store, has none.
    pub(super) outcomes: Vec<Option<Arc<Outcome>>>,
    pub(super) derived: IndexMap<&'e str, Vec<Evaluated>>,
    /// What came of the experiment's `analyse`.
    pub analysis: Option<Arc<Outcome>>,
    pub(super) neighbours: Neighbours,
    /// The tables that have been read, and for each run the lines that have been asked for.
    tables: FrozenMap<Digest, Box<Evaluated<Arc<Table>>>>,
    lines: FrozenMap<(usize, Over), Box<Lines>>,
    /// For each solver, the metrics of its own that have the name of a fact of its instances.
    pub(super) namesakes: Vec<IndexSet<String>>,
    pub has_several_machines: bool,
    readings: Vec<Sheet<'e>>,
    /// In a reading: which trial it has if they differ, and the runs whose results it does without.
    pub trial: Option<usize>,
    pub(super) outdated: HashSet<usize>,
}

impl<'e> Sheet<'e> {
    pub fn new(experiment: &'e Experiment, outcomes: Vec<Option<Arc<Outcome>>>) -> Self {
        let mut sheet = Self::without_derived(experiment, outcomes).with_derived();
        let outcomes = sheet.outcomes.iter().flatten();
        let trials = 1 + outcomes.map(|it| it.further_trials().len()).max().unwrap_or(0);
        if trials > 1 || sheet.rows().any(Row::is_outdated) {
            let numbers = (1..=trials).map(|trial| (trials > 1).then_some(trial));
            sheet.readings = numbers.map(|trial| sheet.reading(trial)).collect();
        }
        sheet
    }

    fn without_derived(experiment: &'e Experiment, outcomes: Vec<Option<Arc<Outcome>>>) -> Self {
        let processors = outcomes.iter().flatten().map(|outcome| &outcome.machine.processor);
        let mut processors = processors.filter(|name| !name.is_empty());
        let first = processors.next();
        Self {
            experiment,
            namesakes: namesakes(experiment, &outcomes),
            has_several_machines: processors.any(|other| Some(other) != first),
            outcomes,
            derived: IndexMap::new(),
            analysis: None,
            neighbours: Neighbours::default(),
            tables: FrozenMap::new(),
            lines: FrozenMap::new(),
            readings: Vec::new(),
            trial: None,
            outdated: HashSet::new(),
        }
    }

    fn with_derived(mut self) -> Self {
        for (name, definition) in &self.experiment.derived {
            let column = analysis::derive(definition, &self);
            self.derived.insert(name, column);
        }
        self
    }

    /// The rows without their outdated results, and with the answers of one trial. A run that has
    /// fewer trials than others goes through its own again.
    fn reading(&self, trial: Option<usize>) -> Self {
        let outdated: HashSet<_> =
            self.rows().filter(|row| row.is_outdated()).map(|row| row.index).collect();
        let outcomes = self.outcomes.iter().enumerate().map(|(index, first)| {
            let first = first.as_ref().filter(|_| !outdated.contains(&index))?;
            let mut trials = [first].into_iter().chain(first.further_trials()).cycle();
            trials.nth(trial.unwrap_or(1) - 1).cloned()
        });
        let reading = Self::without_derived(self.experiment, outcomes.collect());
        Self { trial, outdated, namesakes: self.namesakes.clone(), ..reading }.with_derived()
    }

    #[must_use]
    pub fn with_analysis(mut self, analysis: Option<Arc<Outcome>>) -> Self {
        self.readings.iter_mut().for_each(|reading| reading.analysis.clone_from(&analysis));
        Self { analysis, ..self }
    }

    /// A metric of the analysis.
    pub(super) fn analysed(&self, name: &str) -> Evaluated {
        match self.analysis.as_deref() {
            None => Err(Gap::Unsure("not analysed")),
            Some(Outcome { doubt: Some(_), .. }) => Err(Gap::Unsure("with an outdated analysis")),
            Some(failed) if !failed.is_ok() => Err(Gap::Unsure("with an analysis that failed")),
            Some(outcome) => outcome.metrics.get(name).cloned().ok_or(Gap::Null),
        }
    }

    pub(super) fn load(&self, kept: &KeptTable) -> Evaluated<Arc<Table>> {
        let known = self.tables.get(&kept.sha256);
        known.unwrap_or_else(|| self.tables.insert(kept.sha256, Box::new(kept.load()))).clone()
    }

    pub(super) fn lines(&self, index: usize, over: &Over) -> &Lines {
        let key = (index, over.clone());
        let join = |key| self.lines.insert(key, Box::new(Lines::of(self.row(index), over)));
        self.lines.get(&key).unwrap_or_else(|| join(key))
    }

    /// The sheets that must all agree on whatever is to be settled. Mostly that is this one alone.
    pub fn readings(&self) -> &[Self] {
        if self.readings.is_empty() { std::slice::from_ref(self) } else { &self.readings }
    }

    /// The facts whose names some solver has for a metric of its own.
    pub fn namesakes(&self) -> impl Iterator<Item = &String> {
        self.namesakes.iter().flatten()
    }

    pub fn row(&self, index: usize) -> Row<'_> {
        Row { sheet: self, index, line: None }
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        (0..self.outcomes.len()).map(|index| self.row(index))
    }
}

fn namesakes(experiment: &Experiment, outcomes: &[Option<Arc<Outcome>>]) -> Vec<IndexSet<String>> {
    let facts = Metrics::names_in(outcomes.iter().flatten().map(|outcome| &*outcome.facts));
    let of_solver = |(number, solver): (usize, &SolverEntry)| {
        let Method::Program(_) = solver.method else { return IndexSet::new() };
        let own = experiment.runs.iter().zip(outcomes).filter(|(run, _)| run.solver == number);
        let reported = Metrics::names_in(own.filter_map(|(_, it)| Some(&it.as_ref()?.metrics)));
        let is_declared = |name: &str| solver.metrics.as_ref().is_some_and(|it| it.contains(name));
        let names = facts.iter().filter(|&name| reported.contains(name) || is_declared(name));
        names.map(|&name| name.to_owned()).collect()
    };
    experiment.solvers.iter().enumerate().map(of_solver).collect()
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
            for pattern in solver.method.all_patterns() {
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
