//! Exploration of edge-deficient temporal graphs: one explorer must visit every vertex, and crosses
//! at most one edge a day.
//!
//! A snapshot is *k-edge-deficient* if it lacks at most k edges of a fixed spanning tree, the
//! [`Backbone`]. A temporal graph is *Δ-temporally connected* if any Δ days in a row hold a temporal
//! walk from each vertex to each other. The source is Lahtin and Zamaraev, "Exploration of
//! k-edge-deficient temporal graphs in linear time".

#![warn(missing_docs)]

mod backbone;
mod check;
mod connectivity;
mod exact;
mod explorer;
mod flood;
mod generators;
mod greedy;
mod lengths;
mod metrics;
mod outcome;
mod problem;
mod question;
mod roundabout;
mod setting;
mod subtrees;
#[cfg(test)]
mod tests;

pub use backbone::Backbone;
use connectivity::connectivity_window;
pub use exact::exact;
pub use greedy::greedy;
pub use outcome::{Exploration, Obstacle};
pub use roundabout::{RoundaboutRun, roundabout};
pub use subtrees::{SubtreeRun, subtrees};

/// Enters what this crate declares in a catalog.
#[doc(hidden)]
pub fn register(catalog: &mut tempolab_core::catalog::Catalog) {
    let code = tempolab_core::code_of_crate!();
    catalog.add(
        code,
        [exact::solver(), greedy::solver(), roundabout::solver::solver(), subtrees::solver()],
    );
    catalog.add(code, [generators::cycle::topology()]);
    catalog.add(
        code,
        [
            generators::decoy::generator(),
            generators::ladder::generator(),
            generators::searched::generator(),
            generators::star::generator(),
        ],
    );
    catalog.add(code, [generators::deficient::edge_model()]);
    catalog.add(code, [generators::all_roundabouts::enumeration()]);
}
