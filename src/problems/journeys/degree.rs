//! The degrees of the vertices: the cheapest measures to hold the others against.

use std::collections::HashSet;

use tempolab_core::{
    catalog::{Answer, Checked, Kind, Metric, Problem, Refusal, Solver, Task},
    graph::{Contacts, Vertex},
};

const DEGREE: Metric = Metric::new("degree", "The other vertices that it has a contact to.");
const TEMPORAL_DEGREE: Metric =
    Metric::new("temporal_degree", "The contacts that it can leave by.");
const MAX_DEGREE: Metric = Metric::new("max_degree", "The greatest `degree`.");

static PROBLEM: Problem = Problem::new(
    "degree",
    "The degree of each vertex, and in a directed network its out-degree. The checker counts \
     again, so every answer that passes is checked as `optimal`.",
    &[Kind::Contacts],
    &[MAX_DEGREE],
)
.per_vertex(&[DEGREE, TEMPORAL_DEGREE])
.with_travel_times()
.without_witness()
.checker(check);

pub(crate) fn solver() -> Solver {
    Solver::new("degree", "The neighbours and the contacts of every vertex.", &PROBLEM, solve)
}

/// Each contact as its tail and its head, and without direction both ways.
fn arcs(network: &Contacts) -> impl Iterator<Item = (Vertex, Vertex)> {
    let ways = if network.graph().is_directed() { 1 } else { 2 };
    network
        .contacts()
        .iter()
        .flat_map(move |it| [(it.u, it.v), (it.v, it.u)].into_iter().take(ways))
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let network = task.contacts()?;
    let mut arcs: Vec<_> = arcs(network).collect();
    arcs.sort_unstable();
    let mut degrees = vec![0.0; network.graph().vertex_count()];
    let mut temporal = degrees.clone();
    for alike in arcs.chunk_by(|a, b| a == b) {
        let (tail, _) = alike[0];
        degrees[tail] += 1.0;
        temporal[tail] += alike.len() as f64;
    }
    Ok(Answer::new()
        .with(MAX_DEGREE, degrees.iter().copied().fold(0.0, f64::max) as usize)
        .with_per_vertex(DEGREE.name, degrees)
        .with_per_vertex(TEMPORAL_DEGREE.name, temporal))
}

fn check(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let network = task.contacts()?;
    let mut heads = vec![Vec::new(); network.graph().vertex_count()];
    arcs(network).for_each(|(tail, head)| heads[tail].push(head));
    let distinct = |heads: &Vec<Vertex>| heads.iter().collect::<HashSet<_>>().len();
    let degrees: Vec<usize> = heads.iter().map(distinct).collect();
    answer.expect(MAX_DEGREE, degrees.iter().copied().max().unwrap_or(0) as f64, 0.0)?;
    for (measure, counts) in
        [(DEGREE, degrees), (TEMPORAL_DEGREE, heads.iter().map(Vec::len).collect())]
    {
        let stated = answer.per_vertex(measure.name).unwrap_or_default();
        for ((name, count), &stated) in task.instance().names().iter().zip(counts).zip(stated) {
            if stated != count as f64 {
                return Err(format!("`{}` of {name} is {count}, not {stated}", measure.name));
            }
        }
    }
    Ok(Checked::Optimal)
}
