//! `cycle`: the topology on which one missing edge does most harm.

use std::f64::consts::TAU;

use tempolab_core::{
    catalog::{Args, Bounds, Rng, Shape, Topology},
    graph::Vertex,
    params,
};

params! {
    struct Cycle {
        /// The number of vertices.
        vertices: usize => Bounds::at_least(3.0).at_most(1e8);
    }
}

pub(crate) fn topology() -> Topology {
    Topology::new("cycle", "A cycle, with the target opposite the source.", build)
        .params::<Cycle>()
        .edges(|args| args.read::<Cycle>().vertices as f64)
}

fn build(args: &Args, _: &mut Rng) -> Shape {
    let Cycle { vertices } = args.read();
    let opposite = vertices / 2;
    let edges =
        (0..vertices).map(|v| if v < opposite { (v, v + 1) } else { ((v + 1) % vertices, v) });
    Shape { target: Vertex::new(opposite), ..Shape::new(edges) }
        .with_positions((0..vertices).map(|v| position(v, vertices)))
}

/// A vertex's place on the unit circle, where vertex 0 is on the left.
fn position(vertex: usize, vertices: usize) -> (f64, f64) {
    let (sine, cosine) = libm::sincos(TAU * vertex as f64 / vertices as f64);
    (-cosine, -sine)
}
