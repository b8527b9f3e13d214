//! What is asked: which steps may follow one another.

use crate::params;

params! {
    pub(super) struct Question {
        /// Whether each step must leave later than the step before it left. If not, a step may
        /// leave at the same time as the one before it, provided that one takes no time.
        strict: bool = true;
    }
}
