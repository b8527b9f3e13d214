//! The best journeys on a timetable, by a scan of its connections in order of departure.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use tempolab_core::graph::{
    Time, Vertex,
    timetable::{Change, Timetable},
};

use super::search::{Ride, Waiting};
use crate::{Criterion, Rules};

/// The optimum for each stop that is reached and is none of `sources`.
pub(super) fn optima(
    timetable: &Timetable,
    sources: &[Vertex],
    criterion: Criterion,
    rules: &Rules,
) -> Vec<Option<i128>> {
    let calls = timetable.calls();
    let mut scan = Scan {
        timetable,
        criterion,
        rules,
        optima: vec![None; timetable.transfers().stop_count()],
        aboard: vec![None; calls.len()],
        first_walks: HashMap::new(),
        waiting: vec![Waiting::default(); timetable.changes().gate_count()],
        changing: BTreeMap::new(),
        links_to: HashMap::new(),
    };
    for link in timetable.links() {
        scan.links_to.entry(link.to as usize).or_default().push(link.from as usize);
    }
    sources.iter().for_each(|&source| scan.start_at(source));

    let leaving = (0..calls.len()).filter(|&call| calls[call].goes_on);
    let mut leaving: Vec<(Time, usize)> = leaving
        .filter(|&call| scan.connection(call).is_allowed(rules))
        .map(|call| (calls[call].departure, call))
        .collect();
    leaving.sort_unstable();
    for together in leaving.chunk_by(|a, b| a.0 == b.0) {
        // A connection that takes no time may lead to any other that leaves then.
        let mut is_settled = false;
        while !is_settled {
            is_settled = true;
            for &(now, call) in together {
                is_settled &= !(scan.improves(call) && calls[call + 1].arrival == now);
            }
        }
    }
    sources.iter().for_each(|&source| scan.optima[source] = None);
    scan.optima
}

/// Scores are those of [`Ride::score`].
struct Scan<'a> {
    timetable: &'a Timetable,
    criterion: Criterion,
    rules: &'a Rules,
    optima: Vec<Option<i128>>,
    /// For each call, the best score of a rider who arrives with it.
    aboard: Vec<Option<i128>>,
    /// The shortest way from a source to each stop at which the first ride may start.
    first_walks: HashMap<Vertex, Time>,
    /// For each gate.
    waiting: Vec<Waiting>,
    /// The best score by the first and the last time at which a rider may board, and the gate.
    changing: BTreeMap<(Time, Time, u32), i128>,
    /// For a call, those from which one may stay aboard into it.
    links_to: HashMap<usize, Vec<usize>>,
}

impl Scan<'_> {
    fn start_at(&mut self, source: Vertex) {
        self.first_walks.insert(source, 0);
        for (to, length) in self.timetable.walks_from(source) {
            let shortest = self.first_walks.entry(to).or_insert(length);
            *shortest = length.min(*shortest);
            let departures = self.rules.departures_on_foot(self.timetable, length);
            for departure in departures.into_iter().flatten() {
                let walk = Ride { from: source, to, departure, arrival: departure + length };
                self.end_with(walk, self.score_of_no_step(walk, None));
            }
        }
    }

    fn connection(&self, call: usize) -> Ride {
        let [left, reached] = [call, call + 1].map(|call| &self.timetable.calls()[call]);
        Ride {
            from: left.stop,
            to: reached.stop,
            departure: left.departure,
            arrival: reached.arrival,
        }
    }

    /// The score after walking or staying aboard, which take time but are no step.
    fn score_of_no_step(&self, way: Ride, before: Option<i128>) -> i128 {
        way.score(self.criterion, before) - i128::from(self.criterion == Criterion::Shortest)
    }

    /// Finds the best way to be on the connection that leaves with `call`. Says whether it is new.
    fn improves(&mut self, call: usize) -> bool {
        let calls = self.timetable.calls();
        let connection = self.connection(call);
        let mut best = None;
        if calls[call].may_board {
            best = self.before_boarding(call).map(|it| connection.score(self.criterion, Some(it)));
        }
        for &earlier in self.links_to.get(&call).into_iter().flatten().chain([&call]) {
            let seated = Ride { departure: calls[earlier].arrival, ..connection };
            let score = self.aboard[earlier].map(|it| self.score_of_no_step(seated, Some(it)));
            best = best.into_iter().chain(score).min();
        }
        let Some(score) = best.filter(|&best| self.aboard[call + 1].is_none_or(|it| best < it))
        else {
            return false;
        };
        self.aboard[call + 1] = Some(score);
        if calls[call + 1].may_alight {
            self.alight(connection, self.timetable.changes().exit(call + 1), score);
        }
        true
    }

    /// The best score of a rider who can board `call`.
    fn before_boarding(&mut self, call: usize) -> Option<i128> {
        let Ride { from: stop, departure: now, .. } = self.connection(call);
        while let Some(entry) = self.changing.first_entry()
            && entry.key().0 <= now
        {
            let ((_, last, gate), score) = entry.remove_entry();
            self.waiting[gate as usize].add(score, last.into());
        }
        let changed = self.waiting[self.timetable.changes().gate(call) as usize].best(now.into());
        let walk = self.first_walks.get(&stop).map(|length| Ride {
            from: stop,
            to: stop,
            departure: now - length,
            arrival: now,
        });
        let walk = walk.filter(|walk| walk.is_allowed(self.rules));
        changed.into_iter().chain(walk.map(|walk| self.score_of_no_step(walk, None))).min()
    }

    fn alight(&mut self, connection: Ride, exit: u32, score: i128) {
        self.end_with(connection, score);
        let Ride { to: from, arrival: now, .. } = connection;
        let walk = |to, length| Ride { from, to, departure: now, arrival: now + length };
        for (to, length) in self.timetable.walks_from(from) {
            let walk = walk(to, length);
            if walk.is_allowed(self.rules) {
                self.end_with(walk, self.score_of_no_step(walk, Some(score)));
            }
        }
        let events = self.timetable.events();
        let longest = self.timetable.transfers().longest();
        let score_after = |length| self.score_of_no_step(walk(from, length), Some(score));
        let at_best = score_after(0).min(score_after(longest));
        let until = self.rules.waits_until(now + longest);
        let is_of_use = |gate: u32| {
            !self.waiting[gate as usize].outdoes(at_best, until.into())
                && events.next_departure(gate, now).is_some_and(|next| next <= until)
        };
        for &Change { gate, seconds } in self.timetable.changes_from(exit, is_of_use).iter() {
            let change = walk(from, seconds.into());
            let score = self.score_of_no_step(change, Some(score));
            let until = self.rules.waits_until(change.arrival);
            if self.waiting[gate as usize].outdoes(score, until.into()) {
                continue;
            }
            // Riders who have the same departures to choose from share an entry.
            let first =
                events.next_departure(gate, change.arrival.saturating_add(self.rules.min_wait));
            let too_late = events.next_departure(gate, until.saturating_add(1));
            if let Some(first) = first.filter(|&first| first <= until) {
                let last = too_late.map_or(Time::MAX, |time| time - 1);
                let best = self.changing.entry((first, last, gate)).or_insert(score);
                *best = score.min(*best);
            }
        }
    }

    fn end_with(&mut self, last: Ride, score: i128) {
        let value = last.value(self.criterion, score);
        self.optima[last.to] = self.criterion.best(self.optima[last.to].into_iter().chain([value]));
    }
}
