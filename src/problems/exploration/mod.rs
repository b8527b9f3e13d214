//! Exploration of edge-deficient temporal graphs: one explorer must visit every vertex, and crosses
//! at most one edge a day.
//!
//! A snapshot is *k-edge-deficient* if it lacks at most k edges of a fixed spanning tree, the
//! [`Backbone`]. A temporal graph is *Δ-temporally connected* if any Δ days in a row hold a temporal
//! walk from each vertex to each other. The source is Lahtin and Zamaraev, "Exploration of
//! k-edge-deficient temporal graphs in linear time".

mod backbone;
mod check;
mod connectivity;
mod exact;
mod explorer;
mod flood;
mod generators;
mod greedy;
mod roundabout;
mod setting;
mod subtrees;
#[cfg(test)]
mod tests;

pub use backbone::Backbone;
pub use connectivity::connectivity_window;
pub use exact::exact;
pub use greedy::greedy;
pub use roundabout::{RoundaboutRun, TupleSearch, roundabout, roundabout_paper};
pub use subtrees::{SubtreeRun, subtrees};

use crate::{
    catalog::{Bounds, Kind, Metric, Problem, Refusal, Task, WitnessShape},
    graph::{Step, Time, Vertex},
    params,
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

const PAPER: &str =
    "Lahtin and Zamaraev, Exploration of k-edge-deficient temporal graphs in linear time";

params! {
    struct Question {
        /// The vertex to start from. By default the instance's source.
        start: Option<String>;
        /// The most edges of a spanning tree that a usable snapshot lacks. Inferred unless given.
        k: Option<u32> => Bounds::at_least(1.0);
        /// The number of snapshots in a row that join any two vertices (Δ). Inferred unless given.
        delta: Option<u32> => Bounds::at_least(1.0);
    }
}

fn start_of(task: &Task) -> Result<Vertex, Refusal> {
    let start = match task.params::<Question>().start {
        Some(name) => task.instance().vertex(&name),
        None => task.instance().source().ok_or("`start` is missing: name a vertex".to_owned()),
    };
    start.map_err(Refusal::Invalid)
}

const ARRIVAL: Metric = Metric::new("arrival", "The time at which the last vertex is reached.");
const MOVES: Metric = Metric::new("moves", "The edges crossed until then.");
const K: Metric = Metric::new(
    "k",
    "As given, or else the most edges of the spanning tree that a snapshot lacks, and at least 1.",
);
const DELTA: Metric = Metric::new(
    "delta",
    "As given; or else n − 1 if every snapshot is connected, and otherwise the least Δ for which \
     the graph is Δ-temporally connected, if there is one and it is within reach.",
);
const SURVEY_TIME: Metric =
    Metric::seconds("survey_time", "The part of `wall_time` that went into inferring k and Δ.");

static PROBLEM: Problem = Problem::new(
    "exploration",
    "A temporal walk from `start` that visits every vertex, with at most one move a time stamp. The \
     witness is the walk; the checker replays it against the snapshots, and compares its end with \
     `arrival` and its length with `moves`. That is `feasible`. It is `optimal` if it takes \
     n − 1 days, or if a search of all earlier walks, on up to 20 vertices and within 200,000 \
     moves, finds none. `inf` is `optimal` if a vertex cannot be reached or that search confirms \
     it, `wrong` if that search or a greedy one explores the graph, and otherwise checked as `no`. \
     A given `k` or `delta` must be repeated; an inferred one is held to the snapshots if edges × \
     days is at most 10⁵.",
    &[Kind::Snapshots, Kind::Contacts],
    &[ARRIVAL, MOVES, K, DELTA, SURVEY_TIME],
)
.params::<Question>()
.vet(|task| start_of(task).map(drop))
.witness(WitnessShape::Journey)
.graded_checker(check::check);
