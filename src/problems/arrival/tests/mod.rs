mod brute_force;
mod checkers;
mod flooding;
mod generators;
mod policies;
mod sampling;

use proptest::prelude::*;
use tempolab_core::{
    catalog::{Instance, Network, Refusal},
    graph::{EdgeLaw, Graph, RandomEdges, Vertex},
};
use tempolab_testing::{cases, generate, read, solve};

use super::{metrics::*, *};

const SOURCE: Vertex = Vertex::new(0);
const TARGET: Vertex = Vertex::new(1);

/// Small multigraphs with loops, directed or not, and with edges that are certain or impossible.
fn networks(vertices: usize, edges: usize, memory: usize) -> impl Strategy<Value = RandomEdges> {
    let chance = || prop::sample::select(vec![0.0, 0.2, 0.35, 0.5, 0.6, 0.9, 1.0]);
    let law = (0..=memory).prop_flat_map(move |k| {
        (prop::collection::vec(chance(), 1 << k), 0..1_usize << k)
            .prop_map(|(table, history)| EdgeLaw::new(table, history).unwrap())
    });
    let vertex = || (0..vertices).prop_map(Vertex::new);
    let rows = prop::collection::vec(((vertex(), vertex()), law), edges - 1..=edges);
    (rows, prop::bool::weighted(0.3)).prop_map(move |(rows, directed)| {
        let (ends, laws) = rows.into_iter().unzip();
        RandomEdges::new(Graph::new(vertices, ends, directed), laws)
    })
}

fn instance(network: &RandomEdges) -> Instance {
    Instance::numbered(Network::RandomEdges(network.clone()), SOURCE, TARGET)
}

fn network_of(instance: &Instance) -> &RandomEdges {
    let Network::RandomEdges(network) = instance.network() else { panic!("expected random edges") };
    network
}

/// A solver's expected arrival, which its checker has accepted.
fn value(line: &str, instance: &Instance) -> f64 {
    solve(line, instance).unwrap().number(EXPECTED_ARRIVAL).unwrap()
}

fn refusal(line: &str, instance: &Instance) -> String {
    match solve(line, instance) {
        Err(Refusal::Unsupported(reason)) => reason,
        other => panic!("{line} gave {other:?}"),
    }
}

#[track_caller]
fn assert_close(a: f64, b: f64, tolerance: f64) {
    assert!(a == b || (a - b).abs() <= tolerance * a.min(b), "{a} is not {b}");
}

const SOLVERS: [&str; 6] = [
    "arrival-path",
    "arrival-exact",
    "arrival-series-parallel",
    "arrival-monte-carlo",
    "policy-memoryless",
    "policy-mdp",
];

#[test]
fn an_unreachable_target_is_infinitely_far_and_the_source_is_no_distance() {
    for solver in SOLVERS {
        let file = "u,v,p\ns,a,0.5\na,y,0\ny,s,1\n";
        assert_eq!(value(solver, &read(file, "directed=true")), f64::INFINITY, "{solver}");
        assert_eq!(value(solver, &read(file, "target=s")), 0.0, "{solver}");
    }
}

#[test]
fn an_overflow_does_not_pass_for_never() {
    for solver in SOLVERS {
        assert!(
            refusal(solver, &read("u,v,p\ns,a,1e-308\na,y,1e-308\n", "")).contains("precision")
        );
    }
}

#[test]
fn a_bad_row_is_named() {
    for (file, fault) in [
        ("u,v,p\ns,a,0.5\na,y,1.5\n", "[0, 1]"),
        ("u,v,p,q,history\ns,a,0.5,0.5,0\na,y,0.5,-1,0\n", "[0, 1]"),
        ("u,v,table,history\ns,a,1,\na,y,0.5 2,0\n", "[0, 1]"),
        ("u,v,table,history\ns,a,1,\na,y,0.5 0.5 0.5,0\n", "no power of two"),
        ("u,v,table,history\ns,a,1,\na,y,0.5 0.5,10\n", "longer than the memory"),
    ] {
        let message = tempolab_testing::try_read(file, "").unwrap_err();
        assert!(message.starts_with("file:3:") && message.contains(fault), "{message}");
    }
}
