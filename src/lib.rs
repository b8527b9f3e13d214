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
//! with it the command line, TLS and templates.

// Much of the catalog is there for the runner and the reports.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
mod analysis;
#[cfg(feature = "cli")]
mod archive;
pub mod catalog;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod datasets;
mod digest;
#[cfg(feature = "cli")]
mod download;
mod error;
mod expr;
mod files;
mod formats;
mod generators;
pub mod graph;
#[cfg(feature = "cli")]
mod pipeline;
pub mod problems;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod results;
#[cfg(feature = "cli")]
mod runner;
#[cfg(feature = "cli")]
mod shell;
#[cfg(feature = "cli")]
mod spec;
#[cfg(feature = "cli")]
mod study;
#[cfg(test)]
mod testing;
mod value;

pub use error::Error;
pub use expr::Formula;
pub use value::Value;

#[cfg(feature = "cli")]
pub use self::{
    analysis::Verdict,
    cli::{main, main_with_papers},
    study::{Findings, Study, load_instance},
};
