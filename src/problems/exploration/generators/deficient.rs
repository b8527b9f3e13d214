//! `k-edge-deficient`: any topology, less a few edges each day.

use rand::RngExt;
use tempolab_core::{
    catalog::{Args, EdgeModel, Instance, Kind, Network, Rng, Shape},
    error::Error,
    graph::{Snapshots, Time, Vertex, search::breadth_first},
};

use super::{
    adversaries::{self, Board},
    deletions::Deletions,
    parameters::Deficient,
};
use crate::{Backbone, Obstacle, lengths::sufficient_lifetime, problem::PAPER};

/// The most edges that a day may lack if every snapshot is to be connected. The cut labels that
/// show it to be connected have 64 bits, and so cannot show it for many more.
const MOST_WHILE_CONNECTED: usize = 60;

pub(crate) fn edge_model() -> EdgeModel {
    EdgeModel::new(
        "k-edge-deficient",
        "Snapshots that each lack at most k edges of a spanning tree. That backbone is a \
         breadth-first tree from a random root. Snapshots come on demand from the seed, so the \
         lifetime takes no memory.",
        &["k"],
        Kind::Snapshots,
        build,
    )
    .source(PAPER)
    .params::<Deficient>()
    .bytes_per_edge(|_| 160.0)
    .validate(|args| match args.read() {
        Deficient { k, churn, delta: None, .. } if k + churn > MOST_WHILE_CONNECTED => Err(
            format!("without `delta`, `k` and `churn` add up to at most {MOST_WHILE_CONNECTED}"),
        ),
        _ => Ok(()),
    })
    .random()
}

fn build(shape: &Shape, args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let params: Deficient = args.read();
    if shape.graph.is_directed() {
        return Err("k-edge-deficient graphs are undirected".into());
    }
    let shape = in_reading_order(shape).map_err(Error::new)?;
    let graph = &shape.graph;
    let vertices = shape.graph.vertex_count();
    let root = Vertex::new(rng.random_range(0..vertices));
    let tree = breadth_first(&graph.neighbours(), root, |_| true).parent.into_iter().flatten();
    let backbone = Backbone::new(graph, tree.map(|link| link.edge)).map_err(Error::new)?;
    let deletions = Deletions::new(graph, &backbone, &params, rng)?;

    let delta = params.delta.map_or(vertices as Time - 1, Time::from);
    let needed = sufficient_lifetime(vertices, params.k, delta) / (1.0 - params.storms);
    let lifetime = params.lifetime.unwrap_or(needed.ceil() as u32).into();
    let board =
        Board { graph, backbone: &backbone, start: shape.source, k: params.k, delta, lifetime };
    let script = adversaries::play(params.adversary, &board, deletions, rng);
    let mut network =
        Snapshots::new(graph.clone(), lifetime, move |day, missing| script.missing(day, missing));
    network.known_connected = params.delta.is_none();
    Ok(shape.instance(Network::Snapshots(network.with_backbone(backbone.edges().to_vec()))))
}

/// The same shape, numbered as a reader would number its table of contacts: vertices breadth first
/// from the source, and edges by their ends. So solvers break ties alike on both.
fn in_reading_order(shape: &Shape) -> Result<Shape, Obstacle> {
    let order = breadth_first(&shape.graph.neighbours(), shape.source, |_| true).order;
    if order.len() < shape.graph.vertex_count() {
        return Err(Obstacle::Disconnected);
    }
    let mut rank = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &vertex)| rank[vertex] = place);
    let ends = shape.graph.edges().map(|(_, u, v)| (rank[u].min(rank[v]), rank[u].max(rank[v])));
    let mut pairs: Vec<_> = ends.collect();
    pairs.sort_unstable();
    let positions = shape.positions.as_ref().map(|at| order.iter().map(|&v| at[v]).collect());
    Ok(Shape { target: Vertex::new(rank[shape.target]), positions, ..Shape::new(pairs) })
}
