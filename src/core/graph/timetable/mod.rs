//! A timetable as a rider uses it: trips that one boards and leaves, and changes between them.
//!
//! [`Timetable`] and [`Transfers`] say what a feed says. [`Changes`] and [`Events`] follow from
//! them, and are worked out once, so that no search has to sort or to rank anything.

mod changes;
mod events;
mod transfers;

use std::ops::RangeInclusive;

pub use changes::{Change, Changes};
pub use events::{Cause, Event, Events};
pub use transfers::{Takes, Transfer, Transfers, Vehicle, Vehicles};

use super::{Clock, Contacts, Content, Time, Vertex};
use crate::digest::Hasher;

/// A trip of the feed. It may run several times: on several days, or after each headway.
#[derive(Debug, Clone)]
pub struct Trip {
    pub name: String,
    pub route: Option<u32>,
}

super::content!(Trip { name, route });

/// One run of a trip at one of its stops.
#[derive(Debug, Clone, Copy)]
pub struct Call {
    pub trip: u32,
    pub stop: Vertex,
    pub arrival: Time,
    pub departure: Time,
    pub may_board: bool,
    pub may_alight: bool,
    /// Whether the run has a further call, which is then the next one of the timetable.
    pub goes_on: bool,
}

super::content!(Call { trip, stop, arrival, departure, may_board, may_alight, goes_on });

/// A rider who arrives at the call `from` may stay aboard, and leave with the call `to` of another
/// run.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct TripLink {
    pub from: u32,
    pub to: u32,
}

super::content!(TripLink { from, to });

/// A part of a rider's journey.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Segment {
    pub from: Vertex,
    pub to: Vertex,
    pub departure: Time,
    pub arrival: Time,
    pub mode: Mode,
}

impl Segment {
    /// Whether it starts a step of the journey.
    pub fn is_boarded(&self) -> bool {
        matches!(self.mode, Mode::Ride(_))
    }
}

/// How a [`Segment`] is covered.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Walk,
    /// The rider boards this trip.
    Ride(u32),
    /// The vehicle of the segment before goes on as this trip.
    StayAboard(u32),
}

impl Mode {
    pub fn trip(self) -> Option<u32> {
        match self {
            Self::Walk => None,
            Self::Ride(trip) | Self::StayAboard(trip) => Some(trip),
        }
    }
}

/// The runs of some days, and the rules for changing between them.
#[derive(Debug, Clone)]
pub struct Timetable {
    trips: Vec<Trip>,
    calls: Vec<Call>,
    links: Vec<TripLink>,
    transfers: Transfers,
    begins: Time,
    changes: Changes,
    events: Events,
}

impl Timetable {
    /// Keeps what leaves and arrives within `window`. `calls` has one run after another.
    ///
    /// # Panics
    /// If something arrives 2³¹ s after the window's start.
    pub fn new(
        trips: Vec<Trip>,
        mut calls: Vec<Call>,
        mut links: Vec<TripLink>,
        transfers: Transfers,
        window: RangeInclusive<Time>,
    ) -> Self {
        cut(&mut calls, &mut links, &window);
        links.sort_unstable();
        links.dedup();
        let begins = *window.start();
        let changes = Changes::new(&trips, &calls, &transfers);
        let events = Events::new(&calls, &links, &changes, begins);
        Self { trips, calls, links, transfers, begins, changes, events }
    }

    /// The same with only what leaves and arrives within `window`.
    pub fn within(&self, window: RangeInclusive<Time>) -> Self {
        let window = self.begins.max(*window.start())..=*window.end();
        let Self { trips, calls, links, transfers, .. } = self;
        Self::new(trips.clone(), calls.clone(), links.clone(), transfers.clone(), window)
    }

    pub fn trips(&self) -> &[Trip] {
        &self.trips
    }

    #[inline]
    pub fn calls(&self) -> &[Call] {
        &self.calls
    }

    /// In order.
    pub fn links(&self) -> &[TripLink] {
        &self.links
    }

    #[inline]
    pub fn transfers(&self) -> &Transfers {
        &self.transfers
    }

    #[inline]
    pub fn changes(&self) -> &Changes {
        &self.changes
    }

    #[inline]
    pub fn events(&self) -> &Events {
        &self.events
    }

    /// When its first day begins. Nothing leaves earlier.
    #[inline]
    pub fn begins(&self) -> Time {
        self.begins
    }

    /// The last time at which someone can board or alight.
    pub fn ends(&self) -> Time {
        self.events.list().last().map_or(self.begins, |event| self.events.time(event.tick))
    }

    /// A trip as the rules for changing see it.
    pub fn vehicle(&self, trip: u32) -> Vehicle {
        Vehicle::of(&self.trips, trip)
    }
}

impl Content for Timetable {
    fn feed(&self, hasher: &mut Hasher) {
        let Self { trips, calls, links, transfers, begins, changes: _, events: _ } = self;
        trips.feed(hasher);
        calls.feed(hasher);
        links.feed(hasher);
        transfers.feed(hasher);
        begins.feed(hasher);
    }
}

/// Each call that a run goes on from, with the next one.
pub fn connections(calls: &[Call]) -> impl Iterator<Item = &[Call; 2]> {
    calls.array_windows().filter(|[left, _]| left.goes_on)
}

/// The [`connections`] as directed contacts with travel times.
pub fn as_contacts(stop_count: usize, calls: &[Call]) -> Contacts {
    let rows = connections(calls).map(|[left, reached]| {
        (left.stop.index(), reached.stop.index(), left.departure, reached.arrival - left.departure)
    });
    Contacts::with_travel_times(stop_count, rows, true)
        .with_clock(Clock { calendar: true, ..Clock::default() })
}

/// Drops each connection that is not within `window`, and the calls and links that are then idle.
fn cut(calls: &mut Vec<Call>, links: &mut Vec<TripLink>, window: &RangeInclusive<Time>) {
    for next in 1..calls.len() {
        calls[next - 1].goes_on &=
            window.contains(&calls[next - 1].departure) && window.contains(&calls[next].arrival);
    }
    let is_reached = |call: usize| call > 0 && calls[call - 1].goes_on;
    links.retain(|link| is_reached(link.from as usize) && calls[link.to as usize].goes_on);

    let mut kept = Vec::with_capacity(calls.len());
    let mut renumbered = Vec::with_capacity(calls.len());
    for (number, &call) in calls.iter().enumerate() {
        renumbered.push(kept.len() as u32);
        if call.goes_on || is_reached(number) {
            kept.push(call);
        }
    }
    for TripLink { from, to } in links {
        (*from, *to) = (renumbered[*from as usize], renumbered[*to as usize]);
    }
    *calls = kept;
}
