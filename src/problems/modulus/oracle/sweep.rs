//! The Pareto set in one pass over the contacts. Their order in time does the work of a heap.

use tempolab_core::graph::Vertex;

use super::{Cost, Family, Hop, Label, Route, Search, TIE_BREAK, retrace};

/// The cheapest way to a vertex within some span of time.
#[derive(Clone, Copy)]
struct Best {
    length: f64,
    label: Option<u32>,
}

pub(in super::super) struct Sweep {
    /// The crossings that lie on some journey from the source to the target, in order of time.
    pub(super) crossings: Vec<(Vertex, Vertex, Hop)>,
    labels: Vec<Label>,
}

impl Sweep {
    pub fn new(family: &Family) -> Self {
        let Family { source, target, .. } = *family;
        let vertex_count = family.graph().vertex_count();
        // A vertex can be left from the stamp `ready` on, and must be entered before `deadline`.
        let mut ready = vec![u32::MAX; vertex_count];
        let mut deadline = vec![0; vertex_count];
        (ready[source], deadline[target]) = (0, u32::MAX);
        let mut crossings = Vec::new();
        for (from, to, hop) in family.crossings() {
            if ready[from] <= hop.stamp && from != target && to != source {
                ready[to] = ready[to].min(hop.stamp + 1);
                crossings.push((from, to, hop));
            }
        }
        crossings.reverse();
        crossings.retain(|&(from, to, hop)| {
            let useful = hop.stamp < deadline[to];
            if useful {
                deadline[from] = deadline[from].max(hop.stamp);
            }
            useful
        });
        crossings.reverse();
        Self { crossings, labels: Vec::new() }
    }
}

impl Search for Sweep {
    fn front(&mut self, cost: &Cost) -> Vec<Route> {
        let Family { source, target, .. } = *cost.family;
        let Self { crossings, labels } = self;
        labels.clear();
        let unreached = Best { length: f64::INFINITY, label: None };
        let mut best = vec![unreached; cost.family.graph().vertex_count()];
        best[source].length = 0.0;
        // For a vertex whose best has changed at the current stamp, its best before that stamp.
        let mut earlier = best.clone();
        let mut arrivals = Vec::new();
        for &(from, to, hop) in crossings.iter() {
            let step = cost.of(hop) + TIE_BREAK;
            // Nearly every crossing fails this test, which errs only on the side of passing.
            if best[from].length + step >= best[to].length {
                continue;
            }
            let is_fresh = |best: Best| {
                best.label.is_some_and(|label| labels[label as usize].hop.stamp == hop.stamp)
            };
            let start = if is_fresh(best[from]) { earlier[from] } else { best[from] };
            if start.length + step < best[to].length {
                if !is_fresh(best[to]) {
                    earlier[to] = best[to];
                } else if to == target {
                    arrivals.pop();
                }
                let label = labels.len() as u32;
                labels.push(Label { hop, before: start.label });
                best[to] = Best { length: start.length + step, label: Some(label) };
                arrivals.extend((to == target).then_some(label));
            }
        }
        arrivals.into_iter().rev().map(|label| retrace(labels, label)).collect()
    }
}
