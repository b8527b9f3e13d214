//! Flooding against the best policy, on the best routes of a recorded network.

use indexmap::IndexSet;
use tempolab_core::{
    catalog::{Answer, Metric, Refusal, Solver, Task},
    graph::{Edge, Graph, RandomEdges, Vertex, search::dijkstra},
};

use super::{
    exact_arrival, mdp_policy,
    metrics::{FLOODING, TRAVELLER},
    problem::{FITTED_GAP, paper},
    question::GapModel,
    recording::Recording,
};

/// The number of searches for a route. After each, the edges of the route found become twice as
/// long, so that the next search tends to find another.
const SEARCHES: usize = 32;

const KEPT_EDGES: Metric = Metric::new("kept_edges", "The edges of the model.");
const ROUTES: Metric = Metric::new("routes", "The routes that were kept, each with a new edge.");

pub(crate) fn solver() -> Solver {
    Solver::new(
        "policy-fitted",
        "Fits edges with memory to the best routes among recorded contacts, and solves both \
         arrivals exactly. It uses `arrival-exact` and `policy-mdp`, and has their limits.",
        &FITTED_GAP,
        solve,
    )
    .source(paper!("§2.1 and Theorem 16; the fit is this project's own"))
    .metrics(&[KEPT_EDGES, ROUTES])
    .effort(&[KEPT_EDGES, ROUTES])
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let GapModel { day, skip_idle, memory, max_edges } = task.params();
    let graph = task.contacts()?.graph();
    let source = task.source()?;
    let target = task.target()?;
    let recording = Recording::of(task, day, skip_idle)?;
    // An edge's length is 1 plus its mean wait divided by `longest`. No route waits longer than
    // that in all, so waits decide only between routes of equal hops.
    let longest = recording.length as f64 * graph.vertex_count() as f64;
    let lengths = graph.edges().map(|(edge, ..)| 1.0 + recording.share(edge).recip() / longest);
    let KeptRoutes { edges, count } =
        best_routes(graph, lengths.collect(), [source, target], max_edges);

    let ends = edges.iter().map(|&edge| graph.ends(edge)).collect();
    let laws = edges.iter().map(|&edge| recording.law(edge, memory)).collect();
    let model = RandomEdges::new(Graph::new(graph.vertex_count(), ends, graph.is_directed()), laws);
    let flood = exact_arrival(&model, source, target)?;
    Ok(Answer::new()
        .with(FLOODING, flood.expected_arrival)
        .with(TRAVELLER, mdp_policy(&model, source, target)?.expected_arrival())
        .with(KEPT_EDGES, edges.len())
        .with(ROUTES, count))
}

struct KeptRoutes {
    edges: IndexSet<Edge>,
    count: usize,
}

/// Short routes, each with an edge that those before it lack, as long as they fit in `max_edges`.
fn best_routes(
    graph: &Graph,
    mut lengths: Vec<f64>,
    [source, target]: [Vertex; 2],
    max_edges: usize,
) -> KeptRoutes {
    let outgoing = graph.outgoing();
    let mut kept = IndexSet::new();
    let mut routes = 0;
    for _ in 0..SEARCHES {
        let tree = dijkstra(&outgoing, source, |edge| lengths[edge]);
        let route: Vec<_> = tree.links_to_root(target).map(|link| link.edge).collect();
        let new = route.iter().filter(|&edge| !kept.contains(edge)).count();
        if new > 0 && (kept.is_empty() || kept.len() + new <= max_edges) {
            kept.extend(route.iter().copied());
            routes += 1;
        }
        route.iter().for_each(|&edge| lengths[edge] *= 2.0);
    }
    KeptRoutes { edges: kept, count: routes }
}
