//! Restless temporal paths: paths whose times never decrease, and that wait at most Δ at a vertex.
//!
//! Waiting at the source is free. A restless *walk* may come back to a vertex and is found in
//! linear time; a restless *path* may not, and is NP-hard to find. [`restless_path`] and
//! [`restless_reach`] choose a method. The single methods, which are solvers of their own, are those of
//! Casteigts, Himmel, Molter and Zschoche, *Finding temporal paths under waiting time constraints*.

#![warn(missing_docs)]

mod answer;
mod check;
mod expansion;
mod feedback_edge;
mod generators;
mod metrics;
mod portfolio;
mod priced;
mod problem;
mod query;
mod question;
mod reach;
mod representative;
mod search;
mod sieve;
#[cfg(test)]
mod tests;
mod timed_feedback;
mod timetable;
mod underlying;
mod walk;

pub use portfolio::{restless_path, restless_reach};
use query::Appearance;
use query::TooLarge;
pub use query::{Finding, Limits, Method, Query};
pub use reach::Reach;
use timed_feedback::Accuracy;
pub use walk::{shortest_walk, walk_reach};

/// Enters what this crate declares in a catalog.
#[doc(hidden)]
pub fn register(catalog: &mut tempolab_core::catalog::Catalog) {
    let code = tempolab_core::code_of_crate!();
    catalog.add(
        code,
        [
            feedback_edge::solver(),
            portfolio::solver(),
            representative::solver(),
            search::solver(),
            sieve::solver(),
            timed_feedback::solver(),
            timed_feedback::set_problem::solver(),
            walk::solver(),
        ],
    );
    catalog.add(
        code,
        [
            generators::clique::generator(),
            generators::figure::generator(),
            generators::lifted::generator(),
            generators::pigeonhole::generator(),
            generators::planted::path_generator(),
            generators::planted::feedback_edges_generator(),
            generators::planted::timed_feedback_generator(),
            generators::sat::generator(),
        ],
    );
    catalog.add(code, [generators::all_formulas::enumeration()]);
}
