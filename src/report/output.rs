//! Puts a report on disk: all of it or none, and never at the cost of bytes that someone else wrote.

use std::{
    fmt,
    fs::{self, File},
    io::Write,
    path::{Path, PathBuf},
};

use tempfile::TempPath;
use tempolab_core::{
    digest::Digest,
    error::{Error, OnFile, Result},
};
use tempolab_spec::{
    files,
    privacy::{self, Secrets},
};

use super::summary::Summary;

pub(super) struct Output {
    root: PathBuf,
    /// Keeps other commands from this report until it is whole.
    _lock: Option<File>,
    /// Files that are written under another name, each with the place that it is to take.
    staged: Vec<(TempPath, PathBuf)>,
    outdated: Vec<PathBuf>,
    /// Those that are replaced or outdated, and are not known to be as tempolab wrote them.
    edited: Vec<PathBuf>,
}

/// The files of a report that had been edited, or may have been, and are now in `folder`.
pub struct KeptAside {
    names: Vec<PathBuf>,
    folder: PathBuf,
}

impl fmt::Display for KeptAside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (first, folder) = (self.names[0].display(), self.folder.display());
        match self.names.len() - 1 {
            0 => write!(
                f,
                "{first} is not known to be as tempolab wrote it, so it is kept in {folder}"
            ),
            more => write!(
                f,
                "{first} and {more} more are not known to be as tempolab wrote them, so they are kept in {folder}"
            ),
        }
    }
}

/// What an earlier report says that it wrote in `folder`.
fn earlier_in(folder: &Path) -> Summary {
    let Ok(mut summary) = Summary::read(folder) else { return Summary::default() };
    summary.files.retain(|name| files::is_plain_relative(name));
    summary.files.push(Summary::FILE.to_owned());
    summary
}

fn claim(folder: &Path, name: &str, earlier: &Summary) -> Result<PathBuf> {
    let path = folder.join(name);
    if path.symlink_metadata().is_err() || earlier.files.iter().any(|own| own == name) {
        return Ok(path);
    }
    let cause =
        "tempolab did not write this file, and will not replace it; move it, or give another --out";
    Err(Error::in_file(&path, cause))
}

impl Output {
    /// Waits for any other command that is writing there. Without locks, it goes on at once.
    pub fn new(root: &Path) -> Self {
        let folder = fs::create_dir_all(root).and_then(|()| File::open(root));
        Self {
            root: root.to_owned(),
            _lock: folder.ok().filter(|folder| folder.lock().is_ok()),
            staged: Vec::new(),
            outdated: Vec::new(),
            edited: Vec::new(),
        }
    }

    pub fn probe<'a>(&self, experiments: impl Iterator<Item = &'a str>) -> Result<()> {
        for name in [""].into_iter().chain(experiments) {
            let folder = self.root.join(name);
            let earlier = earlier_in(&folder);
            let results = (!name.is_empty()).then_some("results.csv");
            for name in ["index.html", Summary::FILE].into_iter().chain(results) {
                claim(&folder, name, &earlier)?;
            }
        }
        files::stage(&self.root.join("index.html"), |_| Ok(())).map(drop)
    }

    /// Stages the files of one folder, with the summary that lists them.
    pub fn folder(
        &mut self,
        name: &str,
        mut summary: Summary,
        mut contents: Vec<(String, String)>,
    ) -> Result<()> {
        let folder = self.root.join(name);
        let earlier = earlier_in(&folder);
        summary.tempolab_report = Summary::VERSION;
        for (file, text) in &mut contents {
            *text = privacy::scrubbed(text, Secrets::Evident, None);
            summary.files.push(file.clone());
            summary.digests.insert(file.clone(), Digest::of(text.as_bytes()));
        }
        for file in earlier.files.iter().filter(|file| *file != Summary::FILE) {
            let path = folder.join(file);
            let written = earlier.digests.get(file).copied();
            let next = summary.digests.get(file).copied();
            // The pages of earlier commands stay, and so must the papers' pages that they link to.
            if next.is_none() && name.is_empty() {
                summary.files.push(file.clone());
                summary.digests.extend(written.map(|digest| (file.clone(), digest)));
                continue;
            }
            let present = Digest::of_file(&path).ok();
            if present.is_some() && present != written && present != next {
                self.edited.push(path);
            } else if next.is_none() {
                self.outdated.push(path);
            } else if present == next {
                contents.retain(|(other, _)| other != file);
            }
        }
        // The summary takes its place first, so that no kill leaves a file of ours unlisted.
        let json = serde_json::to_string_pretty(&summary).map_err(Error::new)? + "\n";
        let json = privacy::scrubbed(&json, Secrets::Evident, None);
        if !fs::read(folder.join(Summary::FILE)).is_ok_and(|present| present == json.as_bytes()) {
            contents.insert(0, (Summary::FILE.to_owned(), json));
        }
        for (file, text) in contents {
            let path = claim(&folder, &file, &earlier)?;
            self.staged.push((files::stage(&path, |file| file.write_all(text.as_bytes()))?, path));
        }
        Ok(())
    }

    /// Moves everything into place. Until now a full disk has left the earlier report as it was.
    pub fn commit(self) -> Result<Option<KeptAside>> {
        let kept = if self.edited.is_empty() { None } else { Some(self.keep_edits()?) };
        for path in self.outdated {
            let _ = fs::remove_file(path);
        }
        self.staged.into_iter().try_for_each(|(file, path)| files::persist(file, &path))?;
        Ok(kept)
    }

    fn keep_edits(&self) -> Result<KeptAside> {
        let mut folders = (1..).map(|number| self.root.join(format!("_kept/{number}")));
        let folder = folders.find(|folder| !folder.exists()).expect("the numbers never end");
        let mut names = Vec::new();
        for path in &self.edited {
            let name = path.strip_prefix(&self.root).expect("it is in the report");
            let aside = folder.join(name);
            fs::create_dir_all(aside.with_file_name(""))
                .and_then(|()| fs::rename(path, &aside))
                .on_file("write", &aside)?;
            names.push(name.to_owned());
        }
        Ok(KeptAside { names, folder })
    }
}
