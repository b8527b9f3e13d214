//! Finds the results of store version 1, which release 0.1 wrote. They are shown, but never reused.
//!
//! Its records do not say what they are. Each has digests of its instance, its solver and its seeds,
//! and lists the fingerprints that went into those. So they are found by computing those digests
//! just as that release did. Nothing here may change.

use std::{
    collections::{HashMap, HashSet},
    fmt::Display,
    path::{Path, PathBuf},
};

use tempolab_core::{
    catalog::{Args, Param, Terminals},
    digest::{Digest, KeyHasher},
};
use tempolab_spec::{
    Method, OutsideSolver, Planned, Step, fill,
    results::{Doubt, Outcome},
};

use super::{
    Store,
    store::{Item, Shelf},
};
use crate::{environment::Environment, store::KeyParts};

/// The parameters that each generator and solver had in that release, and under `file` the readers.
const PARAMETERS: &str = include_str!("parameters.txt");

#[derive(Default)]
pub(super) struct Version1 {
    by_question: HashMap<Digest, Vec<(Digest, KeyParts)>>,
    fingerprint_lists: HashSet<Vec<String>>,
}

/// One thing that went into a digest.
enum Part {
    Text(String, String),
    /// A file by its role, with the digest of its bytes if it is still there.
    File(String, PathBuf, Option<Digest>),
    /// The digest of a dependency, which is not part of the question.
    Dependency(Option<Digest>),
    /// The next of the record's fingerprints.
    Code,
}

fn text(name: &str, value: impl Display) -> Part {
    Part::Text(name.to_owned(), value.to_string())
}

/// Puts the parts of one run together.
struct Recipe<'a> {
    planned: Planned<'a>,
    environment: &'a Environment<'a>,
}

impl Version1 {
    pub fn read(store: &Store) -> Self {
        let mut all = Self::default();
        for file in store.scan(Shelf::VERSION_1).flatten() {
            if let (Item::Version1(record), Some((_, key))) = (file.item, file.place) {
                all.fingerprint_lists.insert(record.0.code.clone());
                all.by_question.entry(record.0.question).or_default().push((key, record.0));
            }
        }
        all
    }

    /// The stored result of a run.
    pub fn find(&self, planned: Planned, environment: &Environment) -> Option<Outcome> {
        if self.by_question.is_empty() || planned.run.is_pending || planned.solver.check.is_some() {
            return None;
        }
        let recipe = Recipe { planned, environment };
        let seed = planned.seed();
        let instance = recipe.instance()?;
        let solver = recipe.solver()?;
        let instance_seed = planned.instance.random.then_some(planned.instance.seed);
        let seeds =
            KeyHasher::default().add("seeds", format_args!("{instance_seed:?} {seed:?}")).digest();

        let mut found = Vec::new();
        for fingerprints in &self.fingerprint_lists {
            let mut code = fingerprints.iter();
            if let Some((instance, solver)) =
                content(&instance, &mut code).zip(content(&solver, &mut code))
            {
                let key = KeyHasher::default()
                    .add("instance", instance)
                    .add("solver", solver)
                    .add("seeds", seeds)
                    .digest();
                found.push((key, Doubt::EarlierRelease));
            }
        }
        // Without its files, a run is still known by their paths.
        for (key, parts) in
            self.by_question.get(&question(instance.iter().chain(&solver))).into_iter().flatten()
        {
            let mut code = parts.code.iter();
            let has_instance =
                content(&instance, &mut code).is_none_or(|digest| digest == parts.instance);
            let mut code = parts
                .code
                .iter()
                .skip(instance.iter().filter(|it| matches!(it, Part::Code)).count());
            let doubt = match content(&solver, &mut code) {
                Some(digest) if digest != parts.solver => {
                    Doubt::OutOfDate("its program changed since an earlier release".to_owned())
                }
                _ => Doubt::EarlierRelease,
            };
            found.extend((has_instance && parts.seeds == seeds).then_some((*key, doubt)));
        }
        found.into_iter().find_map(|(key, doubt)| {
            // A record of this version has the facts of its instance, and so is a whole outcome.
            let (_, outcome): (KeyParts, Outcome) =
                environment.store.read(Shelf::VERSION_1, key)?;
            Some(Outcome {
                key: Some(key),
                doubt: Some(doubt),
                ..outcome.under(planned.solver.limits)
            })
        })
    }
}

/// `None` if a file is gone, or the fingerprints are too few.
fn content<'c>(parts: &[Part], code: &mut impl Iterator<Item = &'c String>) -> Option<Digest> {
    let mut fields = KeyHasher::default();
    for part in parts {
        match part {
            Part::Text(name, value) => fields.add(name, value),
            Part::File(name, _, digest) => fields.add(name, (*digest)?),
            Part::Dependency(digest) => fields.add("depends", (*digest)?),
            Part::Code => fields.add("code", code.next()?),
        };
    }
    Some(fields.digest())
}

fn question<'p>(parts: impl Iterator<Item = &'p Part>) -> Digest {
    let mut fields = KeyHasher::default();
    for part in parts {
        match part {
            Part::Text(name, value) => fields.add(name, value),
            Part::File(name, path, _) => fields.add(name, path.display()),
            Part::Dependency(_) | Part::Code => continue,
        };
    }
    fields.digest()
}

/// `args` without the parameters that came after the release, as long as they have their defaults.
fn as_released(args: &Args, params: &[Param], owners: &[&str]) -> Args {
    let lines = PARAMETERS.lines().filter_map(|line| line.split_once(':'));
    let released: Vec<_> =
        lines.filter(|(owner, _)| owners.contains(owner)).map(|(_, names)| names).collect();
    let is_new = |name: &str| {
        !released.is_empty() && released.iter().all(|names| names.split(' ').all(|it| it != name))
    };
    let mut kept = args.clone();
    kept.retain(|name| {
        !is_new(name)
            || params.iter().all(|it| it.name != name || it.default.as_ref() != args.get(name))
    });
    kept
}

impl Recipe<'_> {
    fn file(&self, role: &str, path: &Path) -> Part {
        let state = self.environment.snapshot.state(path);
        Part::File(role.to_owned(), path.to_owned(), state.map(|state| state.digest))
    }

    fn instance(&self) -> Option<Vec<Part>> {
        let point = self.planned.instance;
        let mut parts = Vec::new();
        let (inputs, params, owner) = match &point.steps[..] {
            _ if point.question.nth_source.is_some() => return None,
            [Step::Generate { name, inputs, .. }] => {
                let recipe = inputs.recipe(name, self.environment.catalog).ok()?;
                parts.extend(
                    recipe
                        .part_names()
                        .into_iter()
                        .flat_map(|name| [text("generator", name), Part::Code]),
                );
                (inputs, recipe.params(), name.as_str())
            }
            [Step::Read { file: Some(file), inputs }] => {
                parts.extend([self.file("file", &file.path), Part::Code]);
                (
                    inputs,
                    tempolab_formats::undirected_by_default(tempolab_formats::params()),
                    "file",
                )
            }
            _ => return None,
        };
        let mut terminals = point.columns.args.clone();
        terminals.retain(Terminals::has);
        let args = inputs.with_paths().over(&terminals).complete(&params).ok()?;
        for (name, value) in as_released(&args, &params, &[owner]).iter() {
            match inputs.files.iter().find(|(parameter, _)| parameter == name) {
                Some((_, file)) => parts.push(self.file(name, &file.path)),
                None if name == "topology" => {}
                None => parts.push(text(name, value)),
            }
        }
        parts.push(text("repeat", point.repeat));
        Some(parts)
    }

    fn solver(&self) -> Option<Vec<Part>> {
        let Planned { run, solver, .. } = self.planned;
        let (mut parts, args) = match &solver.method {
            Method::Solver(name) => {
                let params = &self.environment.catalog.solver(name).ok()?.about.params;
                (vec![text("solver", name), Part::Code], as_released(&run.args, params, &[name]))
            }
            Method::Nothing => return None,
            Method::Program(outside) => {
                let problem = outside.problem.as_deref();
                let params = problem
                    .and_then(|name| self.environment.catalog.problem(name).ok())
                    .map(|it| (it.params)());
                let kin = self
                    .environment
                    .catalog
                    .solvers()
                    .iter()
                    .filter(|it| Some(it.problem.name) == problem);
                let kin: Vec<_> = kin.map(|it| it.about.name).collect();
                (self.program(outside)?, as_released(&run.args, &params.unwrap_or_default(), &kin))
            }
        };
        parts.extend(args.iter().map(|(name, value)| text(name, value)));
        parts.push(text("threads", solver.threads));
        Some(parts)
    }

    fn program(&self, outside: &OutsideSolver) -> Option<Vec<Part>> {
        let program = &outside.program;
        if !outside.needs_json || !program.env.is_empty() {
            return None;
        }
        let beside = program.folder.join(&program.words[0]);
        let mut parts =
            vec![self.file("program", &program.locate(&program.words[0]).unwrap_or(beside))];
        for word in &program.words[1..] {
            let path = program.folder.join(fill(word, |name| self.placeholder(name)));
            parts.push(if path.is_file() {
                self.file("script", &path)
            } else {
                text("argument", word)
            });
        }
        let mut depends: Vec<_> =
            program.depends.iter().map(|path| self.dependency(program.folder.join(path))).collect();
        depends.sort_unstable();
        parts.extend(depends.into_iter().map(Part::Dependency));
        parts.push(Part::Code);
        if let Some(problem) = &outside.problem {
            parts.extend([text("problem", problem), Part::Code]);
        }
        Some(parts)
    }

    fn placeholder(&self, name: &str) -> Option<String> {
        match name {
            "seed" => self.planned.seed().map(|seed| seed.to_string()),
            "repeat" => Some(self.planned.instance.repeat.to_string()),
            "threads" => Some(self.planned.solver.threads.to_string()),
            "instance" | "source" | "target" | "directed" => None,
            _ => self.planned.spelling(name),
        }
    }

    /// A single file counted as a folder with one file that has no name.
    fn dependency(&self, path: PathBuf) -> Option<Digest> {
        let is_file = path.is_file();
        let digest = self.environment.snapshot.state(&path)?.digest;
        Some(if is_file { KeyHasher::default().add("", digest).digest() } else { digest })
    }
}
