//! Positions for the vertices of a graph that comes with none.

use super::{Instance, Xy};
use crate::graph::{Graph, Vertex, search::breadth_first};

/// Places vertices so that their distances in the plane are near their distances in the graph, by
/// the stress majorisation of Gansner, Koren and North. It takes quadratic time.
pub(super) fn by_stress(instance: &Instance) -> Vec<Xy> {
    const WORK: usize = 40_000_000;
    let graph = instance.network().graph();
    let count = graph.vertex_count();
    let hops = all_hops(graph);
    let mut positions = first_positions(instance, &hops);

    for _ in 0..(WORK / (count * count).max(1)).clamp(10, 300) {
        for v in graph.vertices().filter(|_| count > 1) {
            let mut x = 0.0;
            let mut y = 0.0;
            let mut total = 0.0;
            for u in graph.vertices().filter(|&u| u != v) {
                let dx = positions[v].0 - positions[u].0;
                let dy = positions[v].1 - positions[u].1;
                let stretch = hops[v][u] / (dx * dx + dy * dy).sqrt().max(1e-9);
                let weight = hops[v][u].powi(-2);
                x += weight * (positions[u].0 + stretch * dx);
                y += weight * (positions[u].1 + stretch * dy);
                total += weight;
            }
            positions[v] = (x / total, y / total);
        }
    }
    positions
}

/// The distance between each two vertices. Those that no path joins are one more than the diameter
/// apart.
fn all_hops(graph: &Graph) -> Vec<Vec<f64>> {
    let neighbours = graph.neighbours();
    let mut hops: Vec<Vec<f64>> =
        graph.vertices().map(|root| breadth_first(&neighbours, root, |_| true).distance).collect();
    let diameter =
        hops.iter().flatten().copied().filter(|hops| hops.is_finite()).fold(1.0, f64::max);
    hops.iter_mut().flatten().for_each(|hops| *hops = hops.min(diameter + 1.0));
    hops
}

/// Positions to start from: the distances to two far-apart pairs of vertices, nudged so that the
/// vertices do not all lie on one line.
fn first_positions(instance: &Instance, hops: &[Vec<f64>]) -> Vec<Xy> {
    let graph = instance.network().graph();
    let [source, target] = instance.terminals.map(|it| instance.vertices_of(it?).first().copied());
    let left = source.unwrap_or_default();
    let right = target.unwrap_or_else(|| highest(graph, |v| hops[left][v]));
    let top = highest(graph, |v| hops[left][v].min(hops[right][v]));
    let bottom = highest(graph, |v| hops[top][v] + hops[left][v].min(hops[right][v]));
    let positions = graph.vertices().map(|v| {
        let nudge = (v.index() as f64 * 0.618).fract() * 0.2;
        ((hops[left][v] - hops[right][v]) / 2.0, (hops[top][v] - hops[bottom][v]) / 2.0 + nudge)
    });
    positions.collect()
}

/// The vertex with the highest score.
fn highest(graph: &Graph, score: impl Fn(Vertex) -> f64) -> Vertex {
    graph.vertices().max_by(|&u, &v| score(u).total_cmp(&score(v))).unwrap_or_default()
}
