//! The sweep itself.
//!
//! Vertices join in order of their least mean time to the target, which is nearly the order in
//! which they depend on one another. A vertex that joins takes the meet over its arcs to those
//! before it. Where it improves one of those in turn, as happens in the tails, the change spreads
//! as in §4.3, but only over the times that it affects.
//!
//! Arcs are relaxed in rounds, whose tails the threads share. The rounds are the same on any number.

use std::ops::Range;

use rayon::prelude::*;
use tempolab_core::graph::{
    Adjacency, Link, TravelTimes, Vertex,
    kernel::Kernel,
    search::{MinHeap, ShortestPaths},
};

use super::{
    floor::Floor,
    node::{Node, Relaxation, Workspace},
};
use crate::{TooLarge, trace::Trace};

/// Fewer tails are not worth handing to another thread.
const FEWEST_SHARED: usize = 4;

/// A network, with the tree of its least mean times to the target.
#[derive(Clone, Copy)]
pub(crate) struct Approaches<'a> {
    pub network: &'a TravelTimes,
    pub outgoing: &'a Adjacency,
    pub incoming: &'a Adjacency,
    pub quickest: &'a ShortestPaths,
}

/// How far the sweep has come with a vertex.
#[derive(Clone, Copy)]
struct Progress {
    has_joined: bool,
    /// The arcs into it whose tails are yet to join.
    awaited: u32,
    part: Part,
}

/// What a vertex is to the next round. No function is both read and lowered in one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    None,
    Head,
    Tail,
}

/// An arc that the next round relaxes.
struct Due {
    tail: Vertex,
    link: Link,
    /// The times of the head that count.
    changed: Range<usize>,
}

pub(super) struct Sweep<'a> {
    kernel: Kernel,
    approaches: Approaches<'a>,
    /// A chance of being late that is taken for 0.
    negligible: f64,
    nodes: Vec<Node>,
    progress: Vec<Progress>,
    /// The vertices that have changed, earliest change first.
    queue: MinHeap<Vertex>,
    due: Vec<Due>,
    /// The values in all traces.
    held: usize,
}

impl<'a> Sweep<'a> {
    /// `horizon` gives the first time at which a vertex's function does not matter.
    pub fn new(
        kernel: Kernel,
        approaches: Approaches<'a>,
        horizon: impl Fn(Vertex) -> usize,
        negligible: f64,
        has_policy: bool,
    ) -> Self {
        let vertices = || approaches.network.graph().vertices();
        let node = |vertex| Node {
            settled: horizon(vertex),
            choices: has_policy.then(Box::default),
            ..Node::NEVER
        };
        let progress = |vertex| Progress {
            has_joined: false,
            awaited: approaches.incoming[vertex].len() as u32,
            part: Part::None,
        };
        Self {
            kernel,
            approaches,
            negligible,
            nodes: vertices().map(node).collect(),
            progress: vertices().map(progress).collect(),
            queue: MinHeap::default(),
            due: Vec::new(),
            held: 0,
        }
    }

    /// The node of each vertex. Only those that are `kept` have their whole trace.
    pub fn run(self, kept: impl Fn(Vertex) -> bool + Send) -> Result<Vec<Node>, TooLarge> {
        // Within the pool, a round need not wake a thread and wait for it.
        rayon::scope(|_| self.join_all(kept))
    }

    fn join_all(mut self, kept: impl Fn(Vertex) -> bool) -> Result<Vec<Node>, TooLarge> {
        let ShortestPaths { order, parent, .. } = self.approaches.quickest;
        // A small part of the front of a planar network, so that few of a batch are neighbours.
        let batch_size = 1 + order.len().isqrt() / 8;
        let mut order = order.iter().copied();
        let mut next = Vec::new();
        let mut resident = Vec::new();
        let mut crowded = 0;
        loop {
            next.extend(order.by_ref().take(batch_size - next.len()));
            if next.is_empty() {
                return Ok(self.nodes);
            }
            let is_ready = |vertex: &mut Vertex| {
                parent[*vertex].is_none_or(|link| self.progress[link.vertex].has_joined)
            };
            let first = resident.len();
            resident.extend(next.extract_if(.., is_ready));
            self.join(&resident[first..])?;
            self.spread()?;
            if resident.len() > crowded {
                self.release(&mut resident, &kept);
                crowded = resident.len() + resident.len() / 2;
            }
        }
    }

    /// The arcs between two of a batch are left to [`spread`](Self::spread).
    fn join(&mut self, batch: &[Vertex]) -> Result<(), TooLarge> {
        for &vertex in batch {
            let links = &self.approaches.outgoing[vertex];
            links.iter().for_each(|link| self.progress[link.vertex].awaited -= 1);
            let Some(quickest) = self.approaches.quickest.parent[vertex] else {
                self.nodes[vertex].make_target();
                self.held += self.nodes[vertex].trace.len();
                continue;
            };
            // The likeliest arc goes first, so that the bounds can rule out the others.
            let others = links.iter().filter(|&&link| link != quickest);
            for &link in [&quickest].into_iter().chain(others) {
                if self.progress[link.vertex].has_joined
                    && let Some(span) = self.nodes[link.vertex].trace.span()
                {
                    self.due.push(Due { tail: vertex, link, changed: span.start..usize::MAX });
                }
            }
        }
        batch.iter().for_each(|&vertex| self.progress[vertex].has_joined = true);
        self.relax_what_is_due()
    }

    /// Tries the arcs into each vertex that has changed, until none has.
    fn spread(&mut self) -> Result<(), TooLarge> {
        let mut postponed = Vec::new();
        loop {
            while let Some((key, head)) = self.queue.pop() {
                if !self.make_due(head) {
                    postponed.push((key, head));
                }
            }
            if self.due.is_empty() {
                return Ok(());
            }
            for &Due { tail, link, .. } in &self.due {
                self.progress[tail].part = Part::None;
                self.progress[link.vertex].part = Part::None;
            }
            postponed.drain(..).for_each(|(key, head)| self.queue.push(key, head));
            self.due.sort_by_key(|due| due.tail);
            self.relax_what_is_due()?;
        }
    }

    /// Adds the arcs into a vertex to the next round, and says whether that has room for them.
    fn make_due(&mut self, head: Vertex) -> bool {
        let Some(changed) = self.nodes[head].changed.clone() else { return true };
        let incoming = &self.approaches.incoming[head];
        if self.progress[head].part == Part::Tail
            || incoming.iter().any(|link| self.progress[link.vertex].part == Part::Head)
        {
            return false;
        }
        self.nodes[head].changed = None;
        for &Link { vertex: tail, edge } in incoming {
            // A loop only wastes time.
            if self.progress[tail].has_joined && tail != head {
                self.progress[head].part = Part::Head;
                self.progress[tail].part = Part::Tail;
                let link = Link { vertex: head, edge };
                self.due.push(Due { tail, link, changed: changed.clone() });
            }
        }
        true
    }

    /// One round, on all threads. The arcs of one tail stand together.
    fn relax_what_is_due(&mut self) -> Result<(), TooLarge> {
        let Self { kernel, approaches, negligible, nodes, queue, due, held, .. } = self;
        let mut tails = Vec::new();
        for arcs in due.chunk_by(|a, b| a.tail == b.tail) {
            let node = std::mem::replace(&mut nodes[arcs[0].tail], Node::NEVER);
            tails.push((arcs, node.trace.len(), node));
        }
        let workspace = || Workspace::new(*negligible, *held);
        let relax = |workspace: &mut _, (arcs, _, node): &mut (&[Due], usize, Node)| {
            for Due { link, changed, .. } in *arcs {
                let relaxation = Relaxation {
                    edge: link.edge,
                    time: approaches.network.time(link.edge),
                    onward: &nodes[link.vertex].trace,
                    changed: changed.clone(),
                };
                kernel.run(
                    #[inline(always)]
                    |width| node.relax(width, relaxation, workspace),
                )?;
            }
            Ok(())
        };
        tails.par_iter_mut().with_min_len(FEWEST_SHARED).try_for_each_init(workspace, relax)?;
        for (arcs, old_length, node) in tails {
            *held = *held + node.trace.len() - old_length;
            if let Some(changed) = &node.changed {
                queue.push(changed.start as f64, arcs[0].tail);
            }
            nodes[arcs[0].tail] = node;
        }
        due.clear();
        TooLarge::check(*held)
    }

    /// Frees the traces that can change no more. Every change to come starts from a vertex that an
    /// arc awaits.
    fn release(&mut self, resident: &mut Vec<Vertex>, kept: impl Fn(Vertex) -> bool) {
        let is_awaited = |vertex: Vertex| self.progress[vertex].awaited > 0;
        let awaited = resident.iter().filter(|&&vertex| is_awaited(vertex));
        let floor = Floor::under(&Vec::from_iter(awaited.map(|&vertex| &self.nodes[vertex].trace)));
        let is_done = |&vertex: &Vertex| {
            let Node { trace, settled, .. } = &self.nodes[vertex];
            !is_awaited(vertex) && floor.supports(trace, *settled)
        };
        let done: Vec<_>;
        (done, *resident) = resident.par_iter().copied().with_min_len(1 << 6).partition(is_done);
        for vertex in done {
            let node = &mut self.nodes[vertex];
            node.settled = 0;
            if !kept(vertex) {
                self.held -= std::mem::replace(&mut node.trace, Trace::NEVER).len();
            }
        }
    }
}
