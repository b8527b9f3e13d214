//! Restless temporal paths: paths whose times never decrease, and that wait at most Δ at a vertex.
//!
//! Waiting at the source is free. A restless *walk* may come back to a vertex and is found in
//! linear time; a restless *path* may not, and is NP-hard to find. [`restless_path`] and
//! [`restless_reach`] choose a method. The other functions are the single methods of Casteigts,
//! Himmel, Molter and Zschoche, *Finding temporal paths under waiting time constraints*.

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

pub use feedback_edge::feedback_edge_path;
pub use portfolio::{restless_path, restless_reach};
pub use query::{Appearance, Finding, Limits, Method, Query, TooLarge};
pub use reach::Reach;
pub use representative::representative_path;
pub use search::search_path;
pub use sieve::{Distances, sieve_distances, sieve_path};
pub use timed_feedback::{Accuracy, FeedbackSet, timed_feedback_path, timed_feedback_set};
pub use walk::{Expanded, expanded_walk, shortest_walk, walk_reach};
