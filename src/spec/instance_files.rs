//! Instance files and data sets, each looked into once however many specs name it.

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    path::{Path, PathBuf},
    rc::Rc,
};

use super::{InstancePoint, Origin};
use crate::{
    catalog::{Args, Instance, Kind, Network, Problem, Refusal, Task, Terminals},
    datasets::{Absence, Datasets},
    error::Result,
    formats,
    graph::Names,
};

/// Validation keeps files in memory up to this many contacts in all.
const MOST_KEPT: usize = 10_000_000;

/// A file, and the parameters that it is read with.
type Reading = (PathBuf, String);

pub(crate) struct InstanceFiles {
    pub datasets: Datasets,
    surveys: RefCell<HashMap<Reading, Result<Rc<Survey>>>>,
    located: RefCell<HashMap<String, Located>>,
    notes: RefCell<Vec<String>>,
    kept: Cell<usize>,
}

/// What validation needs to know of a file that reads well.
pub(super) struct Survey {
    pub kind: Kind,
    pub names: Names,
    /// Contacts are kept, to hold parameters against.
    instance: Option<RefCell<Instance>>,
}

#[derive(Clone)]
pub(super) struct Located {
    pub origin: Origin,
    /// The parameters that the data set is read with.
    pub args: Args,
    pub kind: Kind,
}

impl InstanceFiles {
    pub fn new(datasets: Datasets) -> Self {
        Self {
            datasets,
            surveys: RefCell::default(),
            located: RefCell::default(),
            notes: RefCell::default(),
            kept: Cell::new(0),
        }
    }

    /// What the readers left out of the files so far, which the user must be told.
    pub fn take_notes(&self) -> Vec<String> {
        self.notes.take()
    }

    /// Reads the whole file, so that a bad row stops everything before anything runs.
    pub(super) fn survey(&self, path: &Path, args: &Args) -> Result<Rc<Survey>> {
        let mut reading = Args::default();
        for (name, value) in args.iter().filter(|(name, _)| !matches!(*name, "source" | "target")) {
            reading.set(name, if name == "terminals" { "named".into() } else { value.clone() });
        }
        let read = || {
            let formats::Loaded { instance, notes, .. } = formats::read_asked(path, &reading, 0)?;
            let mut told = self.notes.borrow_mut();
            for note in notes.iter().map(|note| format!("{}: {note}", path.display())) {
                if !told.contains(&note) {
                    told.push(note);
                }
            }
            let is_kept = if let Network::Contacts(network) = instance.network() {
                self.kept.update(|kept| kept + network.contacts().len());
                self.kept.get() <= MOST_KEPT
            } else {
                false
            };
            let (kind, names) = (instance.network().kind(), instance.names().clone());
            Ok(Rc::new(Survey { kind, names, instance: is_kept.then(|| instance.into()) }))
        };
        self.surveys
            .borrow_mut()
            .entry((path.to_owned(), format!("{reading:?}")))
            .or_insert_with(read)
            .clone()
    }

    /// Says why `args` make no sense for the file of `point`, if the problem can tell at once.
    pub(super) fn vet(
        &self,
        point: &InstancePoint,
        problem: &Problem,
        args: &Args,
    ) -> Result<(), String> {
        let (Origin::File(path), Some(vet), 1) = (&point.origin, problem.vet, point.repeat) else {
            return Ok(());
        };
        let survey = self.survey(path, &point.resolved).map_err(|error| error.to_string())?;
        let Some(mut instance) = survey.instance.as_ref().map(RefCell::borrow_mut) else {
            return Ok(());
        };
        instance.terminals =
            point.resolved.read::<Terminals>().of_file(&survey.names, point.seed)?;
        match vet(&Task { instance: &instance, args, seed: 0 }) {
            Err(Refusal::Invalid(cause)) => Err(cause),
            _ => Ok(()),
        }
    }

    /// A data set's files and parameters. Unless it `looks` for the files, they count as missing.
    pub(super) fn dataset(&self, name: &str, looks: bool) -> Result<Located, String> {
        if let Some(located) = self.located.borrow().get(name) {
            return Ok(located.clone());
        }
        let dataset = self.datasets.get(name)?;
        let mut located = Located {
            origin: Origin::Missing(String::new()),
            args: dataset.args()?,
            kind: dataset.kind()?,
        };
        if !looks {
            return Ok(located);
        }
        for file in &dataset.files {
            match (self.datasets.find(file), &file.parameter) {
                (Ok(path), None) => located.origin = Origin::File(path),
                (Ok(path), Some(parameter)) => located.args.set(
                    parameter,
                    std::path::absolute(&path).unwrap_or(path).display().to_string().into(),
                ),
                (Err(reason), _) => {
                    if matches!(reason, Absence::Altered(_)) {
                        self.notes.borrow_mut().push(reason.to_string());
                    }
                    located.origin =
                        Origin::Missing(format!("{reason}; `tempolab fetch {name}` gets it"));
                    break;
                }
            }
        }
        self.located.borrow_mut().insert(name.to_owned(), located.clone());
        Ok(located)
    }
}
