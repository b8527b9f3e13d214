//! `decoy-tree`: a family on which the share of Lemma 3.2 comes near one half.
//!
//! Three hubs are always joined. Each of 2k + 1 leaves has an edge to each hub: one of the backbone,
//! a decoy, and a spare. The backbone's edges take turns, k at a time, so each is missing on a share
//! k / (2k + 1) of the days. The decoys are missing a little less often, so the tree that is missing
//! least takes them. But they all go on the same days, when the spares stand in.

use tempolab_core::{
    catalog::{Args, Bounds, Generator, Instance, Kind, Network, Rng, Shape},
    error::Error,
    graph::{Edge, Snapshots, Time},
    params,
};

use crate::lengths::sufficient_lifetime;

/// How often a decoy is missing, as a share of how often an edge of the backbone is.
const DECOY_RATE: f64 = 0.99;
const HUBS: usize = 3;

params! {
    struct Decoy {
        /// The number of edges of the backbone that each snapshot lacks. The graph has 2k + 4
        /// vertices.
        k: usize => Bounds::at_least(1.0).at_most(1000.0);
    }
}

pub(crate) fn generator() -> Generator {
    Generator::new(
        "decoy-tree",
        "An always-connected k-edge-deficient graph that misleads Lemma 3.2. The lemma picks the \
         spanning tree whose edges are missing least often. Here that tree lacks 2k + 1 edges on a \
         share of the days just below k / (2k + 1).",
        Kind::Snapshots,
        build,
    )
    .params::<Decoy>()
}

/// The edge from a leaf to a hub. Hub 0 has the backbone's edges, hub 1 the decoys and hub 2 the
/// spares.
fn spoke(leaf: usize, hub: usize) -> Edge {
    Edge::new(2 + HUBS * leaf + hub)
}

fn build(args: &Args, _: &mut Rng) -> Result<Instance, Error> {
    let Decoy { k } = args.read();
    let leaves = 2 * k + 1;
    let spokes = (0..leaves).flat_map(|leaf| (0..HUBS).map(move |hub| (hub, HUBS + leaf)));
    let shape = Shape::new([(0, 1), (0, 2)].into_iter().chain(spokes));
    let backbone =
        [Edge::new(0), Edge::new(1)].into_iter().chain((0..leaves).map(|it| spoke(it, 0)));

    let vertices = HUBS + leaves;
    let lifetime = sufficient_lifetime(vertices, k, vertices as Time - 1).ceil() as Time;
    let rate = DECOY_RATE * k as f64 / leaves as f64;
    let mut network = Snapshots::new(shape.graph.clone(), lifetime, move |day, missing| {
        missing.extend((0..k).map(|turn| spoke((day as usize * k + turn) % leaves, 0)));
        let decoys_go = (day as f64 * rate).floor() > ((day - 1) as f64 * rate).floor();
        missing.extend((0..leaves).map(|leaf| spoke(leaf, if decoys_go { 1 } else { 2 })));
    });
    network.known_connected = true;
    Ok(shape.instance(Network::Snapshots(network.with_backbone(backbone.collect()))))
}
