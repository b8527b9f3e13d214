//! What the solvers report, and the checker verifies.

use tempolab_core::catalog::Metric;

pub(crate) const PROBABILITY: Metric =
    Metric::new("on_time_probability", "With a budget: the best chance to arrive within it.");
pub(crate) const MEAN_TIME: Metric = Metric::new(
    "mean_time",
    "Without a budget: the mean of the source's bound Z, whose distribution function is the best \
     chance for each budget. `inf` if no path leads to the target.",
);

pub(super) const SURE_TIME: Metric = Metric::new(
    "sure_time",
    "The least budget that suffices for certain from every vertex that has a path to the target.",
);
