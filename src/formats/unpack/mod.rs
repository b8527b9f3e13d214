//! From a path to the bytes of the files in it: folders, archives, compression and workbooks.

mod members;
mod stream;
mod workbook;

use std::{
    collections::HashSet,
    fs::File,
    io::{self, BufReader},
    path::{Path, PathBuf},
};

use tempolab_core::error::{Error, OnFile, Result};
use walkdir::{DirEntry, WalkDir};
use zip::ZipArchive;

use self::stream::Allowance;
pub(super) use self::{members::file_name, stream::Stream};

const MAX_UNPACKED: u64 = 4 << 30;
/// An archive may unpack to this many times its size, or to [`ALWAYS_UNPACKED`] if that is more.
const MAX_RATIO: u64 = 200;
const ALWAYS_UNPACKED: u64 = 64 << 20;

type Zip = ZipArchive<BufReader<File>>;

/// What stands at a path, as told by its first bytes.
pub(super) struct Package<'a> {
    pub path: &'a Path,
    /// The files in it, if it is an archive or a folder.
    pub members: Vec<String>,
    container: Container,
    /// The most bytes that anything in it may unpack to.
    limit: u64,
}

enum Container {
    /// One file. Its first reader gets the stream that was opened to look at it, so it may be a pipe.
    Single(Option<Stream<'static>>),
    Folder,
    Tar,
    Zip(Zip),
    Workbook,
}

/// One of the files that make an instance.
#[derive(Clone)]
pub(super) struct Part<'a> {
    /// How messages call it.
    pub path: PathBuf,
    /// If it is one of a series, its path without the folders that all have.
    pub name_in_series: Option<&'a str>,
}

impl<'a> Package<'a> {
    pub fn open(path: &'a Path) -> Result<Self> {
        let size = path.metadata().on_file("read", path)?.len();
        let limit = size.saturating_mul(MAX_RATIO).clamp(ALWAYS_UNPACKED, MAX_UNPACKED);
        let (container, mut members) = list(path, limit).on_file("read", path)?;
        members.retain(|name| !name.ends_with('/') && !name.split('/').any(members::is_hidden));
        Ok(Self { path, members, container, limit })
    }

    /// Hands `read` the file's bytes, or those of one member or sheet.
    pub fn read<T>(
        &mut self,
        member: Option<&str>,
        read: impl FnOnce(Stream) -> Result<T>,
    ) -> Result<T> {
        let path = self.path;
        let mut read = Some(read);
        let mut result = None;
        self.read_all(member, &mut |_, bytes| {
            let read = read.take().ok_or_else(|| Error::in_file(path, "it holds several files"))?;
            result = Some(read(bytes)?);
            Ok::<_, Error>(())
        })?;
        result.ok_or("it changed while it was read").on_file("unpack", path)
    }

    /// Hands `read` the bytes of each file that `member` picks. It need not be given if there is no
    /// choice, or for all tables of a folder.
    pub fn read_all<E: From<Error>>(
        &mut self,
        member: Option<&str>,
        read: &mut dyn FnMut(&Part, Stream) -> Result<(), E>,
    ) -> Result<(), E> {
        let Self { path, members, container, limit } = self;
        let whole = Part { path: path.to_owned(), name_in_series: None };
        let is_folder = matches!(container, Container::Folder);
        let chosen = match container {
            Container::Single(stream) => {
                let stream = stream.take().map_or_else(|| Stream::of_file(path, *limit), Ok);
                return read(&whole, stream.on_file("read", path)?);
            }
            Container::Workbook => return read(&whole, workbook::sheet(path, member, *limit)?),
            _ => members::choose(members, member, is_folder)
                .map_err(|cause| Error::in_file(path, cause))?,
        };
        let part = |name| match chosen.name_in_series(name) {
            None if !is_folder => whole.clone(),
            name_in_series => {
                Part { path: path.join(str::trim_start_matches(name, '/')), name_in_series }
            }
        };
        let allowance = Allowance::new(*limit);
        match container {
            Container::Zip(archive) => {
                for &name in &chosen.names {
                    let file = archive.by_name(name).on_file("unpack", path)?;
                    let bytes = Stream::of_member(file, vec!["zip"], &allowance);
                    read(&part(name), bytes.on_file("unpack", path)?)?;
                }
            }
            Container::Tar => {
                let mut names: HashSet<&str> = chosen.names.iter().copied().collect();
                let archive = Stream::of_file(path, *limit).on_file("read", path)?;
                let layers = [&archive.layers[..], &["tar"]].concat();
                for file in tar::Archive::new(archive).entries().on_file("unpack", path)? {
                    let file = file.on_file("unpack", path)?;
                    let Some(name) = names.take(name_in_tar(&file).as_str()) else { continue };
                    let bytes = Stream::of_member(file, layers.clone(), &allowance);
                    read(&part(name), bytes.on_file("unpack", path)?)?;
                    if names.is_empty() {
                        break;
                    }
                }
            }
            // A folder's file may be a workbook, or an archive of one table.
            _ => {
                for part in chosen.names.iter().map(|name| part(name)) {
                    Package::open(&part.path)?
                        .read_all(None, &mut |_, bytes| read(&part, bytes))?;
                }
            }
        }
        Ok(())
    }
}

fn list(path: &Path, limit: u64) -> io::Result<(Container, Vec<String>)> {
    if path.is_dir() {
        let is_shown = |entry: &DirEntry| {
            entry.depth() == 0 || !members::is_hidden(&entry.file_name().to_string_lossy())
        };
        let mut names = Vec::new();
        for entry in WalkDir::new(path)
            .follow_links(true)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(is_shown)
        {
            let entry = entry?;
            if entry.file_type().is_file() {
                names.push(
                    entry.path().strip_prefix(path).unwrap_or(entry.path()).display().to_string(),
                );
            }
        }
        return Ok((Container::Folder, names));
    }
    let stream = Stream::of_file(path, limit)?;
    if stream.layers.is_empty() && matches!(stream.head(), [b'P', b'K', 3 | 5, 4 | 6, ..]) {
        let mut archive = ZipArchive::new(BufReader::new(File::open(path)?))?;
        let names: Vec<String> = archive.file_names().flatten().map(Into::into).collect();
        if names.iter().any(|name| name == "xl/workbook.xml") {
            workbook::check_size(&mut archive, limit)?;
            return Ok((Container::Workbook, Vec::new()));
        }
        if names.iter().any(|name| name == "[Content_Types].xml" || name == "content.xml") {
            return Err(io::Error::other("it is an office document; save it as CSV or xlsx"));
        }
        return Ok((Container::Zip(archive), names));
    }
    if !is_tar(stream.head()) {
        return Ok((Container::Single(Some(stream)), Vec::new()));
    }
    let mut archive = tar::Archive::new(stream);
    let mut names = Vec::new();
    for entry in archive.entries()? {
        let entry = entry?;
        if entry.header().entry_type().is_file() {
            names.push(name_in_tar(&entry));
        }
    }
    // The checksum of the compression comes last.
    io::copy(&mut archive.into_inner(), &mut io::sink())?;
    Ok((Container::Tar, names))
}

fn name_in_tar(entry: &tar::Entry<Stream>) -> String {
    String::from_utf8_lossy(&entry.path_bytes()).into_owned()
}

/// Old archives have no magic word, but each starts with a header that has its checksum.
fn is_tar(head: &[u8]) -> bool {
    let Some(block) = head.get(..512) else { return false };
    let stated = tar::Header::from_byte_slice(block);
    let mut summed = stated.clone();
    summed.set_cksum();
    block.contains(&0) && stated.cksum().is_ok_and(|sum| summed.cksum().is_ok_and(|own| own == sum))
}
