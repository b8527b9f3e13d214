//! Parallel compositions of paths, and the one that separates flooding from the best policy.

use tempolab_core::{
    catalog::{Args, Bounds, Generator, Instance, Kind, Network, Rng, Shape, Topology},
    error::Error,
    graph::{EdgeLaw, RandomEdges},
    params,
};

use crate::problem::paper;

params! {
    struct Paths {
        /// The number of paths.
        paths: usize => Bounds::at_least(1.0).at_most(1e4);
        /// The number of edges of each path.
        length: usize => Bounds::at_least(1.0).at_most(1e4);
    }
}

pub(crate) fn parallel_paths_topology() -> Topology {
    Topology::new(
        "parallel-paths",
        "Paths of equal length that share only the source and the target.",
        |args, _| parallel_paths(args.read()),
    )
    .source(paper!("§3.2.2"))
    .params::<Paths>()
    .edges(|args| {
        let Paths { paths, length } = args.read();
        (paths * length) as f64
    })
}

fn parallel_paths(Paths { paths, length }: Paths) -> Shape {
    let inner = length - 1;
    let target = paths * inner + 1;
    let spacing = 0.75 * length as f64 / paths as f64;
    let mut edges = Vec::with_capacity(paths * length);
    let mut positions = vec![(0.0, 0.0)];
    for path in 0..paths {
        let level = (path as f64 - (paths - 1) as f64 / 2.0) * spacing;
        let mut here = 0;
        for step in 1..length {
            let next = path * inner + step;
            edges.push((here, next));
            positions.push((step as f64, level));
            here = next;
        }
        edges.push((here, target));
    }
    positions.push((length as f64, 0.0));
    Shape::new(edges).with_positions(positions)
}

params! {
    struct Gap {
        /// The number of vertices (n).
        vertices: usize => Bounds::at_least(3.0).at_most(1e7);
        /// How rare the edges at the target are. Each is there on a day with the chance
        /// n^(−rarity).
        rarity: f64 = 0.9 => Bounds::at_least(0.0).at_most(10.0);
    }
}

pub(crate) fn policy_gap_generator() -> Generator {
    Generator::new(
        "policy-gap",
        "Paths of two edges, of which the first is always there and the second rarely. Flooding \
         waits on all of them at once, and a traveller on one.",
        Kind::RandomEdges,
        gap,
    )
    .source(paper!("§2.1"))
    .params::<Gap>()
}

fn gap(args: &Args, _: &mut Rng) -> Result<Instance, Error> {
    let Gap { vertices, rarity } = args.read();
    let shape = parallel_paths(Paths { paths: vertices - 2, length: 2 });
    let rare = libm::pow(vertices as f64, -rarity);
    let law = |(_, _, head)| EdgeLaw::memoryless(if head == shape.target { rare } else { 1.0 });
    let laws = shape.graph.edges().map(law).collect();
    Ok(shape.instance(Network::RandomEdges(RandomEdges::new(shape.graph.clone(), laws))))
}
