//! The changes of a timetable, as a graph.
//!
//! Riders alight at an *exit* and board at a *gate*. Each stop is one of each, under its own
//! number. It has a further one for each trip or route that a rule singles out there. So a change
//! takes the same time for everyone who goes from one exit to one gate.

use std::borrow::Cow;

use hashbrown::HashSet;
use indexmap::IndexSet;

use super::{Call, Timetable, Transfer, Transfers, Trip, Vehicle, Vehicles};
use crate::graph::{Adjacency, Time, Vertex};

/// The changes from an exit are listed if they lead to at most so many gates. The others are worked
/// out when they are needed, so that a large station takes memory linear in its platforms.
const MOST_LISTED: usize = 96;

/// A way from an exit to a gate.
#[derive(Debug, Clone, Copy, Default)]
pub struct Change {
    pub gate: u32,
    pub seconds: u32,
}

#[derive(Debug, Clone)]
pub struct Changes {
    exits: Doors,
    gates: Doors,
    gates_at: Adjacency<u32>,
    /// For each exit, where its changes are in `listed`, if they are.
    lists: Vec<Option<(u32, u32)>>,
    listed: Vec<Change>,
}

/// The exits, or the gates.
#[derive(Debug, Clone)]
struct Doors {
    /// Each one's stop, and as much of its vehicles as the rules there name.
    all: IndexSet<(Vertex, Vehicle), hashbrown::DefaultHashBuilder>,
    of_call: Vec<u32>,
}

impl Doors {
    fn new(
        trips: &[Trip],
        calls: &[Call],
        transfers: &Transfers,
        side: fn(&Transfer) -> (Vertex, Vehicles),
    ) -> Self {
        let sides = transfers.rules().iter().map(side);
        let named: HashSet<_> = sides.filter(|&(_, set)| set != Vehicles::All).collect();
        let stops = (0..transfers.stop_count()).map(Vertex::new);
        let mut all: IndexSet<_, _> = stops.map(|stop| (stop, Vehicle::default())).collect();
        let mut of_call = Vec::with_capacity(calls.len());
        for &Call { stop, trip, .. } in calls {
            let is_named = |set| transfers.places(stop).any(|place| named.contains(&(place, set)));
            let Vehicle { trip, route } = Vehicle::of(trips, trip);
            let vehicle = Vehicle {
                trip: trip.filter(|&trip| is_named(Vehicles::OfTrip(trip))),
                route: route.filter(|&route| is_named(Vehicles::OfRoute(route))),
            };
            of_call.push(all.insert_full((stop, vehicle)).0 as u32);
        }
        Self { all, of_call }
    }
}

impl Changes {
    pub(super) fn new(trips: &[Trip], calls: &[Call], transfers: &Transfers) -> Self {
        let exits = Doors::new(trips, calls, transfers, |rule| (rule.from, rule.arriving));
        let gates = Doors::new(trips, calls, transfers, |rule| (rule.to, rule.leaving));
        let stops = gates.all.iter().map(|&(stop, _)| stop);
        let gates_at = Adjacency::group(transfers.stop_count(), stops.zip(0..));
        let mut changes = Self { exits, gates, gates_at, lists: Vec::new(), listed: Vec::new() };
        for exit in 0..changes.exit_count() as u32 {
            let mut list = None;
            if changes.gates_near(exit, transfers).nth(MOST_LISTED).is_none() {
                let start = changes.listed.len() as u32;
                let found = changes.work_out(exit, transfers, |_| true);
                changes.listed.extend(found);
                list = Some((start, changes.listed.len() as u32));
            }
            changes.lists.push(list);
        }
        changes
    }

    fn gates_near(&self, exit: u32, transfers: &Transfers) -> impl Iterator<Item = u32> {
        transfers.near(self.stop_of_exit(exit)).flat_map(|stop| self.gates_at(stop)).copied()
    }

    #[cold]
    #[inline(never)]
    fn work_out(
        &self,
        exit: u32,
        transfers: &Transfers,
        mut is_of_use: impl FnMut(u32) -> bool,
    ) -> Vec<Change> {
        let near = self.gates_near(exit, transfers);
        let mut gates: Vec<u32> = near.filter(|&gate| is_of_use(gate)).collect();
        gates.sort_unstable();
        gates.dedup();
        let from = self.exits.all[exit as usize];
        let possible = gates.into_iter().filter_map(|gate| {
            let time = transfers.change(from, self.gates.all[gate as usize])?;
            Some(Change { gate, seconds: time as u32 })
        });
        possible.collect()
    }

    #[inline]
    pub fn exit_count(&self) -> usize {
        self.exits.all.len()
    }

    #[inline]
    pub fn gate_count(&self) -> usize {
        self.gates.all.len()
    }

    /// Whether the changes from an exit are few enough to be listed.
    #[inline]
    pub fn are_few(&self, exit: u32) -> bool {
        self.lists[exit as usize].is_some()
    }

    /// Where riders alight from the call with this number.
    #[inline]
    pub fn exit(&self, call: usize) -> u32 {
        self.exits.of_call[call]
    }

    /// Where they board it.
    #[inline]
    pub fn gate(&self, call: usize) -> u32 {
        self.gates.of_call[call]
    }

    #[inline]
    pub fn stop_of_exit(&self, exit: u32) -> Vertex {
        self.exits.all[exit as usize].0
    }

    #[inline]
    pub fn gates_at(&self, stop: Vertex) -> &[u32] {
        &self.gates_at[stop]
    }
}

impl Timetable {
    /// The possible changes from an exit, in order of their gates. Where they have to be worked out,
    /// it leaves out the gates that are of no use.
    #[inline]
    pub fn changes_from(&self, exit: u32, is_of_use: impl FnMut(u32) -> bool) -> Cow<'_, [Change]> {
        match self.changes.lists[exit as usize] {
            Some((start, end)) => self.changes.listed[start as usize..end as usize].into(),
            None => self.changes.work_out(exit, &self.transfers, is_of_use).into(),
        }
    }

    /// The walks with which a journey may begin or end: each other stop, and how long it takes.
    #[inline]
    pub fn walks_from(&self, stop: Vertex) -> impl Iterator<Item = (Vertex, Time)> {
        let is_for_all = |gate: u32| (gate as usize) < self.transfers.stop_count();
        let changes = self.changes_from(stop.index() as u32, is_for_all);
        let count = changes.partition_point(|change| is_for_all(change.gate));
        let walks = (0..count).map(move |index| changes[index]);
        walks
            .map(|Change { gate, seconds }| (Vertex::new(gate as usize), seconds.into()))
            .filter(move |&(to, _)| to != stop)
    }
}
