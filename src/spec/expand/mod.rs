//! The third pass: under one profile, turns sweeps into instances and runs.

mod ambiguity;
mod draft;
mod families;
mod instances;
mod points;
mod runs;
mod searches;

use std::{cell::RefCell, path::Path};

use indexmap::IndexSet;
use tempolab_core::{catalog::Kind, expr::Name};

use self::points::Outer;
use super::{
    Description, Expansion, Experiment, Fact, Facts, InstancePoint, Need, Network, SolverEntry,
    Step, Variant,
    parse::Profiles,
    resolve::Resolved,
    source::{ByteRange, Source},
};

struct Expander<'a> {
    resolved: &'a Resolved<'a>,
    profile: Option<&'a str>,
    seed: u64,
    is_audit: bool,
    source: &'a Source,
    /// A profile that will not run has none, and needs none.
    facts: Option<&'a Facts>,
    needs: RefCell<IndexSet<Need>>,
}

/// What an instance is, as far as that is known beforehand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Form {
    Nothing,
    Raw,
    Network {
        kind: Kind,
        has_source: bool,
        has_target: bool,
    },
    /// A network that has yet to be read.
    Unread,
}

/// The runs of a spec. Its mistakes go to `source`, and mean something only if it gives runs.
pub(super) fn expand(
    resolved: &Resolved,
    name: &str,
    variant: Variant,
    facts: &Facts,
    source: &Source,
) -> Expansion<Experiment> {
    let expander = Expander::new(resolved, variant, Some(facts), source);
    let Some(candidates) = variant.candidates else { return expander.expand() };
    let own = candidates.points.iter().filter(|_| candidates.experiment == name);
    let with_form = |(point, network): &(InstancePoint, Network)| {
        let [has_source, has_target] = [&network.source, &network.target].map(Option::is_some);
        (point.clone(), Form::Network { kind: network.kind, has_source, has_target })
    };
    expander.with_runs(own.map(with_form).collect(), None)
}

/// Reports the mistakes that a spec has under a profile, as far as they show without any fact.
pub(super) fn check(resolved: &Resolved, profile: Option<&str>, source: &Source) {
    Expander::new(resolved, Variant { profile, ..Variant::default() }, None, source).expand();
}

impl<'a> Expander<'a> {
    fn new(
        resolved: &'a Resolved,
        variant: Variant<'a>,
        facts: Option<&'a Facts>,
        source: &'a Source,
    ) -> Self {
        let seed = resolved.syntax.seed + variant.seed_offset;
        Self {
            resolved,
            profile: variant.profile,
            seed,
            is_audit: variant.seed_offset > 0,
            source,
            facts,
            needs: RefCell::default(),
        }
    }

    fn expand(self) -> Expansion<Experiment> {
        let mut instances = Vec::new();
        for entry in self.resolved.instances.iter().flatten() {
            if entry.syntax.profiles.admit(self.profile) {
                instances.extend(self.instances(entry, instances.len()));
            }
        }
        let analysis = self.analysis();
        self.with_runs(instances, analysis)
    }

    fn with_runs(
        self,
        instances: Vec<(InstancePoint, Form)>,
        analysis: Option<SolverEntry>,
    ) -> Expansion<Experiment> {
        let (instances, forms): (_, Vec<Form>) = instances.into_iter().unzip();
        let mut experiment = Experiment { instances, analysis, ..self.outline() };
        if self.needs.borrow().is_empty() {
            for number in 0..self.resolved.solvers.len() {
                self.add_solver(number, &forms, &mut experiment);
            }
        }
        let needs = self.needs.take();
        if !needs.is_empty() {
            return Expansion::Needs(needs.into_iter().collect());
        }
        experiment.runs.sort_by_key(|run| (run.instance, run.solver));

        self.check_ambiguity(&experiment);
        self.check_handings(&experiment);
        Expansion::Runs(experiment)
    }

    /// The experiment without its instances, solvers and runs.
    fn outline(&self) -> Experiment {
        let Resolved { syntax, vocabulary, .. } = self.resolved;
        let mut parameters: Vec<_> =
            self.resolved.sweeps().flat_map(|sweep| sweep.names()).collect();
        parameters.sort_by_key(|name| name.span.start);
        let patterns = syntax.instances.iter().flatten().flat_map(|entry| &entry.patterns);
        let of_solvers = vocabulary.solvers.iter().flat_map(|words| &words.params);
        let derived = syntax.derived.iter();
        let mut solver_rules = Vec::new();
        for solver in syntax.solvers.iter().flatten() {
            let bound = solver
                .sweep
                .bindings
                .iter()
                .map(|it| format!("{}: {}", it.name.value, it.term.text));
            solver_rules
                .extend(bound.chain([solver.filter.iter().map(|it| it.text.as_str()).collect()]));
        }
        Experiment {
            path: self.source.path.clone(),
            text: self.source.text().to_owned(),
            title: syntax.title.clone(),
            about: syntax.about.clone(),
            finding: syntax.finding.clone(),
            ours: syntax.ours.clone(),
            is_worked_instance: syntax.is_worked_instance,
            seed: self.seed,
            profile: self.profile.map(str::to_owned),
            derived: derived
                .filter_map(|(name, it)| Some((name.value.clone(), it.clone()?)))
                .collect(),
            metrics: syntax.metrics.clone(),
            claims: self.admitted(&syntax.claims),
            further_files: syntax.further_files.clone(),
            macros: syntax.macros.clone(),
            report: self.admitted(&syntax.report),
            glossary: vocabulary.glossary.clone(),
            parameters: parameters.iter().map(|name| name.value.clone()).collect(),
            parameter_names: of_solvers.chain(&vocabulary.instance_params).cloned().collect(),
            facts: vocabulary.facts.clone(),
            parsed_facts: patterns.map(|pattern| pattern.value.name.clone()).collect(),
            solver_rules,
            ..Experiment::default()
        }
    }

    /// The seed of the audit that this is for, if it is.
    fn audit(&self) -> Option<u64> {
        self.is_audit.then_some(self.seed)
    }

    fn admitted<T: Clone>(&self, entries: &[(Profiles, T)]) -> Vec<T> {
        let entries = entries.iter().filter(|(profiles, _)| profiles.admit(self.profile));
        entries.map(|(_, entry)| entry.clone()).collect()
    }

    /// Whether a file that has to be there is known not to be.
    fn lacks(&self, path: &Path) -> bool {
        let Some(facts) = self.facts.filter(|_| self.resolved.needs_files) else { return false };
        let is_there = facts.files.get(path);
        if is_there.is_none() {
            self.needs.borrow_mut().insert(Need::File(path.to_owned()));
        }
        is_there == Some(&false)
    }

    /// What is known of the instance that these steps make. If nothing is, that is the `need`.
    fn known(&self, steps: &[Step], need: impl FnOnce() -> Need) -> Option<&'a Fact> {
        let fact = self.facts?.instances.get(steps);
        if fact.is_none() {
            self.needs.borrow_mut().insert(need());
        }
        fact
    }

    fn description(&self, steps: &[Step]) -> Option<&'a Description> {
        match self.known(steps, || Need::Instance(steps.to_vec()))? {
            Fact::Described(description) => Some(description),
            Fact::Unreadable(_) | Fact::NotMade => None,
        }
    }

    /// A fact of the instance that `steps` make, for `bind`.
    fn fact(&self, name: &Name, steps: &[Step]) -> Outer {
        if name.owner.is_some() || !self.resolved.vocabulary.facts.contains(&name.name) {
            return Outer::Unknown;
        }
        match self.description(steps) {
            Some(description) => {
                description.fact(&name.name).cloned().map_or(Outer::Unknown, Outer::Value)
            }
            None => Outer::Pending,
        }
    }

    fn too_many_runs<T: Default>(&self, span: &ByteRange) -> T {
        self.source.too_many_runs(span);
        T::default()
    }
}
