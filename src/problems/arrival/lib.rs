//! Expected arrival in stochastic temporal graphs, after Akrida et al.
//!
//! Edges appear at random from day to day, and a journey takes at most one edge a day, from day 1.
//! There are two questions. *Minimum Arrival* asks for the expected day on which flooding from the
//! source reaches the target. *Best Policy* asks the same of one traveller, who sees each day's
//! snapshot before moving. Both are 0 if the source is the target, and infinite if there is any
//! chance of never arriving.

#![warn(missing_docs)]

mod chain;
mod check;
mod exact;
mod fitted;
mod fitted_gap;
mod generators;
mod metrics;
mod monte_carlo;
mod path;
mod policy;
mod problem;
mod question;
mod recording;
mod routes;
mod series_parallel;
mod states;
#[cfg(test)]
mod tests;
mod unsupported;

pub use exact::{ExactArrival, exact_arrival};
pub use monte_carlo::{Estimate, Sampling, sample_arrival};
pub use policy::{MdpPolicy, MemorylessPolicy, mdp_policy, memoryless_policy};
pub use series_parallel::{Cutoff, TruncatedArrival, series_parallel_arrival};
pub use unsupported::Unsupported;

/// Enters what this crate declares in a catalog.
#[doc(hidden)]
pub fn register(catalog: &mut tempolab_core::catalog::Catalog) {
    let code = tempolab_core::code_of_crate!();
    catalog.add(
        code,
        [
            exact::solver(),
            fitted::solver(),
            fitted_gap::solver(),
            monte_carlo::solver(),
            path::solver(),
            policy::mdp::solver(),
            policy::memoryless::solver(),
            series_parallel::solver(),
        ],
    );
    catalog.add(code, [generators::edge_model::edge_model()]);
    catalog.add(
        code,
        [
            generators::gadgets::pp2dnf_arrival_generator(),
            generators::gadgets::pp2dnf_policy_generator(),
            generators::parallel_paths::policy_gap_generator(),
        ],
    );
    catalog.add(
        code,
        [
            generators::gadgets::pp2dnf_arrival_enumeration(),
            generators::gadgets::pp2dnf_policy_enumeration(),
        ],
    );
    catalog.add(code, [generators::parallel_paths::parallel_paths_topology()]);
}
