//! `tempolab fetch`.

use std::{fmt::Display, path::Path, time::Duration};

use tempolab_core::{
    digest::Digest,
    error::{Error, OnFile, Result},
};
use tempolab_spec::{datasets::Download, files};

use super::{options::Data, print};
use crate::download::{DownloadError, Downloader};

/// Download public data sets, and check their SHA-256
#[derive(clap::Args)]
pub(super) struct Fetch {
    /// Data sets from `tempolab list` [default: all]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// Give up on a server that sends nothing for so long, after three more attempts
    #[arg(long, value_name = "SECONDS", default_value_t = 30, value_parser = clap::value_parser!(u64).range(1..=3600))]
    timeout: u64,
    #[command(flatten)]
    data: Data,
}

impl Fetch {
    pub fn run(self) -> Result<()> {
        let datasets = self.data.open()?;
        self.names.iter().try_for_each(|name| datasets.get(name).map(drop))?;
        let downloader = Downloader::new(Duration::from_secs(self.timeout));
        // One data set that is out of reach does not hold up the others.
        let mut errors = Vec::new();
        for (name, dataset) in datasets
            .all()
            .filter(|(name, _)| self.names.is_empty() || self.names.iter().any(|it| it == name))
        {
            super::say(format_args!("{name}: {}", dataset.credit()));
            for file in &dataset.files {
                let copy = datasets.find(file).map(|path| ("present", path)).or_else(|_| {
                    let path = datasets.place(name, file);
                    fetch(file, &path, &downloader).map(|()| ("fetched", path))
                });
                match copy {
                    Ok((how, path)) => print(format_args!("{how} {}", path.display()))?,
                    Err(error) => errors.push(error.to_string()),
                }
            }
        }
        if errors.is_empty() { Ok(()) } else { Err(Error::new(errors.join("\nerror: "))) }
    }
}

/// Downloads a file to `path`. It is kept only if its SHA-256 is the listed one.
fn fetch(file: &Download, path: &Path, downloader: &Downloader) -> Result<()> {
    let failed =
        |cause: &dyn Display| Error::new(format_args!("cannot fetch {}: {cause}", file.url));
    let mut downloaded = Ok(());
    let staged = files::stage(path, |sink| {
        downloaded = downloader.download(&file.url, sink);
        Ok(())
    })?;
    match downloaded {
        Err(DownloadError::Disk(cause)) => return Err(cause).on_file("write", path),
        other => other.map_err(|cause| failed(&cause))?,
    }
    let digest = Digest::of_file(&staged).on_file("read", &staged)?;
    if digest != file.sha256 {
        let listed = file.sha256;
        return Err(failed(&format_args!("its SHA-256 is {digest}, but the list says {listed}")));
    }
    files::persist(staged, path)
}
