//! Timed feedback vertex sets, minimum and approximate.
//!
//! Theorem 23 states the bounds 4ˣ and 8 and omits its method. Both methods here are this project's
//! own, with weaker bounds. They rest on [`Residual::choices`].

use tempolab_core::{
    catalog::choice,
    graph::{Contacts, search::DisjointSets},
};

use super::cycles::Residual;
use crate::{Appearance, TooLarge, timetable::Timetable, underlying::Underlying};

/// The largest set that is improved to a minimum one, or handed to Algorithm 6.1.
pub(super) const MAX_SET: usize = 16;

choice! {
    /// How small a timed feedback vertex set must be.
        pub enum Accuracy {
        /// A minimum one.
        Exact = "exact",
        /// At most 6 log₂ n times the minimum, for n vertices, and with nothing to spare.
        Approximate = "approximate",
    }
}

/// Appearances without which the underlying graph has no cycle (Definition 20).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FeedbackSet {
    /// The appearances (X), in order.
    pub appearances: Vec<Appearance>,
    /// No such set is smaller than this.
    pub lower_bound: usize,
    /// The searches for a cycle, each of which takes linear time.
    pub work: u64,
}

/// A timed feedback vertex set. Directions are ignored, and parallel edges count as one.
///
/// For M contacts, n vertices and a minimum of x, an approximate set takes O(x M log n) time and an
/// exact one O((6 log₂ n)ˣ x M). This stands in for Casteigts et al., Theorem 23.
///
/// # Errors
/// If an exact set is asked for and the approximate one has more than 16 appearances.
pub fn timed_feedback_set(network: &Contacts, accuracy: Accuracy) -> Result<FeedbackSet, TooLarge> {
    let limit = if accuracy == Accuracy::Exact { MAX_SET } else { usize::MAX };
    find(&Underlying::new(&Timetable::of(network)), accuracy, limit)
}

/// A set, unless the approximate one has more than `limit` appearances.
pub(crate) fn find(
    underlying: &Underlying,
    accuracy: Accuracy,
    limit: usize,
) -> Result<FeedbackSet, TooLarge> {
    let mut search = SetSearch { residual: Residual::new(underlying), barred: Vec::new(), work: 0 };
    let mut lower_bound = search.remove_all_choices(limit);
    TooLarge::check("a lower bound on the timed feedback vertex number", lower_bound, limit)?;
    restore_spare(&mut search.residual);
    let mut appearances: Vec<_> = search.residual.removed.drain(..).collect();
    TooLarge::check("the size of the timed feedback vertex set", appearances.len(), limit)?;
    while accuracy == Accuracy::Exact && lower_bound < appearances.len() {
        if search.complete(lower_bound) {
            appearances = search.residual.removed.drain(..).collect();
        } else {
            lower_bound += 1;
        }
    }
    appearances.sort_unstable();
    Ok(FeedbackSet { appearances, lower_bound, work: search.work })
}

struct SetSearch<'a> {
    residual: Residual<'a>,
    /// The appearances that have been tried after the present removals, and led to no set within
    /// the budget.
    barred: Vec<Appearance>,
    work: u64,
}

impl SetSearch<'_> {
    fn choices(&mut self) -> Vec<Appearance> {
        self.work += 1;
        self.residual.choices()
    }

    /// Removes all choices at once, round after round, until no cycle is left or there have been
    /// more than `limit` rounds. Each lowers the minimum, so their number is a lower bound.
    fn remove_all_choices(&mut self, limit: usize) -> usize {
        let mut rounds = 0;
        while rounds <= limit
            && let choices = self.choices()
            && !choices.is_empty()
        {
            self.residual.removed.extend(choices);
            rounds += 1;
        }
        rounds
    }

    /// Tries to remove at most `budget` further appearances so that no cycle is left, and says
    /// whether it could. If not, it removes none.
    fn complete(&mut self, budget: usize) -> bool {
        let removed = self.residual.removed.len();
        let barred = self.barred.len();
        let lower_bound = self.remove_all_choices(budget);
        self.residual.removed.truncate(removed);
        if lower_bound == 0 || lower_bound > budget {
            return lower_bound == 0;
        }
        for choice in self.choices() {
            if !self.barred.contains(&choice) {
                self.residual.removed.insert(choice);
                if self.complete(budget - 1) {
                    return true;
                }
                self.residual.removed.pop();
                self.barred.push(choice);
            }
        }
        self.barred.truncate(barred);
        false
    }
}

/// Puts back each appearance that closes no cycle, beginning with those that have few contacts.
fn restore_spare(residual: &mut Residual) {
    let graph = &residual.underlying.graph;
    let mut present = residual.edges();
    let mut trees = DisjointSets::new(graph.vertex_count());
    for (_, u, v) in graph.edges().filter(|&(edge, ..)| present[edge]) {
        trees.join(u, v);
    }
    let mut candidates: Vec<_> = residual.removed.iter().rev().copied().collect();
    candidates.sort_by_cached_key(|&appearance| residual.links_at(appearance).count());
    for appearance in candidates {
        residual.removed.swap_remove(&appearance);
        let returning: Vec<_> = residual
            .links_at(appearance)
            .filter(|link| !present[link.edge] && residual.times(link.edge).next().is_some())
            .collect();
        let ends = returning.iter().map(|link| link.vertex).chain([appearance.vertex]);
        let joined: hashbrown::HashSet<_> = ends.map(|vertex| trees.find(vertex)).collect();
        if joined.len() <= returning.len() {
            residual.removed.insert(appearance);
            continue;
        }
        for link in returning {
            present[link.edge] = true;
            trees.join(appearance.vertex, link.vertex);
        }
    }
}
