//! From a path to the bytes of the files in it: folders, archives, compression and workbooks.

mod stream;
mod workbook;

use std::{
    fs::File,
    io::{self, BufReader},
    path::Path,
};

use tempolab_core::error::{Error, OnFile, Result, excerpt, unknown};
use walkdir::WalkDir;
use zip::ZipArchive;

pub(super) use self::stream::Stream;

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
    /// One file, which is opened just once, so that it may be a pipe.
    Single(Option<Stream<'static>>),
    Folder,
    Tar,
    Zip(Zip),
    Workbook,
}

impl<'a> Package<'a> {
    pub fn open(path: &'a Path) -> Result<Self> {
        let size = path.metadata().on_file("read", path)?.len();
        let limit = size.saturating_mul(MAX_RATIO).clamp(ALWAYS_UNPACKED, MAX_UNPACKED);
        let (container, mut members) = list(path, limit).on_file("read", path)?;
        members.retain(|name| !name.ends_with('/') && !name.split('/').any(is_hidden));
        Ok(Self { path, members, container, limit })
    }

    /// Hands `read` the file's bytes, or those of one member or sheet. A member need not be named
    /// if there is no choice.
    pub fn read<T>(
        &mut self,
        member: Option<&str>,
        read: impl FnOnce(Stream) -> Result<T>,
    ) -> Result<T> {
        let Self { path, members, container, limit } = self;
        match container {
            Container::Single(stream) => read(stream.take().expect("a single file is read once")),
            Container::Workbook => read(workbook::sheet(path, member, *limit)?),
            Container::Folder => {
                let file = path.join(choose(path, members, member)?);
                read(Stream::of_file(&file, *limit).on_file("read", &file)?)
            }
            Container::Zip(archive) => {
                let name = choose(path, members, member)?;
                let file = archive.by_name(name).on_file("unpack", path)?;
                read(Stream::of_member(file, vec!["zip"], *limit).on_file("unpack", path)?)
            }
            Container::Tar => {
                let name = choose(path, members, member)?;
                let whole = Stream::of_file(path, *limit).on_file("read", path)?;
                let layers = [&whole.layers[..], &["tar"]].concat();
                let mut archive = tar::Archive::new(whole);
                let mut entries = archive.entries().on_file("unpack", path)?.flatten();
                let file = entries.find(|entry| name_in_tar(entry) == name);
                let file = file.ok_or("it changed while it was read").on_file("unpack", path)?;
                read(Stream::of_member(file, layers, *limit).on_file("unpack", path)?)
            }
        }
    }
}

fn list(path: &Path, limit: u64) -> io::Result<(Container, Vec<String>)> {
    if path.is_dir() {
        let files = WalkDir::new(path).max_depth(2).follow_links(true).sort_by_file_name();
        let files = files.into_iter().flatten().filter(|entry| entry.file_type().is_file());
        let names =
            files.filter_map(|it| Some(it.path().strip_prefix(path).ok()?.to_str()?.into()));
        return Ok((Container::Folder, names.collect()));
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
    if !matches!(stream.head().get(257..263), Some(b"ustar\0" | b"ustar ")) {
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

fn is_hidden(part: &str) -> bool {
    (part.starts_with('.') && part != "." && part != "..") || part == "__MACOSX"
}

/// A member's name without its folders.
pub(super) fn file_name(member: &str) -> &str {
    member.rsplit('/').next().unwrap_or(member)
}

fn choose<'m>(path: &Path, members: &'m [String], wanted: Option<&str>) -> Result<&'m str> {
    if let Some(wanted) = wanted {
        let plain = wanted.trim_start_matches("./");
        let found = members.iter().find(|name| name.trim_start_matches("./") == plain);
        let found = found.ok_or_else(|| Error::in_file(path, unknown("member", wanted, members)));
        return found.map(String::as_str);
    }
    // KONECT packs its network, `out.NAME`, with a description and attributes.
    let networks: Vec<_> = members.iter().filter(|it| file_name(it).starts_with("out.")).collect();
    let described = members.iter().any(|it| file_name(it).starts_with("meta."));
    match (members, &networks[..]) {
        ([only], _) => Ok(only),
        (_, [network]) if described => Ok(network),
        ([], _) => Err(Error::in_file(path, "it holds no file")),
        ([first, ..], _) => {
            let count = members.len();
            let first = excerpt(first);
            let cause = format!("it holds {count} files; pick one, as in member={first}");
            Err(Error::in_file(path, cause))
        }
    }
}
