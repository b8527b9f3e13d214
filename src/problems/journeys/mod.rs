//! Optimal journeys under travel times, waiting limits and a window, and the measures of a whole
//! network that rest on them.
//!
//! All four functions make one pass over the contacts in order of time, after sorting them by
//! arrival. They differ in what they carry along, and for how many sources at once.

mod betweenness;
mod check;
mod closeness;
mod journey;
mod question;
mod reachability;
mod rules;
mod solvers;
mod sweep;
#[cfg(test)]
mod tests;

pub use betweenness::{Betweenness, Optimal, TooManyWalks, betweenness};
pub use closeness::{ClosenessError, Distance, closeness};
pub use journey::{Criterion, Journeys, journeys};
pub use reachability::{Reachability, reachability};
pub use rules::Rules;
