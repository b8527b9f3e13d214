//! `roundabouts`: everything that one roundabout can meet on a small tree.
//!
//! A member lists the edges of the tree as `[parent, child, 0]`, and then each outage as
//! `[parent, child, step]`. Vertices are numbered in the order of the tour.

use std::ops::{ControlFlow, RangeInclusive};

use tempolab_core::{
    catalog::{Args, Bounds, Enumeration, Kind, Maker, Network, Shape},
    graph::{Edge, Snapshots, Time},
    members::{Members, Part, Share, Subsets, Visit},
    params,
};

use crate::lengths::sufficient_snapshots;

params! {
    struct Size {
        /// The number of vertices (n).
        vertices: usize => Bounds::at_least(3.0).at_most(7.0);
        /// The most edges of the tree that a day lacks. It must be at most n − 2.
        k: usize => Bounds::at_least(1.0).at_most(5.0);
    }
}

impl Size {
    fn edges(&self) -> u8 {
        self.vertices as u8 - 1
    }

    /// Those of one roundabout.
    fn steps(&self) -> u8 {
        self.edges() / self.k as u8
    }
}

pub(crate) fn enumeration() -> Enumeration {
    Enumeration::new(
        "roundabouts",
        "Every tree with every depth-first tour, and every choice of at most k missing edges for \
         each of the ⌊(n − 1)/k⌋ steps of a roundabout. Those days repeat for the lifetime of \
         Theorem 1.1. The tree is the backbone of a complete graph, so every snapshot is connected.",
        Kind::Snapshots,
        |args| Box::new(Roundabouts::new(args.read())),
        maker,
    )
    .params::<Size>()
    .validate(|args| match args.read() {
        Size { vertices, k } if k + 2 <= vertices => Ok(()),
        _ => Err("`k` must be at most `vertices` − 2, or a snapshot could fall apart".to_owned()),
    })
}

struct Roundabouts {
    size: Size,
    trees: Vec<Vec<Part>>,
    /// Each is `[0, child, step]`, since the parent depends on the tree.
    outages: Subsets,
}

impl Roundabouts {
    fn new(size: Size) -> Self {
        let (k, steps) = (size.k, size.steps());
        let in_step = |step| (1..=size.edges()).map(move |child| [0, child, step]);
        let parts = (1..=steps).flat_map(in_step).collect();
        let outages = Subsets::new(parts, k * usize::from(steps), |_| String::new())
            .only(move |set| set.chunk_by(|a, b| a[2] == b[2]).all(|step| step.len() <= k));
        Self { trees: toured_trees(size.edges()), outages, size }
    }
}

/// A tour reaches each new vertex from one on the way from the root to the last.
fn toured_trees(edges: u8) -> Vec<Vec<Part>> {
    (1..=edges).fold(vec![Vec::new()], |trees, child| {
        let mut grown = Vec::new();
        for tree in &trees {
            let up = |&vertex: &u8| (vertex > 0).then(|| parent(tree, vertex));
            let way = std::iter::successors(Some(child - 1), up);
            grown.extend(way.map(|above| [&tree[..], &[[above, child, 0]]].concat()));
        }
        grown
    })
}

fn parent(tree: &[Part], child: u8) -> u8 {
    tree[usize::from(child) - 1][0]
}

impl Members for Roundabouts {
    fn sizes(&self) -> RangeInclusive<usize> {
        let edges = usize::from(self.size.edges());
        edges..=edges + self.outages.sizes().end()
    }

    /// Each step multiplies by the ways to choose up to k edges.
    fn counts(&self) -> Vec<f64> {
        let edges = usize::from(self.size.edges());
        let mut counts = vec![0.0; self.sizes().end() + 1];
        counts[edges] = self.trees.len() as f64;
        for _ in 0..self.size.steps() {
            let before = counts.clone();
            let mut ways = 1.0;
            for lacking in 1..=self.size.k {
                ways = ways * (edges + 1 - lacking) as f64 / lacking as f64;
                counts[lacking..].iter_mut().zip(&before).for_each(|(it, old)| *it += ways * old);
            }
        }
        counts
    }

    fn has_exact_counts(&self) -> bool {
        true
    }

    fn walk(&self, size: usize, share: Share, visit: Visit) -> ControlFlow<()> {
        self.outages.walk(size - self.sizes().start(), share, &mut |outages| {
            self.trees.iter().try_for_each(|tree| {
                let placed = |&[_, child, step]: &Part| [parent(tree, child), child, step];
                visit(&tree.iter().copied().chain(outages.iter().map(placed)).collect::<Vec<_>>())
            })
        })
    }

    fn spell(&self, [parent, child, step]: Part) -> String {
        let name = |vertex| match vertex {
            0 => "s".to_owned(),
            _ if vertex == self.size.edges() => "y".to_owned(),
            _ => format!("v{vertex}"),
        };
        let edge = format!("{}-{}", name(parent), name(child));
        if step == 0 { edge } else { format!("no:{edge}@{step}") }
    }
}

fn maker(args: &Args) -> Maker {
    let size @ Size { vertices, k } = args.read();
    let steps = Time::from(size.steps());
    let lifetime = sufficient_snapshots(vertices, k, vertices as Time - 1).ceil() as Time;
    Box::new(move |member, _| {
        let (tree, outages) = member.split_at(vertices - 1);
        let tree: Vec<_> = tree.iter().map(|&[u, v, _]| (usize::from(u), usize::from(v))).collect();
        let pairs = (0..vertices).flat_map(|v| (0..v).map(move |u| (u, v)));
        let shape = Shape::new(tree.iter().copied().chain(pairs.filter(|it| !tree.contains(it))));
        let outages = outages.to_vec();
        let mut network = Snapshots::new(shape.graph.clone(), lifetime, move |day, missing| {
            let today = outages.iter().filter(|it| Time::from(it[2]) == (day - 1) % steps + 1);
            missing.extend(today.map(|&[_, child, _]| Edge::new(usize::from(child) - 1)));
        });
        network.known_connected = true;
        let backbone = (0..tree.len()).map(Edge::new).collect();
        Ok(shape.instance(Network::Snapshots(network.with_backbone(backbone))))
    })
}
