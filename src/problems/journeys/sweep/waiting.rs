//! The walks that wait at each vertex, under a limit on waiting.
//!
//! They go in the order in which they came. A summary cannot be taken out of another, so each room is
//! a queue of two stacks, which sums what it holds in a constant number of merges for each arrival.

use std::collections::VecDeque;

use tempolab_core::graph::{Time, Vertex};

use super::{Op, Slot};

#[derive(Clone, Default)]
struct Room {
    /// Each arrival's slot and time, oldest first.
    arrivals: VecDeque<(Slot, Time)>,
    /// Each of this many oldest slots also holds the walks of the later ones among them.
    older: usize,
    /// The walks of all the other arrivals together.
    newer: Option<Slot>,
    gathered_at: Option<Time>,
}

pub struct WaitingRooms {
    /// The operations that are still to be carried out.
    pub ops: Vec<Op>,
    rooms: Vec<Room>,
    /// Without a limit, the rooms stay empty: the slots of the vertices hold all that waits.
    max_wait: Option<Time>,
    free: Vec<Slot>,
    unused: Slot,
}

impl WaitingRooms {
    /// The slots from `unused` on are theirs.
    pub fn new(vertex_count: usize, max_wait: Option<Time>, unused: Slot) -> Self {
        let rooms = vec![Room::default(); vertex_count];
        Self { ops: Vec::new(), rooms, max_wait, free: Vec::new(), unused }
    }

    /// Lets the walks of `from`, which came at `arrival`, wait at `vertex`.
    pub fn enter(&mut self, vertex: Vertex, from: Slot, arrival: Time) {
        if self.max_wait.is_none() {
            return;
        }
        self.expire(vertex, arrival);
        self.rooms[vertex].gathered_at = None;
        let own = self.copy_of(from);
        self.rooms[vertex].arrivals.push_back((own, arrival));
        match self.rooms[vertex].newer {
            Some(into) => self.ops.push(Op::Merge { from, into }),
            None => self.rooms[vertex].newer = Some(self.copy_of(from)),
        }
    }

    /// Puts the walks of `lasting`, and those that still wait at `vertex`, into a slot. It does so
    /// once for each time, unless more walks enter.
    pub fn gather(&mut self, vertex: Vertex, now: Time, lasting: Slot, into: Slot) {
        if self.rooms[vertex].gathered_at.replace(now) == Some(now) {
            return;
        }
        self.expire(vertex, now);
        let room = &self.rooms[vertex];
        self.ops.push(Op::Copy { from: lasting, into });
        if room.older > 0 {
            self.ops.push(Op::Merge { from: room.arrivals[0].0, into });
        }
        if let Some(from) = room.newer {
            self.ops.push(Op::Merge { from, into });
        }
    }

    fn copy_of(&mut self, from: Slot) -> Slot {
        let into = self.free.pop().unwrap_or_else(|| {
            self.unused += 1;
            self.unused - 1
        });
        self.ops.push(Op::Copy { from, into });
        into
    }

    /// Drops the walks that have waited too long by `now`.
    fn expire(&mut self, vertex: Vertex, now: Time) {
        let Some(max_wait) = self.max_wait else { return };
        let room = &mut self.rooms[vertex];
        let earliest = now.saturating_sub(max_wait);
        let expired = room.arrivals.iter().take_while(|&&(_, arrival)| arrival < earliest).count();
        self.free.extend(room.arrivals.drain(..expired).map(|(slot, _)| slot));
        if expired <= room.older {
            room.older -= expired;
            return;
        }
        self.free.extend(room.newer.take());
        room.older = room.arrivals.len();
        for later in (1..room.older).rev() {
            let [from, into] = [later, later - 1].map(|place| room.arrivals[place].0);
            self.ops.push(Op::Merge { from, into });
        }
    }
}
