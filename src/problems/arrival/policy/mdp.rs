//! The best policy for any memory, by policy iteration.

use tempolab_core::{
    catalog::{Answer, Metric, Refusal, Solver, Task},
    graph::{Edge, Link, RandomEdges, Vertex},
};

use super::{
    process::{Move, Process, key_of, split_key},
    witness::{StateValue, witness},
};
use crate::{
    Unsupported,
    chain::{self, Row, State},
    metrics::{EXPECTED_ARRIVAL, STATES, TRANSITIONS},
    problem::{POLICY, paper},
    routes::Routes,
    states::{START, States, Word},
};

/// A relative gain below this is round-off.
const NO_GAIN: f64 = 1e-12;

/// The result of [`mdp_policy`].
#[derive(Debug, Clone)]
pub struct MdpPolicy {
    expected_arrival: f64,
    watched: Vec<Edge>,
    states: States,
    values: Vec<f64>,
    choices: Vec<Vec<Move>>,
    rounds: usize,
}

impl MdpPolicy {
    /// The expected arrival of a traveller who follows it from the source.
    pub fn expected_arrival(&self) -> f64 {
        self.expected_arrival
    }

    /// The edges worth taking from `vertex`, best first, given each edge's `history` up to and
    /// including today. The traveller takes the first that is there, and waits if none is. There
    /// are none in a state that cannot occur.
    pub fn preferences(
        &self,
        vertex: Vertex,
        history: impl Fn(Edge) -> usize,
    ) -> impl Iterator<Item = Link> {
        let key = key_of(self.watched.iter().map(|&edge| history(edge) as Word), vertex);
        let choices = self.states.find(&key).into_iter().flat_map(|state| &self.choices[state]);
        choices.filter_map(|step| step.along)
    }
}

/// The policy that minimises a traveller's expected arrival, for edges of any memory.
///
/// A state is a vertex and the history of every edge that has one. Of the n·2^(km) states, only
/// the reachable ones are built. Policy iteration then solves one Markov chain in each round, and
/// tends to take a handful of rounds. This is the process behind Theorem 16 of Akrida et al.
///
/// ```
/// use tempolab::graph::{EdgeLaw, Graph, RandomEdges, Vertex};
/// use tempolab::problems::arrival::mdp_policy;
///
/// // The edge is still there on day 1 with chance 1/2. If not, it takes four days to return.
/// let law = EdgeLaw::markovian(0.25, 0.5, true);
/// let network = RandomEdges::new(Graph::from_pairs([(0, 1)], false), vec![law]);
/// let policy = mdp_policy(&network, Vertex::new(0), Vertex::new(1)).unwrap();
/// assert_eq!(policy.expected_arrival(), 3.0);
/// ```
///
/// # Errors
/// Past 2¹⁸ states or 2²⁴ transitions, or if double precision cannot resolve the process.
pub fn mdp_policy(
    network: &RandomEdges,
    source: Vertex,
    target: Vertex,
) -> Result<MdpPolicy, Unsupported> {
    let routes = Routes::new(network, source, target);
    let process = Process::explore(&routes)?;
    // The first policy heads for the states from which a lucky traveller arrives soonest. It arrives
    // for certain wherever any policy does, and so does each improvement on it.
    let luck = process.days_with_luck();
    let mut choices = greedy(&process, &luck, &luck);
    let mut solved = chain::absorption_times(&follow(&process, &choices, &luck))?;
    let mut rounds = 1;
    loop {
        choices = greedy(&process, &solved.days, &luck);
        let next = chain::absorption_times(&follow(&process, &choices, &luck))?;
        let before = std::mem::replace(&mut solved, next);
        rounds += 1;
        if solved.days.iter().zip(&luck).any(|(days, luck)| days.is_finite() != luck.is_finite()) {
            return Err(Unsupported::Precision);
        }
        let unchanged = 1.0 - NO_GAIN - before.error - solved.error;
        if solved.days.iter().zip(before.days).all(|(&now, before)| now >= before * unchanged) {
            break;
        }
    }
    let Process { watched, states, .. } = process;
    let expected_arrival = routes.trivial_arrival().unwrap_or(solved.days[START]);
    Ok(MdpPolicy { expected_arrival, watched, states, values: solved.days, choices, rounds })
}

/// Each state's moves in order of value, up to the first that is always on offer. `luck` breaks
/// ties, so that a day which vanishes in the round-off of a huge value still counts as progress.
fn greedy(process: &Process, values: &[f64], luck: &[f64]) -> Vec<Vec<Move>> {
    let mut choices = process.moves.clone();
    for moves in &mut choices {
        moves.sort_by(|a, b| {
            values[a.to].total_cmp(&values[b.to]).then(luck[a.to].total_cmp(&luck[b.to]))
        });
        moves.truncate(moves.iter().position(|step| step.chance == 1.0).map_or(0, |sure| sure + 1));
    }
    choices
}

/// The Markov chain of a policy. A state whose `luck` is infinite gets no transitions, since no
/// policy arrives from it for certain.
fn follow(process: &Process, choices: &[Vec<Move>], luck: &[f64]) -> Vec<Row> {
    let mut rows = Vec::with_capacity(luck.len());
    for (mornings, luck) in process.mornings.iter().zip(luck) {
        let mut row = Row::with_capacity(mornings.len());
        if luck.is_finite() {
            for &(morning, mut undecided) in mornings {
                for step in &choices[morning] {
                    row.push((step.to, undecided * step.chance));
                    undecided *= 1.0 - step.chance;
                }
            }
        }
        rows.push(row);
    }
    rows
}

const ROUNDS: Metric = Metric::new("rounds", "The policies that were evaluated.");

pub(crate) fn solver() -> Solver {
    Solver::new(
        "policy-mdp",
        "The best policy for any memory, by policy iteration. A state is a vertex and the edges' \
         histories, and it stops past 2¹⁸ reachable states or 2²⁴ transitions.",
        &POLICY,
        solve,
    )
    .source(paper!("Theorem 16"))
    .metrics(&[STATES, TRANSITIONS, ROUNDS])
    .effort(&[STATES, TRANSITIONS, ROUNDS])
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let network = task.random_edges()?;
    let policy = mdp_policy(network, task.source()?, task.target()?)?;
    let MdpPolicy { watched, states, .. } = &policy;
    // Day 0 is a state of its own, but has the value of any later day with its histories.
    let mut seen = hashbrown::HashSet::new();
    let distinct =
        (START..states.count()).filter(|&it| seen.insert(split_key(states.key(it), watched.len())));
    Ok(Answer::new()
        .with(EXPECTED_ARRIVAL, policy.expected_arrival)
        .with(STATES, states.count())
        .with(TRANSITIONS, states.transitions())
        .with(ROUNDS, policy.rounds)
        .with_witness(witness(
            task,
            watched,
            distinct.map(|state| describe(&policy, network, state)),
        )))
}

fn describe(policy: &MdpPolicy, network: &RandomEdges, state: State) -> StateValue {
    let (histories, vertex) = split_key(policy.states.key(state), policy.watched.len());
    let mut bits = Vec::new();
    for (history, &edge) in histories.iter().zip(&policy.watched) {
        bits.push(format!("{history:0width$b}", width = network.law(edge).memory()));
    }
    StateValue { vertex, histories: bits.join(" "), value: policy.values[state] }
}
