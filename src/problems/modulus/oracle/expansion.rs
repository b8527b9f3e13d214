//! Procedure 1: a static graph with a layer for each time stamp, and Dijkstra's algorithm on it.

use indexmap::IndexMap;
use tempolab_core::graph::{
    Adjacency, Graph, Vertex,
    search::{ShortestPaths, dijkstra},
};

use super::{Cost, Family, Hop, Route, Search};
use crate::ModulusError;

/// A node takes about 60 bytes during a search.
const MAX_NODES: usize = 25_000_000;

pub(in super::super) struct Expansion {
    /// Vertex `v` of layer `n` is node `n * width + v`. Layer 0 lies before every time stamp.
    outgoing: Adjacency,
    width: usize,
    /// The hops of the first arcs. All later arcs are waits, which are free.
    moves: Vec<Hop>,
}

impl Expansion {
    pub fn new(family: &Family) -> Result<Self, ModulusError> {
        let width = family.graph().vertex_count();
        let nodes = width.saturating_mul(family.stamp_count() + 1);
        if nodes > MAX_NODES {
            return Err(ModulusError::ExpansionTooLarge { nodes, limit: MAX_NODES });
        }
        let node = |layer, vertex: Vertex| Vertex::new(layer as usize * width + vertex.index());
        let (moves, mut arcs): (Vec<_>, Vec<_>) = family
            .crossings()
            .map(|(from, to, hop)| (hop, (node(hop.stamp, from), node(hop.stamp + 1, to))))
            .unzip();
        arcs.extend((width..nodes).map(|later| (Vertex::new(later - width), Vertex::new(later))));
        Ok(Self { outgoing: Graph::new(nodes, arcs, true).outgoing(), width, moves })
    }

    pub fn node_count(&self) -> usize {
        self.outgoing.vertex_count()
    }

    pub fn arc_count(&self) -> usize {
        self.moves.len() + self.node_count() - self.width
    }

    /// The tree's route to a node. Where hops are free the tree may loop, and loops are cut out.
    fn route(&self, tree: &ShortestPaths, node: Vertex) -> Route {
        let links: Vec<_> = tree.links_to_root(node).collect();
        let mut leaving = IndexMap::new();
        for link in links.iter().rev() {
            if let Some(&hop) = self.moves.get(link.edge.index()) {
                let (position, _) = leaving.insert_full(link.vertex.index() % self.width, hop);
                leaving.truncate(position + 1);
            }
        }
        leaving.into_values().collect()
    }
}

impl Search for Expansion {
    fn front(&mut self, cost: &Cost) -> Vec<Route> {
        let Family { source, target, .. } = *cost.family;
        let tree = dijkstra(&self.outgoing, source, |arc| {
            self.moves.get(arc.index()).map_or(0.0, |&hop| cost.of(hop))
        });
        let copies = (target.index() + self.width..self.node_count()).step_by(self.width);
        let gains = copies.filter(|&node| tree.distance[node] < tree.distance[node - self.width]);
        gains.rev().map(|node| self.route(&tree, Vertex::new(node))).collect()
    }
}
