//! Whether some path does better than an answer.

use tempolab_core::graph::{Distribution, Edge, search::dijkstra};

use super::{
    below,
    terms::{Terms, Trip},
};
use crate::bellman::time_along;

/// The most products of probabilities in the search of all paths.
const MOST_PRODUCTS: usize = 1_000_000;

pub(super) enum Outcome {
    Exists,
    Impossible,
    Unknown,
}

/// Looks for a path within the limit whose risk, or under a limit whose cost, is below `best`.
/// Without a `best`, any path within the limit will do.
pub(super) fn than(trip: &Trip, terms: &Terms, best: Option<f64>) -> Outcome {
    let requirement = Requirement { limit: terms.limit, best };
    let least_cost = trip.cheapest.distance[trip.source];
    if !requirement.is_met(f64::NEG_INFINITY, least_cost) {
        return Outcome::Impossible;
    }
    for tree in [&trip.quickest, &trip.cheapest] {
        let arcs = trip.path_in(tree);
        let cost = arcs.iter().map(|&arc| trip.network.cost(arc)).sum();
        if requirement.is_met(terms.risk(&time_along(trip.network, &arcs)), cost) {
            return Outcome::Exists;
        }
    }
    if terms.least_risk(trip).is_some_and(|risk| !requirement.is_met(risk, least_cost)) {
        return Outcome::Impossible;
    }
    search(trip, terms, &requirement)
}

/// What a path must achieve to be better than the answer.
struct Requirement {
    limit: Option<f64>,
    best: Option<f64>,
}

impl Requirement {
    fn is_met(&self, risk: f64, cost: f64) -> bool {
        match self.limit {
            Some(limit) => risk <= limit + 1e-11 * limit.abs().min(f64::MAX) && self.improves(cost),
            None => self.improves(risk),
        }
    }

    /// Whether `value` is below the best by more than rounding explains. The second test is purely
    /// relative, so that it can tell very small chances apart.
    fn improves(&self, value: f64) -> bool {
        self.best.is_none_or(|best| below(value, best) || value < best - 1e-8 * best.abs())
    }
}

/// The start of a path, with the arcs from its end that are still to be tried.
struct Prefix {
    time: Distribution,
    cost: f64,
    last: Option<Edge>,
    tried: usize,
}

/// Follows every elementary path, as long as the least time and cost to come could meet the
/// requirement.
fn search(trip: &Trip, terms: &Terms, requirement: &Requirement) -> Outcome {
    let network = trip.network;
    let graph = trip.network.graph();
    let outgoing = graph.outgoing();
    let soonest = dijkstra(&graph.incoming(), trip.target, |it| network.time(it).least() as f64);
    let mut is_on_path = vec![false; graph.vertex_count()];
    let mut path = vec![Prefix { time: Distribution::certain(0), cost: 0.0, last: None, tried: 0 }];
    let mut products = 0;
    while let Some(prefix) = path.last_mut() {
        let end = prefix.last.map_or(trip.source, |arc| graph.ends(arc).1);
        let next = outgoing[end].get(prefix.tried);
        is_on_path[end] = next.is_some();
        prefix.tried += 1;
        let Some(link) = next else {
            path.pop();
            continue;
        };
        if is_on_path[link.vertex] || soonest.distance[link.vertex].is_infinite() {
            continue;
        }
        // A step costs about as much as 100 products besides its own.
        products += 100 + prefix.time.masses().len() * network.time(link.edge).masses().len();
        if products > MOST_PRODUCTS {
            return Outcome::Unknown;
        }
        let time = prefix.time.plus(network.time(link.edge));
        let cost = prefix.cost + network.cost(link.edge);
        let risk = terms.risk_after(soonest.distance[link.vertex] as usize, &time);
        if !requirement.is_met(risk, cost + trip.cheapest.distance[link.vertex]) {
            continue;
        } else if link.vertex == trip.target {
            return Outcome::Exists;
        }
        path.push(Prefix { time, cost, last: Some(link.edge), tried: 0 });
    }
    Outcome::Impossible
}
