//! What the two exact methods share: numbering the reachable states, within caps.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;
use tempolab_core::graph::EdgeLaw;

use super::{
    Unsupported,
    chain::{ARRIVED, State},
    routes::Routes,
    unsupported::Cap,
};

const STATES: Cap = Cap::new(1 << 18, "reachable states");
const TRANSITIONS: Cap = Cap::new(1 << 24, "transitions");
const EFFORT: Cap = Cap::new(1 << 28, "pairs of a state and an edge that it tracks");

/// The state on day 0.
pub(super) const START: State = ARRIVED + 1;

/// A state's key is a list of these. One holds the history of any edge.
pub(super) type Word = u16;
const _: () = assert!(EdgeLaw::MAX_MEMORY <= Word::BITS as usize);

/// The states met so far, numbered in that order.
#[derive(Debug, Clone)]
pub(super) struct States {
    keys: IndexSet<Box<[Word]>, DefaultHashBuilder>,
    tracked_edges: u64,
    transitions: u64,
}

impl States {
    /// The states [`ARRIVED`], whose key is empty, and [`START`].
    pub fn new(start: Vec<Word>, tracked_edges: usize) -> Self {
        let keys = [Box::default(), start.into()].into_iter().collect();
        Self { keys, tracked_edges: tracked_edges as u64, transitions: 0 }
    }

    pub fn count(&self) -> usize {
        self.keys.len()
    }

    pub fn transitions(&self) -> u64 {
        self.transitions
    }

    pub fn key(&self, state: State) -> &[Word] {
        &self.keys[state]
    }

    pub fn find(&self, key: &[Word]) -> Option<State> {
        self.keys.get_index_of(key)
    }

    /// The state with this key, which is added if it is new.
    pub fn intern(&mut self, key: &[Word]) -> Result<State, Unsupported> {
        if let Some(state) = self.find(key) {
            return Ok(state);
        }
        let count = self.count() as u64 + 1;
        STATES.admit(count)?;
        EFFORT.admit(count * self.tracked_edges)?;
        Ok(self.keys.insert_full(key.into()).0)
    }

    /// Counts the transitions of a state before they are listed, and refuses too many. Every outcome
    /// of the `day` has `each` transitions.
    pub fn reserve(&mut self, day: &Day, each: usize) -> Result<(), Unsupported> {
        let outcomes = 2_u64.saturating_pow(day.coins.len() as u32);
        self.transitions = self.transitions.saturating_add(outcomes.saturating_mul(each as u64));
        TRANSITIONS.admit(self.transitions)
    }
}

/// The initial histories of the edges that remember, with which every key begins.
pub(super) fn initial_histories(routes: &Routes) -> Vec<Word> {
    routes.remembering().map(|edge| routes.network.law(edge).history() as Word).collect()
}

/// The chance of an event and of its complement. Neither is found by subtracting from the other,
/// which would lose a tiny one.
#[derive(Debug, Clone, Copy)]
pub(super) struct Odds {
    pub yes: f64,
    pub no: f64,
}

impl Odds {
    pub const NEVER: Self = Self { yes: 0.0, no: 1.0 };

    /// The odds of this event or an independent one.
    pub fn or(self, chance: f64) -> Self {
        Self { yes: self.yes + self.no * chance, no: self.no * (1.0 - chance) }
    }
}

/// What one day can do to a key: some bits are set for certain, and others by independent coins.
pub(super) struct Day {
    key: Vec<Word>,
    coins: Vec<Coin>,
}

struct Coin {
    word: usize,
    bit: Word,
    odds: Odds,
}

impl Day {
    pub fn after(key: &[Word]) -> Self {
        Self { key: key.to_vec(), coins: Vec::new() }
    }

    /// Sets a bit that is clear, with these odds.
    pub fn toss(&mut self, word: usize, bit: Word, odds: Odds) {
        if odds.no == 0.0 {
            self.key[word] |= bit;
        } else if odds.yes > 0.0 {
            self.coins.push(Coin { word, bit, odds });
        }
    }

    /// Moves the history in `word` on by a day of absence, and gives the edge's chance on that day.
    pub fn age(&mut self, word: usize, law: &EdgeLaw) -> f64 {
        let history = self.key[word].into();
        self.key[word] = law.advance(history, false) as Word;
        law.table()[history]
    }

    /// Moves the history in `word` on by a day, on which the edge may be there.
    pub fn evolve(&mut self, word: usize, law: &EdgeLaw) {
        let chance = self.age(word, law);
        self.toss(word, 1, Odds::NEVER.or(chance));
    }

    /// Maps each key that the day can end with, and its probability. [`States::reserve`] comes
    /// first, and bounds their number.
    pub fn outcomes<T>(
        &self,
        mut visit: impl FnMut(&mut [Word], f64) -> Result<T, Unsupported>,
    ) -> Result<Vec<T>, Unsupported> {
        let mut key = self.key.clone();
        let mut outcomes = Vec::new();
        // `heads` has a bit for each coin, which says whether it sets its bit of the key.
        for heads in 0..1_usize << self.coins.len() {
            key.copy_from_slice(&self.key);
            let mut probability = 1.0;
            for (place, coin) in self.coins.iter().enumerate() {
                let side = heads >> place & 1;
                key[coin.word] |= coin.bit * side as Word;
                probability *= [coin.odds.no, coin.odds.yes][side];
            }
            outcomes.push(visit(&mut key, probability)?);
        }
        Ok(outcomes)
    }
}
