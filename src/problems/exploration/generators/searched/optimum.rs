//! The optimum of a small instance, quick enough for thousands of calls.
//!
//! For each vertex, one bit for each set of vertices says whether some walk ends there after
//! visiting exactly that set. A day moves 64 sets at once. `explore-exact` shares none of this.

use tempolab_core::{graph::Time, moves::Rounds};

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

/// The earliest arrival from vertex 0. Every snapshot is connected, so there is one.
pub(super) fn arrival(rounds: &Rounds) -> Time {
    let count = rounds.vertex_count();
    let words = (1_usize << count).div_ceil(64);
    let mut walks = vec![vec![0_u64; words]; count];
    walks[0][0] = 0b10;
    let mut yesterday = walks.clone();
    let everything = (1 << count) - 1;
    for (day, edges) in (1..).zip(rounds.days()) {
        yesterday.clone_from(&walks);
        for &(u, v) in edges {
            enter(v, &yesterday[u], &mut walks[v]);
            enter(u, &yesterday[v], &mut walks[u]);
        }
        if walks.iter().any(|sets| sets[everything / 64] >> (everything % 64) & 1 == 1) {
            return day;
        }
    }
    unreachable!("the days have no end")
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
