//! The metrics that the checkers verify, and those that several solvers share.

use tempolab_core::catalog::{Curve, Metric};

pub(super) const EXPECTED_ARRIVAL: Metric = Metric::new(
    "expected_arrival",
    "The expected day of arrival at the target: `inf` if there is any chance of never arriving.",
)
.unit("days");
pub(super) const LOWER: Metric =
    Metric::new("lower", "From an approximate method: the lower end of its interval.").unit("days");
pub(super) const UPPER: Metric =
    Metric::new("upper", "From an approximate method: the upper end of its interval.").unit("days");
pub(super) const SAMPLES: Metric =
    Metric::new("samples", "From a sampling method: the samples that it drew.");
pub(super) const STATES: Metric =
    Metric::new("states", "The reachable states of the chain that was solved.");
pub(super) const TRANSITIONS: Metric =
    Metric::new("transitions", "The transitions between those states.");

pub(super) const OBSERVED_ARRIVAL: Metric = Metric::new(
    "observed_arrival",
    "The mean days that the foremost journey really takes. The recording repeats after its end.",
)
.unit("days");
pub(super) const DAYS: Metric = Metric::new("days", "The length of the recording.").unit("days");

pub(super) const FLOODING: Metric =
    Metric::new("flooding", "The expected arrival of a flood in the model.").unit("days");
pub(super) const TRAVELLER: Metric =
    Metric::new("policy", "The expected arrival under a best policy in the model.").unit("days");

pub(super) const HORIZON: Metric =
    Metric::new("horizon", "The last day of the sum (τ).").unit("days");
pub(super) const BEST_PATH: Metric =
    Metric::new("best_path", "The least expected arrival along any one path (w*).").unit("days");
pub(super) const TAIL: Metric =
    Metric::new("tail", "The probability of arriving after the horizon.");
pub(super) const SURVIVAL: Curve = Curve {
    name: "survival",
    help: "The probability of arriving on each day or later.",
    x: "day",
    y: "P(arrival ≥ day)",
};
