//! What an arc offers its tail, block by block, with cheap tests that it offers nothing.

use tempolab_core::graph::{Distribution, kernel::Width};

use crate::{
    block::{BLOCK, Block, improves, undercuts},
    trace::{Runs, Taps, Trace},
};

/// The times that one coarse mass stands for.
const GROUP: usize = 8;

/// An arc while it is relaxed.
pub(super) struct Arc<'a> {
    width: Width,
    time: &'a Distribution,
    head: &'a Trace,
    runs: Option<Runs<'a>>,
    /// The masses of each [`GROUP`] of times, moved to its first: a time that is no later, and
    /// cheaper to convolve. Like `runs`, they are made on first use, which most arcs never see.
    coarse: &'a mut Vec<f64>,
}

impl<'a> Arc<'a> {
    /// `head` is the trace of the vertex that the arc leads to.
    #[inline(always)]
    pub fn new(
        width: Width,
        time: &'a Distribution,
        head: &'a Trace,
        scratch: &'a mut Vec<f64>,
    ) -> Self {
        scratch.clear();
        Self { width, time, head, runs: None, coarse: scratch }
    }

    /// Whether two bounds leave it possible that the arc improves on the `current` block.
    #[inline(always)]
    pub fn may_improve(&mut self, now: usize, current: &Block, scratch: &mut Block) -> bool {
        let least = self.time.least();
        let masses = self.time.masses();
        let at_best = match self.head.delayed(now, least) {
            Ok(best) => improves(best[BLOCK - 1], current[0]) && undercuts(best, current),
            Err(constant) => improves(constant, current[0]),
        };
        if !at_best || masses.len() <= GROUP || self.runs().has_gaps() {
            return at_best;
        }
        if self.coarse.is_empty() {
            self.coarse.extend(masses.chunks(GROUP).map(|group| group.iter().sum::<f64>()));
        }
        self.head.convolve_taps(
            self.width,
            Taps::<GROUP> { least, masses: self.coarse },
            now,
            scratch,
        );
        undercuts(scratch, current)
    }

    /// The chances of being late by this arc, in the block from `now`.
    #[inline(always)]
    pub fn offer(&mut self, now: usize, offer: &mut Block) {
        let width = self.width;
        let head = self.head;
        head.convolve(width, self.runs(), now, offer);
    }

    fn runs(&mut self) -> &Runs<'a> {
        self.runs.get_or_insert_with(|| Runs::of(self.time))
    }
}
