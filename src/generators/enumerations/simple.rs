//! `simple`: every simple, proper temporal graph on a few vertices.
//!
//! If each time is as small as it can be, such a graph is a sequence of matchings, one for each
//! time, in which each edge touches the matching before. The walk adds one matching after another.
//! It keeps the renamings that leave the graph so far as it is, and of the matchings that those
//! turn into one another it takes the first. Soon no renaming is left, and then any matching will do.
//! The ways to end a graph depend only on its last few unused edges, so each is worked out once.

use std::ops::{ControlFlow, Range, RangeInclusive};

use rand::RngExt;
use tempolab_core::{
    catalog::{Args, Bounds, Enumeration, Kind},
    graph::random,
    members::{Members, Part, Share, Turns, Visit},
    params,
};

use super::Vertices;

/// There are 75 matchings on so many vertices, and some 10¹⁴ graphs on one more.
const MOST_VERTICES: usize = 6;
const MOST_EDGES: usize = MOST_VERTICES * (MOST_VERTICES - 1) / 2;

/// A bit for each matching.
type Matchings = u128;

/// A few contacts in one word, so that they are delayed and copied at once.
#[derive(Clone, Copy)]
struct Packed(u128);

impl Packed {
    const MOST: usize = 5;
    /// A one in the byte of each contact's time.
    const TICK: u128 = 0x0001_0000_0100_0001_0000_0100_0001_0000;

    fn of(contacts: &[Part]) -> Self {
        let mut bytes = [0; 16];
        bytes[..3 * contacts.len()].copy_from_slice(contacts.as_flattened());
        Self(u128::from_le_bytes(bytes))
    }

    /// Writes them `delay` later to the start of `place`, and something meaningless after them.
    fn write(self, delay: usize, place: &mut [Part]) {
        let delayed = self.0 + Self::TICK * delay as u128;
        place.as_flattened_mut()[..16].copy_from_slice(&delayed.to_le_bytes());
    }
}

params! {
    struct Params {
        /// The number of vertices. A vertex may have no edge.
        vertices: usize => Bounds::at_least(2.0).at_most(MOST_VERTICES as f64);
        /// Whether to take only the cliques.
        complete: bool = false;
        /// Whether to take each graph with each choice of a source `s` and a target `y`. Otherwise
        /// it has neither.
        rooted: bool = false;
    }
}

pub(crate) fn enumeration() -> Enumeration {
    Enumeration::new(
        "simple",
        "Every temporal graph with one time on each edge, and different times on adjacent edges. \
         Graphs count as one if they differ only in the names of their vertices, and have the edges \
         at each vertex in the same order. Each time is as small as it can be. So this covers any \
         question that only the order of times decides, and none about waits or durations.",
        Kind::Contacts,
        |args| Box::new(Simple::new(vertices(args), args.read::<Params>().complete)),
        |args| vertices(args).contacts_maker(),
    )
    .params::<Params>()
    .terminals_if("rooted")
}

fn vertices(args: &Args) -> Vertices {
    let Params { vertices, rooted, .. } = args.read();
    Vertices { count: vertices, has_terminals: rooted, directed: false }
}

struct Simple {
    vertices: Vertices,
    sizes: RangeInclusive<usize>,
    matchings: Vec<Matching>,
    /// For each number of edges, the matchings that have no more.
    within: [Matchings; MOST_EDGES + 1],
}

struct Matching {
    /// Its edges in order, at time 0.
    edges: Vec<Part>,
    packed: Packed,
    /// A bit for each of its edges.
    edge_set: usize,
    /// The matchings that share no edge with it.
    disjoint: Matchings,
    /// Those of which each edge touches it.
    touching: Matchings,
}

fn touch([a, b, _]: Part, [u, v, _]: Part) -> bool {
    a == u || a == v || b == u || b == v
}

fn members_of(mut set: Matchings) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = set.trailing_zeros();
        set = set.checked_sub(1)? & set;
        Some(first as usize)
    })
}

impl Simple {
    fn new(vertices: Vertices, complete: bool) -> Self {
        let pairs = vertices.pairs();
        let mut all: Vec<Vec<Part>> = vec![Vec::new()];
        for edge in pairs.iter().map(|&[u, v]| [u, v, 0]) {
            let apart = all.iter().filter(|edges| edges.iter().all(|&other| !touch(edge, other)));
            all.extend(apart.map(|edges| [&edges[..], &[edge]].concat()).collect::<Vec<_>>());
        }
        all.remove(0);
        let those = |is: &dyn Fn(&[Part]) -> bool| {
            (0..all.len()).filter(|&number| is(&all[number])).map(|number| 1 << number).sum()
        };
        let matching = |edges: &Vec<Part>| Matching {
            edges: edges.clone(),
            packed: Packed::of(edges),
            edge_set: (0..pairs.len())
                .filter(|&at| edges.contains(&[pairs[at][0], pairs[at][1], 0]))
                .map(|at| 1 << at)
                .sum(),
            disjoint: those(&|other| other.iter().all(|edge| !edges.contains(edge))),
            touching: those(&|other| {
                other.iter().all(|&edge| edges.iter().any(|&own| touch(own, edge)))
            }),
        };
        Self {
            vertices,
            sizes: if complete { pairs.len() } else { 0 }..=pairs.len(),
            matchings: all.iter().map(matching).collect(),
            within: std::array::from_fn(|most| those(&|edges| edges.len() <= most)),
        }
    }

    fn root(&self) -> Node {
        let all = self.within[MOST_EDGES];
        Node { unused: all, next: all, edges: 0, edge_set: 0, time: 0 }
    }

    /// For each renaming but the identity, what becomes of each matching.
    fn renamings(&self) -> Vec<Vec<u8>> {
        let key = |edges: &mut dyn Iterator<Item = Part>| -> u64 {
            edges.map(|[u, v, _]| 1 << (8 * u + v)).sum()
        };
        let keys = self.matchings.iter().map(|matching| key(&mut matching.edges.iter().copied()));
        let numbers: hashbrown::HashMap<u64, u8> = keys.zip(0..).collect();
        let images = |renaming: &Vec<u8>| {
            let image = |matching: &Matching| {
                let rename = |&edge| self.vertices.rename(renaming, edge);
                numbers[&key(&mut matching.edges.iter().map(rename))]
            };
            self.matchings.iter().map(image).collect()
        };
        self.vertices.renamings()[1..].iter().map(images).collect()
    }

    /// About how many graphs there are with each number of edges. This follows random paths down
    /// the tree of all sequences, as in Knuth, "Estimating the efficiency of backtrack programs".
    fn estimates(&self) -> Vec<f64> {
        const PATHS: u32 = 4000;
        let first_weight = 1.0 / f64::from(PATHS) / self.vertices.renamings().len() as f64;
        let mut rng = random::seeded(0);
        let mut counts = vec![0.0; self.sizes.end() + 1];
        counts[0] = 1.0;
        for _ in 0..PATHS {
            let mut node = self.root();
            let mut weight = first_weight;
            while let choices @ 1.. = node.next.count_ones() {
                let chosen = members_of(node.next).nth(rng.random_range(0..choices) as usize);
                node = node.with(&self.matchings[chosen.expect("it is one of the choices")]);
                weight *= f64::from(choices);
                counts[node.edges] += weight;
            }
        }
        counts
    }
}

impl Members for Simple {
    fn sizes(&self) -> RangeInclusive<usize> {
        self.sizes.clone()
    }

    fn counts(&self) -> Vec<f64> {
        let mut counts = self.estimates();
        counts[..*self.sizes.start()].fill(0.0);
        counts
    }

    fn has_exact_counts(&self) -> bool {
        false
    }

    fn walk(&self, size: usize, share: Share, visit: Visit) -> ControlFlow<()> {
        let estimates = self.estimates();
        let mut walk = Walk {
            simple: self,
            size,
            turns: share.turns(),
            level: share.level(size, |edges| estimates[edges]),
            member: [[0; 3]; ROOM],
            branches_of: vec![None; 1 << self.sizes.end()],
            branches: Vec::new(),
            endings: Vec::new(),
            visit,
        };
        let renamings = self.renamings();
        walk.with_care(self.root(), &renamings.iter().map(Vec::as_slice).collect::<Vec<_>>(), false)
    }

    fn spell(&self, part: Part) -> String {
        self.vertices.spell_contact(part)
    }
}

/// A graph on the way.
#[derive(Clone, Copy)]
struct Node {
    /// The matchings that have none of its edges, and those of them that may come next.
    unused: Matchings,
    next: Matchings,
    edges: usize,
    edge_set: usize,
    time: usize,
}

impl Node {
    fn with(self, matching: &Matching) -> Self {
        let unused = self.unused & matching.disjoint;
        let edges = self.edges + matching.edges.len();
        let edge_set = self.edge_set | matching.edge_set;
        Self { unused, next: unused & matching.touching, edges, edge_set, time: self.time + 1 }
    }
}

/// The endings that start with one matching.
struct Branch {
    matching: usize,
    endings: Range<usize>,
}

const ROOM: usize = MOST_EDGES + Packed::MOST + 1;

struct Walk<'a> {
    simple: &'a Simple,
    size: usize,
    turns: Turns,
    /// The shares take turns at the graphs that are the first on their paths with so many edges.
    level: usize,
    member: [Part; ROOM],
    /// For each set of edges that lacks only a few, its branches once they are known.
    branches_of: Vec<Option<Range<u32>>>,
    branches: Vec<Branch>,
    /// Their times count from 1.
    endings: Vec<Packed>,
    visit: Visit<'a>,
}

impl Walk<'_> {
    fn choices(&self, node: Node) -> impl Iterator<Item = usize> + use<> {
        members_of(node.next & self.simple.within[self.size - node.edges])
    }

    fn add(&mut self, node: Node, number: usize) -> Node {
        let matching = &self.simple.matchings[number];
        matching.packed.write(node.time + 1, &mut self.member[node.edges..]);
        node.with(matching)
    }

    /// Goes on from a graph that some `renamings` leave as it is, or that is not yet known to be
    /// this share's own.
    fn with_care(&mut self, node: Node, renamings: &[&[u8]], mut is_own: bool) -> ControlFlow<()> {
        if !is_own && node.edges >= self.level {
            is_own = self.turns.takes_next();
            if !is_own {
                return ControlFlow::Continue(());
            }
        }
        if node.edges == self.size {
            return (self.visit)(&self.member[..self.size]);
        }
        if is_own && renamings.is_empty() {
            return self.freely(node);
        }
        for number in self.choices(node) {
            let image = |renaming: &[u8]| usize::from(renaming[number]);
            if renamings.iter().all(|renaming| image(renaming) >= number) {
                let mut kept = renamings.to_vec();
                kept.retain(|renaming| image(renaming) == number);
                let next = self.add(node, number);
                self.with_care(next, &kept, is_own)?;
            }
        }
        ControlFlow::Continue(())
    }

    fn freely(&mut self, node: Node) -> ControlFlow<()> {
        if node.edges == self.size {
            return (self.visit)(&self.member[..self.size]);
        }
        if self.simple.sizes.end() - node.edges <= Packed::MOST {
            return self.end(node);
        }
        for number in self.choices(node) {
            let next = self.add(node, number);
            self.freely(next)?;
        }
        ControlFlow::Continue(())
    }

    fn end(&mut self, node: Node) -> ControlFlow<()> {
        let known = self.branches_of[node.edge_set].clone();
        let branches = known.unwrap_or_else(|| self.find_branches(node));
        for branch in &self.branches[branches.start as usize..branches.end as usize] {
            if node.next >> branch.matching & 1 == 1 {
                for ending in &self.endings[branch.endings.clone()] {
                    ending.write(node.time, &mut self.member[node.edges..]);
                    (self.visit)(&self.member[..self.size])?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Finds the endings of any graph that has the edges of `node`.
    fn find_branches(&mut self, node: Node) -> Range<u32> {
        let any = Node { next: node.unused, time: 0, ..node };
        let first = self.branches.len() as u32;
        for matching in self.choices(any) {
            let start = self.endings.len();
            let next = self.add(any, matching);
            self.find_endings(next, node.edges);
            self.branches.push(Branch { matching, endings: start..self.endings.len() });
        }
        self.branches_of[node.edge_set].insert(first..self.branches.len() as u32).clone()
    }

    fn find_endings(&mut self, node: Node, start: usize) {
        if node.edges == self.size {
            self.endings.push(Packed::of(&self.member[start..self.size]));
        }
        for number in self.choices(node) {
            let next = self.add(node, number);
            self.find_endings(next, start);
        }
    }
}
