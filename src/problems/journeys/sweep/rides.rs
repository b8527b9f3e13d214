//! From a timetable and rules to operations.
//!
//! Its events are in order already, and few of them bring anyone anywhere new. So the sweep passes
//! over those, and follows up only the others: riders who alight arrive, and set out on each change.

use hashbrown::{HashMap, hash_map::Entry};
use tempolab_core::graph::{
    Time, Vertex,
    timetable::{Cause, Change, Event, Events, Timetable},
};

use super::{
    Block, Leg, Machine, Measure, Op, Schedule, Slot, Slots, agenda::Agenda, waiting::WaitingRooms,
};
use crate::Rules;

/// So many events share one look at the time.
const BATCH: usize = 8;

/// An event, or a walk.
///
/// Boarding at t counts as a travel time of −t, and alighting as one of t. So being aboard is
/// travel, and riders who boarded at different times can be compared.
#[derive(Clone, Copy)]
struct RideLeg {
    event: Option<usize>,
    departure: Time,
    arrival: Time,
    travel: Time,
    is_step: bool,
}

impl RideLeg {
    #[inline(always)]
    fn of_event(events: &Events, number: usize, event: Event) -> Self {
        let time = events.time(event.tick);
        let cause = events.cause(event);
        let boards = cause == Cause::Board;
        let travel = time * (Time::from(cause == Cause::Alight) - Time::from(boards));
        Self { event: Some(number), departure: time, arrival: time, travel, is_step: boards }
    }

    #[inline(always)]
    fn walk(departure: Time, travel: Time) -> Self {
        Self { event: None, departure, arrival: departure + travel, travel, is_step: false }
    }
}

impl Leg for RideLeg {
    #[inline(always)]
    fn index(self) -> Option<usize> {
        self.event
    }

    #[inline(always)]
    fn departure(self) -> Time {
        self.departure
    }

    #[inline(always)]
    fn arrival(self) -> Time {
        self.arrival
    }

    #[inline(always)]
    fn travel(self) -> Time {
        self.travel
    }

    #[inline(always)]
    fn is_step(self) -> bool {
        self.is_step
    }
}

/// A timetable under some rules, ready to be swept. Journeys on it are never strict.
///
/// Its slots are, in order: one for each stop, one for the journeys that start at each, one for
/// each node of the events, a spare one for riders who enter or leave a waiting room, and those of
/// the rooms.
pub struct RideSchedule<'a> {
    timetable: &'a Timetable,
    rules: Rules,
}

impl<'a> RideSchedule<'a> {
    pub fn new(timetable: &'a Timetable, rules: &Rules) -> Self {
        Self { timetable, rules: *rules }
    }

    #[inline(always)]
    fn origin(&self, source: Vertex) -> Slot {
        (self.vertex_count() + source.index()) as Slot
    }

    #[inline(always)]
    fn node(&self, node: u32) -> Slot {
        2 * self.vertex_count() as Slot + node
    }

    /// The slot of the riders who may wait at `gate` for ever.
    #[inline(always)]
    fn lasting(&self, gate: u32) -> Slot {
        self.node(self.timetable.events().first_gate() + gate)
    }

    fn spare(&self) -> Slot {
        self.node(self.timetable.events().node_count() as u32)
    }
}

impl Schedule for RideSchedule<'_> {
    #[inline(always)]
    fn vertex_count(&self) -> usize {
        self.timetable.transfers().stop_count()
    }

    fn slot_count(&self) -> usize {
        self.spare() as usize + 1
    }

    fn origins(&self, source: Vertex) -> [Slot; 2] {
        [source.index() as Slot, self.origin(source)]
    }

    fn first_departures(&self) -> Vec<(Vertex, Time)> {
        (0..self.vertex_count()).map(|stop| (Vertex::new(stop), Time::MIN)).collect()
    }

    fn span(&self) -> Option<(Time, Time)> {
        let longest = self.timetable.transfers().longest();
        let days = [self.timetable.begins(), self.timetable.ends()];
        let [earliest, latest] = self.rules.departures_on_foot(self.timetable, 0).unwrap_or(days);
        let first = earliest.min(days[0]).saturating_sub(longest);
        Some((first, latest.max(days[1]).saturating_add(longest)))
    }

    #[inline(always)]
    fn sweep<M: Measure>(slots: &mut Slots<M, Self>, block: Block) {
        let mut sweep = Sweep::new(slots);
        for &source in block.sources {
            sweep.set_out(source);
        }
        sweep.run();
    }
}

/// Riders who will come to a gate.
#[derive(Clone, Copy)]
struct Coming<W> {
    gate: u32,
    riders: W,
    /// If they are still at their source, how long they walk. They then come just as something leaves.
    first_walk: Option<u32>,
}

struct Sweep<'s, 't, 'a, M: Measure> {
    slots: &'s mut Slots<'t, M, RideSchedule<'a>>,
    schedule: &'t RideSchedule<'t>,
    events: &'t Events,
    end_time: Time,
    /// By the tick from which they may leave.
    coming: Agenda<Coming<M::Walks>>,
    /// The places there of the [crowds](Self::join_crowd), by their ticks and gates.
    crowds: HashMap<(u32, u32), u32>,
    /// A tick whose events must be gone through again, since one of them has fed an earlier one.
    again: Option<u32>,
    /// Under a waiting limit, the gates' rooms, and when someone last alighted at each exit.
    limited: Option<(WaitingRooms, Vec<Time>)>,
}

impl<'s, 't, 'a, M: Measure> Sweep<'s, 't, 'a, M> {
    fn new(slots: &'s mut Slots<'t, M, RideSchedule<'a>>) -> Self {
        let schedule = slots.schedule;
        let changes = schedule.timetable.changes();
        let limited = schedule.rules.max_wait.map(|limit| {
            let unused = schedule.slot_count() as Slot;
            let rooms = WaitingRooms::new(changes.gate_count(), limit, unused);
            (rooms, vec![Time::MIN; changes.exit_count()])
        });
        Self {
            slots,
            schedule,
            events: schedule.timetable.events(),
            end_time: schedule.rules.end_time.unwrap_or(Time::MAX),
            coming: Agenda::new(),
            crowds: HashMap::new(),
            again: None,
            limited,
        }
    }

    /// Lets journeys start at `source`: with a ride, with a walk to one, or as a walk alone.
    #[inline(always)]
    fn set_out(&mut self, source: Vertex) {
        let RideSchedule { timetable, rules } = self.schedule;
        let start_time = rules.start_time.unwrap_or(Time::MIN);
        let origin = *self.slots.slot(self.schedule.origin(source));
        for (stop, walk) in timetable.walks_from(source).chain([(source, 0)]) {
            // Nobody walks between the platforms of the station at which they start.
            let there = self.slots.slot(self.schedule.origin(stop));
            if stop != source && !M::keep_news(&mut { origin }, there) {
                continue;
            }
            for &gate in timetable.changes().gates_at(stop) {
                let coming = Coming { gate, riders: origin, first_walk: Some(walk as u32) };
                self.meet_next_departure(start_time.saturating_add(walk), coming);
            }
            if stop != source {
                for departure in rules.departures_on_foot(timetable, walk).into_iter().flatten() {
                    self.end_with(RideLeg::walk(departure, walk), stop, &origin);
                }
            }
        }
    }

    fn meet_next_departure(&mut self, earliest: Time, coming: Coming<M::Walks>) {
        if let Some(time) = self.events.next_departure(coming.gate, earliest) {
            self.coming.add(self.events.tick(time), coming);
        }
    }

    #[inline(always)]
    fn run(&mut self) {
        let end = self.events.tick(self.end_time.saturating_add(1));
        let list = self.events.list();
        let list = &list[..list.partition_point(|event| event.tick < end)];
        let mut next = list.partition_point(|event| event.tick < self.next_stop());
        loop {
            let stop = self.next_stop();
            if self.limited.is_none() {
                next = self.take_plain(list, next, stop);
            }
            if let Some(&event) = list.get(next).filter(|event| event.tick < stop) {
                self.take(next, event);
                next += 1;
            } else if let Some(tick) = self.again.take() {
                next -= list[..next].iter().rev().take_while(|event| event.tick == tick).count();
            } else if next < list.len() {
                self.let_come();
            } else {
                return;
            }
        }
    }

    /// The first tick before whose events there is something else to do.
    #[inline(always)]
    fn next_stop(&self) -> u32 {
        self.again.map(|tick| tick + 1).or(self.coming.first_tick()).unwrap_or(u32::MAX)
    }

    /// Takes the events from `next` on that have no consequence, and gives the number of the first
    /// that has one, or is at the tick `stop` or later. Most of a sweep's time is spent here.
    #[inline(always)]
    fn take_plain(&mut self, list: &[Event], mut next: usize, stop: u32) -> usize {
        let events = self.events;
        let (measure, nodes) = self.slots.split_from(self.schedule.node(0));
        for batch in list[next..].as_chunks::<BATCH>().0 {
            if batch[BATCH - 1].tick >= stop {
                break;
            }
            for &event in batch {
                if !take_if_plain(measure, nodes, events, next, event) {
                    return next;
                }
                next += 1;
            }
        }
        while let Some(&event) = list.get(next)
            && event.tick < stop
            && take_if_plain(measure, nodes, events, next, event)
        {
            next += 1;
        }
        next
    }

    #[inline(always)]
    fn take(&mut self, number: usize, event: Event) {
        let leg = RideLeg::of_event(self.events, number, event);
        let cause = self.events.cause(event);
        let mut from = self.schedule.node(event.from);
        let into = self.schedule.node(event.into);
        match (&mut self.limited, cause) {
            (Some((rooms, _)), Cause::Board) => {
                let gate = event.from - self.events.first_gate();
                rooms.expire(leg.departure, self.slots);
                let (gate, spare) = (Vertex::new(gate as usize), self.schedule.spare());
                from = rooms.gather(gate, Some(from), spare, self.slots).unwrap_or(from);
            }
            // Those who alighted earlier cannot wait as long, and so outdo nobody.
            (Some((_, alighted_at)), Cause::Alight) => {
                let before = std::mem::replace(&mut alighted_at[event.into as usize], leg.arrival);
                if before != leg.arrival {
                    *self.slots.slot(into) = M::NONE;
                }
            }
            _ => {}
        }
        let from = *self.slots.slot(from);
        let mut riders = self.after(leg, &from);
        if !M::keep_news(&mut riders, self.slots.slot(into)) {
            return;
        }
        M::merge(&riders, self.slots.slot(into));
        match cause {
            Cause::Alight => self.alight(leg, event, &riders),
            Cause::LeaveTrip => self.go_through_again(event.tick),
            Cause::Board | Cause::Stay | Cause::EnterTrip => {}
        }
    }

    /// Lets riders end their journey at an exit or after a walk, or set out on a change.
    #[inline(always)]
    fn alight(&mut self, leg: RideLeg, Event { tick, into: exit, .. }: Event, riders: &M::Walks) {
        let timetable = self.schedule.timetable;
        let now = leg.arrival;
        let stop = timetable.changes().stop_of_exit(exit);
        self.slots.arrive(leg, stop, riders);
        for (other, walk) in timetable.walks_from(stop) {
            if now + walk <= self.end_time {
                self.end_with(RideLeg::walk(now, walk), other, riders);
            }
        }
        self.change(now, tick, exit, riders);
    }

    /// Sends riders from an exit to each gate to which they are news.
    #[inline(always)]
    fn change(&mut self, now: Time, tick: u32, exit: u32, riders: &M::Walks) {
        let RideSchedule { timetable, rules } = self.schedule;
        let longest = timetable.transfers().longest();
        // What is news after a walk of some length is so after the shortest or the longest.
        let is_of_use = |gate| {
            let next = self.events.next_departure(gate, now);
            next.is_some_and(|next| next <= rules.waits_until(now + longest))
                && [0, longest]
                    .into_iter()
                    .any(|walk| self.news_at(gate, now, walk, riders).is_some())
        };
        for &Change { gate, seconds } in timetable.changes_from(exit, is_of_use).iter() {
            let Some(riders) = self.news_at(gate, now, seconds.into(), riders) else { continue };
            let arrival = now + Time::from(seconds);
            let ready = arrival.saturating_add(rules.min_wait);
            if ready == now {
                self.wait_at(gate, now, &riders);
                self.go_through_again(tick);
            } else if timetable.changes().are_few(exit) {
                self.coming.add(self.events.tick(ready), Coming { gate, riders, first_walk: None });
            } else {
                self.join_crowd(gate, arrival, riders);
            }
        }
    }

    /// The riders after a walk to a gate, if they add to those who may wait there for ever.
    #[inline(always)]
    fn news_at(&mut self, gate: u32, now: Time, walk: Time, riders: &M::Walks) -> Option<M::Walks> {
        let mut changed = self.after(RideLeg::walk(now, walk), riders);
        let known = self.slots.slot(self.schedule.lasting(gate));
        M::keep_news(&mut changed, known).then_some(changed)
    }

    /// Lets riders come to a gate as late as they can for the same departures, together with all
    /// others who have those. So a large station has no entry for each pair of an exit and a gate.
    #[cold]
    #[inline(never)]
    fn join_crowd(&mut self, gate: u32, arrival: Time, riders: M::Walks) {
        let rules = &self.schedule.rules;
        let until = rules.waits_until(arrival);
        let first = self.events.next_departure(gate, arrival.saturating_add(rules.min_wait));
        let Some(mut ready) = first.filter(|&first| first <= until) else { return };
        if let Some(too_late) = self.events.next_departure(gate, until.saturating_add(1)) {
            ready = ready.min(arrival + (too_late - 1 - until) + rules.min_wait);
        }
        let tick = self.events.tick(ready);
        match self.crowds.entry((tick, gate)) {
            Entry::Occupied(place) => M::merge(&riders, &mut self.coming.item(*place.get()).riders),
            Entry::Vacant(place) => {
                place.insert(self.coming.add(tick, Coming { gate, riders, first_walk: None }));
            }
        }
    }

    /// The departures of a second come after its even tick anyway.
    fn go_through_again(&mut self, tick: u32) {
        if tick % 2 == 1 {
            self.again = Some(tick);
        }
    }

    /// Brings the next riders to their gate.
    #[inline(always)]
    fn let_come(&mut self) {
        let Some((tick, coming)) = self.coming.take_first() else { return };
        let Coming { gate, riders, first_walk } = coming;
        if !self.crowds.is_empty() {
            self.crowds.remove(&(tick, gate));
        }
        let now = self.events.time(tick);
        let Some(walk) = first_walk.map(Time::from) else {
            return self.wait_at(gate, now - self.schedule.rules.min_wait, &riders);
        };
        let started = self.after(RideLeg::walk(now - walk, walk), &riders);
        M::merge(&started, self.slots.slot(self.schedule.lasting(gate)));
        if self.slots.measure.gains_by_starting_later() {
            self.meet_next_departure(now + 1, coming);
        }
    }

    #[inline(always)]
    fn wait_at(&mut self, gate: u32, since: Time, riders: &M::Walks) {
        let Some((rooms, _)) = &mut self.limited else {
            return M::merge(riders, self.slots.slot(self.schedule.lasting(gate)));
        };
        *self.slots.slot(self.schedule.spare()) = *riders;
        rooms.enter(Vertex::new(gate as usize), self.schedule.spare(), since, self.slots);
    }

    #[inline(always)]
    fn end_with(&mut self, walk: RideLeg, stop: Vertex, riders: &M::Walks) {
        let walked = self.after(walk, riders);
        self.slots.arrive(walk, stop, &walked);
    }

    #[inline(always)]
    fn after(&mut self, leg: RideLeg, riders: &M::Walks) -> M::Walks {
        let mut after = M::NONE;
        self.slots.measure.travel(leg, riders, &mut after);
        after
    }
}

/// Takes an event and says so, unless it brings someone new to the end of a ride or of a trip.
#[inline(always)]
fn take_if_plain<M: Measure>(
    measure: &mut M,
    nodes: &mut [M::Walks],
    events: &Events,
    number: usize,
    event: Event,
) -> bool {
    if M::is_full(&nodes[event.into as usize]) {
        return true;
    }
    let mut riders = M::NONE;
    measure.travel(
        RideLeg::of_event(events, number, event),
        &nodes[event.from as usize],
        &mut riders,
    );
    let known = &mut nodes[event.into as usize];
    if M::keep_news(&mut riders, known) {
        if matches!(events.cause(event), Cause::Alight | Cause::LeaveTrip) {
            return false;
        }
        M::merge(&riders, known);
    }
    true
}

impl<M: Measure> Machine for Slots<'_, M, RideSchedule<'_>> {
    #[inline(always)]
    fn apply(&mut self, op: Op) {
        match op {
            Op::Copy { from, into } => self.copy(from, into),
            Op::Merge { from, into } => self.merge(from, into),
            _ => unreachable!("waiting rooms only copy and merge"),
        }
    }
}
