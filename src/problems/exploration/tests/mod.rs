mod checker;
mod generators;
mod lemmas;
mod solvers;

use proptest::prelude::*;
use tempolab_core::{
    catalog::{Instance, Network},
    graph::{Contacts, Edge, Graph, Snapshots, Time, Vertex},
};

fn snapshots(instance: &Instance) -> &Snapshots {
    let Network::Snapshots(network) = instance.network() else { panic!("expected snapshots") };
    network
}

fn missing(network: &Snapshots, day: Time) -> Vec<Edge> {
    let mut missing = Vec::new();
    network.missing(day, &mut missing);
    missing
}

/// Each way to cross an edge that `day` has.
fn arcs(network: &Snapshots, day: Time) -> Vec<(Vertex, Vertex)> {
    let missing = missing(network, day);
    let present = network.graph().edges().filter(|(edge, ..)| !missing.contains(edge));
    present.flat_map(|(_, u, v)| [(u, v), (v, u)]).collect()
}

/// Whether every `delta` days in a row join all pairs, by the definition. Up to 64 vertices.
fn is_connected_within(network: &Snapshots, delta: Time) -> bool {
    let count = network.graph().vertex_count();
    let days: Vec<_> = (1..=network.lifetime()).map(|day| arcs(network, day)).collect();
    days.windows(delta as usize).all(|window| {
        let mut heard: Vec<u64> = (0..count).map(|vertex| 1 << vertex).collect();
        for arcs in window {
            let before = heard.clone();
            arcs.iter().for_each(|&(u, v)| heard[v] |= before[u]);
        }
        heard.iter().all(|sources| sources.count_ones() as usize == count)
    })
}

/// Small undirected temporal graphs that keep no premise in particular.
fn arbitrary() -> impl Strategy<Value = Contacts> {
    (2..=6_usize, 1..=40_i64).prop_flat_map(|(count, lifetime)| {
        let rows = prop::collection::vec((0..count, 0..count, 1..=lifetime), 0..=150);
        rows.prop_map(move |rows| Contacts::new(count, rows, false))
    })
}

/// Trees of 2 to `most` vertices, from paths to stars.
fn trees(most: usize) -> impl Strategy<Value = Graph> {
    (prop::collection::vec(0..64_usize, 1..most), 1..=most).prop_map(|(draws, reach)| {
        let parent = |(before, draw): (usize, usize)| before - draw % reach.min(before + 1);
        Graph::from_pairs(draws.into_iter().enumerate().map(parent).zip(1..), false)
    })
}
