//! What the optimal walks from one source add to each vertex's betweenness.

use std::ops::Range;

use tempolab_core::graph::{Contacts, Vertex};

use super::search::{Ride, search};
use crate::{Criterion, Optimal, Rules};

/// A step that the source can end a walk with, and the fewest hops of one.
struct Reached {
    hops: i128,
    ride: Ride,
}

pub(super) fn dependencies(
    network: &Contacts,
    source: Vertex,
    optimal: Optimal,
    rules: &Rules,
) -> Vec<f64> {
    let mut steps = Vec::new();
    search(network, source, Criterion::Shortest, rules, |ride, hops| {
        if ride.to != source {
            steps.push(Reached { hops, ride });
        }
    });
    steps.sort_unstable_by_key(|step| {
        (step.hops, step.ride.to, step.ride.arrival, step.ride.departure)
    });
    let before: Vec<Range<usize>> =
        steps.iter().map(|step| predecessors(&steps, step, rules)).collect();

    let mut sums = Tree::new(steps.len());
    let mut counts = Vec::new();
    for (place, step) in steps.iter().enumerate() {
        let count = if step.hops == 1 { 1.0 } else { sums.sum_of_range(before[place].clone()) };
        sums.add_to_one(place, count);
        counts.push(count);
    }

    let vertex_count = network.graph().vertex_count();
    let rank = |step: &Reached| match optimal {
        Optimal::Shortest => (0, step.hops),
        Optimal::ShortestForemost => (step.ride.arrival, step.hops),
    };
    let mut best = vec![(i64::MAX, i128::MAX); vertex_count];
    for step in &steps {
        best[step.ride.to] = best[step.ride.to].min(rank(step));
    }
    let mut totals = vec![0.0; vertex_count];
    for (step, count) in steps.iter().zip(&counts).filter(|(it, _)| rank(it) == best[it.ride.to]) {
        totals[step.ride.to] += count;
    }

    let mut shares = Tree::new(steps.len());
    let mut dependencies = vec![0.0; vertex_count];
    for (place, step) in steps.iter().enumerate().rev() {
        let head = step.ride.to;
        let onward = shares.sum_at_one(place);
        if onward > 0.0 {
            dependencies[head] += counts[place] * onward;
        }
        let own = if rank(step) == best[head] { 1.0 / totals[head] } else { 0.0 };
        shares.add_to_range(before[place].clone(), own + onward);
    }
    dependencies
}

/// The steps of one hop fewer that `step` can follow.
fn predecessors(steps: &[Reached], step: &Reached, rules: &Rules) -> Range<usize> {
    let wanted = (step.hops - 1, step.ride.from, i128::from(step.ride.departure));
    let start =
        steps.partition_point(|it| (it.hops, it.ride.to, *it.ride.onward(rules).end()) < wanted);
    let end =
        steps.partition_point(|it| (it.hops, it.ride.to, *it.ride.onward(rules).start()) <= wanted);
    start..end
}

/// A segment tree, which sums without subtracting. It either adds to single places and sums ranges,
/// or adds to ranges and sums at single places.
struct Tree(Vec<f64>);

impl Tree {
    fn new(places: usize) -> Self {
        Self(vec![0.0; 2 * places])
    }

    /// The nodes above a place.
    fn ancestors(&self, place: usize) -> impl Iterator<Item = usize> + use<> {
        let leaf = self.0.len() / 2 + place;
        (0..=leaf.ilog2()).map(move |height| leaf >> height)
    }

    /// Visits the nodes that together are above just these places, among so many.
    fn cover(count: usize, places: Range<usize>, mut visit: impl FnMut(usize)) {
        let mut start = count + places.start;
        let mut end = count + places.end;
        while start < end {
            if start % 2 == 1 {
                visit(start);
            }
            if end % 2 == 1 {
                visit(end - 1);
            }
            start = start.div_ceil(2);
            end /= 2;
        }
    }

    fn add_to_one(&mut self, place: usize, amount: f64) {
        self.ancestors(place).for_each(|node| self.0[node] += amount);
    }

    fn sum_of_range(&self, places: Range<usize>) -> f64 {
        let mut sum = 0.0;
        Self::cover(self.0.len() / 2, places, |node| sum += self.0[node]);
        sum
    }

    fn add_to_range(&mut self, places: Range<usize>, amount: f64) {
        Self::cover(self.0.len() / 2, places, |node| self.0[node] += amount);
    }

    fn sum_at_one(&self, place: usize) -> f64 {
        self.ancestors(place).map(|node| self.0[node]).sum()
    }
}
