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
