//! `restless-search`: exact search, pruned by what walks can reach.

use std::ops::ControlFlow::{self, Break, Continue};

use tempolab_core::{
    catalog::Solver,
    graph::{Contacts, Step, Vertex},
};

use super::{
    Finding, Limits, Method, Query,
    expansion::{Expansion, Node, pruned},
    metrics::{EFFORT, OF_METHOD},
    problem::PATHS,
    query::NEVER,
    question,
    timetable::{Timetable, reverse},
};

/// The dead ends remembered at a node. More gave no gain on the SocioPatterns networks.
const REMEMBERED: usize = 8;

/// A restless path, by depth-first search from both ends in turn.
///
/// A branch is cut when no walk completes it in time, or when the vertices that blocked an earlier
/// visit to the same place are on the path again. The time is exponential at worst. `work` counts
/// the arcs and the dead ends that were looked at. The method is this project's own.
pub fn search_path(network: &Contacts, query: Query) -> Finding {
    Search::new(&pruned(network, query), query).finish()
}

/// A search that can be paused. What blocks every path tends to lie near one end, where a search
/// from the other end would meet it again and again; so two searches share the work equally.
pub(super) struct Search {
    forward: Side,
    backward: Side,
}

impl Search {
    pub fn new(timetable: &Timetable, Query { source, target, limits }: Query) -> Self {
        Self {
            forward: Side::new(timetable, source, target, limits),
            backward: Side::new(&timetable.reversed(), target, source, limits),
        }
    }

    pub fn work(&self) -> u64 {
        self.forward.work + self.backward.work
    }

    /// Goes on until the query is settled, or its work reaches `budget`.
    pub fn run(&mut self, budget: u64) -> Option<Finding> {
        while self.work() < budget {
            let outcome = if self.forward.work <= self.backward.work {
                self.forward.advance()
            } else {
                self.backward.advance().map_break(|route| route.as_deref().map(reverse))
            };
            if let Break(route) = outcome {
                return Some(Finding::new(Method::Search, route, self.work()));
            }
        }
        None
    }

    pub fn finish(mut self) -> Finding {
        self.run(u64::MAX).expect("no search lasts for 2⁶⁴ steps")
    }
}

/// What a failed visit to a node has proved: every path from there to the goal passes through one
/// of `blockers`, or takes at least `hops` hops.
struct DeadEnd {
    /// In order.
    blockers: Vec<Vertex>,
    hops: u32,
}

impl DeadEnd {
    /// Accounts for a successor, from which a path needs one of `blockers` or `hops` hops.
    fn absorb(&mut self, blockers: &[Vertex], hops: u32) {
        self.hops = self.hops.min(hops.saturating_add(1));
        for &vertex in blockers {
            if let Err(place) = self.blockers.binary_search(&vertex) {
                self.blockers.insert(place, vertex);
            }
        }
    }

    fn implies(&self, other: &Self) -> bool {
        let shared = |vertex| other.blockers.binary_search(vertex).is_ok();
        self.hops >= other.hops && self.blockers.iter().all(shared)
    }
}

/// A node on the path. Its successors are tried nearest to the goal first, in one pass over them
/// for each distance, since a sorted copy for each frame could take memory in proportion to Δ.
struct Frame {
    node: Node,
    /// The distance that this pass looks for, and the next larger one that it has seen.
    distance: u32,
    next_distance: u32,
    position: usize,
    /// What the successors so far have in common.
    dead_end: DeadEnd,
}

impl Frame {
    fn new(node: Node) -> Self {
        let dead_end = DeadEnd { blockers: Vec::new(), hops: NEVER };
        Self { node, distance: 0, next_distance: NEVER, position: 0, dead_end }
    }
}

/// The search from one end.
struct Side {
    expansion: Expansion,
    max_length: u32,
    /// For each node, a lower bound on the hops to the goal: a walk's at first, and then whatever
    /// a dead end without blockers proves.
    to_goal: Vec<u32>,
    dead_ends: Vec<Vec<DeadEnd>>,
    path: Vec<Frame>,
    on_path: Vec<bool>,
    work: u64,
}

impl Side {
    fn new(timetable: &Timetable, start: Vertex, goal: Vertex, limits: Limits) -> Self {
        let expansion = Expansion::new(timetable, start, limits);
        Self {
            max_length: limits.length,
            to_goal: expansion.hops_to(|vertex| vertex == goal),
            dead_ends: expansion.nodes().map(|_| Vec::new()).collect(),
            path: vec![Frame::new(expansion.root)],
            on_path: vec![false; timetable.vertex_count],
            work: 0,
            expansion,
        }
    }

    /// Makes the path one hop longer or shorter. It breaks with the answer.
    fn advance(&mut self) -> ControlFlow<Option<Vec<Step>>> {
        match self.next_open() {
            Some(node) if self.to_goal[node] == 0 => {
                let nodes: Vec<_> = self.path.iter().map(|it| it.node).chain([node]).collect();
                return Break(Some(self.expansion.steps_along(&nodes)));
            }
            Some(node) => {
                self.on_path[self.expansion.vertex(node)] = true;
                self.path.push(Frame::new(node));
            }
            None if self.path.len() == 1 => return Break(None),
            None => self.retreat(),
        }
        Continue(())
    }

    /// The next successor of the path's end that is not known to fail.
    fn next_open(&mut self) -> Option<Node> {
        let hops_left = self.max_length - (self.path.len() as u32 - 1);
        let frame = self.path.last_mut()?;
        let successors = self.expansion.successors(frame.node);
        while frame.distance < hops_left {
            while let Some(&node) = successors.get(frame.position) {
                frame.position += 1;
                self.work += 1;
                if self.to_goal[node] > frame.distance {
                    frame.next_distance = frame.next_distance.min(self.to_goal[node]);
                }
                if self.to_goal[node] != frame.distance {
                    continue;
                }
                let vertex = self.expansion.vertex(node);
                if self.on_path[vertex] {
                    frame.dead_end.absorb(&[vertex], NEVER);
                    continue;
                }
                self.work += self.dead_ends[node].len() as u64;
                let applies = |known: &&DeadEnd| {
                    known.hops >= hops_left && known.blockers.iter().all(|&it| self.on_path[it])
                };
                match self.dead_ends[node].iter().rfind(applies) {
                    Some(known) => frame.dead_end.absorb(&known.blockers, known.hops),
                    None => return Some(node),
                }
            }
            (frame.distance, frame.next_distance, frame.position) = (frame.next_distance, NEVER, 0);
        }
        frame.dead_end.absorb(&[], frame.distance);
        None
    }

    /// Takes the last node off the path, and remembers why it failed.
    fn retreat(&mut self) {
        let Some(Frame { node, mut dead_end, .. }) = self.path.pop() else { return };
        let vertex = self.expansion.vertex(node);
        self.on_path[vertex] = false;
        // No path from this node comes back to its vertex, whatever went before.
        dead_end.blockers.retain(|&blocker| blocker != vertex);
        if let Some(parent) = self.path.last_mut() {
            parent.dead_end.absorb(&dead_end.blockers, dead_end.hops);
        }
        let known = &mut self.dead_ends[node];
        known.retain(|older| !dead_end.implies(older));
        if dead_end.blockers.is_empty() {
            self.to_goal[node] = self.to_goal[node].max(dead_end.hops);
            return;
        }
        if known.len() == REMEMBERED {
            known.remove(0);
        }
        known.push(dead_end);
    }
}

pub(crate) fn solver() -> Solver {
    Solver::new(
        "restless-search",
        "Exact search for a restless path, pruned by what walks can reach. It runs from both ends \
         and remembers its dead ends.",
        &PATHS,
        |task| Ok(search_path(task.contacts()?, question::query(task)?).answer()),
    )
    .metrics(OF_METHOD)
    .effort(EFFORT)
}
