//! Carries out operations with a measure.

use tempolab_core::graph::Vertex;

use super::{Direction, Leg, Machine, Op, Slot, Timetable, flood::Flood};

/// How sets of walks are summed up. Mark the methods `#[inline(always)]`, so that they become
/// vector code.
pub trait Measure {
    /// The summary of a set of walks.
    type Walks: Copy;
    /// The order in which a flood goes on from vertices. Among equals, the first to come goes first.
    type Urgency: Ord + Copy;
    /// The summary of no walk.
    const NONE: Self::Walks;

    /// Makes `into` the walks of `from`, each with `leg` at its end.
    fn travel(&mut self, leg: Leg, from: &Self::Walks, into: &mut Self::Walks);

    /// Adds the walks of `from` to `into`.
    fn merge(from: &Self::Walks, into: &mut Self::Walks);

    /// Whether some of `walks` would add to `known`. It may drop the others.
    fn keep_news(walks: &mut Self::Walks, known: &Self::Walks) -> bool;

    fn urgency(walks: &Self::Walks) -> Self::Urgency;

    /// Sees walks whose last leg is `leg` arrive at a vertex.
    #[inline(always)]
    fn arrive(&mut self, _leg: Leg, _vertex: Vertex, _walks: &Self::Walks) {}
}

pub struct Slots<'t, M: Measure> {
    pub timetable: &'t Timetable<'t>,
    pub measure: M,
    walks: Vec<M::Walks>,
    flood: Flood<M>,
}

impl<'t, M: Measure> Slots<'t, M> {
    pub fn new(timetable: &'t Timetable<'t>, measure: M) -> Self {
        Self { timetable, measure, walks: Vec::new(), flood: Flood::new() }
    }

    /// Empties all slots, of which there are then at least `count`.
    #[inline(always)]
    pub fn clear(&mut self, count: usize) {
        self.walks.clear();
        self.walks.resize(count.max(self.timetable.slot_count()), M::NONE);
    }

    pub fn count(&self) -> usize {
        self.walks.len()
    }

    /// Lets walks start at `source`. `origin` sums up its walk of no legs.
    pub fn start(&mut self, source: Vertex, origin: M::Walks) {
        for slot in self.timetable.origins(source) {
            self.walks[slot as usize] = origin;
        }
    }

    /// The walks that have arrived at each vertex, with a source's walk of no legs.
    pub fn arrived(&mut self) -> &mut [M::Walks] {
        &mut self.walks[..self.timetable.vertex_count]
    }

    #[inline(always)]
    pub fn slot(&mut self, slot: Slot) -> &mut M::Walks {
        &mut self.walks[slot as usize]
    }

    #[inline(always)]
    pub fn merge(&mut self, from: Slot, into: Slot) {
        let [from, into] = both(&mut self.walks, from, into);
        M::merge(from, into);
    }

    #[inline(always)]
    pub fn flood(&mut self, start: u32, end: u32, direction: Direction) {
        let Self { timetable, measure, walks, flood } = self;
        flood.lay_out(timetable, start as usize..end as usize, direction);
        let leaving = &mut walks[timetable.leaving(Vertex::new(0)) as usize..];
        flood.spread(timetable, measure, leaving);
    }
}

#[inline(always)]
fn both<T>(all: &mut [T], one: Slot, other: Slot) -> [&mut T; 2] {
    let Ok(both) = all.get_disjoint_mut([one as usize, other as usize]) else {
        unreachable!("an operation has two slots")
    };
    both
}

impl<M: Measure> Machine for Slots<'_, M> {
    #[inline(always)]
    fn apply(&mut self, op: Op) {
        match op {
            Op::Copy { from, into } => {
                if into as usize >= self.walks.len() {
                    self.walks.resize(into as usize + 1, M::NONE);
                }
                let [from, into] = both(&mut self.walks, from, into);
                *into = *from;
            }
            Op::Merge { from, into } => self.merge(from, into),
            Op::Travel { leg, from, into } => {
                let [from, into] = both(&mut self.walks, from, into);
                self.measure.travel(self.timetable.leg(leg as usize), from, into);
            }
            Op::Arrive { leg, from, vertex } => {
                let [from, into] = both(&mut self.walks, from, vertex.index() as Slot);
                self.measure.arrive(self.timetable.leg(leg as usize), vertex, from);
                M::merge(from, into);
            }
            Op::Flood { start, end } => self.flood(start, end, Direction::Forwards),
        }
    }
}
