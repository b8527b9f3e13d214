//! Shrinks the counterexamples of failed claims.
//!
//! Each candidate gets ordinary runs, and the claim is judged on those as on any others. So commands,
//! checkers and limits all take part. Only the last counterexample is stored.

use tempolab_core::{
    digest::Digest,
    error::{Error, Result},
    moves::{self, Links, Shrunk},
};
use tempolab_runner::{Action, Event, Progress, Stop, Wanted};
use tempolab_spec::{
    InstancePoint, Variant,
    analysis::{Candidates, Counterexample, Judged, Refutation, Verdict},
};

use crate::pipeline::{Pipeline, Sources};

/// A claim that fails, and where shrinking starts.
pub(crate) struct Failure {
    pub experiment: String,
    /// Among its experiment's claims, from 0.
    pub claim: usize,
    pub key: Digest,
    /// Or why it cannot be shrunk.
    pub start: Result<Start, String>,
}

pub(crate) struct Start {
    point: InstancePoint,
    links: Links,
    labels: Vec<String>,
}

/// The claims that fail, but for those whose counterexamples have been shrunk as far as `budget` goes.
pub(crate) fn failures(judged: &Judged, sources: &Sources, budget: usize) -> Vec<Failure> {
    let mut failures = Vec::new();
    for (claim, (judgement, key)) in
        judged.claims.iter().zip(judged.counterexample_keys()).enumerate()
    {
        let is_done =
            judgement.shrunk.as_ref().is_some_and(|done| done.is_minimal || done.tried >= budget);
        if judgement.verdict != Verdict::Fails || is_done {
            continue;
        }
        let start = judgement.row_to_shrink().map_err(str::to_owned).and_then(|row| {
            let instance = row.instance(sources.catalog).map_err(|error| error.to_string())?;
            // The result is written as a table.
            tempolab_formats::fits_a_table(&instance)?;
            Ok(Start {
                point: row.planned().instance.clone(),
                links: Links::of(&instance)?,
                labels: judgement.claim.labels_read(row),
            })
        });
        failures.push(Failure {
            experiment: judged.sheet.experiment.name.clone(),
            claim,
            key,
            start,
        });
    }
    failures
}

impl Failure {
    /// Has `action` make the runs of at most `budget` candidates. The inner error says why the
    /// counterexample cannot be shrunk.
    pub fn shrink(
        &self,
        sources: &Sources,
        action: &mut dyn Action,
        budget: usize,
        progress: Progress,
    ) -> Result<Result<Counterexample, String>, Stop> {
        let Start { point, links, labels } = match &self.start {
            Ok(start) => start,
            Err(reason) => return Ok(Err(reason.clone())),
        };
        let wanted = Wanted::solvers(labels);
        let quiet = Progress { listener: &|_| (), ..progress };
        let mut pipeline = Pipeline::new(sources, action, quiet)?;
        pipeline.wanted = &wanted;
        let mut tried = 0;
        let mut first_failing = |batch: &[Links]| -> Result<Option<(usize, Refutation)>, Stop> {
            if progress.is_cancelled() {
                return Err(Error::new("shrinking was interrupted").into());
            }
            let candidates = Candidates::of(&self.experiment, point, batch);
            let variant = Variant { candidates: Some(&candidates), ..sources.variant() };
            let (project, results) = pipeline.results(variant, None)?;
            let number = project.experiments.iter().position(|known| known.name == self.experiment);
            let sheet =
                results.sheet(number.expect("the specs are the same"), &project.experiments);
            let claim = &sheet.experiment.claims[self.claim];
            progress.tell(Event::Advanced { done: tried });
            tried += batch.len();
            Ok((0..batch.len()).find_map(|at| Some((at, claim.refutation(&sheet, at, labels)?))))
        };
        let Some((_, mut refutation)) = first_failing(std::slice::from_ref(links))? else {
            return Ok(Err(
                "it does not fail on the bare network, without what its generator knows".to_owned(),
            ));
        };
        let Shrunk { links, is_minimal, tried } = moves::shrink(links.clone(), budget, |batch| {
            let Some((at, latest)) = first_failing(batch)? else { return Ok(None) };
            refutation = latest;
            Ok::<_, Stop>(Some(at))
        })?;
        Ok(Ok(Counterexample { links, is_minimal, tried, refutation }))
    }
}
