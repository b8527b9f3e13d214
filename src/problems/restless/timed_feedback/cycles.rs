//! A few appearances of which some minimum timed feedback vertex set must hold one.

use std::collections::VecDeque;

use indexmap::IndexSet;
use tempolab_core::graph::{Edge, Link, Time, Vertex};

use crate::{Appearance, underlying::Underlying};

/// A temporal graph without some appearances (G − X).
pub(super) struct Residual<'a> {
    pub underlying: &'a Underlying,
    stamps: Vec<Vec<Time>>,
    /// In the order of their removal.
    pub removed: IndexSet<Appearance, hashbrown::DefaultHashBuilder>,
}

/// A maximal path whose inner vertices have degree 2.
struct Chain {
    start: Vertex,
    links: Vec<Link>,
}

impl<'a> Residual<'a> {
    pub fn new(underlying: &'a Underlying) -> Self {
        let stamps = underlying.graph.edges().map(|(edge, ..)| underlying.stamps(edge)).collect();
        Self { underlying, stamps, removed: IndexSet::default() }
    }

    /// The times that an edge has left.
    pub fn times(&self, edge: Edge) -> impl Iterator<Item = Time> {
        let (u, v) = self.underlying.graph.ends(edge);
        let there = move |vertex, time| !self.removed.contains(&Appearance { vertex, time });
        self.stamps[edge].iter().copied().filter(move |&time| there(u, time) && there(v, time))
    }

    /// For each edge, whether it has a time left.
    pub fn edges(&self) -> Vec<bool> {
        self.underlying.graph.edges().map(|(edge, ..)| self.times(edge).next().is_some()).collect()
    }

    /// The links that had a contact at `appearance` before anything was removed.
    pub fn links_at(&self, Appearance { vertex, time }: Appearance) -> impl Iterator<Item = Link> {
        let links = self.underlying.links[vertex].iter().copied();
        links.filter(move |link| self.stamps[link.edge].binary_search(&time).is_ok())
    }

    /// At most 6 log₂ n appearances, such that removing the right one of them lowers the timed
    /// feedback vertex number. There are none if no cycle is left.
    ///
    /// Some chain of a short cycle must lose an edge, and so also that edge's first time. Removing an
    /// inner vertex of a chain does nothing for any other chain. So the first and the last edge are
    /// best removed at the chain's ends, and of the other edges only the one with the fewest times
    /// need be tried.
    pub fn choices(&self) -> Vec<Appearance> {
        let mut choices = IndexSet::<Appearance>::new();
        for Chain { start, links } in self.short_cycle() {
            let first = links[0];
            let last = links[links.len() - 1];
            let inner = links[..links.len() - 1].iter().skip(1);
            let cheapest = inner.min_by_key(|link| self.times(link.edge).count());
            let ends = [Link { vertex: start, ..first }, last];
            for &Link { vertex, edge } in ends.iter().chain(cheapest) {
                choices.extend(self.times(edge).next().map(|time| Appearance { vertex, time }));
            }
        }
        choices.into_iter().collect()
    }

    /// A cycle of at most 2 log₂ n chains. Chains meet at least three at a time, so a breadth-first
    /// search over them doubles its front until it closes a cycle.
    fn short_cycle(&self) -> Vec<Chain> {
        let Underlying { graph, links, .. } = self.underlying;
        let mut unused = self.edges();
        let degree = self.underlying.strip_leaves(&mut unused, |_| false);
        let Some(root) = graph.vertices().max_by_key(|&vertex| degree[vertex]) else {
            return Vec::new();
        };
        let mut take = |link: &Link| std::mem::take(&mut unused[link.edge]);
        // The chain by which each vertex was reached.
        let mut entry = hashbrown::HashMap::new();
        let mut queue = VecDeque::from([root]);
        while let Some(start) = queue.pop_front() {
            let mut ways = links[start].iter().copied();
            while let Some(mut link) = ways.find(&mut take) {
                let mut chain = Chain { start, links: vec![link] };
                while link.vertex != root && degree[link.vertex] == 2 {
                    let onward = links[link.vertex].iter().copied().find(&mut take);
                    link = onward.expect("a vertex of degree 2 leads on");
                    chain.links.push(link);
                }
                if link.vertex == root || entry.contains_key(&link.vertex) {
                    return close_cycle(chain, link.vertex, entry);
                }
                entry.insert(link.vertex, chain);
                queue.push_back(link.vertex);
            }
        }
        Vec::new()
    }
}

/// `chain`, with the ways from its start and from its `end` to where they meet in the search tree.
fn close_cycle(
    chain: Chain,
    end: Vertex,
    mut entry: hashbrown::HashMap<Vertex, Chain>,
) -> Vec<Chain> {
    let [left, right] = [chain.start, end].map(|vertex| {
        std::iter::successors(Some(vertex), |vertex| Some(entry.get(vertex)?.start))
            .collect::<Vec<_>>()
    });
    let apart = left.iter().chain(&right).filter(|it| left.contains(it) != right.contains(it));
    apart.filter_map(|vertex| entry.remove(vertex)).chain([chain]).collect()
}
