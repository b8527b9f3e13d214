//! Betweenness, by Brandes's two passes over legs in place of vertices.
//!
//! The first pass counts, for each leg, the walks with the fewest hops that end with it. Every prefix
//! of an optimal walk is such a walk. The second pass undoes the first one's operations from last to
//! first, each from its `into` to its `from`, and so carries each target's share back along them.

use tempolab_core::graph::{Contacts, Time, Vertex, kernel::Kernel};

use super::{
    Optimal, Rules,
    sweep::{
        Block, ContactSchedule, Direction, Lanes, Leg, Machine, Measure, Op, Slot, Slots, Sources,
    },
};

/// Each vertex's part in the optimal walks between others.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Betweenness {
    /// For each vertex, summed over ordered pairs of others, the share of their optimal walks that
    /// pass through it. A walk that passes twice, as it may under a waiting limit, counts twice.
    pub betweenness: Vec<f64>,
    /// For each source, what its walks add to the betweenness of all vertices together.
    pub dependency: Vec<f64>,
}

/// Two vertices have more optimal walks than can be counted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("two vertices have over {MOST_WALKS:e} optimal walks, which are too many to count")]
#[non_exhaustive]
pub struct TooManyWalks;

/// Up to here, a count and its inverse have all their digits.
const MOST_WALKS: f64 = 1e300;

/// The betweenness of every vertex. Walks that differ in a contact are different walks.
///
/// It sweeps 16 sources at once, on rayon's threads: O(nM) operations on lanes for n vertices and M
/// contacts, in O(n + M) memory a thread. Walks are counted in floating point.
///
/// ```
/// use tempolab::graph::Contacts;
/// use tempolab::problems::journeys::{Optimal, Rules, betweenness};
///
/// // Of the four walks from 0 to 3, three pass through 1.
/// let rows = [(0, 1, 1), (0, 1, 2), (0, 1, 3), (1, 3, 4), (0, 2, 1), (2, 3, 2)];
/// let network = Contacts::new(4, rows, true);
/// let found = betweenness(&network, Optimal::Shortest, &Rules::of(&network))?;
/// assert_eq!(found.betweenness, [0.0, 0.75, 0.25, 0.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If two vertices have over 10³⁰⁰ optimal walks.
pub fn betweenness(
    network: &Contacts,
    optimal: Optimal,
    rules: &Rules,
) -> Result<Betweenness, TooManyWalks> {
    with_kernel(network, optimal, rules, Kernel::fastest())
}

pub(super) fn with_kernel(
    network: &Contacts,
    optimal: Optimal,
    rules: &Rules,
    kernel: Kernel,
) -> Result<Betweenness, TooManyWalks> {
    let schedule = ContactSchedule::new(network, rules);
    let zeros = vec![0.0; schedule.vertex_count];
    let mut found = Ok(Betweenness { betweenness: zeros.clone(), dependency: zeros });
    Sources::of(&schedule).in_blocks(
        LANES,
        || Workspace::new(&schedule, optimal),
        |workspace, block| {
            kernel.run(
                #[inline(always)]
                |_| workspace.dependencies(block),
            )
        },
        |sources, dependencies| match (&mut found, dependencies) {
            (Ok(Betweenness { betweenness, dependency }), Ok(dependencies)) => {
                for (total, lanes) in betweenness.iter_mut().zip(dependencies) {
                    for (&source, share) in sources.iter().zip(*lanes) {
                        *total += share;
                        dependency[source] += share;
                    }
                }
            }
            _ => found = Err(TooManyWalks),
        },
    );
    found
}

const LANES: usize = 16;

/// The hops of no walk.
const FAR: i32 = 1 << 30;

/// For each lane, the least `hops` among some walks, and the weight of those that have it.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Tally {
    weight: [f64; LANES],
    hops: [i32; LANES],
}

impl Tally {
    const NONE: Self = Self { weight: [0.0; LANES], hops: [FAR; LANES] };

    #[inline(always)]
    fn add(&mut self, other: Self) {
        let own = *self;
        for lane in 0..LANES {
            let hops = own.hops[lane].min(other.hops[lane]);
            self.weight[lane] = own.weight_at(lane, hops) + other.weight_at(lane, hops);
            self.hops[lane] = hops;
        }
    }

    #[inline(always)]
    fn weight_at(&self, lane: usize, hops: i32) -> f64 {
        let weight = self.weight[lane];
        if self.hops[lane] == hops { weight } else { 0.0 }
    }

    /// The same with just the lanes that are kept.
    #[inline(always)]
    fn only(self, keep: impl Fn(usize) -> bool) -> Self {
        let mut kept = self;
        for lane in 0..LANES {
            kept.weight[lane] = if keep(lane) { self.weight[lane] } else { 0.0 };
            kept.hops[lane] = if keep(lane) { self.hops[lane] } else { FAR };
        }
        kept
    }

    #[inline(always)]
    fn keep_news(&mut self, known: &Self) -> bool {
        let own = *self;
        *self = own.only(|lane| own.hops[lane] <= known.hops[lane]);
        self.hops != Self::NONE.hops
    }
}

/// The first arrivals at a vertex.
#[derive(Clone, Copy)]
struct Foremost {
    time: [Time; LANES],
    walks: Tally,
}

/// The first pass. A tally's weight is a number of walks.
struct Counts {
    /// The walks that end with each leg.
    by_leg: Vec<Tally>,
    /// For each vertex, or empty if any arrival will do.
    foremost: Vec<Foremost>,
}

impl Measure for Counts {
    type Walks = Tally;
    type Urgency = ();
    const NONE: Tally = Tally::NONE;

    #[inline(always)]
    fn travel(&mut self, leg: impl Leg, from: &Tally, into: &mut Tally) {
        let mut longer = *from;
        for hops in &mut longer.hops {
            *hops = FAR.min(*hops + 1);
        }
        *into = longer;
        // A flood's legs are all travelled once more after it, by all their walks.
        if let Some(index) = leg.index() {
            self.by_leg[index] = longer;
        }
    }

    #[inline(always)]
    fn merge(from: &Tally, into: &mut Tally) {
        into.add(*from);
    }

    #[inline(always)]
    fn keep_news(walks: &mut Tally, known: &Tally) -> bool {
        walks.keep_news(known)
    }

    fn urgency(_: &Tally) {}

    #[inline(always)]
    fn arrive(&mut self, leg: impl Leg, vertex: Vertex, &walks: &Tally) {
        let Some(first) = self.foremost.get_mut(vertex.index()) else { return };
        let arrival = leg.arrival();
        let mut time = first.time;
        for (time, hops) in time.iter_mut().zip(walks.hops) {
            *time = if hops < FAR { arrival.min(*time) } else { *time };
        }
        first.walks.add(walks.only(|lane| time[lane] == arrival));
        first.time = time;
    }
}

/// The second pass. A tally is about the ways to go on from a vertex to a target. Its `hops` is minus
/// the hops with which an optimal walk comes to that vertex, and its weight is the share of the
/// targets' optimal walks that each such prefix has.
///
/// A walk of h hops can only go on by legs that are reached within h hops. So those for which it is
/// an optimal prefix have the least `hops`, and tallies add up as in the first pass.
struct Shares<'t> {
    schedule: &'t ContactSchedule<'t>,
    by_leg: Vec<Tally>,
    /// What each source's walks add to each vertex.
    dependencies: Vec<Lanes<f64, LANES>>,
}

impl Measure for Shares<'_> {
    type Walks = Tally;
    type Urgency = ();
    const NONE: Tally = Tally::NONE;

    #[inline(always)]
    fn travel(&mut self, leg: impl Leg, &from: &Tally, into: &mut Tally) {
        let Some(index) = leg.index() else { return };
        let counted = self.by_leg[index];
        // A first leg has no walk before it, and its tail is the source.
        let mut back =
            from.only(|lane| (from.hops[lane] == -counted.hops[lane]) & (counted.hops[lane] > 1));
        let (tail, _) = self.schedule.leg(index).ends();
        let mut dependencies = self.dependencies[tail];
        for (lane, dependency) in dependencies.iter_mut().enumerate() {
            // The count of walks that lead to no target may be infinite.
            let share = counted.weight[lane] * back.weight[lane];
            *dependency += if back.weight[lane] > 0.0 { share } else { 0.0 };
            back.hops[lane] = FAR.min(back.hops[lane] + 1);
        }
        self.dependencies[tail] = dependencies;
        *into = back;
    }

    #[inline(always)]
    fn merge(from: &Tally, into: &mut Tally) {
        into.add(*from);
    }

    #[inline(always)]
    fn keep_news(walks: &mut Tally, known: &Tally) -> bool {
        walks.keep_news(known)
    }

    fn urgency(_: &Tally) {}
}

struct Workspace<'t> {
    optimal: Optimal,
    forwards: Slots<'t, Counts>,
    backwards: Slots<'t, Shares<'t>>,
    /// The operations of the first pass.
    tape: Vec<Op>,
}

impl Machine for Workspace<'_> {
    #[inline(always)]
    fn apply(&mut self, op: Op) {
        self.forwards.apply(op);
        self.tape.push(op);
    }
}

impl<'t> Workspace<'t> {
    fn new(schedule: &'t ContactSchedule<'t>, optimal: Optimal) -> Self {
        let by_leg = vec![Tally::NONE; schedule.leg_count()];
        Self {
            optimal,
            forwards: Slots::new(schedule, Counts { by_leg, foremost: Vec::new() }),
            backwards: Slots::new(
                schedule,
                Shares { schedule, by_leg: Vec::new(), dependencies: Vec::new() },
            ),
            tape: Vec::with_capacity(2 * schedule.leg_count()),
        }
    }

    /// What the walks of each source of a block add to each vertex.
    #[inline(always)]
    fn dependencies(&mut self, block: Block) -> Result<Vec<Lanes<f64, LANES>>, TooManyWalks> {
        self.count_walks(block);
        self.backwards.clear(self.forwards.count());
        self.share_out_targets()?;
        let shares = &mut self.backwards.measure;
        shares.by_leg = std::mem::take(&mut self.forwards.measure.by_leg);
        shares.dependencies = vec![Lanes([0.0; LANES]); shares.schedule.vertex_count];
        while let Some(op) = self.tape.pop() {
            self.undo(op);
        }
        self.forwards.measure.by_leg = std::mem::take(&mut self.backwards.measure.by_leg);
        Ok(std::mem::take(&mut self.backwards.measure.dependencies))
    }

    #[inline(always)]
    fn count_walks(&mut self, block: Block) {
        let schedule = self.forwards.schedule;
        self.tape.clear();
        self.forwards.clear(0);
        if self.optimal == Optimal::ShortestForemost {
            let unreached = Foremost { time: [Time::MAX; LANES], walks: Tally::NONE };
            self.forwards.measure.foremost = vec![unreached; schedule.vertex_count];
        }
        for (lane, &source) in block.sources.iter().enumerate() {
            let mut origin = Tally::NONE;
            origin.hops[lane] = 0;
            origin.weight[lane] = 1.0;
            self.forwards.start(source, origin);
            if let Some(first) = self.forwards.measure.foremost.get_mut(source.index()) {
                first.walks = origin;
            }
        }
        schedule.hand_out(block, self);
    }

    /// Gives each optimal walk to a target an equal share of it.
    fn share_out_targets(&mut self) -> Result<(), TooManyWalks> {
        match self.optimal {
            Optimal::Shortest => {
                for (shares, walks) in
                    self.backwards.arrived().iter_mut().zip(self.forwards.arrived())
                {
                    *shares = shares_of(*walks)?;
                }
            }
            Optimal::ShortestForemost => {
                for first in &mut self.forwards.measure.foremost {
                    first.walks = shares_of(first.walks)?;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn undo(&mut self, op: Op) {
        let slots = &mut self.backwards;
        match op {
            Op::Copy { from, into } => {
                slots.merge(into, from);
                *slots.slot(into) = Tally::NONE;
            }
            Op::Merge { from, into } => slots.merge(into, from),
            Op::Travel { leg, from, into } => {
                let onward = std::mem::replace(slots.slot(into), Tally::NONE);
                let mut back = Tally::NONE;
                slots.measure.travel(slots.schedule.leg(leg as usize), &onward, &mut back);
                slots.slot(from).add(back);
            }
            Op::Arrive { leg, from, vertex } => {
                slots.merge(vertex.index() as Slot, from);
                if let Some(first) = self.forwards.measure.foremost.get(vertex.index()) {
                    let arrival = slots.schedule.leg(leg as usize).arrival();
                    slots.slot(from).add(first.walks.only(|lane| first.time[lane] == arrival));
                }
            }
            Op::Flood { start, end } => slots.flood(start, end, Direction::Backwards),
        }
    }
}

fn shares_of(walks: Tally) -> Result<Tally, TooManyWalks> {
    if walks.weight.iter().any(|&count| count > MOST_WALKS) {
        return Err(TooManyWalks);
    }
    let shares = Tally { weight: walks.weight.map(f64::recip), hops: walks.hops.map(|hops| -hops) };
    Ok(shares.only(|lane| walks.hops[lane] < FAR))
}
