//! The order in which legs leave and arrive.

use std::ops::Range;

use super::{Machine, Op, Slot, waiting::WaitingRooms};
use crate::{
    graph::{Contact, Contacts, Time, Vertex},
    problems::journeys::Rules,
};

/// A contact in one direction.
#[derive(Debug, Clone, Copy)]
pub struct Leg {
    pub index: usize,
    pub from: Vertex,
    pub to: Vertex,
    pub departure: Time,
    pub arrival: Time,
}

/// The contacts that leave within a window, ready to be swept.
///
/// Its slots are, in order: one for each vertex, the berths of the legs that are under way, then
/// if needed one for each vertex's walks that leave now and one for those that start there, and
/// last those of the waiting rooms.
pub struct Timetable<'a> {
    pub vertex_count: usize,
    contacts: &'a [Contact],
    /// Empty if there are no travel times.
    travel: &'a [Time],
    /// Contact c has the legs from `c << shift` on: one if it is directed, and else two.
    shift: u32,
    min_wait: u64,
    max_wait: Option<Time>,
    end_time: Time,
    /// The contacts in order of arrival, and then of departure. That is also the order in which
    /// their walks may go on, and in which they have waited too long.
    landings: Vec<u32>,
    /// The slot of each contact's first leg while it is under way.
    berths: Vec<Slot>,
    /// The slot after the last berth.
    berths_end: Slot,
    /// Whether a leg can follow another at the same time.
    has_chains: bool,
}

impl<'a> Timetable<'a> {
    /// # Panics
    /// If the network has 2²⁹ contacts or vertices.
    pub fn new(network: &'a Contacts, rules: &Rules) -> Self {
        let all = network.contacts();
        let vertex_count = network.graph().vertex_count();
        assert!(all.len().max(vertex_count) < 1 << 29, "slots have 32 bits");
        let end_time = rules.end_time.unwrap_or(Time::MAX);
        let end = all.partition_point(|contact| contact.time <= end_time);
        let start = all[..end].partition_point(|contact| Some(contact.time) < rules.start_time);
        let travel = network.travel_times().map_or(&[][..], |travel| &travel[start..end]);
        let allows_chains = !rules.strict && rules.min_wait <= 0;
        let mut timetable = Self {
            vertex_count,
            contacts: &all[start..end],
            travel,
            shift: u32::from(!network.graph().is_directed()),
            min_wait: rules.min_wait.max(0).unsigned_abs(),
            max_wait: rules.max_wait.map(|limit| limit.max(0)),
            end_time,
            landings: Vec::new(),
            berths: Vec::new(),
            berths_end: vertex_count as Slot,
            has_chains: allows_chains && (travel.is_empty() || travel.contains(&0)),
        };
        timetable.order_landings();
        timetable.assign_berths();
        timetable
    }

    fn order_landings(&mut self) {
        let mut landings: Vec<u32> = (0..self.contacts.len() as u32).collect();
        if !self.travel.is_sorted() {
            landings.sort_by_key(|&contact| self.arrival(contact as usize));
        }
        let late = landings.partition_point(|&it| self.arrival(it as usize) <= self.end_time);
        landings.truncate(late);
        self.landings = landings;
    }

    /// Gives each contact slots that no other has while it is under way.
    fn assign_berths(&mut self) {
        let mut berths = vec![0; self.contacts.len()];
        let mut free = Vec::new();
        let mut landed = 0;
        let mut now = None;
        for (contact, &Contact { time, .. }) in self.contacts.iter().enumerate() {
            if now.replace(time) != Some(time) {
                while let Some(earlier) = self.landing_before(landed, contact, time) {
                    free.push(berths[earlier]);
                    landed += 1;
                }
            }
            if self.is_in_time(contact) {
                berths[contact] = free.pop().unwrap_or_else(|| {
                    self.berths_end += 1 << self.shift;
                    self.berths_end - (1 << self.shift)
                });
            }
        }
        self.berths = berths;
    }

    /// The contact at this place among the landings, if its walks may go on at `now`, when the first
    /// contact is `next`. Those that take no time land at the time stamp after their own: until then,
    /// [`Op::Flood`] stands in for them.
    #[inline(always)]
    fn landing_before(&self, place: usize, next: usize, now: Time) -> Option<usize> {
        let contact = *self.landings.get(place)? as usize;
        let arrival = self.arrival(contact);
        let is_ready = contact < next && arrival <= now && now.abs_diff(arrival) >= self.min_wait;
        is_ready.then_some(contact)
    }

    #[inline(always)]
    fn arrival(&self, contact: usize) -> Time {
        self.contacts[contact].time + self.travel.get(contact).unwrap_or(&0)
    }

    #[inline(always)]
    fn is_in_time(&self, contact: usize) -> bool {
        self.landings.len() == self.contacts.len() || self.arrival(contact) <= self.end_time
    }

    pub fn leg_count(&self) -> usize {
        self.contacts.len() << self.shift
    }

    #[inline(always)]
    pub fn leg(&self, index: usize) -> Leg {
        let contact = index >> self.shift;
        let Contact { time, u, v, .. } = self.contacts[contact];
        let [from, to] = if index == contact << self.shift { [u, v] } else { [v, u] };
        Leg { index, from, to, departure: time, arrival: self.arrival(contact) }
    }

    /// The legs of these contacts that arrive in time.
    pub fn legs_of(&self, contacts: Range<usize>) -> impl Iterator<Item = Leg> {
        let legs = contacts.start << self.shift..contacts.end << self.shift;
        legs.map(|index| self.leg(index)).filter(|leg| leg.arrival <= self.end_time)
    }

    /// Whether some leg takes no time.
    pub fn has_instant_leg(&self) -> bool {
        !self.contacts.is_empty() && (self.travel.is_empty() || self.travel.contains(&0))
    }

    /// Each vertex that a contact leaves, with the first time at which one does, in that order.
    pub fn first_departures(&self) -> Vec<(Vertex, Time)> {
        let mut firsts = Vec::new();
        let mut has_left = vec![false; self.vertex_count];
        for &Contact { time, u, v, .. } in self.contacts {
            for tail in [u, if self.shift > 0 { v } else { u }] {
                if !has_left[tail] {
                    has_left[tail] = true;
                    firsts.push((tail, time));
                }
            }
        }
        firsts
    }

    /// The first departure and the last arrival.
    pub fn span(&self) -> Option<(Time, Time)> {
        Some((self.contacts.first()?.time, self.arrival(*self.landings.last()? as usize)))
    }

    /// Whether a vertex's own slot may hold other walks than those that can leave it.
    fn gathers(&self) -> bool {
        self.has_chains || self.max_wait.is_some()
    }

    /// The slot of the walks that leave `vertex` at the current time, once they are gathered.
    #[inline(always)]
    pub fn leaving(&self, vertex: Vertex) -> Slot {
        self.berths_end + vertex.index() as Slot
    }

    /// The slots that hold a source's walk of no legs.
    pub fn origins(&self, source: Vertex) -> [Slot; 2] {
        [source.index() as Slot, self.lasting(source)]
    }

    /// The slot of the walks that may wait at `vertex` for ever.
    fn lasting(&self, vertex: Vertex) -> Slot {
        match self.max_wait {
            None => vertex.index() as Slot,
            Some(_) => self.leaving(vertex) + self.vertex_count as Slot,
        }
    }

    /// The number of slots, before the waiting rooms take theirs.
    pub fn slot_count(&self) -> usize {
        let regions = usize::from(self.gathers()) + usize::from(self.max_wait.is_some());
        self.berths_end as usize + regions * self.vertex_count
    }

    /// Hands `machine` the operations for all legs that leave at `since` or later.
    #[inline(always)]
    pub fn sweep(&self, since: Time, machine: &mut impl Machine) {
        let first = self.contacts.partition_point(|contact| contact.time < since);
        let mut landed = self.landings.partition_point(|&it| self.arrival(it as usize) < since);
        let mut rooms = self.gathers().then(|| {
            WaitingRooms::new(self.vertex_count, self.max_wait, self.slot_count() as Slot)
        });
        let mut now = None;
        // What a vertex's number is added to, for the slot from which walks leave it.
        let mut departures = 0;
        for (contact, &Contact { time, u, v, .. }) in (first..).zip(&self.contacts[first..]) {
            if now.replace(time) != Some(time) {
                while let Some(earlier) = self.landing_before(landed, contact, time) {
                    landed += 1;
                    if earlier >= first {
                        self.land(earlier, machine);
                        if let Some(rooms) = &mut rooms {
                            self.start_waiting(earlier, rooms);
                        }
                    }
                }
                if let Some(rooms) = &mut rooms {
                    departures = self.gather(contact, rooms);
                    for op in rooms.ops.drain(..) {
                        machine.apply(op);
                    }
                }
            }
            if self.is_in_time(contact) {
                let leg = (contact as u32) << self.shift;
                let into = self.berths[contact];
                machine.apply(Op::Travel { leg, from: departures + u.index() as Slot, into });
                if self.shift > 0 {
                    let from = departures + v.index() as Slot;
                    machine.apply(Op::Travel { leg: leg + 1, from, into: into + 1 });
                }
            }
        }
        for &contact in self.landings[landed..].iter().filter(|&&it| it as usize >= first) {
            self.land(contact as usize, machine);
        }
    }

    #[inline(always)]
    fn land(&self, contact: usize, machine: &mut impl Machine) {
        let Contact { u, v, .. } = self.contacts[contact];
        let leg = (contact as u32) << self.shift;
        let from = self.berths[contact];
        machine.apply(Op::Arrive { leg, from, vertex: v });
        if self.shift > 0 {
            machine.apply(Op::Arrive { leg: leg + 1, from: from + 1, vertex: u });
        }
    }

    fn start_waiting(&self, contact: usize, rooms: &mut WaitingRooms) {
        for (leg, berth) in self.legs_of(contact..contact + 1).zip(self.berths[contact]..) {
            rooms.enter(leg.to, berth, leg.arrival);
        }
    }

    /// Prepares the walks that leave at the time of the contact `start`, which is the first of that
    /// time. Gives the slot from which they leave vertex 0.
    fn gather(&self, start: usize, rooms: &mut WaitingRooms) -> Slot {
        let now = self.contacts[start].time;
        let end = start + self.contacts[start..].iter().take_while(|it| it.time == now).count();
        let floods = self.has_chains && self.legs_of(start..end).any(|leg| leg.arrival == now);
        if !floods && self.max_wait.is_none() {
            return 0;
        }
        for leg in self.legs_of(start..end) {
            rooms.gather(leg.from, now, self.lasting(leg.from), self.leaving(leg.from));
            if floods && leg.arrival == now {
                rooms.gather(leg.to, now, self.lasting(leg.to), self.leaving(leg.to));
            }
        }
        if floods {
            rooms.ops.push(Op::Flood { start: start as u32, end: end as u32 });
        }
        self.berths_end
    }
}
