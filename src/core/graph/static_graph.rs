//! A static multigraph, and flat adjacency lists for it.

use std::ops::Index;

use super::{Edge, Vertex};

/// A multigraph as a list of edges. An edge keeps its position as its number.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Graph {
    vertex_count: usize,
    ends: Vec<(Vertex, Vertex)>,
    directed: bool,
}

super::content!(Graph { vertex_count, ends, directed });

impl Graph {
    /// A graph on the vertices `0..vertex_count`.
    ///
    /// # Panics
    /// If an edge has an end outside that range.
    pub fn new(vertex_count: usize, ends: Vec<(Vertex, Vertex)>, directed: bool) -> Self {
        assert!(ends.iter().all(|&(u, v)| u.max(v).index() < vertex_count), "no such vertex");
        Self { vertex_count, ends, directed }
    }

    /// The same from plain numbers, with as many vertices as they call for.
    pub fn from_pairs(pairs: impl IntoIterator<Item = (usize, usize)>, directed: bool) -> Self {
        let ends: Vec<_> =
            pairs.into_iter().map(|(u, v)| (Vertex::new(u), Vertex::new(v))).collect();
        let vertex_count = ends.iter().map(|&(u, v)| u.max(v).index() + 1).max().unwrap_or(0);
        Self { vertex_count, ends, directed }
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The number of edges.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.ends.len()
    }

    /// Whether an edge leads only from its first end to its second.
    #[inline]
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// The vertices, in order.
    #[inline]
    pub fn vertices(&self) -> impl DoubleEndedIterator<Item = Vertex> + ExactSizeIterator + use<> {
        (0..self.vertex_count).map(Vertex::new)
    }

    /// Each edge with its ends, in order.
    #[inline]
    pub fn edges(&self) -> impl DoubleEndedIterator<Item = (Edge, Vertex, Vertex)> + Clone {
        self.ends.iter().enumerate().map(|(index, &(u, v))| (Edge::new(index), u, v))
    }

    /// An edge's ends: tail and head, if the graph is directed.
    #[inline]
    pub fn ends(&self, edge: Edge) -> (Vertex, Vertex) {
        self.ends[edge]
    }

    /// For each vertex, where one can go from it.
    pub fn outgoing(&self) -> Adjacency {
        self.adjacency(true, !self.directed)
    }

    /// For each vertex, where one can come from.
    pub fn incoming(&self) -> Adjacency {
        self.adjacency(!self.directed, true)
    }

    /// For each vertex, its neighbours in either direction.
    pub fn neighbours(&self) -> Adjacency {
        self.adjacency(true, true)
    }

    fn adjacency(&self, forward: bool, backward: bool) -> Adjacency {
        let links = self.edges().flat_map(|(edge, u, v)| {
            let along = forward.then_some((u, Link { vertex: v, edge }));
            along.into_iter().chain(backward.then_some((v, Link { vertex: u, edge })))
        });
        Adjacency::group(self.vertex_count, links)
    }
}

/// An edge as seen from one of its ends.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Link {
    /// The other end.
    pub vertex: Vertex,
    /// The edge.
    pub edge: Edge,
}

/// A list for each vertex, in one flat array: `adjacency[vertex]` is a slice.
#[derive(Debug, Clone)]
pub struct Adjacency<T = Link> {
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Clone + Default> Adjacency<T> {
    /// Groups `items` by vertex in linear time, keeping their order.
    #[doc(hidden)]
    pub fn group(vertex_count: usize, items: impl Iterator<Item = (Vertex, T)> + Clone) -> Self {
        let mut starts = vec![0; vertex_count + 1];
        items.clone().for_each(|(vertex, _)| starts[vertex.index() + 1] += 1);
        for index in 0..vertex_count {
            starts[index + 1] += starts[index];
        }
        let mut next = starts.clone();
        let mut grouped = vec![T::default(); starts[vertex_count]];
        items.for_each(|(vertex, item)| {
            grouped[next[vertex]] = item;
            next[vertex] += 1;
        });
        Self { starts, items: grouped }
    }
}

impl<T> Adjacency<T> {
    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }
}

impl<T> Index<Vertex> for Adjacency<T> {
    type Output = [T];

    #[inline]
    fn index(&self, vertex: Vertex) -> &[T] {
        &self.items[self.starts[vertex]..self.starts[vertex.index() + 1]]
    }
}
