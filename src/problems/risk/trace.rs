//! Survival functions laid out for convolution a block at a time.

use std::ops::Range;

use tempolab_core::graph::{
    Distribution,
    kernel::{Kernel, Width},
};

use super::{
    block::{self, BLOCK, Block},
    survival::Survival,
};

/// Probabilities of the evenly spaced times `least`, `least + STRIDE`, and so on.
#[derive(Debug, Clone, Copy)]
pub(super) struct Taps<'a, const STRIDE: usize = 1> {
    pub least: usize,
    pub masses: &'a [f64],
}

/// A distribution as runs of consecutive times, so that a wide gap in its support costs nothing.
#[derive(Debug, Clone)]
pub(super) struct Runs<'a> {
    first: Taps<'a>,
    further: Box<[Taps<'a>]>,
}

impl<'a> Runs<'a> {
    pub fn of(time: &'a Distribution) -> Self {
        const GAP: usize = 4 * BLOCK;
        let least = time.least();
        let masses = time.masses();
        if masses.len() <= GAP {
            return Self { first: Taps { least, masses }, further: Box::default() };
        }
        let support: Vec<_> = time.points().map(|(time, _)| time).collect();
        let mut runs = support.chunk_by(|a, b| b - a <= GAP).map(|run| Taps {
            least: run[0],
            masses: &masses[run[0] - least..=run[run.len() - 1] - least],
        });
        Self { first: runs.next().expect("a support is not empty"), further: runs.collect() }
    }

    pub fn has_gaps(&self) -> bool {
        !self.further.is_empty()
    }
}

/// A survival function, stored where it is not constant.
///
/// A block of ones comes before that span, and a block of the final value after it. So any block of
/// the function lies either among the stored values or where the function is constant.
#[derive(Debug, Clone)]
pub(super) struct Trace {
    /// The time of the first value.
    start: isize,
    values: Vec<f64>,
    /// The value after the span.
    rest: f64,
}

impl Trace {
    /// The function that is 1 everywhere.
    pub const NEVER: Self = Self { start: 0, values: Vec::new(), rest: 1.0 };

    pub fn of(survival: &Survival) -> Self {
        let rest = survival.at(usize::MAX);
        let values = [&[1.0; BLOCK][..], &survival.values, &[rest; BLOCK]].concat();
        Self { start: survival.least as isize - BLOCK as isize, values, rest }
    }

    pub fn into_survival(self) -> Survival {
        let Self { start, mut values, rest } = self;
        let Some(first) = values.iter().position(|&late| late < 1.0) else {
            return Survival::never();
        };
        values.truncate(values.iter().rposition(|&late| late != rest).map_or(0, |last| last + 2));
        values.drain(..first);
        Survival { least: (start + first as isize) as usize, values }
    }

    /// The number of values held.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// The times between the two constant blocks, unless the function is 1 everywhere.
    pub fn span(&self) -> Option<Range<usize>> {
        let first = (self.start + BLOCK as isize) as usize;
        Some(first..first + self.values.len().checked_sub(2 * BLOCK)?)
    }

    /// The block from `now`, which the span grows to include. A new trace gets this `capacity`.
    #[inline(always)]
    pub fn block_mut(&mut self, now: usize, capacity: usize) -> &mut Block {
        let start = now as isize - BLOCK as isize;
        if self.values.is_empty() {
            (self.start, self.values) = (start, Vec::with_capacity(capacity));
        } else if start < self.start {
            self.values.splice(..0, std::iter::repeat_n(1.0, (self.start - start) as usize));
            self.start = start;
        }
        let at = (now as isize - self.start) as usize;
        self.values.resize(self.values.len().max(at + 2 * BLOCK), self.rest);
        self.values[at..].first_chunk_mut().expect("there is room for two blocks")
    }

    /// Makes the function `rest` from `time` on, which is within the span or at its end.
    pub fn end(&mut self, time: usize, rest: f64) {
        self.values.truncate((time as isize - self.start) as usize);
        self.values.extend([rest; BLOCK]);
        self.values.shrink_to(2 * self.values.len());
        self.rest = rest;
    }

    /// If the span ends at `time`, lets nothing after it exceed its last value, and says so.
    pub fn level_off(&mut self, time: usize) -> bool {
        let at_end = self.span().is_some_and(|span| span.end == time);
        if at_end {
            self.end(time, self.rest.min(self.values[self.values.len() - BLOCK - 1]));
        }
        at_end
    }

    /// The value at `time`.
    pub fn at(&self, time: usize) -> f64 {
        match usize::try_from(time as isize - self.start) {
            Ok(at) => self.values.get(at).copied().unwrap_or(self.rest),
            Err(_) => 1.0,
        }
    }

    /// The block that starts `delay` before `now`, or the function's value there if it is constant.
    #[inline(always)]
    pub fn delayed(&self, now: usize, delay: usize) -> Result<&Block, f64> {
        match usize::try_from(now as isize - delay as isize - self.start) {
            Err(_) => Err(1.0),
            Ok(at) => self.values.get(at..).and_then(<[f64]>::first_chunk).ok_or(self.rest),
        }
    }

    /// The block from `now` of the survival function of this time plus an independent one.
    #[inline(always)]
    pub fn convolve(&self, width: Width, runs: &Runs, now: usize, sums: &mut Block) {
        self.convolve_taps(width, runs.first, now, sums);
        for &run in &runs.further {
            let mut more = [0.0; BLOCK];
            self.convolve_taps(width, run, now, &mut more);
            sums.iter_mut().zip(more).for_each(|(sum, more)| *sum += more);
        }
    }

    /// The same for one set of taps.
    #[inline(always)]
    pub fn convolve_taps<const STRIDE: usize>(
        &self,
        width: Width,
        Taps { least, masses }: Taps<STRIDE>,
        now: usize,
        sums: &mut Block,
    ) {
        let total = |masses: &[f64]| masses.iter().sum::<f64>();
        if self.values.is_empty() {
            return sums.fill(total(masses));
        }
        // Tap j reads the block at `newest − j·STRIDE`. The first may lie after the values, and
        // the last before them.
        let newest = now as isize - least as isize - self.start;
        let taps_from = |place: isize| match usize::try_from(newest - place) {
            Ok(room) => (room / STRIDE + 1).min(masses.len()),
            Err(_) => 0,
        };
        let first = taps_from((self.values.len() - BLOCK + 1) as isize);
        let end = taps_from(0);
        let base = self.rest * total(&masses[..first]) + total(&masses[end..]);
        if first == end {
            return sums.fill(base);
        }
        let window = &self.values[newest as usize - (end - 1) * STRIDE..];
        block::convolve::<STRIDE>(width, sums, base, &masses[first..end], window);
    }
}

impl Survival {
    /// This time plus an independent one, for a function that ends in 0. The sum starts where it
    /// leaves 1 by more than rounding, and ends where it is `negligible`.
    pub fn plus(&self, kernel: Kernel, time: &Distribution, negligible: f64) -> Self {
        let trace = Trace::of(self);
        let runs = Runs::of(time);
        let least = self.least + time.least();
        let span = self.values.len() + time.masses().len() - 1;
        let mut values = vec![0.0; span.next_multiple_of(BLOCK)];
        let blocks = values.as_chunks_mut().0.iter_mut().zip((least..).step_by(BLOCK));
        kernel.run(
            #[inline(always)]
            |width| {
                for (block, now) in blocks {
                    trace.convolve(width, &runs, now, block);
                }
            },
        );
        let mut sum = Self { least, values };
        sum.trim(1e-13, negligible);
        sum
    }
}
