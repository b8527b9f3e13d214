//! What all of tempolab shares: graphs, time, values, expressions and the catalog's types.
//!
//! An item that is hidden from the documentation is for the workspace's other crates alone.

pub mod catalog;
pub mod digest;
pub mod error;
pub mod expr;
pub mod graph;
pub mod members;
pub mod moves;
pub mod table;
pub mod value;

pub use error::Error;
pub use expr::Formula;
pub use value::Value;

/// This crate's code, which puts a question to an instance.
pub const CODE: catalog::Code = code_of_crate!();
