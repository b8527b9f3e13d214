//! The walks that wait at each vertex, under a limit on waiting.
//!
//! They go in the order in which they came, whatever their vertex. A summary cannot be taken out of
//! another, so they stand in a queue of two stacks, which sums what waits at a vertex in a constant
//! number of merges for each arrival.

use tempolab_core::graph::{Time, Vertex};

use super::{Machine, Op, Slot};

#[derive(Clone, Copy, Default)]
struct Room {
    /// The slot of its first arrival among the older ones.
    older: Option<Slot>,
    /// The walks of all its newer arrivals together.
    newer: Option<Slot>,
}

#[derive(Clone, Copy)]
struct Arrival {
    time: Time,
    vertex: Vertex,
    /// Among the older ones, it also holds the walks of the later ones at its vertex.
    slot: Slot,
    /// The slot of the next of those.
    next: Option<Slot>,
}

pub struct WaitingRooms {
    rooms: Vec<Room>,
    /// The oldest is on top.
    older: Vec<Arrival>,
    /// The newest is on top.
    newer: Vec<Arrival>,
    max_wait: Time,
    free: Vec<Slot>,
    unused: Slot,
}

impl WaitingRooms {
    /// The slots from `unused` on are theirs.
    pub fn new(vertex_count: usize, max_wait: Time, unused: Slot) -> Self {
        let rooms = vec![Room::default(); vertex_count];
        Self { rooms, older: Vec::new(), newer: Vec::new(), max_wait, free: Vec::new(), unused }
    }

    /// Lets the walks of `from` wait at `vertex`. They came at `time`, and none before them later.
    #[inline(always)]
    pub fn enter(&mut self, vertex: Vertex, from: Slot, time: Time, machine: &mut impl Machine) {
        debug_assert!(
            self.newer.last().or(self.older.first()).is_none_or(|last| last.time <= time)
        );
        let slot = self.copy_of(from, machine);
        self.newer.push(Arrival { time, vertex, slot, next: None });
        match self.rooms[vertex].newer {
            Some(into) => machine.apply(Op::Merge { from, into }),
            None => self.rooms[vertex].newer = Some(self.copy_of(from, machine)),
        }
    }

    /// Drops the walks that have waited too long by `now`.
    #[inline(always)]
    pub fn expire(&mut self, now: Time, machine: &mut impl Machine) {
        let earliest = now.saturating_sub(self.max_wait);
        while self.older.last().or(self.newer.first()).is_some_and(|oldest| oldest.time < earliest)
        {
            match self.older.pop() {
                Some(Arrival { vertex, slot, next, .. }) => {
                    self.rooms[vertex].older = next;
                    self.free.push(slot);
                }
                None => self.turn_over(machine),
            }
        }
    }

    /// A slot with the walks of `lasting` and those that wait at `vertex`, if there may be any. If no
    /// slot has just those, it puts them into `spare`.
    #[inline(always)]
    pub fn gather(
        &self,
        vertex: Vertex,
        lasting: Option<Slot>,
        spare: Slot,
        machine: &mut impl Machine,
    ) -> Option<Slot> {
        let Room { older, newer } = self.rooms[vertex];
        let mut gathered = lasting;
        for part in [older, newer] {
            let (Some(so_far), Some(from)) = (gathered, part) else {
                gathered = gathered.or(part);
                continue;
            };
            if so_far != spare {
                machine.apply(Op::Copy { from: so_far, into: spare });
            }
            machine.apply(Op::Merge { from, into: spare });
            gathered = Some(spare);
        }
        gathered
    }

    /// Makes older arrivals of all the newer ones, once no older one is left.
    #[inline(always)]
    fn turn_over(&mut self, machine: &mut impl Machine) {
        while let Some(arrival) = self.newer.pop() {
            let room = &mut self.rooms[arrival.vertex];
            let next = room.older.replace(arrival.slot);
            match next {
                Some(from) => machine.apply(Op::Merge { from, into: arrival.slot }),
                None => self.free.extend(room.newer.take()),
            }
            self.older.push(Arrival { next, ..arrival });
        }
    }

    #[inline(always)]
    fn copy_of(&mut self, from: Slot, machine: &mut impl Machine) -> Slot {
        let into = self.free.pop().unwrap_or_else(|| {
            self.unused += 1;
            self.unused - 1
        });
        machine.apply(Op::Copy { from, into });
        into
    }
}
