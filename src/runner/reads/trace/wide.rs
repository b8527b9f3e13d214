//! What counts as read without being observed: `depends`, and under the wide rule all that might be.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
};

use super::{Listing, Trace};
use crate::{
    digests::Marks,
    reads::{Probe, names},
    tree::{self, Scope},
};

impl Trace<'_> {
    /// Adds `depends`, and the program as tempolab has looked for it.
    pub(in crate::reads) fn add_declared(&mut self) {
        let program = &self.call.program;
        for path in &program.depends {
            self.add_tree(Probe::Declared, &program.folder.join(path));
        }
        let word = &program.words[0];
        let executable = program.found.executable.as_deref();
        if !word.contains('/') {
            let search_path = program.search_path();
            let places = std::env::split_paths(&search_path)
                .map(|folder| program.start().join(folder).join(word));
            for passed in places.take_while(|place| Some(&**place) != executable) {
                self.note(&passed, false);
            }
        }
        if let Some(executable) = executable {
            self.note(executable, false).is_started = true;
        }
    }

    /// Adds the spec's folder, and whatever an argument or a search path names outside it.
    pub(in crate::reads) fn add_everything(&mut self) {
        self.is_wide = true;
        let folder = &self.view.site.folder;
        self.add_tree(Probe::Everything, folder);
        let start = self.call.program.start();
        let mut named: Vec<PathBuf> = vec![start.clone()];
        for word in self.call.arguments() {
            let after_sign = word.split_once('=').map(|(_, value)| value);
            named.extend([&*word].into_iter().chain(after_sign).flat_map(std::env::split_paths));
        }
        for (name, value) in std::env::vars_os() {
            if ["PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "CLASSPATH"]
                .iter()
                .any(|known| name == *known)
            {
                named.extend(std::env::split_paths(&value));
            }
        }
        // A script's modules, and an instance's side files, are beside it.
        let handed = self.handed.files.iter().cloned();
        for path in named.into_iter().map(|path| start.join(path)).chain(handed) {
            let Ok(real) = path.canonicalize() else { continue };
            if super::is_transient(&real) || real.parent().is_none() {
                continue;
            }
            let root = if real.is_dir() { &real } else { real.parent().unwrap_or(&real) };
            let is_too_wide =
                folder.starts_with(root) || names::is_system(&self.view.site.name(root));
            if !is_too_wide && !root.starts_with(folder) {
                self.add_tree(Probe::Everything, root);
            } else if real.is_file() {
                self.note(&path, false);
            }
        }
    }

    fn add_tree(&mut self, probe: Probe, root: &Path) {
        let scope = if probe == Probe::Declared { Scope::Visible } else { Scope::AllButSpecs };
        let mut names = BTreeSet::new();
        for (path, metadata) in tree::walk(root, scope) {
            if metadata.is_file() {
                names.extend(path.strip_prefix(root).map(|name| names::encode(name.as_os_str())));
                self.note(&path, false);
            } else if probe == Probe::Everything {
                let had_bytecode = path.join("__pycache__").exists();
                self.folders.push((path, Marks::of(&metadata), had_bytecode));
            }
        }
        if root.is_dir() {
            self.listings.push(Listing {
                at: 0,
                probe,
                folder: root.to_owned(),
                names: Some(names),
                is_for_import: false,
            });
        } else {
            self.note(root, false);
        }
    }

    /// Whether a file has come or gone in any folder under the wide rule, even if just for a moment.
    pub(super) fn has_stirred_folders(&self) -> bool {
        self.folders.iter().any(|(path, marks, had_bytecode)| {
            let is_same = path.metadata().is_ok_and(|now| Marks::of(&now) == *marks);
            !is_same && *had_bytecode == path.join("__pycache__").exists()
        })
    }
}
