//! Snapshots as a cycle of rounds, and the moves on it.
//!
//! The moves keep the lifetime, and two things that solvers of snapshots rest on. If every snapshot
//! is connected, it stays so. If there is a backbone, no snapshot comes to lack more of its edges
//! than some did at the start.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::{admit, exchanged};
use crate::{
    catalog::Rng,
    graph::{Edge, Graph, Snapshots, Time, Vertex, random, search::DisjointSets},
};

/// The ends of an edge, the lesser first.
type Pair = (usize, usize);

/// There are at most so many rounds for each vertex.
const ROUNDS_PER_VERTEX: usize = 4;

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Rounds {
    vertices: usize,
    lifetime: Time,
    rounds: Vec<Round>,
    stays_connected: bool,
    /// A spanning tree, or no edge at all.
    backbone: Vec<Pair>,
    most_lacking: usize,
}

/// Days in a row with one snapshot. Its edges are in order.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Round {
    days: usize,
    edges: Vec<Pair>,
}

fn pair(u: usize, v: usize) -> Pair {
    (u.min(v), u.max(v))
}

fn in_order(pairs: impl IntoIterator<Item = Pair>) -> Vec<Pair> {
    let mut pairs: Vec<_> = pairs.into_iter().map(|(u, v)| pair(u, v)).collect();
    pairs.retain(|(u, v)| u != v);
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

fn has(edges: &[Pair], edge: &Pair) -> bool {
    edges.binary_search(edge).is_ok()
}

impl Rounds {
    /// Every snapshot is a spanning tree, of which moves may take away up to `most_lacking` edges.
    pub fn unchanging(tree: Vec<Pair>, most_lacking: usize, lifetime: Time) -> Self {
        let backbone = in_order(tree);
        let rounds = vec![Round { days: backbone.len(), edges: backbone.clone() }; 4];
        let vertices = backbone.len() + 1;
        Self { vertices, lifetime, rounds, stays_connected: true, backbone, most_lacking }
    }

    /// The first days of `network`, four for each vertex, over and over. Parallel edges become one.
    pub(super) fn of(network: &Snapshots) -> Result<Self, String> {
        let graph = network.graph();
        let vertices = graph.vertex_count();
        let days = ROUNDS_PER_VERTEX * vertices;
        admit((days * graph.edge_count()) as f64)?;
        if vertices < 2 || network.lifetime() == 0 {
            return Err("a search needs two vertices and a day".to_owned());
        }
        let ends = |edge: Edge| (graph.ends(edge).0.index(), graph.ends(edge).1.index());
        let mut rounds = Vec::new();
        network.scan(days as Time, |_, missing| {
            let present =
                graph.edges().map(|(edge, ..)| edge).filter(|edge| !missing.contains(edge));
            rounds.push(Round { days: 1, edges: in_order(present.map(ends)) });
        });
        let backbone = in_order(network.backbone().unwrap_or_default().iter().copied().map(ends));
        let lacking =
            |round: &Round| backbone.iter().filter(|edge| !has(&round.edges, edge)).count();
        Ok(Self {
            vertices,
            lifetime: network.lifetime(),
            stays_connected: network.known_connected,
            most_lacking: rounds.iter().map(lacking).max().unwrap_or(0),
            rounds,
            backbone,
        })
    }

    pub fn vertex_count(&self) -> usize {
        self.vertices
    }

    /// The edges of the snapshots from day 1 on, without end.
    pub fn days(&self) -> impl Iterator<Item = &[(usize, usize)]> {
        let rounds = self.rounds.iter().cycle();
        rounds.flat_map(|round| std::iter::repeat_n(&round.edges[..], round.days))
    }

    pub fn snapshots(&self) -> Snapshots {
        let of_rounds = self.rounds.iter().flat_map(|round| &round.edges);
        let pairs = in_order(self.backbone.iter().chain(of_rounds).copied());

        // What each round lacks, and the round of each day of one cycle.
        let mut lacking = Vec::new();
        let mut cycle = Vec::new();
        for (number, round) in self.rounds.iter().enumerate() {
            let absent = (0..pairs.len()).filter(|&edge| !has(&round.edges, &pairs[edge]));
            lacking.push(absent.map(Edge::new).collect::<Vec<_>>());
            cycle.extend(std::iter::repeat_n(number, round.days));
        }

        let ends = pairs.iter().map(|&(u, v)| (Vertex::new(u), Vertex::new(v))).collect();
        let graph = Graph::new(self.vertices, ends, false);
        let mut network = Snapshots::new(graph, self.lifetime, move |day, missing| {
            missing.extend(&lacking[cycle[(day - 1) as usize % cycle.len()]]);
        });
        network.known_connected = self.stays_connected;
        if self.backbone.is_empty() {
            return network;
        }
        let edge = |own: &Pair| Edge::new(pairs.partition_point(|other| other < own));
        network.with_backbone(self.backbone.iter().map(edge).collect())
    }

    /// The rounds after a random move.
    #[must_use]
    pub fn varied(&self, rng: &mut Rng) -> Self {
        let mut next = self.clone();
        let place = rng.random_range(0..self.rounds.len());
        let has_room = self.rounds.len() < ROUNDS_PER_VERTEX * self.vertices;
        // How often each move is made was tuned on the longest exploration of 8 vertices.
        match rng.random_range(0..34) {
            0 => next.exchange_everywhere(self.any_pair(rng)),
            1 | 2 => next.rounds[place].days = rng.random_range(1..=self.vertices),
            3..=6 if self.rounds.len() > 1 => drop(next.rounds.remove(place)),
            7 | 8 if has_room => {
                let mut copy = self.rounds[place].clone();
                if copy.days > 1 {
                    copy.days = rng.random_range(1..copy.days);
                    next.rounds[place].days -= copy.days;
                }
                next.rounds.insert(place, copy);
                next.move_edge(place + rng.random_range(0..2), rng);
            }
            9 | 10 => next.rounds.truncate(place + 1),
            11 => next.add_edge(place, rng),
            12 => next.remove_edge(place, rng),
            13 | 14 => next.move_backbone_edge(rng),
            15 => next.exchange(place, self.any_pair(rng), rng),
            16..=21 => next.gather(place, rng),
            22..=25 => next.thin(place, rng),
            _ => next.move_edge(place, rng),
        }
        next
    }

    fn any_pair(&self, rng: &mut Rng) -> Pair {
        let u = rng.random_range(0..self.vertices);
        pair(u, (u + rng.random_range(1..self.vertices)) % self.vertices)
    }

    fn add_edge(&mut self, place: usize, rng: &mut Rng) {
        let edge = self.any_pair(rng);
        insert(&mut self.rounds[place].edges, edge);
    }

    fn remove_edge(&mut self, place: usize, rng: &mut Rng) {
        let edges = &mut self.rounds[place].edges;
        if !edges.is_empty() {
            edges.remove(rng.random_range(0..edges.len()));
        }
        self.mend(place, rng);
    }

    /// A round loses each edge that closes a cycle, in a random order.
    fn thin(&mut self, place: usize, rng: &mut Rng) {
        let edges = &mut self.rounds[place].edges;
        random::shuffle(edges, rng);
        let mut parts = DisjointSets::new(self.vertices);
        edges.retain(|&(u, v)| parts.join(Vertex::new(u), Vertex::new(v)));
        edges.sort_unstable();
        self.mend(place, rng);
    }

    fn move_edge(&mut self, place: usize, rng: &mut Rng) {
        let count = self.rounds[place].edges.len();
        self.remove_edge(place, rng);
        if self.rounds[place].edges.len() < count {
            self.add_edge(place, rng);
        }
    }

    /// Two vertices change places in one round.
    fn exchange(&mut self, place: usize, two: Pair, rng: &mut Rng) {
        exchange(&mut self.rounds[place].edges, two);
        self.mend(place, rng);
    }

    /// The same in all, which is how a source or a target moves.
    fn exchange_everywhere(&mut self, two: Pair) {
        exchange(&mut self.backbone, two);
        self.rounds.iter_mut().for_each(|round| exchange(&mut round.edges, two));
    }

    /// In one round, a vertex takes over all edges of a neighbour but the one between them.
    fn gather(&mut self, place: usize, rng: &mut Rng) {
        let edges = &mut self.rounds[place].edges;
        if edges.is_empty() {
            return;
        }
        let between @ (u, v) = edges[rng.random_range(0..edges.len())];
        let (from, to) = if rng.random() { (u, v) } else { (v, u) };
        let moved = |vertex| if vertex == from { to } else { vertex };
        *edges = in_order(edges.iter().map(|&(u, v)| (moved(u), moved(v))).chain([between]));
        self.mend(place, rng);
    }

    fn move_backbone_edge(&mut self, rng: &mut Rng) {
        if self.backbone.is_empty() {
            return;
        }
        self.backbone.remove(rng.random_range(0..self.backbone.len()));
        connect(&mut self.backbone, self.vertices, rng);
        (0..self.rounds.len()).for_each(|place| self.mend(place, rng));
    }

    /// Gives a round back what the moves must keep. Each edge of the backbone that returns takes the
    /// place of another edge, if the round stays as connected without that.
    fn mend(&mut self, place: usize, rng: &mut Rng) {
        let Self { vertices, backbone, .. } = &*self;
        let mut edges = self.rounds[place].edges.clone();
        if self.stays_connected {
            connect(&mut edges, *vertices, rng);
        }
        let mut lacking: Vec<_> = backbone.iter().filter(|edge| !has(&edges, edge)).collect();
        while lacking.len() > self.most_lacking {
            insert(&mut edges, *lacking.swap_remove(rng.random_range(0..lacking.len())));
            let mut foreign: Vec<_> = edges.iter().filter(|edge| !has(backbone, edge)).collect();
            random::shuffle(&mut foreign, rng);
            let mut parts = components(edges.iter().filter(|edge| has(backbone, edge)), *vertices);
            let spare =
                foreign.into_iter().find(|&&(u, v)| !parts.join(Vertex::new(u), Vertex::new(v)));
            if let Some(&spare) = spare {
                edges.retain(|&edge| edge != spare);
            }
        }
        self.rounds[place].edges = edges;
    }
}

fn insert(edges: &mut Vec<Pair>, edge: Pair) {
    if let Err(place) = edges.binary_search(&edge) {
        edges.insert(place, edge);
    }
}

fn exchange(edges: &mut Vec<Pair>, (a, b): Pair) {
    let other = |vertex| exchanged(vertex, [a, b]);
    *edges = in_order(edges.iter().map(|&(u, v)| (other(u), other(v))));
}

fn components<'a>(edges: impl IntoIterator<Item = &'a Pair>, vertices: usize) -> DisjointSets {
    let mut parts = DisjointSets::new(vertices);
    for &(u, v) in edges {
        parts.join(Vertex::new(u), Vertex::new(v));
    }
    parts
}

/// Adds random edges between components until there is only one.
fn connect(edges: &mut Vec<Pair>, vertices: usize, rng: &mut Rng) {
    let mut parts = components(&*edges, vertices);
    while parts.count() > 1 {
        let [u, v] = [(); 2].map(|()| rng.random_range(0..vertices));
        if parts.join(Vertex::new(u), Vertex::new(v)) {
            insert(edges, pair(u, v));
        }
    }
}
