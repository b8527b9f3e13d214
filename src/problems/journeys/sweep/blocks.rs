//! Many sources at once: side by side in the lanes of vectors, and in blocks on all threads.

use std::ops::{Deref, DerefMut};

use rayon::prelude::*;
use tempolab_core::graph::{Time, Vertex};

use super::Schedule;

/// A value for each source of a block, on whole cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Lanes<T, const N: usize>(pub [T; N]);

impl<T, const N: usize> Deref for Lanes<T, N> {
    type Target = [T; N];

    #[inline(always)]
    fn deref(&self) -> &[T; N] {
        &self.0
    }
}

impl<T, const N: usize> DerefMut for Lanes<T, N> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T; N] {
        &mut self.0
    }
}

/// The sources of one sweep, in the order of their lanes.
#[derive(Clone, Copy)]
pub struct Block<'s> {
    pub sources: &'s [Vertex],
    /// None of them has a departure before this.
    pub since: Time,
}

/// The vertices that some leg leaves, in the order of their first departures. A block of late
/// ones then skips the early contacts.
pub struct Sources {
    vertices: Vec<Vertex>,
    first_departures: Vec<Time>,
}

impl Sources {
    pub fn of(schedule: &impl Schedule) -> Self {
        let (vertices, first_departures) = schedule.first_departures().into_iter().unzip();
        Self { vertices, first_departures }
    }

    /// Does `work` on each block of `lanes` sources, and hands `collect` the results in the order of
    /// the blocks, so that sums do not depend on the threads. Each thread has one workspace, and one
    /// result at a time.
    pub fn in_blocks<W: Send, R: Send>(
        &self,
        lanes: usize,
        workspace: impl Fn() -> W,
        work: impl Fn(&mut W, Block) -> R + Sync,
        mut collect: impl FnMut(&[Vertex], R),
    ) {
        let blocks = self.vertices.chunks(lanes).zip(self.first_departures.iter().step_by(lanes));
        let blocks: Vec<Block> = blocks.map(|(sources, &since)| Block { sources, since }).collect();
        let threads = rayon::current_num_threads().min(blocks.len()).max(1);
        let mut workspaces: Vec<W> = (0..threads).map(|_| workspace()).collect();
        for round in blocks.chunks(threads) {
            let pairs = workspaces.par_iter_mut().zip(round);
            let results: Vec<R> = pairs.map(|(workspace, &block)| work(workspace, block)).collect();
            for (block, result) in round.iter().zip(results) {
                collect(block.sources, result);
            }
        }
    }
}
