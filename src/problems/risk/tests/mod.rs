//! Property tests against brute force, and the networks that they share.

mod measures;
mod on_time;
mod paths;

use proptest::prelude::*;
use tempolab_core::{
    catalog::{Instance, Network},
    graph::{Distribution, Graph, TravelTimes, Vertex},
};

const VERTICES: usize = 6;
const SOURCE: Vertex = Vertex::new(0);
const TARGET: Vertex = Vertex::new(VERTICES - 1);

/// Times of up to three values, at most `latest`. Many are 0, some of them for certain.
fn times(latest: usize) -> impl Strategy<Value = Distribution> {
    let time = prop_oneof![1 => Just(0), 3 => 0..=latest];
    let point = (time, (1..10).prop_map(f64::from));
    prop::collection::vec(point, 1..=3).prop_map(|points| Distribution::from_points(&points))
}

/// Small networks with loops, parallel arcs, cycles of time 0 and arcs of cost 0.
fn networks(latest: usize) -> impl Strategy<Value = TravelTimes> {
    let vertex = || (0..VERTICES).prop_map(Vertex::new);
    let arc = ((vertex(), vertex()), (times(latest), (0..6).prop_map(f64::from)));
    prop::collection::vec(arc, 4..26).prop_map(|arcs| {
        let (ends, (times, costs)) = arcs.into_iter().unzip();
        TravelTimes::new(Graph::new(VERTICES, ends, true), times, costs)
    })
}

fn instance(network: &TravelTimes) -> Instance {
    Instance::numbered(Network::TravelTimes(network.clone()), SOURCE, TARGET)
}

fn network_of(instance: &Instance) -> &TravelTimes {
    let Network::TravelTimes(network) = instance.network() else { panic!("expected travel times") };
    network
}

fn close(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-9 * a.abs().min(b.abs()).max(1.0)
}
