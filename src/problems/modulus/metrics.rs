//! What every solver of the two problems reports, and the checkers verify.

use tempolab_core::catalog::Metric;

pub(super) const MODULUS: Metric = Metric::new(
    "modulus",
    "The p-modulus, or 0 if there is no path. The built-in solvers give their lower bound, which \
     is usually the nearer one.",
);
pub(super) const LOWER: Metric = Metric::new("lower", "The lower bound that the plan proves.");
pub(super) const UPPER: Metric =
    Metric::new("upper", "The energy of the admissible density, which is an upper bound.");
pub(super) const CONVERGED: Metric =
    Metric::new("converged", "Whether the two bounds are within `tolerance` of each other.");

pub(super) const DISTANCE: Metric =
    Metric::new("distance", "The least total usage cost of a path, or `inf` if there is none.");
