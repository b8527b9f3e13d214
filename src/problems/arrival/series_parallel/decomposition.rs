//! Recognises a two-terminal series-parallel graph by reducing it to one edge.

use std::collections::BTreeMap;

use tempolab_core::graph::{Edge, Vertex, search::MinHeap};

use super::{Routes, Unsupported};

#[derive(Debug, Clone, Copy)]
pub(super) enum Composition {
    Series,
    Parallel,
}

/// A part of the graph that is entered at one vertex and left at another.
#[derive(Debug, Clone, Copy)]
struct Piece {
    /// Its place among the nodes.
    node: usize,
    edges: usize,
}

#[derive(Debug, Clone, Copy)]
enum Node {
    Leaf(Edge),
    Join(Composition, [Piece; 2]),
}

/// One instruction of a stack machine.
#[derive(Debug, Clone, Copy)]
pub(super) enum Instruction {
    Push(Edge),
    /// Replaces the two pieces on top by their composition.
    Compose(Composition),
}

/// The decomposition between source and target in postfix order. The larger of two pieces comes
/// first, which keeps the stack within log₂ m + 1 pieces.
pub(super) fn decompose(routes: &Routes) -> Result<Vec<Instruction>, Unsupported> {
    let vertices = || routes.network.graph().vertices();
    let mut graph = Reduction { nodes: Vec::new(), links: vec![BTreeMap::new(); vertices().len()] };
    for tail in vertices() {
        for link in routes.outgoing[tail].iter().filter(|link| link.vertex != routes.source) {
            let piece = graph.add(Node::Leaf(link.edge), 1);
            graph.connect(tail, link.vertex, piece);
        }
    }

    // Small pieces are joined first, so that a long path becomes a balanced tree.
    let is_inner = |vertex: &Vertex| ![routes.source, routes.target].contains(vertex);
    let mut queue = MinHeap::default();
    vertices().filter(is_inner).for_each(|vertex| queue.push(0.0, vertex));
    while let Some((queued_size, vertex)) = queue.pop() {
        match graph.size_if_removable(vertex) {
            Some(size) if size > queued_size => queue.push(size, vertex),
            Some(_) => graph.remove(vertex).filter(is_inner).for_each(|v| queue.push(0.0, v)),
            None => {}
        }
    }
    match vertices().filter(|v| is_inner(v) && !graph.links[*v].is_empty()).count() {
        0 => {
            let whole = graph.links[routes.source][&routes.target];
            Ok(graph.postfix(whole.expect("reductions keep the target reachable")))
        }
        remaining => Err(Unsupported::NotSeriesParallel { remaining }),
    }
}

struct Reduction {
    nodes: Vec<Node>,
    /// For each vertex, its neighbours in either direction, with the piece that leads to each.
    links: Vec<BTreeMap<Vertex, Option<Piece>>>,
}

impl Reduction {
    fn add(&mut self, node: Node, edges: usize) -> Piece {
        self.nodes.push(node);
        Piece { node: self.nodes.len() - 1, edges }
    }

    fn join(&mut self, composition: Composition, a: Piece, b: Piece) -> Piece {
        let larger_first = if a.edges < b.edges { [b, a] } else { [a, b] };
        self.add(Node::Join(composition, larger_first), a.edges + b.edges)
    }

    /// Adds a piece, in parallel with any that has the same ends.
    fn connect(&mut self, tail: Vertex, head: Vertex, piece: Piece) {
        let twin = self.links[tail].get(&head).copied().flatten();
        let piece = twin.map_or(piece, |twin| self.join(Composition::Parallel, twin, piece));
        self.links[tail].insert(head, Some(piece));
        self.links[head].entry(tail).or_default();
    }

    /// The edges in the pieces into and out of a vertex, if it has at most two neighbours.
    fn size_if_removable(&self, vertex: Vertex) -> Option<f64> {
        let links = &self.links[vertex];
        if links.len() > 2 {
            return None;
        }
        let pieces = links.iter().flat_map(|(&other, &out)| [out, self.links[other][&vertex]]);
        Some(pieces.flatten().map(|piece| piece.edges as f64).sum())
    }

    /// Bypasses a vertex in each direction in which it can be passed, and gives its neighbours. A
    /// dead end just disappears.
    fn remove(&mut self, vertex: Vertex) -> impl Iterator<Item = Vertex> + use<> {
        let onward = std::mem::take(&mut self.links[vertex]);
        for &tail in onward.keys() {
            let Some(first) = self.links[tail].remove(&vertex).flatten() else { continue };
            if let Some((&head, &Some(second))) = onward.iter().find(|(head, _)| **head != tail) {
                let piece = self.join(Composition::Series, first, second);
                self.connect(tail, head, piece);
            }
        }
        onward.into_keys()
    }

    fn postfix(&self, whole: Piece) -> Vec<Instruction> {
        let mut reversed = Vec::new();
        let mut pending = vec![whole];
        while let Some(piece) = pending.pop() {
            reversed.push(match self.nodes[piece.node] {
                Node::Leaf(edge) => Instruction::Push(edge),
                Node::Join(composition, parts) => {
                    pending.extend(parts);
                    Instruction::Compose(composition)
                }
            });
        }
        reversed.reverse();
        reversed
    }
}
