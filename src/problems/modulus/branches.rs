//! The graphs in parallel that a network consists of, each solved alone, for Theorem 9.

use std::collections::BTreeMap;

use tempolab_core::{
    catalog::{Answer, Metric, Refusal, Task},
    graph::{Contacts, Vertex, search::DisjointSets},
    params,
};

use super::{modulus, question::Question};

params! {
    pub(super) struct Split {
        /// Whether to find the modulus of each branch alone too, by the method of `modulus`, for
        /// Theorem 9.
        branches: bool = false;
    }
}

pub(super) const BRANCHES: Metric = Metric::new(
    "branch_count",
    "With `branches`: the branches that have a path. A branch is a direct edge, or a component \
     that is left without the source and the target, with its edges to those.",
);
pub(super) const BRANCH_SUM: Metric =
    Metric::new("branch_sum", "With `branches`: the sum of their moduli.");
pub(super) const BRANCH_MAX: Metric =
    Metric::new("branch_max", "With `branches`: the greatest of their moduli.");

/// Adds their metrics to `answer`, if the task asks for them.
pub(super) fn with_branches(answer: Answer, task: &Task) -> Result<Answer, Refusal> {
    if !task.params::<Split>().branches {
        return Ok(answer);
    }
    let question: Question = task.params();
    let mut moduli = Vec::new();
    for branch in split(task.contacts()?, [task.source()?, task.target()?]) {
        let family = question.family_in(&branch, task)?;
        let result = modulus(&family, question.goal.p, question.precision(task))?;
        if !result.converged {
            return Err(Refusal::Unsupported("a branch stops short of the tolerance".to_owned()));
        }
        moduli.extend(Some(result.lower).filter(|&lower| lower > 0.0));
    }
    Ok(answer
        .with(BRANCHES, moduli.len())
        .with(BRANCH_SUM, moduli.iter().fold(0.0, |sum, it| sum + it))
        .with(BRANCH_MAX, moduli.iter().copied().fold(0.0, f64::max)))
}

fn split(network: &Contacts, terminals: [Vertex; 2]) -> impl Iterator<Item = Contacts> {
    let graph = network.graph();
    let is_inner = |vertex: &Vertex| !terminals.contains(vertex);
    let mut components = DisjointSets::new(graph.vertex_count());
    for (_, u, v) in graph.edges().filter(|(_, u, v)| is_inner(u) && is_inner(v)) {
        components.join(u, v);
    }
    let mut rows = BTreeMap::<_, Vec<_>>::new();
    for row @ (edge, ..) in network.rows() {
        let ends: [Vertex; 2] = graph.ends(edge).into();
        let branch = ends.into_iter().find(is_inner).map(|end| components.find(end)).ok_or(edge);
        rows.entry(branch).or_default().push(row);
    }
    rows.into_values().map(|rows| network.with_contacts(rows))
}
