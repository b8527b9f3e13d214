//! What the two-dimensional Dijkstra queues, beside what Proposition 1 says that it does.

use hashbrown::HashSet;
use tempolab_core::catalog::{Answer, Metric};

use super::{
    Family,
    oracle::{Cost, Pareto, Search, VirtualNode},
};

pub(super) const STRAY: Metric = Metric::new(
    "stray_nodes",
    "With `audit`: the queued virtual nodes that are no temporal neighbour of one on a walk from \
     the source to the target. Proposition 1 says 0.",
);
pub(super) const SKIPPED: Metric = Metric::new(
    "skipped_nodes",
    "With `audit`: the temporal neighbours of nodes on such walks that are never queued. \
     Proposition 1 says 0.",
);
pub(super) const UNREACHABLE: Metric = Metric::new(
    "unreachable_nodes",
    "With `audit`: the queued virtual nodes that no walk from the source passes.",
);

/// Searches once more, and adds the three counts to `answer`.
pub(super) fn with_audit(answer: Answer, family: &Family, density: &[f64]) -> Answer {
    let mut search = Pareto::new(family);
    search.log = Some(Vec::new());
    search.front(&Cost::new(family, density, 0.0));
    let queued: HashSet<_> = search.log.take().into_iter().flatten().collect();

    let reached = reached(family);
    let last_chance = last_chances(family);
    let on_walks = reached.iter().filter(|&&(vertex, ready)| Some(ready) <= last_chance[vertex]);
    let neighbours = on_walks.flat_map(|&node| search.neighbours(node));
    let promised: HashSet<_> = neighbours.map(|(vertex, hop)| (vertex, hop.stamp + 1)).collect();
    answer
        .with(STRAY, queued.difference(&promised).count())
        .with(SKIPPED, promised.difference(&queued).count())
        .with(UNREACHABLE, queued.difference(&reached).count())
}

/// The virtual nodes of all time-respecting walks from the source.
fn reached(family: &Family) -> HashSet<VirtualNode> {
    let mut soonest = vec![u32::MAX; family.graph().vertex_count()];
    soonest[family.source] = 0;
    let mut nodes = HashSet::from([(family.source, 0)]);
    for (from, to, hop) in family.crossings() {
        if soonest[from] <= hop.stamp {
            soonest[to] = soonest[to].min(hop.stamp + 1);
            nodes.insert((to, hop.stamp + 1));
        }
    }
    nodes
}

/// For each vertex, the last stamp at which a walk from it still leads to the target.
fn last_chances(family: &Family) -> Vec<Option<u32>> {
    let mut last = vec![None; family.graph().vertex_count()];
    last[family.target] = Some(u32::MAX);
    let crossings: Vec<_> = family.crossings().collect();
    for &(from, to, hop) in crossings.iter().rev() {
        if Some(hop.stamp) < last[to] {
            last[from] = last[from].max(Some(hop.stamp));
        }
    }
    last
}
