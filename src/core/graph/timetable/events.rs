//! All that riders can do at a call, as one list in order of time.
//!
//! Each event takes riders from one *node* to another. The nodes are the exits, then the gates, and
//! then the *seats*, which hold those who are aboard.

use std::ops::Range;

use hashbrown::HashMap;

use super::{Call, Changes, TripLink};
use crate::graph::{Adjacency, Time, Vertex};

/// Each second has two ticks. The even one has the arrivals of what left earlier. The odd one has
/// the departures, and the arrivals of what takes no time, in the order of each run's calls.
///
/// The events of an odd tick may feed one another in any order. Going through them again is safe:
/// a run gets a new seat after an arrival in such a tick, so that nobody alights before boarding.
#[derive(Debug, Clone, Copy)]
pub struct Event {
    pub tick: u32,
    pub from: u32,
    pub into: u32,
}

/// What an [`Event`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    Board,
    Alight,
    /// Riders move to the new seat of their run.
    Stay,
    /// Riders stay aboard at the end of a trip that is linked to another.
    LeaveTrip,
    /// They go on with that other trip.
    EnterTrip,
}

#[derive(Debug, Clone)]
pub struct Events {
    begins: Time,
    list: Vec<Event>,
    /// For each event, the number of its call.
    calls: Vec<u32>,
    gates: Range<u32>,
    /// The first seats, which are one for each link.
    links: Range<u32>,
    node_count: u32,
    /// For each gate, the ticks at which someone can board there.
    departures: Adjacency<u32>,
}

impl Events {
    pub(super) fn new(calls: &[Call], links: &[TripLink], changes: &Changes, begins: Time) -> Self {
        let first_gate = changes.exit_count() as u32;
        let gates = first_gate..first_gate + changes.gate_count() as u32;
        let link_seats = gates.end..gates.end + links.len() as u32;
        let mut links_from = HashMap::<u32, Vec<u32>>::new();
        let mut links_to = HashMap::<u32, Vec<u32>>::new();
        for (link, seat) in links.iter().zip(link_seats.clone()) {
            links_from.entry(link.from).or_default().push(seat);
            links_to.entry(link.to).or_default().push(seat);
        }

        let tick = |time: Time, is_odd: bool| {
            let even = u32::try_from(2 * (time - begins)).expect("a timetable lasts under 2³¹ s");
            even + u32::from(is_odd)
        };
        let mut events = Vec::with_capacity(2 * calls.len());
        let mut seat = link_seats.end;
        let mut previous: Option<&Call> = None;
        for (call, number) in calls.iter().zip(0..) {
            let mut add = |tick, from, into| events.push((Event { tick, from, into }, number));
            let arrival = previous.map(|left| tick(call.arrival, left.departure == call.arrival));
            if let Some(arrival) = arrival {
                if call.may_alight {
                    add(arrival, seat, changes.exit(number as usize));
                }
                for &link in links_from.get(&number).into_iter().flatten() {
                    add(arrival, seat, link);
                }
            }
            if !call.goes_on {
                previous = None;
                seat += 1;
                continue;
            }
            previous = Some(call);
            let departure = tick(call.departure, true);
            if arrival == Some(departure) {
                add(departure, seat, seat + 1);
                seat += 1;
            }
            if call.may_board {
                let gate = first_gate + changes.gate(number as usize);
                add(departure, gate, seat);
            }
            for &link in links_to.get(&number).into_iter().flatten() {
                add(departure, link, seat);
            }
        }
        events.sort_by_key(|(event, _)| event.tick);
        let (list, calls): (Vec<Event>, _) = events.into_iter().unzip();

        let boardings = list.iter().filter(|event| gates.contains(&event.from));
        let boardings = boardings.map(|it| (Vertex::new((it.from - first_gate) as usize), it.tick));
        let departures = Adjacency::group(changes.gate_count(), boardings);
        Self { begins, list, calls, gates, links: link_seats, node_count: seat, departures }
    }

    #[inline]
    pub fn list(&self) -> &[Event] {
        &self.list
    }

    #[inline]
    pub fn cause(&self, Event { from, into, .. }: Event) -> Cause {
        if into < self.gates.start {
            Cause::Alight
        } else if from < self.gates.end {
            Cause::Board
        } else if into < self.links.end {
            Cause::LeaveTrip
        } else if from < self.links.end {
            Cause::EnterTrip
        } else {
            Cause::Stay
        }
    }

    /// The number of the call at which the event with this number happens.
    pub fn call(&self, event: usize) -> usize {
        self.calls[event] as usize
    }

    /// The node of gate 0.
    #[inline]
    pub fn first_gate(&self) -> u32 {
        self.gates.start
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.node_count as usize
    }

    #[inline]
    pub fn time(&self, tick: u32) -> Time {
        self.begins + Time::from(tick / 2)
    }

    /// The first tick at `time` or later. No event has the greatest one.
    #[inline]
    pub fn tick(&self, time: Time) -> u32 {
        time.saturating_sub(self.begins).saturating_mul(2).clamp(0, u32::MAX.into()) as u32
    }

    /// The first time from `earliest` on at which someone can board at a gate.
    #[inline]
    pub fn next_departure(&self, gate: u32, earliest: Time) -> Option<Time> {
        let ticks = &self.departures[Vertex::new(gate as usize)];
        let first = self.tick(earliest);
        ticks.get(ticks.partition_point(|&tick| tick < first)).map(|&tick| self.time(tick))
    }
}
