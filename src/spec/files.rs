//! Reading the small files that people edit, and writing files so that a reader, or a crash, never
//! meets half of one.

use std::{
    fs::{self, File, Permissions},
    io::{self, Read, Write},
    os::unix::fs::PermissionsExt,
    path::{Component, Path, PathBuf},
    sync::LazyLock,
};

use tempfile::TempPath;
use tempolab_core::{
    digest::Digest,
    error::{Error, OnFile, Result},
};
use tempolab_formats::Decoded;

/// The text of a YAML file or of a published table, in UTF-8 or UTF-16 and with any line ends.
pub fn read_text(path: &Path) -> Result<String> {
    const MAX_BYTES: u64 = 1 << 20;
    let mut file = File::open(path).on_file("read", path)?.take(MAX_BYTES + 1);
    let text = io::read_to_string(Decoded::new(&mut file, None)).on_file("read", path)?;
    if file.limit() == 0 {
        return Err(Error::in_file(path, "this kind of file may be at most 1 MiB long"));
    }
    if let Some(line) = text.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER)) {
        return Err(Error::at_line(path, line + 1, "the line is not UTF-8; save the file as that"));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

pub fn is_yaml(path: &Path) -> bool {
    path.extension().is_some_and(|suffix| suffix == "yaml" || suffix == "yml")
}

/// Whether it may be a table of published values.
pub fn is_table(path: &Path) -> bool {
    path.extension()
        .is_some_and(|suffix| ["csv", "tsv"].iter().any(|it| suffix.eq_ignore_ascii_case(it)))
}

/// The folder in which tempolab was started. Keys and archives name files relative to it.
pub fn project() -> &'static Path {
    static PROJECT: LazyLock<PathBuf> =
        LazyLock::new(|| std::env::current_dir().unwrap_or_default());
    &PROJECT
}

pub fn absolute(path: &Path) -> PathBuf {
    project().join(path).components().collect()
}

/// A path as a message shows it: relative if it is inside the project.
pub fn shown(path: &Path) -> &Path {
    path.strip_prefix(project()).or_else(|_| path.strip_prefix(".")).unwrap_or(path)
}

/// What a path is called wherever the project is moved to.
pub fn within_project(path: &Path) -> String {
    let mut plain = PathBuf::new();
    for part in absolute(path).components() {
        // A link's parent is not the folder that holds the link.
        if part == Component::ParentDir && !plain.is_symlink() && !plain.ends_with("..") {
            plain.pop();
        } else {
            plain.push(part);
        }
    }
    match relative(&plain, project()) {
        same if same == Path::new("") => ".".to_owned(),
        relative => relative.display().to_string(),
    }
}

/// The way from one absolute path to another.
pub fn relative(path: &Path, from: &Path) -> PathBuf {
    pathdiff::diff_paths(path, from).unwrap_or_else(|| path.to_owned())
}

/// What a file's name starts with while it is being written.
pub const UNFINISHED: &str = ".tempolab-part-";

/// Whether a path that someone else wrote stays inside the folder that it is joined to.
pub fn is_plain_relative(path: &str) -> bool {
    !path.is_empty()
        && Path::new(path).components().all(|part| matches!(part, Component::Normal(_)))
}

/// Closes a file. A network file system may report a failed write only now, and dropping the file
/// would lose that.
pub fn close(file: File) -> io::Result<()> {
    Ok(nix::unistd::close(file)?)
}

/// Writes beside `path` under a temporary name, making the folder if need be.
pub fn stage(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> Result<TempPath> {
    stage_and_close(path, write, close)
}

fn stage_and_close(
    path: &Path,
    write: impl FnOnce(&mut File) -> io::Result<()>,
    close: impl FnOnce(File) -> io::Result<()>,
) -> Result<TempPath> {
    let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
    let mut builder = tempfile::Builder::new();
    // The umask narrows the mode, as for any new file, so that a group can share a cache.
    builder.prefix(UNFINISHED).permissions(Permissions::from_mode(0o666));
    let created = builder.tempfile_in(folder).or_else(|_| {
        fs::create_dir_all(folder)?;
        builder.tempfile_in(folder)
    });
    let (mut file, staged) =
        created.map_err(|error| error.kind()).on_file("write", path)?.into_parts();
    write(&mut file).and_then(|()| close(file)).on_file("write", path)?;
    Ok(staged)
}

/// Gives a [staged](stage) file its name.
pub fn persist(staged: TempPath, path: &Path) -> Result<()> {
    staged.persist(path).map_err(|failure| failure.error).on_file("write", path)
}

/// Puts what `write` produces at `path`, whole or not at all.
pub fn replace_with(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> Result<()> {
    // A device such as /dev/stdout is written to, not replaced.
    if is_device(path) {
        return File::create(path).and_then(|mut file| write(&mut file)).on_file("write", path);
    }
    persist(stage(path, write)?, path)
}

/// `/dev/stdout` is one even while it leads to a file.
fn is_device(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| !metadata.is_file())
        || path.parent().is_some_and(|folder| folder == "/dev" || folder == "/dev/fd")
}

/// Puts `bytes` at `path`, whole or not at all.
pub fn replace(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    persist(stage(path, |file| file.write_all(bytes.as_ref()))?, path)
}

/// Puts what `write` produces at `path`. Other bytes that were there move to a free name beside it,
/// which is returned.
pub fn write_keeping(
    path: &Path,
    write: impl FnOnce(&mut File) -> io::Result<()>,
) -> Result<Option<PathBuf>> {
    if is_device(path) || !path.metadata().is_ok_and(|metadata| metadata.len() > 0) {
        return replace_with(path, write).map(|()| None);
    }
    let staged = stage(path, write)?;
    if Digest::of_file(&staged).ok() == Digest::of_file(path).ok() {
        return Ok(None);
    }
    let aside = free_name(path);
    fs::rename(path, &aside).on_file("write", &aside)?;
    persist(staged, path).map(|()| Some(aside))
}

/// The first of `path.kept-1`, `path.kept-2` and so on that is not taken.
fn free_name(path: &Path) -> PathBuf {
    let mut names = (1..).map(|number| path.with_added_extension(format!("kept-{number}")));
    names.find(|name| name.symlink_metadata().is_err()).expect("the numbers never end")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_fails_on_closing_is_not_kept() {
        let folder = tempfile::tempdir().unwrap();
        let over_quota = |_| Err(io::ErrorKind::QuotaExceeded.into());
        let staged =
            stage_and_close(&folder.path().join("a"), |file| file.write_all(b"cut"), over_quota);
        assert!(staged.unwrap_err().to_string().contains("quota exceeded"));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    }

    #[test]
    fn only_a_path_of_plain_names_stays_inside() {
        assert!(is_plain_relative("a/b.txt"));
        for path in ["", "/a", "../a", "a/../../b", "./a"] {
            assert!(!is_plain_relative(path), "{path}");
        }
    }
}
