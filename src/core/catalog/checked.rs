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
    /// A sample of it was computed again, and is right. The rest is not verified.
    Partly,
    /// The witness is valid and has the stated value. A better answer may exist.
    Feasible,
    /// A certificate or an independent computation shows that the answer is the right one, and all
    /// that it says of the problem is verified: its metrics, witness, curves and values by vertex.
    Optimal,
}

impl Checked {
    /// The level that one part of an answer allows: any if that part is verified, and none if not.
    /// The whole answer has the least level of its parts.
    #[doc(hidden)]
    pub fn of_part(is_verified: bool) -> Self {
        if is_verified { Self::Optimal } else { Self::No }
    }
}

impl fmt::Display for Checked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
