//! The best policy without memory, settled in order of value as in Dijkstra's algorithm.

use tempolab_core::{
    catalog::{Answer, Drawing, Ink, Metric, Refusal, Solver, Task},
    graph::{Adjacency, Link, RandomEdges, Vertex, search::MinHeap},
};

use super::witness::{StateValue, witness};
use crate::{
    Unsupported,
    metrics::EXPECTED_ARRIVAL,
    problem::{POLICY, paper},
    routes::constant_chance,
    states::Odds,
};

/// The result of [`memoryless_policy`]: a best policy from every vertex.
#[derive(Debug, Clone)]
pub struct MemorylessPolicy {
    values: Vec<f64>,
    preferences: Adjacency,
    steps: u64,
}

impl MemorylessPolicy {
    /// The expected arrival of a traveller who starts at `vertex` (h).
    pub fn expected_arrival(&self, vertex: Vertex) -> f64 {
        self.values[vertex]
    }

    /// The edges worth taking from `vertex`, best first. The traveller takes the first that is
    /// there, and waits if none is.
    pub fn preferences(&self, vertex: Vertex) -> &[Link] {
        &self.preferences[vertex]
    }
}

/// The policy that minimises a traveller's expected arrival over memoryless edges.
///
/// A traveller only ever moves to a vertex of lower value, so vertices can be settled in order of
/// value. Takes O(n + m + min(n², m·log n)) time. This is Theorem 14 of Akrida et al.
///
/// ```
/// use tempolab::graph::{EdgeLaw, Graph, RandomEdges, Vertex};
/// use tempolab::problems::arrival::memoryless_policy;
///
/// let triangle = Graph::from_pairs([(0, 1), (1, 2), (0, 2)], false);
/// let network = RandomEdges::new(triangle, [1.0, 1.0, 0.25].map(EdgeLaw::memoryless).into());
/// let policy = memoryless_policy(&network, Vertex::new(2)).unwrap();
/// assert_eq!(policy.expected_arrival(Vertex::new(0)), 1.75);
/// assert_eq!(policy.preferences(Vertex::new(0))[0].vertex, Vertex::new(2));
/// ```
///
/// # Errors
/// If an edge has memory, or a value overflows.
pub fn memoryless_policy(
    network: &RandomEdges,
    target: Vertex,
) -> Result<MemorylessPolicy, Unsupported> {
    let graph = network.graph();
    let mut chances = Vec::with_capacity(graph.edge_count());
    for (edge, ..) in graph.edges() {
        let law = network.law(edge);
        chances.push(constant_chance(law).ok_or(Unsupported::Memory(law.memory()))?);
    }
    let count = graph.vertex_count();
    let incoming = graph.incoming();
    let mut values = vec![f64::INFINITY; count];
    let mut sums = vec![PartialValue { cost: 1.0, leaves: Odds::NEVER }; count];
    let mut worthwhile = Vec::new();
    let mut queue = Queue::new(count, graph.edge_count());
    values[target] = 0.0;
    queue.offer(target, 0.0);
    while let Some(vertex) = queue.settle_least(&values) {
        queue.steps += incoming[vertex].len() as u64;
        for &Link { vertex: tail, edge } in &incoming[vertex] {
            let PartialValue { cost, leaves } = &mut sums[tail];
            let taken = leaves.no * chances[edge];
            if taken > 0.0 && !queue.settled[tail] && values[vertex] < values[tail] {
                *cost += taken * values[vertex];
                *leaves = leaves.or(chances[edge]);
                values[tail] = Unsupported::unless_finite(*cost / leaves.yes)?;
                worthwhile.push((tail, Link { vertex, edge }));
                queue.offer(tail, values[tail]);
            }
        }
    }
    let preferences = Adjacency::group(count, worthwhile.iter().copied());
    Ok(MemorylessPolicy { values, preferences, steps: queue.steps })
}

/// What a vertex's settled neighbours add up to. Its value is `cost` divided by the chance to leave.
#[derive(Clone, Copy)]
struct PartialValue {
    /// One day, plus each neighbour's value (h) times the chance of moving to it (Q).
    cost: f64,
    /// The odds that an edge to one of them is there on a day.
    leaves: Odds,
}

/// The vertices that are not settled yet.
struct Queue {
    /// A dense graph has none and scans all vertices instead, which is what keeps it within O(n²).
    heap: Option<MinHeap<Vertex>>,
    /// The steps that one entry of the heap may take.
    depth: u64,
    settled: Vec<bool>,
    steps: u64,
}

impl Queue {
    fn new(vertices: usize, edges: usize) -> Self {
        let depth = u64::from(edges.max(2).ilog2());
        let sparse = edges as u64 * depth < (vertices as u64).pow(2);
        let heap = if sparse { Some(MinHeap::default()) } else { None };
        Self { heap, depth, settled: vec![false; vertices], steps: 0 }
    }

    fn offer(&mut self, vertex: Vertex, value: f64) {
        if let Some(heap) = &mut self.heap {
            self.steps += self.depth;
            heap.push(value, vertex);
        }
    }

    fn settle_least(&mut self, values: &[f64]) -> Option<Vertex> {
        let is_open = |&vertex: &Vertex| !self.settled[vertex] && values[vertex].is_finite();
        let least = match &mut self.heap {
            Some(heap) => std::iter::from_fn(|| heap.pop()).map(|(_, v)| v).find(is_open),
            None => {
                self.steps += values.len() as u64;
                let open = (0..values.len()).map(Vertex::new).filter(is_open);
                open.min_by(|&u, &v| values[u].total_cmp(&values[v]))
            }
        }?;
        self.settled[least] = true;
        Some(least)
    }
}

const STEPS: Metric = Metric::new(
    "steps",
    "A count of the work. Each arc that is examined is one step. On a dense graph so is each vertex \
     that is scanned, and on a sparse graph each entry in the heap is log₂ m steps.",
);

pub(crate) fn solver() -> Solver {
    Solver::new(
        "policy-memoryless",
        "The best policy over memoryless edges, in O(n²) time and less on sparse graphs.",
        &POLICY,
        solve,
    )
    .source(paper!("Theorem 14"))
    .metrics(&[STEPS])
    .effort(&[STEPS])
    .picture(draw)
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let network = task.random_edges()?;
    let policy = memoryless_policy(network, task.target()?)?;
    let states = network.graph().vertices().map(|vertex| StateValue {
        vertex,
        histories: String::new(),
        value: policy.values[vertex],
    });
    Ok(Answer::new()
        .with(EXPECTED_ARRIVAL, policy.expected_arrival(task.source()?))
        .with(STEPS, policy.steps)
        .with_witness(witness(task, &[], states)))
}

fn draw(task: &Task, _: &Answer) -> Result<Drawing, Refusal> {
    let network = task.random_edges()?;
    let policy = memoryless_policy(network, task.target()?)?;
    let mut drawing = Drawing::of_instance(task.instance());
    for vertex in network.graph().vertices() {
        if let Some(best) = policy.preferences(vertex).first() {
            let through = vec![drawing.dots[vertex].at, drawing.dots[best.vertex].at];
            let stroke = &mut drawing.strokes[best.edge];
            stroke.through = through;
            stroke.ink = Ink::Accent(0);
            stroke.arrow = true;
        }
    }
    drawing.caption = "An arrow is the edge that the traveller most hopes to find.".to_owned();
    Ok(drawing)
}
