//! Journeys on a timetable, from the stops of one source.

use tempolab_core::graph::{
    Time, Vertex,
    timetable::{Cause, Mode, Segment, Timetable},
};

use crate::{Criterion, Rules, foremost::first_arrivals, journey::Costs, sweep::RideSchedule};

/// What a rider can do from some stops.
pub(crate) struct Rides<'a> {
    timetable: &'a Timetable,
    sources: &'a [Vertex],
    rules: Rules,
    /// The earliest arrival at each stop that is reached and is no source.
    pub arrivals: Vec<Option<Time>>,
}

impl<'a> Rides<'a> {
    pub fn new(timetable: &'a Timetable, sources: &'a [Vertex], rules: Rules) -> Self {
        let arrivals = first_arrivals(&RideSchedule::new(timetable, &rules), sources);
        Self { timetable, sources, rules, arrivals }
    }

    /// The best value of a journey to one of `targets`, and among such journeys one with the fewest
    /// rides.
    pub fn best(&self, targets: &[Vertex], criterion: Criterion) -> Option<(i128, Vec<Segment>)> {
        let earliest = targets.iter().filter_map(|&target| self.arrivals[target]).min()?;
        let mut rules = self.rules;
        if criterion == Criterion::Foremost {
            rules.end_time = Some(earliest);
        }
        let schedule = RideSchedule::new(self.timetable, &rules);
        let event_count = self.timetable.events().list().len();
        let costs = Costs::find(&schedule, event_count, self.sources, criterion);
        let (target, optimum, events) = costs.best_of(targets)?;

        let rides = self.rides(&events);
        let (Some(first), Some(last)) = (rides.first(), rides.last()) else {
            let (source, length) = self.shortest_walk(self.sources, target)?;
            let [earliest, latest] = rules.departures_on_foot(self.timetable, length)?;
            let departure = if criterion == Criterion::Latest { latest } else { earliest };
            return Some((optimum, vec![walk(source, target, departure, length)]));
        };
        let (source, length) = self.shortest_walk(self.sources, first.from)?;
        let mut journey = vec![walk(source, first.from, first.departure - length, length)];
        journey.push(*first);
        for &[before, ride] in rides.array_windows() {
            if let (Some(left), Mode::Ride(boarded)) = (before.mode.trip(), ride.mode) {
                let [left, boarded] = [left, boarded].map(|trip| self.timetable.vehicle(trip));
                let length =
                    self.timetable.transfers().change((before.to, left), (ride.from, boarded))?;
                journey.push(walk(before.to, ride.from, before.arrival, length));
            }
            journey.push(ride);
        }
        let (_, length) = self.shortest_walk(&[last.to], target)?;
        journey.push(walk(last.to, target, last.arrival, length));
        journey.retain(|it| it.mode != Mode::Walk || it.from != it.to || it.departure < it.arrival);
        Some((optimum, journey))
    }

    /// The rides of a journey that has these events.
    fn rides(&self, events: &[usize]) -> Vec<Segment> {
        let all = self.timetable.events();
        let mut rides = Vec::new();
        let mut entry = None;
        for &event in events {
            let call = self.timetable.calls()[all.call(event)];
            match all.cause(all.list()[event]) {
                Cause::Board => entry = Some((call, Mode::Ride(call.trip))),
                Cause::EnterTrip => entry = Some((call, Mode::StayAboard(call.trip))),
                Cause::Stay => {}
                Cause::Alight | Cause::LeaveTrip => {
                    let (first, mode) = entry.take().expect("a rider is aboard before leaving");
                    rides.push(Segment {
                        from: first.stop,
                        to: call.stop,
                        departure: first.departure,
                        arrival: call.arrival,
                        mode,
                    });
                }
            }
        }
        rides
    }

    /// The one of `starts` that is nearest to `end` on foot, and how long that takes.
    fn shortest_walk(&self, starts: &[Vertex], end: Vertex) -> Option<(Vertex, Time)> {
        if starts.contains(&end) {
            return Some((end, 0));
        }
        let walks = starts.iter().filter_map(|&start| {
            let (_, length) = self.timetable.walks_from(start).find(|&(stop, _)| stop == end)?;
            Some((start, length))
        });
        walks.min_by_key(|&(_, length)| length)
    }
}

fn walk(from: Vertex, to: Vertex, departure: Time, length: Time) -> Segment {
    Segment { from, to, departure, arrival: departure + length, mode: Mode::Walk }
}
