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

/// The snapshots that Theorem 1.1 asks for: τ(n, k, Δ).
pub(super) fn sufficient_snapshots(vertices: usize, k: usize, delta: Time) -> f64 {
    epoch_count(k) * (delta as f64 + vertices as f64 / k as f64)
}

/// The lifetime that Theorem 1.2 asks for.
pub(super) fn sufficient_lifetime(vertices: usize, k: usize, delta: Time) -> f64 {
    2.0 * sufficient_snapshots(vertices, 2 * k, delta)
}
