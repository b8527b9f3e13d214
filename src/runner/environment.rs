//! All that a stage's key is made from, besides its job.

use tempolab_core::catalog::Catalog;

use crate::{Store, snapshot::Snapshot};

pub(crate) struct Environment<'a> {
    pub catalog: &'a Catalog,
    pub store: Store,
    pub snapshot: Snapshot,
}

impl<'a> Environment<'a> {
    pub fn new(catalog: &'a Catalog, store: Store) -> Self {
        Self { catalog, store, snapshot: Snapshot::default() }
    }
}
