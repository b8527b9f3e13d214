//! The best fixed path under a risk measure (§5), and the cheapest path within a limit on its risk
//! (§6).

pub(crate) mod best;
mod check;
mod completions;
pub(crate) mod constrained;
pub(crate) mod enumerate;
mod guide;
mod lists;
mod metrics;
mod objective;
mod problem;
mod question;
mod route;
mod search;
mod solvers;
mod speedups;

pub use best::risk_path;
pub use constrained::risk_constrained_path;
#[cfg(test)]
pub(super) use metrics::{COST, RISK};
pub use route::{Route, Routing};
pub use speedups::Speedups;
