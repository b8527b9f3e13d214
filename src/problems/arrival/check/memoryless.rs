//! Both expected arrivals over memoryless edges, straight from their recurrences.

use std::collections::VecDeque;

use tempolab_core::graph::{Adjacency, Link, RandomEdges, Vertex};

/// The recurrence for flooding has 3ⁿ terms.
const MOST_VERTICES: usize = 10;
/// The most edges that the traveller's recurrence looks at.
const MOST_STEPS: usize = 10_000_000;

/// The expected arrival of a flood, unless the graph is too large or the value is not finite.
pub(super) fn flooding(network: &RandomEdges, source: Vertex, target: Vertex) -> Option<f64> {
    if !can_list_sets(network) {
        return None;
    }
    let graph = network.graph();
    let incoming = graph.incoming();
    // For each set of informed vertices, the expected days that remain. A set only grows, so larger
    // ones go first.
    let mut remaining = vec![0.0; 1 << graph.vertex_count()];
    for informed in (0..remaining.len()).rev() {
        if !contains(informed, source) || contains(informed, target) {
            continue;
        }
        let outcomes = next_sets(network, &incoming, informed);
        let mut days = 1.0;
        let mut spreads = 0.0;
        for &(set, share) in outcomes[1..].iter().filter(|&&(_, share)| share > 0.0) {
            days += share * remaining[set];
            spreads += share;
        }
        remaining[informed] = days / spreads;
    }
    if_finite(remaining[1 << source.index()])
}

/// Whether a flood's state is only its set of informed vertices, and those sets are few.
pub(super) fn can_list_sets(network: &RandomEdges) -> bool {
    network.memory() == 0 && network.graph().vertex_count() <= MOST_VERTICES
}

/// The sets that can be informed a day after `informed`, with their chances. The first is
/// `informed` itself.
pub(super) fn next_sets(
    network: &RandomEdges,
    incoming: &Adjacency,
    informed: usize,
) -> Vec<(usize, f64)> {
    let mut outcomes = vec![(informed, 1.0)];
    for vertex in network.graph().vertices().filter(|&vertex| !contains(informed, vertex)) {
        let log_missed = log_missed(network, &incoming[vertex], informed);
        for place in 0..outcomes.len() {
            let (set, share) = outcomes[place];
            outcomes[place].1 = share * log_missed.exp();
            outcomes.push((set | 1 << vertex.index(), share * -log_missed.exp_m1()));
        }
    }
    outcomes
}

/// The logarithm of the chance that none of the `links` from an informed vertex is there on a day.
pub(super) fn log_missed(network: &RandomEdges, links: &[Link], informed: usize) -> f64 {
    let ways = links.iter().filter(|link| contains(informed, link.vertex));
    ways.map(|link| (-chance(network, link)).ln_1p()).sum()
}

/// The expected arrival under a best policy, unless it takes too many steps or is not finite.
///
/// It lowers the values until Bellman's equation holds at every vertex.
pub(super) fn traveller(network: &RandomEdges, source: Vertex, target: Vertex) -> Option<f64> {
    if network.memory() > 0 {
        return None;
    }
    let outgoing = network.graph().outgoing();
    let incoming = network.graph().incoming();
    let mut values = vec![f64::INFINITY; outgoing.vertex_count()];
    let mut is_queued = vec![false; values.len()];
    let mut queue = VecDeque::from([target]);
    let mut steps = 0;
    while let Some(vertex) = queue.pop_front() {
        is_queued[vertex] = false;
        steps += outgoing[vertex].len() + incoming[vertex].len();
        if steps > MOST_STEPS {
            return None;
        }
        let value =
            if vertex == target { 0.0 } else { best_value(network, &outgoing[vertex], &values) };
        if value < values[vertex] * (1.0 - 1e-14) {
            values[vertex] = value;
            for link in &incoming[vertex] {
                if !std::mem::replace(&mut is_queued[link.vertex], true) {
                    queue.push_back(link.vertex);
                }
            }
        }
    }
    if_finite(values[source])
}

fn if_finite(days: f64) -> Option<f64> {
    if days.is_finite() { Some(days) } else { None }
}

/// The value of taking the best of `links` that is there, or of waiting if that is better.
fn best_value(network: &RandomEdges, links: &[Link], values: &[f64]) -> f64 {
    let mut links = links.to_vec();
    links.sort_by(|a, b| values[a.vertex].total_cmp(&values[b.vertex]));
    let mut days = 1.0;
    let mut leaves = 0.0;
    let mut stays = 1.0;
    for link in &links {
        if values[link.vertex] >= days / leaves {
            break;
        }
        let taken = stays * chance(network, link);
        days += taken * values[link.vertex];
        leaves += taken;
        stays *= 1.0 - chance(network, link);
    }
    days / leaves
}

fn chance(network: &RandomEdges, link: &Link) -> f64 {
    network.law(link.edge).table()[0]
}

pub(super) fn contains(set: usize, vertex: Vertex) -> bool {
    set >> vertex.index() & 1 == 1
}
