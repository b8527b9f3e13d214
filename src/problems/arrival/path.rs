//! The closed form for paths.

use tempolab_core::{
    catalog::{Answer, Refusal, Solver, Task},
    graph::{
        RandomEdges, Vertex,
        search::{DisjointSets, breadth_first},
    },
};

use super::{
    Unsupported,
    metrics::EXPECTED_ARRIVAL,
    problem::{ARRIVAL, paper},
    routes::Routes,
};

/// The expected foremost arrival along a path of memoryless edges: the sum of 1/p. Whatever hangs
/// off the path is ignored, so any tree will do.
///
/// Takes O(n + m log m) time. This is Lemma 8 of Akrida et al.
///
/// # Errors
/// If an edge has memory, or an edge between source and target lies on a cycle.
pub fn path_arrival(
    network: &RandomEdges,
    source: Vertex,
    target: Vertex,
) -> Result<f64, Unsupported> {
    let routes = Routes::new(network, source, target);
    if let Some(arrival) = routes.trivial_arrival() {
        return Ok(arrival);
    }
    routes.require_memoryless()?;
    let graph = network.graph();
    let tree = breadth_first(&routes.outgoing, source, |_| true);
    let path: Vec<_> = tree.links_to_root(target).map(|link| link.edge).collect();
    let mut on_path = vec![false; graph.edge_count()];
    path.iter().for_each(|&edge| on_path[edge] = true);

    // Once all other edges are joined, an edge of the path that joins nothing new lies on a cycle.
    let mut components = DisjointSets::new(graph.vertex_count());
    for &edge in routes.edges.iter().filter(|&&edge| !on_path[edge]) {
        let (u, v) = graph.ends(edge);
        components.join(u, v);
    }
    for &edge in &path {
        let (u, v) = graph.ends(edge);
        if !components.join(u, v) {
            return Err(Unsupported::NotAPath);
        }
    }
    Unsupported::unless_finite(path.iter().map(|&edge| routes.chance(edge).recip()).sum())
}

pub(crate) fn solver() -> Solver {
    Solver::new(
        "arrival-path",
        "The expected arrival along a memoryless path, as the sum of 1/p. Whatever hangs off the \
         path is ignored.",
        &ARRIVAL,
        solve,
    )
    .source(paper!("Lemma 8"))
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let arrival = path_arrival(task.random_edges()?, task.source()?, task.target()?)?;
    Ok(Answer::new().with(EXPECTED_ARRIVAL, arrival))
}
