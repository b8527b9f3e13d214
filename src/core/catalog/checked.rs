//! How far an answer was verified.

use std::fmt;

use serde::{Deserialize, Serialize};

/// What a checker has shown of an answer in which it found no fault.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Checked {
    /// Nothing, or only that it is not absurd.
    #[default]
    No,
    /// The witness is valid and has the stated value. A better answer may exist.
    Feasible,
    /// A certificate or an independent computation shows that the answer is the right one.
    Optimal,
}

impl fmt::Display for Checked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
