//! Foremost journeys: how early a temporal graph lets a source reach each vertex.

mod check;
mod metrics;
mod problem;
mod question;
mod scan;
#[cfg(test)]
mod tests;

pub use scan::{Arrivals, foremost};
