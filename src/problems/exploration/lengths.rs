//! How long the schedule of Lahtin and Zamaraev is, and each of its parts.

use tempolab_core::graph::Time;

use super::Backbone;

/// The steps of a roundabout (t), after which at most 6k agents are left.
pub(super) fn step_count(backbone: &Backbone, k: usize) -> usize {
    backbone.edges().len() / k
}

/// The epochs of the paper's schedule (ρ).
pub(super) fn epoch_count(k: usize) -> f64 {
    (18.0 * k as f64 * libm::log(6.0 * k as f64)).ceil()
}

/// The lifetime that Theorem 1.2 asks for: 2τ(n, 2k, Δ).
pub(super) fn sufficient_lifetime(vertices: usize, k: usize, delta: Time) -> f64 {
    2.0 * epoch_count(2 * k) * (delta as f64 + vertices as f64 / (2 * k) as f64)
}
