//! The dissertation's two searches for a shortest time-respecting path, as solvers of their own.

use tempolab_core::{
    catalog::{Answer, Metric, Refusal, Solver, Task, Witness},
    graph::{Step, Time},
    params,
};

use super::{
    Family, ModulusError, Path, Penalty,
    family::Route,
    metrics::{DISTANCE, PARETO, PARETO_PAIRS, STAMPS},
    oracle::{Cost, Expansion, Pareto, Search, Timeless},
    problem::DISTANCE_PROBLEM,
    question::Lateness,
    queue_audit::{SKIPPED, STRAY, UNREACHABLE, with_audit},
};

/// A path of least total usage cost, and what it took to find.
#[derive(Debug, Clone, PartialEq)]
pub struct ShortestPath {
    /// The total usage cost. Infinite if there is no path.
    pub length: f64,
    /// The path, if there is any.
    pub path: Option<Path>,
    /// The Pareto set of arrival and length at the target, earliest first. Of the penalties, only
    /// [`Penalty::EdgeProduct`] is part of these lengths.
    pub pareto: Vec<(Time, f64)>,
    /// The pairs of a vertex and a time that the search held.
    pub nodes: usize,
    /// The arcs between them that it built or queued.
    pub arcs: usize,
}

/// A shortest path of a family under a density, by the two-dimensional Dijkstra: labels leave a heap
/// in order of length, and one is kept only if it is earlier than all before it at its vertex.
///
/// It takes O(M·|E|·log(M·|V|)) time for M time stamps, and [`Penalty::EdgeSum`] a few such searches.
/// A static family needs only Dijkstra's own algorithm, and has no Pareto set.
/// Source: Mikheev, *Modulus on temporal graphs*, Algorithms 1 to 3.
///
/// # Errors
/// Unless `density` has one finite value of at least 0 for each edge.
pub fn pareto_dijkstra(family: &Family, density: &[f64]) -> Result<ShortestPath, ModulusError> {
    let mut search = Pareto::new(family);
    let shortest = find(family, &mut search, density)?;
    Ok(ShortestPath { nodes: search.settled, arcs: search.queued, ..shortest })
}

/// The same as [`pareto_dijkstra`], by Dijkstra's algorithm on a static graph that has a copy of each
/// vertex for each time stamp.
///
/// It takes O(M·(|V| + |E|)·log(M·|V|)) time and Θ(M·|V|) memory besides the contacts.
/// Source: Mikheev, *Modulus on temporal graphs*, Procedure 1.
///
/// # Errors
/// As [`pareto_dijkstra`], or if the static graph would have more than 25 million nodes.
pub fn static_expansion(family: &Family, density: &[f64]) -> Result<ShortestPath, ModulusError> {
    let mut search = Expansion::new(family)?;
    let shortest = find(family, &mut search, density)?;
    Ok(ShortestPath { nodes: search.node_count(), arcs: search.arc_count(), ..shortest })
}

fn find(
    family: &Family,
    search: &mut dyn Search,
    density: &[f64],
) -> Result<ShortestPath, ModulusError> {
    let is_valid = |density: &f64| density.is_finite() && *density >= 0.0;
    if density.len() != family.graph().edge_count() || !density.iter().all(is_valid) {
        return Err(ModulusError::Density);
    }
    let cost = Cost::new(family, density, 0.0);
    let front = if family.is_static { Vec::new() } else { search.front(&cost) };
    let pair = |route: &Route| (family.arrival(route), route.iter().map(|&it| cost.of(it)).sum());
    let pareto = front.iter().rev().map(pair).collect();
    let found = match family.penalty {
        _ if family.is_static => family.shortest(&mut Timeless::new(family), density),
        Penalty::EdgeSum => family.shortest(search, density),
        _ => family.cheapest(front, density),
    };
    let found = found.filter(|found| found.length.is_finite());
    if found.is_none() {
        match family.is_static {
            true => family.confirm_empty(&mut Timeless::new(family))?,
            false => family.confirm_empty(&mut Pareto::new(family))?,
        }
    }
    let length = found.as_ref().map_or(f64::INFINITY, |found| found.length);
    let path = found.map(|found| family.path(&found.route));
    Ok(ShortestPath { length, path, pareto, nodes: 0, arcs: 0 })
}

const NODES: Metric =
    Metric::new("nodes", "The pairs of a vertex and a time that the search held.");
const ARCS: Metric = Metric::new("arcs", "The arcs between them that it built or queued.");

params! {
    struct Options {
        /// Whether to compare the queued virtual nodes with those that Proposition 1 names.
        audit: bool = false;
    }
}

pub(crate) fn distance_pareto_solver() -> Solver {
    Solver::new(
        "distance-pareto",
        "The shortest time-respecting path by the two-dimensional Dijkstra and its Pareto set.",
        &DISTANCE_PROBLEM,
        solve_pareto,
    )
    .source("Mikheev, Modulus on temporal graphs, Algorithms 1 to 3")
    .params::<Options>()
    .metrics(&[PARETO_PAIRS, STAMPS, NODES, ARCS, STRAY, SKIPPED, UNREACHABLE])
    .effort(&[NODES, ARCS, STRAY, SKIPPED, UNREACHABLE])
    .curves(&[PARETO])
}

pub(crate) fn distance_expansion_solver() -> Solver {
    Solver::new(
        "distance-expansion",
        "The shortest time-respecting path by Dijkstra on a static graph with a layer for each \
         time stamp.",
        &DISTANCE_PROBLEM,
        |task| solve(task, static_expansion),
    )
    .source("Mikheev, Modulus on temporal graphs, Procedure 1")
    .metrics(&[PARETO_PAIRS, STAMPS, NODES, ARCS])
    .effort(&[NODES, ARCS])
    .curves(&[PARETO])
}

fn solve_pareto(task: &Task) -> Result<Answer, Refusal> {
    let answer = solve(task, pareto_dijkstra)?;
    if !task.params::<Options>().audit {
        return Ok(answer);
    }
    let family = task.params::<Lateness>().family(task)?;
    Ok(with_audit(answer, &family, &lengths(&family)))
}

/// The length 1 / σ of each edge.
fn lengths(family: &Family) -> Vec<f64> {
    family.graph().edges().map(|(edge, ..)| family.network.weight(edge).recip()).collect()
}

fn solve(
    task: &Task,
    search: fn(&Family, &[f64]) -> Result<ShortestPath, ModulusError>,
) -> Result<Answer, Refusal> {
    let family = task.params::<Lateness>().family(task)?;
    let network = family.network;
    let graph = family.graph();
    let ShortestPath { length, path, pareto, nodes, arcs } = search(&family, &lengths(&family))?;
    let journey = path.map(|Path { edges, times }| {
        let steps = edges.into_iter().zip(times).scan(family.source, |here, (edge, time)| {
            let (u, v) = graph.ends(edge);
            let from = std::mem::replace(here, if *here == u { v } else { u });
            Some(Step { from, to: *here, time })
        });
        Witness::Journey(steps.collect())
    });
    Ok(Answer::new()
        .with(DISTANCE, length)
        .with(PARETO_PAIRS, pareto.len())
        .with(STAMPS, family.stamp_count())
        .with(NODES, nodes)
        .with(ARCS, arcs)
        .with_curve(PARETO, pareto.iter().map(|&(time, it)| (network.clock().real(time), it)))
        .with_witness(journey))
}
