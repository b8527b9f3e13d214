//! `restless-walk`: reachability in the Δ-expansion.

mod explicit;
pub(crate) mod polynomial;

pub use explicit::{Expanded, expanded_walk};

use tempolab_core::{
    catalog::{Answer, Metric, Refusal, Solver, Task},
    graph::{Contacts, Step, Vertex},
    params,
};

use super::{
    Limits, Query, Reach,
    answer::{self, route_answer},
    expansion::Expansion,
    problem::{WALKS, paper},
    question,
    reach::Returns,
};

/// A restless walk with the fewest hops, if there is any.
///
/// It searches the Δ-expansion (Casteigts et al., Definition 10) without writing out its arcs, in
/// O(M log M) time at worst and O(M) memory for M contacts, whatever Δ is.
///
/// ```
/// use tempolab::{graph::{Contacts, Vertex}, problems::restless::*};
///
/// // One cannot wait at vertex 1 from time 1 to time 3, but can step out to vertex 3 and back.
/// let network = Contacts::new(4, [(0, 1, 1), (1, 3, 2), (1, 2, 3)], false);
/// let query = Query::new(Vertex::new(0), Vertex::new(2), Limits::waiting(1));
/// assert_eq!(shortest_walk(&network, query).map(|steps| steps.len()), Some(4));
/// ```
pub fn shortest_walk(network: &Contacts, query: Query) -> Option<Vec<Step>> {
    Expansion::of(network, query.source, query.limits)
        .shortest_walk(query.target, query.limits.length)
}

/// A shortest restless walk from `source` to every vertex that has one, at the cost of one
/// [`shortest_walk`].
///
/// ```
/// use tempolab::{graph::{Contacts, Vertex}, problems::restless::*};
///
/// let network = Contacts::new(4, [(0, 1, 1), (1, 3, 2), (1, 2, 3)], false);
/// assert_eq!(walk_reach(&network, Vertex::new(0), Limits::waiting(1)).reached(), 4);
/// ```
pub fn walk_reach(network: &Contacts, source: Vertex, limits: Limits) -> Reach {
    Reach::explore(&Expansion::of(network, source, limits), limits.length, Returns::Allowed)
}

params! {
    struct Options {
        /// Whether to write out every arc of the expansion, as Lemma 11 does. It needs a target,
        /// and memory in proportion to contacts × Δ.
        explicit: bool = false;
        /// Whether to multiply out the polynomial of Lemma 13 on that expansion, with `max_length`
        /// as k. It needs a target, and takes at most 12 vertices.
        polynomial: bool = false;
    }
}

const VERTICES: Metric =
    Metric::new("expansion_vertices", "The vertices of the explicit expansion.");
const ARCS: Metric = Metric::new("expansion_arcs", "The arcs of the explicit expansion.");
const MONOMIALS: Metric = Metric::new(
    "monomials",
    "With `polynomial`: the different multilinear monomials of x⊥Qᵏ, as Lemma 13 prints it.",
);
const SUMMED_MONOMIALS: Metric =
    Metric::new("summed_monomials", "The same for the sum of x⊥Qʲ over all j up to k.");

pub(crate) fn solver() -> Solver {
    Solver::new(
        "restless-walk",
        "A shortest restless walk, by breadth-first search in the Δ-expansion. Without a target, \
         all that walks reach.",
        &WALKS,
        solve,
    )
    .source(paper!("Definition 10 and Lemma 11"))
    .params::<Options>()
    .metrics(&[VERTICES, ARCS, MONOMIALS, SUMMED_MONOMIALS])
    .effort(&[VERTICES, ARCS, MONOMIALS, SUMMED_MONOMIALS])
    .picture(answer::picture)
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    if !task.params::<Options>().polynomial {
        return walks(task);
    }
    let counts = polynomial::multilinear_monomials(task.contacts()?, question::query(task)?)?;
    Ok(walks(task)?
        .with(MONOMIALS, counts[counts.len() - 1])
        .with(SUMMED_MONOMIALS, counts.iter().sum::<usize>()))
}

fn walks(task: &Task) -> Result<Answer, Refusal> {
    let network = task.contacts()?;
    if task.params::<Options>().explicit {
        let Expanded { route, vertices, arcs } = expanded_walk(network, question::query(task)?)?;
        Ok(route_answer(route).with(VERTICES, vertices).with(ARCS, arcs))
    } else if question::target(task).is_some() {
        Ok(route_answer(shortest_walk(network, question::query(task)?)))
    } else {
        Ok(walk_reach(network, task.source()?, question::limits(task)?).answer())
    }
}
