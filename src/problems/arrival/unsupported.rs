//! Why a method gives no answer.

use tempolab_core::catalog::Refusal;

/// An instance that is beyond a method.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unsupported {
    /// The method is for memoryless edges.
    #[error("the method is for memoryless edges, but one has a memory of {0}")]
    Memory(usize),
    /// The method is for paths.
    #[error("the graph is no path: an edge of the route from source to target lies on a cycle")]
    NotAPath,
    /// The method is for series-parallel graphs.
    #[error(
        "the graph is not series-parallel between source and target: after all series and \
         parallel reductions, {remaining} other vertices remain, each with three or more neighbours"
    )]
    NotSeriesParallel {
        /// The vertices besides source and target that no reduction removes.
        remaining: usize,
    },
    /// The method would pass one of its caps.
    #[error("the instance needs more than the cap of {cap} {what}")]
    TooLarge {
        /// What is counted.
        what: &'static str,
        /// The most that is allowed.
        cap: u64,
    },
    /// Floating-point numbers cannot resolve the answer.
    #[error("the instance's probabilities are too small to solve it in double precision")]
    Precision,
}

impl Unsupported {
    /// Passes on a value that is known to be finite, so that an overflow never reads as "never".
    pub(super) fn unless_finite(value: f64) -> Result<f64, Self> {
        if value.is_finite() { Ok(value) } else { Err(Self::Precision) }
    }
}

impl From<Unsupported> for Refusal {
    fn from(reason: Unsupported) -> Self {
        Self::Unsupported(reason.to_string())
    }
}

/// A limit on one kind of work.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cap {
    most: u64,
    /// What is counted, as a message names it.
    what: &'static str,
}

impl Cap {
    pub const fn new(most: u64, what: &'static str) -> Self {
        Self { most, what }
    }

    pub fn admit(self, count: u64) -> Result<(), Unsupported> {
        if count <= self.most {
            Ok(())
        } else {
            Err(Unsupported::TooLarge { what: self.what, cap: self.most })
        }
    }
}
