//! The generators, topologies, edge models and transforms that belong to no one problem.

mod contacts;
mod random_simple;
#[cfg(test)]
mod tests;
mod topologies;
mod transforms;
mod travel_time;
