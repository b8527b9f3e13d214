//! The polynomial of Lemma 13, multiplied out as it is printed.
//!
//! It has a variable for each vertex of the temporal graph, and one more, x⊥. With Q⁰ = x_s at the
//! source and x⊥ elsewhere, Qʲ at a copy of v is x_v times the sum of Qʲ⁻¹ over the arcs that enter
//! it. The polynomial is x⊥ times Qᵏ at the target.

use std::collections::BTreeSet;

use tempolab_core::graph::{Contacts, Vertex};

use super::explicit::Explicit;
use crate::{Query, TooLarge};

const MAX_VERTICES: usize = 12;

/// A product of different variables, one bit each. No other can be a factor of a multilinear one.
type Monomial = u32;

const BOTTOM: Monomial = 1 << MAX_VERTICES;

/// The number of different multilinear monomials in x⊥ Qʲ at the target, for each j from 0 to k.
/// It stops at the number of vertices, from which on there is none.
pub(crate) fn multilinear_monomials(
    network: &Contacts,
    query: Query,
) -> Result<Vec<usize>, TooLarge> {
    let vertices = network.graph().vertex_count();
    TooLarge::check("the number of vertices for `polynomial`", vertices, MAX_VERTICES)?;
    let expansion = Explicit::of(network, query)?;
    let graph = &expansion.graph;
    let variable = |copy: Vertex| -> Monomial { 1 << expansion.original(copy).index() };
    let [source, target] = expansion.terminals();

    let first = |copy| if copy == source { variable(copy) } else { BOTTOM };
    let mut level: Vec<BTreeSet<_>> = graph.vertices().map(|copy| [first(copy)].into()).collect();
    let mut counts = Vec::new();
    for _ in 0..=(query.limits.length as usize).min(vertices) {
        counts.push(level[target].iter().filter(|&it| it & BOTTOM == 0).count());
        let mut next = vec![BTreeSet::new(); level.len()];
        for (_, tail, head) in graph.edges() {
            let without = level[tail].iter().filter(|&it| it & variable(head) == 0);
            next[head].extend(without.map(|it| it | variable(head)));
        }
        level = next;
    }
    Ok(counts)
}
