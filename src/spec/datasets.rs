//! Public data sets: their list, their local copies, and downloading them.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use serde::Deserialize;
use tempolab_core::{
    catalog::{Args, Kind, Param},
    digest::Digest,
    error::{Error, Result, unknown},
};
use walkdir::WalkDir;

use crate::{files, parse::yaml, parse_settings};

pub const DEFAULT_FOLDER: &str = ".tempolab/data";
const BUILT_IN: &str = include_str!("datasets.yaml");
const VERSION: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a map with `version` and `datasets`")]
struct List {
    version: u32,
    datasets: IndexMap<String, Dataset>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a map that describes a data set")]
pub struct Dataset {
    pub about: String,
    pub citation: String,
    pub terms: String,
    /// The address that its makers ask to be linked to.
    pub link: Option<String>,
    kind: String,
    #[serde(default)]
    with: IndexMap<String, String>,
    pub files: Vec<Download>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a map with `url` and `sha256`")]
pub struct Download {
    pub url: String,
    pub sha256: Digest,
    /// The parameter that takes this file, if it is not the instance itself.
    #[serde(rename = "as")]
    pub parameter: Option<String>,
}

impl Dataset {
    /// Whom to cite, the terms and the link.
    pub fn credit(&self) -> String {
        let link = self.link.as_ref().map(|link| format!(" <{link}>")).unwrap_or_default();
        format!("{}. Terms: {}.{link}", self.citation, self.terms)
    }

    pub fn kind(&self) -> Result<Kind, String> {
        let kinds = [Kind::Contacts, Kind::RandomEdges, Kind::TravelTimes];
        let found = kinds.into_iter().find(|kind| kind.to_string() == self.kind);
        found.ok_or_else(|| unknown("kind", &self.kind, kinds.map(|kind| kind.to_string())))
    }

    /// The parameters that it is read with.
    pub fn args(&self) -> Result<Args, String> {
        let params = tempolab_formats::params_of_any_kind();
        let mut args = Args::default();
        for (name, text) in &self.with {
            args.set(name, yaml::typed(text, Param::find(&params, name)?)?);
        }
        args.complete(&params)
    }

    fn validate(&self) -> Result<(), String> {
        self.kind().and(self.args())?;
        if self
            .link
            .as_ref()
            .is_some_and(|link| !link.starts_with("https://") && !link.starts_with("http://"))
        {
            return Err("its `link` must start with https:// or http://".to_owned());
        }
        for file in &self.files {
            file.parameter
                .as_deref()
                .map(|name| Param::find(&tempolab_formats::params(), name).map(drop))
                .transpose()?;
            if matches!(file.name(), "" | "." | "..") {
                return Err(format!("{} does not end in a file's name", file.url));
            }
        }
        match self.files.iter().filter(|file| file.parameter.is_none()).count() {
            1 => Ok(()),
            _ => Err("exactly one of its files must be without `as`".to_owned()),
        }
    }
}

impl Download {
    pub fn name(&self) -> &str {
        self.url
            .split(['?', '#'])
            .next()
            .and_then(|path| path.rsplit('/').next())
            .unwrap_or_default()
    }
}

/// Why a data set's file cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum Absence {
    #[error("{0} is not in the data folder")]
    Missing(String),
    #[error("the copy of {0} in the data folder does not have the listed SHA-256")]
    Altered(String),
}

/// The known data sets, and the folder that holds their copies.
pub struct Datasets {
    list: IndexMap<String, Dataset>,
    folder: PathBuf,
}

impl Datasets {
    /// The built-in list, with the entries of the user's `own` list added or put in their place.
    pub fn new(folder: &Path, own: Option<&Path>) -> Result<Self> {
        let mut list = parse(BUILT_IN, Path::new("instances/datasets.yaml"))?;
        if let Some(path) = own {
            list.extend(parse(&files::read_text(path)?, path)?);
        }
        Ok(Self { list, folder: folder.to_owned() })
    }

    pub fn all(&self) -> impl Iterator<Item = (&str, &Dataset)> {
        self.list.iter().map(|(name, dataset)| (name.as_str(), dataset))
    }

    pub fn get(&self, name: &str) -> Result<&Dataset, String> {
        self.list.get(name).ok_or_else(|| unknown("data set", name, self.list.keys()))
    }

    /// The local copy: a file of that name and SHA-256, anywhere under the folder.
    pub fn find(&self, file: &Download) -> Result<PathBuf, Absence> {
        let entries =
            WalkDir::new(&self.folder).follow_links(true).sort_by_file_name().into_iter().flatten();
        let mut reason = Absence::Missing(file.name().to_owned());
        for path in
            entries.filter(|entry| entry.file_name() == file.name()).map(|entry| entry.into_path())
        {
            if Digest::of_file(&path).is_ok_and(|digest| digest == file.sha256) {
                return Ok(path);
            }
            reason = Absence::Altered(file.name().to_owned());
        }
        Err(reason)
    }

    /// Where a file of the data set `name` goes when it is downloaded.
    pub fn place(&self, name: &str, file: &Download) -> PathBuf {
        self.folder.join(name).join(file.name())
    }
}

fn parse(text: &str, path: &Path) -> Result<IndexMap<String, Dataset>> {
    let list: List = parse_settings(text, path)?;
    if list.version != VERSION {
        return Err(Error::in_file(
            path,
            format_args!("this release reads version {VERSION}, not {}", list.version),
        ));
    }
    for (name, dataset) in &list.datasets {
        let plain =
            !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_'));
        let valid = if plain {
            dataset.validate()
        } else {
            Err("a name has only letters, digits, - and _".to_owned())
        };
        valid.map_err(|cause| Error::in_file(path, format_args!("data set `{name}`: {cause}")))?;
    }
    Ok(list.datasets)
}
