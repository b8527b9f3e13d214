//! Why a modulus or a shortest path cannot be given.

use tempolab_core::{catalog::Refusal, value::Value};

/// Why a modulus or a shortest path cannot be given.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ModulusError {
    /// The source is the target.
    #[error("the source is the target, and no density gives the empty path a length")]
    SameTerminals,
    /// An edge's weight is not a positive number.
    #[error(
        "each edge needs one positive weight, the same on all its rows; tell parallel edges apart in \
         a column `edge`, or leave the weights out with columns=weight=_"
    )]
    Weight,
    /// The exponent p is below 1, or no number.
    #[error("p must be at least 1, but is {0}")]
    Exponent(f64),
    /// The tolerance is not between 0 and 1.
    #[error("the tolerance must lie between 0 and 1, but is {0}")]
    Tolerance(f64),
    /// A density has not one finite value of at least 0 for each edge.
    #[error("a density needs one finite value of at least 0 for each edge")]
    Density,
    /// φ overflows or is undefined at one of the network's times.
    #[error(
        "phi is not finite at t = {time}, or too large to compute with. Shift and scale the times \
         inside it, as in exp((t - {first}) / {span})"
    )]
    PhiNotFinite {
        /// The first such time.
        time: f64,
        /// The network's first time.
        first: f64,
        /// The distance from its first time to its last, or 1 if there is none.
        span: f64,
    },
    /// φ is negative at one of the network's times.
    #[error(
        "phi is negative at t = {time}, where it is {}. Count time from the first contact, \
         as in t - {first}, or cut phi off with max(0, …)",
        Value::Real(*.value)
    )]
    PhiNegative {
        /// The first such time.
        time: f64,
        /// φ at that time.
        value: f64,
        /// The network's first time.
        first: f64,
    },
    /// φ falls from one of the network's times to the next.
    #[error(
        "phi is decreasing from t = {from} to t = {to}. It must not reward lateness: choose one \
         that never falls between the first and the last contact"
    )]
    PhiDecreasing {
        /// The earlier time.
        from: f64,
        /// The later time.
        to: f64,
    },
    /// A product penalty is 0 all along some path, so that no density is admissible.
    #[error(
        "phi is 0 on a path that arrives at t = {arrival}, so no density is admissible. A product \
         penalty needs a positive phi there, such as 1 + t"
    )]
    FreePath {
        /// When that path arrives.
        arrival: f64,
    },
    /// The modulus is too small or too large for an `f64`.
    #[error(
        "the modulus is about 10^{}, beyond the range of floating point. Scale phi or the \
         weights, or lower p; p = inf gives the limit of its p-th root",
        Value::Real(.log10.round())
    )]
    OutOfRange {
        /// Its logarithm to base 10.
        log10: f64,
    },
    /// A density or a length is too small or too large for an `f64`.
    #[error(
        "a density or a length is beyond the range of floating point. Bring phi and the weights \
         nearer to 1"
    )]
    DensityOutOfRange,
    /// The static expansion would not fit in memory.
    #[error(
        "the static expansion would have {nodes} nodes, more than {limit}; the two-dimensional \
         Dijkstra does without them"
    )]
    ExpansionTooLarge {
        /// One for each vertex in each layer.
        nodes: usize,
        /// The most that are allowed.
        limit: usize,
    },
}

impl From<ModulusError> for Refusal {
    fn from(error: ModulusError) -> Self {
        match error {
            ModulusError::OutOfRange { .. }
            | ModulusError::DensityOutOfRange
            | ModulusError::ExpansionTooLarge { .. } => Self::Unsupported(error.to_string()),
            _ => Self::Invalid(error.to_string()),
        }
    }
}
