//! `revision`: a commit in a work tree of its own in the cache. The user's files stay as they are.

use std::{
    ffi::OsStr,
    fs,
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use tempolab_core::{
    digest::Digest,
    error::{Error, OnFile, Result},
};
use tempolab_spec::{Program, files};

use crate::{Event, Progress, Store, json};

/// The work tree of a commit, which need not exist yet.
pub(super) struct Checkout {
    repository: PathBuf,
    commit: String,
    tree: PathBuf,
}

/// Moves a program that has a revision into that revision's work tree.
pub(super) fn resolve(program: &mut Program, store: &Store) -> Result<Option<Checkout>> {
    let Some(revision) = program.revision.clone() else { return Ok(None) };
    // If this fails, the user's own files must not be taken for those of the revision.
    let home = std::mem::replace(&mut program.folder, PathBuf::from("/dev/null"));
    let repository = git(&home, &["rev-parse", "--show-toplevel"])
        .map_err(|cause| format!("`revision` needs a git repository: {cause}"))?;
    let commit = git(
        &home,
        &[
            "rev-parse",
            "--verify",
            "--quiet",
            "--end-of-options",
            &format!("{revision}^{{commit}}"),
        ],
    )
    .map_err(|_| format!("the repository has no revision `{revision}`"))?;

    let prefix = git(&home, &["rev-parse", "--show-prefix"])?;
    let build = Digest::of(json(&(&prefix, &program.build, &program.env)).as_bytes());
    let tree = store.aside("checkouts").join(format!("{commit:.12}-{build:.8}"));
    program.folder = tree.join(prefix).components().collect();
    program.found.commit = Some(commit.clone());
    program.found.checkout = Some(tree.clone());
    Ok(Some(Checkout { repository: repository.into(), commit, tree }))
}

impl Checkout {
    pub fn make(&self, program: &Program, progress: Progress) -> Result<()> {
        if !self.tree.exists() {
            let revision = program.revision.as_deref().unwrap_or_default();
            progress.tell(Event::Doing(format!("checking out {revision}")));
            make_tree(&self.repository, &self.commit, &self.tree)
                .map_err(|cause| format!("cannot check out all of {revision}: {cause}"))?;
        }
        // The spec's folder may be younger than the commit.
        fs::create_dir_all(&program.folder).on_file("write", &program.folder)
    }
}

/// It gets its name only once it is whole.
fn make_tree(repository: &Path, commit: &str, tree: &Path) -> Result<()> {
    let parent = tree.parent().expect("it is in the cache");
    fs::create_dir_all(parent).on_file("write", parent)?;
    let draft = tempfile::Builder::new()
        .prefix(files::UNFINISHED)
        .tempdir_in(parent)
        .on_file("write", parent)?;
    let made = draft.path().join("tree");
    check_out(repository, commit, &made)?;
    match fs::rename(made, tree) {
        Err(error) if !tree.exists() => Err(error).on_file("write", tree),
        _ => Ok(()),
    }
}

/// Writes all files of a commit, and those of its submodules.
///
/// The user's repository does that with its own settings, so that it fetches what a partial clone
/// lacks and applies its filters. The tree is a repository too, for builds that ask git for the commit.
fn check_out(repository: &Path, commit: &str, tree: &Path) -> Result<()> {
    fs::create_dir_all(tree).on_file("write", tree)?;
    let format = git(repository, &["rev-parse", "--show-object-format"])?;
    git(tree, &["init", "--quiet", "--template=", &format!("--object-format={format}")])?;
    let own = tree.join(".git");
    let theirs = |name| {
        git(repository, &["rev-parse", "--git-path", name]).map(|path| repository.join(path))
    };
    files::replace(
        &own.join("objects/info/alternates"),
        format!("{}\n", theirs("objects")?.display()),
    )?;
    if let Ok(shallow) = fs::read(theirs("shallow")?) {
        files::replace(&own.join("shallow"), shallow)?;
    }
    git(tree, &["update-ref", "--no-deref", "HEAD", commit])?;
    let tags =
        git(repository, &["for-each-ref", "--format=%(objectname) %(refname)", "refs/tags"])?;
    files::replace(
        &own.join("packed-refs"),
        tags.lines().map(|tag| format!("{tag}\n")).collect::<String>(),
    )?;

    let mut write = git_in(repository);
    write.args([
        "-c",
        "core.sparseCheckout=false",
        "-c",
        "core.splitIndex=false",
        "-c",
        "core.fsmonitor=false",
    ]);
    write
        .arg("--work-tree")
        .arg(tree)
        .env("GIT_INDEX_FILE", own.join("index"))
        .env_remove("GIT_LFS_SKIP_SMUDGE");
    output_of(write.args(["read-tree", "--reset", "-u", "--no-recurse-submodules", commit]))?;

    let entries =
        output_of(git_in(repository).args(["ls-tree", "-r", "-z", "--full-tree", commit]))?;
    for entry in entries.split(|&byte| byte == 0) {
        let Some(tab) = entry.iter().position(|&byte| byte == b'\t') else { continue };
        let name = Path::new(OsStr::from_bytes(&entry[tab + 1..]));
        match String::from_utf8_lossy(&entry[..tab]).split_once(" commit ") {
            Some((_, commit)) => {
                check_out_submodule(&repository.join(name), commit, &tree.join(name))
                    .map_err(|cause| format!("in the submodule {}: {cause}", name.display()))?
            }
            None => require_content(&tree.join(name))
                .map_err(|cause| format!("{} {cause}", name.display()))?,
        }
    }
    Ok(())
}

fn check_out_submodule(repository: &Path, commit: &str, tree: &Path) -> Result<()> {
    if !repository.join(".git").exists() || git(repository, &["cat-file", "-e", commit]).is_err() {
        let advice = "`git submodule update --init`, and `git fetch` there, get it";
        return Err(format!("its commit {commit:.12} is not here; {advice}").into());
    }
    check_out(repository, commit, tree)
}

fn require_content(path: &Path) -> Result<(), &'static str> {
    const POINTER: &[u8] = b"version https://git-lfs.github.com/spec/";
    let metadata = path.symlink_metadata().or(Err("is missing"))?;
    let may_be_pointer = metadata.is_file() && metadata.len() < 1024;
    if may_be_pointer && fs::read(path).is_ok_and(|bytes| bytes.starts_with(POINTER)) {
        return Err(
            "is only a pointer of Git LFS; `git lfs install` and `git lfs fetch --all` get it",
        );
    }
    Ok(())
}

fn git(folder: &Path, arguments: &[&str]) -> Result<String> {
    let output = output_of(git_in(folder).args(arguments))?;
    Ok(String::from_utf8_lossy(&output).trim_end().to_owned())
}

fn git_in(folder: &Path) -> Command {
    let mut command = Command::new("git");
    command.current_dir(folder).stdin(Stdio::null());
    // A hook sets these, and they would turn the checkout on the user's own repository.
    for variable in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
        command.env_remove(variable);
    }
    command
}

fn output_of(git: &mut Command) -> Result<Vec<u8>> {
    let output = git.output().map_err(|error| format!("cannot start git: {error}"))?;
    if !output.status.success() {
        return Err(Error::new(String::from_utf8_lossy(&output.stderr).trim()));
    }
    Ok(output.stdout)
}
