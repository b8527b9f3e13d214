//! What a method gives: an exploration, or the reason why it has none.

use tempolab_core::{
    catalog::Refusal,
    graph::{Step, Time},
};

/// A temporal walk that ends when it has visited every vertex.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exploration {
    /// Its moves, on increasing days.
    pub steps: Vec<Step>,
}

impl Exploration {
    /// The day on which the last vertex is reached, or 0 if there is only one.
    pub fn arrival(&self) -> Time {
        self.steps.last().map_or(0, |step| step.time)
    }
}

/// The premise that a temporal graph breaks, or the limit that it exceeds.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Obstacle {
    /// The underlying graph has no spanning tree.
    #[error("the underlying graph is not connected")]
    Disconnected,
    /// The snapshots after some day hold no walk that the method needs.
    #[error(
        "the lifetime is too short: the graph is not temporally connected from snapshot {} on",
        after + 1
    )]
    Stranded {
        /// The last day before those snapshots.
        after: Time,
    },
    /// Some Δ days in a row hold no walk between two vertices.
    #[error(
        "the graph is not {delta}-temporally connected: snapshots {} to {} lack a walk",
        after + 1,
        after + delta
    )]
    NotConnectedWithin {
        /// The number of days (Δ).
        delta: Time,
        /// The last day before them.
        after: Time,
    },
    /// The schedule needs more k-edge-deficient snapshots than there are.
    #[error(
        "the lifetime is too short: it has too few {k}-edge-deficient snapshots for this method's \
         schedule, though another may explore it"
    )]
    TooFewSnapshots {
        /// The edges of the backbone that a usable snapshot may lack.
        k: usize,
    },
    /// It is proven that no exploration exists.
    #[error("the lifetime is too short: no temporal walk from the start visits every vertex")]
    Unexplorable,
    /// The instance exceeds the limit that the text names.
    #[error("the instance is too large: {0}")]
    TooLarge(&'static str),
}

impl From<Obstacle> for Refusal {
    fn from(obstacle: Obstacle) -> Self {
        Self::Unsupported(obstacle.to_string())
    }
}
