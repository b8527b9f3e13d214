//! The sweep itself.
//!
//! Vertices join in order of their least mean time to the target, which is nearly the order in
//! which they depend on one another. A vertex that joins takes the meet over its arcs to those
//! before it. Where it improves one of those in turn, as happens in the tails, the change spreads
//! as in §4.3, but only over the times that it affects.

use std::ops::Range;

use tempolab_core::graph::{
    Adjacency, Edge, TravelTimes, Vertex,
    kernel::{Kernel, Width},
    search::{MinHeap, ShortestPaths},
};

use super::{arc::Arc, floor::Floor};
use crate::{
    TooLarge,
    block::{BLOCK, Block, improves, lower, undercuts},
    on_time::policy::Recorder,
    trace::Trace,
};

/// A network, with the tree of its least mean times to the target.
#[derive(Clone, Copy)]
pub(crate) struct Approaches<'a> {
    pub network: &'a TravelTimes,
    pub outgoing: &'a Adjacency,
    pub incoming: &'a Adjacency,
    pub quickest: &'a ShortestPaths,
}

struct Node {
    trace: Trace,
    /// From this time on its function is 0, or does not matter.
    settled: usize,
    joined: bool,
    /// The arcs into it whose tails are yet to join.
    awaited: u32,
    /// The times at which it has changed since the arcs into it were tried.
    changed: Option<Range<usize>>,
}

/// A block on whole cache lines.
#[repr(align(64))]
struct Aligned(Block);

pub(super) struct Sweep<'a, 'r> {
    kernel: Kernel,
    approaches: Approaches<'a>,
    /// A chance of being late that is taken for 0.
    negligible: f64,
    recorder: Option<&'r mut Recorder<'a>>,
    nodes: Vec<Node>,
    /// The vertices that have changed, earliest change first.
    queue: MinHeap<Vertex>,
    offer: Aligned,
    scratch: Vec<f64>,
    /// The values in all traces.
    held: usize,
}

impl<'a, 'r> Sweep<'a, 'r> {
    /// `horizon` gives the first time at which a vertex's function does not matter.
    pub fn new(
        kernel: Kernel,
        approaches: Approaches<'a>,
        horizon: impl Fn(Vertex) -> usize,
        negligible: f64,
        recorder: Option<&'r mut Recorder<'a>>,
    ) -> Self {
        let node = |vertex| Node {
            trace: Trace::NEVER,
            settled: horizon(vertex),
            joined: false,
            awaited: approaches.incoming[vertex].len() as u32,
            changed: None,
        };
        Self {
            kernel,
            approaches,
            negligible,
            recorder,
            nodes: approaches.network.graph().vertices().map(node).collect(),
            queue: MinHeap::default(),
            offer: Aligned([0.0; BLOCK]),
            scratch: Vec::new(),
            held: 0,
        }
    }

    /// The trace of each vertex. Only those that are `kept` are whole.
    pub fn run(mut self, kept: impl Fn(Vertex) -> bool) -> Result<Vec<Trace>, TooLarge> {
        let mut resident = Vec::new();
        let mut crowded = 0;
        for &vertex in &self.approaches.quickest.order {
            self.join(vertex)?;
            self.spread()?;
            resident.push(vertex);
            if resident.len() > crowded {
                self.release(&mut resident, &kept);
                crowded = resident.len() + resident.len() / 2;
            }
        }
        Ok(self.nodes.into_iter().map(|node| node.trace).collect())
    }

    fn join(&mut self, vertex: Vertex) -> Result<(), TooLarge> {
        let links = &self.approaches.outgoing[vertex];
        links.iter().for_each(|link| self.nodes[link.vertex].awaited -= 1);
        if let Some(quickest) = self.approaches.quickest.parent[vertex] {
            // The likeliest arc goes first, so that the bounds can rule out the others.
            for link in
                [&quickest].into_iter().chain(links.iter().filter(|&&link| link != quickest))
            {
                if let Some(span) = self.nodes[link.vertex].trace.span() {
                    self.relax(link.edge, vertex, link.vertex, span.start..usize::MAX)?;
                }
            }
        } else {
            let target = &mut self.nodes[vertex];
            target.trace.block_mut(0, 0).fill(0.0);
            target.trace.end(BLOCK, 0.0);
            (target.settled, self.held) = (0, target.trace.len());
        }
        self.nodes[vertex].joined = true;
        Ok(())
    }

    /// Tries the arcs into each vertex that has changed, until none has.
    fn spread(&mut self) -> Result<(), TooLarge> {
        while let Some((_, head)) = self.queue.pop() {
            let Some(changed) = self.nodes[head].changed.take() else { continue };
            for link in &self.approaches.incoming[head] {
                if self.nodes[link.vertex].joined {
                    self.relax(link.edge, link.vertex, head, changed.clone())?;
                }
            }
        }
        Ok(())
    }

    /// Lowers the tail's function to what the arc offers, wherever the head's `changed` times
    /// count.
    fn relax(
        &mut self,
        edge: Edge,
        tail: Vertex,
        head: Vertex,
        changed: Range<usize>,
    ) -> Result<(), TooLarge> {
        self.kernel.run(
            #[inline(always)]
            |width| self.relax_with(width, edge, tail, head, changed),
        )
    }

    #[inline(always)]
    fn relax_with(
        &mut self,
        width: Width,
        edge: Edge,
        tail: Vertex,
        head: Vertex,
        changed: Range<usize>,
    ) -> Result<(), TooLarge> {
        // A loop only wastes time.
        let Ok([node, onward]) = self.nodes.get_disjoint_mut([tail.index(), head.index()]) else {
            return Ok(());
        };
        let time = self.approaches.network.time(edge);
        let offer = &mut self.offer.0;
        let first = (changed.start + time.least()) / BLOCK * BLOCK;
        let end = changed.end.saturating_add(time.greatest()).min(node.settled);
        let mut arc = Arc::new(width, time, &onward.trace, &mut self.scratch);
        let mut gained = None::<Range<usize>>;
        let mut winning = false;
        self.held -= node.trace.len();

        for now in (first..end).step_by(BLOCK) {
            let constant;
            let current = match node.trace.delayed(now, 0) {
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
            let block = node.trace.block_mut(now, onward.trace.len() + 2 * BLOCK);
            if let Some(recorder) = &mut self.recorder {
                let gains = (0..BLOCK).filter(|&at| improves(offer[at], block[at]));
                gains.for_each(|at| recorder.record(now + at, edge));
            }
            lower(block, offer);
            gained = Some(gained.map_or(now, |times| times.start)..now + BLOCK);
            if offer[BLOCK - 1] <= self.negligible {
                node.trace.end(now + BLOCK, 0.0);
                node.settled = node.settled.min(now + BLOCK);
                self.recorder.iter_mut().for_each(|it| it.truncate(tail, now + BLOCK - 1));
                break;
            }
            TooLarge::check(self.held + node.trace.len())?;
        }

        if let Some(mut times) = gained {
            if node.trace.level_off(times.end) {
                times.end = usize::MAX;
            }
            let all = node
                .changed
                .take()
                .map_or(times.clone(), |old| old.start.min(times.start)..old.end.max(times.end));
            self.queue.push(all.start as f64, tail);
            node.changed = Some(all);
        }
        self.held += node.trace.len();
        Ok(())
    }

    /// Frees the traces that can change no more. Every change to come starts from a vertex that an
    /// arc awaits.
    fn release(&mut self, resident: &mut Vec<Vertex>, kept: impl Fn(Vertex) -> bool) {
        let awaited =
            resident.iter().map(|&vertex| &self.nodes[vertex]).filter(|node| node.awaited > 0);
        let floor = Floor::under(awaited.map(|node| &node.trace));
        resident.retain(|&vertex| {
            let node = &mut self.nodes[vertex];
            let done = node.awaited == 0 && floor.supports(&node.trace, node.settled);
            if done && !kept(vertex) {
                self.held -= node.trace.len();
                node.trace = Trace::NEVER;
            }
            if done {
                node.settled = 0;
            }
            !done
        });
    }
}
