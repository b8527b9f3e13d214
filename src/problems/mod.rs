//! The algorithms, a module for each problem. Each is a plain function on the types of
//! [`graph`](crate::graph).

pub mod arrival;
pub mod exploration;
pub mod foremost;
pub mod journeys;
pub mod modulus;
pub mod restless;
pub mod risk;
#[cfg(test)]
mod tests;
