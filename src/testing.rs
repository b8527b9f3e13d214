//! What unit tests share: generators and solvers called as on the command line.

use crate::{
    catalog::{Answer, Args, Catalog, Checked, Instance, Refusal, Task},
    datasets::Datasets,
    digest::Digest,
    formats,
    results::{Outcome, Sheet, Status},
    spec::{self, Context, Experiment, InstanceFiles, Planned},
};

/// Splits `name key=value key=value`.
fn words(line: &str) -> (&str, Vec<(&str, &str)>) {
    let mut words = line.split_whitespace();
    (words.next().unwrap(), words.map(|pair| pair.split_once('=').unwrap()).collect())
}

/// The instance of a line like `grid width=3 p=0.5`, or the message that refuses it.
pub fn try_generate(line: &str, seed: u64) -> Result<Instance, String> {
    let (catalog, (name, pairs)) = (Catalog::builtin(), words(line));
    let recipe = catalog.recipe(name, |key| Some(pairs.iter().find(|pair| pair.0 == key)?.1))?;
    let args = Args::parse(&recipe.params(), pairs)?;
    recipe.validate(&args)?;
    recipe.build(&args, seed).map_err(|error| error.to_string())
}

pub fn generate(line: &str, seed: u64) -> Instance {
    try_generate(line, seed).unwrap()
}

/// The start of the digest of a generator's file at seed 1, to pin its output.
pub fn golden(line: &str) -> String {
    let mut bytes = Vec::new();
    formats::write(&generate(line, 1), &mut bytes).unwrap();
    format!("{:.12}", Digest::of(&bytes))
}

/// What a line like `coarsen step=2` makes of an instance, or the message that refuses it.
pub fn transform(line: &str, instance: &Instance, seed: u64) -> Result<Instance, String> {
    let (catalog, (name, pairs)) = (Catalog::builtin(), words(line));
    let transform = catalog.transform(name)?;
    let args = Args::parse(&transform.about.params, pairs)?;
    (transform.about.validate)(&args)?;
    let mut rng = crate::graph::random::seeded(seed);
    (transform.apply)(instance, &args, &mut rng).map_err(|error| error.to_string())
}

/// Reads an instance file's bytes under parameters like `source=a directed=true`.
pub fn try_read(bytes: impl AsRef<[u8]>, params: &str) -> Result<formats::Loaded, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    std::fs::write(&path, bytes).unwrap();
    let args = Args::parse(&formats::params(), words(&format!("_ {params}")).1)?;
    let prefix = format!("{}/", folder.path().display());
    formats::read_asked(&path, &args, 1).map_err(|error| error.to_string().replace(&prefix, ""))
}

pub fn read(text: &str, params: &str) -> Instance {
    try_read(text, params).unwrap().instance
}

/// Runs a line like `foremost strict=false`, and asserts that the checker accepts the answer.
pub fn solve(line: &str, instance: &Instance) -> Result<Answer, Refusal> {
    let (catalog, (name, pairs)) = (Catalog::builtin(), words(line));
    let solver = catalog.solver(name).unwrap();
    let args = Args::parse(&solver.about.params, pairs).map_err(Refusal::Invalid)?;
    solver.validate_args(&args).map_err(Refusal::Invalid)?;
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
    let (catalog, (name, pairs)) = (Catalog::builtin(), words(line));
    let solver = catalog.solver(name).unwrap();
    let args = Args::parse(&solver.about.params, pairs).unwrap();
    solver.verify(&Task::new(instance, &args, 1), answer)
}

/// Loads a spec from its text, beside some further files. An error has no folder in its paths.
pub fn try_load(
    spec: &str,
    files: &[(&str, &str)],
    profile: Option<&str>,
) -> Result<Experiment, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files.iter().chain([&("spec.yaml", spec)]) {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let files = InstanceFiles::new(Datasets::new(folder.path(), None).unwrap());
    let context = Context {
        catalog: &Catalog::builtin(),
        files: &files,
        profile,
        seed_offset: 0,
        stored: &(),
        needs_files: true,
    };
    let prefix = format!("{}/", folder.path().display());
    spec::load(&folder.path().join("spec.yaml"), "spec", &context)
        .map_err(|error| error.to_string().replace(&prefix, ""))
}

/// A sheet in which each run has the metrics that `outcome` gives for it, or else timed out.
pub fn sheet<'e>(
    experiment: &'e Experiment,
    outcome: impl Fn(Planned) -> Option<Vec<(&'static str, f64)>>,
) -> Sheet<'e> {
    let outcomes =
        (0..experiment.runs.len()).map(|index| match outcome(experiment.planned(index)) {
            Some(metrics) => Outcome {
                metrics: metrics
                    .into_iter()
                    .map(|(name, value)| (name.to_owned(), value.into()))
                    .collect(),
                ..Outcome::new(Status::Ok, None)
            },
            None => Outcome::new(Status::Timeout, None),
        });
    Sheet::new(experiment, outcomes.map(|outcome| Some(outcome.into())).collect())
}
