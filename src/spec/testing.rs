//! What the tests of this crate and of those above it share.

use tempolab_core::catalog::Catalog;

use crate::{
    Context, Experiment, Planned, Presence, Specs, Survey, Variant,
    datasets::Datasets,
    results::{Outcome, Sheet, Status},
};

/// Loads a spec from its text, beside some further files. An error has no folder in its paths.
pub fn try_load(
    catalog: &Catalog,
    spec: &str,
    files: &[(&str, &str)],
    profile: Option<&str>,
) -> Result<Experiment, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files.iter().chain([&("spec.yaml", spec)]) {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let datasets = Datasets::new(folder.path(), None).unwrap();
    let context = Context::new(catalog, &datasets, profile, Presence::Required);
    let specs = Specs::read(&[folder.path().join("spec.yaml")], &context).unwrap();
    let project = Survey::default().expand(&specs, Variant { profile, seed_offset: 0 }, &|_| None);
    let prefix = format!("{}/", folder.path().display());
    Ok(project.map_err(|error| error.to_string().replace(&prefix, ""))?.experiments.remove(0))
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
