//! The optimum of a small design, quick enough for thousands of calls.
//!
//! For each vertex, one bit for each set of vertices says whether some walk ends there after
//! visiting exactly that set. A day moves 64 sets at once. `explore-exact` shares none of this.

use super::design::{Design, Hardness};

pub(super) const MOST_VERTICES: usize = 16;

/// For each of the first six vertices, the bits of a word whose sets hold it.
const HOLDING: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// The earliest arrival. To break ties, a design is the harder the fewer ways there are on that day
/// to have visited all vertices, or all but one.
pub(super) fn hardness(design: &Design) -> Hardness {
    let count = design.vertex_count();
    let source = design.source().index();
    let words = (1_usize << count).div_ceil(64);
    let mut walks = vec![vec![0_u64; words]; count];
    walks[source][(1 << source) / 64] = 1 << ((1 << source) % 64);
    let mut yesterday = walks.clone();
    let everything = (1 << count) - 1;
    for (day, tree) in (1..).zip(design.days()) {
        yesterday.clone_from(&walks);
        for &(u, v) in tree {
            enter(v, &yesterday[u], &mut walks[v]);
            enter(u, &yesterday[v], &mut walks[u]);
        }
        let complete = count_ends(&walks, everything);
        if complete > 0 {
            let nearly: usize =
                (0..count).map(|vertex| count_ends(&walks, everything ^ (1 << vertex))).sum();
            return Hardness { arrival: day, tie_break: -((complete + nearly) as i64) };
        }
    }
    unreachable!("the days have no end")
}

/// The number of vertices at which some walk ends after visiting exactly this `set`.
fn count_ends(walks: &[Vec<u64>], set: usize) -> usize {
    walks.iter().filter(|sets| sets[set / 64] >> (set % 64) & 1 == 1).count()
}

/// Adds `vertex` to each of the `sets`, and marks the results in `entered`.
fn enter(vertex: usize, sets: &[u64], entered: &mut [u64]) {
    if let Some(holding) = HOLDING.get(vertex) {
        for (entered, word) in entered.iter_mut().zip(sets) {
            *entered |= (word | word << (1 << vertex)) & holding;
        }
        return;
    }
    let run = 1 << (vertex - HOLDING.len());
    for (entered, sets) in entered.chunks_mut(2 * run).zip(sets.chunks(2 * run)) {
        let (without, with) = sets.split_at(run);
        for ((entered, without), with) in entered[run..].iter_mut().zip(without).zip(with) {
            *entered |= without | with;
        }
    }
}
