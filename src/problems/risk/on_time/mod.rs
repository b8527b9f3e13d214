//! The stochastic on-time arrival problem (§4): the best chance to arrive within a budget, for a
//! traveller who picks each arc knowing the time that is left.

mod answer;
mod check;
pub(super) mod metrics;
pub(crate) mod paper;
mod policy;
mod problem;
mod question;
pub(super) mod sweep;

pub use answer::OnTime;
pub(super) use paper::correct_labels;
pub use policy::Policy;
pub use question::OnTimeQuery;
pub use sweep::on_time;
