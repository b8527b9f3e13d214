//! What the methods are asked, and what they answer.

use tempolab_core::graph::{Step, Time, Vertex};

/// The hops to what cannot be reached. It exceeds every length limit.
pub(super) const NEVER: u32 = u32::MAX;

/// How long a path may wait at a vertex, and how many hops it may take.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Limits {
    pub(super) waiting: u64,
    pub(super) length: u32,
}

impl Limits {
    /// Waits of at most `ticks` (Δ), and any number of hops.
    pub const fn waiting(ticks: u64) -> Self {
        Self { waiting: ticks, length: NEVER - 1 }
    }

    /// The same with at most `hops` hops (k).
    #[must_use]
    pub fn with_length(self, hops: u32) -> Self {
        Self { length: hops.min(NEVER - 1), ..self }
    }

    /// The earliest arrival from which one can still leave at `departure`.
    pub(super) fn earliest_arrival(self, departure: Time) -> Time {
        departure.saturating_sub_unsigned(self.waiting)
    }
}

/// Asks for a way from one vertex to another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Query {
    pub(super) source: Vertex,
    pub(super) target: Vertex,
    pub(super) limits: Limits,
}

impl Query {
    /// From `source` (s) to `target` (z) within `limits`.
    ///
    /// # Panics
    /// If they are the same vertex.
    pub fn new(source: Vertex, target: Vertex, limits: Limits) -> Self {
        assert_ne!(source, target, "the source and the target differ");
        Self { source, target, limits }
    }

    pub(super) fn is_terminal(self, vertex: Vertex) -> bool {
        vertex == self.source || vertex == self.target
    }
}

/// A vertex at one time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Appearance {
    /// The vertex.
    pub vertex: Vertex,
    /// The time.
    pub time: Time,
}

/// What settled a query.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// A shortest walk, or the lack of any.
    Walk,
    /// The program of Lemma 2, on the one path that a forest offers.
    Forest,
    /// A search of all paths, depth first.
    Search,
    /// The algebraic sieve, which is randomised.
    Sieve,
    /// Representative families.
    Representative,
    /// Guessing the edges of a feedback set.
    FeedbackEdge,
    /// Guessing the appearances of a timed feedback set.
    TimedFeedback,
    /// A search with a price on each vertex, which only [`restless_path`](super::restless_path) uses.
    Prices,
}

/// The answer to a [`Query`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// The steps from the source to the target, if there is a way.
    pub route: Option<Vec<Step>>,
    /// What settled it.
    pub method: Method,
    /// The parameter that the method's time is exponential in, if it has one.
    pub parameter: Option<usize>,
    /// The elementary steps that the method took. Each method says what it counts.
    pub work: u64,
    /// A bound on the chance that there is a path though `route` is `None`.
    pub false_no: f64,
}

impl Finding {
    pub(super) fn new(method: Method, route: Option<Vec<Step>>, work: u64) -> Self {
        Self { route, method, parameter: None, work, false_no: 0.0 }
    }

    pub(super) fn with_parameter(self, value: usize) -> Self {
        Self { parameter: Some(value), ..self }
    }
}

/// A parameter is beyond the reach of a method.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("{parameter} is {value}, and this method takes at most {limit}")]
pub struct TooLarge {
    /// The parameter, in words.
    pub parameter: &'static str,
    /// Its value.
    pub value: usize,
    /// The largest value that the method takes.
    pub limit: usize,
}

impl TooLarge {
    pub(super) fn check(parameter: &'static str, value: usize, limit: usize) -> Result<(), Self> {
        if value <= limit { Ok(()) } else { Err(Self { parameter, value, limit }) }
    }

    /// For a method whose time is exponential in the hops of a path.
    pub(super) fn check_length(hops: usize, limit: usize) -> Result<(), Self> {
        Self::check("the length of a path, unless `max_length` limits it,", hops, limit)
    }
}
