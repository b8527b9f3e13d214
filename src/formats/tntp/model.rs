//! A model for the travel times of roads.
//!
//! The files hold no distributions, so the model is this project's own. A link takes its free-flow
//! time plus a gamma-distributed delay. The delay's mean is `delay` times the free-flow time, plus
//! the link's congestion delay at its equilibrium flow by the file's own BPR function. Its standard
//! deviation is `spread` times its mean. A link's cost is its length.

use statrs::function::gamma::gamma_lr;
use tempolab_core::graph::Distribution;

use super::Link;
use crate::options::RoadModel;

/// The share of a delay's upper tail that is cut off.
const TAIL: f64 = 1e-4;

impl RoadModel {
    /// A link's travel time, unless that is out of range. The file's `unit` is this many seconds.
    pub(super) fn time(&self, link: &Link, unit: f64) -> Option<Distribution> {
        let load = link.volume.map(|volume| volume / link.capacity);
        let congestion = load.map_or(0.0, |load| link.b * libm::pow(load, link.power));
        let free = link.free_time * unit / self.step;
        self.distribution(free, free * (self.delay + congestion))
    }

    /// `free` plus a delay of this mean, to the nearest step. A link that takes any time at all
    /// takes at least one step.
    fn distribution(&self, free: f64, mean_delay: f64) -> Option<Distribution> {
        let least = if free > 0.0 { free.round().max(1.0) } else { 0.0 };
        let shape = 1.0 / (self.spread * self.spread);
        let within = |time: f64| match time + 0.5 - free {
            _ if mean_delay < 1e-9 => 1.0,
            delay => gamma_lr(shape, delay.max(1e-9) * shape / mean_delay),
        };
        let latest = Distribution::LATEST as f64;
        if !(least + mean_delay <= latest && within(latest) >= 1.0 - TAIL) {
            return None;
        }
        let mut weights = Vec::new();
        let mut covered = 0.0;
        while covered < 1.0 - TAIL {
            let now = within(least + weights.len() as f64).max(covered);
            weights.push(now - covered);
            covered = now;
        }
        Some(Distribution::from_weights(least as usize, weights))
    }
}
