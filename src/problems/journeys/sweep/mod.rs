//! One pass over the contacts, for any measure.
//!
//! A *slot* holds a summary of a set of walks, such as their fewest hops. The [`Timetable`] knows
//! all about time, and turns it into a sequence of [`Op`]s on slots. A [`Measure`] knows how
//! summaries combine, and [`Slots`] carries the operations out with it. The operations do not depend
//! on the source, so one summary can hold many sources side by side, in [`Lanes`].

mod blocks;
mod flights;
mod flood;
mod slots;
mod timetable;
mod waiting;

pub(super) use blocks::{Block, Lanes, Sources};
pub(super) use flood::Direction;
pub(super) use slots::{Measure, Slots};
pub(super) use timetable::{Leg, Timetable};

use tempolab_core::graph::Vertex;

/// A slot's number. That of a vertex holds the walks that have arrived there so far.
pub(super) type Slot = u32;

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
