//! A step that makes one instance of another.

use super::{About, Args, Instance, Kind, Rng, about_builders};
use crate::error::Error;

/// Changes an instance before it is solved: a window in time, or a null model.
///
/// It gives an instance of the kind that it takes. A source or target is found again by its name.
#[allow(dead_code, reason = "specs cannot name one yet")]
pub struct Transform {
    pub(crate) about: About,
    pub(crate) kind: Kind,
    pub(crate) apply: fn(&Instance, &Args, &mut Rng) -> Result<Instance, Error>,
}

about_builders!(Transform);

impl Transform {
    /// A transform of instances of this kind. The first sentence of `help` is its summary.
    pub fn new(
        name: &'static str,
        help: &'static str,
        kind: Kind,
        apply: fn(&Instance, &Args, &mut Rng) -> Result<Instance, Error>,
    ) -> Self {
        Self { about: About::new(name, help), kind, apply }
    }
}
