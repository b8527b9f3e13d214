//! One pass over the contacts, for any measure.
//!
//! A *slot* holds a summary of a set of walks, such as their fewest hops. A [`Schedule`] knows
//! all about time, and turns contacts or a timetable into a sequence of operations on slots. A
//! [`Measure`] knows how summaries combine, and [`Slots`] carries the operations out with it. They
//! are the same for every source, so one summary can hold many sources side by side, in [`Lanes`].

mod agenda;
mod blocks;
mod contacts;
mod flights;
mod flood;
mod rides;
mod slots;
mod waiting;

pub(super) use blocks::{Block, Lanes, Sources};
pub(super) use contacts::ContactSchedule;
pub(super) use flood::Direction;
pub(super) use rides::RideSchedule;
pub(super) use slots::{Measure, Slots};

use tempolab_core::graph::{Time, Vertex};

/// A slot's number. That of a vertex holds the walks that have arrived there so far.
pub(super) type Slot = u32;

/// What makes a walk longer: a contact in one direction, or something that a rider does.
pub(super) trait Leg: Copy {
    /// Its number in the schedule. A rider's way on foot has none.
    fn index(self) -> Option<usize>;

    fn departure(self) -> Time;

    fn arrival(self) -> Time;

    /// What it adds to a walk's travel time.
    fn travel(self) -> Time;

    /// Whether it adds to a walk's steps.
    fn is_step(self) -> bool;
}

/// Legs in order of time, with the rules by which they follow one another.
pub(super) trait Schedule: Sized + Sync {
    fn vertex_count(&self) -> usize;

    /// The number of slots, before the waiting rooms take theirs. The vertices have the first.
    fn slot_count(&self) -> usize;

    /// The slots that hold a source's walk of no legs.
    fn origins(&self, source: Vertex) -> [Slot; 2];

    /// Each vertex that a leg may leave, with a time before which none does, in that order.
    fn first_departures(&self) -> Vec<(Vertex, Time)>;

    /// No leg leaves before the first of these times, or arrives after the second.
    fn span(&self) -> Option<(Time, Time)>;

    /// Extends the walks that have been [started](Slots::start) at the sources of `block`.
    fn sweep<M: Measure>(slots: &mut Slots<M, Self>, block: Block);
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Op {
    /// Replaces the walks of `into` by those of `from`.
    Copy { from: Slot, into: Slot },
    /// Adds the walks of `from` to those of `into`.
    Merge { from: Slot, into: Slot },
    /// Replaces the walks of `into` by those of `from`, each one leg longer.
    Travel { leg: u32, from: Slot, into: Slot },
    /// The walks of `from`, whose last leg is `leg`, arrive at `vertex`. These come in order of time.
    Arrive { leg: u32, from: Slot, vertex: Vertex },
    /// Extends the walks that are about to leave by every chain of those contacts in `start..end`
    /// that take no time.
    Flood { start: u32, end: u32 },
}

/// What is handed the operations. Unlike a closure, it can be made to inline into vector code.
pub(super) trait Machine {
    fn apply(&mut self, op: Op);
}
