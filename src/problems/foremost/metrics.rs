//! The metrics that the checker verifies.

use crate::catalog::Metric;

pub(super) const ARRIVAL: Metric = Metric::new(
    "arrival",
    "The earliest time at the target, if the instance has one. It is `inf` if no journey arrives, \
     and `-inf` if the target is the source.",
);
pub(super) const REACHED: Metric =
    Metric::new("reached", "The vertices that the source reaches, itself included.");
pub(super) const HOPS: Metric = Metric::new("hops", "The steps of the journey to the target.");
