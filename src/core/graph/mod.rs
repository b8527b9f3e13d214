//! Graphs, the kinds of network on them, and what more than one problem computes with.

mod contacts;
mod content;
mod distribution;
pub mod fourier;
mod ids;
pub mod kernel;
mod moment;
mod names;
pub mod random;
mod random_edges;
pub mod search;
mod snapshots;
mod static_graph;
#[cfg(test)]
mod tests;
mod time;
pub mod timetable;
mod travel_times;

pub use contacts::{Contact, Contacts, Step};
pub(crate) use content::{Content, content};
pub use distribution::Distribution;
pub use ids::{Edge, Vertex};
pub use names::Names;
pub use random_edges::{EdgeLaw, RandomEdges};
pub use snapshots::Snapshots;
pub use static_graph::{Adjacency, Graph, Link};
pub use time::{Clock, Span, Time};
pub use travel_times::TravelTimes;

pub use moment::Moment;
pub use time::Decimal;
