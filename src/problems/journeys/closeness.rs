//! Harmonic closeness, in the narrowest lanes that hold its distances.

use std::{
    marker::PhantomData,
    ops::{Add, Sub},
};

use tempolab_core::graph::{Clock, Contacts, Time, Vertex, kernel::Kernel};

use super::{
    Distance, Rules,
    sweep::{Block, ContactSchedule, Lanes, Leg, Measure, Schedule, Slots, Sources},
};

/// Why there is no closeness by duration.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ClosenessError {
    /// A contact takes no time.
    #[error(
        "a contact takes no time, so a duration is 0 and has no inverse; every contact needs a \
         `travel` above 0, as travel=1 gives to all those of a table"
    )]
    ZeroDuration,
    /// The first departure and the last arrival are too far apart.
    #[error("the contacts span more time than a time stamp can say")]
    TooLong,
}

/// For each source s, the sum of 1 / d(s, v) over all other vertices v that it reaches. A duration is
/// in the unit of the time stamps, or in seconds if they are dates.
///
/// It sweeps up to 256 sources at once, on rayon's threads: O(nM) operations on lanes for n vertices
/// and M contacts, in O(n + M) memory a thread.
///
/// ```
/// use tempolab::graph::Contacts;
/// use tempolab::problems::journeys::{Distance, Rules, closeness};
///
/// let network = Contacts::with_travel_times(3, [(0, 1, 1, 1), (1, 2, 3, 2)], true);
/// let rules = Rules::of(&network);
/// assert_eq!(closeness(&network, Distance::Shortest, &rules)?, [1.5, 1.0, 0.0]);
/// assert_eq!(closeness(&network, Distance::Fastest, &rules)?, [1.25, 0.5, 0.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// By duration, if one is 0 or could be longer than the largest [`Time`].
pub fn closeness(
    network: &Contacts,
    distance: Distance,
    rules: &Rules,
) -> Result<Vec<f64>, ClosenessError> {
    let schedule = ContactSchedule::new(network, rules);
    if distance == Distance::Fastest && schedule.has_instant_leg() {
        return Err(ClosenessError::ZeroDuration);
    }
    with_kernel(&schedule, distance, network.clock(), Kernel::fastest())
}

/// A vertex at distance 0 adds nothing.
pub(super) fn with_kernel(
    schedule: &impl Schedule,
    distance: Distance,
    clock: &Clock,
    kernel: Kernel,
) -> Result<Vec<f64>, ClosenessError> {
    if distance == Distance::Shortest {
        let narrow = by_hops::<u8, 256>(schedule, kernel);
        let sums = narrow.or_else(|| by_hops::<u32, 64>(schedule, kernel));
        return Ok(sums.expect("an optimal walk has no leg twice, and there are fewer than 2³⁰"));
    }
    let (first, last) = schedule.span().unwrap_or_default();
    let sums = match last.abs_diff(first) {
        span if span < u32::HALF.into() => by_duration::<u32, 64>(schedule, first, kernel),
        span if span < u64::HALF => by_duration::<u64, 32>(schedule, first, kernel),
        _ => return Err(ClosenessError::TooLong),
    };
    let tick = clock.length(1).real();
    Ok(sums.into_iter().map(|sum| sum / tick).collect())
}

/// An unsigned number in a lane.
trait Lane: Copy + Ord + Send + Add<Output = Self> + Sub<Output = Self> {
    const ZERO: Self;
    const ONE: Self;
    const HALF: Self;
    const MAX: Self;

    fn of(number: u64) -> Self;
    fn real(self) -> f64;
}

macro_rules! lanes {
    ($($type:ty),*) => {$(
        impl Lane for $type {
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const HALF: Self = 1 << (Self::BITS - 1);
            const MAX: Self = Self::MAX;

            #[inline(always)]
            fn of(number: u64) -> Self {
                number as Self
            }

            #[inline(always)]
            fn real(self) -> f64 {
                self as f64
            }
        }
    )*};
}

lanes!(u8, u32, u64);

/// For each lane, the sum of the inverses of the distances that are neither 0 nor `unreached` or more.
#[inline(always)]
fn harmonic_sums<T: Lane, const N: usize>(distances: &[Lanes<T, N>], unreached: T) -> [f64; N] {
    let mut sums = [0.0; N];
    for row in distances {
        for lane in 0..N {
            let counts = (row[lane] != T::ZERO) & (row[lane] < unreached);
            sums[lane] += if counts { 1.0 / row[lane].real() } else { 0.0 };
        }
    }
    sums
}

/// The closeness by hops, unless some distance is too great for a `T`.
fn by_hops<T: Lane, const N: usize>(schedule: &impl Schedule, kernel: Kernel) -> Option<Vec<f64>> {
    let mut all = Some(vec![0.0; schedule.vertex_count()]);
    Sources::of(schedule).in_blocks(
        N,
        || Slots::new(schedule, Hops::<T, N>(PhantomData)),
        |slots, block| {
            kernel.run(
                #[inline(always)]
                |_| Hops::sweep(slots, block),
            )
        },
        |sources, sums| match (&mut all, sums) {
            (Some(all), Some(sums)) => {
                sources.iter().zip(sums).for_each(|(&it, sum)| all[it] = sum)
            }
            _ => all = None,
        },
    );
    all
}

/// The fewest hops. The greatest value is for no walk, and the one below it for too many hops.
struct Hops<T, const N: usize>(PhantomData<T>);

impl<T: Lane, const N: usize> Hops<T, N> {
    #[inline(always)]
    fn sweep<S: Schedule>(slots: &mut Slots<Self, S>, block: Block) -> Option<[f64; N]> {
        slots.clear(0);
        for (lane, &source) in block.sources.iter().enumerate() {
            let mut origin = Self::NONE;
            origin[lane] = T::ZERO;
            slots.start(source, origin);
        }
        S::sweep(slots, block);
        let mut overflows = false;
        for row in slots.arrived().iter() {
            for lane in 0..N {
                overflows |= row[lane] == T::MAX - T::ONE;
            }
        }
        if overflows { None } else { Some(harmonic_sums(slots.arrived(), T::MAX)) }
    }
}

impl<T: Lane, const N: usize> Measure for Hops<T, N> {
    type Walks = Lanes<T, N>;
    type Urgency = ();
    const NONE: Lanes<T, N> = Lanes([T::MAX; N]);

    #[inline(always)]
    fn travel(&mut self, leg: impl Leg, from: &Self::Walks, into: &mut Self::Walks) {
        let step = T::of(leg.is_step().into());
        for lane in 0..N {
            into[lane] = from[lane] + if from[lane] < T::MAX - T::ONE { step } else { T::ZERO };
        }
    }

    #[inline(always)]
    fn merge(from: &Self::Walks, into: &mut Self::Walks) {
        for lane in 0..N {
            into[lane] = into[lane].min(from[lane]);
        }
    }

    #[inline(always)]
    fn keep_news(walks: &mut Self::Walks, known: &Self::Walks) -> bool {
        let mut any = false;
        for lane in 0..N {
            any |= walks[lane] < known[lane];
        }
        any
    }

    fn urgency(_: &Self::Walks) {}
}

/// The closeness by duration in ticks. No leg leaves before `first`, or arrives `T::HALF` after it.
fn by_duration<T: Lane, const N: usize>(
    schedule: &impl Schedule,
    first: Time,
    kernel: Kernel,
) -> Vec<f64> {
    let mut all = vec![0.0; schedule.vertex_count()];
    Sources::of(schedule).in_blocks(
        N,
        || Slots::new(schedule, Starts::<T, N> { first, durations: Vec::new() }),
        |slots, block| {
            kernel.run(
                #[inline(always)]
                |_| Starts::sweep(slots, block),
            )
        },
        |sources, sums| sources.iter().zip(sums).for_each(|(&it, sum)| all[it] = sum),
    );
    all
}

/// The latest departure from the source. Times count from `T::HALF`, so that 0 can stand for no walk
/// and give a duration that no walk has. The greatest value is for a walk that has yet to start.
struct Starts<T, const N: usize> {
    first: Time,
    /// The least duration to each vertex so far.
    durations: Vec<Lanes<T, N>>,
}

impl<T: Lane, const N: usize> Starts<T, N> {
    #[inline(always)]
    fn stamp(&self, time: Time) -> T {
        T::HALF + T::of(time.abs_diff(self.first))
    }

    #[inline(always)]
    fn sweep<S: Schedule>(slots: &mut Slots<Self, S>, block: Block) -> [f64; N] {
        slots.clear(0);
        slots.measure.durations.clear();
        slots.measure.durations.resize(slots.schedule.vertex_count(), Lanes([T::MAX; N]));
        for (lane, &source) in block.sources.iter().enumerate() {
            let mut origin = Self::NONE;
            origin[lane] = T::MAX;
            slots.start(source, origin);
            slots.measure.durations[source][lane] = T::ZERO;
        }
        S::sweep(slots, block);
        harmonic_sums(&slots.measure.durations, T::HALF)
    }
}

impl<T: Lane, const N: usize> Measure for Starts<T, N> {
    type Walks = Lanes<T, N>;
    type Urgency = ();
    const NONE: Lanes<T, N> = Lanes([T::ZERO; N]);

    #[inline(always)]
    fn travel(&mut self, leg: impl Leg, from: &Self::Walks, into: &mut Self::Walks) {
        let departure = self.stamp(leg.departure());
        for lane in 0..N {
            into[lane] = from[lane].min(departure);
        }
    }

    #[inline(always)]
    fn merge(from: &Self::Walks, into: &mut Self::Walks) {
        for lane in 0..N {
            into[lane] = into[lane].max(from[lane]);
        }
    }

    #[inline(always)]
    fn keep_news(walks: &mut Self::Walks, known: &Self::Walks) -> bool {
        let mut any = false;
        for lane in 0..N {
            any |= walks[lane] > known[lane];
        }
        any
    }

    fn urgency(_: &Self::Walks) {}

    fn gains_by_starting_later(&self) -> bool {
        true
    }

    #[inline(always)]
    fn arrive(&mut self, leg: impl Leg, vertex: Vertex, walks: &Self::Walks) {
        let arrival = self.stamp(leg.arrival());
        let durations = &mut self.durations[vertex];
        for lane in 0..N {
            durations[lane] = durations[lane].min(arrival - walks[lane]);
        }
    }
}
