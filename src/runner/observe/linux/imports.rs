//! Tells Python's search for modules from a program that reads through a folder.
//!
//! Both list the folder with the same calls, so this goes by the calls around them. The importer looks
//! the folder up first: twice if it has never listed it, and else once, to find that it has changed.
//! Afterwards it looks up a module there, or the next folder of its path. And the folder is the
//! script's own, or one from which a module is loaded. Any other listing counts in full.

use std::path::{Path, PathBuf};

use hashbrown::{HashMap, HashSet};

use crate::{
    digests::Marks,
    reads::{Access, Use},
};

#[derive(Default)]
pub(super) struct Imports {
    /// Each thread that has started Python.
    threads: HashMap<u32, Importer>,
    /// The listings that the importer may have made, by the numbers of their accesses.
    listings: Vec<(usize, PathBuf)>,
    /// The folders that are known to be searched for modules.
    searched: HashSet<PathBuf>,
}

#[derive(Default)]
struct Importer {
    /// The path of its last calls, if they were lookups, and how many there were.
    looked_up: Option<(PathBuf, usize)>,
    listed: Option<Listed>,
    /// Each folder as it was when last listed.
    known: HashMap<PathBuf, Marks>,
}

/// A listing that has just been made, after a lookup of its folder.
struct Listed {
    number: usize,
    folder: PathBuf,
    /// Whether the importer would have known the folder's names already.
    is_needless: bool,
}

impl Imports {
    /// Takes a thread's next access, which has this number among all.
    pub fn follow(&mut self, thread: u32, number: usize, access: &Access) {
        let Access { kind, path, is_absolute } = access;
        // Every Python loads this package first.
        if access.is_in("encodings") {
            self.threads.entry(thread).or_default();
        }
        let Some(importer) = self.threads.get_mut(&thread) else { return };
        if access.is_in("__pycache__") && !is_of_python(path) {
            // The module's folder, and the one that has its package.
            self.searched.extend(path.ancestors().skip(2).take(2).map(Path::to_owned));
        }
        let is_lookup = *kind == Use::LookUp && *is_absolute;
        if let Some(listed) = importer.listed.take()
            && (is_of_packages(&listed.folder) || (is_lookup && listed.goes_on_with(path)))
        {
            self.listings.push((listed.number, listed.folder));
        }
        let last =
            importer.looked_up.take().filter(|(last, _)| last.as_os_str() == path.as_os_str());
        let lookups = last.map_or(0, |(_, count)| count);
        if is_lookup {
            importer.looked_up = Some((path.clone(), lookups + 1));
        } else if *kind == Use::Read
            && lookups > 0
            && let Some(now) = path.metadata().ok().filter(|folder| folder.is_dir())
        {
            // The script's folder is searched before any other of the user's, after a third lookup.
            if lookups >= 3 && importer.known.keys().all(|folder| is_of_python(folder)) {
                self.searched.insert(path.clone());
            }
            let is_needless = match importer.known.insert(path.clone(), Marks::of(&now)) {
                Some(earlier) => earlier == Marks::of(&now),
                None => lookups < 2,
            };
            importer.listed = Some(Listed { number, folder: path.clone(), is_needless });
        }
    }

    /// The numbers of the accesses that have listed a folder only for its modules.
    pub fn finish(self) -> Vec<usize> {
        let is_searched = |folder: &PathBuf| self.searched.contains(folder) || is_of_python(folder);
        self.listings
            .iter()
            .filter(|(_, folder)| is_searched(folder))
            .map(|&(number, _)| number)
            .collect()
    }
}

impl Listed {
    fn goes_on_with(&self, next: &Path) -> bool {
        if self.is_needless {
            // `importlib.metadata` walks the path too, and finds only what describes a package.
            let path = std::env::var_os("PYTHONPATH").unwrap_or_default();
            let is_on_path = std::env::split_paths(&path).any(|folder| folder == next);
            return next != self.folder
                && (is_on_path
                    || next
                        .extension()
                        .is_some_and(|suffix| suffix == "zip" && is_of_python(next)));
        }
        let has_suffix = |suffixes: &[&str]| {
            suffixes.iter().any(|suffix| next.extension() == Some(suffix.as_ref()))
        };
        if next.starts_with(&self.folder) {
            has_suffix(&["py", "pyc", "so"])
        } else {
            has_suffix(&["zip"]) || next.is_dir()
        }
    }
}

fn is_of_python(path: &Path) -> bool {
    let path = path.to_string_lossy();
    path.contains("/lib/python") || path.contains("/lib64/python")
}

fn is_of_packages(folder: &Path) -> bool {
    folder.as_os_str().as_encoded_bytes().ends_with(b"-packages")
}
