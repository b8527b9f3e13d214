//! Finds and loads the specs that a command's arguments stand for.

use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
};

use tempolab_core::error::{Error, OnFile, Result, unknown};
use walkdir::WalkDir;

use super::{Context, Experiment, Paper};

#[derive(Debug, Default)]
pub struct Project {
    pub experiments: Vec<Experiment>,
    pub papers: Vec<Paper>,
}

pub(super) fn is_yaml(path: &Path) -> bool {
    path.extension().is_some_and(|suffix| suffix == "yaml" || suffix == "yml")
}

/// The YAML files at or under `argument`, each with its path relative to it.
fn files(argument: &Path) -> Result<Vec<(PathBuf, PathBuf)>> {
    if !argument.metadata().on_file("read", argument)?.is_dir() {
        return Ok(vec![(argument.to_owned(), argument.file_name().unwrap_or_default().into())]);
    }
    let walk = WalkDir::new(argument).follow_links(true).sort_by_file_name().into_iter();
    let wanted = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().as_encoded_bytes();
        entry.depth() == 0 || name == Paper::FILE.as_bytes() || !matches!(name, [b'.' | b'_', ..])
    };
    let mut found = Vec::new();
    for entry in walk.filter_entry(wanted) {
        let path = entry.on_file("read", argument)?.into_path();
        if is_yaml(&path) && path.is_file() {
            found.push((path.clone(), path.strip_prefix(argument).unwrap_or(&path).to_owned()));
        }
    }
    match found.is_empty() {
        true => Err(Error::in_file(argument, "there is no YAML file in this folder")),
        false => Ok(found),
    }
}

/// Where two arguments have different files of one name, puts its folder's name in front of all
/// the names of each.
fn keep_apart(arguments: &[PathBuf], found: &mut [Vec<(PathBuf, PathBuf)>]) {
    let mut sources: HashMap<PathBuf, HashSet<PathBuf>> = HashMap::new();
    for (path, name) in found.iter().flatten() {
        sources.entry(name.with_extension("")).or_default().extend(path.canonicalize());
    }
    for (argument, files) in arguments.iter().zip(found).filter(|_| arguments.len() > 1) {
        if files.iter().any(|(_, name)| sources[&name.with_extension("")].len() > 1) {
            let argument = argument.canonicalize().unwrap_or_default();
            let folder = if argument.is_dir() { Some(&*argument) } else { argument.parent() };
            let prefix = Path::new(folder.and_then(Path::file_name).unwrap_or_default());
            files.iter_mut().for_each(|(_, name)| *name = prefix.join(&name));
        }
    }
}

/// Loads every spec under `arguments`. An error has the mistakes of them all.
pub fn load_all(arguments: &[PathBuf], context: &Context) -> Result<Project> {
    let mut project = Project::default();
    let mut errors = Vec::new();
    let mut found = arguments.iter().map(|argument| files(argument)).collect::<Result<Vec<_>>>()?;
    keep_apart(arguments, &mut found);
    for (path, relative) in found.into_iter().flatten() {
        let loaded = if path.ends_with(Paper::FILE) {
            let folder = relative.parent().unwrap_or(Path::new("")).display().to_string();
            project.add_paper(&path, folder)
        } else {
            project.add(&path, &relative.with_extension("").display().to_string(), context)
        };
        errors.extend(loaded.err().map(|error| error.to_string()));
    }
    let profiles: indexmap::IndexSet<_> =
        project.experiments.iter().flat_map(|it| &it.profiles).collect();
    match context.profile {
        _ if !errors.is_empty() => Err(Error::new(errors.join("\n\nerror: "))),
        Some(profile) if !profiles.iter().any(|known| *known == profile) => {
            Err(unknown("profile", profile, profiles).into())
        }
        _ => Ok(project),
    }
}

impl Project {
    fn add_paper(&mut self, path: &Path, name: String) -> Result<()> {
        if self
            .papers
            .iter()
            .any(|other| other.path.canonicalize().ok() == path.canonicalize().ok())
        {
            return Ok(());
        }
        if let Some(other) = self.papers.iter().find(|other| other.name == name) {
            return Err(replaces(path, &other.path));
        }
        self.papers.push(Paper::load(path, name)?);
        Ok(())
    }

    fn add(&mut self, path: &Path, name: &str, context: &Context) -> Result<()> {
        match self.experiments.iter().find(|other| other.name == name) {
            Some(other) if other.path.canonicalize().ok() == path.canonicalize().ok() => {}
            Some(other) => return Err(replaces(path, &other.path)),
            None if name.split('/').any(|part| matches!(part, "" | "." | "..")) => {
                return Err(Error::in_file(
                    path,
                    "a spec's file name needs a stem, which names its report",
                ));
            }
            None => self.experiments.push(super::load(path, name, context)?),
        }
        Ok(())
    }
}

fn replaces(path: &Path, other: &Path) -> Error {
    Error::in_file(
        path,
        format_args!(
            "its report would replace that of {}; rename one, or name a folder above both",
            other.display()
        ),
    )
}
