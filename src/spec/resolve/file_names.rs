//! The files that `file` stands for, and the names of their instances.

use std::{
    collections::HashSet,
    path::{Component, Path, PathBuf},
};

use indexmap::{IndexMap, IndexSet};
use tempolab_core::error::{Error, Result};

use super::{Origin, ResolvedInstance, Resolver};
use crate::{
    Presence, UserFile, files,
    parse::instances::{Format, InstanceSyntax},
};

/// A file of an entry, and what its instance is called.
pub(crate) struct NamedFile {
    pub file: UserFile,
    pub name: String,
}

impl Resolver<'_, '_> {
    pub(super) fn files(&mut self, given: &str, entry: &InstanceSyntax) -> Option<Vec<NamedFile>> {
        let is_raw = entry.origin.format == Some(Format::Raw);
        let must_exist = self.needs_files(&entry.profiles);
        let span = &entry.origin.span;
        let plain = self.source.folder().join(given);
        let paths = if plain.exists() || !given.contains(['*', '?', '[']) {
            vec![plain.clone()]
        } else {
            self.source.at(span, self.matches(given, is_raw))?
        };
        if must_exist && paths.is_empty() {
            return self
                .source
                .fail(span.clone(), format!("no file matches {}", files::shown(&plain).display()));
        }
        if must_exist && is_raw && !paths[0].exists() {
            return self.source.fail(span.clone(), "there is no such file or folder");
        }
        self.vocabulary.has_unknown_names |= paths.is_empty() || !self.context.needs_files();
        let files = paths.iter().map(|path| UserFile::at(path));
        Some(files.zip(names(&paths)).map(|(file, name)| NamedFile { file, name }).collect())
    }

    /// What a glob matches on disk. For a report, what it matches among the stored results counts too.
    fn matches(&self, glob: &str, takes_folders: bool) -> Result<Vec<PathBuf>> {
        let options = glob::MatchOptions {
            require_literal_leading_dot: true,
            require_literal_separator: true,
            ..Default::default()
        };
        let folder = glob::Pattern::escape(&self.source.folder().display().to_string());
        let pattern = Path::new(&folder).join(glob);
        let mut found = on_disk(&pattern, options)?;
        found.retain(|path| takes_folders || path.is_file());
        if let Presence::Optional(stored) = self.context.presence
            && found.is_empty()
        {
            let pattern =
                glob::Pattern::new(&files::within_project(&pattern)).map_err(Error::new)?;
            let stored = stored().into_iter();
            found.extend(stored.filter(|it| pattern.matches_with(it, options)).map(PathBuf::from));
            found.sort();
        }
        Ok(found)
    }

    /// Keeps apart the files of different entries that have one stem, and learns every name.
    pub(super) fn name_instances(&mut self, entries: &mut [Option<ResolvedInstance>]) {
        let mut alike: IndexMap<String, Vec<&mut NamedFile>> = IndexMap::new();
        for entry in entries.iter_mut().flatten().filter(|entry| entry.syntax.name.is_none()) {
            if let Origin::Files(files) = &mut entry.origin.what {
                for file in files {
                    alike.entry(file.name.clone()).or_default().push(file);
                }
            }
        }
        for files in alike.into_values() {
            let distinct: IndexSet<PathBuf> =
                files.iter().map(|it| it.file.name.clone().into()).collect();
            if distinct.len() > 1 {
                let names = names(&Vec::from_iter(distinct.iter().cloned()));
                for file in files {
                    let at = distinct.get_index_of(Path::new(&file.file.name));
                    file.name.clone_from(&names[at.expect("it is one of them")]);
                }
            }
        }
        for entry in entries.iter().flatten() {
            for case in &entry.syntax.origin.sweep.cases {
                for file in 0..entry.file_count() {
                    self.vocabulary.instance_names.insert(entry.name(file, case.name.as_deref()));
                }
            }
        }
    }
}

/// The paths that match. A name that is not UTF-8 is an error if it would.
fn on_disk(pattern: &Path, options: glob::MatchOptions) -> Result<Vec<PathBuf>> {
    // The library panics on such a name if it has to look for a leading dot itself.
    let loose = glob::MatchOptions { require_literal_leading_dot: false, ..options };
    let list = |pattern: &Path| -> Result<Vec<PathBuf>> {
        let paths = glob::glob_with(&pattern.display().to_string(), loose).map_err(Error::new)?;
        Ok(paths.flatten().collect())
    };
    let plain = |path: &Path| {
        let parts = path.components().filter(|part| *part != Component::CurDir);
        parts.collect::<PathBuf>().display().to_string()
    };
    let whole = glob::Pattern::new(&plain(pattern)).map_err(Error::new)?;
    let is_match = |path: &PathBuf| whole.matches_with(&plain(path), options);
    for folder in list(&pattern.with_file_name("."))? {
        let mut paths = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        if let Some(path) = paths.find(|path| path.to_str().is_none() && is_match(path)) {
            return Err(format!("the name of {} is not UTF-8; rename it", plain(&path)).into());
        }
    }
    Ok(list(pattern)?.into_iter().filter(is_match).collect())
}

/// The files' stems, or if two are alike, their paths below the folder that all share.
fn names(files: &[PathBuf]) -> Vec<String> {
    let stems: Vec<_> = files.iter().map(|file| stem(file)).collect();
    if are_distinct(&stems) {
        return stems;
    }
    let mut folders = files[0].ancestors().skip(1);
    let root = folders.find(|folder| files.iter().all(|file| file.starts_with(folder)));
    let below: Vec<&Path> = files
        .iter()
        .map(|file| file.strip_prefix(root.unwrap_or(Path::new(""))).unwrap_or(file))
        .collect();
    let short: Vec<_> =
        below.iter().map(|it| it.with_file_name(stem(it)).display().to_string()).collect();
    if are_distinct(&short) {
        return short;
    }
    below.iter().map(|file| file.display().to_string()).collect()
}

fn are_distinct(names: &[String]) -> bool {
    HashSet::<&String>::from_iter(names).len() == names.len()
}

/// A file's name without its suffixes for format and packing.
fn stem(file: &Path) -> String {
    const PACKINGS: [&str; 5] = ["gz", "zip", "bz2", "xz", "zst"];
    let is_packed = file.extension().is_some_and(|suffix| PACKINGS.iter().any(|it| suffix == *it));
    let unpacked = if is_packed { file.with_extension("") } else { file.to_owned() };
    unpacked.file_stem().unwrap_or_default().display().to_string()
}
