//! The topologies and edge models that belong to no one problem.

mod contacts;
mod random_simple;
#[cfg(test)]
mod tests;
mod topologies;
mod travel_time;
