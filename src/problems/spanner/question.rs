//! What is asked, and what is reported.

use tempolab_core::{catalog::Metric, params};

params! {
    pub(super) struct Question {
        /// Whether each step of a journey must be later than the step before.
        strict: bool = true;
        /// Asks only whether there is a spanner of at most so many contacts, which is quicker.
        max_size: Option<usize>;
    }
}

pub(super) const SIZE: Metric =
    Metric::new("size", "The fewest contacts of a spanner. It is left out with `max_size`.");
pub(super) const FOUND: Metric =
    Metric::new("found", "With `max_size`: whether there is a spanner of at most that size.");
