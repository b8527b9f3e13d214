//! The enumerations that a statement has been tried on.

use indexmap::IndexMap;

use crate::{MEMBER, results::Row};

#[derive(Default)]
pub struct Enumerated {
    /// The number of its instances, if it has no others.
    pub instances: Option<usize>,
    /// For each entry of `instances`, the family of which it has the most, with its parameters.
    pub largest: Vec<String>,
}

impl Enumerated {
    pub(super) fn of(rows: &[Row]) -> Self {
        let is_member = |row: &Row| row.planned().instance.membership.is_some();
        let mut entries = IndexMap::<usize, IndexMap<String, usize>>::new();
        let runs = rows.chunk_by(|a, b| a.planned().run.instance == b.planned().run.instance);
        for row in runs.map(|rows| rows[0]).filter(is_member) {
            let families = entries.entry(row.planned().instance.line).or_default();
            *families.entry(family(row)).or_default() += row.weight();
        }
        let count = || entries.values().flat_map(IndexMap::values).sum();
        let instances = rows.iter().all(is_member).then(count);
        let largest = entries
            .into_values()
            .filter_map(|families| Some(families.into_iter().max_by_key(|(_, count)| *count)?.0));
        Self { instances, largest: largest.collect() }
    }
}

/// As in `contacts with vertices = 4, lifetime = 3`.
fn family(row: Row) -> String {
    let instance = row.planned().instance;
    let names = row.sheet.experiment.parameters.iter().filter(|name| *name != MEMBER);
    let given: Vec<_> =
        names.filter_map(|name| Some(format!("{name} = {}", instance.spelling(name)?))).collect();
    let with = if given.is_empty() { "" } else { " with " };
    let drawn = if instance.random { ", and one draw of its edge model on each" } else { "" };
    format!("{}{with}{}{drawn}", instance.name, given.join(", "))
}
