//! Families of paths, and how much a path uses each of its edges (§2.0.4).

use tempolab_core::{
    catalog::choice,
    graph::{Contacts, Edge, Graph, Time, Vertex},
};

use super::ModulusError;

choice! {
    /// How a function φ of time enters a path's usage of its edges.
    #[non_exhaustive]
    pub enum Penalty {
        /// Each edge is used once.
        None = "none",
        /// An edge is used φ(the time at which it is crossed) times.
        EdgeProduct = "edge-product",
        /// Each edge is used φ(the arrival) times.
        PathProduct = "path-product",
        /// Each edge is used 1 / (1 − Σ φ(time)) times. Paths whose sum reaches 1 are dropped.
        EdgeSum = "edge-sum",
        /// Each edge is used 1 / (1 − φ(the arrival)) times. Paths whose φ reaches 1 are dropped.
        PathSum = "path-sum",
    }
}

/// A sum of penalties this near to 1 has reached it, as 0.7 + 0.2 + 0.1 has.
const ROUNDING: f64 = 1e-12;
/// Beyond this, sums of φ could overflow.
const LARGEST_PHI: f64 = 1e300;

/// A path from the source to the target.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Path {
    /// Its edges, in order.
    pub edges: Vec<Edge>,
    /// The time at which each is crossed. Empty for a path of a static family.
    pub times: Vec<Time>,
}

/// An edge, crossed at the time stamp of this rank. In a static family the rank is 0.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Hop {
    pub edge: Edge,
    pub stamp: u32,
}

/// A [`Path`] as the solvers hold it. It is never empty, and repeats no vertex.
pub(super) type Route = Vec<Hop>;

/// The paths between two vertices (Γ), with their usage of the edges (𝒩).
#[derive(Debug, Clone)]
pub struct Family<'a> {
    pub(super) network: &'a Contacts,
    pub(super) source: Vertex,
    pub(super) target: Vertex,
    pub(super) penalty: Penalty,
    pub(super) is_static: bool,
    /// The distinct time stamps, in order.
    times: Vec<Time>,
    /// φ at each of them. Empty without a penalty.
    phi: Vec<f64>,
}

impl<'a> Family<'a> {
    /// The paths whose times strictly increase, without a penalty. The source may leave at any time.
    ///
    /// # Errors
    /// If the source is the target, or a weight is not positive.
    ///
    /// # Panics
    /// If either is no vertex of the network.
    pub fn time_respecting(
        network: &'a Contacts,
        source: Vertex,
        target: Vertex,
    ) -> Result<Self, ModulusError> {
        let times = network.snapshots().map(|snapshot| snapshot[0].time).collect();
        Ok(Self { is_static: false, times, ..Self::connecting(network, source, target)? })
    }

    /// All paths of the underlying graph, whatever their times.
    ///
    /// # Errors
    /// If the source is the target, or a weight is not positive.
    ///
    /// # Panics
    /// If either is no vertex of the network.
    pub fn connecting(
        network: &'a Contacts,
        source: Vertex,
        target: Vertex,
    ) -> Result<Self, ModulusError> {
        assert!(source.max(target).index() < network.graph().vertex_count(), "no such vertex");
        if source == target {
            return Err(ModulusError::SameTerminals);
        }
        if !network.graph().edges().all(|(edge, ..)| network.weight(edge) > 0.0) {
            return Err(ModulusError::Weight);
        }
        let times = Vec::new();
        let phi = Vec::new();
        Ok(Self { network, source, target, penalty: Penalty::None, is_static: true, times, phi })
    }

    /// The same paths with a penalty for lateness. `phi` takes times as the network's
    /// [`Clock`](tempolab_core::graph::Clock) reads them. A static family has no times, and stays as it is.
    ///
    /// # Errors
    /// If `phi` is negative, decreasing or not finite on the network's times.
    pub fn penalised(
        self,
        penalty: Penalty,
        phi: impl Fn(f64) -> f64,
    ) -> Result<Self, ModulusError> {
        if penalty == Penalty::None || self.is_static {
            return Ok(Self { penalty: Penalty::None, phi: Vec::new(), ..self });
        }
        let times: Vec<_> = self.times.iter().map(|&it| self.network.clock().real(it)).collect();
        let phi: Vec<_> = times.iter().map(|&time| phi(time)).collect();
        for (stamp, (&time, &value)) in times.iter().zip(&phi).enumerate() {
            let first = times[0];
            let span = times[times.len() - 1] - times[0];
            if value.is_nan() || value.abs() > LARGEST_PHI {
                let span = if span > 0.0 { span } else { 1.0 };
                return Err(ModulusError::PhiNotFinite { time, first, span });
            } else if value < 0.0 {
                return Err(ModulusError::PhiNegative { time, value, first });
            } else if stamp > 0 && value < phi[stamp - 1] * (1.0 - ROUNDING) {
                return Err(ModulusError::PhiDecreasing { from: times[stamp - 1], to: time });
            }
        }
        Ok(Self { penalty, phi, ..self })
    }

    pub(super) fn graph(&self) -> &'a Graph {
        self.network.graph()
    }

    /// The number of distinct time stamps (M).
    pub(super) fn stamp_count(&self) -> usize {
        self.times.len()
    }

    /// Each way to cross a contact, from one vertex to another, in order of time. A static family
    /// has none.
    pub(super) fn crossings(&self) -> impl Iterator<Item = (Vertex, Vertex, Hop)> + use<'a> {
        let network = self.network;
        network.snapshots().zip(0..self.times.len() as u32).flat_map(move |(snapshot, stamp)| {
            snapshot.iter().flat_map(move |contact| {
                let hop = Hop { edge: contact.edge, stamp };
                network.steps(contact).map(move |step| (step.from, step.to, hop))
            })
        })
    }

    #[inline]
    pub(super) fn phi(&self, hop: Hop) -> f64 {
        self.phi[hop.stamp as usize]
    }

    /// When a time-respecting route reaches the target.
    pub(super) fn arrival(&self, route: &[Hop]) -> Time {
        self.times[route[route.len() - 1].stamp as usize]
    }

    /// The part of a route's unit length that an additive penalty leaves to the density.
    fn remainder(&self, route: &[Hop]) -> f64 {
        match self.penalty {
            Penalty::EdgeSum => 1.0 - route.iter().map(|&hop| self.phi(hop)).sum::<f64>(),
            Penalty::PathSum => 1.0 - self.phi(route[route.len() - 1]),
            _ => 1.0,
        }
    }

    /// Whether a route is left after an additive penalty has dropped those that reach 1.
    pub(super) fn keeps(&self, route: &[Hop]) -> bool {
        self.remainder(route) > ROUNDING
    }

    /// A route's row of the usage matrix.
    pub(super) fn usage(&self, route: &[Hop]) -> impl Iterator<Item = (Edge, f64)> {
        let shared = match self.penalty {
            Penalty::PathProduct => self.phi(route[route.len() - 1]),
            _ => self.remainder(route).recip(),
        };
        let by_edge = self.penalty == Penalty::EdgeProduct;
        route.iter().map(move |&hop| (hop.edge, if by_edge { self.phi(hop) } else { shared }))
    }

    /// A route's total usage cost (ℓ).
    pub(super) fn length(&self, route: &[Hop], density: &[f64]) -> f64 {
        self.usage(route).map(|(edge, usage)| usage * density[edge]).sum()
    }

    pub(super) fn path(&self, route: &[Hop]) -> Path {
        Path {
            edges: route.iter().map(|hop| hop.edge).collect(),
            times: route
                .iter()
                .filter_map(|it| self.times.get(it.stamp as usize))
                .copied()
                .collect(),
        }
    }
}
