//! Algorithm 1: the two-dimensional Dijkstra.

use tempolab_core::graph::{Adjacency, Link, Vertex, search::MinHeap};

use super::{Cost, Family, Hop, Label, Route, Search, retrace};

/// A vertex, and the first stamp at which it can be left.
pub(in super::super) type VirtualNode = (Vertex, u32);

pub(in super::super) struct Pareto {
    outgoing: Adjacency,
    /// Each edge's time stamps, in order.
    stamps: Vec<Vec<u32>>,
    /// The virtual nodes that the last search settled.
    pub settled: usize,
    /// The entries that it queued.
    pub queued: usize,
    /// Those entries as virtual nodes, if they are asked for.
    pub log: Option<Vec<VirtualNode>>,
}

impl Pareto {
    pub fn new(family: &Family) -> Self {
        let mut stamps = vec![Vec::new(); family.graph().edge_count()];
        for (_, _, Hop { edge, stamp }) in family.crossings() {
            if stamps[edge].last() != Some(&stamp) {
                stamps[edge].push(stamp);
            }
        }
        Self { outgoing: family.graph().outgoing(), stamps, settled: 0, queued: 0, log: None }
    }

    /// The paper's TemporalNeighbors: the first hop along each edge, with the vertex that it enters.
    pub fn neighbours(&self, (vertex, ready): VirtualNode) -> impl Iterator<Item = (Vertex, Hop)> {
        self.outgoing[vertex].iter().filter_map(move |&Link { vertex: next, edge }| {
            let stamps = &self.stamps[edge];
            let stamp = *stamps.get(stamps.partition_point(|&stamp| stamp < ready))?;
            Some((next, Hop { edge, stamp }))
        })
    }
}

impl Search for Pareto {
    fn front(&mut self, cost: &Cost) -> Vec<Route> {
        let Family { source, target, .. } = *cost.family;
        // Time is held as the first stamp at which a vertex can be left, so that the source, at 0,
        // is there before every stamp. `soonest` is the paper's minTau.
        let mut soonest = vec![u32::MAX; self.outgoing.vertex_count()];
        let mut labels = Vec::new();
        let mut front = Vec::new();
        let mut queue = MinHeap::default();
        queue.push(0.0, (0, source, None));
        let mut queued = 0;
        let mut log = self.log.take();
        while let Some((length, (ready, vertex, entry))) = queue.pop() {
            if ready >= soonest[vertex] {
                continue;
            }
            soonest[vertex] = ready;
            let label = entry.map(|(hop, before)| {
                labels.push(Label { hop, before });
                labels.len() as u32 - 1
            });
            if vertex == target {
                front.extend(label.map(|label| retrace(&labels, label)));
            }
            if soonest[target] <= ready {
                continue;
            }
            for (next, hop) in self.neighbours((vertex, ready)) {
                queue.push(length + cost.of(hop), (hop.stamp + 1, next, Some((hop, label))));
                queued += 1;
                if let Some(log) = &mut log {
                    log.push((next, hop.stamp + 1));
                }
            }
        }
        (self.settled, self.queued, self.log) = (labels.len() + 1, queued, log);
        front
    }
}
