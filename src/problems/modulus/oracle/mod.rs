//! Shortest paths of a family under a density.
//!
//! A [`Search`] knows only costs that add up along a path. It finds the routes that no other beats
//! in both cost and arrival, and this module reduces each penalty to that.

mod expansion;
mod pareto;
mod sweep;
mod through;

pub(super) use expansion::Expansion;
pub(super) use pareto::{Pareto, VirtualNode};
pub(super) use sweep::Sweep;
pub(super) use through::Through;

use tempolab_core::graph::{Adjacency, search::dijkstra};

use super::{
    Family, ModulusError, Penalty,
    family::{Hop, Route},
};

/// The additive cost of a hop. It never falls with time, so of an edge's contacts the first is best.
pub(super) struct Cost<'a> {
    family: &'a Family<'a>,
    density: &'a [f64],
    threshold: f64,
}

impl<'a> Cost<'a> {
    /// The cost under which the Pareto set holds a path shorter than `threshold`, if there is any.
    ///
    /// Only `edge-sum` depends on the threshold θ: Σρ / (1 − Σφ) < θ if and only if Σ(ρ + θφ) < θ.
    pub fn new(family: &'a Family<'a>, density: &'a [f64], threshold: f64) -> Self {
        Self { family, density, threshold }
    }

    #[inline]
    pub fn of(&self, hop: Hop) -> f64 {
        let Self { family, density, threshold } = *self;
        match family.penalty {
            Penalty::EdgeProduct => density[hop.edge] * family.phi(hop),
            Penalty::EdgeSum if threshold.is_infinite() => family.phi(hop),
            Penalty::EdgeSum => density[hop.edge] + threshold * family.phi(hop),
            _ => density[hop.edge],
        }
    }
}

pub(super) trait Search {
    /// One route for each Pareto-optimal pair of cost and arrival at the target, cheapest first.
    fn front(&mut self, cost: &Cost) -> Vec<Route>;
}

/// A route with its total usage cost.
pub(super) struct Found {
    pub length: f64,
    pub route: Route,
}

impl Family<'_> {
    /// Refuses a family in which a search found no path only because every length overflowed.
    pub(super) fn confirm_empty(&self, search: &mut dyn Search) -> Result<(), ModulusError> {
        match self.shortest(search, &vec![0.0; self.graph().edge_count()]) {
            Some(_) => Err(ModulusError::DensityOutOfRange),
            None => Ok(()),
        }
    }

    fn measure(&self, front: Vec<Route>, density: &[f64]) -> impl Iterator<Item = Found> {
        let kept = front.into_iter().filter(|route| self.keeps(route));
        kept.map(|route| Found { length: self.length(&route, density), route })
    }

    /// Algorithm 3: the route of a Pareto set whose total usage cost is least.
    pub(super) fn cheapest(&self, front: Vec<Route>, density: &[f64]) -> Option<Found> {
        self.measure(front, density).min_by(|a, b| a.length.total_cmp(&b.length))
    }

    /// Some of the routes that are shorter than `threshold`: at least one, if there is any.
    pub(super) fn shorter_than(
        &self,
        threshold: f64,
        search: &mut dyn Search,
        density: &[f64],
    ) -> Vec<Route> {
        let front = search.front(&Cost::new(self, density, threshold));
        let shorter = self.measure(front, density).filter(|found| found.length < threshold);
        shorter.map(|found| found.route).collect()
    }

    /// A route of least total usage cost, unless the family is empty.
    pub(super) fn shortest(&self, search: &mut dyn Search, density: &[f64]) -> Option<Found> {
        let mut below = |threshold| {
            let found = self.cheapest(search.front(&Cost::new(self, density, threshold)), density);
            found.filter(|found| found.length < threshold)
        };
        let mut best = below(f64::INFINITY)?;
        // An `edge-sum` length is a ratio of two sums, which Dinkelbach's iteration minimises.
        while self.penalty == Penalty::EdgeSum
            && let Some(shorter) = below(best.length)
        {
            best = shorter;
        }
        Some(best)
    }
}

/// Dijkstra's algorithm, for a static family.
pub(super) struct Timeless(Adjacency);

impl Timeless {
    pub fn new(family: &Family) -> Self {
        Self(family.graph().outgoing())
    }
}

impl Search for Timeless {
    fn front(&mut self, cost: &Cost) -> Vec<Route> {
        let Family { source, target, .. } = *cost.family;
        let hop = |edge| Hop { edge, stamp: 0 };
        let tree = dijkstra(&self.0, source, |edge| cost.of(hop(edge)) + TIE_BREAK);
        let mut route: Route = tree.links_to_root(target).map(|link| hop(link.edge)).collect();
        route.reverse();
        if route.is_empty() { Vec::new() } else { vec![route] }
    }
}

/// Added to each hop, it changes no length but picks the fewest hops among routes that cost nothing.
const TIE_BREAK: f64 = f64::MIN_POSITIVE;

/// The last hop of a route, and the label of the route before it.
#[derive(Debug, Clone, Copy)]
struct Label {
    hop: Hop,
    before: Option<u32>,
}

/// Algorithm 2: the route that ends with a label.
fn retrace(labels: &[Label], last: u32) -> Route {
    let backwards = std::iter::successors(Some(last), |&label| labels[label as usize].before);
    let mut route: Route = backwards.map(|label| labels[label as usize].hop).collect();
    route.reverse();
    route
}
