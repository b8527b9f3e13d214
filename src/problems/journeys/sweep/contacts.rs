//! From contacts and rules to operations.

use std::ops::Range;

use tempolab_core::graph::{Contact, Contacts, Graph, Time, Vertex};

use super::{
    Block, Leg, Machine, Measure, Op, Schedule, Slot, Slots, flights::Flights,
    waiting::WaitingRooms,
};
use crate::Rules;

/// A contact in one direction. It is looked up only as far as a measure asks.
#[derive(Clone, Copy)]
pub struct ContactLeg<'t> {
    pub index: usize,
    schedule: &'t ContactSchedule<'t>,
}

impl ContactLeg<'_> {
    #[inline(always)]
    fn contact(self) -> usize {
        self.index >> self.schedule.shift
    }

    /// The vertex that it leaves, and the one that it reaches.
    #[inline(always)]
    pub fn ends(self) -> (Vertex, Vertex) {
        let Contact { u, v, .. } = self.schedule.flights.contacts[self.contact()];
        if self.index & self.schedule.shift as usize == 0 { (u, v) } else { (v, u) }
    }
}

impl Leg for ContactLeg<'_> {
    #[inline(always)]
    fn index(self) -> Option<usize> {
        Some(self.index)
    }

    #[inline(always)]
    fn departure(self) -> Time {
        self.schedule.flights.contacts[self.contact()].time
    }

    #[inline(always)]
    fn arrival(self) -> Time {
        self.schedule.flights.arrival(self.contact())
    }

    #[inline(always)]
    fn travel(self) -> Time {
        self.arrival() - self.departure()
    }

    #[inline(always)]
    fn is_step(self) -> bool {
        true
    }
}

/// The contacts that leave within a window, ready to be swept.
///
/// Its slots are, in order: one for each vertex, the berths of the legs that are under way, then
/// if needed one for each vertex's walks that leave now and one for those that start there, two
/// [spare](Self::spare) ones, and last those of the waiting rooms.
pub struct ContactSchedule<'a> {
    pub vertex_count: usize,
    flights: Flights<'a>,
    /// Contact c has the legs from `c << shift` on: one if it is directed, and else two.
    shift: u32,
    max_wait: Option<Time>,
    end_time: Time,
    /// The slot after the last berth.
    berths_end: Slot,
    /// Whether a leg can follow another at the same time.
    has_chains: bool,
}

impl<'a> ContactSchedule<'a> {
    /// The network's contacts within the window of `rules`.
    pub fn new(network: &'a Contacts, rules: &Rules) -> Self {
        let all = network.contacts();
        let end =
            all.partition_point(|contact| rules.end_time.is_none_or(|end| contact.time <= end));
        let start = all[..end].partition_point(|contact| Some(contact.time) < rules.start_time);
        let travel = network.travel_times().map_or(&[][..], |travel| &travel[start..end]);
        Self::of_contacts(network.graph(), &all[start..end], travel, rules)
    }

    /// Some contacts on `graph` in order of time, with their travel times if they have any.
    ///
    /// # Panics
    /// If there are 2²⁹ contacts or vertices.
    pub fn of_contacts(
        graph: &Graph,
        contacts: &'a [Contact],
        travel: &'a [Time],
        rules: &Rules,
    ) -> Self {
        let vertex_count = graph.vertex_count();
        assert!(contacts.len().max(vertex_count) < 1 << 29, "slots have 32 bits");
        let end_time = rules.end_time.unwrap_or(Time::MAX);
        let min_wait = rules.min_wait.max(0).unsigned_abs();
        let flights = Flights::new(contacts, travel, min_wait, end_time);
        let shift = u32::from(!graph.is_directed());
        Self {
            vertex_count,
            shift,
            max_wait: rules.max_wait.map(|limit| limit.max(0)),
            end_time,
            berths_end: (vertex_count + (flights.berth_count << shift)) as Slot,
            has_chains: !rules.strict && min_wait == 0 && flights.has_instant(),
            flights,
        }
    }

    pub fn leg_count(&self) -> usize {
        self.flights.contacts.len() << self.shift
    }

    #[inline(always)]
    pub fn leg(&self, index: usize) -> ContactLeg<'_> {
        ContactLeg { index, schedule: self }
    }

    /// The legs of these contacts that arrive in time.
    pub fn legs_of(&self, contacts: Range<usize>) -> impl Iterator<Item = ContactLeg<'_>> {
        let legs = contacts.start << self.shift..contacts.end << self.shift;
        legs.map(|index| self.leg(index)).filter(|leg| leg.arrival() <= self.end_time)
    }

    /// Whether some leg takes no time.
    pub fn has_instant_leg(&self) -> bool {
        self.flights.has_instant()
    }

    /// Whether a vertex's own slot may hold other walks than those that can leave it.
    fn gathers(&self) -> bool {
        self.has_chains || self.max_wait.is_some()
    }

    /// The slot of a contact's first leg while it is under way.
    #[inline(always)]
    fn berth(&self, contact: usize) -> Slot {
        self.vertex_count as Slot + (self.flights.berth(contact) << self.shift)
    }

    /// The slot of the walks that leave `vertex` at the current time, after a flood.
    #[inline(always)]
    pub fn leaving(&self, vertex: Vertex) -> Slot {
        self.berths_end + vertex.index() as Slot
    }

    /// The slot of the walks that may wait at `vertex` for ever.
    #[inline(always)]
    fn lasting(&self, vertex: Vertex) -> Slot {
        match self.max_wait {
            None => vertex.index() as Slot,
            Some(_) => self.leaving(vertex) + self.vertex_count as Slot,
        }
    }

    /// Under a waiting limit, a slot for what is gathered. The one after it stays empty.
    #[inline(always)]
    fn spare(&self) -> Slot {
        self.berths_end + 2 * self.vertex_count as Slot
    }

    /// Hands `machine` the operations for the walks from the sources of `block`.
    #[inline(always)]
    pub fn hand_out(&self, block: Block, machine: &mut impl Machine) {
        let first = self.flights.contacts.partition_point(|contact| contact.time < block.since);
        let are_all_in_time = self.flights.landing_count == self.flights.contacts.len();
        if self.flights.is_stepwise && are_all_in_time && !self.gathers() {
            return self.sweep_stepwise(first, machine);
        }
        let mut landed = self.flights.count_landings(|arrival| arrival < block.since);
        let mut limit = self.max_wait.map(|max_wait| Limit::new(self, max_wait, block));
        let mut now = None;
        let mut has_flooded = false;
        for (contact, &Contact { time, u, v, .. }) in (first..).zip(&self.flights.contacts[first..])
        {
            if now.replace(time) != Some(time) {
                while let Some(earlier) = self.flights.landing_by(landed, time) {
                    landed += 1;
                    if earlier >= first {
                        self.land(earlier, &mut limit, machine);
                    }
                }
                if let Some(limit) = &mut limit {
                    limit.rooms.expire(time, machine);
                }
                has_flooded = self.has_chains && self.flood(contact, limit.as_ref(), machine);
            }
            if are_all_in_time || self.flights.arrival(contact) <= self.end_time {
                let (leg, berth) = ((contact as u32) << self.shift, self.berth(contact));
                self.leave(u, [leg, berth], has_flooded, &mut limit, machine);
                if self.shift > 0 {
                    self.leave(v, [leg + 1, berth + 1], has_flooded, &mut limit, machine);
                }
            }
        }
        for place in landed..self.flights.landing_count {
            let contact = self.flights.landing(place);
            if contact >= first {
                self.land(contact, &mut limit, machine);
            }
        }
    }

    /// The same from the contact `first` on, where the legs of a time stamp leave and land together.
    /// With nothing to look up, it is nearly twice as fast.
    #[inline(always)]
    fn sweep_stepwise(&self, first: usize, machine: &mut impl Machine) {
        let is_undirected = self.shift > 0;
        let first_berth = self.vertex_count as Slot;
        let mut first_leg = (first as u32) << self.shift;
        for stamp in self.flights.contacts[first..].chunk_by(|a, b| a.time == b.time) {
            let offsets = (0..).map(|place: u32| place << u32::from(is_undirected));
            for (&Contact { u, v, .. }, offset) in stamp.iter().zip(offsets.clone()) {
                let leg = first_leg + offset;
                let into = first_berth + offset;
                machine.apply(Op::Travel { leg, from: u.index() as Slot, into });
                if is_undirected {
                    let from = v.index() as Slot;
                    machine.apply(Op::Travel { leg: leg + 1, from, into: into + 1 });
                }
            }
            for (&Contact { u, v, .. }, offset) in stamp.iter().zip(offsets) {
                let leg = first_leg + offset;
                let from = first_berth + offset;
                machine.apply(Op::Arrive { leg, from, vertex: v });
                if is_undirected {
                    machine.apply(Op::Arrive { leg: leg + 1, from: from + 1, vertex: u });
                }
            }
            first_leg += (stamp.len() as u32) << self.shift;
        }
    }

    #[inline(always)]
    fn leave(
        &self,
        tail: Vertex,
        [leg, berth]: [u32; 2],
        has_flooded: bool,
        limit: &mut Option<Limit>,
        machine: &mut impl Machine,
    ) {
        let mut from = if has_flooded { self.leaving(tail) } else { self.lasting(tail) };
        if let Some(Limit { rooms, is_source, is_taken }) = limit {
            let gathered = match has_flooded {
                true => Some(from),
                false => rooms.gather(tail, is_source[tail].then_some(from), self.spare(), machine),
            };
            is_taken[berth as usize - self.vertex_count] = gathered.is_some();
            from = gathered.unwrap_or(self.spare() + 1);
        }
        machine.apply(Op::Travel { leg, from, into: berth });
    }

    #[inline(always)]
    fn land(&self, contact: usize, limit: &mut Option<Limit>, machine: &mut impl Machine) {
        let Contact { u, v, .. } = self.flights.contacts[contact];
        let (leg, berth) = ((contact as u32) << self.shift, self.berth(contact));
        let arrival = self.flights.arrival(contact);
        self.arrive(v, [leg, berth], arrival, limit, machine);
        if self.shift > 0 {
            self.arrive(u, [leg + 1, berth + 1], arrival, limit, machine);
        }
    }

    #[inline(always)]
    fn arrive(
        &self,
        head: Vertex,
        [leg, berth]: [u32; 2],
        arrival: Time,
        limit: &mut Option<Limit>,
        machine: &mut impl Machine,
    ) {
        if let Some(Limit { rooms, is_taken, .. }) = limit {
            if !is_taken[berth as usize - self.vertex_count] {
                return;
            }
            rooms.enter(head, berth, arrival, machine);
        }
        machine.apply(Op::Arrive { leg, from: berth, vertex: head });
    }

    /// Follows the chains of legs that take no time, at the time of the contact `start`, which is the
    /// first of that time. Says whether there are such legs.
    #[inline(always)]
    fn flood(&self, start: usize, limit: Option<&Limit>, machine: &mut impl Machine) -> bool {
        let now = self.flights.contacts[start].time;
        let end =
            start + self.flights.contacts[start..].iter().take_while(|it| it.time == now).count();
        if self.legs_of(start..end).all(|leg| leg.arrival() > now) {
            return false;
        }
        for &Contact { u, v, .. } in &self.flights.contacts[start..end] {
            for vertex in [u, v] {
                let (mut from, into) = (self.lasting(vertex), self.leaving(vertex));
                if let Some(limit) = limit {
                    from = limit.rooms.gather(vertex, Some(from), into, machine).unwrap_or(from);
                }
                if from != into {
                    machine.apply(Op::Copy { from, into });
                }
            }
        }
        machine.apply(Op::Flood { start: start as u32, end: end as u32 });
        true
    }
}

/// What a sweep keeps under a limit on waiting. Many legs then have no walk, and need not land.
struct Limit {
    rooms: WaitingRooms,
    is_source: Vec<bool>,
    /// For each berth, whether some walk may have taken its leg.
    is_taken: Vec<bool>,
}

impl Limit {
    fn new(schedule: &ContactSchedule, max_wait: Time, block: Block) -> Self {
        let mut is_source = vec![false; schedule.vertex_count];
        block.sources.iter().for_each(|&source| is_source[source] = true);
        Self {
            rooms: WaitingRooms::new(
                schedule.vertex_count,
                max_wait,
                schedule.slot_count() as Slot,
            ),
            is_source,
            is_taken: vec![false; schedule.berths_end as usize - schedule.vertex_count],
        }
    }
}

impl Schedule for ContactSchedule<'_> {
    #[inline(always)]
    fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    fn slot_count(&self) -> usize {
        match self.max_wait {
            Some(_) => self.spare() as usize + 2,
            None => self.berths_end as usize + usize::from(self.has_chains) * self.vertex_count,
        }
    }

    fn origins(&self, source: Vertex) -> [Slot; 2] {
        [source.index() as Slot, self.lasting(source)]
    }

    fn first_departures(&self) -> Vec<(Vertex, Time)> {
        let mut firsts = Vec::new();
        let mut has_left = vec![false; self.vertex_count];
        for &Contact { time, u, v, .. } in self.flights.contacts {
            for tail in [u, if self.shift > 0 { v } else { u }] {
                if !has_left[tail] {
                    has_left[tail] = true;
                    firsts.push((tail, time));
                }
            }
            if firsts.len() == self.vertex_count {
                break;
            }
        }
        firsts
    }

    fn span(&self) -> Option<(Time, Time)> {
        let last = self.flights.landing(self.flights.landing_count.checked_sub(1)?);
        Some((self.flights.contacts[0].time, self.flights.arrival(last)))
    }

    #[inline(always)]
    fn sweep<M: Measure>(slots: &mut Slots<M, Self>, block: Block) {
        slots.schedule.hand_out(block, slots);
    }
}
