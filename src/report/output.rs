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

/// What goes into a file.
pub(super) enum Content<'a> {
    Text(String),
    /// A picture that a program has made.
    Bytes(Vec<u8>),
    /// Long text, which is made only if the file is not there already from the same `origin`. A piece
    /// that cannot be had is left out.
    Pieces {
        origin: Digest,
        pieces: Box<dyn Iterator<Item = Option<String>> + 'a>,
    },
}

impl From<String> for Content<'_> {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

/// The bytes of a file that is yet to take its place.
enum Ready {
    InMemory(Vec<u8>),
    Staged(TempPath),
}

impl Content<'_> {
    /// Enters it in `summary`, and gives its bytes unless those are known to be in place.
    fn ready(
        self,
        folder: &Path,
        file: &str,
        earlier: &Summary,
        summary: &mut Summary,
    ) -> Result<Option<Ready>> {
        let path = folder.join(file);
        let scrubbed = |text: &str| privacy::scrubbed(text, Secrets::Evident, None).into_bytes();
        let in_memory = |bytes: Vec<u8>| (Digest::of(&bytes), Some(Ready::InMemory(bytes)));
        let (digest, ready) = match self {
            Self::Text(text) => in_memory(scrubbed(&text)),
            Self::Bytes(bytes) => in_memory(bytes),
            Self::Pieces { origin, pieces } => {
                summary.origins.insert(file.to_owned(), origin);
                let written = earlier
                    .digests
                    .get(file)
                    .filter(|_| earlier.origins.get(file) == Some(&origin));
                match written.filter(|&&digest| Digest::of_file(&path).is_ok_and(|it| it == digest))
                {
                    Some(&digest) => (digest, None),
                    None => {
                        let staged = files::stage(&path, |sink| {
                            for piece in pieces {
                                match piece {
                                    Some(text) => sink.write_all(&scrubbed(&text))?,
                                    None => drop(summary.origins.remove(file)),
                                }
                            }
                            Ok(())
                        })?;
                        (
                            Digest::of_file(&staged).on_file("read", &path)?,
                            Some(Ready::Staged(staged)),
                        )
                    }
                }
            }
        };
        summary.files.push(file.to_owned());
        summary.digests.insert(file.to_owned(), digest);
        Ok(ready)
    }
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

    /// Stages the files of one folder, with the summary that lists them. Of those that an earlier
    /// report had and this one has not, it removes all but what `stays`.
    pub fn folder(
        &mut self,
        name: &str,
        mut summary: Summary,
        files: Vec<(String, Content)>,
        stays: impl Fn(&str) -> bool,
    ) -> Result<()> {
        let folder = self.root.join(name);
        let earlier = earlier_in(&folder);
        summary.tempolab_report = Summary::VERSION;
        let mut contents = Vec::new();
        let mut in_place = Vec::new();
        for (file, content) in files {
            match content.ready(&folder, &file, &earlier, &mut summary)? {
                Some(ready) => contents.push((file, ready)),
                None => in_place.push(file),
            }
        }
        for file in
            earlier.files.iter().filter(|file| *file != Summary::FILE && !in_place.contains(file))
        {
            let path = folder.join(file);
            let written = earlier.digests.get(file).copied();
            let next = summary.digests.get(file).copied();
            if next.is_none() && stays(file) {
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
            contents.insert(0, (Summary::FILE.to_owned(), Ready::InMemory(json.into_bytes())));
        }
        for (file, ready) in contents {
            let path = claim(&folder, &file, &earlier)?;
            let staged = match ready {
                Ready::InMemory(bytes) => files::stage(&path, |file| file.write_all(&bytes))?,
                Ready::Staged(staged) => staged,
            };
            self.staged.push((staged, path));
        }
        Ok(())
    }

    /// Has all go that an earlier report wrote in one folder.
    pub fn remove(&mut self, name: &str) {
        let folder = self.root.join(name);
        let earlier = earlier_in(&folder);
        for file in &earlier.files {
            let path = folder.join(file);
            let present = Digest::of_file(&path).ok();
            if file == Summary::FILE || present == earlier.digests.get(file).copied() {
                self.outdated.push(path);
            } else if present.is_some() {
                self.edited.push(path);
            }
        }
    }

    /// Moves everything into place. Until now a full disk has left the earlier report as it was.
    pub fn commit(self) -> Result<Option<KeptAside>> {
        let kept = if self.edited.is_empty() { None } else { Some(self.keep_edits()?) };
        for path in &self.outdated {
            let _ = fs::remove_file(path);
            // Only a folder that is empty can be removed.
            for folder in path.ancestors().skip(1).take_while(|&folder| folder != self.root) {
                let _ = fs::remove_dir(folder);
            }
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
