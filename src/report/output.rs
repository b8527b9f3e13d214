//! Puts a report on disk: all of it or none, and never in place of a file of someone else's.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
};

use tempfile::TempPath;
use tempolab_core::error::{Error, Result};
use tempolab_spec::files;

use super::summary::Summary;

pub(super) struct Output {
    root: PathBuf,
    /// Files that are written under another name, each with the place that it is to take.
    staged: Vec<(TempPath, PathBuf)>,
    outdated: Vec<PathBuf>,
}

/// The files in `folder` that an earlier report wrote.
fn own_files(folder: &Path) -> Vec<String> {
    let listed = |summary: Summary| {
        summary
            .files
            .into_iter()
            .filter(|name| files::is_plain_relative(name))
            .chain([Summary::FILE.to_owned()])
            .collect()
    };
    Summary::read(folder).map(listed).unwrap_or_default()
}

fn claim(folder: &Path, name: &str, own: &[String]) -> Result<PathBuf> {
    let path = folder.join(name);
    // Another command may have written it since `own` was read. That lists its files before it writes them.
    let is_listed = |own: &[String]| own.iter().any(|it| it == name);
    match path.symlink_metadata().is_err() || is_listed(own) || is_listed(&own_files(folder)) {
        true => Ok(path),
        false => Err(Error::in_file(
            &path,
            "tempolab did not write this file, and will not replace it; move it, or give another --out",
        )),
    }
}

impl Output {
    pub fn new(root: &Path) -> Self {
        Self { root: root.to_owned(), staged: Vec::new(), outdated: Vec::new() }
    }

    pub fn probe<'a>(root: &Path, experiments: impl Iterator<Item = &'a str>) -> Result<()> {
        for folder in [""].into_iter().chain(experiments).map(|name| root.join(name)) {
            let own = own_files(&folder);
            let results = (folder != root.join("")).then_some("results.csv");
            ["index.html", Summary::FILE]
                .into_iter()
                .chain(results)
                .try_for_each(|name| claim(&folder, name, &own).map(drop))?;
        }
        files::stage(&root.join("index.html"), |_| Ok(())).map(drop)
    }

    /// Stages the files of one folder, with the summary that lists them.
    pub fn folder(
        &mut self,
        name: &str,
        summary: Summary,
        contents: Vec<(String, String)>,
    ) -> Result<()> {
        let folder = self.root.join(name);
        let own = own_files(&folder);
        let mut names: Vec<String> = contents.iter().map(|(name, _)| name.clone()).collect();
        let earlier = own.iter().filter(|name| !names.contains(name) && *name != Summary::FILE);
        match earlier.cloned().collect::<Vec<_>>() {
            // The pages of earlier commands stay, and so must the papers' pages that they link to.
            papers if name.is_empty() => names.extend(papers),
            exports => self.outdated.extend(exports.iter().map(|name| folder.join(name))),
        }
        let summary = Summary { tempolab_report: Summary::VERSION, files: names, ..summary };
        // The summary takes its place first, so that no kill leaves a file of ours unlisted.
        let summary = (
            Summary::FILE.to_owned(),
            serde_json::to_string_pretty(&summary).map_err(Error::new)? + "\n",
        );
        for (name, text) in [summary].into_iter().chain(contents) {
            let path = claim(&folder, &name, &own)?;
            if !fs::read(&path).is_ok_and(|present| present == text.as_bytes()) {
                self.staged
                    .push((files::stage(&path, |file| file.write_all(text.as_bytes()))?, path));
            }
        }
        Ok(())
    }

    /// Moves everything into place. Until now a full disk has left the earlier report as it was.
    pub fn commit(self) -> Result<()> {
        for path in self.outdated {
            let _ = fs::remove_file(path);
        }
        self.staged.into_iter().try_for_each(|(file, path)| files::persist(file, &path))
    }
}
