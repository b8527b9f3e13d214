//! The most time that a trip can have left at each vertex, by Chernoff bounds.

use tempolab_core::graph::{Distribution, Vertex, search::dijkstra};

use super::{Approaches, NEGLIGIBLE};
use crate::of_each_arc;

/// For each vertex, a time such that no policy gets there with that much left, but for a negligible
/// chance. No budget is of interest beyond the one that the quickest path all but surely keeps.
pub(super) fn for_trip(
    approaches: Approaches,
    source: Vertex,
    budget: Option<usize>,
) -> Vec<usize> {
    let Approaches { network, outgoing, quickest, .. } = approaches;
    let route: Vec<_> =
        quickest.links_to_root(source).map(|link| network.time(link.edge)).collect();
    let surprise = -libm::log(NEGLIGIBLE);
    // The rate θ that is best for a normal distribution with the route's variance.
    let variance: f64 = route.iter().map(|time| time.variance()).sum();
    let rate = (2.0 * surprise / variance.max(1.0)).sqrt();

    let worst = route.iter().map(|time| time.greatest() as f64).sum();
    let enough = [0.25, 0.5, 1.0, 2.0].map(|scale| {
        let rate = scale * rate;
        (route.iter().map(|time| pessimistic(time, rate)).sum::<f64>() + surprise / rate).ceil()
    });
    let budget = enough.into_iter().fold(worst, f64::min).min(budget.unwrap_or(usize::MAX) as f64);

    // Adapting cannot raise E[exp(−θ·T)] above the best path's, so a shortest path bounds the time
    // T to a vertex under every policy. Half way, the variance is half the route's.
    let rate = rate * std::f64::consts::SQRT_2;
    let widest = network.graph().edges().map(|(arc, ..)| network.time(arc).masses().len()).max();
    let discounts: Vec<_> =
        (0..widest.unwrap_or(0)).map(|delay| libm::exp(-rate * delay as f64)).collect();
    let optimistic = |time: &Distribution| {
        let moment = time.expect(|delay| discounts[delay]);
        time.least() as f64 - libm::log(moment.min(1.0)) / rate
    };
    let lengths = of_each_arc(network, optimistic);
    let soonest = dijkstra(outgoing, source, |arc| lengths[arc]).distance;
    soonest
        .into_iter()
        .map(|time| (budget + 1.0 - (time - surprise / rate).max(0.0)) as usize)
        .collect()
}

/// ln E[exp(θ·X)] / θ, which adds up along a path.
fn pessimistic(time: &Distribution, rate: f64) -> f64 {
    let greatest = time.greatest() as f64;
    let term = |(time, mass): (usize, f64)| mass * libm::exp(rate * (time as f64 - greatest));
    greatest + libm::log(time.points().map(term).sum()) / rate
}
