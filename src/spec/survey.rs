//! Finds the facts that specs need, in the store or else in the user's files.

use indexmap::{IndexMap, IndexSet};
use tempolab_core::{
    catalog::{Catalog, Instance},
    digest::Digest,
    error::Result,
    value::Value,
};

use crate::{
    Description, Handed, Project, Specs, Step, Variant,
    facts::{Expansion, Fact, Facts, Need},
    files,
};

/// Files stay in memory up to this many contacts in all.
const MOST_KEPT: i64 = 10_000_000;

/// Gives the instance that some steps make, if that is known without making it.
pub type Describe<'a> = &'a dyn Fn(&[Step]) -> Option<Description>;

/// Looks into each instance file once, however many specs name it.
#[derive(Default)]
pub struct Survey {
    facts: Facts,
    /// The files that have been read, for the specs to be held against.
    read: IndexMap<Step, ReadFile>,
    kept_contacts: i64,
    /// The readers' counts of what they left out or changed.
    pub notes: IndexSet<String>,
}

/// A file's network, or if memory is short, one that has only its vertices.
pub(crate) struct ReadFile {
    pub instance: Instance,
    pub is_whole: bool,
}

impl Survey {
    /// Expands the specs, finding out what they need as they ask. It makes no instance.
    pub fn expand(
        &mut self,
        specs: &Specs,
        variant: Variant,
        describe: Describe,
    ) -> Result<Project> {
        self.facts.instances.retain(|_, fact| !matches!(fact, Fact::NotMade));
        loop {
            match specs.expand(variant, &self.facts) {
                Expansion::Needs(needs) => {
                    needs.into_iter().for_each(|need| self.meet(need, describe, specs.catalog));
                }
                Expansion::Runs(runs) => return specs.conclude(runs, variant, &mut self.read),
            }
        }
    }

    /// Holds the specs against those of these files that only the store has told of, so that a
    /// misspelt source is a mistake with its place. Then it frees all files.
    pub fn finish<'s>(
        mut self,
        specs: &Specs,
        project: &Project,
        readings: impl IntoIterator<Item = &'s Step>,
    ) -> Result<()> {
        let held = std::mem::take(&mut self.read).into_keys().collect::<IndexSet<_>>();
        self.kept_contacts = 0;
        for step in readings {
            if !held.contains(step) && !self.read.contains_key(step) {
                self.read_file(step, specs.catalog)?;
            }
        }
        specs.hold_against(project, &mut self.read)
    }

    fn meet(&mut self, need: Need, describe: Describe, catalog: &Catalog) {
        let (steps, fact) = match need {
            Need::File(path) => {
                self.facts.files.insert(path.clone(), path.is_file());
                return;
            }
            Need::Reading(step) => {
                let steps = vec![step];
                let known = describe(&steps).map_or_else(|| self.read_file(&steps[0], catalog), Ok);
                (steps, known.map_or_else(Fact::Unreadable, Fact::Described))
            }
            Need::Instance(steps) => {
                let fact = describe(&steps).map_or(Fact::NotMade, Fact::Described);
                (steps, fact)
            }
        };
        if let ([Step::Read { file: Some(file), .. }], Fact::Described(known)) = (&steps[..], &fact)
        {
            let path = files::shown(&file.path).display();
            self.notes.extend(known.notes.iter().map(|note| format!("{path}: {note}")));
        }
        self.facts.instances.insert(steps, fact);
    }

    /// Reads the whole file of a step, so that a bad row stops everything before anything runs.
    fn read_file(&mut self, step: &Step, catalog: &Catalog) -> Result<Description> {
        let loaded = step.network(Handed::default(), catalog)?;
        // No key is made of this description, so it can do without the digest of its content.
        let description = Description::of_network(&loaded, Digest::of(b""));
        let mut is_whole = false;
        if let Some(&Value::Int(contacts)) = description.fact("contacts") {
            self.kept_contacts += contacts;
            is_whole = self.kept_contacts <= MOST_KEPT;
        }
        let instance = if is_whole { loaded.instance } else { loaded.instance.only_vertices() };
        self.read.insert(step.clone(), ReadFile { instance, is_whole });
        Ok(description)
    }
}
