//! `pack` and `unpack`: specs and their results in one zip file.
//!
//! It has the specs under `project/`, the store's files under `cache/`, and `manifest.json` with
//! the size and the SHA-256 of each.

use std::{
    collections::{BTreeMap, HashSet},
    fs::File,
    io::{self, Read},
    path::{Component, Path, PathBuf},
};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    digest::Digest,
    error::{Error, OnFile, Result},
};
use tempolab_runner::{
    Store,
    store::{Item, RELEASE, Shelf},
};
use tempolab_spec::files;
use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

const MANIFEST: &str = "manifest.json";
const VERSION: u32 = 1;
const MOST_MANIFEST_BYTES: u64 = 1 << 30;
const MOST_BYTES: u64 = 1 << 40;

/// This is a stored format: a field may be added with a default, but none may change.
#[derive(Serialize, Deserialize)]
struct Manifest {
    /// The format's version.
    tempolab_archive: u32,
    release: String,
    files: BTreeMap<String, Listed>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Listed {
    bytes: u64,
    sha256: Digest,
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Packed {
    pub specs: usize,
    pub results: usize,
    pub files: usize,
}

/// Writes `specs`, and the records with these `keys` along with all that belongs to them.
pub(crate) fn pack(
    specs: &[PathBuf],
    keys: &HashSet<Digest>,
    store: &Store,
    out: &Path,
) -> Result<Packed> {
    let mut packed = Packed { specs: specs.len(), ..Packed::default() };
    let mut sources = BTreeMap::new();
    for path in specs {
        let name = files::within_project(path);
        if !is_spec_path(&name) {
            return Err(Error::in_file(
                path,
                "only a YAML file inside this folder can be packed, and no hidden one",
            ));
        }
        sources.insert(format!("project/{name}"), path.clone());
    }
    for (shelf, key) in keys
        .iter()
        .flat_map(|&key| [Shelf::Version1, Shelf::Records, Shelf::Audits].map(|shelf| (shelf, key)))
    {
        let path = store.path(shelf, key);
        if !path.is_file() {
            continue;
        }
        let item = Item::read(shelf, key, &path)?;
        packed.results += usize::from(item.result().is_some());
        for content in item.stored_files() {
            sources.insert(
                format!("cache/{}", Shelf::Contents.path(content)),
                store.path(Shelf::Contents, content),
            );
        }
        sources.insert(format!("cache/{}", shelf.path(key)), path);
    }
    packed.files = sources.len();

    let mut manifest =
        Manifest { tempolab_archive: VERSION, release: RELEASE.to_owned(), files: BTreeMap::new() };
    for (name, path) in &sources {
        let bytes = path.metadata().on_file("read", path)?.len();
        manifest.files.insert(
            name.clone(),
            Listed { bytes, sha256: Digest::of_file(path).on_file("read", path)? },
        );
    }
    files::replace_with(out, |file| {
        let mut zip = ZipWriter::new(io::BufWriter::new(file));
        zip.start_file(MANIFEST, SimpleFileOptions::default())?;
        serde_json::to_writer_pretty(&mut zip, &manifest)?;
        for (name, path) in &sources {
            zip.start_file(
                name,
                SimpleFileOptions::default().large_file(manifest.files[name].bytes >= 1 << 31),
            )?;
            io::copy(&mut File::open(path)?, &mut zip)?;
        }
        io::Write::flush(&mut zip.finish()?)
    })?;
    Ok(packed)
}

/// Whether an archive may put a file there. Hidden files are settings, which could start programs.
fn is_spec_path(name: &str) -> bool {
    let is_visible = |part: Component| !part.as_os_str().as_encoded_bytes().starts_with(b".");
    files::is_plain_relative(name)
        && Path::new(name).components().all(is_visible)
        && (name.ends_with(".yaml") || name.ends_with(".yml"))
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Unpacked {
    pub written: usize,
    /// Those that were there already, with the same bytes.
    pub present: usize,
    /// Results of which this cache has its own, from another time or machine.
    pub kept: usize,
}

/// A file of an archive that has been verified, and where it goes.
struct Member {
    archive: usize,
    name: String,
    listed: Listed,
    path: PathBuf,
    /// Its place in the store, unless it is a spec.
    place: Option<(Shelf, Digest)>,
}

/// Merges archives into the project and the store. Nothing is written unless all are whole, and no
/// spec is in the way. If it `replaces`, their files take the place of different ones.
pub(crate) fn unpack(paths: &[PathBuf], store: &Store, replaces: bool) -> Result<Unpacked> {
    let mut archives = Vec::new();
    let mut members = Vec::new();
    for (number, path) in paths.iter().enumerate() {
        let file = io::BufReader::new(File::open(path).on_file("read", path)?);
        let refusal =
            |cause: Error| Error::in_file(path, format_args!("{cause}; nothing was unpacked"));
        let mut archive = ZipArchive::new(file).map_err(|error| refusal(damaged(error)))?;
        members.extend(verify(&mut archive, number, store).map_err(refusal)?);
        archives.push(archive);
    }

    let mut unpacked = Unpacked::default();
    let mut to_write: BTreeMap<&Path, &Member> = BTreeMap::new();
    for member in &members {
        let planned = to_write.get(member.path.as_path()).map(|other| other.listed.sha256);
        match (planned.or_else(|| Digest::of_file(&member.path).ok()), member.place) {
            (Some(present), _) if present == member.listed.sha256 => unpacked.present += 1,
            (Some(_), None) if !replaces => {
                let cause = "an archive has another file of this name, so nothing was unpacked; --force replaces it";
                return Err(Error::in_file(&member.path, cause));
            }
            (Some(_), Some((shelf, key)))
                if !replaces
                    && (planned.is_some()
                        || !Item::read(shelf, key, &member.path)?.is_damaged()) =>
            {
                unpacked.kept += 1;
            }
            _ => drop(to_write.insert(&member.path, member)),
        }
    }
    store.probe()?;
    for member in to_write.into_values() {
        let mut entry = archives[member.archive].by_name(&member.name).map_err(damaged)?;
        files::persist(
            files::stage(&member.path, |file| io::copy(&mut entry, file).map(drop))?,
            &member.path,
        )?;
        unpacked.written += 1;
    }
    Ok(unpacked)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format_args!("the archive is damaged, or is none of tempolab's: {cause}"))
}

fn verify(
    archive: &mut ZipArchive<impl Read + io::Seek>,
    number: usize,
    store: &Store,
) -> Result<Vec<Member>> {
    let entry = archive.by_name(MANIFEST).map_err(damaged)?.take(MOST_MANIFEST_BYTES);
    let manifest: Manifest = serde_json::from_reader(io::BufReader::new(entry)).map_err(damaged)?;
    if manifest.tempolab_archive != VERSION {
        return Err(format!(
            "release {} of tempolab packed it in a later format",
            tempolab_core::error::excerpt(&manifest.release)
        )
        .into());
    }
    if manifest.files.values().map(|listed| listed.bytes).fold(0, u64::saturating_add) > MOST_BYTES
    {
        return Err("it holds more than 1 TiB".into());
    }
    let mut members = Vec::new();
    for (name, listed) in manifest.files {
        let shown = tempolab_core::error::excerpt(&name);
        let place = name.strip_prefix("cache/").and_then(Shelf::of_path);
        let path = match (place, name.strip_prefix("project/")) {
            (Some((shelf, key)), _) => store.path(shelf, key),
            (None, Some(spec)) if is_spec_path(spec) && stays_in_project(spec.as_ref()) => {
                spec.into()
            }
            _ => {
                return Err(format!(
                    "`{shown}` would be no spec inside this project, and no file of its cache"
                )
                .into());
            }
        };
        let entry =
            archive.by_name(&name).map_err(|cause| damaged(format_args!("{shown}: {cause}")))?;
        let digest = Digest::of_stream(entry.take(listed.bytes + 1))
            .map_err(|cause| damaged(format_args!("{shown}: {cause}")))?;
        if digest != listed.sha256
            || place.is_some_and(|(shelf, key)| shelf == Shelf::Contents && key != digest)
        {
            return Err(damaged(format_args!("{shown} does not have its checksum")));
        }
        members.push(Member { archive: number, name, listed, path, place });
    }
    Ok(members)
}

/// Whether no link on the way to it leads out of the project.
fn stays_in_project(path: &Path) -> bool {
    let path = files::absolute(path);
    let existing = path.ancestors().find(|folder| folder.symlink_metadata().is_ok());
    let real = existing.and_then(|existing| existing.canonicalize().ok());
    real.zip(files::project().canonicalize().ok())
        .is_some_and(|(real, project)| real.starts_with(project))
}
