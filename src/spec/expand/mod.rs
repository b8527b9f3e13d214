//! The third pass: under one profile, turns sweeps into instances and runs.

mod ambiguity;
mod draft;
mod instances;
mod points;
mod runs;

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use tempolab_core::{catalog::Kind, expr::Name};

use self::points::Outer;
use super::{
    Context, Description, Experiment, Step,
    context::Survey,
    parse::Profiles,
    resolve::Resolved,
    source::{ByteRange, Source},
};

struct Expander<'a> {
    resolved: &'a Resolved<'a>,
    profile: Option<&'a str>,
    source: &'a Source,
    context: &'a Context<'a>,
    /// What is known of the instances that have been asked about, by their steps.
    descriptions: RefCell<HashMap<String, Option<Rc<Description>>>>,
}

/// What validation knows of an instance besides its point.
#[derive(Clone)]
struct Known {
    form: Form,
    /// Its file, if that has just been read.
    survey: Option<Rc<Survey>>,
}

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

pub(super) fn expand(
    resolved: &Resolved,
    profile: Option<&str>,
    source: &Source,
    context: &Context,
) -> Experiment {
    let expander =
        Expander { resolved, profile, source, context, descriptions: RefCell::default() };
    let mut experiment = expander.outline();
    let mut known = Vec::new();
    for entry in resolved.instances.iter().flatten() {
        if entry.syntax.profiles.admit(profile) {
            for (point, about) in expander.instances(entry, known.len()) {
                experiment.instances.push(point);
                known.push(about);
            }
        }
    }
    for number in 0..resolved.solvers.len() {
        expander.add_solver(number, &known, &mut experiment);
    }
    experiment.runs.sort_by_key(|run| (run.instance, run.solver));
    expander.check_ambiguity(&experiment);
    experiment
}

impl Expander<'_> {
    /// The experiment without its instances, solvers and runs.
    fn outline(&self) -> Experiment {
        let Resolved { syntax, vocabulary, .. } = self.resolved;
        let mut parameters: Vec<_> =
            self.resolved.sweeps().flat_map(|sweep| sweep.names()).collect();
        parameters.sort_by_key(|name| name.span.start);
        let patterns = syntax.instances.iter().flatten().flat_map(|entry| &entry.patterns);
        let of_solvers = vocabulary.solvers.iter().flat_map(|words| &words.params);
        let derived = syntax.derived.iter();
        Experiment {
            path: self.source.path.clone(),
            text: self.source.text().to_owned(),
            title: syntax.title.clone(),
            about: syntax.about.clone(),
            finding: syntax.finding.clone(),
            ours: syntax.ours.clone(),
            seed: self.seed(),
            profile: self.profile.map(str::to_owned),
            profiles: syntax.profiles.clone(),
            derived: derived
                .filter_map(|(name, it)| Some((name.value.clone(), it.clone()?)))
                .collect(),
            metrics: syntax.metrics.clone(),
            claims: self.admitted(&syntax.claims),
            macros: syntax.macros.clone(),
            report: self.admitted(&syntax.report),
            glossary: vocabulary.glossary.clone(),
            curves: vocabulary.curves.clone(),
            parameters: parameters.iter().map(|name| name.value.clone()).collect(),
            parameter_names: of_solvers.chain(&vocabulary.instance_params).cloned().collect(),
            parsed_facts: patterns.map(|pattern| pattern.value.name.clone()).collect(),
            ..Experiment::default()
        }
    }

    fn admitted<T: Clone>(&self, entries: &[(Profiles, T)]) -> Vec<T> {
        let entries = entries.iter().filter(|(profiles, _)| profiles.admit(self.profile));
        entries.map(|(_, entry)| entry.clone()).collect()
    }

    fn seed(&self) -> u64 {
        self.resolved.syntax.seed + self.context.seed_offset
    }

    /// Whether this is the profile that will run. Under any other, no instance is looked into.
    fn is_active(&self) -> bool {
        self.profile == self.context.profile
    }

    /// What the store knows of the instance that these steps make.
    fn stored(&self, steps: &[Step]) -> Option<Rc<Description>> {
        if !self.is_active() {
            return None;
        }
        let mut descriptions = self.descriptions.borrow_mut();
        let known = descriptions.entry(format!("{steps:?}"));
        known.or_insert_with(|| self.context.stored.describe(steps).map(Rc::new)).clone()
    }

    /// The same, or else what reading its file has told.
    fn description(&self, steps: &[Step], survey: Option<&Survey>) -> Option<Rc<Description>> {
        match survey {
            Some(survey) if steps.len() == 1 => Some(Rc::new(survey.description.clone())),
            _ => self.stored(steps),
        }
    }

    /// A fact of the instance that `steps` make, for `bind`.
    fn fact(&self, name: &Name, steps: &[Step], survey: Option<&Survey>) -> Outer {
        if name.owner.is_some() || !self.resolved.vocabulary.facts.contains(&name.name) {
            return Outer::Unknown;
        }
        match self.description(steps, survey) {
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
