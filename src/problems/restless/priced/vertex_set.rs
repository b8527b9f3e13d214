//! Small sets of vertices that are cheap to copy and compare.

use tempolab_core::graph::Vertex;

/// A set among the first 64 · `WORDS` vertices.
#[derive(Debug, Clone, Copy)]
pub(super) struct VertexSet<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> VertexSet<WORDS> {
    pub const EMPTY: Self = Self([0; WORDS]);

    pub fn insert(&mut self, vertex: Vertex) {
        self.0[vertex.index() / 64] |= 1 << (vertex.index() % 64);
    }

    pub fn contains(&self, vertex: Vertex) -> bool {
        self.0[vertex.index() / 64] >> (vertex.index() % 64) & 1 == 1
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(own, other)| own & !other == 0)
    }

    pub fn keep_only(&mut self, other: &Self) {
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            *own &= other;
        }
    }
}
