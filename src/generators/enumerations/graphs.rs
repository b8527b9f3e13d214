//! `graphs`: every small connected graph.

use tempolab_core::{
    catalog::{Args, Bounds, Enumeration, Shape},
    graph::{Vertex, search::DisjointSets},
    members::{Members, Part, Subsets},
    params,
};

use super::{MOST_VERTICES, Vertices};

params! {
    struct Params {
        /// The number of vertices, with `s` and `y`.
        vertices: usize => Bounds::at_least(2.0).at_most(MOST_VERTICES as f64);
        /// The most edges. By default any number.
        max_edges: Option<usize>;
    }
}

pub(crate) fn enumeration() -> Enumeration {
    Enumeration::of_shapes(
        "graphs",
        "Every connected undirected graph on some vertices. Graphs that differ only in the names \
         of vertices other than `s` and `y` count as one. What the edge model draws, it draws once \
         for each graph.",
        members,
        shape,
    )
    .params::<Params>()
    .validate(|args| match args.read() {
        Params { vertices, max_edges: Some(edges) } if edges < vertices - 1 => Err(format!(
            "a connected graph on {vertices} vertices has at least {} edges",
            vertices - 1
        )),
        _ => Ok(()),
    })
}

fn members(args: &Args) -> Box<dyn Members> {
    let Params { vertices: count, max_edges } = args.read();
    let vertices = Vertices { count, has_terminals: true, directed: false };
    let parts = vertices.pairs().into_iter().map(|[u, v]| [u, v, 0]).collect();
    let most = max_edges.unwrap_or(usize::MAX);
    let subsets = Subsets::new(parts, most, move |part| vertices.spell_edge(part))
        .up_to(&vertices.renamings(), |renaming, part| vertices.rename(renaming, part))
        .only(move |edges| is_connected(count, edges));
    Box::new(subsets)
}

fn is_connected(vertices: usize, edges: &[Part]) -> bool {
    let mut components = DisjointSets::new(vertices);
    for &[u, v, _] in edges {
        components.join(Vertex::new(u.into()), Vertex::new(v.into()));
    }
    components.count() == 1
}

fn shape(_: &Args, edges: &[Part]) -> Shape {
    let pairs = edges.iter().map(|&[u, v, _]| (u.into(), v.into()));
    Shape { target: Vertex::new(1), ..Shape::new(pairs) }
}
