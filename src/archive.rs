//! `pack` and `unpack`: specs and their results in one zip file.
//!
//! It has the specs and the other files of the project under `project/`, the store's files under `cache/`, and `manifest.json` with
//! the size and the SHA-256 of each.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs::{self, File, Permissions},
    io::{self, Read, Write},
    os::unix::fs::PermissionsExt,
    path::{Component, Path, PathBuf},
};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    digest::Digest,
    error::{Error, OnFile, Result},
};
use tempolab_runner::{
    Bundled, Store,
    store::{Incoming, Item, Kind, Merge, RELEASE, Shelf},
};
use tempolab_spec::files;
use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

const MANIFEST: &str = "manifest.json";
/// Versions 1 and 2 have no code or data, and version 1 has only files of the store's versions 1 and 2.
const VERSION: u32 = 3;
const MOST_MANIFEST_BYTES: u64 = 1 << 30;
const MOST_BYTES: u64 = 1 << 40;

/// This is a stored format: a field may be added with a default, but none may change.
#[derive(Serialize, Deserialize)]
struct Manifest {
    /// The format's version.
    tempolab_archive: u32,
    release: String,
    /// The programs and libraries that its runs used, and that it does not have.
    #[serde(default)]
    outside: BTreeSet<String>,
    files: BTreeMap<String, Listed>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Listed {
    bytes: u64,
    sha256: Digest,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_program: bool,
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Packed {
    pub specs: usize,
    pub results: usize,
    pub files: usize,
    /// The files of code and data among them.
    pub further_files: usize,
    /// The results that lack what may hold private data.
    pub withheld: usize,
}

/// Refuses to replace a file that is no archive of tempolab's.
pub(crate) fn require_room(out: &Path) -> Result<()> {
    let is_taken = out.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.len() > 0);
    let manifest = || {
        read_manifest(&mut ZipArchive::new(io::BufReader::new(File::open(out).ok()?)).ok()?).ok()
    };
    if is_taken && manifest().is_none() {
        return Err(Error::in_file(
            out,
            "tempolab did not write this file, and will not replace it; give another --out",
        ));
    }
    Ok(())
}

/// What goes into an archive besides results.
#[derive(Default)]
pub(crate) struct Contents {
    /// The specs, and the files that they include or take published values from.
    pub specs: Vec<PathBuf>,
    /// Code and data.
    pub further_files: BTreeSet<PathBuf>,
    pub outside: BTreeSet<String>,
}

/// Writes `contents`, and the files of the store that `bundle` hands to its argument.
pub(crate) fn pack(
    Contents { specs, further_files, outside }: Contents,
    out: &Path,
    bundle: impl FnOnce(&mut dyn FnMut(&str, &[u8]) -> io::Result<()>) -> io::Result<Bundled>,
) -> Result<Packed> {
    let mut own = BTreeMap::new();
    for path in specs.iter().chain(&further_files) {
        let name = files::within_project(path);
        if !is_visible(&name) {
            let cause = "only a file inside this folder can be packed, and no hidden one";
            return Err(Error::in_file(path, cause));
        }
        let is_program = path.metadata().on_file("read", path)?.permissions().mode() & 0o111 != 0;
        own.insert(name, (path, is_program && further_files.contains(path)));
    }
    let release = RELEASE.to_owned();
    let mut manifest =
        Manifest { tempolab_archive: VERSION, release, outside, files: BTreeMap::new() };
    let mut bundled = Bundled::default();
    files::replace_with(out, |file| {
        let mut zip = ZipWriter::new(io::BufWriter::new(file));
        let mut put = |name: String, bytes: &[u8], is_program| {
            zip.start_file(&name, SimpleFileOptions::default().large_file(bytes.len() >= 1 << 31))?;
            let listed =
                Listed { bytes: bytes.len() as u64, sha256: Digest::of(bytes), is_program };
            manifest.files.insert(name, listed);
            zip.write_all(bytes)
        };
        for (name, &(path, is_program)) in &own {
            let bytes = fs::read(path).on_file("read", path).map_err(io::Error::other)?;
            put(format!("project/{name}"), &bytes, is_program)?;
        }
        bundled = bundle(&mut |name, bytes| put(format!("cache/{name}"), bytes, false))?;
        zip.start_file(MANIFEST, SimpleFileOptions::default())?;
        serde_json::to_writer_pretty(&mut zip, &manifest)?;
        zip.finish()?.flush()
    })?;
    let Bundled { results, withheld } = bundled;
    let specs = specs.iter().filter(|path| files::is_yaml(path)).collect::<BTreeSet<_>>().len();
    Ok(Packed {
        specs,
        results,
        files: manifest.files.len(),
        further_files: further_files.len(),
        withheld,
    })
}

/// Whether an archive may put a file there. Hidden files are settings, which could start programs.
pub(crate) fn is_visible(name: &str) -> bool {
    let is_visible = |part: Component| !part.as_os_str().as_encoded_bytes().starts_with(b".");
    files::is_plain_relative(name) && Path::new(name).components().all(is_visible)
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Unpacked {
    pub written: usize,
    /// Those that were there already, with the same bytes.
    pub present: usize,
    /// Results of which this cache has its own, from another time or machine.
    pub kept: usize,
    /// The runs that have different results in different places.
    pub conflicts: BTreeSet<String>,
    /// The programs and libraries that their runs used.
    pub outside: BTreeSet<String>,
}

/// A file of an archive that has been verified, and where it goes.
struct Member {
    archive: usize,
    name: String,
    listed: Listed,
    path: PathBuf,
    /// Its place in the store, unless it is the project's.
    place: Option<(Shelf, Digest)>,
}

/// Merges archives into the project and the store. Nothing is written unless all are whole, and no
/// file is in the way. If it `replaces`, their files take the place of different ones.
pub(crate) fn unpack(paths: &[PathBuf], store: &Store, replaces: bool) -> Result<Unpacked> {
    let mut archives = Vec::new();
    let (mut members, mut outside) = (Vec::new(), BTreeSet::new());
    for (number, path) in paths.iter().enumerate() {
        let file = io::BufReader::new(File::open(path).on_file("read", path)?);
        let refusal =
            |cause: Error| Error::in_file(path, format_args!("{cause}; nothing was unpacked"));
        let mut archive = ZipArchive::new(file).map_err(|error| refusal(damaged(error)))?;
        let mut manifest = read_manifest(&mut archive).map_err(refusal)?;
        outside.append(&mut manifest.outside);
        members.extend(verify(manifest, &mut archive, number, store).map_err(refusal)?);
        archives.push(archive);
    }

    let (stored, specs): (Vec<_>, Vec<_>) =
        members.iter().partition(|member| member.place.is_some());
    let mut new_specs: BTreeMap<&Path, &Member> = BTreeMap::new();
    let mut present_specs = 0;
    for spec in specs {
        let planned = new_specs.get(spec.path.as_path()).map(|other| other.listed.sha256);
        match planned.or_else(|| Digest::of_file(&spec.path).ok()) {
            Some(present) if present == spec.listed.sha256 => present_specs += 1,
            Some(_) if !replaces => {
                let cause = "an archive has another file of this name, so nothing was unpacked; --force replaces it";
                return Err(Error::in_file(&spec.path, cause));
            }
            None if spec.path.symlink_metadata().is_ok() => {
                let cause =
                    "an archive has a file of this name, so nothing was unpacked; move this away";
                return Err(Error::in_file(&spec.path, cause));
            }
            _ => drop(new_specs.insert(&spec.path, spec)),
        }
    }
    let _hold = store.hold();
    let mut incoming = Vec::new();
    for (member, (shelf, name)) in stored.iter().filter_map(|member| Some((member, member.place?)))
    {
        let entry = archives[member.archive].by_name(&member.name).map_err(damaged)?;
        let item = Item::read(shelf, name, entry).map_err(damaged)?;
        incoming.push(Incoming::new(
            member.archive,
            (shelf, name),
            member.listed.sha256,
            &item,
            store,
        ));
    }
    let merge = Merge::of(&incoming, store, replaces);
    let (present, kept, conflicts) =
        (merge.present + present_specs, merge.kept, merge.conflicts.clone());
    let mut unpacked = Unpacked { written: 0, present, kept, conflicts, outside };
    store.probe()?;
    for member in new_specs.into_values().chain(merge.to_write.iter().map(|&number| stored[number]))
    {
        let mut entry = archives[member.archive].by_name(&member.name).map_err(damaged)?;
        let staged = files::stage(&member.path, |file| {
            if member.listed.is_program && member.place.is_none() {
                // Whoever may read it may start it.
                let mode = file.metadata()?.permissions().mode();
                file.set_permissions(Permissions::from_mode(mode | (mode & 0o444) >> 2))?;
            }
            io::copy(&mut entry, file).map(drop)
        })?;
        files::persist(staged, &member.path)?;
        unpacked.written += 1;
    }
    merge.clear_up().map(|()| unpacked)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format_args!("the archive is damaged, or is none of tempolab's: {cause}"))
}

fn read_manifest(archive: &mut ZipArchive<impl Read + io::Seek>) -> Result<Manifest> {
    let entry = archive.by_name(MANIFEST).map_err(damaged)?.take(MOST_MANIFEST_BYTES);
    serde_json::from_reader(io::BufReader::new(entry)).map_err(damaged)
}

fn verify(
    manifest: Manifest,
    archive: &mut ZipArchive<impl Read + io::Seek>,
    number: usize,
    store: &Store,
) -> Result<Vec<Member>> {
    if manifest.tempolab_archive > VERSION {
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
            (None, Some(spec)) if is_visible(spec) && stays_in_project(spec.as_ref()) => {
                spec.into()
            }
            _ => {
                return Err(format!(
                    "`{shown}` would be no visible file inside this project, and no file of its cache"
                )
                .into());
            }
        };
        let entry =
            archive.by_name(&name).map_err(|cause| damaged(format_args!("{shown}: {cause}")))?;
        let digest = Digest::of_stream(entry.take(listed.bytes + 1))
            .map_err(|cause| damaged(format_args!("{shown}: {cause}")))?;
        if digest != listed.sha256
            || place.is_some_and(|(shelf, key)| shelf.kind == Kind::Contents && key != digest)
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
