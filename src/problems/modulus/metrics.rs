//! What the solvers of the two problems report, and the checkers verify.

use tempolab_core::catalog::{Curve, Metric};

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

pub(super) const GAP: Metric =
    Metric::new("gap", "The relative gap between the bounds, 1 − lower / upper.");
pub(super) const PLAN_PATHS: Metric =
    Metric::new("plan_paths", "The paths that carry mass in the plan.");
pub(super) const MEAN_HOPS: Metric =
    Metric::new("mean_hops", "The expected hops of a path of the plan.");
pub(super) const MEAN_ARRIVAL: Metric =
    Metric::new("mean_arrival", "The expected arrival of a time-respecting path of the plan.");
pub(super) const MAX_DENSITY: Metric =
    Metric::new("max_density", "The greatest density on an edge that the plan uses.");
pub(super) const MIN_DENSITY: Metric =
    Metric::new("min_density", "The least density on an edge that the plan uses.");
pub(super) const TOP_EDGES: Metric = Metric::new(
    "top_edges",
    "For finite p, the three edges with the most energy, each with its share of it.",
);
pub(super) const CORE_EDGES: Metric =
    Metric::new("core_edges", "For finite p, the fewest edges that hold 90% of the energy.");
pub(super) const MISMATCH: Metric = Metric::new(
    "mismatch",
    "For 1 < p < ∞, the greatest difference between an edge's share of the density's energy and its \
     share of the plan's dual energy. It is 0 at the optimum.",
);
pub(super) const DENSITIES: Curve = Curve {
    name: "densities",
    help: "The positive densities, from the greatest down.",
    x: "rank of the edge",
    y: "density",
};

pub(super) const PARETO_PAIRS: Metric =
    Metric::new("pareto_pairs", "The Pareto-optimal pairs of arrival and length at the target.");
pub(super) const STAMPS: Metric = Metric::new("stamps", "The distinct time stamps (M).");
pub(super) const PARETO: Curve =
    Curve { name: "pareto", help: "The Pareto set at the target.", x: "arrival", y: "length" };
