//! The installation that a program is part of, for a command that is not observed.

use std::{
    collections::HashMap,
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
    sync::{LazyLock, Mutex},
};

use tempolab_core::digest::{Digest, KeyHasher};
use walkdir::WalkDir;

use crate::locked;

/// The folders beside `bin` that have code. A manager such as pyenv keeps it under the last two.
const FOLDERS: [&str; 7] = ["bin", "lib", "lib64", "libexec", "share", "installs", "versions"];
/// Programs of all kinds share these.
const SHARED: [&str; 5] = ["/", "/usr", "/usr/local", "/opt/homebrew", "/opt/local"];

/// A digest of the names, sizes and dates of its files. It is taken once in a process.
pub(super) fn digest(program: &Path) -> Digest {
    static KNOWN: LazyLock<Mutex<HashMap<PathBuf, Digest>>> = LazyLock::new(Mutex::default);
    *locked(&KNOWN).entry(program.to_owned()).or_insert_with(|| {
        let name = program.file_name().unwrap_or_default().to_string_lossy();
        let family = name.trim_end_matches(|c: char| !c.is_alphabetic()).trim_end_matches("script");
        let mut fields = KeyHasher::default();
        for prefix in prefixes(program) {
            // Of a shared one, it takes the libraries at the top, and all that is named like the program.
            let is_shared = SHARED.iter().any(|shared| prefix == Path::new(shared))
                || prefix.ends_with(".local");
            for folder in FOLDERS.map(|folder| prefix.join(folder)) {
                add_files(&folder, is_shared.then_some(family), &mut fields);
            }
        }
        fields.digest()
    })
}

/// Those of the program and of what it links to, and the places where users add to a shared one.
fn prefixes(program: &Path) -> Vec<PathBuf> {
    let both = [Some(program.to_owned()), program.canonicalize().ok()].into_iter().flatten();
    let mut prefixes: Vec<_> =
        both.filter_map(|path| Some(path.parent()?.parent()?.to_owned())).collect();
    prefixes.push("/usr/local".into());
    prefixes.extend(tempolab_spec::privacy::home().map(|home| home.join(".local")));
    prefixes.sort();
    prefixes.dedup();
    prefixes
}

fn add_files(folder: &Path, family: Option<&str>, fields: &mut KeyHasher) {
    let is_shared_data = family.is_some() && folder.ends_with("share");
    let walk = WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter();
    let counted = walk.filter_entry(|entry| {
        let top = entry.path().strip_prefix(folder).unwrap_or(entry.path()).to_string_lossy();
        let is_own = family.is_none_or(|family| top.starts_with(family));
        entry.file_name() != "__pycache__" && (is_own || (entry.depth() <= 2 && !is_shared_data))
    });
    for entry in counted.flatten().filter(|entry| !entry.file_type().is_dir()) {
        if let (Ok(name), Ok(marks)) =
            (entry.path().strip_prefix(folder), entry.path().symlink_metadata())
        {
            let marks = (marks.size(), marks.mtime(), marks.mtime_nsec());
            fields.add(&name.to_string_lossy(), format_args!("{marks:?}"));
        }
    }
}
