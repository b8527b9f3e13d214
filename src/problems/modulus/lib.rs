//! The p-modulus of the paths between two vertices, after Mikheev, *Modulus on temporal graphs*.
//!
//! A *density* ρ prices each edge, and is *admissible* if no path of a [`Family`] costs less
//! than 1. The p-modulus is the least *energy* Σ σ(e)·ρ(e)^p of an admissible density, or the least
//! max σ(e)·ρ(e) at p = ∞. It is large when the paths are many, short and early. Its dual is a
//! *plan*, which spreads one unit of mass over the paths. Every admissible density bounds the
//! modulus from above and every plan from below, so each [`Modulus`] carries its own proof.

#![warn(missing_docs)]

mod answer;
mod bracket;
mod branches;
mod check;
mod convex;
mod distance;
mod error;
mod family;
mod fast;
mod generators;
mod metrics;
mod oracle;
mod paper;
mod problem;
mod profile;
mod question;
mod queue_audit;
#[cfg(test)]
mod tests;
mod witness;

pub use bracket::{Modulus, Precision, Shipment};
pub use error::ModulusError;
pub use family::{Family, Path, Penalty};
pub use fast::modulus;

/// Enters what this crate declares in a catalog.
#[doc(hidden)]
pub fn register(catalog: &mut tempolab_core::catalog::Catalog) {
    let code = tempolab_core::code_of_crate!();
    catalog.add(
        code,
        [
            distance::distance_pareto_solver(),
            distance::distance_expansion_solver(),
            fast::solver(),
            paper::solver(),
        ],
    );
    catalog.add(
        code,
        [
            generators::examples::multi_edge_generator(),
            generators::examples::parallel_paths_generator(),
            generators::examples::paw_generator(),
            generators::examples::complete_generator(),
            generators::multigraph::random_generator(),
            generators::multigraph::glued_generator(),
            generators::resistors::generator(),
        ],
    );
}
