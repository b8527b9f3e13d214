//! Who reaches whom, with a bit for each source.

use tempolab_core::graph::{Contacts, kernel::Kernel};

use super::{
    Rules,
    sweep::{Block, ContactSchedule, Lanes, Leg, Measure, Schedule, Slots, Sources},
};

/// How much of a network each vertex reaches.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reachability {
    /// For each source, the number of vertices that it reaches, itself included.
    pub reached: Vec<usize>,
}

impl Reachability {
    /// The ordered pairs of distinct vertices that a journey joins.
    pub fn pairs(&self) -> u64 {
        self.reached.iter().map(|&count| count as u64 - 1).sum()
    }

    /// The number of sources that reach every vertex.
    pub fn full_sources(&self) -> usize {
        self.reached.iter().filter(|&&count| count == self.reached.len()).count()
    }

    /// Whether every vertex reaches every other.
    pub fn is_connected(&self) -> bool {
        self.full_sources() == self.reached.len()
    }
}

/// How many vertices each vertex reaches by journeys.
///
/// It sweeps 512 sources at once, on rayon's threads: O(nM / 512) vector operations for n vertices
/// and M contacts, in O(n + M) memory a thread.
///
/// ```
/// use tempolab::graph::Contacts;
/// use tempolab::problems::journeys::{Rules, reachability};
///
/// let network = Contacts::new(3, [(0, 1, 1), (1, 2, 2)], false);
/// let found = reachability(&network, &Rules::of(&network));
/// assert_eq!(found.reached, [3, 3, 2]);
/// assert_eq!((found.pairs(), found.is_connected()), (5, false));
/// ```
pub fn reachability(network: &Contacts, rules: &Rules) -> Reachability {
    with_kernel(&ContactSchedule::new(network, rules), Kernel::fastest())
}

const WORDS: usize = 8;
const LANES: usize = 64 * WORDS;

type Bits = Lanes<u64, WORDS>;

pub(super) fn with_kernel(schedule: &impl Schedule, kernel: Kernel) -> Reachability {
    let mut reached = vec![1; schedule.vertex_count()];
    Sources::of(schedule).in_blocks(
        LANES,
        || Slots::new(schedule, Reach),
        |slots, block| {
            kernel.run(
                #[inline(always)]
                |_| sweep(slots, block),
            )
        },
        |sources, counts| {
            for (&source, count) in sources.iter().zip(counts) {
                reached[source] = count;
            }
        },
    );
    Reachability { reached }
}

#[inline(always)]
fn sweep<S: Schedule>(slots: &mut Slots<Reach, S>, block: Block) -> Vec<usize> {
    slots.clear(0);
    for (lane, &source) in block.sources.iter().enumerate() {
        let mut origin = Reach::NONE;
        origin[lane / 64] = 1 << (lane % 64);
        slots.start(source, origin);
    }
    S::sweep(slots, block);
    count_lanes(slots.arrived())
}

/// For each lane, how many of `rows` have its bit.
#[inline(always)]
fn count_lanes(rows: &[Bits]) -> Vec<usize> {
    const LOWEST_OF_EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    let mut counts = vec![0; LANES];
    // Each byte of a sum counts one lane, so it can take 255 rows.
    for rows in rows.chunks(255) {
        for bit in 0..8 {
            let mut sums = [0; WORDS];
            for row in rows {
                for word in 0..WORDS {
                    sums[word] += row[word] >> bit & LOWEST_OF_EACH_BYTE;
                }
            }
            for (byte, count) in sums.into_iter().flat_map(u64::to_le_bytes).enumerate() {
                counts[8 * byte + bit] += usize::from(count);
            }
        }
    }
    counts
}

struct Reach;

impl Measure for Reach {
    type Walks = Bits;
    type Urgency = ();
    const NONE: Bits = Lanes([0; WORDS]);

    #[inline(always)]
    fn travel(&mut self, _: impl Leg, from: &Bits, into: &mut Bits) {
        *into = *from;
    }

    #[inline(always)]
    fn merge(&from: &Bits, into: &mut Bits) {
        for word in 0..WORDS {
            into[word] |= from[word];
        }
    }

    #[inline(always)]
    fn keep_news(walks: &mut Bits, known: &Bits) -> bool {
        let mut news = 0;
        for word in 0..WORDS {
            news |= walks[word] & !known[word];
        }
        news != 0
    }

    fn urgency(_: &Bits) {}
}
