//! A vertex's function, and how one arc lowers it.

use std::ops::Range;

use tempolab_core::graph::{Distribution, Edge, kernel::Width};

use super::arc::Arc;
use crate::{
    TooLarge,
    block::{BLOCK, Block, improves, lower, undercuts},
    on_time::policy::Choices,
    trace::Trace,
};

pub(super) struct Node {
    pub trace: Trace,
    /// From this time on its function is 0, or does not matter.
    pub settled: usize,
    /// The times at which it has changed since the arcs into it were tried.
    pub changed: Option<Range<usize>>,
    /// If a policy is wanted.
    pub choices: Option<Box<Choices>>,
}

/// An arc that may lower its tail's function, wherever the `changed` times of its head count.
pub(super) struct Relaxation<'a> {
    pub edge: Edge,
    pub time: &'a Distribution,
    pub onward: &'a Trace,
    pub changed: Range<usize>,
}

/// What a thread needs to relax arcs.
#[repr(C, align(64))]
pub(super) struct Workspace {
    /// It comes first, and so lies on whole cache lines.
    offer: Block,
    coarse: Vec<f64>,
    /// A chance of being late that is taken for 0.
    negligible: f64,
    /// The values in all traces, about.
    held: usize,
}

impl Workspace {
    pub fn new(negligible: f64, held: usize) -> Self {
        Self { offer: [0.0; BLOCK], coarse: Vec::new(), negligible, held }
    }
}

impl Node {
    pub const NEVER: Self = Self { trace: Trace::NEVER, settled: 0, changed: None, choices: None };

    pub fn make_target(&mut self) {
        self.trace.block_mut(0, 0).fill(0.0);
        self.trace.end(BLOCK, 0.0);
        self.settled = 0;
    }

    #[inline(always)]
    pub fn relax(
        &mut self,
        width: Width,
        Relaxation { edge, time, onward, changed }: Relaxation,
        Workspace { offer, coarse, negligible, held }: &mut Workspace,
    ) -> Result<(), TooLarge> {
        let first = (changed.start + time.least()) / BLOCK * BLOCK;
        let end = changed.end.saturating_add(time.greatest()).min(self.settled);
        let mut arc = Arc::new(width, time, onward, coarse);
        let mut gained = None::<Range<usize>>;
        let mut winning = false;
        let length = self.trace.len();

        for now in (first..end).step_by(BLOCK) {
            let constant;
            let current = match self.trace.delayed(now, 0) {
                Ok(block) => block,
                Err(value) => {
                    constant = [value; BLOCK];
                    &constant
                }
            };
            if !winning && !arc.may_improve(now, current, offer) {
                continue;
            }
            arc.offer(now, offer);
            winning = undercuts(offer, current);
            if !winning {
                continue;
            }
            let block = self.trace.block_mut(now, onward.len() + 2 * BLOCK);
            if let Some(choices) = &mut self.choices {
                let gains = (0..BLOCK).filter(|&at| improves(offer[at], block[at]));
                gains.for_each(|at| choices.record(now + at, edge));
            }
            lower(block, offer);
            gained = Some(gained.map_or(now, |times| times.start)..now + BLOCK);
            if offer[BLOCK - 1] <= *negligible {
                self.trace.end(now + BLOCK, 0.0);
                self.settled = self.settled.min(now + BLOCK);
                self.choices.iter_mut().for_each(|choices| choices.truncate(now + BLOCK - 1));
                break;
            }
            TooLarge::check(*held + self.trace.len() - length)?;
        }

        if let Some(mut times) = gained {
            if self.trace.level_off(times.end) {
                times.end = usize::MAX;
            }
            let old = self.changed.take().unwrap_or(times.clone());
            self.changed = Some(old.start.min(times.start)..old.end.max(times.end));
        }
        *held = *held + self.trace.len() - length;
        Ok(())
    }
}
