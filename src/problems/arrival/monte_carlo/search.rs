//! One sample at a time, by Dijkstra's algorithm: for any memory and any probability.

use hashbrown::HashMap;
use tempolab_core::graph::{Link, Vertex, search::MinHeap};

use super::{Rng, Routes, Sampler, Unsupported, waits::Waits};

/// The entries that the leaps of all laws may take together, which is 512 MiB at the very most.
const LEAP_ENTRIES: usize = 1 << 26;

pub(super) struct Search<'a> {
    routes: &'a Routes<'a>,
    /// One for each distinct law.
    waits: Vec<Waits<'a>>,
    /// Each edge's place among them.
    places: Vec<usize>,
}

impl<'a> Search<'a> {
    pub fn new(routes: &'a Routes) -> Self {
        let mut waits = Vec::new();
        let mut known = HashMap::new();
        let mut spare_entries = LEAP_ENTRIES;
        let mut places = vec![0; routes.network.graph().edge_count()];
        for &edge in &routes.edges {
            let law = routes.network.law(edge);
            let bits: Vec<_> = law.table().iter().map(|chance| chance.to_bits()).collect();
            places[edge] = *known.entry((bits, law.history())).or_insert_with(|| {
                waits.push(Waits::new(law, &mut spare_entries));
                waits.len() - 1
            });
        }
        Self { routes, waits, places }
    }

    /// A wait is drawn only if it could improve on what is known, so an undirected edge is never
    /// drawn from both ends.
    fn arrival(&self, labels: &mut Labels, rng: &mut Rng) -> Result<f64, Unsupported> {
        let &Routes { source, target, ref outgoing, ref hops, .. } = self.routes;
        labels.reset(outgoing.vertex_count());
        labels.set(source, 0.0);
        let mut queue = MinHeap::default();
        queue.push(0.0, source);
        while let Some((day, vertex)) = queue.pop()
            && vertex != target
        {
            if day > labels.days[vertex] {
                continue;
            }
            for &Link { vertex: next, edge } in &outgoing[vertex] {
                let to_beat = labels.days[next].min(labels.days[target] - hops[next]);
                if day + 1.0 < to_beat {
                    let arrival = day + self.waits[self.places[edge]].after(day, rng)?;
                    if arrival < to_beat {
                        labels.set(next, arrival);
                        queue.push(arrival, next);
                    }
                }
            }
        }
        Ok(labels.days[target])
    }
}

impl Sampler for Search<'_> {
    type Workspace = Labels;
    const CHUNK: u64 = 64;

    fn sample(
        &self,
        labels: &mut Labels,
        rng: &mut Rng,
        arrivals: &mut [f64],
    ) -> Result<(), Unsupported> {
        for arrival in arrivals {
            *arrival = self.arrival(labels, rng)?;
        }
        Ok(())
    }
}

/// The earliest known day at each vertex. Resetting costs only as much as the search before it.
#[derive(Default)]
pub(super) struct Labels {
    days: Vec<f64>,
    touched: Vec<Vertex>,
}

impl Labels {
    fn reset(&mut self, vertex_count: usize) {
        self.days.resize(vertex_count, f64::INFINITY);
        self.touched.drain(..).for_each(|vertex| self.days[vertex] = f64::INFINITY);
    }

    fn set(&mut self, vertex: Vertex, day: f64) {
        self.days[vertex] = day;
        self.touched.push(vertex);
    }
}
