//! The closed form for paths.

use super::{
    Unsupported,
    metrics::EXPECTED_ARRIVAL,
    problem::{ARRIVAL, paper},
    routes::Routes,
};
use crate::{
    catalog::{Answer, Refusal, Solver, Task, builtin},
    graph::{
        RandomEdges, Vertex,
        search::{DisjointSets, breadth_first},
    },
};

/// The expected foremost arrival along a path of memoryless edges: the sum of 1/p. Whatever hangs
/// off the path is ignored, so any tree will do.
///
/// Takes O(n + m log m) time. This is Lemma 8 of Akrida et al.
///
/// ```
/// use tempolab::graph::{EdgeLaw, Graph, RandomEdges, Vertex};
/// use tempolab::problems::arrival::path_arrival;
///
/// let laws = vec![EdgeLaw::memoryless(0.5), EdgeLaw::memoryless(0.25)];
/// let network = RandomEdges::new(Graph::from_pairs([(0, 1), (1, 2)], false), laws);
/// assert_eq!(path_arrival(&network, Vertex::new(0), Vertex::new(2)), Ok(6.0));
/// ```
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

builtin!(
    Solver::new(
        "arrival-path",
        "The expected arrival along a memoryless path, as the sum of 1/p. Whatever hangs off the \
         path is ignored.",
        &ARRIVAL,
        solve,
    )
    .source(paper!("Lemma 8"))
);

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let arrival = path_arrival(task.random_edges()?, task.source()?, task.target()?)?;
    Ok(Answer::new().with(EXPECTED_ARRIVAL, arrival))
}
