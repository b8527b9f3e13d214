//! Reproducible experiments on temporal and stochastic graphs.
//!
//! Most people use the `tempolab` program. The library serves three purposes:
//!
//! - [`problems`] has each algorithm as a plain function on the types of [`graph`].
//! - [`catalog`] declares solvers and generators of your own, and [`main`] gives them the whole
//!   command line.
//! - [`load_instance`] reads an instance file, and [`Study`] runs a spec.

mod analysis;
mod archive;
pub mod catalog;
mod cli;
mod datasets;
mod digest;
mod download;
mod error;
mod expr;
mod files;
mod formats;
mod generators;
pub mod graph;
mod pipeline;
pub mod problems;
mod report;
mod results;
mod runner;
mod shell;
mod spec;
mod study;
#[cfg(test)]
mod testing;
mod value;

pub use analysis::Verdict;
pub use cli::{main, main_with_papers};
pub use error::Error;
pub use expr::Formula;
pub use study::{Findings, Study, load_instance};
pub use value::Value;
