//! The three things that make instances: a topology with an edge model, or a whole generator.

use super::{About, Args, Instance, Kind, Network, Rng, Xy, about_builders};
use crate::{
    error::Error,
    graph::{Graph, Vertex},
};

/// Makes instances of one kind, graph and all: a gadget, or a paper's example.
pub struct Generator {
    #[doc(hidden)]
    pub about: About,
    #[doc(hidden)]
    pub kind: Kind,
    #[doc(hidden)]
    pub build: fn(&Args, &mut Rng) -> Result<Instance, Error>,
}

about_builders!(Generator);

impl Generator {
    /// A generator. The first sentence of `help` is its summary.
    pub fn new(
        name: &'static str,
        help: &'static str,
        kind: Kind,
        build: fn(&Args, &mut Rng) -> Result<Instance, Error>,
    ) -> Self {
        Self { about: About::new(name, help), kind, build }
    }
}

/// A static graph with two terminals, before an edge model is put on it.
#[derive(Debug, Clone)]
pub struct Shape {
    pub graph: Graph,
    pub source: Vertex,
    pub target: Vertex,
    pub positions: Option<Vec<Xy>>,
}

impl Shape {
    /// An undirected graph from its first vertex to its last. Under `directed`, each pair becomes
    /// an arc as it is listed, so list pairs in the direction that leads away from the source.
    pub fn new(pairs: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let graph = Graph::from_pairs(pairs, false);
        let target = Vertex::new(graph.vertex_count().saturating_sub(1));
        Self { graph, source: Vertex::new(0), target, positions: None }
    }

    pub fn with_positions(self, positions: impl IntoIterator<Item = Xy>) -> Self {
        Self { positions: Some(positions.into_iter().collect()), ..self }
    }

    /// The instance that has `network` on these vertices.
    pub fn instance(&self, network: Network) -> Instance {
        let mut instance = Instance::numbered(network, self.source, self.target);
        instance.positions.clone_from(&self.positions);
        instance
    }
}

/// A family of static graphs, which combines with any [`EdgeModel`].
pub struct Topology {
    pub about: About,
    pub build: fn(&Args, &mut Rng) -> Shape,
    /// The edges that it will have, known before it is built.
    pub edges: fn(&Args) -> f64,
}

about_builders!(Topology);

impl Topology {
    pub fn new(
        name: &'static str,
        help: &'static str,
        build: fn(&Args, &mut Rng) -> Shape,
    ) -> Self {
        Self { about: About::new(name, help), build, edges: |_| 0.0 }
    }

    pub fn edges(self, edges: fn(&Args) -> f64) -> Self {
        Self { edges, ..self }
    }
}

/// A way to make a network of any [`Topology`].
///
/// A spec picks one by giving one of its `selectors` to a topology, as in `grid` with `p`, or by
/// its name, with the parameter `topology`.
pub struct EdgeModel {
    pub about: About,
    pub selectors: &'static [&'static str],
    pub kind: Kind,
    pub build: fn(&Shape, &Args, &mut Rng) -> Result<Instance, Error>,
    /// About how many bytes it puts on each edge of the topology.
    pub bytes_per_edge: fn(&Args) -> f64,
}

about_builders!(EdgeModel);

impl EdgeModel {
    pub fn new(
        name: &'static str,
        help: &'static str,
        selectors: &'static [&'static str],
        kind: Kind,
        build: fn(&Shape, &Args, &mut Rng) -> Result<Instance, Error>,
    ) -> Self {
        Self { about: About::new(name, help), selectors, kind, build, bytes_per_edge: |_| 0.0 }
    }

    pub fn bytes_per_edge(self, bytes_per_edge: fn(&Args) -> f64) -> Self {
        Self { bytes_per_edge, ..self }
    }
}

/// Refuses to generate an instance of about this many bytes, if they are too many.
pub fn admit_instance(bytes: f64) -> Result<(), String> {
    const MOST_GIB: f64 = 4.0;
    match bytes / f64::from(1 << 30) {
        ..=MOST_GIB => Ok(()),
        gib => Err(format!(
            "the instance would take about {gib:.1} GiB, and the limit for a generated one is \
             {MOST_GIB} GiB"
        )),
    }
}
