//! `restless-sieve`: Theorem 9 (i), by detecting a multilinear monomial.
//!
//! Lengths are tried in increasing order, which at most doubles the time. A path then cannot have
//! met its goal before its last hop, so the goal needs no variable, which halves it.

mod circuit;
mod field;
#[cfg(test)]
mod tests;

use tempolab_core::{
    catalog::{Answer, Refusal, Rng, Solver, Task},
    graph::{Contacts, Step, Vertex},
};

use self::{circuit::Circuit, field::Kernel};
use super::{
    Finding, Limits, Method, Query, TooLarge,
    expansion::{Expansion, Node, pruned},
    metrics::{EFFORT, FALSE_NO, OF_METHOD, PARAMETER, REACHED, WORK},
    problem::{PATHS, paper},
    question,
    timetable::Timetable,
};

pub(super) const MAX_LENGTH: usize = 30;

/// A restless path with the fewest hops. It misses one with a chance of at most 2k / 2⁶⁴.
///
/// For M contacts and at most k hops it takes O(2ᵏ k M) products in GF(2⁶⁴), which `work` counts,
/// and O(k M) memory, whatever Δ is (Casteigts et al., Theorem 9 (i)). It uses rayon's threads.
///
/// # Errors
/// If the limits, and the vertices that walks can use, allow more than 30 hops.
pub fn sieve_path(network: &Contacts, query: Query, rng: &mut Rng) -> Result<Finding, TooLarge> {
    find(&pruned(network, query), query, rng)
}

pub(super) fn find(
    timetable: &Timetable,
    query: Query,
    rng: &mut Rng,
) -> Result<Finding, TooLarge> {
    let longest = timetable.longest_path(query.limits.length);
    TooLarge::check_length(longest as usize, MAX_LENGTH)?;
    let expansion = Expansion::new(timetable, query.source, query.limits);
    let to_target = expansion.hops_to(|vertex| vertex == query.target);
    let mut sieve = Sieve::new(&expansion);
    let mut lengths = to_target[expansion.root]..=longest;
    let doubt = if lengths.is_empty() { 0.0 } else { miss_chance(longest) };
    let route = lengths.find_map(|hops| {
        let circuit = Circuit::new(&expansion, &to_target, hops - 1, rng);
        let arc = sieve.last_arcs(&circuit, &to_target).next()?;
        Some(sieve.trace(circuit, arc))
    });
    let false_no = if route.is_none() { doubt } else { 0.0 };
    let finding = Finding::new(Method::Sieve, route, sieve.work);
    Ok(Finding { false_no, ..finding.with_parameter(longest as usize) })
}

/// How many hops restless paths need from one source.
#[derive(Debug, Clone, PartialEq)]
pub struct Distances {
    /// For each vertex, the hops of a shortest restless path to it, if it has any.
    pub hops: Vec<Option<u32>>,
    /// The most hops that a path could have had (k).
    pub longest: u32,
    /// The products in GF(2⁶⁴).
    pub work: u64,
    /// A bound on the chance that some entry of `hops` is too large, or wrongly `None`.
    pub false_no: f64,
}

/// The hops of a shortest restless path to every vertex, within the bounds of one [`sieve_path`].
///
/// # Errors
/// As for [`sieve_path`].
pub fn sieve_distances(
    network: &Contacts,
    source: Vertex,
    limits: Limits,
    rng: &mut Rng,
) -> Result<Distances, TooLarge> {
    let walked =
        Expansion::of(network, source, limits).steps_of_walks(limits.length, |_, _, _| true);
    let longest = walked.longest_path(limits.length);
    TooLarge::check_length(longest as usize, MAX_LENGTH)?;
    let expansion = Expansion::new(&walked, source, limits);
    let mut sieve = Sieve::new(&expansion);
    let mut distances = vec![None; expansion.vertex_count];
    distances[source] = Some(0);
    for hops in 1..=longest {
        let to_goal = expansion.hops_to(|vertex| distances[vertex].is_none());
        if to_goal[expansion.root] > longest {
            break;
        }
        let circuit = Circuit::new(&expansion, &to_goal, hops - 1, rng);
        for (_, goal) in sieve.last_arcs(&circuit, &to_goal) {
            distances[expansion.vertex(goal)] = Some(hops);
        }
    }
    let false_no = expansion.vertex_count as f64 * miss_chance(longest);
    Ok(Distances { hops: distances, longest, work: sieve.work, false_no })
}

/// A gate's sum is a polynomial of degree under 2k in the random choices (Schwartz–Zippel).
fn miss_chance(hops: u32) -> f64 {
    2.0 * f64::from(hops) / 2_f64.powi(64)
}

struct Sieve<'a> {
    expansion: &'a Expansion,
    kernel: Kernel,
    work: u64,
}

impl<'a> Sieve<'a> {
    fn new(expansion: &'a Expansion) -> Self {
        Self { expansion, kernel: Kernel::available()[0], work: 0 }
    }

    fn ends(&mut self, circuit: &Circuit) -> Vec<Node> {
        self.work += circuit.cost();
        circuit.ends(self.kernel)
    }

    /// For each node of a goal to which one of the circuit's paths leads on, the arc that does.
    fn last_arcs<'b>(
        &mut self,
        circuit: &Circuit,
        to_goal: &'b [u32],
    ) -> impl Iterator<Item = (Node, Node)> + use<'a, 'b> {
        let ends = self.ends(circuit);
        let expansion = self.expansion;
        let goals = expansion.nodes().filter(move |&node| to_goal[node] == 0);
        goals.filter_map(move |goal| Some((predecessor_among(&ends, expansion, goal)?, goal)))
    }

    /// The path that ends with an arc of [`last_arcs`](Self::last_arcs). Each hop back costs half
    /// as much as the one before.
    fn trace(&mut self, mut circuit: Circuit, (mut node, goal): (Node, Node)) -> Vec<Step> {
        let mut nodes = vec![goal, node];
        while node != self.expansion.root {
            circuit.step_back_from(self.expansion.vertex(node));
            let ends = self.ends(&circuit);
            node = predecessor_among(&ends, self.expansion, node).expect("see `step_back_from`");
            nodes.push(node);
        }
        nodes.reverse();
        self.expansion.steps_along(&nodes)
    }
}

fn predecessor_among(sorted: &[Node], expansion: &Expansion, node: Node) -> Option<Node> {
    expansion.predecessors(node).iter().find_map(|tails| {
        let first = sorted.get(sorted.partition_point(|&other| other < tails.start));
        first.copied().filter(|first| tails.contains(first))
    })
}

pub(crate) fn solver() -> Solver {
    Solver::new(
        "restless-sieve",
        "A shortest restless path in 2^k time, by an algebraic sieve. A yes is certain, and \
         `false_no` bounds the chance of a wrong no. Without a target it counts the vertices that \
         paths reach, and gives no witness.",
        &PATHS,
        solve,
    )
    .source(paper!("Theorem 9 (i)"))
    .metrics(OF_METHOD)
    .effort(EFFORT)
    .random()
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let network = task.contacts()?;
    let rng = &mut task.rng();
    if question::target(task).is_some() {
        return Ok(sieve_path(network, question::query(task)?, rng)?.answer());
    }
    let Distances { hops, longest, work, false_no } =
        sieve_distances(network, task.source()?, question::limits(task)?, rng)?;
    Ok(Answer::new()
        .with(REACHED, hops.iter().flatten().count())
        .with(PARAMETER, longest as usize)
        .with(WORK, work)
        .with(FALSE_NO, false_no))
}
