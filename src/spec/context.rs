//! What a spec is read against: the catalog, the user's files, and what the store knows of them.

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    path::{Path, PathBuf},
    rc::Rc,
};

use indexmap::IndexSet;
use tempolab_core::{
    catalog::{Catalog, Instance, Kind},
    digest::Digest,
    error::Result,
    value::Value,
};

use super::{Description, Handed, Inputs, Step, UserFile};
use crate::{
    datasets::{Absence, Datasets},
    files,
};

pub struct Context<'a> {
    pub catalog: &'a Catalog,
    pub files: &'a InstanceFiles,
    pub profile: Option<&'a str>,
    /// Added to each spec's own seed, for an audit.
    pub seed_offset: u64,
    pub stored: &'a dyn Stored,
    /// Whether the spec's programs and files must be there. For a report they need not be.
    pub needs_files: bool,
}

/// What earlier runs have found out.
pub trait Stored {
    /// The instance that these steps make, if the store has made it from the same files and code.
    fn describe(&self, steps: &[Step]) -> Option<Description>;

    /// The files that stored instances were made of, by their paths within the project.
    fn file_names(&self) -> Vec<String>;
}

/// A store that knows nothing, so that every file is read.
impl Stored for () {
    fn describe(&self, _: &[Step]) -> Option<Description> {
        None
    }

    fn file_names(&self) -> Vec<String> {
        Vec::new()
    }
}

/// Validation keeps files in memory up to this many contacts in all.
const MOST_KEPT: i64 = 10_000_000;

/// Instance files and data sets, each looked into once however many specs name it.
pub struct InstanceFiles {
    pub datasets: Datasets,
    surveys: RefCell<HashMap<String, Result<Rc<Survey>>>>,
    located: RefCell<HashMap<String, Rc<LocatedDataset>>>,
    notes: RefCell<IndexSet<String>>,
    kept: Cell<i64>,
}

/// What validation needs to know of a file that reads well.
pub(super) struct Survey {
    pub description: Description,
    /// The instance, or if memory is short, one that has only its vertices.
    pub instance: RefCell<Instance>,
    pub is_whole: bool,
}

pub(super) struct LocatedDataset {
    pub file: UserFile,
    /// The parameters that the data set is read with.
    pub presets: Inputs,
    pub kind: Kind,
    /// Why it cannot be used, if it cannot.
    pub missing: Option<String>,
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

    /// What there is to say of the files so far.
    pub fn notes(&self) -> Vec<String> {
        self.notes.borrow().iter().cloned().collect()
    }

    /// Frees the instances that validation has read.
    pub fn release(&self) {
        self.surveys.take();
        self.kept.set(0);
    }

    pub(super) fn note(&self, file: &UserFile, description: &Description) {
        let path = files::shown(&file.path).display();
        let notes = description.notes.iter().map(|note| format!("{path}: {note}"));
        self.notes.borrow_mut().extend(notes);
    }

    /// Reads the whole file of a step, so that a bad row stops everything before anything runs.
    pub(super) fn survey(&self, read: &Step, catalog: &Catalog) -> Result<Rc<Survey>> {
        let mut surveys = self.surveys.borrow_mut();
        surveys.entry(format!("{read:?}")).or_insert_with(|| self.read(read, catalog)).clone()
    }

    fn read(&self, read: &Step, catalog: &Catalog) -> Result<Rc<Survey>> {
        let loaded = read.network(Handed::default(), catalog)?;
        // No key is made of this description, so it can do without the digest of its content.
        let description = Description::of_network(&loaded, Digest::of(b""));
        if let Some(&Value::Int(contacts)) = description.fact("contacts") {
            self.kept.update(|kept| kept + contacts);
        }
        let is_whole = description.fact("contacts").is_some() && self.kept.get() <= MOST_KEPT;
        let instance = if is_whole { loaded.instance } else { loaded.instance.only_vertices() };
        Ok(Rc::new(Survey { description, instance: instance.into(), is_whole }))
    }

    /// A data set's files and parameters. Unless it `looks` for the files, they count as missing.
    pub(super) fn dataset(&self, name: &str, looks: bool) -> Result<Rc<LocatedDataset>, String> {
        if let Some(located) = self.located.borrow().get(name) {
            return Ok(located.clone());
        }
        let dataset = self.datasets.get(name)?;
        let mut located = LocatedDataset {
            file: UserFile { name: format!("the data set {name}"), path: PathBuf::new() },
            presets: Inputs { args: dataset.args()?, files: Vec::new() },
            kind: dataset.kind()?,
            missing: None,
        };
        for download in &dataset.files {
            let found = if looks {
                self.datasets.find(download)
            } else {
                Err(Absence::Missing(download.name().to_owned()))
            };
            let path = found.map(|path| files::absolute(&path)).unwrap_or_else(|reason| {
                if matches!(reason, Absence::Altered(_)) {
                    self.notes.borrow_mut().insert(reason.to_string());
                }
                located.missing.get_or_insert(format!("{reason}; `tempolab fetch {name}` gets it"));
                Path::new(MISSING_FOLDER).join(download.name())
            });
            match &download.parameter {
                None => located.file.path = path,
                Some(parameter) => {
                    let name = format!("the {parameter} file of the data set {name}");
                    located.presets.files.push((parameter.clone(), UserFile { name, path }));
                }
            }
        }
        let located = Rc::new(located);
        if looks {
            self.located.borrow_mut().insert(name.to_owned(), located.clone());
        }
        Ok(located)
    }
}

/// A path under which no file can be.
const MISSING_FOLDER: &str = "/dev/null";

impl UserFile {
    pub fn at(path: &Path) -> Self {
        Self { name: files::within_project(path), path: files::absolute(path) }
    }
}
