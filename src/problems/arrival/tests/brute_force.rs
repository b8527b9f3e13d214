//! Both problems from their definitions, by listing every snapshot of every day.

use std::collections::BTreeMap;

use super::*;

/// The days that are lived through. What has not arrived by then counts as never arriving.
const DAYS: usize = 400;

/// Each snapshot that can follow these histories: the new histories, the arcs and the probability.
fn snapshots(network: &RandomEdges, before: &[usize]) -> Vec<(Vec<usize>, Vec<[usize; 2]>, f64)> {
    let graph = network.graph();
    let snapshot = |present: usize| {
        let mut after = Vec::new();
        let mut arcs = Vec::new();
        let mut probability = 1.0;
        for (edge, u, v) in graph.edges() {
            let table = network.law(edge).table();
            let there = present >> edge.index() & 1;
            probability *= if there == 1 { table[before[edge]] } else { 1.0 - table[before[edge]] };
            after.push((2 * before[edge] + there) % table.len());
            let ways = [[u.index(), v.index()], [v.index(), u.index()]];
            arcs.extend(&ways[..there * if graph.is_directed() { 1 } else { 2 }]);
        }
        (after, arcs, probability)
    };
    (0..1 << graph.edge_count()).map(snapshot).filter(|(.., chance)| *chance > 0.0).collect()
}

/// Value iteration from zero. `options` lists the places that a place can become under some arcs.
fn iterate(
    network: &RandomEdges,
    start: usize,
    has_arrived: impl Fn(usize) -> bool,
    options: impl Fn(usize, &[[usize; 2]]) -> Vec<usize>,
) -> f64 {
    let histories: Vec<_> =
        network.graph().edges().map(|(e, ..)| network.law(e).history()).collect();
    let mut states = vec![(start, histories)];
    let mut numbers = BTreeMap::from([(states[0].clone(), 0)]);
    let mut rows: Vec<Vec<(Vec<usize>, f64)>> = Vec::new();
    while let Some((place, before)) = states.get(rows.len()).cloned() {
        let mut row = Vec::new();
        let days = if has_arrived(place) { Vec::new() } else { snapshots(network, &before) };
        for (after, arcs, probability) in days {
            let number = |next| {
                *numbers.entry((next, after.clone())).or_insert_with(|| {
                    states.push((next, after.clone()));
                    states.len() - 1
                })
            };
            row.push((options(place, &arcs).into_iter().map(number).collect(), probability));
        }
        rows.push(row);
    }
    let mut values = vec![0.0; rows.len()];
    let mut growth = 0.0;
    for _ in 0..DAYS {
        let best = |next: &[usize]| next.iter().map(|&n| values[n]).fold(f64::INFINITY, f64::min);
        let day = |row: &Vec<(Vec<usize>, f64)>| row.iter().map(|(n, p)| p * (1.0 + best(n))).sum();
        let next: Vec<f64> = rows.iter().map(day).collect();
        growth = next[0] - values[0];
        values = next;
    }
    if growth > 1e-7 { f64::INFINITY } else { values[0] }
}

pub fn flooding(network: &RandomEdges) -> f64 {
    let spread = |informed: usize, arcs: &[[usize; 2]]| {
        vec![arcs.iter().fold(informed, |next, &[u, v]| next | (informed >> u & 1) << v)]
    };
    iterate(network, 1 << SOURCE.index(), |informed| informed >> TARGET.index() & 1 == 1, spread)
}

pub fn best_policy(network: &RandomEdges) -> f64 {
    let moves = |at: usize, arcs: &[[usize; 2]]| {
        arcs.iter().filter(|arc| arc[0] == at).map(|arc| arc[1]).chain([at]).collect()
    };
    iterate(network, SOURCE.index(), |at| at == TARGET.index(), moves)
}
