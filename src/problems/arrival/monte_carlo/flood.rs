//! Many memoryless samples at a time, by flooding day by day with one sample in each bit.
//!
//! Where edges are common there are few days and none is empty, and a trial then costs far less
//! than drawing a wait.

use tempolab_core::graph::{Vertex, kernel::Kernel, search::breadth_first};

use super::{
    Rng, Routes, Sampler, Unsupported,
    lanes::{self, LANES, LaneRng, Lanes},
};

/// A flood's cost for each edge is about its days times the random bits of a trial. Up to this
/// product it was measured to beat the sweep, on grids.
const AFFORDABLE: f64 = 3500.0;
/// The random bits after which a trial tends to be decided in all samples.
const TYPICAL_BITS: u32 = 10;
/// Down to this chance, 64 binary digits hold a probability exactly.
const LEAST_CHANCE: f64 = 1.0 / 2048.0;

struct Trial {
    ends: (Vertex, Vertex),
    /// The binary digits of the edge's chance, from the highest bit down.
    digits: u64,
    /// No sample reaches the edge before this day.
    opens: f64,
}

impl Trial {
    /// The random bits that it tends to take to decide whether the edge is there.
    fn random_bits(&self) -> u32 {
        (u64::BITS - self.digits.trailing_zeros()).min(TYPICAL_BITS)
    }
}

pub(super) struct Flood<'a> {
    routes: &'a Routes<'a>,
    /// In the order in which they open.
    trials: Vec<Trial>,
}

impl<'a> Flood<'a> {
    /// `None` for the networks that another method samples faster.
    pub fn new(routes: &'a Routes) -> Option<Self> {
        let best_path = lanes::suitable(routes, LEAST_CHANCE)?.distance[routes.target];
        let graph = routes.network.graph();
        let days = breadth_first(&routes.outgoing, routes.source, |_| true).distance;
        let mut trials = Vec::with_capacity(routes.edges.len());
        for &edge in &routes.edges {
            let ends @ (u, v) = graph.ends(edge);
            let digits = libm::ldexp(routes.chance(edge), 64) as u64;
            trials.push(Trial { ends, digits, opens: 1.0 + days[u].min(days[v]) });
        }
        trials.sort_by(|a, b| a.opens.total_cmp(&b.opens));
        let bits = trials.iter().map(Trial::random_bits).max()?;
        if best_path * f64::from(1 + bits) > AFFORDABLE {
            return None;
        }
        Some(Self { routes, trials })
    }

    /// The portable code, which is also compiled into each of the vector versions.
    #[inline(always)]
    pub fn fill(
        &self,
        [before, after]: &mut [Vec<Lanes>; 2],
        rng: &mut Rng,
        mut samples: &mut [f64],
    ) {
        let &Routes { network, source, target, .. } = self.routes;
        let backwards = if network.graph().is_directed() { 0 } else { u32::MAX };
        let mut rng = LaneRng::new(rng);
        let mut underway = Lanes::splat(0);
        (0..samples.len()).for_each(|sample| underway.0[sample % LANES] |= 1 << (sample / LANES));
        after.clear();
        after.resize(network.graph().vertex_count(), Lanes::splat(0));
        after[source] = underway;

        let mut day = 0.0;
        let mut spent = 0;
        let mut open = 0;
        while !samples.is_empty() {
            day += 1.0;
            before.clone_from(after);
            let before = &before[..];
            let after = &mut after[..];
            open += self.trials[open..].partition_point(|trial| trial.opens <= day);
            let is_spent = |&&Trial { ends: (u, v), .. }: &&Trial| {
                let u = before[u].0;
                let v = before[v].0;
                !Lanes::from_fn(|i| underway.0[i] & (!v[i] | !u[i] & backwards)).any()
            };
            spent += self.trials[spent..open].iter().take_while(is_spent).count();

            for &Trial { ends: (u, v), digits, .. } in &self.trials[spent..open] {
                let at_u = before[u].0;
                let at_v = before[v].0;
                let one_sided = |i: usize| (at_u[i] ^ at_v[i]) & (at_u[i] | backwards);
                let present =
                    toss(digits, Lanes::from_fn(|i| underway.0[i] & one_sided(i)), &mut rng);
                for end in [u, v] {
                    let known = after[end].0;
                    after[end] = Lanes::from_fn(|i| known[i] | present.0[i]);
                }
            }

            underway = Lanes::from_fn(|i| underway.0[i] & !after[target].0[i]);
            let remaining = underway.0.iter().map(|bits| bits.count_ones() as usize).sum();
            let arrived;
            (samples, arrived) = samples.split_at_mut(remaining);
            arrived.fill(day);
        }
    }
}

/// Keeps each bit with the chance whose binary `digits` are given. A bit takes the i-th digit with
/// probability 2⁻ⁱ, which adds up to that chance exactly.
#[inline(always)]
fn toss(mut digits: u64, mut undecided: Lanes, rng: &mut LaneRng) -> Lanes {
    let mut kept = Lanes::splat(0);
    while digits != 0 && undecided.any() {
        let digit = if digits.leading_zeros() == 0 { u32::MAX } else { 0 };
        for lane in 0..LANES {
            let decided = undecided.0[lane] & rng.next(lane);
            kept.0[lane] |= decided & digit;
            undecided.0[lane] ^= decided;
        }
        digits <<= 1;
    }
    kept
}

impl Sampler for Flood<'_> {
    /// The samples in which each vertex is informed, before and after a day.
    type Workspace = [Vec<Lanes>; 2];
    const CHUNK: u64 = LANES as u64 * u32::BITS as u64;

    fn sample(
        &self,
        informed: &mut Self::Workspace,
        rng: &mut Rng,
        arrivals: &mut [f64],
    ) -> Result<(), Unsupported> {
        Kernel::fastest().run(
            #[inline(always)]
            |_| self.fill(informed, rng, arrivals),
        );
        Ok(())
    }
}
