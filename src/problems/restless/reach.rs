//! The routes from one source to all the vertices that it reaches.

use tempolab_core::graph::{Step, Vertex};

use super::{
    expansion::{Expansion, Explorer, Node},
    query::NEVER,
};

/// The vertices that a source reaches, and a route to each.
#[derive(Debug, Clone, PartialEq)]
pub struct Reach {
    /// A tree of routes, in which a vertex may stand more than once. Parents come first, and the
    /// first branch is the route without a step.
    branches: Vec<Branch>,
    /// For each vertex, a branch that ends there.
    ends: Vec<Option<usize>>,
    pub(super) false_no: f64,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct Branch {
    parent: usize,
    step: Step,
}

/// Whether a route may visit a vertex twice.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Returns {
    Allowed,
    Forbidden,
}

impl Reach {
    /// The number of vertices reached, counting the source.
    pub fn reached(&self) -> usize {
        self.ends.iter().flatten().count()
    }

    /// Whether `vertex` is reached.
    pub fn contains(&self, vertex: Vertex) -> bool {
        self.ends[vertex].is_some()
    }

    /// The steps from the source to `vertex`, if it is reached.
    pub fn route(&self, vertex: Vertex) -> Option<Vec<Step>> {
        let back = std::iter::successors(Some(self.ends[vertex]?), |&branch| {
            Some(self.branches[branch].parent)
        });
        let steps = back.take_while(|&branch| branch > 0).map(|branch| self.branches[branch].step);
        let mut steps: Vec<_> = steps.collect();
        steps.reverse();
        Some(steps)
    }

    /// A bound on the chance that some vertex was missed. It is 0 unless the sieve was used.
    pub fn false_no(&self) -> f64 {
        self.false_no
    }

    /// Searches breadth first, with one route to each node. That finds all that walks reach. If
    /// returns are forbidden it may miss a vertex, since another route to a node might lead on.
    pub(super) fn explore(expansion: &Expansion, max_length: u32, returns: Returns) -> Self {
        let mut explorer = Explorer::new(expansion, max_length);
        let mut nearest = vec![None; expansion.vertex_count];
        nearest[expansion.vertex(expansion.root)] = Some(expansion.root);
        let mut unreached = expansion.vertex_count - 1;
        while unreached > 0
            && let Some((tail, head)) = explorer.next_arc()
        {
            let vertex = expansion.vertex(head);
            let hops = &explorer.hops;
            let visited = |nearest: Node| {
                let recent = explorer.ancestors(tail);
                let mut recent = recent.take_while(|&node| hops[node] >= hops[nearest]);
                recent.any(|node| expansion.vertex(node) == vertex)
            };
            match nearest[vertex] {
                _ if hops[head] != NEVER => continue,
                Some(node) if returns == Returns::Forbidden && visited(node) => continue,
                Some(_) => {}
                None => (nearest[vertex], unreached) = (Some(head), unreached - 1),
            }
            explorer.follow(tail, head);
        }
        Self::of_tree(expansion, &explorer, &nearest)
    }

    /// The part of the explorer's tree that leads to each vertex's `nearest` node.
    fn of_tree(expansion: &Expansion, explorer: &Explorer, nearest: &[Option<Node>]) -> Self {
        let mut branches = vec![Branch::default()];
        let mut branch_of = hashbrown::HashMap::<Node, usize>::from([(expansion.root, 0)]);
        let mut graft = |end: Node| {
            let new = explorer.ancestors(end).take_while(|node| !branch_of.contains_key(node));
            let nodes: Vec<_> = explorer.ancestors(end).take(new.count() + 1).collect();
            for arc in nodes.windows(2).rev() {
                let head = arc[0];
                let tail = arc[1];
                branches
                    .push(Branch { parent: branch_of[&tail], step: expansion.step(tail, head) });
                branch_of.insert(head, branches.len() - 1);
            }
            branch_of[&end]
        };
        let ends = nearest.iter().map(|node| node.map(&mut graft)).collect();
        Self { branches, ends, false_no: 0.0 }
    }

    /// Adds a route from the source, and with it every vertex on the way.
    pub(super) fn add(&mut self, route: &[Step]) {
        let mut parent = 0;
        for &step in route {
            self.branches.push(Branch { parent, step });
            parent = self.branches.len() - 1;
            self.ends[step.to].get_or_insert(parent);
        }
    }

    /// The steps of the tree, each followed by all that lie beyond it.
    pub(super) fn depth_first(&self) -> Vec<Step> {
        let branches = self.branches.iter().enumerate().skip(1);
        let mut size = vec![1; self.branches.len()];
        for (index, branch) in branches.clone().rev() {
            size[branch.parent] += size[index];
        }
        let mut steps = vec![Step::default(); branches.len()];
        // For each branch, the place of its next child.
        let mut free = vec![0; self.branches.len()];
        for (index, branch) in branches {
            let place = free[branch.parent];
            steps[place] = branch.step;
            free[branch.parent] += size[index];
            free[index] = place + 1;
        }
        steps
    }
}
