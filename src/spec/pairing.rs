//! Which run of another solver a run is compared with.
//!
//! It is the other solver's run on the same instance. If there are several, it is the one that has
//! the same value of each parameter that those sweep, and the same case. A parameter that the other
//! solver keeps fixed need not agree, and neither need one that only one of the two has.

use std::collections::HashMap;

use indexmap::{IndexMap, IndexSet};

use super::Run;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Counterpart {
    None,
    One(usize),
    Several,
}

impl Counterpart {
    pub fn one(self) -> Option<usize> {
        match self {
            Self::One(index) => Some(index),
            _ => None,
        }
    }

    /// The candidates of both.
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, either) | (either, Self::None) => either,
            _ => Self::Several,
        }
    }
}

/// A run's values in what its solver sweeps, with the case first.
type Coordinates = Vec<Option<String>>;

/// For each of `runs`, its counterpart among those of `solver`. It takes linear time.
pub(super) fn counterparts(runs: &[Run], solver: usize) -> Vec<Counterpart> {
    let mut found = Vec::with_capacity(runs.len());
    for on_instance in runs.chunk_by(|a, b| a.instance == b.instance) {
        let numbered = (found.len()..).zip(on_instance);
        let mut candidates =
            Candidates::new(numbered.clone().filter(|(_, it)| it.solver == solver));
        for (index, run) in numbered {
            let own = run.solver == solver;
            found.push(if own { Counterpart::One(index) } else { candidates.matching(run) });
        }
    }
    found
}

/// One solver's runs on one instance.
struct Candidates<'r> {
    swept: Vec<&'r str>,
    sweeps_cases: bool,
    /// The runs, in groups that have values for the same coordinates.
    groups: IndexMap<Vec<bool>, Vec<(usize, Coordinates)>>,
    /// For a group and some of its coordinates, its runs by their values in those.
    indexes: HashMap<(usize, Vec<bool>), HashMap<Coordinates, Counterpart>>,
}

impl<'r> Candidates<'r> {
    fn new(runs: impl Iterator<Item = (usize, &'r Run)>) -> Self {
        let runs: Vec<_> = runs.collect();
        let mut names = IndexSet::new();
        for (_, run) in &runs {
            names.extend(run.args.iter().map(|(name, _)| name));
        }
        names.retain(|name| {
            runs.iter().any(|(_, it)| it.args.get(name) != runs[0].1.args.get(name))
        });
        let mut candidates = Self {
            swept: names.into_iter().collect(),
            sweeps_cases: runs.iter().any(|(_, run)| run.case != runs[0].1.case),
            groups: IndexMap::new(),
            indexes: HashMap::new(),
        };
        for (index, run) in runs {
            let coordinates = candidates.coordinates(run);
            let present = coordinates.iter().map(Option::is_some).collect();
            candidates.groups.entry(present).or_default().push((index, coordinates));
        }
        candidates
    }

    fn coordinates(&self, run: &Run) -> Coordinates {
        let case = run.case.clone().filter(|_| self.sweeps_cases);
        let values = self.swept.iter().map(|name| run.args.get(name).map(ToString::to_string));
        [case].into_iter().chain(values).collect()
    }

    fn matching(&mut self, run: &Run) -> Counterpart {
        let own = self.coordinates(run);
        let mut found = Counterpart::None;
        for (number, (present, members)) in self.groups.iter().enumerate() {
            let shared: Vec<bool> =
                present.iter().zip(&own).map(|(&has, value)| has && value.is_some()).collect();
            let wanted = only(&own, &shared);
            let index = self.indexes.entry((number, shared));
            let index = index.or_insert_with_key(|(_, shared)| index_by(members, shared));
            found = found.and(index.get(&wanted).copied().unwrap_or(Counterpart::None));
        }
        found
    }
}

fn index_by(members: &[(usize, Coordinates)], kept: &[bool]) -> HashMap<Coordinates, Counterpart> {
    let mut index = HashMap::new();
    for (run, coordinates) in members {
        let entry = index.entry(only(coordinates, kept)).or_insert(Counterpart::None);
        *entry = entry.and(Counterpart::One(*run));
    }
    index
}

fn only(coordinates: &Coordinates, kept: &[bool]) -> Coordinates {
    coordinates.iter().zip(kept).filter(|(_, kept)| **kept).map(|(it, _)| it.clone()).collect()
}
