//! The Δ-expansion of Definition 10 in linear space, and the searches for walks in it.
//!
//! A node is a vertex at a time at which some step arrives there. A step gives arcs to one node
//! from all those of its first vertex within the waiting limit. These are neighbours in the order
//! of nodes, so a range stands for them, however large Δ is.

use std::{collections::VecDeque, ops::Range};

use tempolab_core::graph::{Adjacency, Contacts, Step, Time, Vertex, search::DisjointSets};

use super::{Appearance, Limits, Query, query::NEVER, timetable::Timetable};

/// A vertex of the expansion. Nodes are in order of their vertex, and then of time.
pub(super) type Node = Vertex;

pub(super) struct Expansion {
    pub vertex_count: usize,
    /// The one node of the source.
    pub root: Node,
    appearances: Vec<Appearance>,
    /// The node that each step leads to, in order of the vertex that it leaves and then of time.
    heads: Vec<Node>,
    /// For each node, the part of `heads` that can follow it.
    onward: Vec<Range<u32>>,
    /// For each node and each step to it, the nodes that the step can follow.
    tails: Adjacency<Range<Node>>,
}

/// The arcs that one step gives.
#[derive(Clone, Default)]
struct Bundle {
    tails: Range<Node>,
    head: Node,
}

impl Expansion {
    pub fn new(timetable: &Timetable, source: Vertex, limits: Limits) -> Self {
        let vertex_count = timetable.vertex_count;
        let vertices = (0..vertex_count).map(Vertex::new);
        // Waiting at the source is free, so nothing is gained by a return.
        let steps = timetable.steps.iter().filter(|step| step.to != source);
        let arrivals = steps.clone().map(|step| (step.to, step.time));
        let arrivals = Adjacency::group(vertex_count, arrivals.chain([(source, Time::MIN)]));
        let mut appearances = Vec::new();
        let mut first = vec![0];
        for vertex in vertices.clone() {
            let times = arrivals[vertex].chunk_by(Time::eq);
            appearances.extend(times.map(|equal| Appearance { vertex, time: equal[0] }));
            first.push(appearances.len());
        }
        drop(arrivals);

        // As time passes, each vertex's latest node and its window of nodes only move forward.
        let mut latest = first.clone();
        let mut windows: Vec<_> = first.iter().map(|&node| node..node).collect();
        let mut bundles = Vec::with_capacity(timetable.steps.len());
        for &Step { from, to, time } in steps {
            while appearances[latest[to]].time < time {
                latest[to] += 1;
            }
            let Range { start, end } = &mut windows[from];
            while *end < first[from.index() + 1] && appearances[*end].time <= time {
                *end += 1;
            }
            let earliest = if from == source { Time::MIN } else { limits.earliest_arrival(time) };
            while start < end && appearances[*start].time < earliest {
                *start += 1;
            }
            if start < end {
                let tails = Node::new(*start)..Node::new(*end);
                bundles.push((from, Bundle { tails, head: Node::new(latest[to]) }));
            }
        }

        let entering = bundles.iter().map(|(_, bundle)| (bundle.head, bundle.tails.clone()));
        let tails = Adjacency::group(appearances.len(), entering);
        let leaving = Adjacency::group(vertex_count, bundles.iter().cloned());
        let leaving: Vec<_> = vertices.flat_map(|vertex| &leaving[vertex]).cloned().collect();
        Self {
            vertex_count,
            root: Node::new(first[source]),
            heads: leaving.iter().map(|bundle| bundle.head).collect(),
            onward: bundles_of_each_tail(&leaving, appearances.len()),
            appearances,
            tails,
        }
    }

    pub fn of(network: &Contacts, source: Vertex, limits: Limits) -> Self {
        Self::new(&Timetable::of(network), source, limits)
    }

    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node> + use<> {
        (0..self.appearances.len()).map(Node::new)
    }

    /// Its nodes and steps.
    pub fn size(&self) -> u64 {
        (self.appearances.len() + self.heads.len()) as u64
    }

    pub fn vertex(&self, node: Node) -> Vertex {
        self.appearances[node].vertex
    }

    pub fn successors(&self, node: Node) -> &[Node] {
        &self.heads[self.onward(node)]
    }

    pub fn predecessors(&self, node: Node) -> &[Range<Node>] {
        &self.tails[node]
    }

    fn onward(&self, node: Node) -> Range<usize> {
        self.onward[node].start as usize..self.onward[node].end as usize
    }

    pub fn step(&self, tail: Node, head: Node) -> Step {
        let Appearance { vertex: to, time } = self.appearances[head];
        Step { from: self.vertex(tail), to, time }
    }

    pub fn steps_along(&self, nodes: &[Node]) -> Vec<Step> {
        nodes.windows(2).map(|arc| self.step(arc[0], arc[1])).collect()
    }

    /// For each node, the hops of a shortest walk to a `goal`, or [`NEVER`].
    pub fn hops_to(&self, goal: impl Fn(Vertex) -> bool) -> Vec<u32> {
        let mut hops = vec![NEVER; self.appearances.len()];
        let mut queue: VecDeque<_> = self.nodes().filter(|&node| goal(self.vertex(node))).collect();
        queue.iter().for_each(|&node| hops[node] = 0);
        let mut untaken = Untaken::new(hops.len());
        while let Some(head) = queue.pop_front() {
            for tails in self.predecessors(head) {
                while let Some(tail) = untaken.take(tails.start.index()..tails.end.index()) {
                    if hops[tail] == NEVER {
                        hops[tail] = hops[head] + 1;
                        queue.push_back(Node::new(tail));
                    }
                }
            }
        }
        hops
    }

    /// A shortest walk to the goal of `to_goal`, if it has at most `max_length` hops.
    pub fn shortest_walk(&self, to_goal: &[u32], max_length: u32) -> Option<Vec<Step>> {
        let nearer = |&node: &Node| {
            let left = to_goal[node].checked_sub(1)?;
            self.successors(node).iter().copied().find(|&next| to_goal[next] == left)
        };
        let nodes = || std::iter::successors(Some(self.root), nearer).collect::<Vec<_>>();
        (to_goal[self.root] <= max_length).then(|| self.steps_along(&nodes()))
    }

    /// The steps of the walks of at most `max_length` hops that take only steps that they `may`,
    /// which is told the arc and the hops so far.
    pub fn steps_of_walks(
        &self,
        max_length: u32,
        may: impl Fn(Node, Node, u32) -> bool,
    ) -> Timetable {
        let mut explorer = Explorer::new(self, max_length);
        let mut steps = Vec::new();
        while let Some((tail, head)) = explorer.next_arc() {
            if may(tail, head, explorer.hops[tail]) {
                explorer.follow(tail, head);
                steps.push(self.step(tail, head));
            }
        }
        steps.sort_unstable_by_key(|step| (step.time, step.from, step.to));
        Timetable { vertex_count: self.vertex_count, steps }
    }

    /// The steps of the walks of at most `max_length` hops that end where they first meet the goal.
    pub fn prune(&self, to_goal: &[u32], max_length: u32) -> Timetable {
        self.steps_of_walks(max_length, |tail, head, hops| {
            to_goal[tail] > 0 && to_goal[head] < max_length - hops
        })
    }
}

/// The steps of the walks that answer `query`. Every path that does is among them.
pub(super) fn pruned(network: &Contacts, query: Query) -> Timetable {
    let expansion = Expansion::of(network, query.source, query.limits);
    expansion.prune(&expansion.hops_to(|vertex| vertex == query.target), query.limits.length)
}

/// Turns ranges of nodes into ranges of bundles. Both ends of the bundles' ranges are in order.
fn bundles_of_each_tail(bundles: &[Bundle], node_count: usize) -> Vec<Range<u32>> {
    let mut start = 0;
    let mut end = 0;
    let range = |node| {
        start += bundles[start..].iter().take_while(|bundle| bundle.tails.end <= node).count();
        end += bundles[end..].iter().take_while(|bundle| bundle.tails.start <= node).count();
        start as u32..end as u32
    };
    (0..node_count).map(Node::new).map(range).collect()
}

/// A breadth-first search from the root that offers each step once, from the nearest node that it
/// can follow, and goes where the caller lets it.
pub(super) struct Explorer<'a> {
    expansion: &'a Expansion,
    max_length: u32,
    untaken: Untaken,
    queue: VecDeque<Node>,
    parent: Vec<Node>,
    /// [`NEVER`] for a node that is not reached yet.
    pub hops: Vec<u32>,
}

impl<'a> Explorer<'a> {
    pub fn new(expansion: &'a Expansion, max_length: u32) -> Self {
        let root = expansion.root;
        let mut hops = vec![NEVER; expansion.appearances.len()];
        hops[root] = 0;
        let untaken = Untaken::new(expansion.heads.len());
        let parent = vec![root; hops.len()];
        Self { expansion, max_length, untaken, queue: VecDeque::from([root]), parent, hops }
    }

    pub fn next_arc(&mut self) -> Option<(Node, Node)> {
        loop {
            let tail = *self.queue.front().filter(|&&tail| self.hops[tail] < self.max_length)?;
            if let Some(step) = self.untaken.take(self.expansion.onward(tail)) {
                return Some((tail, self.expansion.heads[step]));
            }
            self.queue.pop_front();
        }
    }

    pub fn follow(&mut self, tail: Node, head: Node) {
        if self.hops[head] == NEVER {
            (self.parent[head], self.hops[head]) = (tail, self.hops[tail] + 1);
            self.queue.push_back(head);
        }
    }

    /// The way back from a reached node: itself first, and the root last.
    pub fn ancestors(&self, node: Node) -> impl Iterator<Item = Node> {
        let parent = |&node: &Node| (node != self.expansion.root).then(|| self.parent[node]);
        std::iter::successors(Some(node), parent)
    }
}

/// Hands out each index once, so that overlapping ranges cost no more than their union.
///
/// Taking `i` joins `i + 1` to it. The least member of a set is then one past an untaken index.
struct Untaken(DisjointSets);

impl Untaken {
    fn new(count: usize) -> Self {
        Self(DisjointSets::new(count + 1))
    }

    /// The last index of `range` that has not been taken.
    fn take(&mut self, range: Range<usize>) -> Option<usize> {
        let past = self.0.find(Vertex::new(range.end));
        let index = past.index().checked_sub(1).filter(|&index| index >= range.start)?;
        self.0.join(past, Vertex::new(index));
        Some(index)
    }
}
