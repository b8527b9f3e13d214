//! The cache reruns what a change can affect, and nothing else.

use std::fs::File;

use crate::lab::{Lab, assert_has};

const SPEC: &str = "\
instances:
  - {generator: random, with: {vertices: [5, 9], degree: 2.5, contacts: 40}, repeat: 2}
  - {file: ward.csv, with: {source: a, target: c}}
solvers:
  - {solver: foremost, label: strict}
  - {command: [sh, mine.sh], label: mine, depends: [lib]}
";

/// Five instances and two solvers, all run once.
fn lab() -> Lab {
    let lab = Lab::with(SPEC);
    lab.write("experiments/ward.csv", "u,v,t\na,b,1\nb,c,2\n");
    lab.write("experiments/mine.sh", "echo '{\"metrics\": {\"m\": 1}}'");
    lab.write("experiments/lib/helper.txt", "one");
    assert_eq!(lab.executed(""), 10);
    lab
}

#[test]
fn a_second_run_executes_nothing_and_writes_the_same_bytes() {
    let lab = lab();
    let first = lab.files("reports");
    let counts = lab.exits(0, "run --json --out again").json();
    assert_eq!([&counts["runs"], &counts["executed"], &counts["cached"]], [10, 0, 10]);
    assert!(first == lab.files("again"));
}

#[test]
fn what_cannot_change_a_result_reruns_nothing() {
    let lab = lab();
    lab.write(
        "experiments/other.yaml",
        "\
# Another order, other labels, other spellings, a default spelt out, a claim and a report.
title: Another title
limits: {time: 10min}
solvers:
  - {depends: [lib], command: [sh, mine.sh], label: theirs}
  - {solver: foremost, with: {strict: true}}
instances:
  - {file: renamed.csv, name: ward, with: {target: c, source: a, directed: false}}
  - {generator: random, with: {contacts: 4e1, degree: 5/2, vertices: [9, 5.0]}, repeat: 2}
claims: [{says: S, solver: foremost, check: reached >= 1}]
report: [{table: [reached]}]
",
    );
    lab.write("experiments/renamed.csv", lab.read("experiments/ward.csv"));
    lab.write("experiments/lib/__pycache__/helper.pyc", "written by a run");
    assert_eq!(lab.executed("experiments/other.yaml"), 0);
    File::open(lab.path("experiments/ward.csv"))
        .unwrap()
        .set_modified(std::time::UNIX_EPOCH)
        .unwrap();
    assert_eq!(lab.executed(""), 0);
}

#[test]
fn a_longer_sweep_runs_only_its_new_points() {
    let lab = lab();
    lab.edit("experiments/e.yaml", "[5, 9]", "[5, 7, 9]");
    assert_eq!(lab.executed(""), 4);
    lab.edit("experiments/e.yaml", "repeat: 2", "repeat: 3");
    assert_eq!(lab.executed(""), 6);
}

#[test]
fn an_edited_file_of_the_same_size_and_date_reruns_its_own_runs() {
    let lab = lab();
    let ward = lab.path("experiments/ward.csv");
    let date = ward.metadata().unwrap().modified().unwrap();
    lab.edit("experiments/ward.csv", "b,c,2", "b,c,7");
    File::open(&ward).unwrap().set_modified(date).unwrap();
    assert_has(
        &lab.exits(0, "run --dry-run").out,
        "e: 2 runs (experiments/ward.csv changed)\n  strict on ward\n",
    );
    assert_eq!(lab.executed(""), 2);
    assert!(lab.column("arrival").ends_with("7 "));
}

#[test]
fn an_edited_program_or_dependency_reruns_its_own_runs() {
    let lab = lab();
    lab.edit("experiments/mine.sh", "1", "2");
    assert_has(&lab.exits(0, "run --dry-run").out, "5 runs (mine.sh changed)");
    assert_eq!(lab.executed(""), 5);
    lab.edit("experiments/lib/helper.txt", "one", "two");
    assert_eq!(lab.executed(""), 5);
}

#[test]
#[cfg(target_os = "linux")]
fn edited_solver_code_reruns_its_own_runs() {
    let mut lab = Lab::with(
        "instances: [{generator: grid, with: {width: [3, 4], contacts: 9}}]\nsolvers: [foremost]",
    );
    assert_eq!(lab.executed(""), 2);
    let foremost = lab.fingerprints(&["solve"]);
    lab.write("experiments/f.yaml", "title: T\ninstances: [{generator: grid, with: {width: 3, travel_time: gamma}}]\nsolvers: [on-time]");
    assert_eq!(lab.executed(""), 1);
    lab.rebuild(&foremost);
    assert_has(&lab.exits(0, "run --dry-run").out, "e: 2 runs (the code of foremost changed)");
    assert_has(&lab.exits(0, "cache gc").out, "removed 0 files");
    assert_has(&lab.exits(0, "cache gc --outdated").out, "results of foremost: 2");
    assert_eq!(lab.executed(""), 2);
}

#[test]
fn a_new_seed_reruns_only_what_is_random() {
    let lab = lab();
    lab.edit("experiments/e.yaml", "title: T", "title: T\nseed: 2");
    assert_has(&lab.exits(0, "run --dry-run").out, "8 runs (the seed changed)");
    assert_eq!(lab.executed(""), 8);
}

#[test]
fn jobs_change_no_result() {
    let lab = lab();
    for jobs in [1, 3] {
        assert_eq!(lab.executed(&format!("--jobs {jobs} --cache cache{jobs} --out out{jobs}")), 10);
        assert_eq!(
            lab.results(&format!("out{jobs}/e/results.csv")),
            lab.results("reports/e/results.csv")
        );
    }
}

#[test]
fn only_and_force_pick_their_runs() {
    let lab = lab();
    for (filter, count) in [
        ("mine", 5),
        ("foremost,ward", 1),
        ("vertices=9,repeat=1", 2),
        ("'vertices > 5'", 4),
        ("e", 10),
        ("ward --only mine", 6),
    ] {
        assert_eq!(lab.executed(&format!("--force --only {filter}")), count, "{filter}");
        assert_eq!(lab.column("status").matches("ok").count(), 10, "the others stay in the report");
    }
    assert_has(&lab.exits(2, "run --only nobody").err, "no run matches `nobody`");
}

#[test]
fn a_dry_run_writes_nothing() {
    let lab = Lab::with(
        "instances: [{generator: path, with: {edges: 2, contacts: 3}}]\nsolvers: [foremost]",
    );
    assert_has(
        &lab.exits(0, "run --dry-run").out,
        "e: 1 run (no stored result)\n  foremost on path\n1 run: 1 would be executed",
    );
    assert_eq!(lab.files("").len(), 1);
}
