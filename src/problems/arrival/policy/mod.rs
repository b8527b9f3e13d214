//! Best policies: one traveller, who sees each day's snapshot before moving.

pub(crate) mod mdp;
pub(crate) mod memoryless;
mod process;
mod witness;

pub use mdp::{MdpPolicy, mdp_policy};
pub use memoryless::{MemorylessPolicy, memoryless_policy};
