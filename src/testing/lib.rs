//! What the crates' tests share: generators and solvers called as on the command line.

mod strategies;

use std::{ops::ControlFlow, path::Path, sync::LazyLock};

pub use strategies::{cases, contacts, contacts_with_travel};
use tempolab_core::{
    catalog::{Answer, Args, Catalog, Checked, Family, Instance, Maker, Refusal, Solver, Task},
    digest::Digest,
};

/// All that is built in.
pub fn catalog() -> &'static Catalog {
    static BUILT_IN: LazyLock<tempolab::catalog::Catalog> =
        LazyLock::new(tempolab::catalog::Catalog::builtin);
    BUILT_IN.entries()
}

/// Splits `name key=value key=value`.
fn words(line: &str) -> (&str, Vec<(&str, &str)>) {
    let mut words = line.split_whitespace();
    (words.next().unwrap(), words.map(|pair| pair.split_once('=').unwrap()).collect())
}

/// The instance of a line like `grid width=3 p=0.5`, or the message that refuses it.
pub fn try_generate(line: &str, seed: u64) -> Result<Instance, String> {
    let (name, pairs) = words(line);
    let recipe = catalog().recipe(name, |key| Some(pairs.iter().find(|pair| pair.0 == key)?.1))?;
    let args = Args::parse(&recipe.params(), pairs)?;
    recipe.validate(&args)?;
    recipe.build(&args, seed, tempolab_formats::read_lines).map_err(|error| error.to_string())
}

pub fn generate(line: &str, seed: u64) -> Instance {
    try_generate(line, seed).unwrap()
}

/// The family of a line like `simple vertices=4` with what makes its instances, or the message that
/// refuses it.
pub fn try_family(line: &str) -> Result<(Family, Maker), String> {
    let (name, pairs) = words(line);
    let recipe = catalog().family(name, |key| pairs.iter().any(|pair| pair.0 == key))?;
    let args = Args::parse(&recipe.params(), pairs)?;
    Ok((recipe.open(&args)?, recipe.maker(&args, 1)))
}

/// The instances of such a line, each with its spelling, shard by shard.
pub fn enumerate(line: &str) -> Vec<(String, Instance)> {
    let (family, make) = try_family(line).unwrap();
    let mut all = Vec::new();
    for shard in family.shards() {
        let _ = family.walk(shard, |member| {
            all.push((family.spell(member), make(member, None).unwrap()));
            ControlFlow::Continue(())
        });
    }
    all
}

/// The start of the digest of a generator's file at seed 1, to pin its output.
pub fn golden(line: &str) -> String {
    let mut bytes = Vec::new();
    tempolab_formats::write(&generate(line, 1), &mut bytes).unwrap();
    format!("{:.12}", Digest::of(&bytes))
}

/// What a line like `coarsen step=2` makes of an instance, or the message that refuses it.
pub fn transform(line: &str, instance: &Instance, seed: u64) -> Result<Instance, String> {
    let (name, pairs) = words(line);
    let transform = catalog().transform(name)?;
    let args = Args::parse(&transform.about.params, pairs)?;
    (transform.about.validate)(&args)?;
    let mut rng = tempolab_core::graph::random::seeded(seed);
    (transform.apply)(instance, &args, &mut rng).map_err(|error| error.to_string())
}

/// Reads an instance file's bytes under parameters like `source=a directed=true`.
pub fn try_read(bytes: impl AsRef<[u8]>, params: &str) -> Result<tempolab_formats::Loaded, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    std::fs::write(&path, bytes).unwrap();
    read_path(&path, params)
}

/// The same for a folder of files, each with its name and its text.
pub fn read_folder(
    files: &[(&str, &str)],
    params: &str,
) -> Result<tempolab_formats::Loaded, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    read_path(folder.path(), params)
}

fn read_path(path: &Path, params: &str) -> Result<tempolab_formats::Loaded, String> {
    let args =
        Args::parse(&tempolab_formats::params_of_any_kind(), words(&format!("_ {params}")).1)?;
    let prefix = format!("{}/", path.parent().unwrap().display());
    tempolab_formats::read_asked(path, &args, 1)
        .map_err(|error| error.to_string().replace(&prefix, ""))
}

pub fn read(text: &str, params: &str) -> Instance {
    try_read(text, params).unwrap().instance
}

/// The solver of a line like `foremost strict=false`, with its parameters on `instance`.
fn solver(line: &str, instance: &Instance) -> Result<(&'static Solver, Args), String> {
    let (name, pairs) = words(line);
    let solver = catalog().solver(name).unwrap();
    let mut args = Args::parse(&solver.about.params, pairs.iter().copied())?;
    if instance.has_travel_times() {
        let is_given = |name: &str| pairs.iter().any(|pair| pair.0 == name);
        args = solver.problem.travel_defaults(is_given).over(&args);
    }
    solver.validate_args(&args).map(|()| (solver, args))
}

/// Runs such a line, and asserts that the checker accepts the answer.
pub fn solve(line: &str, instance: &Instance) -> Result<Answer, Refusal> {
    let (solver, args) = solver(line, instance).map_err(Refusal::Invalid)?;
    let task = Task::new(instance, &args, 1);
    let answer = solver.solve(&task)?;
    assert_eq!(solver.verify(&task, &answer).err(), None, "{line}");
    Ok(answer)
}

/// What the checker says of an answer, as if the solver of `line` had given it.
pub fn check(line: &str, instance: &Instance, answer: &Answer) -> Result<(), String> {
    grade(line, instance, answer).map(drop)
}

/// The same, with how far it got.
pub fn grade(line: &str, instance: &Instance, answer: &Answer) -> Result<Checked, String> {
    let (solver, args) = solver(line, instance).unwrap();
    solver.verify(&Task::new(instance, &args, 1), answer)
}
