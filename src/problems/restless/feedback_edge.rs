//! `restless-feedback-edge`: Theorem 18.

use tempolab_core::{
    catalog::Solver,
    graph::{Contacts, Vertex, search::breadth_first},
};

use super::{
    Finding, Method, Query, TooLarge,
    metrics::{EFFORT, OF_METHOD},
    problem::{PATHS, paper},
    question,
    timetable::Timetable,
    underlying::{ALWAYS, Underlying},
};

pub(super) const MAX_FEEDBACK_EDGES: usize = 40;

/// A restless path, by trying each path of the underlying graph with the program of Lemma 2.
///
/// With f feedback edges there are at most 2ᶠ such paths, so it takes 2^O(f) M time for M contacts
/// (Casteigts et al., Theorem 18), and linear time on a forest. `work` counts the time stamps read.
///
/// # Errors
/// If the source's component has more than 40 feedback edges.
pub fn feedback_edge_path(network: &Contacts, query: Query) -> Result<Finding, TooLarge> {
    find(&Underlying::new(&Timetable::of(network)), query)
}

pub(super) fn find(underlying: &Underlying, query: Query) -> Result<Finding, TooLarge> {
    let feedback_edges = feedback_edge_number(underlying, query.source);
    TooLarge::check("the feedback edge number", feedback_edges, MAX_FEEDBACK_EDGES)?;
    let mut present = vec![true; underlying.graph.edge_count()];
    underlying.strip_leaves(&mut present, |vertex| query.is_terminal(vertex));
    // What is left is f edges and O(f) maximal paths, and the search branches only where they meet.
    // So it guesses them in the order of travel, and skips the guesses that are no path.
    let mut paths = underlying.paths(query, [ALWAYS; 2], |_, link| present[link.edge]);
    let route = paths.next();
    Ok(Finding::new(Method::FeedbackEdge, route, paths.work).with_parameter(feedback_edges))
}

/// The edges outside a spanning tree of the component of `source`.
pub(super) fn feedback_edge_number(underlying: &Underlying, source: Vertex) -> usize {
    let component = breadth_first(&underlying.links, source, |_| true).order;
    let degrees: usize = component.iter().map(|&vertex| underlying.links[vertex].len()).sum();
    degrees / 2 + 1 - component.len()
}

pub(crate) fn solver() -> Solver {
    Solver::new(
        "restless-feedback-edge",
        "A restless path in time exponential only in the feedback edge number.",
        &PATHS,
        |task| Ok(feedback_edge_path(task.contacts()?, question::query(task)?)?.answer()),
    )
    .source(paper!("Theorem 18 and Lemma 2"))
    .metrics(OF_METHOD)
    .effort(EFFORT)
}
