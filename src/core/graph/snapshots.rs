//! Temporal graphs whose snapshots are computed on demand.

use std::{fmt, sync::Arc};

use super::{Contacts, Edge, Graph, Time};

type Rule = dyn Fn(Time, &mut Vec<Edge>) + Send + Sync;

/// An undirected temporal graph on the days `1..=lifetime`, held as its underlying graph and a rule
/// for the edges that each day lacks. Its size does not depend on its lifetime.
#[derive(Clone)]
pub struct Snapshots {
    graph: Graph,
    lifetime: Time,
    rule: Arc<Rule>,
    backbone: Option<Vec<Edge>>,
    /// Whether its maker vouches that every snapshot is connected, which saves reading them all.
    #[doc(hidden)]
    pub known_connected: bool,
}

impl Snapshots {
    /// A temporal graph whose `rule` pushes the edges that a day lacks, each once, onto an empty
    /// list. Days are asked for in any order, and a day must always get the same answer.
    ///
    /// ```
    /// use tempolab::graph::{Edge, Graph, Snapshots};
    ///
    /// let triangle = Graph::from_pairs([(0, 1), (1, 2), (2, 0)], false);
    /// let network = Snapshots::new(triangle, 1_000_000_000, |day, missing| {
    ///     missing.push(Edge::new(day as usize % 3));
    /// });
    /// let mut missing = Vec::new();
    /// network.missing(500_000_000, &mut missing);
    /// assert_eq!(missing, [Edge::new(2)]);
    /// ```
    ///
    /// # Panics
    /// If the graph is directed, or the lifetime negative.
    pub fn new(
        graph: Graph,
        lifetime: Time,
        rule: impl Fn(Time, &mut Vec<Edge>) + Send + Sync + 'static,
    ) -> Self {
        assert!(!graph.is_directed(), "snapshots are undirected");
        assert!(lifetime >= 0, "a lifetime is not negative");
        Self { graph, lifetime, rule: Arc::new(rule), backbone: None, known_connected: false }
    }

    /// The same temporal graph as `network`, unless that is directed. Day d is its d-th time stamp.
    pub fn of_contacts(network: &Contacts) -> Option<Self> {
        let graph = network.graph();
        if graph.is_directed() {
            return None;
        }
        let days: Vec<Vec<Edge>> =
            network.snapshots().map(|day| day.iter().map(|it| it.edge).collect()).collect();
        let edges = (0..graph.edge_count()).map(Edge::new);
        Some(Self::new(graph.clone(), days.len() as Time, move |day, missing| {
            let mut present = days[day as usize - 1].iter().peekable();
            missing.extend(edges.clone().filter(|edge| present.next_if_eq(&edge).is_none()));
        }))
    }

    /// Names a spanning tree of which the snapshots lack few edges.
    #[must_use]
    pub fn with_backbone(self, edges: Vec<Edge>) -> Self {
        Self { backbone: Some(edges), ..self }
    }

    /// The underlying graph.
    #[inline]
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The last day (L). The first is 1.
    #[inline]
    pub fn lifetime(&self) -> Time {
        self.lifetime
    }

    /// The edges of its backbone, if one was named.
    #[inline]
    pub fn backbone(&self) -> Option<&[Edge]> {
        self.backbone.as_deref()
    }

    /// Fills `missing` with the edges that `day` lacks, in no particular order.
    ///
    /// # Panics
    /// If the day is outside the lifetime.
    #[inline]
    pub fn missing(&self, day: Time, missing: &mut Vec<Edge>) {
        assert!((1..=self.lifetime).contains(&day), "no such day");
        missing.clear();
        (self.rule)(day, missing);
    }

    /// Shows `visit` each of the first `days` days with the edges that it lacks.
    #[doc(hidden)]
    pub fn scan(&self, days: Time, mut visit: impl FnMut(Time, &[Edge])) {
        let mut missing = Vec::new();
        for day in 1..=days.min(self.lifetime) {
            self.missing(day, &mut missing);
            visit(day, &missing);
        }
    }
}

impl fmt::Debug for Snapshots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshots")
            .field("graph", &self.graph)
            .field("lifetime", &self.lifetime)
            .field("backbone", &self.backbone)
            .finish_non_exhaustive()
    }
}
