//! What a read set calls a path, so that the name outlasts a move of the project.
//!
//! A path in the project counts from the spec's folder, and another in the home folder from `~`.

use std::{
    ffi::{OsStr, OsString},
    os::unix::ffi::OsStringExt,
    path::{Path, PathBuf},
};

use tempolab_spec::{Program, files, privacy};

/// Where a command runs.
#[derive(Clone)]
pub(super) struct Site {
    /// The spec's folder, with no link on the way.
    pub folder: PathBuf,
    /// The same as tempolab was given it.
    spelled: PathBuf,
    /// It is `folder`, or above it.
    project: PathBuf,
}

impl Site {
    pub fn of(program: &Program) -> Self {
        let folder = real(&program.folder);
        let project = real(program.found.checkout.as_deref().unwrap_or(files::project()));
        // The home folder has installations too, which do not move with a project.
        let is_project = folder.starts_with(&project)
            && project.parent().is_some()
            && privacy::home().is_none_or(|home| !home.starts_with(&project));
        let project = if is_project { project } else { folder.clone() };
        Self { folder, spelled: program.folder.clone(), project }
    }

    pub fn name(&self, path: &Path) -> String {
        if let Ok(rest) = path.strip_prefix(&self.spelled) {
            return local_name(rest);
        }
        let within_project = self.folder.ancestors().take_while(|it| it.starts_with(&self.project));
        for (height, folder) in within_project.enumerate() {
            if let Ok(rest) = path.strip_prefix(folder) {
                return local_name(&Path::new(&"../".repeat(height)).join(rest));
            }
        }
        match privacy::home().and_then(|home| path.strip_prefix(home).ok()) {
            Some(rest) => format!("~/{}", encode(rest.as_os_str())),
            None => encode(path.as_os_str()),
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        path_from(&self.folder, name)
    }
}

/// The path that `name` stands for in `folder`.
pub(super) fn path_from(folder: &Path, name: &str) -> PathBuf {
    match name.strip_prefix("~/").zip(privacy::home()) {
        Some((rest, home)) => home.join(decode(rest)),
        None => folder.join(decode(name)).components().collect(),
    }
}

fn local_name(relative: &Path) -> String {
    match encode(relative.as_os_str()).trim_end_matches('/') {
        "" => ".".to_owned(),
        name if name.starts_with('~') => format!("./{name}"),
        name => name.to_owned(),
    }
}

/// Whether it names a path in the project.
pub(super) fn is_local(name: &str) -> bool {
    !name.starts_with(['/', '~'])
}

/// Whether it names what an operating system brings, of which each machine has its own.
pub(super) fn is_system(name: &str) -> bool {
    const FOLDERS: [&str; 10] =
        ["bin", "etc", "lib", "lib32", "lib64", "opt", "run", "sbin", "usr", "var"];
    let first = name.strip_prefix('/').and_then(|rest| rest.split('/').next());
    first.is_some_and(|first| FOLDERS.contains(&first))
}

/// Whether it names a file of the system or of an installation, as opposed to one of the user's.
pub(super) fn is_installed(name: &str) -> bool {
    const FOLDERS: [&str; 5] = ["bin", "lib", "lib64", "libexec", "share"];
    let is_in_installation = name.split('/').rev().skip(1).any(|folder| FOLDERS.contains(&folder));
    (is_system(name) && !name.starts_with("/var") && !name.starts_with("/opt"))
        || (is_in_installation && !is_local(name))
        || name.contains("site-packages/")
}

/// The name of an entry of the folder with this name.
pub(super) fn joined(folder: &str, entry: &str) -> String {
    if folder == "." {
        entry.to_owned()
    } else {
        format!("{}/{entry}", folder.trim_end_matches('/'))
    }
}

/// `path` with no link on the way, as far as it exists.
pub(super) fn real(path: &Path) -> PathBuf {
    let resolved =
        |folder: &Path| Some(folder.canonicalize().ok()?.join(path.strip_prefix(folder).ok()?));
    path.ancestors().find_map(resolved).unwrap_or_else(|| path.to_owned()).components().collect()
}

/// A byte that is no UTF-8 becomes a NUL, which no path has, and the character with that number.
pub(super) fn encode(name: &OsStr) -> String {
    let mut text = String::new();
    for chunk in name.as_encoded_bytes().utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().flat_map(|&byte| ['\0', byte.into()]));
    }
    text
}

pub(super) fn decode(text: &str) -> OsString {
    let mut pieces = text.split('\0');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for mut piece in pieces.map(str::chars) {
        bytes.extend(piece.next().map(|escaped| escaped as u8));
        bytes.extend(piece.as_str().bytes());
    }
    OsString::from_vec(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_leads_back_to_its_path() {
        let site = Site { folder: "/p/a/b".into(), spelled: "/link".into(), project: "/p".into() };
        let latin1 = PathBuf::from(OsString::from_vec(b"/p/a/b/r\xe9sum\xe9".to_vec()));
        for (path, name) in [
            ("/p/a/b/x.py", "x.py"),
            ("/p/a/b", "."),
            ("/p/a/b/~/x", "./~/x"),
            ("/p/a/b/../../../x", "../../../x"),
            ("/q/x", "/q/x"),
            ("/p/a/b/r\u{e9}", "r\u{e9}"),
        ] {
            assert_eq!((site.name(path.as_ref()), site.path(name)), (name.into(), path.into()));
        }
        assert_eq!(site.name("/p/lib/x".as_ref()), "../../lib/x");
        assert_eq!(site.name("/link/x".as_ref()), "x");
        assert_eq!(site.path(&site.name(&latin1)), latin1);
    }
}
