//! The Δ-expansion of Definition 10 in linear space, and the searches for walks in it.
//!
//! A node is a vertex at a time at which some step arrives there. A step gives arcs to one node
//! from all those of its first vertex within the waiting limit. These are neighbours in the order
//! of nodes, so a range stands for them, however large Δ is.

use std::{collections::VecDeque, ops::Range, sync::OnceLock};

use tempolab_core::graph::{Adjacency, Contacts, Step, Time, Vertex, search::DisjointSets};

use super::{Limits, Query, query::NEVER, timetable::Timetable};

/// A vertex of the expansion. Nodes are in order of their vertex, and then of time.
pub(super) type Node = Vertex;

pub(super) struct Expansion {
    pub vertex_count: usize,
    /// The one node of the source.
    pub root: Node,
    /// The distinct times, after the earliest possible one, which is the root's.
    times: Vec<Time>,
    nodes: Vec<Stay>,
    /// The node that each step leads to, in order of the vertex that it leaves and then of time.
    /// Steps that can follow no node are left out.
    heads: Vec<Node>,
    /// For each node and each step to it, the nodes that the step can follow.
    tails: OnceLock<Adjacency<Range<Node>>>,
}

/// What a node stands for.
#[derive(Clone, Default)]
struct Stay {
    vertex: Vertex,
    /// The place of its time among the distinct ones.
    moment: u32,
    /// The part of `heads` that can follow it.
    onward: Range<u32>,
}

/// How far a vertex has come while the steps are entered.
struct Cursor {
    /// Its nodes that a step can still follow. The next one goes after them.
    open: Range<u32>,
    /// The places in `heads` of the steps that have left it. The next one goes after them.
    steps: Range<u32>,
}

impl Cursor {
    /// One for each vertex, with room for its nodes and its steps, and one for the end of all those.
    fn of_each(
        vertex_count: usize,
        steps: impl Iterator<Item = Step>,
        source: Vertex,
    ) -> Vec<Self> {
        let mut counts = vec![[0, 0]; vertex_count + 1];
        let mut entered_at = vec![None; vertex_count];
        counts[source][0] = 1;
        steps.for_each(|Step { from, to, time }| {
            counts[to][0] += u32::from(entered_at[to].replace(time) != Some(time));
            counts[from][1] += 1;
        });
        let (mut node, mut step) = (0, 0);
        let cursor = |[nodes, steps]: [u32; 2]| {
            let cursor = Self { open: node..node, steps: step..step };
            (node, step) = (node + nodes, step + steps);
            cursor
        };
        counts.into_iter().map(cursor).collect()
    }

    /// Ends the steps of the open nodes that are `over`.
    fn close(&mut self, nodes: &mut [Stay], is_over: impl Fn(&Stay) -> bool) {
        while !self.open.is_empty() && is_over(&nodes[self.open.start as usize]) {
            nodes[self.open.start as usize].onward.end = self.steps.end;
            self.open.start += 1;
        }
    }
}

/// Frees the room of the steps that were left out.
fn close_gaps(cursors: &[Cursor], nodes: &mut [Stay], heads: &mut Vec<Node>) {
    let (mut first_node, mut kept) = (0, 0);
    for Cursor { open, steps } in cursors {
        heads.copy_within(steps.start as usize..steps.end as usize, kept as usize);
        let gap = steps.start - kept;
        for Stay { onward, .. } in &mut nodes[first_node..open.end as usize] {
            *onward = onward.start - gap..onward.end - gap;
        }
        (first_node, kept) = (open.end as usize, steps.end - gap);
    }
    heads.truncate(kept as usize);
    heads.shrink_to_fit();
}

impl Expansion {
    pub fn new(timetable: &Timetable, source: Vertex, limits: Limits) -> Self {
        let snapshots = timetable.steps.chunk_by(|a, b| a.time == b.time);
        let snapshots = snapshots.map(|steps| steps.iter().copied());
        Self::of_snapshots(timetable.vertex_count, snapshots, source, limits)
    }

    pub fn of(network: &Contacts, source: Vertex, limits: Limits) -> Self {
        let snapshots = network.contacts().chunk_by(|a, b| a.time == b.time);
        let snapshots = snapshots.map(|all| all.iter().flat_map(|contact| network.steps(contact)));
        Self::of_snapshots(network.graph().vertex_count(), snapshots, source, limits)
    }

    /// `snapshots` has the steps of each time, in order.
    fn of_snapshots(
        vertex_count: usize,
        snapshots: impl Iterator<Item = impl Iterator<Item = Step> + Clone> + Clone,
        source: Vertex,
        limits: Limits,
    ) -> Self {
        // Waiting at the source is free, so nothing is gained by a return.
        let snapshots = snapshots.map(|steps| steps.filter(|step| step.to != source));
        let mut cursors = Cursor::of_each(vertex_count, snapshots.clone().flatten(), source);
        let end = &cursors[vertex_count];
        let mut nodes = vec![Stay::default(); end.open.end as usize];
        let mut heads = vec![Node::default(); end.steps.end as usize];
        let mut times = vec![Time::MIN];
        // The moment of each vertex's latest node.
        let mut entered_at = vec![None; vertex_count];
        let mut enter = |nodes: &mut [Stay], cursor: &mut Cursor, vertex: Vertex, moment| {
            if entered_at[vertex].replace(moment) != Some(moment) {
                let onward = cursor.steps.end..cursor.steps.end;
                nodes[cursor.open.end as usize] = Stay { vertex, moment, onward };
                cursor.open.end += 1;
            }
        };
        let root = Node::new(cursors[source].open.start as usize);
        enter(&mut nodes, &mut cursors[source], source, 0);

        // The first moment from which one can wait until the current one.
        let mut earliest = 1;
        for steps in snapshots {
            let Some(Step { time, .. }) = steps.clone().next() else { continue };
            let moment = times.len() as u32;
            times.push(time);
            while times[earliest as usize] < limits.earliest_arrival(time) {
                earliest += 1;
            }
            for Step { to, .. } in steps.clone() {
                enter(&mut nodes, &mut cursors[to], to, moment);
            }
            for Step { from, to, .. } in steps {
                let head = Node::new(cursors[to].open.end as usize - 1);
                let cursor = &mut cursors[from];
                cursor.close(&mut nodes, |stay| from != source && stay.moment < earliest);
                if !cursor.open.is_empty() {
                    heads[cursor.steps.end as usize] = head;
                    cursor.steps.end += 1;
                }
            }
        }
        cursors.iter_mut().for_each(|cursor| cursor.close(&mut nodes, |_| true));
        close_gaps(&cursors, &mut nodes, &mut heads);
        Self { vertex_count, root, times, nodes, heads, tails: OnceLock::new() }
    }

    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node> + use<> {
        (0..self.nodes.len()).map(Node::new)
    }

    /// Its nodes and steps.
    pub fn size(&self) -> u64 {
        (self.nodes.len() + self.heads.len()) as u64
    }

    pub fn vertex(&self, node: Node) -> Vertex {
        self.nodes[node].vertex
    }

    pub fn successors(&self, node: Node) -> &[Node] {
        &self.heads[self.onward(node)]
    }

    pub fn predecessors(&self, node: Node) -> &[Range<Node>] {
        &self.tails.get_or_init(|| self.reversed())[node]
    }

    /// Turns ranges of steps into ranges of nodes. Both ends of the steps' ranges are in order.
    fn reversed(&self) -> Adjacency<Range<Node>> {
        let tails = self.heads.iter().zip(0..).scan(0..0, |tails, (&head, step)| {
            let from = |node: usize| self.nodes[node..].iter();
            tails.start += from(tails.start).take_while(|stay| stay.onward.end <= step).count();
            tails.end += from(tails.end).take_while(|stay| stay.onward.start <= step).count();
            Some((head, Node::new(tails.start)..Node::new(tails.end)))
        });
        Adjacency::group(self.nodes.len(), tails)
    }

    fn onward(&self, node: Node) -> Range<usize> {
        let Range { start, end } = self.nodes[node].onward;
        start as usize..end as usize
    }

    pub fn step(&self, tail: Node, head: Node) -> Step {
        let time = self.times[self.nodes[head].moment as usize];
        Step { from: self.vertex(tail), to: self.vertex(head), time }
    }

    pub fn steps_along(&self, nodes: &[Node]) -> Vec<Step> {
        nodes.windows(2).map(|arc| self.step(arc[0], arc[1])).collect()
    }

    /// For each node, the hops of a shortest walk to a `goal`, or [`NEVER`].
    pub fn hops_to(&self, goal: impl Fn(Vertex) -> bool) -> Vec<u32> {
        let mut hops = vec![NEVER; self.nodes.len()];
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

    /// A shortest walk to `target`, if it has at most `max_length` hops.
    pub fn shortest_walk(&self, target: Vertex, max_length: u32) -> Option<Vec<Step>> {
        let mut explorer = Explorer::new(self, max_length);
        let mut end = self.root;
        while self.vertex(end) != target {
            let (tail, head) = explorer.next_arc()?;
            explorer.follow(tail, head);
            end = head;
        }
        let mut nodes: Vec<_> = explorer.ancestors(end).collect();
        nodes.reverse();
        Some(self.steps_along(&nodes))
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
        let mut hops = vec![NEVER; expansion.nodes.len()];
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
