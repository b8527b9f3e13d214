//! Whether a snapshot is connected, and how long a temporal graph takes to join all pairs.

use rand::RngExt;
use tempolab_core::graph::{
    Edge, Graph, Snapshots, Time, Vertex, random,
    search::{DisjointSets, breadth_first},
};

use super::{Obstacle, flood::Snapshot};

/// A label for each edge of a connected graph, such that the labels of any cut XOR to zero.
///
/// Each bit of the labels marks a random union of cycles, which crosses a cut an even number of
/// times. So edges with linearly independent labels hold no cut, and the graph stays connected
/// without them. That is certain. The converse fails, for j edges, with a chance of 2^(j − 64).
pub(super) struct CutLabels(Vec<u64>);

impl CutLabels {
    pub fn new(graph: &Graph) -> Result<Self, Obstacle> {
        let tree = breadth_first(&graph.neighbours(), Vertex::new(0), |_| true);
        if tree.order.len() < graph.vertex_count() {
            return Err(Obstacle::Disconnected);
        }
        let mut rng = random::seeded(0);
        let mut labels: Vec<u64> = graph.edges().map(|_| rng.random()).collect();
        let mut parity = vec![0; graph.vertex_count()];
        for (edge, u, v) in graph.edges() {
            parity[u] ^= labels[edge];
            parity[v] ^= labels[edge];
        }
        // From the leaves up, each vertex makes its parity even by the edge to its parent.
        for &vertex in tree.order.iter().rev() {
            if let Some(up) = tree.parent[vertex] {
                let odd = parity[vertex];
                labels[up.edge] ^= odd;
                parity[up.vertex] ^= odd;
            }
        }
        Ok(Self(labels))
    }

    /// An edge's label, which for a bridge is 0.
    #[inline]
    pub fn of(&self, edge: Edge) -> u64 {
        self.0[edge]
    }
}

/// Linearly independent labels: those of edges that the graph can spare together.
pub(super) struct Basis {
    rows: [u64; 64],
    rank: usize,
}

impl Basis {
    pub const EMPTY: Self = Self { rows: [0; 64], rank: 0 };

    /// Adds a label if it is independent of the others, and says whether it is.
    #[inline]
    pub fn admit(&mut self, label: u64) -> bool {
        let rest = self.rows[..self.rank].iter().fold(label, |rest, &row| rest.min(rest ^ row));
        if rest != 0 {
            self.rows[self.rank] = rest;
            self.rank += 1;
        }
        rest != 0
    }
}

/// A Δ for which the graph is Δ-temporally connected.
///
/// If every snapshot is connected it is n − 1 (Michail and Spirakis), at O(j²) time for a snapshot
/// that lacks j ≤ 60 edges. Otherwise it is the least such Δ, at O(nm) time for each snapshot.
///
/// # Errors
/// If the graph is not temporally connected, or the second method would take over 10¹⁰ steps.
pub fn connectivity_window(network: &Snapshots) -> Result<Time, Obstacle> {
    let graph = network.graph();
    if network.known_connected || is_always_connected(network)? {
        return Ok((graph.vertex_count() as Time - 1).max(1));
    }
    let vertices = graph.vertex_count() as f64;
    let edges = graph.edge_count() as f64;
    if vertices > 4096.0 || vertices * (vertices + edges) * network.lifetime() as f64 > 1e10 {
        return Err(Obstacle::TooLarge("some snapshot is not connected, so `delta` must be given"));
    }
    let delta = least_window(network);
    if delta > network.lifetime() { Err(Obstacle::Stranded { after: 0 }) } else { Ok(delta) }
}

fn is_always_connected(network: &Snapshots) -> Result<bool, Obstacle> {
    let graph = network.graph();
    let labels = CutLabels::new(graph)?;
    let mut missing = Vec::new();
    let mut snapshot = Snapshot::new(network);
    for day in 1..=network.lifetime() {
        network.missing(day, &mut missing);
        let mut basis = Basis::EMPTY;
        if missing.iter().all(|&edge| basis.admit(labels.of(edge))) {
            continue;
        }
        // Dependent labels do not prove a cut, so the snapshot itself must decide.
        snapshot.turn_to(day);
        let mut parts = DisjointSets::new(graph.vertex_count());
        for (_, u, v) in graph.edges().filter(|&(edge, ..)| snapshot.has(edge)) {
            parts.join(u, v);
        }
        if parts.count() != 1 {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The least Δ, or more than the lifetime if there is none.
fn least_window(network: &Snapshots) -> Time {
    let graph = network.graph();
    let mut snapshot = Snapshot::new(network);
    // `latest[v][u]` is the last day on which one can leave u and be at v by today, or else 0.
    let mut latest = vec![vec![0_i32; graph.vertex_count()]; graph.vertex_count()];
    let mut before = latest.clone();
    let mut delta = 1;
    for day in 1..=network.lifetime() {
        snapshot.turn_to(day);
        graph.vertices().for_each(|v| latest[v][v] = day as i32);
        before.clone_from(&latest);
        for (_, u, v) in graph.edges().filter(|&(edge, ..)| snapshot.has(edge)) {
            for (from, to) in [(u, v), (v, u)] {
                latest[to].iter_mut().zip(&before[from]).for_each(|(it, &via)| *it = via.max(*it));
            }
        }
        let oldest = latest.iter().flatten().fold(i32::MAX, |oldest, &it| oldest.min(it));
        delta = delta.max(day - Time::from(oldest) + 1);
    }
    delta
}
