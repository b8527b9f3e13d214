//! `resource-gadget`: deterministic resource-constrained paths as paths of least risk (Theorem 4).

use rand::RngExt;
use tempolab_core::{
    catalog::{Args, Bounds, EdgeModel, Instance, Kind, Metric, Network, Rng, Shape},
    error::Error,
    graph::{Distribution, Graph, TravelTimes, Vertex, search::MinHeap},
    params,
};

params! {
    struct Gadget {
        /// The most resource R that a path may use.
        capacity: usize => Bounds::at_least(0.0).at_most(1e4);
        /// An arc's resource is uniform from 0 to this.
        max_resource: usize = 10 => Bounds::at_least(0.0).at_most(1e4);
        /// An arc's cost is uniform from 1 to this.
        max_cost: usize = 10 => Bounds::at_least(1.0).at_most(1e4);
    }
}

pub(super) const OPTIMUM: Metric = Metric::new(
    "constrained_cost",
    "The least cost of a path within the capacity, by a deterministic solver. `inf` if there is none.",
);
pub(super) const SCALE: Metric =
    Metric::new("cost_scale", "C: an arc of cost c overruns with probability 1 − exp(−c/C).");

pub(crate) fn edge_model() -> EdgeModel {
    EdgeModel::new(
        "resource-gadget",
        "A deterministic resource-constrained path problem, as a problem of least risk. An arc of \
         resource r and cost c takes the time r with probability exp(−c/C), and otherwise R + 1, where \
         R is the capacity and C the sum of all costs. Under the measure `late` with the deadline \
         R + 1, a path of cost c has the risk 1 − exp(−c/C) if it is within the capacity, and 1 if \
         not. The idea is the paper's; this construction is the project's own.",
        &["capacity"],
        Kind::TravelTimes,
        build,
    )
    .source("Parmentier and Meunier, Stochastic shortest paths and risk measures, Theorem 4")
    .params::<Gadget>()
    .bytes_per_edge(|args| {
        // Two arcs, each with a mass for every time between its resource and the capacity.
        let Gadget { capacity, max_resource, .. } = args.read();
        2.0 * (80.0 + 8.0 * capacity.max(max_resource / 2) as f64)
    })
    .metrics(&[OPTIMUM, SCALE])
    .random()
}

fn build(shape: &Shape, args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let Gadget { capacity, max_resource, max_cost } = args.read();
    let graph = TravelTimes::arcs_of(&shape.graph);
    let draw = |_| (rng.random_range(0..=max_resource), rng.random_range(1..=max_cost) as f64);
    let (resources, costs): (Vec<_>, Vec<_>) = graph.edges().map(draw).unzip();
    let optimum =
        cheapest_within(&graph, [shape.source, shape.target], &resources, &costs, capacity);

    let scale: f64 = costs.iter().sum();
    let time = |(&resource, &cost): (&usize, &f64)| {
        let overrun = -libm::expm1(-cost / scale);
        Distribution::from_points(&[(resource, 1.0 - overrun), (capacity + 1, overrun)])
    };
    let times = resources.iter().zip(&costs).map(time).collect();
    let network = Network::TravelTimes(TravelTimes::new(graph, times, costs));
    Ok(shape.instance(network).with_fact(OPTIMUM, optimum).with_fact(SCALE, scale))
}

/// The least cost of a path that uses at most `capacity`. Paths come in order of cost, so one
/// matters only if it uses less than all before it at its vertex.
fn cheapest_within(
    graph: &Graph,
    [source, target]: [Vertex; 2],
    resources: &[usize],
    costs: &[f64],
    capacity: usize,
) -> f64 {
    let outgoing = graph.outgoing();
    let mut to_beat = vec![capacity + 1; graph.vertex_count()];
    let mut queue = MinHeap::default();
    queue.push(0.0, (0, source));
    while let Some((cost, (used, vertex))) = queue.pop() {
        if used >= to_beat[vertex] {
            continue;
        } else if vertex == target {
            return cost;
        }
        to_beat[vertex] = used;
        for link in &outgoing[vertex] {
            queue.push(cost + costs[link.edge], (used + resources[link.edge], link.vertex));
        }
    }
    f64::INFINITY
}
