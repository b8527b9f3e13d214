//! For the checkers: Bellman's equation of the on-time problem, solved one time after another.
//!
//! The chance to be late from v with t left is the least, over the arcs (v, w), of
//! Σ P(the arc takes k) · (the chance to be late from w with t − k left).

use std::ops::Range;

use tempolab_core::graph::{Distribution, Edge, TravelTimes, Vertex, search::dijkstra};

/// Smaller chances count as 0, since their products would be subnormal and slow.
const TINY: f64 = 1e-250;
/// Starting a sum costs about this many products, and skipping one a tenth of that.
const SUM_OVERHEAD: f64 = 40.0;

/// The equations that a trip needs for the budgets up to a horizon.
pub(super) struct Equations<'a> {
    network: &'a TravelTimes,
    source: Vertex,
    target: Vertex,
    horizon: usize,
    /// For each vertex, the times left that a trip can have there and that give it a chance.
    windows: Vec<Range<usize>>,
    /// For each vertex, the time left from which some path is certain to be on time.
    sure: Vec<f64>,
}

/// A vertex's chances to be late, for the times of its window so far.
type Chances = Vec<f64>;

impl<'a> Equations<'a> {
    pub fn new(network: &'a TravelTimes, source: Vertex, target: Vertex, horizon: usize) -> Self {
        let outgoing = network.graph().outgoing();
        let incoming = network.graph().incoming();
        let least = |arc| network.time(arc).least() as f64;
        let spent = dijkstra(&outgoing, source, least).distance;
        let needed = dijkstra(&incoming, target, least).distance;
        let sure = dijkstra(&incoming, target, |arc| network.time(arc).greatest() as f64).distance;
        let horizon = horizon.min(sure[source] as usize);
        let window = |(&spent, &needed): (&f64, &f64)| {
            needed as usize..horizon.saturating_add(1).saturating_sub(spent as usize)
        };
        let windows = spent.iter().zip(&needed).map(window).collect();
        Self { network, source, target, horizon, windows, sure }
    }

    /// The source's least chance to be late, for each budget from 0 to the horizon or to the first
    /// that is sure to suffice. `None` if that takes more than `most_products`.
    pub fn best(mut self, most_products: f64) -> Option<Vec<f64>> {
        for (window, &sure) in self.windows.iter_mut().zip(&self.sure) {
            window.end = window.end.min(sure as usize);
        }
        self.solve(most_products, |_, _, _| true)
    }

    /// The same for a traveller who keeps to a policy. Where that loops in no time, the chances may
    /// come out too high.
    pub fn following(
        mut self,
        most_products: f64,
        policy: impl Fn(Vertex, usize) -> Option<Edge>,
    ) -> Option<Vec<f64>> {
        self.windows[self.target] = 0..0;
        self.solve(most_products, |vertex, left, arc| policy(vertex, left) == Some(arc))
    }

    fn solve(
        &self,
        most_products: f64,
        is_allowed: impl Fn(Vertex, usize, Edge) -> bool,
    ) -> Option<Vec<f64>> {
        let graph = self.network.graph();
        let arcs = graph.edges().filter(|&(_, tail, _)| !self.windows[tail].is_empty());
        let products = arcs.clone().map(|(arc, tail, _)| {
            let support = self.network.time(arc).masses().len();
            let sums = self.windows[tail].len() as f64;
            sums * (support as f64 + SUM_OVERHEAD) + SUM_OVERHEAD / 10.0 * self.horizon as f64
        });
        if products.sum::<f64>() + self.horizon as f64 > most_products {
            return None;
        }
        let arcs: Vec<_> =
            arcs.map(|(edge, tail, head)| Arc::new(self, edge, tail, head)).collect();
        let instant: Vec<_> = arcs.iter().filter(|arc| arc.time.least() == 0).collect();
        let open: Vec<_> = graph.vertices().filter(|&it| !self.windows[it].is_empty()).collect();

        let mut late = vec![Chances::new(); graph.vertex_count()];
        for left in 0..=self.horizon {
            for &vertex in open.iter().filter(|&&vertex| self.windows[vertex].contains(&left)) {
                late[vertex].push(1.0);
            }
            let mut relax = |arc: &Arc| {
                self.windows[arc.tail].contains(&left)
                    && is_allowed(arc.tail, left, arc.edge)
                    && self.relax(arc, left, &mut late)
            };
            for arc in &arcs {
                relax(arc);
            }
            // Arcs that can take no time read this time's own chances, as in Bellman and Ford's method.
            for _ in 0..instant.len() {
                if instant.iter().filter(|arc| relax(arc)).count() == 0 {
                    break;
                }
            }
        }
        let first = self.windows[self.source].start;
        let chance = |left: usize| match left.checked_sub(first) {
            Some(place) => late[self.source].get(place).copied().unwrap_or(0.0),
            None => 1.0,
        };
        Some((0..=self.horizon).map(chance).collect())
    }

    /// Lowers the tail's chance to what the arc offers, and says whether that is a real gain.
    fn relax(&self, arc: &Arc, left: usize, late: &mut [Chances]) -> bool {
        let offer = arc.offer(left, self.windows[arc.head].start, &late[arc.head]);
        let offer = if offer < TINY { 0.0 } else { offer };
        let known = late[arc.tail].last_mut().expect("the time is in the tail's window");
        let gains = offer < *known * (1.0 - 1e-15);
        *known = known.min(offer);
        gains
    }
}

struct Arc<'a> {
    edge: Edge,
    tail: Vertex,
    head: Vertex,
    time: &'a Distribution,
    /// The masses of its time, from the greatest time down.
    reversed: Vec<f64>,
    /// The sums of the first 0, 1, 2, … of those.
    worst: Vec<f64>,
}

impl<'a> Arc<'a> {
    fn new(equations: &Equations<'a>, edge: Edge, tail: Vertex, head: Vertex) -> Self {
        let time = equations.network.time(edge);
        let reversed: Vec<_> = time.masses().iter().rev().copied().collect();
        let mut worst = vec![0.0];
        for mass in &reversed {
            worst.push(worst[worst.len() - 1] + mass);
        }
        Self { edge, tail, head, time, reversed, worst }
    }

    /// The chance to be late by this arc with `left` to spend. From the head, it is 1 with less
    /// than `first` left, then as `onward` lists it, and then 0.
    fn offer(&self, left: usize, first: usize, onward: &[f64]) -> f64 {
        let Some(slack) = left.checked_sub(first).filter(|&it| it >= self.time.least()) else {
            return 1.0;
        };
        let too_slow = self.time.greatest().saturating_sub(slack);
        let onward = onward.get(slack.saturating_sub(self.time.greatest())..).unwrap_or_default();
        self.worst[too_slow] + dot(&self.reversed[too_slow..], onward)
    }
}

/// The sum of products, as far as both lists go.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Eight sums, so that an addition need not wait for the one before.
    let length = a.len().min(b.len());
    let (a_blocks, a_rest) = a[..length].as_chunks::<8>();
    let (b_blocks, b_rest) = b[..length].as_chunks::<8>();
    let mut sums = [0.0; 8];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// The least time that a path's time exceeds with a chance of at most `tail`. The best chances are
/// no worse than any path's, so no later budget is worth solving for.
pub(super) fn horizon(time: &Distribution, tail: f64) -> usize {
    let mut beyond = 0.0;
    for (delay, mass) in time.masses().iter().enumerate().rev() {
        beyond += mass;
        if beyond > tail {
            return time.least() + delay;
        }
    }
    time.least()
}

/// The time of a path.
pub(super) fn time_along(network: &TravelTimes, arcs: &[Edge]) -> Distribution {
    arcs.iter().fold(Distribution::certain(0), |time, &arc| time.plus(network.time(arc)))
}
