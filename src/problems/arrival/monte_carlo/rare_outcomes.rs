//! How far an outcome that no sample has shown can lie from the mean.
//!
//! The spread of the samples says nothing of such an outcome, yet a wait of 10⁶ days that comes
//! once in 10⁴ samples adds 100 days to the mean.

use tempolab_core::graph::{EdgeLaw, search::dijkstra};

use crate::routes::{Routes, constant_chance};

/// What the network allows a rare outcome to be.
#[derive(Debug, Clone, Copy)]
pub(super) struct RareOutcomes {
    /// No arrival is earlier.
    pub earliest: f64,
    /// The most that one day of bad luck can add to the expected arrival. Infinite if each route
    /// has an edge that may never return.
    pub delay: f64,
}

impl RareOutcomes {
    pub fn of(routes: &Routes) -> Self {
        let earliest = routes.hops[routes.source];
        // Without memory, a day on which nothing happens costs just that day.
        if routes.remembering().next().is_none() {
            return Self { earliest, delay: 1.0 };
        }
        let wait = |edge| longest_wait(routes.network.law(edge));
        let delay = dijkstra(&routes.outgoing, routes.source, wait).distance[routes.target];
        Self { earliest, delay }
    }
}

/// The longest expected wait for an edge, over the histories that it can come to have.
fn longest_wait(law: &EdgeLaw) -> f64 {
    if let Some(chance) = constant_chance(law) {
        return chance.recip();
    }
    let mut is_seen = vec![false; law.table().len()];
    let mut unexplored = vec![law.history()];
    let mut longest = 0.0_f64;
    while let Some(history) = unexplored.pop() {
        if std::mem::replace(&mut is_seen[history], true) {
            continue;
        }
        longest = longest.max(expected_wait(law, history));
        let chance = law.table()[history];
        if chance > 0.0 {
            unexplored.push(law.advance(history, true));
        }
        if chance < 1.0 {
            unexplored.push(law.advance(history, false));
        }
    }
    longest
}

fn expected_wait(law: &EdgeLaw, history: usize) -> f64 {
    match law.table()[history] {
        1.0 => 1.0,
        chance if history == 0 => chance.recip(),
        chance => 1.0 + (1.0 - chance) * expected_wait(law, law.advance(history, false)),
    }
}
