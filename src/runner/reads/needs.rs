//! What some read sets show that their commands need.

use std::{
    collections::{BTreeMap, BTreeSet, HashSet},
    path::{Path, PathBuf},
};

use tempolab_core::digest::Digest;
use tempolab_spec::{Program, files};

use super::{Entry, Probe, Reads, Seen, load_part, names, shared::is_code};
use crate::Store;

#[derive(Default)]
pub(crate) struct Needs {
    /// The project's files, each with whether it is code.
    pub files: BTreeMap<PathBuf, bool>,
    pub written: HashSet<PathBuf>,
    pub outside: BTreeSet<String>,
    /// Runs share most parts of their read sets.
    seen: HashSet<(PathBuf, Digest)>,
}

impl Needs {
    pub fn add(&mut self, reads: &Reads, program: &Program, store: &Store) {
        let path = |name: &str| {
            PathBuf::from(files::within_project(&names::path_from(&program.folder, name)))
        };
        self.written.extend(reads.writes.iter().map(|name| path(name)));
        for &part in &reads.parts {
            if !self.seen.insert((program.folder.clone(), part)) {
                continue;
            }
            for Entry { probe, name, seen, .. } in load_part(part, store).unwrap_or_default() {
                let is_program = match (probe, seen) {
                    (Probe::Path, Seen::File { is_program, .. }) => is_program,
                    (Probe::Path, Seen::Withheld) => false,
                    _ => continue,
                };
                if names::is_local(&name) && !name.contains("site-packages/") {
                    // On some disks every file may be started.
                    let is_code =
                        is_code(&name) || (is_program && Path::new(&name).extension().is_none());
                    self.files.insert(path(&name), is_code);
                } else {
                    self.outside.extend(outside_name(&name, is_program));
                }
            }
        }
    }
}

/// What to call the program, the library or the Python package that a file is or belongs to.
fn outside_name(path: &str, is_program: bool) -> Option<String> {
    let (folder, file) = path.rsplit_once('/')?;
    if let Some((_, within)) = path.split_once("-packages/") {
        let (package, _) = within.split_once('/').or(within.split_once(".py"))?;
        return (!package.contains('.') && !package.starts_with('_'))
            .then(|| format!("the Python package {package}"));
    }
    let is_library = file.starts_with("lib") && (file.contains(".so") || file.ends_with(".dylib"));
    (is_library || (is_program && folder.ends_with("bin"))).then(|| file.to_owned())
}
