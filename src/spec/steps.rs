//! The steps that make an instance, as values that need no spec behind them.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    catalog::{Args, Catalog, Instance, Kind, Metrics, Recipe, Shard},
    digest::Digest,
    error::{Error, Result},
    members::Part,
    moves::Specimen,
    value::Value,
};

use crate::{
    Call, Census, CensusCall, FamilyCall, Pattern, SearchCall, files,
    results::{Basis, Doubt, is_default},
};

/// A file or a folder of the user's.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct UserFile {
    /// What it is called on any machine: its path within the project, or its data set.
    pub name: String,
    pub path: PathBuf,
}

impl UserFile {
    pub fn at(path: &Path) -> Self {
        Self { name: files::within_project(path), path: files::absolute(path) }
    }

    /// The main file of a public data set, or else the one for a `parameter`.
    pub(crate) fn of_dataset(dataset: &str, parameter: Option<&str>, path: PathBuf) -> Self {
        let part = parameter.map(|name| format!("the {name} file of ")).unwrap_or_default();
        Self { name: format!("{part}the data set {dataset}"), path }
    }

    /// Whether it is the user's own, and not of a public data set.
    pub fn is_private(&self) -> bool {
        self.name == files::within_project(&self.path)
    }
}

/// The parameters of a built-in step.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Inputs {
    /// Those that are no files.
    pub args: Args,
    pub files: Vec<(String, UserFile)>,
}

/// Each step takes what the one before it made. A spec without `instances` has no step.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Step {
    /// Reads a network from a file of the user's, or else from the file that it is handed.
    Read {
        file: Option<UserFile>,
        inputs: Arc<Inputs>,
    },
    /// A file or a folder that tempolab does not look into.
    Raw(UserFile),
    Generate {
        name: String,
        inputs: Arc<Inputs>,
        seed: Option<u64>,
    },
    Transform {
        name: String,
        inputs: Arc<Inputs>,
        seed: Option<u64>,
    },
    /// One instance of an enumeration.
    Member(Arc<FamilyCall>, Vec<Part>),
    /// Goes through some instances of an enumeration. It makes none, but tells of their classes.
    Shard(Arc<CensusCall>, Shard),
    /// Tells what it finds from the network that it is handed.
    Search(Arc<SearchCall>),
    /// A network that a search or shrinking has made.
    Specimen(Arc<Specimen>),
    /// Writes a network as a table, for a command.
    Write,
    /// A program that prints a file. Without a `suffix`, the file keeps that of the one before.
    Command {
        call: Call,
        suffix: Option<String>,
    },
    /// Reads facts from a file, and hands it on.
    Parse(Vec<Pattern>),
}

/// What is known of an instance once it has been made.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Description {
    pub content: Digest,
    pub medium: Medium,
    /// What a network has of its own. A table that is written of it keeps this for its reader.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub network: Option<Network>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_travel_times: bool,
    /// Its size, and what its generator knows.
    #[serde(default, skip_serializing_if = "Metrics::is_empty")]
    pub facts: Metrics,
    /// What `parse` found, in this step or an earlier one.
    #[serde(default, skip_serializing_if = "Metrics::is_empty")]
    pub parsed: Metrics,
    /// A reader's counts of what it left out or changed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// What a shard or a search has found.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub census: Option<Arc<Census>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub found: Option<Arc<Specimen>>,
    /// How that was come by. It is no part of a stored record.
    #[serde(default, skip_serializing_if = "is_default")]
    pub rests_on: RestsOn,
}

/// The records of the shards or the search that chose an instance. Its runs rest on them too.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct RestsOn {
    pub records: Vec<Digest>,
    pub basis: Basis,
    pub doubt: Option<Doubt>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Medium {
    Nothing,
    Network,
    /// A file or a folder of the user's, with the last part of its path.
    UserFile(String),
    /// A file in the store, with the suffix that it is handed to commands under.
    StoredFile(Option<String>),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Network {
    pub kind: Kind,
    pub directed: bool,
    pub source: Option<String>,
    pub target: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_zones: bool,
}

impl Network {
    pub fn of(instance: &Instance) -> Self {
        let [source, target] = instance.terminal_names();
        Self {
            kind: instance.network().kind(),
            directed: instance.network().graph().is_directed(),
            source,
            target,
            has_zones: !instance.zones.is_empty(),
        }
    }
}

impl Description {
    pub fn new(content: Digest, medium: Medium) -> Self {
        Self {
            content,
            medium,
            network: None,
            has_travel_times: false,
            facts: Metrics::default(),
            parsed: Metrics::default(),
            notes: Vec::new(),
            census: None,
            found: None,
            rests_on: RestsOn::default(),
        }
    }

    pub fn nothing() -> Self {
        Self::new(Digest::of(b""), Medium::Nothing)
    }

    pub fn of_network(loaded: &tempolab_formats::Loaded, content: Digest) -> Self {
        Self {
            network: Some(Network::of(&loaded.instance)),
            has_travel_times: loaded.instance.has_travel_times(),
            facts: loaded.instance.facts(),
            notes: loaded.notes.clone(),
            ..Self::new(content, Medium::Network)
        }
    }

    /// The same, with what it keeps of the instance that its step was handed.
    #[must_use]
    pub fn after(mut self, earlier: &Self) -> Self {
        self.network = self.network.or_else(|| earlier.network.clone());
        self.parsed = earlier.parsed.clone().into_iter().chain(self.parsed).collect();
        self.notes = [earlier.notes.clone(), self.notes].concat();
        self
    }

    pub fn fact(&self, name: &str) -> Option<&Value> {
        self.facts.get(name).or_else(|| self.parsed.get(name))
    }

    /// What the name of its file ends in, after the dot.
    pub fn suffix(&self) -> Option<&str> {
        match &self.medium {
            Medium::UserFile(name) => Path::new(name).extension()?.to_str(),
            Medium::StoredFile(suffix) => suffix.as_deref(),
            Medium::Nothing | Medium::Network => None,
        }
    }
}

impl Inputs {
    /// The parameters as a generator or a reader takes them, with each file's whole path.
    pub fn with_paths(&self) -> Args {
        let mut args = self.args.clone();
        for (name, file) in &self.files {
            args.set(name, file.path.display().to_string().into());
        }
        args
    }

    /// What the generator of this name is, under these parameters.
    pub fn recipe<'c>(&self, name: &str, catalog: &'c Catalog) -> Result<Recipe<'c>> {
        let text = |key: &str| match self.args.get(key)? {
            Value::Text(text) => Some(text.as_str()),
            _ => Some(""),
        };
        Ok(catalog.recipe(name, text)?)
    }
}

/// What the last command among an instance's steps printed.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct PrintedFile {
    /// Its place in the store.
    pub path: PathBuf,
    /// The network that came last before it.
    pub network: Option<Network>,
}

/// What a step that makes a network is handed.
#[derive(Default, Clone, Copy)]
pub struct Handed<'a> {
    pub instance: Option<&'a Instance>,
    pub file: Option<&'a Path>,
    /// The network that came last before it, whose source and target it keeps by name.
    pub network: Option<&'a Network>,
}

impl Step {
    pub fn call(&self) -> Option<&Call> {
        match self {
            Self::Command { call, .. } => Some(call),
            _ => None,
        }
    }

    /// The user's files that it reads.
    pub fn files(&self) -> Vec<&UserFile> {
        let (own, inputs) = match self {
            Self::Read { file, inputs } => (file.as_ref(), inputs),
            Self::Generate { inputs, .. } | Self::Transform { inputs, .. } => (None, inputs),
            Self::Raw(file) => return vec![file],
            Self::Write
            | Self::Command { .. }
            | Self::Parse(_)
            | Self::Member(..)
            | Self::Shard(..)
            | Self::Search(_)
            | Self::Specimen(_) => return Vec::new(),
        };
        own.into_iter().chain(inputs.files.iter().map(|(_, file)| file)).collect()
    }

    pub fn makes_network(&self) -> bool {
        matches!(
            self,
            Self::Read { .. }
                | Self::Generate { .. }
                | Self::Transform { .. }
                | Self::Member(..)
                | Self::Specimen(_)
        )
    }

    /// Makes the network of a step that [makes one](Self::makes_network), in this process.
    pub fn network(&self, handed: Handed, catalog: &Catalog) -> Result<tempolab_formats::Loaded> {
        let mut loaded = match (self, handed.instance, handed.file) {
            (Self::Read { file: Some(file), inputs }, ..) => {
                tempolab_formats::read(files::shown(&file.path), &inputs.with_paths())?
            }
            (Self::Read { file: None, inputs }, _, Some(path)) => {
                let was_directed = handed.network.map(|network| network.directed);
                tempolab_formats::read_printed(path, inputs.with_paths(), was_directed)?
            }
            (Self::Generate { name, inputs, seed }, ..) => {
                let recipe = inputs.recipe(name, catalog)?;
                recipe
                    .make(&inputs.with_paths(), seed.unwrap_or(0), tempolab_formats::read_lines)?
                    .into()
            }
            (Self::Transform { name, inputs, seed }, Some(instance), _) => catalog
                .transform(name)?
                .run(instance, &inputs.with_paths(), seed.unwrap_or(0))?
                .into(),
            (Self::Member(family, member), ..) => family.maker(catalog)?(member, None)?.into(),
            (Self::Specimen(specimen), ..) => return Ok(specimen.instance().into()),
            _ => return Err(Error::new("this step makes no network of what it is handed")),
        };
        if let Some(earlier) = handed.network {
            loaded.instance.keep_terminals([&earlier.source, &earlier.target]);
        }
        Ok(loaded)
    }
}
