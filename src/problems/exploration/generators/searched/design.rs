//! What the local search varies.
//!
//! More edges only help an explorer, so each snapshot is a spanning tree.

use rand::RngExt;
use tempolab_core::{
    catalog::Rng,
    graph::{Edge, Graph, Snapshots, Time, Vertex, random, search::DisjointSets},
};

use crate::lengths::sufficient_lifetime;

/// The ends of an edge, the lesser first.
pub(super) type Pair = (usize, usize);

/// How hard a design is to explore. The search never lets it fall.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Hardness {
    pub arrival: Time,
    /// Ranks designs of equal arrival. It rises as the arrival comes closer to being a day later.
    pub tie_break: i64,
}

/// Rounds that repeat for ever, and the vertex to start from.
#[derive(Clone)]
pub(super) struct Design {
    pub k: usize,
    backbone: Vec<Pair>,
    rounds: Vec<Round>,
    source: usize,
}

/// Days in a row with one snapshot.
#[derive(Clone)]
struct Round {
    days: usize,
    tree: Vec<Pair>,
}

impl Design {
    /// The design in which every snapshot is the backbone.
    pub fn unchanging(backbone: Vec<Pair>, k: usize) -> Self {
        let rounds = vec![Round { days: backbone.len(), tree: backbone.clone() }; 4];
        Self { k, backbone, rounds, source: 0 }
    }

    pub fn vertex_count(&self) -> usize {
        self.backbone.len() + 1
    }

    pub fn source(&self) -> Vertex {
        Vertex::new(self.source)
    }

    /// The snapshots from day 1 on, without end.
    pub fn days(&self) -> impl Iterator<Item = &[Pair]> {
        self.rounds
            .iter()
            .cycle()
            .flat_map(|round| std::iter::repeat_n(&round.tree[..], round.days))
    }

    /// A design that differs from this one in a random detail.
    pub fn changed(&self, rng: &mut Rng) -> Self {
        let mut changed = self.clone();
        let count = self.vertex_count();
        let rounds = &mut changed.rounds;
        let place = rng.random_range(0..rounds.len());
        match rng.random_range(0..16) {
            0 => changed.source = rng.random_range(0..count),
            1 | 2 => rounds[place].days = rng.random_range(1..=count),
            3 | 4 if rounds.len() > 1 => drop(rounds.remove(place)),
            5 | 6 if rounds[place].days > 1 && rounds.len() < 4 * count => {
                let mut earlier = rounds[place].clone();
                earlier.days = rng.random_range(1..earlier.days);
                rounds[place].days -= earlier.days;
                rounds.insert(place, earlier);
                self.move_edge(&mut rounds[place + rng.random_range(0..2)].tree, rng);
            }
            _ => self.move_edge(&mut rounds[place].tree, rng),
        }
        changed
    }

    /// Takes a random edge out of `tree`, and joins the two parts by a random edge. If the tree
    /// already lacks k edges of the backbone, it first gets one of them back, in exchange for an edge
    /// that is not in the backbone. So it never lacks more than k.
    fn move_edge(&self, tree: &mut Vec<Pair>, rng: &mut Rng) {
        let foreign: Vec<_> =
            (0..tree.len()).filter(|&it| !self.backbone.contains(&tree[it])).collect();
        if foreign.len() == self.k {
            let sides = cut(tree, foreign[rng.random_range(0..foreign.len())]);
            let bridge = self.backbone.iter().find(|&&(u, v)| sides[u] != sides[v]);
            tree.push(*bridge.expect("the backbone spans the graph"));
        }
        let sides = cut(tree, rng.random_range(0..tree.len()));
        let mut order: Vec<_> = (0..sides.len()).collect();
        random::shuffle(&mut order, rng);
        let u = order[0];
        let v = order.into_iter().find(|&it| sides[it] != sides[u]).expect("a cut has two sides");
        tree.push((u.min(v), u.max(v)));
    }

    /// The design as a temporal graph, with the lifetime that Theorem 1.2 asks for.
    pub fn snapshots(&self) -> Snapshots {
        let trees = self.rounds.iter().flat_map(|round| &round.tree);
        let mut pairs: Vec<_> = self.backbone.iter().chain(trees).copied().collect();
        pairs.sort_unstable();
        pairs.dedup();
        let edge = |pair: &Pair| Edge::new(pairs.partition_point(|other| other < pair));

        // What each round lacks, and the round of each day of one cycle.
        let mut lacking = Vec::new();
        let mut cycle = Vec::new();
        for (number, round) in self.rounds.iter().enumerate() {
            let mut is_there = vec![false; pairs.len()];
            round.tree.iter().for_each(|pair| is_there[edge(pair)] = true);
            let absent = (0..pairs.len()).filter(|&it| !is_there[it]);
            lacking.push(absent.map(Edge::new).collect::<Vec<_>>());
            cycle.extend(std::iter::repeat_n(number, round.days));
        }
        let count = self.vertex_count();
        let backbone = self.backbone.iter().map(edge).collect();
        let lifetime = sufficient_lifetime(count, self.k, count as Time - 1).ceil() as Time;
        let mut network =
            Snapshots::new(Graph::from_pairs(pairs, false), lifetime, move |day, missing| {
                missing.extend(&lacking[cycle[(day - 1) as usize % cycle.len()]]);
            });
        network.known_connected = true;
        network.with_backbone(backbone)
    }
}

/// Removes an edge of a spanning tree, and tells for each vertex whether it is left with vertex 0.
fn cut(tree: &mut Vec<Pair>, place: usize) -> Vec<bool> {
    let count = tree.len() + 1;
    tree.swap_remove(place);
    let mut parts = DisjointSets::new(count);
    for &(u, v) in &*tree {
        parts.join(Vertex::new(u), Vertex::new(v));
    }
    let first = parts.find(Vertex::new(0));
    (0..count).map(|vertex| parts.find(Vertex::new(vertex)) == first).collect()
}
