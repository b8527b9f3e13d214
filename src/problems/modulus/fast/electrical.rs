//! The 2-modulus of a static undirected graph as a network of resistors (Theorem 1).
//!
//! The density is the voltage across each edge, and any split of the current into paths is a plan.

use clarabel::{
    algebra::CscMatrix,
    qdldl::{QDLDLFactorisation, QDLDLSettings},
};
use tempolab_core::graph::{Adjacency, Link, Vertex, search::breadth_first};

use crate::{
    Family,
    bracket::Bracket,
    family::{Hop, Route},
    oracle::Search,
};

/// Of a unit current, less than this is a rounding error.
const TRICKLE: f64 = 1e-15;

pub(super) fn improve(bracket: &mut Bracket, search: &mut dyn Search) {
    let family = bracket.family;
    let graph = family.graph();
    let network = family.network;
    let neighbours = graph.neighbours();
    let Some(potential) = potential(family, &neighbours) else { return };
    let across = |factor: fn(f64) -> f64| -> Vec<f64> {
        let voltages = graph.edges().map(|(edge, u, v)| (edge, potential[u] - potential[v]));
        voltages.map(|(edge, voltage)| factor(network.weight(edge)) * voltage.abs()).collect()
    };
    // In scaled units a density is √σ times as large, up to a common factor.
    bracket.offer_density(search, &across(f64::sqrt));

    let mut current = Current { family, neighbours, potential: &potential, left: across(|it| it) };
    let mut tried = vec![0; graph.vertex_count()];
    let mut rows = Vec::new();
    let mut multipliers = Vec::new();
    while bracket.has_room()
        && let Some((mass, route)) = current.take_path(&mut tried)
    {
        let row = bracket.row(route);
        bracket.count(&row);
        multipliers.push(mass / row.need);
        rows.push(row);
    }
    bracket.offer_plan(&rows, &multipliers);
}

/// The potentials under a unit current from the source to the grounded target.
fn potential(family: &Family, neighbours: &Adjacency) -> Option<Vec<f64>> {
    let Family { source, target, .. } = *family;
    let graph = family.graph();
    let count = neighbours.vertex_count();
    let hops = breadth_first(neighbours, source, |_| true).distance;
    let is_free = |vertex: Vertex| vertex != target && hops[vertex].is_finite();
    // The upper triangle of the Laplacian. Grounded vertices get the equation 1 · potential = 0.
    let mut triplets: (Vec<usize>, Vec<usize>, Vec<f64>) = Default::default();
    let mut add = |u: Vertex, v: Vertex, value| triplets.extend([(u.index(), v.index(), value)]);
    graph.vertices().filter(|&v| !is_free(v)).for_each(|v| add(v, v, 1.0));
    for (edge, u, v) in graph.edges().filter(|(_, u, v)| u != v) {
        let weight = family.network.weight(edge);
        [u, v].into_iter().filter(|&end| is_free(end)).for_each(|end| add(end, end, weight));
        if is_free(u) && is_free(v) {
            add(u.min(v), u.max(v), -weight);
        }
    }
    let laplacian = CscMatrix::new_from_triplets(count, count, triplets.0, triplets.1, triplets.2);
    let settings = QDLDLSettings { regularize_enable: false, ..QDLDLSettings::default() };
    let mut potential = vec![0.0_f64; count];
    potential[source] = 1.0;
    QDLDLFactorisation::new(&laplacian, Some(settings)).ok()?.solve(&mut potential);
    potential.iter().all(|it| it.is_finite()).then_some(potential)
}

/// The current that no path has taken yet. It runs downhill, so it has no cycle.
struct Current<'a> {
    family: &'a Family<'a>,
    neighbours: Adjacency,
    potential: &'a [f64],
    left: Vec<f64>,
}

impl Current<'_> {
    /// Takes out one path with all that it can carry, which empties one of its edges. `tried` counts
    /// the links of each vertex that are known to lead nowhere.
    fn take_path(&mut self, tried: &mut [usize]) -> Option<(f64, Route)> {
        let mut here = self.family.source;
        let mut route = Route::new();
        while here != self.family.target {
            match self.neighbours[here].get(tried[here]) {
                Some(&Link { vertex, edge })
                    if self.left[edge] > TRICKLE
                        && self.potential[vertex] < self.potential[here] =>
                {
                    route.push(Hop { edge, stamp: 0 });
                    here = vertex;
                }
                Some(_) => tried[here] += 1,
                None => {
                    // Rounding has led more current in than out.
                    let edge = route.pop()?.edge;
                    let (u, v) = self.family.graph().ends(edge);
                    here = if here == u { v } else { u };
                    self.left[edge] = 0.0;
                }
            }
        }
        let mass = route.iter().map(|hop| self.left[hop.edge]).fold(f64::INFINITY, f64::min);
        route.iter().for_each(|hop| self.left[hop.edge] -= mass);
        Some((mass, route))
    }
}
