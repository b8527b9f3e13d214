//! Temporal spanners: sets of contacts in which each vertex reaches all that it reaches in the
//! whole graph.

#![warn(missing_docs)]

mod check;
mod problem;
mod question;
mod search;
mod solver;
#[cfg(test)]
mod tests;

pub use search::{TooLarge, least_spanner, spanner_within};

/// Enters what this crate declares in a catalog.
#[doc(hidden)]
pub fn register(catalog: &mut tempolab_core::catalog::Catalog) {
    catalog.add(tempolab_core::code_of_crate!(), [solver::solver()]);
}
