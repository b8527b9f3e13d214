//! The Δ-(s, z)-expansion as Definition 10 has it, with every arc written out.

use std::ops::Range;

use tempolab_core::graph::{Contacts, Graph, Step, Time, Vertex, search::breadth_first};

use crate::{Appearance, Query, TooLarge, timetable::Timetable};

/// An arc takes 16 bytes.
const MAX_ARCS: usize = 50_000_000;

/// The size of a Δ-(s, z)-expansion, and a shortest walk through it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Expanded {
    /// A restless walk with the fewest hops, if there is any.
    pub route: Option<Vec<Step>>,
    /// The vertices of the expansion.
    pub vertices: usize,
    /// Its arcs.
    pub arcs: usize,
}

/// Builds the Δ-(s, z)-expansion, and searches it for a shortest restless walk.
///
/// For M contacts it has at most 2M + 2 vertices and 2M(Δ + 1) arcs (Casteigts et al., Definition
/// 10 and Lemma 11). A contact between s and z, which the definition rules out, is an arc.
///
/// # Errors
/// If it would have more than 50 million arcs.
pub fn expanded_walk(network: &Contacts, query: Query) -> Result<Expanded, TooLarge> {
    let expansion = Explicit::of(network, query)?;
    let Explicit { graph, steps, first_arcs, .. } = &expansion;
    let [start, end] = expansion.terminals();
    let tree = breadth_first(&graph.outgoing(), start, |_| true);
    let route = (tree.distance[end] <= query.limits.length.into()).then(|| {
        let step_of = |arc| steps[first_arcs.partition_point(|&first| first <= arc) - 1];
        let mut route: Vec<_> =
            tree.links_to_root(end).map(|link| step_of(link.edge.index())).collect();
        route.reverse();
        route
    });
    Ok(Expanded { route, vertices: graph.vertex_count(), arcs: graph.edge_count() })
}

pub(super) struct Explicit {
    pub graph: Graph,
    copies: Copies,
    steps: Vec<Step>,
    /// The first arc that each step gives.
    first_arcs: Vec<usize>,
}

impl Explicit {
    pub fn of(network: &Contacts, query: Query) -> Result<Self, TooLarge> {
        let mut steps = Timetable::of(network).steps;
        let copies = Copies::new(&steps, query);
        steps.retain(|step| step.to != query.source && step.from != query.target);
        steps.sort_unstable_by_key(|step| (step.to, step.from, step.time));
        steps.dedup();

        // Each step's arcs, as a range of tails and a head.
        let mut bundles: Vec<(Range<usize>, usize)> = Vec::with_capacity(steps.len());
        for step in &steps {
            let mut tails = copies.before(step);
            let head = copies.find(step.to, step.time);
            // The steps from one vertex to the target share their head, and so may share arcs.
            if let Some((earlier, _)) = bundles.last().filter(|(_, earlier)| *earlier == head) {
                tails.start = tails.start.max(earlier.end);
            }
            bundles.push((tails, head));
        }
        let arcs = bundles.iter().map(|(tails, _)| tails.len()).sum();
        TooLarge::check("the number of arcs of the expansion", arcs, MAX_ARCS)?;
        let mut ends = Vec::with_capacity(arcs);
        let mut first_arcs = Vec::with_capacity(steps.len());
        for (tails, head) in bundles {
            first_arcs.push(ends.len());
            ends.extend(tails.map(|tail| (Vertex::new(tail), Vertex::new(head))));
        }
        Ok(Self { graph: Graph::new(copies.all.len(), ends, true), copies, steps, first_arcs })
    }

    /// The copies of the source and the target.
    pub fn terminals(&self) -> [Vertex; 2] {
        let Query { source, target, .. } = self.copies.query;
        [source, target].map(|vertex| Vertex::new(self.copies.find(vertex, Time::MIN)))
    }

    /// The vertex of the temporal graph that this is a copy of.
    pub fn original(&self, copy: Vertex) -> Vertex {
        self.copies.all[copy].vertex
    }
}

/// The vertices of the expansion, in order: a copy of each vertex for each time at which it has a
/// contact, but just one of the source and of the target.
struct Copies {
    query: Query,
    all: Vec<Appearance>,
}

impl Copies {
    fn new(steps: &[Step], query: Query) -> Self {
        let ends = steps.iter().flat_map(|step| [(step.from, step.time), (step.to, step.time)]);
        let terminals = [(query.source, Time::MIN), (query.target, Time::MIN)];
        let mut all: Vec<_> =
            ends.chain(terminals).map(|(vertex, time)| copy(query, vertex, time)).collect();
        all.sort_unstable();
        all.dedup();
        Self { query, all }
    }

    /// The first copy of `vertex` at `time` or later.
    fn find(&self, vertex: Vertex, time: Time) -> usize {
        let wanted = copy(self.query, vertex, time);
        self.all.partition_point(|&other| other < wanted)
    }

    /// The copies that `step` can follow.
    fn before(&self, step: &Step) -> Range<usize> {
        let earliest = self.query.limits.earliest_arrival(step.time);
        self.find(step.from, earliest)..self.find(step.from, step.time) + 1
    }
}

fn copy(query: Query, vertex: Vertex, time: Time) -> Appearance {
    Appearance { vertex, time: if query.is_terminal(vertex) { Time::MIN } else { time } }
}
