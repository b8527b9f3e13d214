//! The time and the memory that a run may take, and how often it is timed.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    /// Wall time, in seconds.
    pub time: f64,
    /// Resident memory of the whole process tree, in bytes.
    pub memory: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { time: 60.0, memory: 4 << 30 }
    }
}

impl Limits {
    pub const ZERO: Self = Self { time: 0.0, memory: 0 };

    /// The least limits that allow all that either does.
    pub fn max(self, other: Self) -> Self {
        Self { time: self.time.max(other.time), memory: self.memory.max(other.memory) }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Trials {
    pub count: usize,
    /// How often the run is made beforehand, with its result thrown away.
    pub warmup: usize,
}

impl Default for Trials {
    fn default() -> Self {
        Self { count: 1, warmup: 0 }
    }
}
