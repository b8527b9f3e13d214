//! Reproducible experiments on temporal and stochastic graphs.
//!
//! Most people use the `tempolab` program. The library serves three purposes:
//!
//! - [`problems`] has each algorithm as a plain function on the types of [`graph`].
//! - [`catalog`] declares solvers and generators of your own, and [`main`] gives them the whole
//!   command line.
//! - [`load_instance`] reads an instance file, and [`Study`] runs a spec.
//!
//! For the algorithms alone, set `default-features = false`. That leaves out the feature `cli`, and
//! with it the command line, the readers of files, TLS and templates.

#![warn(missing_docs)]

#[cfg(feature = "cli")]
mod archive;
#[cfg(feature = "cli")]
mod audit;
pub mod catalog;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod download;
#[cfg(feature = "cli")]
mod pipeline;
#[cfg(feature = "cli")]
mod shrink;
#[cfg(feature = "cli")]
mod study;

/// Graphs, and the kinds of network on them.
pub mod graph {
    pub use tempolab_core::graph::{
        Adjacency, Clock, Contact, Contacts, Distribution, Edge, EdgeLaw, Graph, Link, Names,
        RandomEdges, Snapshots, Span, Step, Time, TravelTimes, Vertex,
    };
}

/// The algorithms, a module for each problem. Each is a plain function on the types of [`graph`].
pub mod problems {
    #[doc(inline)]
    pub use tempolab_arrival as arrival;
    #[doc(inline)]
    pub use tempolab_exploration as exploration;
    #[doc(inline)]
    pub use tempolab_journeys as journeys;
    #[doc(inline)]
    pub use tempolab_modulus as modulus;
    #[doc(inline)]
    pub use tempolab_restless as restless;
    #[doc(inline)]
    pub use tempolab_risk as risk;
    #[doc(inline)]
    pub use tempolab_spanner as spanner;
}

pub use tempolab_core::{Error, Formula, Value, choice, params};
#[cfg(feature = "cli")]
pub use tempolab_spec::analysis::Verdict;

#[cfg(feature = "cli")]
pub use self::{
    cli::{main, main_with_papers},
    study::{Findings, Study, load_instance},
};
