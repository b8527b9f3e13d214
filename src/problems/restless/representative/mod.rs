//! `restless-representative`: Theorem 9 (ii), as Independent Path (Theorem 15).

mod matroid;
#[cfg(test)]
mod tests;

use tempolab_core::{
    catalog::Solver,
    graph::{Contacts, Step},
};

use self::matroid::Vandermonde;
use super::{
    Finding, Method, Query, TooLarge,
    expansion::{Expansion, Node, pruned},
    metrics::{EFFORT, OF_METHOD},
    problem::{PATHS, paper},
    question,
};

/// At 16 hops a family can have 3,432 members, each a vector of 6,435 numbers.
const MAX_LENGTH: usize = 16;

/// A restless path with the fewest hops, found without randomness.
///
/// For each node of the Δ-expansion and each length, it keeps a representative family of the paths
/// that end there. For M contacts and at most k hops that takes O(8ᵏ M Δ) products in a prime
/// field, which `work` counts (Casteigts et al., Theorem 9 (ii), with Gaussian elimination for fast
/// matrix multiplication). The memory does not grow with Δ.
///
/// # Errors
/// If the limits, and the vertices that walks can use, allow more than 16 hops.
pub fn representative_path(network: &Contacts, query: Query) -> Result<Finding, TooLarge> {
    let timetable = pruned(network, query);
    let longest = timetable.longest_path(query.limits.length) as usize;
    TooLarge::check_length(longest, MAX_LENGTH)?;
    let expansion = Expansion::new(&timetable, query.source, query.limits);
    let to_target = expansion.hops_to(|vertex| vertex == query.target);
    // The source and the target cannot repeat, so the matroid leaves them out.
    let mut matroid = Vandermonde::new(longest.saturating_sub(1));
    let route = independent_path(&expansion, &to_target, longest, &mut matroid);
    Ok(Finding::new(Method::Representative, route, matroid.work).with_parameter(longest))
}

/// A path: its last node, and the place of the path that it extends.
#[derive(Clone, Copy)]
struct Member {
    node: Node,
    parent: usize,
}

/// The nodes of `member` after the root, last first.
fn nodes_back(members: &[Member], member: Member) -> impl Iterator<Item = Node> {
    let path = std::iter::successors(Some(member), |member| match member.parent {
        0 => None,
        parent => Some(members[parent]),
    });
    path.map(|member| member.node)
}

fn independent_path(
    expansion: &Expansion,
    to_target: &[u32],
    longest: usize,
    matroid: &mut Vandermonde,
) -> Option<Vec<Step>> {
    let root = expansion.root;
    let mut members = vec![Member { node: root, parent: 0 }];
    // The paths of one hop fewer that end at node i are the members from `starts[i]` up to
    // `starts[i + 1]`.
    let mut starts: Vec<_> =
        (0..=to_target.len()).map(|at| usize::from(at > root.index())).collect();
    for hops in 1..=longest {
        let extensions = |node: Node| {
            let steps = expansion.predecessors(node).iter();
            let parents = steps.flat_map(|tails| starts[tails.start]..starts[tails.end]);
            parents.map(move |parent| Member { node, parent })
        };
        let targets = expansion.nodes().filter(|&node| to_target[node] == 0);
        if let Some(path) = targets.flat_map(extensions).next() {
            let mut nodes: Vec<_> = nodes_back(&members, path).chain([root]).collect();
            nodes.reverse();
            return Some(expansion.steps_along(&nodes));
        }
        let mut next_starts = vec![members.len()];
        for node in expansion.nodes() {
            if (1..=longest - hops).contains(&(to_target[node] as usize)) {
                let vertices = |path| nodes_back(&members, path).map(|it| expansion.vertex(it));
                let family = matroid.representatives(extensions(node), hops, vertices);
                members.extend(family);
            }
            next_starts.push(members.len());
        }
        starts = next_starts;
    }
    None
}

pub(crate) fn solver() -> Solver {
    Solver::new(
        "restless-representative",
        "A shortest restless path in deterministic 2^O(k) time, by representative families.",
        &PATHS,
        |task| Ok(representative_path(task.contacts()?, question::query(task)?)?.answer()),
    )
    .source(paper!("Theorems 9 (ii) and 15, and Lemma 16"))
    .metrics(OF_METHOD)
    .effort(EFFORT)
}
