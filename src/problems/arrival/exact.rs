//! Flooding as an absorbing Markov chain.

use tempolab_core::{
    catalog::{Answer, Refusal, Solver, Task},
    graph::{Edge, Link, RandomEdges, Vertex},
};

use super::{
    Unsupported,
    chain::{self, ARRIVED, Row},
    metrics::{EXPECTED_ARRIVAL, STATES, TRANSITIONS},
    problem::{ARRIVAL, paper},
    routes::Routes,
    states::{Day, Odds, START, States, Word, initial_histories},
};

/// The result of [`exact_arrival`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct ExactArrival {
    /// The expected day of the foremost arrival.
    pub expected_arrival: f64,
    /// The reachable states of the chain.
    pub states: usize,
    /// The transitions between them.
    pub transitions: u64,
}

/// The expected foremost arrival, for edges of any memory.
///
/// It solves the Markov chain whose state is the set of informed vertices and the history of each
/// edge that may still inform one. Only reachable states are built, of which there are up to
/// 2^(n + km); without memory it takes O(3ⁿ·n) time. By Theorem 6 of Akrida et al. the problem is
/// #P-hard.
///
/// ```
/// use tempolab::graph::{EdgeLaw, Graph, RandomEdges, Vertex};
/// use tempolab::problems::arrival::exact_arrival;
///
/// let twins = Graph::from_pairs([(0, 1), (0, 1)], false);
/// let network = RandomEdges::new(twins, vec![EdgeLaw::memoryless(0.5); 2]);
/// let exact = exact_arrival(&network, Vertex::new(0), Vertex::new(1)).unwrap();
/// assert_eq!(exact.expected_arrival, 1.0 / 0.75);
/// ```
///
/// # Errors
/// Past 2¹⁸ states or 2²⁴ transitions, or if double precision cannot resolve the chain.
pub fn exact_arrival(
    network: &RandomEdges,
    source: Vertex,
    target: Vertex,
) -> Result<ExactArrival, Unsupported> {
    let routes = Routes::new(network, source, target);
    if let Some(expected_arrival) = routes.trivial_arrival() {
        return Ok(ExactArrival { expected_arrival, states: 1, transitions: 0 });
    }
    let flood = Flood::new(&routes);
    let mut states = States::new(flood.start(), routes.edges.len());
    let mut rows = vec![Row::new()];
    while rows.len() < states.count() {
        let key = states.key(rows.len()).to_vec();
        rows.push(flood.successors(&key, &mut states)?);
    }
    Ok(ExactArrival {
        expected_arrival: chain::absorption_times(&rows)?.days[START],
        states: states.count(),
        transitions: states.transitions(),
    })
}

/// The rules of the chain. A key has a word for the history of each watched edge, and then a bit
/// for each vertex that has a route onwards, which says whether it is informed.
struct Flood<'a> {
    routes: &'a Routes<'a>,
    watched: Vec<Edge>,
    /// The vertices that have a bit.
    relays: Vec<Vertex>,
    /// Each vertex's place among them. The target has none, and is never informed in a key.
    places: Vec<Option<usize>>,
}

impl<'a> Flood<'a> {
    const BITS: usize = Word::BITS as usize;

    fn new(routes: &'a Routes) -> Self {
        let vertices = routes.network.graph().vertices();
        let mut places = vec![None; vertices.len()];
        let relays: Vec<_> = vertices.filter(|&v| !routes.outgoing[v].is_empty()).collect();
        relays.iter().enumerate().for_each(|(place, &vertex)| places[vertex] = Some(place));
        Self { routes, watched: routes.remembering().collect(), relays, places }
    }

    fn bit(&self, place: usize) -> (usize, Word) {
        (self.watched.len() + place / Self::BITS, 1 << (place % Self::BITS))
    }

    fn is_informed(&self, key: &[Word], vertex: Vertex) -> bool {
        self.places[vertex].map(|place| self.bit(place)).is_some_and(|(at, bit)| key[at] & bit != 0)
    }

    /// Whether an edge can inform nobody any more, so that its history is best forgotten.
    fn is_spent(&self, key: &[Word], edge: Edge) -> bool {
        let graph = self.routes.network.graph();
        let (tail, head) = graph.ends(edge);
        self.is_informed(key, head) && (graph.is_directed() || self.is_informed(key, tail))
    }

    fn start(&self) -> Vec<Word> {
        let mut key = initial_histories(self.routes);
        key.resize(key.len() + self.relays.len().div_ceil(Self::BITS), 0);
        let place = self.places[self.routes.source].expect("the source has a route");
        let (word, bit) = self.bit(place);
        key[word] |= bit;
        key
    }

    fn successors(&self, key: &[Word], states: &mut States) -> Result<Row, Unsupported> {
        let Routes { network, outgoing, .. } = self.routes;
        let mut day = Day::after(key);
        // One coin decides whether a vertex is informed. Which of the edges into it are there does
        // not matter, since their histories are forgotten once it is.
        let mut informs = vec![Odds::NEVER; self.relays.len()];
        let mut arrives = Odds::NEVER;
        let mut tried = vec![false; self.watched.len()];
        let informed = self.relays.iter().filter(|&&vertex| self.is_informed(key, vertex));
        for &Link { vertex: head, edge } in informed.flat_map(|&tail| &outgoing[tail]) {
            if self.is_informed(key, head) {
                continue;
            }
            let chance = match self.watched.binary_search(&edge) {
                Ok(word) => {
                    tried[word] = true;
                    day.age(word, network.law(edge))
                }
                Err(_) => self.routes.chance(edge),
            };
            let odds = self.places[head].map_or(&mut arrives, |place| &mut informs[place]);
            *odds = odds.or(chance);
        }
        let arrival = if arrives.yes > 0.0 { Some((ARRIVED, arrives.yes)) } else { None };
        if arrives.no == 0.0 {
            return Ok(arrival.into_iter().collect());
        }
        for (place, &odds) in informs.iter().enumerate() {
            let (word, bit) = self.bit(place);
            day.toss(word, bit, odds);
        }
        for (word, &edge) in self.watched.iter().enumerate() {
            if !tried[word] && !self.is_spent(key, edge) {
                day.evolve(word, network.law(edge));
            }
        }

        states.reserve(&day, 1)?;
        let mut row = day.outcomes(|next, probability| {
            for (word, &edge) in self.watched.iter().enumerate() {
                if self.is_spent(next, edge) {
                    next[word] = 0;
                }
            }
            Ok((states.intern(next)?, probability * arrives.no))
        })?;
        row.reserve_exact(1);
        row.extend(arrival);
        Ok(row)
    }
}

pub(crate) fn solver() -> Solver {
    Solver::new(
        "arrival-exact",
        "The exact expected arrival on a small graph of any memory. It solves the Markov chain of \
         informed sets and edge histories, and stops past 2¹⁸ reachable states or 2²⁴ transitions.",
        &ARRIVAL,
        solve,
    )
    .source(paper!("Problem 1"))
    .metrics(&[STATES, TRANSITIONS])
    .effort(&[STATES, TRANSITIONS])
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let exact = exact_arrival(task.random_edges()?, task.source()?, task.target()?)?;
    Ok(Answer::new()
        .with(EXPECTED_ARRIVAL, exact.expected_arrival)
        .with(STATES, exact.states)
        .with(TRANSITIONS, exact.transitions))
}
