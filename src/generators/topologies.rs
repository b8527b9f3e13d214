//! Families of static graphs.

use std::f64::consts::TAU;

use rand::RngExt;
use tempolab_core::{
    catalog::{Args, Bounds, Rng, Shape, Topology},
    graph::Vertex,
    params,
};

const SIZES: Bounds = Bounds::at_least(1.0).at_most(1e8);

params! {
    struct Edges {
        /// The number of edges.
        edges: usize => SIZES;
    }
}

fn given_edges(args: &Args) -> f64 {
    args.read::<Edges>().edges as f64
}

pub(crate) fn path_topology() -> Topology {
    Topology::new("path", "A path from the source to the target.", path)
        .params::<Edges>()
        .edges(given_edges)
}

fn path(args: &Args, _: &mut Rng) -> Shape {
    let Edges { edges } = args.read();
    Shape::new((0..edges).map(|v| (v, v + 1))).with_positions((0..=edges).map(|v| (v as f64, 0.0)))
}

params! {
    struct Grid {
        /// The number of vertices in a row.
        width: usize => Bounds::at_least(2.0).at_most(1e4);
        /// The number of vertices in a column. By default it is the width.
        height: Option<usize> => Bounds::at_least(1.0).at_most(1e4);
    }
}

pub(crate) fn grid_topology() -> Topology {
    Topology::new("grid", "A grid, from its upper left to its lower right corner.", grid)
        .params::<Grid>()
        .edges(|args| {
            let Grid { width, height } = args.read();
            let height = height.unwrap_or(width);
            (2 * width * height - width - height) as f64
        })
}

fn grid(args: &Args, _: &mut Rng) -> Shape {
    let Grid { width, height } = args.read();
    let count = width * height.unwrap_or(width);
    let mut pairs = Vec::new();
    for v in 0..count {
        if v % width + 1 < width {
            pairs.push((v, v + 1));
        }
        if v + width < count {
            pairs.push((v, v + width));
        }
    }
    Shape::new(pairs).with_positions((0..count).map(|v| ((v % width) as f64, (v / width) as f64)))
}

pub(crate) fn series_parallel_topology() -> Topology {
    Topology::new(
        "series-parallel",
        "A random two-terminal series-parallel graph. It grows from one edge: each step picks an \
         edge, and with equal chances subdivides it or puts a path of two edges beside it, so no \
         two edges are parallel.",
        series_parallel,
    )
    .params::<Edges>()
    .edges(given_edges)
    .random()
}

fn series_parallel(args: &Args, rng: &mut Rng) -> Shape {
    let Edges { edges } = args.read();
    let mut pairs = vec![(0, 1)];
    let mut middle = 2;
    while pairs.len() < edges {
        let chosen = rng.random_range(0..pairs.len());
        let (u, v) = pairs[chosen];
        if pairs.len() + 2 <= edges && rng.random() {
            pairs.push((u, middle));
        } else {
            pairs[chosen] = (u, middle);
        }
        pairs.push((middle, v));
        middle += 1;
    }
    Shape { target: Vertex::new(1), ..Shape::new(pairs) }
}

params! {
    struct Complete {
        /// The number of vertices.
        vertices: usize => Bounds::at_least(2.0).at_most(1e4);
    }
}

pub(crate) fn complete_topology() -> Topology {
    Topology::new("complete", "The complete graph.", complete).params::<Complete>().edges(|args| {
        let Complete { vertices } = args.read();
        (vertices * (vertices - 1) / 2) as f64
    })
}

fn complete(args: &Args, _: &mut Rng) -> Shape {
    let Complete { vertices } = args.read();
    let angles = (0..vertices).map(|v| TAU * v as f64 / vertices as f64);
    Shape::new((0..vertices).flat_map(|v| (0..v).map(move |u| (u, v))))
        .with_positions(angles.map(|angle| (-libm::cos(angle), -libm::sin(angle))))
}

params! {
    struct Connected {
        /// The number of vertices.
        vertices: usize => Bounds::at_least(2.0).at_most(1e8);
        /// The number of edges, which replaces `degree`.
        edges: Option<usize> => SIZES;
        /// The mean degree, as far as a connected simple graph allows it.
        degree: f64 = 4 => Bounds::above(0.0);
    }
}

impl Connected {
    /// The fewest and the most edges that a connected simple graph can have.
    fn edge_range(&self) -> (usize, usize) {
        (self.vertices - 1, self.vertices * (self.vertices - 1) / 2)
    }

    fn edge_count(&self) -> usize {
        let (least, most) = self.edge_range();
        let by_degree = (self.degree * self.vertices as f64 / 2.0).round() as usize;
        self.edges.unwrap_or(by_degree).clamp(least, most)
    }
}

pub(crate) fn random_topology() -> Topology {
    Topology::new(
        "random",
        "A random connected graph. Each vertex joins a uniformly chosen earlier one, and further \
         edges join uniformly chosen pairs.",
        connected,
    )
    .params::<Connected>()
    .edges(|args| args.read::<Connected>().edge_count() as f64)
    .random()
    .validate(|args| {
        let params: Connected = args.read();
        let (least, most) = params.edge_range();
        match params.edges {
            Some(edges) if !(least..=most).contains(&edges) => Err(format!(
                "a connected graph on {} vertices has {least} to {most} edges, not {edges}",
                params.vertices
            )),
            _ => Ok(()),
        }
    })
}

fn connected(args: &Args, rng: &mut Rng) -> Shape {
    let params: Connected = args.read();
    let vertices = params.vertices;
    let edges = params.edge_count();
    let mut pairs: Vec<_> = (1..vertices).map(|v| (rng.random_range(0..v), v)).collect();
    let mut taken: hashbrown::HashSet<_> = pairs.iter().copied().collect();
    while pairs.len() < edges {
        let u = rng.random_range(0..vertices);
        let v = rng.random_range(0..vertices);
        if u != v && taken.insert((u.min(v), u.max(v))) {
            pairs.push((u.min(v), u.max(v)));
        }
    }
    Shape::new(pairs)
}
