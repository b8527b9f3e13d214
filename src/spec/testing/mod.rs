//! What the tests of this crate and of those above it share.

mod mistakes;

use std::sync::Arc;

pub use mistakes::{Kind, mistakes, spec};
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
    let project =
        Survey::default().expand(&specs, Variant { profile, ..Variant::default() }, &|_| None);
    let prefix = format!("{}/", folder.path().display());
    Ok(project.map_err(|error| error.to_string().replace(&prefix, ""))?.experiments.remove(0))
}

/// A sheet in which each run has the metrics that `outcome` gives for it, or else timed out.
pub fn sheet<'e>(
    experiment: &'e Experiment,
    outcome: impl Fn(Planned) -> Option<Vec<(&'static str, f64)>>,
) -> Sheet<'e> {
    let outcomes = experiment.all_planned().map(|planned| {
        let edges = planned.instance.parameter("edges").map(|edges| ("edges".to_owned(), edges));
        let own = match outcome(planned) {
            Some(metrics) => Outcome {
                metrics: metrics
                    .into_iter()
                    .map(|(name, it)| (name.to_owned(), it.into()))
                    .collect(),
                ..Outcome::ok()
            },
            None => Outcome::new(Status::Timeout, None),
        };
        Some(Arc::new(Outcome { facts: Arc::new(edges.into_iter().collect()), ..own }))
    });
    Sheet::new(experiment, outcomes.collect())
}
