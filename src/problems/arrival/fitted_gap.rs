//! Flooding against the best policy, on the best routes of a recorded network.

use indexmap::IndexSet;

use super::{exact_arrival, mdp_policy, paper, recording::Recording};
use crate::{
    catalog::{
        Answer, Bounds, Checked, Kind, Metric, Needs, Problem, Refusal, Solver, Task, builtin,
    },
    graph::{Edge, Graph, RandomEdges, Span, Vertex, search::dijkstra},
    params,
};

/// The searches for a further route. Each doubles the lengths of the last one's edges.
const SEARCHES: usize = 32;

params! {
    struct Model {
        /// The length of one day of the model, in the file's times.
        day: Span;
        /// Whether to leave out the days without any contact, such as nights.
        skip_idle: bool = true;
        /// The days that an edge of the model remembers.
        memory: usize = 1 => Bounds::at_least(0.0).at_most(8.0);
        /// The most edges to keep, unless the best route alone has more.
        max_edges: usize = 5 => Bounds::at_least(1.0).at_most(64.0);
    }
}

const FLOODING: Metric =
    Metric::new("flooding", "The expected arrival of a flood in the model.").unit("days");
const POLICY: Metric =
    Metric::new("policy", "The expected arrival under a best policy in the model.").unit("days");
const KEPT_EDGES: Metric = Metric::new("kept_edges", "The edges of the model.");
const ROUTES: Metric = Metric::new("routes", "The routes that were kept, each with a new edge.");

static PROBLEM: Problem = Problem::new(
    "fitted-gap",
    "How much later than a flood one traveller arrives, in a model of a few recorded edges. The \
     model keeps routes of few hops from the source to the target, the quickest first. Each edge gets \
     its maximum-likelihood law, and has been absent before day 1. The checker verifies only that \
     the flood is not later, so the level of checking is `no`.",
    &[Kind::Contacts],
    &[FLOODING, POLICY],
)
.params::<Model>()
.needs(Needs::SourceAndTarget)
.graded_checker(|_, answer| {
    let (flooding, policy) = (answer.number(FLOODING)?, answer.number(POLICY)?);
    match (0.0..=policy * (1.0 + 1e-6)).contains(&flooding) {
        true => Ok(Checked::No),
        false => Err(format!("no flood takes {flooding} days where one traveller takes {policy}")),
    }
});

builtin!(
    Solver::new(
        "policy-fitted",
        "Fits edges with memory to the best routes among recorded contacts, and solves both \
         arrivals exactly. It uses `arrival-exact` and `policy-mdp`, and has their limits.",
        &PROBLEM,
        solve,
    )
    .source(paper!("§2.1 and Theorem 16; the fit is this project's own"))
    .metrics(&[KEPT_EDGES, ROUTES])
);

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let Model { day, skip_idle, memory, max_edges } = task.params();
    let (graph, source, target) = (task.contacts()?.graph(), task.source()?, task.target()?);
    let recording = Recording::of(task, day, skip_idle)?;
    // No route waits longer than this, so waits only decide between routes of equal hops.
    let longest = recording.length as f64 * graph.vertex_count() as f64;
    let lengths = graph.edges().map(|(edge, ..)| 1.0 + recording.share(edge).recip() / longest);
    let (edges, routes) = best_routes(graph, lengths.collect(), [source, target], max_edges);

    let ends = edges.iter().map(|&edge| graph.ends(edge)).collect();
    let laws = edges.iter().map(|&edge| recording.law(edge, memory)).collect();
    let model = RandomEdges::new(Graph::new(graph.vertex_count(), ends, graph.is_directed()), laws);
    let flood = exact_arrival(&model, source, target)?;
    Ok(Answer::new()
        .with(FLOODING, flood.expected_arrival)
        .with(POLICY, mdp_policy(&model, source, target)?.expected_arrival())
        .with(KEPT_EDGES, edges.len())
        .with(ROUTES, routes))
}

/// The edges of short and different routes, and the number of those.
fn best_routes(
    graph: &Graph,
    mut lengths: Vec<f64>,
    [source, target]: [Vertex; 2],
    max_edges: usize,
) -> (IndexSet<Edge>, usize) {
    let (outgoing, mut kept, mut routes) = (graph.outgoing(), IndexSet::new(), 0);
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
    (kept, routes)
}
