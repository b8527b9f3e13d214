//! `revision`: a commit in a work tree of its own in the cache. The user's repository is only read.

use std::{
    fs,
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
    repository: String,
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

    // With `depends`, a commit that changes none of it changes no key.
    for path in &program.depends {
        let object =
            git(&home, &["rev-parse", "--verify", "--quiet", &format!("{commit}:./{path}")]);
        program.found.facts.insert(format!("{path} at {revision}"), object.unwrap_or_default());
    }
    if program.depends.is_empty() {
        program.found.facts.insert(format!("the commit of {revision}"), commit.clone());
    }
    program.found.commit = Some(commit.clone());

    let build = Digest::of(json(&(&program.place, &program.build, &program.env)).as_bytes());
    let tree =
        files::absolute(&store.root().join("revisions").join(format!("{commit:.12}-{build:.8}")));
    program.folder = tree.join(git(&home, &["rev-parse", "--show-prefix"])?).components().collect();
    Ok(Some(Checkout { repository, commit, tree }))
}

impl Checkout {
    pub fn make(&self, program: &Program, progress: Progress) -> Result<()> {
        if !self.tree.exists() {
            let revision = program.revision.as_deref().unwrap_or_default();
            progress.tell(Event::Doing(format!("checking out {revision}")));
            make_tree(&self.repository, &self.commit, &self.tree)?;
        }
        // The spec's folder may be younger than the commit.
        fs::create_dir_all(&program.folder).on_file("write", &program.folder)
    }
}

/// It gets its name only once it is whole.
fn make_tree(repository: &str, commit: &str, tree: &Path) -> Result<()> {
    let parent = tree.parent().expect("it is in the cache");
    fs::create_dir_all(parent).on_file("write", parent)?;
    let draft = tempfile::Builder::new()
        .prefix(files::UNFINISHED)
        .tempdir_in(parent)
        .on_file("write", parent)?;
    git(
        draft.path(),
        &["clone", "--quiet", "--shared", "--no-checkout", "--", repository, "tree"],
    )?;
    let made = draft.path().join("tree");
    git(&made, &["checkout", "--quiet", "--detach", commit])?;
    match fs::rename(made, tree) {
        Err(error) if !tree.exists() => Err(error).on_file("write", tree),
        _ => Ok(()),
    }
}

fn git(folder: &Path, arguments: &[&str]) -> Result<String> {
    let mut command = Command::new("git");
    command.args(arguments).current_dir(folder).stdin(Stdio::null());
    // A hook sets these, and they would turn the checkout on the user's own repository.
    for variable in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
        command.env_remove(variable);
    }
    let output = command.output().map_err(|error| format!("cannot start git: {error}"))?;
    if !output.status.success() {
        return Err(Error::new(String::from_utf8_lossy(&output.stderr).trim()));
    }
    Ok(String::from_utf8_lossy(&output.stdout).trim_end().to_owned())
}
