//! The part of a walk that gets what a run's commands are handed besides its instance.

use std::cell::RefCell;

use tempolab_spec::{
    RunPart,
    results::{Doubt, Outcome, Output, Status},
};

use super::{Obstacle, Walk, instance::Made};
use crate::{
    job::{Chain, RunSettings, Source, Trail},
    stages::{HandedFile, as_printed},
    store::Entries,
};

#[derive(Default)]
pub(super) struct HandedFiles {
    /// By their placeholders.
    pub files: Vec<(String, HandedFile)>,
    /// Why one may not be what its run would give now.
    pub doubt: Option<Doubt>,
}

impl Walk<'_> {
    pub(super) fn handed(
        &self,
        run: &RunSettings,
        chain: &Chain,
        made: &Made,
    ) -> Result<HandedFiles, Obstacle> {
        let mut handed = HandedFiles::default();
        for (placeholder, source) in &run.handed {
            let other =
                Walk { trail: RefCell::new(Trail::default()), is_for_another: true, ..*self };
            let file = other.file(source, chain, made, &mut handed.doubt);
            self.trail.borrow_mut().extend(other.trail.take());
            handed.files.push((placeholder.clone(), file?));
        }
        Ok(handed)
    }

    fn file(
        &self,
        source: &Source,
        chain: &Chain,
        made: &Made,
        doubt: &mut Option<Doubt>,
    ) -> Result<HandedFile, Obstacle> {
        match source {
            Source::Csv(text) => Ok(HandedFile::Csv(text.clone())),
            Source::Original(chain) => self.as_file(&*self.instance(chain)?, None, None, chain),
            Source::Run { label, trial, part } => {
                let (outcome, withheld) = self.run(chain, trial, made)?;
                *doubt = doubt.take().or(outcome.doubt.clone());
                part_of(&outcome, part, withheld.as_ref()).map_err(|lack| {
                    let message = format!("it is handed the run of `{label}`, which {lack}");
                    let row = Outcome::new(Status::Unsupported, Some(message));
                    Obstacle::NotHanded(Box::new(Outcome { doubt: doubt.clone(), ..row }))
                })
            }
        }
    }
}

/// The error says what the run lacks.
fn part_of(
    run: &Outcome,
    part: &RunPart,
    withheld: Option<&Entries>,
) -> Result<HandedFile, String> {
    if !run.is_ok() {
        return Err(format!("gave no answer: {}", run.status));
    }
    match part {
        // What an archive has cut goes into keys as the whole did, and cannot be handed over.
        RunPart::Output
            if let Some(whole) = withheld.and_then(|it| it.get("the output")?.parse().ok()) =>
        {
            Ok(HandedFile::Output(Output { file: Some(whole), ..Output::default() }))
        }
        RunPart::Output => {
            as_printed(run).map(HandedFile::Output).ok_or("has lost a table".to_owned())
        }
        RunPart::Outdir => {
            Ok(HandedFile::Folder(run.process().map(|it| it.files.clone()).unwrap_or_default()))
        }
        RunPart::Table(name) => {
            let table = run.tables().and_then(|tables| tables.get(name));
            table.cloned().map(HandedFile::Table).ok_or(format!("has no table `{name}`"))
        }
    }
}
