//! Carries out operations with a measure.

use tempolab_core::graph::{Time, Vertex};

use super::{Block, ContactSchedule, Direction, Leg, Machine, Op, Schedule, Slot, flood::Flood};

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
    fn travel(&mut self, leg: impl Leg, from: &Self::Walks, into: &mut Self::Walks);

    /// Adds the walks of `from` to `into`.
    fn merge(from: &Self::Walks, into: &mut Self::Walks);

    /// Whether some of `walks` would add to `known`. It may drop the others.
    fn keep_news(walks: &mut Self::Walks, known: &Self::Walks) -> bool;

    fn urgency(walks: &Self::Walks) -> Self::Urgency;

    /// Whether it is plain at a glance that no walk would add to `known`.
    #[inline(always)]
    fn is_full(_known: &Self::Walks) -> bool {
        false
    }

    /// Whether a walk can be better than another only because it starts later.
    fn gains_by_starting_later(&self) -> bool {
        false
    }

    /// Sees walks whose last leg is `leg` arrive at a vertex.
    #[inline(always)]
    fn arrive(&mut self, _leg: impl Leg, _vertex: Vertex, _walks: &Self::Walks) {}
}

pub struct Slots<'t, M: Measure, S = ContactSchedule<'t>> {
    pub schedule: &'t S,
    pub measure: M,
    walks: Vec<M::Walks>,
    flood: Flood<M>,
}

impl<'t, M: Measure, S: Schedule> Slots<'t, M, S> {
    pub fn new(schedule: &'t S, measure: M) -> Self {
        Self { schedule, measure, walks: Vec::new(), flood: Flood::new() }
    }

    /// Empties all slots, of which there are then at least `count`.
    #[inline(always)]
    pub fn clear(&mut self, count: usize) {
        self.walks.clear();
        self.walks.resize(count.max(self.schedule.slot_count()), M::NONE);
    }

    pub fn count(&self) -> usize {
        self.walks.len()
    }

    /// Lets walks start at `source`. `origin` sums up its walk of no legs.
    pub fn start(&mut self, source: Vertex, origin: M::Walks) {
        for slot in self.schedule.origins(source) {
            self.walks[slot as usize] = origin;
        }
    }

    /// Sweeps afresh with walks that start at any of `sources`. Gives back the measure.
    pub fn sweep_from(mut self, sources: &[Vertex], origin: M::Walks) -> M {
        self.clear(0);
        for &source in sources {
            self.start(source, origin);
        }
        S::sweep(&mut self, Block { sources, since: Time::MIN });
        self.measure
    }

    /// The walks that have arrived at each vertex, with a source's walk of no legs.
    pub fn arrived(&mut self) -> &mut [M::Walks] {
        &mut self.walks[..self.schedule.vertex_count()]
    }

    #[inline(always)]
    pub fn slot(&mut self, slot: Slot) -> &mut M::Walks {
        &mut self.walks[slot as usize]
    }

    /// The measure, and the slots from `first` on.
    #[inline(always)]
    pub fn split_from(&mut self, first: Slot) -> (&mut M, &mut [M::Walks]) {
        (&mut self.measure, &mut self.walks[first as usize..])
    }

    #[inline(always)]
    pub fn arrive(&mut self, leg: impl Leg, vertex: Vertex, walks: &M::Walks) {
        self.measure.arrive(leg, vertex, walks);
        M::merge(walks, &mut self.walks[vertex]);
    }

    #[inline(always)]
    pub fn copy(&mut self, from: Slot, into: Slot) {
        if into as usize >= self.walks.len() {
            self.walks.resize(into as usize + 1, M::NONE);
        }
        let [from, into] = both(&mut self.walks, from, into);
        *into = *from;
    }

    #[inline(always)]
    pub fn merge(&mut self, from: Slot, into: Slot) {
        let [from, into] = both(&mut self.walks, from, into);
        M::merge(from, into);
    }
}

impl<M: Measure> Slots<'_, M, ContactSchedule<'_>> {
    #[inline(always)]
    pub fn flood(&mut self, start: u32, end: u32, direction: Direction) {
        let Self { schedule, measure, walks, flood } = self;
        flood.lay_out(schedule, start as usize..end as usize, direction);
        let leaving = &mut walks[schedule.leaving(Vertex::new(0)) as usize..];
        flood.spread(schedule, measure, leaving);
    }
}

#[inline(always)]
fn both<T>(all: &mut [T], one: Slot, other: Slot) -> [&mut T; 2] {
    let Ok(both) = all.get_disjoint_mut([one as usize, other as usize]) else {
        unreachable!("an operation has two slots")
    };
    both
}

impl<M: Measure> Machine for Slots<'_, M, ContactSchedule<'_>> {
    #[inline(always)]
    fn apply(&mut self, op: Op) {
        match op {
            Op::Copy { from, into } => self.copy(from, into),
            Op::Merge { from, into } => self.merge(from, into),
            Op::Travel { leg, from, into } => {
                let [from, into] = both(&mut self.walks, from, into);
                self.measure.travel(self.schedule.leg(leg as usize), from, into);
            }
            Op::Arrive { leg, from, vertex } => {
                let [from, into] = both(&mut self.walks, from, vertex.index() as Slot);
                self.measure.arrive(self.schedule.leg(leg as usize), vertex, from);
                M::merge(from, into);
            }
            Op::Flood { start, end } => self.flood(start, end, Direction::Forwards),
        }
    }
}
