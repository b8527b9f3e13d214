//! What counts of all that is in a folder.

use std::{
    fs::{self, Metadata},
    path::{Path, PathBuf},
    sync::LazyLock,
};

use regex::bytes::Regex;
use tempolab_spec::{Paper, files};
use walkdir::WalkDir;

use crate::Store;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    /// All but hidden files.
    Visible,
    /// All but specs, and what git, editors and file managers leave behind.
    AllButSpecs,
}

/// Each file and folder under `root`, with `root` itself, in the order of their names.
pub(crate) fn walk(root: &Path, scope: Scope) -> impl Iterator<Item = (PathBuf, Metadata)> {
    let entries = WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter();
    let counted = entries.filter_entry(move |entry| {
        let name = entry.file_name().to_string_lossy();
        let is_left_out = match scope {
            Scope::Visible => name.starts_with('.'),
            Scope::AllButSpecs => {
                [".git", ".DS_Store"].contains(&&*name)
                    || name.ends_with(".swp")
                    || is_spec(entry.path())
            }
        };
        entry.depth() == 0 || !(is_left_out || is_output(entry.path(), entry.file_type().is_dir()))
    });
    counted
        .flatten()
        .filter_map(|entry| Some((entry.path().to_owned(), entry.path().metadata().ok()?)))
}

/// Whether it is a cache, a report or a half-written file of tempolab's, or a cache of Python's.
pub(crate) fn is_output(path: &Path, is_folder: bool) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let is_report = || {
        fs::read_to_string(path.join("report.json"))
            .is_ok_and(|json| json.contains("tempolab_report"))
    };
    [".tempolab", "__pycache__"].contains(&&*name)
        || name.starts_with(files::UNFINISHED)
        || (is_folder && (Store::is_at(path) || is_report()))
}

/// Any other YAML file may hold a program's settings.
fn is_spec(path: &Path) -> bool {
    static KEYS: LazyLock<[Regex; 2]> = LazyLock::new(|| {
        ["title", "(solvers|instances)"]
            .map(|key| Regex::new(&format!("(?m-u)^{key} *:")).expect("it is valid"))
    });
    let has_keys = || fs::read(path).is_ok_and(|text| KEYS.iter().all(|key| key.is_match(&text)));
    path.ends_with(Paper::FILE) || (files::is_yaml(path) && has_keys())
}
