//! Finds and reads the specs that a command's arguments stand for.

use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
};

use indexmap::{IndexMap, IndexSet};
use tempolab_core::{
    catalog::Catalog,
    error::{Error, OnFile, Result, unknown},
};
use walkdir::WalkDir;

use crate::{
    Context, Expansion, Experiment, Facts, Paper, Spec, Step, Variant, source::Source,
    survey::ReadFile,
};

/// The specs of one command, each parsed and resolved.
pub struct Specs<'c> {
    pub(crate) catalog: &'c Catalog,
    /// A file that cannot be read at all is an error, which is told along with the others' mistakes.
    specs: Vec<Result<Spec<'c>>>,
    papers: Vec<Paper>,
}

/// The same under one [`Variant`], with their runs.
#[derive(Debug)]
pub struct Project {
    pub experiments: Vec<Experiment>,
    pub papers: Vec<Paper>,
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
        // A link to nothing matters only where it is named as a spec is.
        let is_dangling = |path: &Path| !path.exists() && !crate::files::is_yaml(path);
        if entry.as_ref().is_err_and(|error| error.path().is_some_and(is_dangling)) {
            continue;
        }
        let path = entry.on_file("read", argument)?.into_path();
        if crate::files::is_yaml(&path) && path.is_file() {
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

impl<'c> Specs<'c> {
    /// Reads every spec under `arguments`.
    pub fn read(arguments: &[PathBuf], context: &Context<'c, '_>) -> Result<Self> {
        let mut found =
            arguments.iter().map(|argument| files(argument)).collect::<Result<Vec<_>>>()?;
        keep_apart(arguments, &mut found);
        let mut all = Self { catalog: context.catalog, specs: Vec::new(), papers: Vec::new() };
        let mut paths = Vec::new();
        for (path, relative) in found.into_iter().flatten() {
            let added = if std::path::absolute(&path).is_ok_and(|whole| whole.to_str().is_none()) {
                // Paths travel to workers as JSON.
                Err(Error::in_file(&path, "the path is not valid UTF-8"))
            } else if path.ends_with(Paper::FILE) {
                all.add_paper(
                    &path,
                    relative.parent().unwrap_or(Path::new("")).display().to_string(),
                )
            } else {
                all.add(&path, relative.with_extension("").display().to_string(), context)
            };
            all.specs.extend(added.err().map(Err));
            paths.resize(all.specs.len(), path);
        }
        // A file that is included is no spec, though it may stand among them.
        let included: Vec<_> =
            all.specs.iter().flatten().flat_map(|it| it.source.included_paths()).collect();
        let is_spec = |path: &PathBuf| !included.iter().any(|other| is_same_file(other, path));
        if paths.iter().any(is_spec) {
            let mut paths = paths.iter();
            all.specs.retain(|_| paths.next().is_some_and(is_spec));
        }
        Ok(all)
    }

    fn add_paper(&mut self, path: &Path, name: String) -> Result<()> {
        if self.papers.iter().any(|other| is_same_file(&other.path, path)) {
            return Ok(());
        }
        if let Some(other) = self.papers.iter().find(|other| other.name == name) {
            return Err(replaces(path, &other.path));
        }
        self.papers.push(Paper::load(path, name)?);
        Ok(())
    }

    fn add(&mut self, path: &Path, name: String, context: &Context<'c, '_>) -> Result<()> {
        match self.specs.iter().flatten().find(|other| other.name == name) {
            Some(other) if is_same_file(&other.source.path, path) => {}
            Some(other) => return Err(replaces(path, &other.source.path)),
            None if name.split('/').any(|part| matches!(part, "" | "." | "..")) => {
                let cause = "a spec's file name needs a stem, which names its report";
                return Err(Error::in_file(path, cause));
            }
            None => self.specs.push(Ok(Spec::read(path, name, context)?)),
        }
        Ok(())
    }

    /// The names of their profiles, besides the default one.
    pub fn profiles(&self) -> IndexSet<&str> {
        let specs = self.specs.iter().flatten();
        specs.flat_map(|spec| &spec.resolved.syntax.profiles).map(String::as_str).collect()
    }

    /// The runs of each spec that could be read, or all that they need first.
    pub(crate) fn expand(
        &self,
        variant: Variant,
        facts: &Facts,
    ) -> Expansion<Vec<(Experiment, Source)>> {
        let mut expanded = Vec::new();
        let mut needs = IndexSet::new();
        for spec in self.specs.iter().flatten() {
            match spec.expand(variant, facts) {
                Expansion::Runs(runs) => expanded.push(runs),
                Expansion::Needs(own) => needs.extend(own),
            }
        }
        match needs.is_empty() {
            true => Expansion::Runs(expanded),
            false => Expansion::Needs(needs.into_iter().collect()),
        }
    }

    /// The project of those runs. An error has the mistakes of all specs, with those that `files` show.
    pub(crate) fn conclude(
        &self,
        expanded: Vec<(Experiment, Source)>,
        variant: Variant,
        files: &mut IndexMap<Step, ReadFile>,
    ) -> Result<Project> {
        let mut expanded = expanded.into_iter();
        let mut experiments = Vec::new();
        let mut errors = Vec::new();
        for spec in &self.specs {
            let concluded = spec.as_ref().map_err(Error::clone).and_then(|spec| {
                let (experiment, source) = expanded.next().expect("each sound spec was expanded");
                spec.hold_against(&experiment, files, &source);
                source.finish(Some(experiment))
            });
            match concluded {
                Ok(experiment) => experiments.push(experiment),
                Err(error) => errors.push(error),
            }
        }
        together(errors)?;
        match variant.profile {
            Some(name) if !self.profiles().contains(name) => {
                Err(unknown("profile", name, self.profiles()).into())
            }
            _ => Ok(Project { experiments, papers: self.papers.clone() }),
        }
    }

    /// Finds the mistakes of `project` that these files show.
    pub(crate) fn hold_against(
        &self,
        project: &Project,
        files: &mut IndexMap<Step, ReadFile>,
    ) -> Result<()> {
        let mut errors = Vec::new();
        for (spec, experiment) in self.specs.iter().flatten().zip(&project.experiments) {
            let source = spec.source.clone();
            spec.hold_against(experiment, files, &source);
            errors.extend(source.finish(Some(())).err());
        }
        together(errors)
    }
}

fn together(errors: Vec<Error>) -> Result<()> {
    let texts: Vec<_> = errors.iter().map(Error::to_string).collect();
    if texts.is_empty() { Ok(()) } else { Err(Error::new(texts.join("\n\nerror: "))) }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    one.canonicalize().ok() == other.canonicalize().ok()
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
