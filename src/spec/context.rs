//! What the names in a spec are resolved against: the catalog, the data sets and the user's files.

use std::{
    cell::RefCell,
    collections::HashMap,
    path::{Path, PathBuf},
    rc::Rc,
};

use indexmap::IndexSet;
use tempolab_core::catalog::{Catalog, Kind};

use crate::{
    Inputs, UserFile,
    datasets::{Absence, Datasets},
    files,
};

/// A path under which no file can be.
const MISSING_FOLDER: &str = "/dev/null";

pub struct Context<'c, 'a> {
    pub catalog: &'c Catalog,
    /// The profile whose programs and files are looked for.
    pub profile: Option<&'a str>,
    pub(crate) presence: Presence<'a>,
    datasets: &'a Datasets,
    located: RefCell<HashMap<String, Rc<LocatedDataset>>>,
    /// What there is to say of the data sets' copies.
    pub notes: RefCell<IndexSet<String>>,
}

/// Whether the programs and the files that a spec names must be there.
#[derive(Clone, Copy)]
pub enum Presence<'a> {
    Required,
    /// They need not be, as for a report. This gives the files that stored instances were made of,
    /// by their paths within the project.
    Optional(&'a dyn Fn() -> Vec<String>),
}

pub(crate) struct LocatedDataset {
    pub file: UserFile,
    /// The parameters that the data set is read with.
    pub presets: Inputs,
    pub kind: Kind,
    /// Why it cannot be used, if it cannot.
    pub missing: Option<String>,
}

impl<'c, 'a> Context<'c, 'a> {
    pub fn new(
        catalog: &'c Catalog,
        datasets: &'a Datasets,
        profile: Option<&'a str>,
        presence: Presence<'a>,
    ) -> Self {
        let (located, notes) = Default::default();
        Self { catalog, profile, presence, datasets, located, notes }
    }

    pub(crate) fn needs_files(&self) -> bool {
        matches!(self.presence, Presence::Required)
    }

    /// A data set's files and parameters. Unless it `looks` for the files, they count as missing.
    pub(crate) fn dataset(&self, name: &str, looks: bool) -> Result<Rc<LocatedDataset>, String> {
        if let Some(located) = self.located.borrow().get(name) {
            return Ok(located.clone());
        }
        let dataset = self.datasets.get(name)?;
        let mut located = LocatedDataset {
            file: UserFile::of_dataset(name, None, PathBuf::new()),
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
                    let file = UserFile::of_dataset(name, Some(parameter), path);
                    located.presets.files.push((parameter.clone(), file));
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
