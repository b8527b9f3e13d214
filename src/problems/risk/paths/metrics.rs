//! The metrics that the checker verifies.

use tempolab_core::catalog::Metric;

pub(crate) const RISK: Metric =
    Metric::new("risk", "The risk of the path's time. `inf` if there is no path.");
pub(crate) const COST: Metric =
    Metric::new("cost", "The sum of the costs of the path's arcs. `inf` if there is no path.");
pub(super) const DEADLINE: Metric =
    Metric::new("deadline", "For `late`: the deadline, given or worked out.");
pub(super) const LIMIT: Metric =
    Metric::new("limit", "The limit on the risk, given or worked out.");
pub(super) const PARALLEL_ARCS: Metric = Metric::new(
    "parallel_arcs",
    "Which of several parallel arcs the path takes at each step, counted from 0, as in `0,2,0`. It \
     is left out if the path always takes the first.",
);

pub(super) const HOPS: Metric = Metric::new("hops", "The arcs of the path.");
pub(super) const PATH_MEAN: Metric = Metric::new("path_mean", "The mean of the path's time.");
pub(super) const LEAST_MEAN_RISK: Metric =
    Metric::new("least_mean_risk", "The risk of the path of least mean time.");
pub(super) const BOUND_RISK: Metric = Metric::new(
    "bound_risk",
    "The risk of the source's bound Z. For `late`, it is that of the best adaptive policy.",
);
pub(super) const BOUND_EXCESS: Metric = Metric::new(
    "bound_excess",
    "The most by which the path's distribution function exceeds that of Z. Proposition 1 says 0.",
);

pub(super) const PATHS: Metric =
    Metric::new("paths", "The elementary paths from the source to the target.");
