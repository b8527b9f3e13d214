//! The best walk that ends with each step, by heaps.

use std::{cmp::Reverse, collections::BinaryHeap, ops::RangeInclusive};

use tempolab_core::graph::{Contact, Contacts, Time, Vertex};

use crate::{Criterion, Rules};

/// A step with its arrival.
#[derive(Debug, Clone, Copy)]
pub(super) struct Ride {
    pub from: Vertex,
    pub to: Vertex,
    pub departure: Time,
    pub arrival: Time,
}

impl Ride {
    pub fn is_allowed(&self, rules: &Rules) -> bool {
        rules.start_time.is_none_or(|start| start <= self.departure)
            && rules.end_time.is_none_or(|end| self.arrival <= end)
    }

    /// When the next step may leave.
    pub fn onward(&self, rules: &Rules) -> RangeInclusive<i128> {
        let arrival = i128::from(self.arrival);
        let first = i128::from(self.departure) + i128::from(rules.strict);
        let last = rules.max_wait.map_or(i128::MAX, |wait| arrival + i128::from(wait));
        first.max(arrival + i128::from(rules.min_wait))..=last
    }

    /// A walk's score after this step. Less is better, and the source has no score `before`.
    pub fn score(&self, criterion: Criterion, before: Option<i128>) -> i128 {
        let travel = i128::from(self.arrival - self.departure);
        let start = -i128::from(self.departure);
        match criterion {
            Criterion::Foremost => 0,
            Criterion::Latest | Criterion::Fastest => before.unwrap_or(start),
            Criterion::Shortest => before.unwrap_or(0) + 1,
            Criterion::LeastTravel => before.unwrap_or(0) + travel,
            Criterion::LeastWaiting => before.unwrap_or(start) - travel,
        }
    }

    /// The criterion's value for a walk that ends with this step and has this score.
    pub fn value(&self, criterion: Criterion, score: i128) -> i128 {
        match criterion {
            Criterion::Latest => -score,
            Criterion::Shortest | Criterion::LeastTravel => score,
            _ => score + i128::from(self.arrival),
        }
    }
}

/// The optimum for each vertex other than the source that is reached.
pub(super) fn optima(
    network: &Contacts,
    source: Vertex,
    criterion: Criterion,
    rules: &Rules,
) -> Vec<Option<i128>> {
    let mut optima = vec![None; network.graph().vertex_count()];
    search(network, source, criterion, rules, |ride, score| {
        let value = ride.value(criterion, score);
        optima[ride.to] = criterion.best(optima[ride.to].into_iter().chain([value]));
    });
    optima[source] = None;
    optima
}

/// Shows `visit` each step that a walk from `source` can end with, and the least score of one.
pub(super) fn search(
    network: &Contacts,
    source: Vertex,
    criterion: Criterion,
    rules: &Rules,
    mut visit: impl FnMut(Ride, i128),
) {
    let mut waiting = vec![Waiting::default(); network.graph().vertex_count()];
    // The first and the last time at which a walk may go on, its score, and from where.
    let mut under_way = BinaryHeap::<Reverse<(i128, i128, i128, Vertex)>>::new();
    let mut contacts = network.with_travel();
    let mut rides = Vec::new();
    // The vertices to leave now, the best first. `None` is the source's, and comes before all.
    let mut open = BinaryHeap::new();
    let mut left_at = vec![None; waiting.len()];
    for snapshot in network.snapshots() {
        let now = i128::from(snapshot[0].time);
        while let Some(&Reverse((first, last, score, vertex))) = under_way.peek()
            && first <= now
        {
            under_way.pop();
            waiting[vertex].add(score, last);
        }
        rides.clear();
        for (contact, travel) in contacts.by_ref().take(snapshot.len()) {
            rides.extend(rides_of(network, contact, travel).filter(|ride| ride.is_allowed(rules)));
        }
        rides.sort_unstable_by_key(|ride| ride.from);
        for tail in rides.chunk_by(|a, b| a.from == b.from).map(|rides| rides[0].from) {
            if tail == source {
                open.push(Reverse((None, tail)));
            } else if let Some(score) = waiting[tail].best(now) {
                open.push(Reverse((Some(score), tail)));
            }
        }
        while let Some(Reverse((before, tail))) = open.pop() {
            if left_at[tail].replace(now) == Some(now) {
                continue;
            }
            let leaving = &rides[rides.partition_point(|ride| ride.from < tail)..];
            for ride in leaving.iter().take_while(|ride| ride.from == tail) {
                let score = ride.score(criterion, before);
                visit(*ride, score);
                let onward = ride.onward(rules);
                if onward.contains(&now) {
                    open.push(Reverse((Some(score), ride.to)));
                }
                if !waiting[ride.to].outdoes(score, *onward.end()) {
                    under_way.push(Reverse((*onward.start(), *onward.end(), score, ride.to)));
                }
            }
        }
    }
}

fn rides_of(network: &Contacts, contact: &Contact, travel: Time) -> impl Iterator<Item = Ride> {
    network.steps(contact).map(move |step| Ride {
        from: step.from,
        to: step.to,
        departure: step.time,
        arrival: step.time + travel,
    })
}

/// The scores of the walks at a vertex, each with the last time at which it may leave.
#[derive(Clone, Default)]
pub(super) struct Waiting(BinaryHeap<(Reverse<i128>, i128)>);

impl Waiting {
    pub fn add(&mut self, score: i128, last: i128) {
        self.0.push((Reverse(score), last));
    }

    /// Whether a walk that waits here already is as good, and may wait as long.
    pub fn outdoes(&self, score: i128, last: i128) -> bool {
        self.0.peek().is_some_and(|&(Reverse(best), until)| best <= score && until >= last)
    }

    pub fn best(&mut self, now: i128) -> Option<i128> {
        while self.0.peek()?.1 < now {
            self.0.pop();
        }
        self.0.peek().map(|&(Reverse(score), _)| score)
    }
}
