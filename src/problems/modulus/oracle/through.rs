//! The most violated path through each edge, by one pass forwards in time and one backwards.
//!
//! Under every penalty a path is too short if and only if its additive cost is below a need that
//! depends on its arrival alone. So the best ways to and from a contact combine freely.

use tempolab_core::graph::Vertex;

use super::{Cost, Family, Hop, Penalty, Route, Sweep, TIE_BREAK};

/// The least cost of a way to or from some place, and the crossing of it that is next to that place.
#[derive(Clone, Copy)]
struct Way {
    cost: f64,
    crossing: Option<u32>,
}

const NO_WAY: Way = Way { cost: f64::INFINITY, crossing: None };

/// For each crossing, the best way from the source to it and the best way on to the target.
pub(in super::super) struct Through<'a> {
    family: &'a Family<'a>,
    crossings: &'a [(Vertex, Vertex, Hop)],
    before: Vec<Way>,
    after: Vec<Way>,
}

impl<'a> Through<'a> {
    pub fn new(family: &'a Family<'a>, sweep: &'a Sweep) -> Self {
        let ways = vec![NO_WAY; sweep.crossings.len()];
        Self { family, crossings: &sweep.crossings, before: ways.clone(), after: ways }
    }

    /// For each edge, the path through it that falls furthest short under `density`, if that is at
    /// least `share` as far as the worst of all. The worst comes first.
    pub fn violated(&mut self, density: &[f64], share: f64) -> Vec<Route> {
        let cost = Cost::new(self.family, density, 1.0);
        self.pass_forwards(&cost);
        self.pass_backwards(&cost);
        let mut worst = vec![Way { cost: 0.0, crossing: None }; density.len()];
        for (place, &(.., hop)) in self.crossings.iter().enumerate() {
            let surplus = self.before[place].cost + cost.of(hop) + self.after[place].cost;
            if surplus < worst[hop.edge].cost {
                worst[hop.edge] = Way { cost: surplus, crossing: Some(place as u32) };
            }
        }
        let least = worst.iter().map(|way| way.cost).fold(0.0, f64::min);
        worst.retain(|way| way.cost < share * least);
        worst.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        worst.iter().filter_map(|way| self.path_through(way.crossing?)).collect()
    }

    fn pass_forwards(&mut self, cost: &Cost) {
        let mut best = vec![NO_WAY; self.family.graph().vertex_count()];
        best[self.family.source].cost = 0.0;
        let mut first = 0;
        for snapshot in self.crossings.chunk_by(|a, b| a.2.stamp == b.2.stamp) {
            for (place, &(from, ..)) in (first..).zip(snapshot) {
                self.before[place] = best[from];
            }
            for (place, &(_, to, hop)) in (first..).zip(snapshot) {
                let cost = self.before[place].cost + cost.of(hop) + TIE_BREAK;
                if cost < best[to].cost {
                    best[to] = Way { cost, crossing: Some(place as u32) };
                }
            }
            first += snapshot.len();
        }
    }

    /// A way onwards costs its hops, less the need of its arrival.
    fn pass_backwards(&mut self, cost: &Cost) {
        let family = self.family;
        let mut best = vec![NO_WAY; family.graph().vertex_count()];
        let mut first = self.crossings.len();
        for snapshot in self.crossings.chunk_by(|a, b| a.2.stamp == b.2.stamp).rev() {
            first -= snapshot.len();
            best[family.target] = Way { cost: -need(family, snapshot[0].2), crossing: None };
            for (place, &(_, to, _)) in (first..).zip(snapshot) {
                self.after[place] = best[to];
            }
            for (place, &(from, _, hop)) in (first..).zip(snapshot) {
                let cost = cost.of(hop) + self.after[place].cost;
                if cost < best[from].cost {
                    best[from] = Way { cost, crossing: Some(place as u32) };
                }
            }
        }
    }

    /// The two best ways at a crossing as one path, unless they meet or a penalty drops it.
    fn path_through(&self, crossing: u32) -> Option<Route> {
        let earlier =
            std::iter::successors(Some(crossing), |&it| self.before[it as usize].crossing);
        let later = std::iter::successors(Some(crossing), |&it| self.after[it as usize].crossing);
        let mut places: Vec<_> = earlier.collect();
        places.reverse();
        places.extend(later.skip(1));
        let mut vertices: Vec<_> = places.iter().map(|&it| self.crossings[it as usize].1).collect();
        vertices.sort_unstable();
        vertices.dedup();
        let route: Route = places.iter().map(|&it| self.crossings[it as usize].2).collect();
        (vertices.len() == route.len() && self.family.keeps(&route)).then_some(route)
    }
}

/// The additive cost that a path needs if it ends with this hop.
fn need(family: &Family, last: Hop) -> f64 {
    match family.penalty {
        Penalty::PathProduct => family.phi(last).recip(),
        Penalty::PathSum => 1.0 - family.phi(last),
        _ => 1.0,
    }
}
