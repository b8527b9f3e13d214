//! Optimal journeys under travel times, waiting limits and a window, and the measures of a whole
//! network that rest on them.
//!
//! All four functions make one pass over the contacts in order of time, after sorting them by
//! arrival. They differ in what they carry along, and for how many sources at once. Three of the
//! solvers make that pass over a timetable too, where a step is a ride.

#![warn(missing_docs)]

mod betweenness;
mod check;
mod closeness;
mod criteria;
mod degree;
mod foremost;
mod journey;
mod metrics;
mod problem;
mod question;
mod reachability;
mod rides;
mod rules;
mod solvers;
mod sweep;
#[cfg(test)]
mod tests;

pub use betweenness::{Betweenness, TooManyWalks, betweenness};
pub use closeness::{ClosenessError, closeness};
pub use criteria::{Criterion, Distance, Optimal};
pub use journey::{Journeys, journeys};
pub use reachability::{Reachability, reachability};
pub use rules::Rules;

/// Enters what this crate declares in a catalog.
#[doc(hidden)]
pub fn register(catalog: &mut tempolab_core::catalog::Catalog) {
    let code = tempolab_core::code_of_crate!();
    catalog.add(
        code,
        [
            solvers::foremost_solver(),
            solvers::journey_solver(),
            solvers::reachability_solver(),
            solvers::closeness_solver(),
            solvers::betweenness_solver(),
            degree::solver(),
        ],
    );
}
