//! The spanning trees that an answer may measure deficiency against.

use tempolab_core::graph::{Edge, search::DisjointSets};

use super::timeline::Timeline;

/// For each edge of the graph, whether it is in the tree.
pub(super) struct Tree(Vec<bool>);

impl Tree {
    /// The tree that the instance names, if it names one.
    pub fn given(timeline: &Timeline) -> Option<Self> {
        let Timeline::Snapshots(network) = timeline else { return None };
        Self::taking(timeline, network.backbone()?.iter().copied())
    }

    /// The tree whose edges are missing least often in the first `days` days, if the graph is
    /// connected. Of two edges that are missing equally often, it prefers the first.
    pub fn recovered(timeline: &Timeline, days: usize) -> Option<Self> {
        let mut ranked: Vec<_> = timeline.graph().edges().map(|(edge, ..)| (0_u64, edge)).collect();
        timeline.scan_missing(days, |missing| missing.iter().for_each(|&edge| ranked[edge].0 += 1));
        ranked.sort_unstable();
        Self::taking(timeline, ranked.into_iter().map(|(_, edge)| edge))
    }

    /// Takes each of `edges` that closes no cycle.
    fn taking(timeline: &Timeline, edges: impl Iterator<Item = Edge>) -> Option<Self> {
        let graph = timeline.graph();
        let mut parts = DisjointSets::new(graph.vertex_count());
        let mut is_taken = vec![false; graph.edge_count()];
        for edge in edges {
            let (u, v) = graph.ends(edge);
            is_taken[edge] |= parts.join(u, v);
        }
        if parts.count() == 1 { Some(Self(is_taken)) } else { None }
    }

    /// How many of its edges each of the first `days` days lacks.
    pub fn lacking(&self, timeline: &Timeline, days: usize) -> Vec<usize> {
        let mut counts = Vec::new();
        timeline.scan_missing(days, |missing| {
            counts.push(missing.iter().filter(|&&edge| self.0[edge]).count());
        });
        counts
    }
}
