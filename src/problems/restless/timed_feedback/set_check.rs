//! The checker of `timed-feedback-set`.

use hashbrown::HashSet;
use serde_json::Value as Json;
use tempolab_core::{
    catalog::{Answer, Checked, Instance, Metric, Task, Witness},
    graph::{Contact, Contacts, Time, Vertex, search::DisjointSets},
};

pub(super) const SIZE: Metric = Metric::new("size", "The appearances in the set.");
pub(super) const LOWER: Metric =
    Metric::new("lower", "A lower bound on the timed feedback vertex number.");

pub(super) fn check(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let instance = task.instance();
    let network = task.contacts()?;
    let Some(Witness::Json(Json::Array(pairs))) = answer.witness() else {
        return Err("the witness is not a list of appearances".to_owned());
    };
    let removed = pairs
        .iter()
        .map(|pair| read_appearance(pair, instance))
        .collect::<Result<HashSet<_>, _>>()?;
    let removed = Vec::from_iter(removed);
    if answer.number(SIZE)? != removed.len() as f64 {
        return Err(format!("`size` is not {}, the size of the witness", removed.len()));
    }
    if let Some(Contact { u, v, .. }) = on_a_cycle(network, &removed) {
        let names = instance.names();
        return Err(format!("a cycle through {} and {} is left", &names[u], &names[v]));
    }
    answer.expect_within(LOWER, 0.0..=removed.len() as f64)?;
    Ok(if is_minimum(network, removed.len()) { Checked::Optimal } else { Checked::Feasible })
}

fn read_appearance(pair: &Json, instance: &Instance) -> Result<(Vertex, Time), String> {
    match pair.as_array().map(Vec::as_slice) {
        Some([v, t]) => Ok((instance.vertex_from_json(v)?, instance.time_from_json(t)?)),
        _ => Err(format!("the witness has {pair}, which is not [v, t]")),
    }
}

/// A contact that closes a cycle of the underlying graph, once these appearances are removed.
fn on_a_cycle(network: &Contacts, removed: &[(Vertex, Time)]) -> Option<Contact> {
    let removed: HashSet<_> = removed.iter().collect();
    let mut trees = DisjointSets::new(network.graph().vertex_count());
    let mut seen = HashSet::new();
    network.contacts().iter().copied().find(|contact| {
        let u = contact.u.min(contact.v);
        let v = contact.u.max(contact.v);
        let stays = [u, v].iter().all(|&end| !removed.contains(&(end, contact.time)));
        stays && seen.insert((u, v)) && !trees.join(u, v)
    })
}

/// Whether all sets of fewer than `size` appearances can be tried, and each leaves a cycle.
fn is_minimum(network: &Contacts, size: usize) -> bool {
    const MOST_STEPS: f64 = 1e6;
    if size <= 1 {
        return size == 0 || on_a_cycle(network, &[]).is_some();
    }
    let ends = network.contacts().iter().flat_map(|it| [(it.u, it.time), (it.v, it.time)]);
    let appearances = Vec::from_iter(ends.collect::<HashSet<_>>());
    let count = appearances.len();
    if size > count {
        return false;
    }
    let sets: f64 =
        (0..size - 1).map(|taken| (count - taken) as f64 / (taken + 1) as f64).product();
    sets * network.contacts().len() as f64 <= MOST_STEPS
        && !can_complete(network, &mut Vec::new(), &appearances, size - 1)
}

/// Whether `more` of the `candidates` turn `chosen` into a set that leaves no cycle.
fn can_complete(
    network: &Contacts,
    chosen: &mut Vec<(Vertex, Time)>,
    candidates: &[(Vertex, Time)],
    more: usize,
) -> bool {
    if more == 0 {
        return on_a_cycle(network, chosen).is_none();
    }
    (0..=candidates.len() - more).any(|place| {
        chosen.push(candidates[place]);
        let succeeds = can_complete(network, chosen, &candidates[place + 1..], more - 1);
        chosen.pop();
        succeeds
    })
}
