//! What the solvers report of the instance and the walk, and the checker verifies.

use tempolab_core::catalog::Metric;

pub(super) const ARRIVAL: Metric =
    Metric::new("arrival", "The time at which the last vertex is reached.");
pub(super) const MOVES: Metric = Metric::new("moves", "The number of edges that the walk crosses.");
pub(super) const K: Metric = Metric::new(
    "k",
    "The `k` that was given. Without one, it is the most edges of the spanning tree that a snapshot \
     lacks, and at least 1.",
);
pub(super) const DELTA: Metric = Metric::new(
    "delta",
    "The `delta` that was given. Without one, it is n − 1 if every snapshot is connected, and \
     otherwise the least Δ for which the graph is Δ-temporally connected. It is left out if there \
     is no such Δ, or if the graph is too large to find it.",
);
pub(super) const SURVEY_TIME: Metric =
    Metric::seconds("survey_time", "The part of `wall_time` that went into inferring k and Δ.");

pub(super) const DEFICIENT_SHARE: Metric = Metric::new(
    "deficient_share",
    "The share of the first 2q snapshots that lack at most 2k edges of the recovered tree \
     (Lemma 3.2). It is reported with `audit`, if `k` is given and tree=recovered.",
);
pub(super) const MEAN_DEFICIENCY: Metric = Metric::new(
    "mean_deficiency",
    "The mean number of edges of the recovered tree that the first 2q snapshots lack. It is \
     reported with `deficient_share`.",
);
