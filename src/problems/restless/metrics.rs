//! What the solvers report.

use tempolab_core::catalog::Metric;

pub(super) const FOUND: Metric =
    Metric::new("found", "With a target: whether the source reaches it.");
pub(super) const HOPS: Metric = Metric::new("hops", "The steps of the witness to the target.");
pub(super) const REACHED: Metric = Metric::new(
    "reached",
    "Without a target: the vertices that the source reaches, itself included.",
);

pub(super) const METHOD: Metric = Metric::new("method", "The method that settled the query.");
pub(super) const PARAMETER: Metric =
    Metric::new("parameter", "The value that the method's time is exponential in.");
pub(super) const WORK: Metric = Metric::new("work", "The elementary steps of the method.");
pub(super) const FALSE_NO: Metric = Metric::new(
    "false_no",
    "A bound on the chance that a path was missed; 0 if the answer is certain.",
);

/// What every solver of paths reports.
pub(super) const OF_METHOD: &[Metric] = &[METHOD, PARAMETER, WORK, FALSE_NO];
/// The numbers among those.
pub(super) const EFFORT: &[Metric] = &[PARAMETER, WORK, FALSE_NO];

pub(super) const IN_DOUBT: Metric = Metric::new(
    "in_doubt",
    "Without a target: the vertices that are not settled. It is 0 unless the run passed a limit; \
     then `partial(in_doubt)` has it, and `partial(reached)` counts those that are sure.",
);
pub(super) const DOUBTFUL: Metric = Metric::new(
    "doubtful",
    "In `partial(doubtful)`: the names of the first 100 of those vertices.",
);
