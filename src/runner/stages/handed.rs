//! The files that a stage is handed.

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
    sync::Arc,
};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    digest::{Digest, KeyHasher},
    error::{OnFile, Result},
};
use tempolab_spec::{
    UserFile, files,
    privacy::restore_paths,
    results::{KeptTable, Output, write_csv},
};

use super::Describer;
use crate::{Store, snapshot::Watched, store::Record};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) enum HandedFile {
    /// A file or a folder of the user's, which stays where it is.
    User {
        file: UserFile,
        content: Digest,
    },
    Stored {
        content: Digest,
        suffix: Option<String>,
    },
    /// What a program printed.
    Output(Output),
    /// A folder of stored files, by their paths in it.
    Folder(BTreeMap<String, Digest>),
    /// A table of a run, as CSV.
    Table(KeptTable),
    /// The text of a CSV file.
    Csv(Arc<str>),
}

impl HandedFile {
    /// Puts its content into the key, under `name`. A program may go by a file's name or suffix.
    pub(super) fn describe(&self, name: &str, key: &mut Describer) {
        let value = match self {
            Self::User { file, content } => {
                key.watched.push(Watched {
                    name: file.name.clone(),
                    path: file.path.clone(),
                    digest: Some(*content),
                });
                format!("{content} {}", file.path.file_name().unwrap_or_default().display())
            }
            Self::Stored { content, suffix } => {
                format!("{content} {}", suffix.as_deref().unwrap_or_default())
            }
            Self::Output(output) => output.digest().to_string(),
            Self::Table(table) => table.sha256.to_string(),
            Self::Csv(text) => Digest::of(text.as_bytes()).to_string(),
            Self::Folder(files) => {
                let mut fields = KeyHasher::default();
                for (path, content) in files {
                    fields.add(path, content);
                }
                fields.digest().to_string()
            }
        };
        key.about.settings.set(format!("the {name}"), value);
    }

    pub fn users_path(&self) -> Option<PathBuf> {
        match self {
            Self::User { file, .. } => Some(file.path.clone()),
            _ => None,
        }
    }

    /// Its path, once it has been put into `folder` as `name`. `None` if the store has lost it.
    pub fn place(&self, name: &str, folder: &Path, store: &Store) -> Result<Option<PathBuf>> {
        let mut path = folder.join(name);
        let is_whole = match self {
            Self::User { file, .. } => return Ok(Some(file.path.clone())),
            Self::Stored { content, suffix } => {
                if let Some(suffix) = suffix {
                    path = folder.join(format!("{name}.{suffix}"));
                }
                store.copy_out(*content, &path)?
            }
            Self::Output(output) => {
                let Some(bytes) = store.output(output) else { return Ok(None) };
                files::replace(&path, restore_paths(&bytes))?;
                true
            }
            Self::Folder(files) => place_all(files, &path, store)?,
            Self::Table(table) => {
                let Ok(table) = table.load() else { return Ok(None) };
                path.add_extension("csv");
                files::replace_with(&path, |file| write_csv(&table, file))?;
                true
            }
            Self::Csv(text) => {
                path.add_extension("csv");
                files::replace(&path, text.as_bytes())?;
                true
            }
        };
        Ok(is_whole.then_some(path))
    }
}

fn place_all(files: &BTreeMap<String, Digest>, folder: &Path, store: &Store) -> Result<bool> {
    fs::create_dir_all(folder).on_file("write", folder)?;
    for (name, &content) in files {
        // The record may come from someone else's archive.
        if !files::is_plain_relative(name) {
            return Ok(false);
        }
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder)).on_file("write", &path)?;
        if !store.copy_out(content, &path)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The record of a stage whose file the store has lost.
pub(super) fn lost(name: &str) -> Record {
    let message = format!("the stored {name} is damaged; the next run makes it again");
    Record::crashed(message)
}
