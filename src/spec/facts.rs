//! What expanding a spec needs to know of the world, as plain data.

use std::{collections::HashMap, path::PathBuf};

use tempolab_core::error::Error;

use crate::{Description, Step};

/// Something that a spec cannot be expanded without.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Need {
    /// Whether there is a file at this path.
    File(PathBuf),
    /// What this step reads from a user's file. The file is read now, unless the store knows it.
    Reading(Step),
    /// What these steps make, if they have been made.
    Instance(Vec<Step>),
}

/// What there is to know of an instance.
#[derive(Debug, Clone)]
#[expect(clippy::large_enum_variant, reason = "nearly all are described")]
pub(crate) enum Fact {
    Described(Description),
    Unreadable(Error),
    /// The runs that wait for its facts stay pending.
    NotMade,
}

/// The answers to the [needs](Need) so far.
#[derive(Debug, Default)]
pub(crate) struct Facts {
    pub files: HashMap<PathBuf, bool>,
    pub instances: HashMap<Vec<Step>, Fact>,
}

/// What expanding gives.
#[derive(Debug)]
pub(crate) enum Expansion<T> {
    Runs(T),
    Needs(Vec<Need>),
}
