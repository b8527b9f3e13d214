//! Tries every restless path in turn, with no pruning, until a budget is spent.

use hashbrown::HashSet;
use tempolab_core::{
    catalog::Task,
    graph::{Adjacency, Step, Vertex},
};

use crate::{Limits, question};

/// The most steps that a search tries.
const BUDGET: usize = 200_000;

pub(super) struct Search {
    /// How many of the wanted vertices a path has reached.
    pub found: usize,
    /// Whether it is certain that no path reaches the others.
    pub is_complete: bool,
}

/// Looks for paths from the source to the `wanted` vertices.
pub(super) fn search(task: &Task, mut wanted: HashSet<Vertex>) -> Result<Search, String> {
    let sought = wanted.len();
    if sought == 0 {
        return Ok(Search { found: 0, is_complete: true });
    }
    let network = task.contacts()?;
    let source = task.source()?;
    let Limits { waiting, length } = question::limits(task)?;
    let steps = network.contacts().iter().flat_map(|contact| network.steps(contact));
    let departures: Adjacency<Step> =
        Adjacency::group(network.graph().vertex_count(), steps.map(|step| (step.from, step)));

    let mut is_on_path = vec![false; departures.vertex_count()];
    is_on_path[source] = true;
    // For each vertex of the path, the steps from it that are still to be tried.
    let mut path = vec![(source, departures[source].iter())];
    for _ in 0..BUDGET {
        let hops = path.len();
        let Some((vertex, untried)) = path.last_mut() else { break };
        match untried.next() {
            None => {
                is_on_path[*vertex] = false;
                path.pop();
            }
            Some(step) if !is_on_path[step.to] && hops <= length as usize => {
                if wanted.remove(&step.to) && wanted.is_empty() {
                    break;
                }
                let onward = &departures[step.to];
                let onward = &onward[onward.partition_point(|next| next.time < step.time)..];
                let in_time = onward.partition_point(|it| it.time.abs_diff(step.time) <= waiting);
                is_on_path[step.to] = true;
                path.push((step.to, onward[..in_time].iter()));
            }
            Some(_) => {}
        }
    }
    Ok(Search { found: sought - wanted.len(), is_complete: wanted.is_empty() || path.is_empty() })
}
