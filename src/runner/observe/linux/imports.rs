//! Tells Python's search for modules from a program that reads through a folder.
//!
//! Both list the folder with the same calls. But the importer looks the folder up first: twice if it
//! has never listed it, and else once, to find that it has changed. Afterwards it looks up a module
//! there, or the next folder of its path. Any other listing counts in full.

use std::path::{Path, PathBuf};

use hashbrown::HashMap;

use crate::{
    digests::Marks,
    reads::{Access, Use},
};

#[derive(Default)]
pub(super) struct Imports {
    /// Each thread that has started Python.
    threads: HashMap<u32, Importer>,
}

#[derive(Default)]
struct Importer {
    /// The path of its last calls, if they were lookups, and how many there were.
    looked_up: Option<(PathBuf, usize)>,
    /// The folder that it has just listed as the importer would.
    listed: Option<PathBuf>,
    /// Each folder as it was when last listed.
    known: HashMap<PathBuf, Marks>,
}

impl Imports {
    /// Takes a thread's next access. It gives the folder that the one before has listed for an import.
    pub fn follow(&mut self, thread: u32, access: &Access) -> Option<PathBuf> {
        let Access { kind, path, is_absolute } = access;
        // Every Python loads this package first.
        if access.is_in("encodings") {
            self.threads.entry(thread).or_default();
        }
        let importer = self.threads.get_mut(&thread)?;
        let is_lookup = *kind == Use::LookUp && *is_absolute;
        let imported = importer.listed.take().filter(|folder| {
            (is_lookup && goes_on_importing(folder, path))
                || folder.to_string_lossy().ends_with("-packages")
        });
        let lookups = importer
            .looked_up
            .take()
            .filter(|(last, _)| last.as_os_str() == path.as_os_str())
            .map_or(0, |(_, count)| count);
        if is_lookup {
            importer.looked_up = Some((path.clone(), lookups + 1));
        } else if *kind == Use::Read
            && lookups > 0
            && let Some(now) = path.metadata().ok().filter(|folder| folder.is_dir())
        {
            let is_importer = match importer.known.insert(path.clone(), Marks::of(&now)) {
                _ if path.to_string_lossy().ends_with("-packages") => true,
                Some(earlier) => earlier != Marks::of(&now),
                None => lookups >= 2,
            };
            importer.listed = is_importer.then(|| path.clone());
        }
        imported
    }
}

fn goes_on_importing(folder: &Path, next: &Path) -> bool {
    let has_suffix =
        |suffixes: &[&str]| suffixes.iter().any(|suffix| next.extension() == Some(suffix.as_ref()));
    if next.starts_with(folder) {
        has_suffix(&["py", "pyc", "so"])
    } else {
        has_suffix(&["zip"]) || next.is_dir()
    }
}
