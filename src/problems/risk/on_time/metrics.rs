//! What every solver reports, and the checker verifies.

use crate::catalog::Metric;

pub(in crate::problems::risk) const PROBABILITY: Metric =
    Metric::new("on_time_probability", "With a budget: the best chance to arrive within it.");
pub(in crate::problems::risk) const MEAN_TIME: Metric = Metric::new(
    "mean_time",
    "Without a budget: the mean of the source's bound Z, whose distribution function is the best \
     chance for each budget. `inf` if no path leads to the target.",
);
