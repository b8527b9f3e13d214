//! Searches of a static graph.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, VecDeque},
};

use super::{Adjacency, Edge, Link, Vertex};

/// A priority queue that gives the least key first, and among equal keys the least item.
#[derive(Debug, Clone)]
pub struct MinHeap<T>(BinaryHeap<Reverse<(i64, T)>>);

impl<T: Ord> Default for MinHeap<T> {
    fn default() -> Self {
        Self(BinaryHeap::new())
    }
}

impl<T: Ord> MinHeap<T> {
    #[inline]
    pub fn push(&mut self, key: f64, item: T) {
        self.0.push(Reverse((in_order(key.to_bits() as i64), item)));
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(f64, T)> {
        self.0.pop().map(|Reverse((key, item))| (f64::from_bits(in_order(key) as u64), item))
    }
}

/// Gives the bits of floats the order of the floats. It is its own inverse.
fn in_order(bits: i64) -> i64 {
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

/// A tree of shortest paths from one root.
#[derive(Debug, Clone)]
pub struct ShortestPaths {
    /// Infinite for a vertex that is not reached.
    pub distance: Vec<f64>,
    /// Each vertex's link towards the root.
    pub parent: Vec<Option<Link>>,
    /// The reached vertices, nearest first.
    pub order: Vec<Vertex>,
}

impl ShortestPaths {
    fn rooted_at(root: Vertex, vertex_count: usize) -> Self {
        let mut distance = vec![f64::INFINITY; vertex_count];
        distance[root] = 0.0;
        Self { distance, parent: vec![None; vertex_count], order: Vec::new() }
    }

    /// The links that lead from `vertex` back to the root.
    #[inline]
    pub fn links_to_root(&self, vertex: Vertex) -> impl Iterator<Item = Link> {
        std::iter::successors(self.parent[vertex], |link| self.parent[link.vertex])
    }
}

/// Dijkstra's algorithm, for lengths that are not negative. An infinite length closes an edge.
pub fn dijkstra(
    adjacency: &Adjacency,
    root: Vertex,
    mut length: impl FnMut(Edge) -> f64,
) -> ShortestPaths {
    let mut tree = ShortestPaths::rooted_at(root, adjacency.vertex_count());
    let mut queue = MinHeap::default();
    queue.push(0.0, root);
    while let Some((distance, vertex)) = queue.pop() {
        if distance > tree.distance[vertex] {
            continue;
        }
        tree.order.push(vertex);
        for &Link { vertex: next, edge } in &adjacency[vertex] {
            let through = distance + length(edge);
            if through < tree.distance[next] {
                tree.distance[next] = through;
                tree.parent[next] = Some(Link { vertex, edge });
                queue.push(through, next);
            }
        }
    }
    tree
}

/// Breadth-first search over the edges that are `open`. Distances count edges.
pub fn breadth_first(
    adjacency: &Adjacency,
    root: Vertex,
    mut open: impl FnMut(Edge) -> bool,
) -> ShortestPaths {
    let mut tree = ShortestPaths::rooted_at(root, adjacency.vertex_count());
    let mut queue = VecDeque::from([root]);
    while let Some(vertex) = queue.pop_front() {
        tree.order.push(vertex);
        for &Link { vertex: next, edge } in &adjacency[vertex] {
            if tree.distance[next].is_infinite() && open(edge) {
                tree.distance[next] = tree.distance[vertex] + 1.0;
                tree.parent[next] = Some(Link { vertex, edge });
                queue.push_back(next);
            }
        }
    }
    tree
}

/// Disjoint sets of vertices, for connectivity and spanning forests.
#[derive(Debug, Clone)]
pub struct DisjointSets {
    parent: Vec<Vertex>,
    count: usize,
}

impl DisjointSets {
    pub fn new(vertex_count: usize) -> Self {
        Self { parent: (0..vertex_count).map(Vertex::new).collect(), count: vertex_count }
    }

    /// The number of sets.
    #[inline]
    pub fn count(&self) -> usize {
        self.count
    }

    /// The vertex that stands for the set of `vertex`.
    #[inline]
    pub fn find(&mut self, mut vertex: Vertex) -> Vertex {
        while self.parent[vertex] != vertex {
            self.parent[vertex] = self.parent[self.parent[vertex]];
            vertex = self.parent[vertex];
        }
        vertex
    }

    /// Joins two sets, and says whether they were apart.
    #[inline]
    pub fn join(&mut self, u: Vertex, v: Vertex) -> bool {
        let u = self.find(u);
        let v = self.find(v);
        self.parent[u.max(v)] = u.min(v);
        self.count -= usize::from(u != v);
        u != v
    }
}
