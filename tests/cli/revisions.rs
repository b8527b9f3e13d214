//! `revision`: that commit whole, or an error.

use crate::lab::{Lab, assert_has, has, printing};

const COMMIT: &str = "git -c user.name=t -c user.email=t@example.org commit -q";

#[test]
fn each_revision_is_built_apart_and_the_checkout_is_left_alone() {
    if !has("git --version", "revisions, for want of git") {
        return;
    }
    let lab = Lab::with(
        "solvers: [{command: [./solver], build: [install, source, solver], revision: [v1, HEAD], parse: {v: '(\\d+)'}}]",
    );
    lab.sh(&format!(
        "git init -q .; for v in 1 2; do printf '#!/bin/sh\\necho %s\\n' $v > experiments/source; git add experiments; {COMMIT} -m $v; git tag v$v; done
        sed -i.old s/2/3/ experiments/source"
    ));
    let before = (lab.files(".git"), lab.files("experiments"));
    assert_eq!(
        (lab.executed(""), lab.column("v"), lab.column("revision")),
        (2, "1 2".into(), "v1 HEAD".into())
    );
    assert!(before == (lab.files(".git"), lab.files("experiments")));
    assert_has(&lab.read("reports/e/index.html"), "Revision v1 is the commit");

    lab.sh(&format!("{COMMIT} --allow-empty -m other"));
    assert_eq!(lab.executed(""), 0);
    lab.sh(&format!("{COMMIT} -a -m 3"));
    assert_has(&lab.exits(0, "report").err, "1 row: out of date: the commit of HEAD changed");
    assert_eq!((lab.executed(""), lab.column("v")), (1, "1 3".into()));
    lab.edit("experiments/e.yaml", "v1", "v9");
    assert_has(&lab.exits(2, "run").err, "the repository has no revision `v9`");
}

/// A lab with a repository `origin`, whose tags `v1` and `v2` have those values in `conf`.
fn origin(first: &str) -> Lab {
    let lab = Lab::new();
    lab.sh(&format!(
        "git init -q -b main origin; cd origin; git config uploadpack.allowFilter true; {first}
        echo 'echo v $(cat conf)' > s.sh
        for v in 1 2; do echo $v > conf; git add .; {COMMIT} -m $v; git tag v$v; done"
    ));
    lab
}

/// The values of these revisions in the repository `folder`, or else the error.
fn values(lab: &Lab, folder: &str, revisions: &str) -> String {
    let spec = printing("sh, s.sh", &format!("revision: [{revisions}]"));
    lab.write(&format!("{folder}/e.yaml"), format!("title: T\n{spec}"));
    let said = lab
        .sh(&format!("cd {folder}; rm -rf .tempolab; tempolab run --out ../reports 2>&1 || true"));
    if said.contains("error: ") { said } else { lab.column("v") }
}

#[test]
fn a_commit_reruns_what_reads_a_file_that_it_has_changed() {
    if !has("git --version", "revisions, for want of git") {
        return;
    }
    let lab = origin("true");
    lab.write(
        "origin/e.yaml",
        format!("title: T\n{}", printing("sh, s.sh", "revision: main, depends: [s.sh]")),
    );
    let after = |file: &str| {
        let commit = format!("cd origin; echo 3 > {file}; git add {file}; {COMMIT} -m {file}");
        (lab.executed_after(&commit), lab.rows_of("origin/reports/e/results.csv")[0]["v"].clone())
    };
    assert_eq!(
        [after("a"), after("b"), after("conf")],
        [(1, "2".into()), (0, "2".into()), (1, "3".into())]
    );
}

#[test]
fn a_partial_a_shallow_and_a_sparse_clone_give_the_whole_commit() {
    if !has("git --version", "revisions, for want of git") {
        return;
    }
    let lab = origin("true");
    lab.sh("git clone -q --filter=blob:none file://$LAB/origin partial; cp -R partial cut-off
        git clone -q origin sparse; git -C sparse sparse-checkout set --no-cone s.sh
        git -C origin branch old v1; git clone -q --depth 1 file://$LAB/origin shallow
        git -C shallow fetch -q --depth 1 origin old:refs/remotes/origin/old");
    assert_eq!(values(&lab, "partial", "v1, v2"), "1 2");
    assert_eq!(values(&lab, "sparse", "v1, v2"), "1 2");
    assert_eq!(values(&lab, "shallow", "origin/old"), "1");
    lab.sh("rm -rf origin");
    assert_has(&values(&lab, "cut-off", "v1"), "cannot check out all of v1");
}

#[test]
fn a_submodule_is_at_its_own_commit_or_is_named() {
    if !has("git --version", "revisions, for want of git") {
        return;
    }
    let lab = origin("true");
    lab.sh(&format!(
        "git init -q outer; cd outer; git -c protocol.file.allow=always submodule add -q ../origin lib
        echo 'cd lib; sh s.sh' > s.sh
        for v in 1 2; do git -C lib checkout -q v$v; git add .; {COMMIT} -m $v; git tag v$v; done
        git clone -q . ../bare"
    ));
    assert_eq!(values(&lab, "outer", "v1, v2"), "1 2");
    assert_has(&values(&lab, "bare", "v1"), "in the submodule lib: its commit");
}

#[test]
fn a_file_of_git_lfs_has_its_content_or_is_named() {
    if !has("git lfs version", "revisions with large files, for want of Git LFS") {
        return;
    }
    let lab = origin("git lfs install --local > /dev/null; git lfs track conf > /dev/null");
    assert_eq!(values(&lab, "origin", "v1, v2"), "1 2");
    lab.sh("cd origin; git config filter.lfs.process ''; git config filter.lfs.smudge ''; git config filter.lfs.required false");
    assert_has(&values(&lab, "origin", "v1"), "conf is only a pointer of Git LFS");
}

#[test]
fn a_checkout_knows_its_commit_even_in_a_repository_of_another_user() {
    if !has(
        "git --version && [ $(id -u) = 0 ]",
        "another user's repository, for want of git or root",
    ) {
        return;
    }
    let lab = origin("true");
    lab.write(
        "origin/e.yaml",
        format!("title: T\n{}", printing("git, describe, --tags", "revision: [v1, v2]")),
    );
    let trust =
        "export GIT_CONFIG_GLOBAL=$LAB/config; git config --global safe.directory ${LAB}origin";
    lab.sh(&format!("chown -R 12345 origin; {trust}; cd origin; tempolab run --out ../reports"));
    assert_eq!(lab.column("v"), "1 2");
}
