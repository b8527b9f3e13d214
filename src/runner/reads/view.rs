//! The machine as a command would see it now.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    fs::{self, Metadata},
    os::unix::fs::PermissionsExt,
    path::Path,
    sync::{Arc, Mutex},
};

use tempolab_core::{digest::Digest, error::Result};
use tempolab_spec::Program;

use super::{
    Entry, Probe, Reads, Seen,
    changes::CheckedPart,
    installation,
    names::{self, Site},
    store_parts, variables,
};
use crate::{
    Store,
    digests::Digests,
    environment::Environment,
    tree::{self, Scope},
};

/// The loader's index. It changes with any package, so only the libraries that were loaded count.
pub(super) const LIBRARY_INDEX: &str = "/etc/ld.so.cache";

pub(crate) struct View {
    pub(super) site: Site,
    /// One of the programs that have this folder and `env`.
    pub(super) program: Arc<Program>,
    pub(super) store: Store,
    pub(super) digests: Arc<Digests>,
    pub(super) search_path: Digest,
    variables: BTreeMap<String, Seen>,
    pub(super) checked: Mutex<HashMap<Digest, Arc<CheckedPart>>>,
}

impl View {
    pub fn new(program: Arc<Program>, store: Store, environment: &Environment) -> Self {
        Self {
            site: Site::of(&program),
            store,
            digests: environment.snapshot.digests.clone(),
            search_path: Digest::of(program.search_path().as_encoded_bytes()),
            variables: variables::inherited_by(&program, &environment.node_variables),
            checked: Mutex::default(),
            program,
        }
    }

    pub(super) fn look(&self, probe: Probe, name: &str) -> Seen {
        self.look_at(probe, name, &self.site.path(name))
    }

    /// The same, if `name` stands for `path`.
    pub(super) fn look_at(&self, probe: Probe, name: &str, path: &Path) -> Seen {
        let place = |path: &Path| Seen::Place(self.site.name(path));
        let seen = match probe {
            Probe::Path => path.metadata().ok().map(|metadata| self.content(path, &metadata)),
            Probe::Target => {
                let dangling = || path.read_link().map(|target| path.with_file_name(target));
                path.canonicalize().or_else(|_| dangling()).ok().map(|target| place(&target))
            }
            Probe::Listing => listing(path).map(Seen::Names),
            Probe::Modules => listing(path).map(|names| Seen::Names(modules_among(names))),
            Probe::Library => Some(Seen::Names(places_of_library(name))),
            Probe::Declared => files_under(path, Scope::Visible),
            Probe::Everything => files_under(path, Scope::AllButSpecs),
            Probe::Installation => {
                Some(Seen::Value { sha256: installation::digest(path), is_plain: true })
            }
            // `/bin` is often `/usr/bin`, but the link that is a program may decide what that loads.
            Probe::Program => (self.program.locate(name).ok())
                .map(|found| place(&names::real(&found.with_file_name("")).join(name))),
            Probe::Variables => Some(Seen::Names(self.variables.keys().cloned().collect())),
            Probe::Variable => self.variables.get(name).cloned(),
        };
        seen.unwrap_or(Seen::Nothing)
    }

    pub(super) fn content(&self, path: &Path, metadata: &Metadata) -> Seen {
        match self.digests.file(path, metadata) {
            Some(sha256) => {
                let is_program = metadata.permissions().mode() & 0o111 != 0;
                Seen::File { sha256, bytes: metadata.len(), is_program }
            }
            None if metadata.is_dir() => Seen::Folder,
            None => Seen::Special,
        }
    }

    pub(super) fn entry(&self, probe: Probe, name: String) -> Entry {
        Entry {
            probe,
            seen: self.look(probe, &name),
            name,
            is_anchored: false,
            may_be_absent: false,
        }
    }

    /// Stores a read set of these paths and programs, and of the variables.
    pub(super) fn store(&self, mut entries: Vec<Entry>, reads: Reads) -> Result<Reads> {
        entries.push(self.entry(Probe::Variables, String::new()));
        entries.extend(self.variables.keys().map(|name| self.entry(Probe::Variable, name.clone())));
        Ok(Reads {
            parts: store_parts(entries, &self.store)?,
            origin: Some(self.site.folder.clone()).filter(|folder| folder.to_str().is_some()),
            search_path: Some(self.search_path),
            ..reads
        })
    }
}

pub(super) fn listing(folder: &Path) -> Option<BTreeSet<String>> {
    Some(folder.read_dir().ok()?.flatten().map(|entry| names::encode(&entry.file_name())).collect())
}

/// Files of code, folders that may be packages, and the `.pth` files that Python runs at its start.
pub(super) fn modules_among(mut names: BTreeSet<String>) -> BTreeSet<String> {
    names.retain(|name| {
        name.rsplit_once('.').is_none_or(|(_, suffix)| ["py", "pyc", "so", "pth"].contains(&suffix))
    });
    names
}

/// The index ends in a table of strings.
fn places_of_library(name: &str) -> BTreeSet<String> {
    let index = fs::read(LIBRARY_INDEX).unwrap_or_default();
    let ending = format!("/{name}\0");
    let place = |at: usize| {
        let start = memchr::memrchr(0, &index[..at]).map_or(0, |end| end + 1);
        String::from_utf8_lossy(&index[start..at + ending.len() - 1]).into_owned()
    };
    memchr::memmem::find_iter(&index, &ending).map(place).collect()
}

fn files_under(folder: &Path, scope: Scope) -> Option<Seen> {
    let files = tree::walk(folder, scope).filter(|(_, metadata)| metadata.is_file());
    let names = files
        .filter_map(|(path, _)| Some(names::encode(path.strip_prefix(folder).ok()?.as_os_str())));
    folder.is_dir().then(|| Seen::Names(names.collect()))
}
