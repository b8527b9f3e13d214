//! Many memoryless samples at a time, by label correction with one sample in each vector lane.
//!
//! Dijkstra's order differs from sample to sample, but the order of expected distance is nearly
//! right for all of them. A few sweeps in that order therefore settle every lane at once.

use tempolab_core::graph::{Adjacency, Vertex, kernel::Kernel};

use super::{
    Rng, Routes, Sampler, Unsupported,
    lanes::{self, LANES, LaneRng, Lanes, whole_part},
};

/// Single precision resolves the waits of an edge down to this chance.
const LEAST_CHANCE: f64 = 1e-3;
/// The furthest that the target may be in expectation, for days to stay far below [`NEVER`].
const FURTHEST: f64 = 1e7;
const NEVER: u32 = 1 << 30;

#[derive(Clone, Copy, Default)]
pub(super) struct Arc {
    pub head: u32,
    pub edge: u32,
    /// The fewest edges from the head to the target.
    hops: u32,
}

/// The routes, with vertices numbered by expected distance from the source.
pub(super) struct Sweep {
    pub arcs: Adjacency<Arc>,
    /// For each edge, what turns an exponential number into its days of absence: −1/ln(1 − p).
    scales: Vec<f32>,
    pub target: usize,
}

#[derive(Default)]
pub(super) struct Batch {
    pub waits: Vec<Lanes>,
    arrivals: Vec<Lanes>,
    /// The vertices that some lane has reached earlier since their arcs were last tried.
    stale: Vec<bool>,
}

impl Sweep {
    /// `None` for the networks that are left to the general search.
    pub fn new(routes: &Routes) -> Option<Self> {
        let tree = lanes::suitable(routes, LEAST_CHANCE)?;
        if tree.distance[routes.target] > FURTHEST {
            return None;
        }
        let mut ranks = vec![0; tree.distance.len()];
        tree.order.iter().zip(0..).for_each(|(&vertex, rank)| ranks[vertex] = rank);
        // Edges are numbered as the sweep meets them, so that it reads their waits in order.
        let mut numbers = vec![None; routes.network.graph().edge_count()];
        let mut arcs = Vec::new();
        let mut scales = Vec::new();
        for (rank, &tail) in tree.order.iter().enumerate() {
            for link in &routes.outgoing[tail] {
                let edge = *numbers[link.edge].get_or_insert_with(|| {
                    scales.push(-libm::log1p(-routes.chance(link.edge)).recip() as f32);
                    scales.len() as u32 - 1
                });
                let head = ranks[link.vertex];
                let hops = routes.hops[link.vertex] as u32;
                arcs.push((Vertex::new(rank), Arc { head, edge, hops }));
            }
        }
        let arcs = Adjacency::group(tree.order.len(), arcs.iter().copied());
        Some(Self { arcs, scales, target: ranks[routes.target] as usize })
    }

    /// The portable code, which is also compiled into each of the vector versions.
    #[inline(always)]
    pub fn fill(&self, batch: &mut Batch, rng: &mut Rng, samples: &mut [f64]) {
        let mut rng = LaneRng::new(rng);
        batch.waits.resize(self.scales.len(), Lanes::splat(0));
        for samples in samples.chunks_mut(LANES) {
            for (waits, scale) in batch.waits.iter_mut().zip(&self.scales) {
                for (lane, wait) in waits.0.iter_mut().enumerate() {
                    *wait = whole_part(rng.exponential(lane) * scale) + 1;
                }
            }
            self.settle(batch);
            let days = batch.arrivals[self.target].0;
            samples.iter_mut().zip(days).for_each(|(sample, day)| *sample = day.into());
        }
    }

    #[inline(always)]
    fn settle(&self, Batch { waits, arrivals, stale }: &mut Batch) {
        let count = self.arcs.vertex_count();
        arrivals.clear();
        arrivals.resize(count, Lanes::splat(NEVER));
        stale.resize(count, false);
        arrivals[0] = Lanes::splat(0);
        stale[0] = true;
        // Plain slices spare the inner loop from reloading each vector's pointer and length.
        let waits = &waits[..];
        let arrivals = &mut arrivals[..];
        let stale = &mut stale[..];
        while let Some(first) = stale.iter().position(|&stale| stale) {
            let best = arrivals[self.target].0;
            for tail in first..count {
                if !std::mem::take(&mut stale[tail]) {
                    continue;
                }
                let departures = arrivals[tail].0;
                for arc in &self.arcs[Vertex::new(tail)] {
                    let waits = &waits[arc.edge as usize].0;
                    let known = &mut arrivals[arc.head as usize].0;
                    let mut matters = false;
                    for lane in 0..LANES {
                        let day = departures[lane] + waits[lane];
                        // A gain too late to beat the best arrival need not be passed on.
                        matters |= (day < known[lane]) & (day + arc.hops < best[lane]);
                        known[lane] = known[lane].min(day);
                    }
                    stale[arc.head as usize] |= matters;
                }
            }
        }
    }
}

impl Sampler for Sweep {
    type Workspace = Batch;
    const CHUNK: u64 = 8 * LANES as u64;

    fn sample(
        &self,
        batch: &mut Batch,
        rng: &mut Rng,
        arrivals: &mut [f64],
    ) -> Result<(), Unsupported> {
        Kernel::fastest().run(
            #[inline(always)]
            |_| self.fill(batch, rng, arrivals),
        );
        Ok(())
    }
}
