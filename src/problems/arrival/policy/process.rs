//! The Markov decision process of a traveller among edges with memory.

use std::collections::VecDeque;

use tempolab_core::graph::{Edge, Link, Vertex};

use crate::{
    Unsupported,
    chain::{ARRIVED, Row, State},
    routes::Routes,
    states::{Day, START, States, Word, initial_histories},
};

/// A state's key is the history of each watched edge, then the vertex in two words. Day 0 has one
/// word more, since its histories offer no moves and must not pass for a later day's.
pub(super) fn key_of(histories: impl IntoIterator<Item = Word>, vertex: Vertex) -> Vec<Word> {
    let number = vertex.index();
    histories.into_iter().chain([number as Word, (number >> Word::BITS) as Word]).collect()
}

/// The histories and the vertex in a key.
pub(super) fn split_key(key: &[Word], watched: usize) -> (&[Word], Vertex) {
    let number = usize::from(key[watched]) | usize::from(key[watched + 1]) << Word::BITS;
    (&key[..watched], Vertex::new(number))
}

/// A way to end the day.
#[derive(Debug, Clone, Copy)]
pub(super) struct Move {
    pub to: State,
    /// The chance that it is on offer. Memoryless edges are kept out of the state this way.
    pub chance: f64,
    /// `None` is to wait.
    pub along: Option<Link>,
}

/// A day has two halves: the histories change, and then the traveller moves.
pub(super) struct Process {
    pub watched: Vec<Edge>,
    pub states: States,
    /// For each state, the states of the next morning.
    pub mornings: Vec<Row>,
    /// For each state, the moves from it. Waiting is the first.
    pub moves: Vec<Vec<Move>>,
}

impl Process {
    /// Lists the states that some policy can reach.
    pub fn explore(routes: &Routes) -> Result<Self, Unsupported> {
        let watched: Vec<_> = routes.remembering().collect();
        let mut start = key_of(initial_histories(routes), routes.source);
        start.push(0);
        let states = States::new(start, watched.len());
        let mut process = Self { watched, states, mornings: vec![vec![]], moves: vec![vec![]] };
        while process.moves.len() < process.states.count() {
            process.expand(process.moves.len(), routes)?;
        }
        Ok(process)
    }

    fn expand(&mut self, state: State, routes: &Routes) -> Result<(), Unsupported> {
        let Self { watched, states, .. } = self;
        let key = states.key(state).to_vec();
        let (histories, vertex) = split_key(&key, watched.len());
        let links = &routes.outgoing[vertex];

        let mut day = Day::after(&key_of(histories.iter().copied(), vertex));
        for (word, &edge) in watched.iter().enumerate() {
            day.evolve(word, routes.network.law(edge));
        }
        let unwatched = links.iter().filter(|link| watched.binary_search(&link.edge).is_err());
        states.reserve(&day, 1 + unwatched.count())?;
        self.mornings.push(day.outcomes(|next, weight| Ok((states.intern(next)?, weight)))?);

        let mut moves = vec![Move { to: state, chance: 1.0, along: None }];
        for &link in links.iter().filter(|_| state != START) {
            let chance = match watched.binary_search(&link.edge) {
                Ok(word) => f64::from(histories[word] & 1),
                Err(_) => routes.chance(link.edge),
            };
            if chance > 0.0 {
                let to = if link.vertex == routes.target {
                    ARRIVED
                } else {
                    states.intern(&key_of(histories.iter().copied(), link.vertex))?
                };
                moves.push(Move { to, chance, along: Some(link) });
            }
        }
        self.moves.push(moves);
        Ok(())
    }

    /// For each state, the fewest days in which a policy that arrives for certain can arrive, if
    /// every day goes as well as possible. It is infinite if there is no such policy.
    pub fn days_with_luck(&self) -> Vec<f64> {
        let count = self.states.count();
        let mut evenings_before = vec![vec![]; count];
        let mut mornings_before = vec![vec![]; count];
        for state in 0..count {
            self.mornings[state].iter().for_each(|&(next, _)| evenings_before[next].push(state));
            self.moves[state].iter().for_each(|step| mornings_before[step.to].push(state));
        }
        // A state stays hopeful while each morning after it has a move that is always on offer and
        // leads to a hopeful state. Dropping one state may doom others, so repeat until none goes.
        let mut hopeful = vec![true; count];
        loop {
            let is_sure = |step: &Move| step.chance == 1.0 && hopeful[step.to];
            let safe: Vec<_> = self.moves.iter().map(|moves| moves.iter().any(is_sure)).collect();
            let mut open: Vec<_> =
                self.mornings.iter().map(|row| row.iter().all(|&(next, _)| safe[next])).collect();
            let mut days = vec![f64::INFINITY; count];
            days[ARRIVED] = 0.0;
            let mut seen = vec![false; count];
            let mut queue = VecDeque::from([ARRIVED]);
            while let Some(state) = queue.pop_front() {
                for &morning in &mornings_before[state] {
                    if std::mem::replace(&mut seen[morning], true) {
                        continue;
                    }
                    for &evening in &evenings_before[morning] {
                        if std::mem::take(&mut open[evening]) {
                            days[evening] = days[state] + 1.0;
                            queue.push_back(evening);
                        }
                    }
                }
            }
            let remaining: Vec<_> = days.iter().map(|days| days.is_finite()).collect();
            if remaining == hopeful {
                return days;
            }
            hopeful = remaining;
        }
    }
}
