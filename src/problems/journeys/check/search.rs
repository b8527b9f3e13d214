//! The best walk that ends with each step, in order of departure.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, VecDeque, binary_heap::PeekMut},
    ops::RangeInclusive,
};

use tempolab_core::graph::{Contacts, Step, Time, Vertex};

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
    let waiting = vec![Waiting::default(); network.graph().vertex_count()];
    let mut walks = Walks { source, criterion, rules, waiting };
    let mut under_way = UnderWay::default();
    let mut contacts = network.with_travel();
    let mut rides = Vec::new();
    for snapshot in network.snapshots() {
        let now = i128::from(snapshot[0].time);
        while let Some((_, last, score, vertex)) = under_way.take_by(now) {
            walks.waiting[vertex].add(score, last);
        }
        rides.clear();
        for (contact, travel) in contacts.by_ref().take(snapshot.len()) {
            for Step { from, to, time } in network.steps(contact) {
                let ride = Ride { from, to, departure: time, arrival: time + travel };
                if ride.is_allowed(rules) {
                    rides.push(ride);
                }
            }
        }
        if !rules.strict {
            walks.follow_chains(&mut rides, now);
        }
        for &ride in &rides {
            let Some(score) = walks.score_with(ride) else { continue };
            visit(ride, score);
            let (first, last) = ride.onward(rules).into_inner();
            if !walks.waiting[ride.to].outdoes(score, last) {
                under_way.add((first, last, score, ride.to));
            }
        }
    }
}

/// The walks that may go on now.
struct Walks<'a> {
    source: Vertex,
    criterion: Criterion,
    rules: &'a Rules,
    waiting: Vec<Waiting>,
}

impl Walks<'_> {
    /// The least score of a walk that ends with a step which leaves now.
    #[inline]
    fn score_with(&mut self, ride: Ride) -> Option<i128> {
        if ride.from == self.source {
            return Some(ride.score(self.criterion, None));
        }
        let before = self.waiting[ride.from].best(ride.departure.into())?;
        Some(ride.score(self.criterion, Some(before)))
    }

    /// Adds the walks that go on by steps which another may follow at once, by Dijkstra's algorithm.
    fn follow_chains(&mut self, rides: &mut [Ride], now: i128) {
        let mut improved = BinaryHeap::new();
        rides.iter().for_each(|&ride| improved.extend(self.improve_by(ride, now)));
        if !improved.is_empty() {
            rides.sort_unstable_by_key(|ride| ride.from);
        }
        while let Some(Reverse((score, tail))) = improved.pop() {
            if self.waiting[tail].best(now) == Some(score) {
                let leaving = &rides[rides.partition_point(|ride| ride.from < tail)..];
                for &ride in leaving.iter().take_while(|ride| ride.from == tail) {
                    improved.extend(self.improve_by(ride, now));
                }
            }
        }
    }

    /// Lets the best walk with this step go on at once, if it may and is better than the others there.
    fn improve_by(&mut self, ride: Ride, now: i128) -> Option<Reverse<(i128, Vertex)>> {
        let onward = ride.onward(self.rules);
        if !onward.contains(&now) {
            return None;
        }
        let score = self.score_with(ride)?;
        let waiting = &mut self.waiting[ride.to];
        if waiting.best(now).is_some_and(|best| best <= score) {
            return None;
        }
        waiting.add(score, *onward.end());
        Some(Reverse((score, ride.to)))
    }
}

/// The first and the last time at which a walk may go on, its score, and from where.
type Coming = (i128, i128, i128, Vertex);

/// The walks that may not go on yet. Most come in order, and those need no heap.
#[derive(Default)]
struct UnderWay {
    in_order: VecDeque<Coming>,
    overtaking: BinaryHeap<Reverse<Coming>>,
}

impl UnderWay {
    #[inline]
    fn add(&mut self, walk: Coming) {
        if self.in_order.back().is_none_or(|before| before.0 <= walk.0) {
            self.in_order.push_back(walk);
        } else {
            self.overtaking.push(Reverse(walk));
        }
    }

    /// One of those that may go on by `now`.
    #[inline]
    fn take_by(&mut self, now: i128) -> Option<Coming> {
        self.in_order.pop_front_if(|walk| walk.0 <= now).or_else(|| {
            let first = self.overtaking.peek_mut().filter(|first| first.0.0 <= now)?;
            Some(PeekMut::pop(first).0)
        })
    }
}

/// The walks at a vertex, each as its score and the last time at which it may leave. None is as good
/// as another and may wait as long, so both numbers rise from one to the next.
#[derive(Clone, Default)]
pub(super) struct Waiting(VecDeque<(i128, i128)>);

impl Waiting {
    #[inline]
    pub fn add(&mut self, score: i128, last: i128) {
        let walks = &mut self.0;
        let mut place = walks.len();
        while place > 0 && walks[place - 1].0 >= score {
            place -= 1;
            if walks[place].1 <= last {
                walks.remove(place);
            }
        }
        let is_outdone = (place > 0 && walks[place - 1].1 >= last)
            || walks.get(place).is_some_and(|later| later.0 == score);
        if !is_outdone {
            walks.insert(place, (score, last));
        }
    }

    /// Whether the best walk that waits here already is as good, and may wait as long.
    #[inline]
    pub fn outdoes(&self, score: i128, last: i128) -> bool {
        self.0.front().is_some_and(|&(best, until)| best <= score && until >= last)
    }

    #[inline]
    pub fn best(&mut self, now: i128) -> Option<i128> {
        while self.0.pop_front_if(|&mut (_, last)| last < now).is_some() {}
        self.0.front().map(|&(score, _)| score)
    }
}
