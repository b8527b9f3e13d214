//! Chordal Multicoloured Independent Set, for a graph given as subtrees of a forest.
//!
//! The chordal graphs are exactly the intersection graphs of such subtrees, and the forest is a tree
//! decomposition into cliques. An independent set has at most one member of each, so a dynamic
//! program over sets of colours takes 3ᵏ steps for each pair of a subtree and a branch below it.

use std::{collections::BTreeMap, rc::Rc};

use tempolab_core::graph::{Adjacency, Edge, Vertex};

/// A forest with a root in each tree.
pub(super) struct Forest {
    parent: Vec<Option<Vertex>>,
    /// Each vertex's place in an order in which parents come first.
    rank: Vec<usize>,
}

impl Forest {
    /// The edges that are `present`, which have no cycle.
    pub fn new(links: &Adjacency, present: impl Fn(Edge) -> bool) -> Self {
        let count = links.vertex_count();
        let mut parent = vec![None; count];
        let mut rank = vec![usize::MAX; count];
        let mut stack: Vec<_> = (0..count).map(Vertex::new).collect();
        let mut ranked = 0;
        while let Some(vertex) = stack.pop() {
            if rank[vertex] != usize::MAX {
                continue;
            }
            rank[vertex] = ranked;
            ranked += 1;
            for link in &links[vertex] {
                if present(link.edge) && rank[link.vertex] == usize::MAX {
                    parent[link.vertex] = Some(vertex);
                    stack.push(link.vertex);
                }
            }
        }
        Self { parent, rank }
    }
}

/// A vertex of the chordal graph: a connected part of the forest, which may be empty.
pub(super) struct Subtree<'a> {
    pub colour: usize,
    pub vertices: &'a [Vertex],
}

/// Disjoint subtrees of different colours.
#[derive(Clone, Default)]
struct Packing {
    covered: usize,
    members: Vec<usize>,
}

/// For each set of colours, as bits, the packing with exactly those that covers the fewest vertices.
#[derive(Clone)]
struct Table(BTreeMap<u32, Packing>);

impl Table {
    fn nothing() -> Self {
        Self(BTreeMap::from([(0, Packing::default())]))
    }

    fn only(member: usize, subtree: &Subtree) -> Self {
        let packing = Packing { covered: subtree.vertices.len(), members: vec![member] };
        Self(BTreeMap::from([(1 << subtree.colour, packing)]))
    }

    /// Enters the union of two packings, if it is the best for its colours.
    fn offer(&mut self, colours: u32, a: &Packing, b: &Packing) {
        let covered = a.covered + b.covered;
        if self.0.get(&colours).is_none_or(|known| covered < known.covered) {
            self.0.insert(
                colours,
                Packing { covered, members: [&a.members[..], &b.members].concat() },
            );
        }
    }

    /// Takes over the packings of `other` that are better.
    fn absorb(&mut self, other: &Self) {
        for (&colours, packing) in &other.0 {
            self.offer(colours, packing, &Packing::default());
        }
    }

    /// The packings of two disjoint parts of the forest together.
    fn beside(&self, other: &Self, work: &mut u64) -> Self {
        let offered = other.0.keys().fold(0, |all, colours| all | colours);
        let mut both = Self(BTreeMap::new());
        for (&mine, packing) in &self.0 {
            let free = offered & !mine;
            let subsets = std::iter::successors(Some(free), |it| Some(it.checked_sub(1)? & free));
            for theirs in subsets {
                *work += 1;
                if let Some(rest) = other.0.get(&theirs) {
                    both.offer(mine | theirs, packing, rest);
                }
            }
        }
        both
    }
}

/// Chooses disjoint `subtrees`, one of each colour below `colours`, that cover the fewest vertices.
/// Returns their indices in increasing order. `work` grows by the vertices and table entries that
/// are looked at.
pub(super) fn multicoloured_independent_set(
    forest: &Forest,
    subtrees: &[Subtree],
    colours: usize,
    work: &mut u64,
) -> Option<Vec<usize>> {
    // Only covered vertices matter. Here they are numbered with parents first.
    let mut covered: Vec<_> = subtrees.iter().flat_map(|it| it.vertices).copied().collect();
    *work += covered.len() as u64;
    covered.sort_by_key(|&vertex| forest.rank[vertex]);
    covered.dedup();
    let place = |vertex: Vertex| {
        covered.binary_search_by_key(&forest.rank[vertex], |&other| forest.rank[other]).ok()
    };
    let mut children = vec![Vec::new(); covered.len()];
    let mut roots = Vec::new();
    for (child, &vertex) in covered.iter().enumerate() {
        match forest.parent[vertex].and_then(place) {
            Some(parent) => children[parent].push(child),
            None => roots.push(child),
        }
    }

    let mut all = Table::nothing();
    // For each vertex, the subtrees whose highest vertex it is, with the places of their vertices.
    let mut topped = vec![Vec::new(); covered.len()];
    for (member, subtree) in subtrees.iter().enumerate() {
        let mut places: Vec<_> = subtree.vertices.iter().filter_map(|&it| place(it)).collect();
        places.sort_unstable();
        match places.first() {
            Some(&top) => topped[top].push((member, places)),
            None => all.absorb(&all.beside(&Table::only(member, subtree), work)),
        }
    }

    // For each vertex, the packings within the branch below it. A vertex with one child and no
    // subtree of its own shares that child's table.
    let nothing = Rc::new(Table::nothing());
    let mut tables = vec![Rc::clone(&nothing); covered.len()];
    for top in (0..covered.len()).rev() {
        let branches = children[top].iter().map(|&child| Rc::clone(&tables[child]));
        let mut table =
            branches.reduce(|a, b| Rc::new(a.beside(&b, work))).unwrap_or(Rc::clone(&nothing));
        for (member, places) in &topped[top] {
            let below = places.iter().flat_map(|&place| &children[place]);
            let below = below.filter(|child| places.binary_search(child).is_err());
            let only = Table::only(*member, &subtrees[*member]);
            let with = below.fold(only, |with, &child| with.beside(&tables[child], work));
            Rc::make_mut(&mut table).absorb(&with);
        }
        tables[top] = table;
    }
    let mut all = roots.into_iter().fold(all, |all, root| all.beside(&tables[root], work));
    let mut members = all.0.remove(&((1 << colours) - 1))?.members;
    members.sort_unstable();
    Some(members)
}
