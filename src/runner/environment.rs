//! All that decides which record answers a stage, besides its job.

use std::{
    collections::{BTreeMap, HashMap},
    path::PathBuf,
    sync::{Arc, Mutex},
};

use tempolab_core::catalog::Catalog;
use tempolab_spec::Program;

use crate::{
    Store,
    digests::Digests,
    locked,
    reads::View,
    snapshot::Snapshot,
    stages::Order,
    store::{Found, Miss},
};

/// Programs that agree in these see the same.
type FolderAndEnv = (PathBuf, BTreeMap<String, String>);

pub(crate) struct Environment<'a> {
    pub catalog: &'a Catalog,
    pub store: Store,
    pub snapshot: Snapshot,
    /// The variables that a cluster has added for this node, which no result is stored for.
    pub node_variables: Vec<String>,
    views: Mutex<HashMap<FolderAndEnv, Arc<View>>>,
}

impl<'a> Environment<'a> {
    /// One for a command that writes nothing to the store.
    pub fn reading(catalog: &'a Catalog, store: Store) -> Self {
        Self::new(catalog, store, false)
    }

    pub fn writing(catalog: &'a Catalog, store: Store) -> Self {
        let adds_notes = !store.is_temporary();
        Self::new(catalog, store, adds_notes)
    }

    fn new(catalog: &'a Catalog, store: Store, adds_notes: bool) -> Self {
        let snapshot = Snapshot::new(Digests::with_notes(store.aside("known"), adds_notes));
        Self { catalog, store, snapshot, node_variables: Vec::new(), views: Mutex::default() }
    }

    /// The machine as `program` sees it. It remembers what it has looked at.
    pub fn view(&self, program: &Arc<Program>) -> Arc<View> {
        let mut views = locked(&self.views);
        let view = views.entry((program.folder.clone(), program.env.clone()));
        view.or_insert_with(|| Arc::new(View::new(program.clone(), self.store.clone(), self)))
            .clone()
    }

    /// The same for a build, with a memory of its own. Its read sets are kept apart from the results.
    pub fn view_for_builds(&self, build: &Arc<Program>) -> View {
        View::new(build.clone(), Store::at(&self.store.aside("builds")), self)
    }

    /// Has read sets checked anew, as they must be after a program may have written something.
    pub fn forget_views(&self) {
        locked(&self.views).clear();
    }

    /// The record under an order's key. For a command, it is the latest whose read set holds.
    pub fn stored(&self, order: &Order) -> Result<Found, Miss> {
        let Some(call) = order.call() else { return self.store.load(order.key) };
        if !call.program.found.unbuilt.is_empty() {
            return Err(Miss::Absent);
        }
        let view = self.view(&call.program);
        let mut miss = Miss::Absent;
        for found in self.store.results(order.key) {
            match found.and_then(|found| Ok((view.changes_since(&found.record, call)?, found))) {
                Ok((changes, found)) if changes.is_empty() => return Ok(found),
                Ok(_) => {}
                Err(flaw) => miss = flaw,
            }
        }
        Err(miss)
    }
}
