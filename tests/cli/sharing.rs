//! `report`, `pack` and `unpack`: results without the programs and the data that made them.

use std::io::{Cursor, Read, Write};

use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

use crate::lab::{Lab, ROOT, assert_has};

const SPEC: &str = "\
instances:
  - {file: 'data/*.csv', sources: all}
  - {command: [sh, gen.sh, '{n}'], with: {n: [1, 2]}, full: {n: 3}}
solvers:
  - {solver: restless-walk, with: {all_targets: true}, bind: {delta: last_time}}
  - {label: mine, command: [./solver, '{instance}', '{outdir}'], build: [install, solver.sh, solver], version: [echo, 1.2.3], parse: {rows: '(\\d+)'}, check: [test, -s, '{output}']}
claims: [{says: Each row is a contact., solver: mine, check: rows == contacts + 1}]
report: [{table: [rows]}, {picture: instance}]
";

fn study() -> Lab {
    let lab = Lab::with(SPEC);
    lab.write("experiments/data/ward.csv", "u,v,t\ns,a,1\na,y,2\n");
    lab.write("experiments/gen.sh", "echo u,v,t; for t in $(seq $1); do echo s,y,$t; done");
    lab.write(
        "experiments/solver.sh",
        "#!/bin/sh\necho \"read $1 in $PWD/.\" >&2; cp $1 $2/copy; wc -l < $1\n",
    );
    lab.exits(0, "run");
    lab
}

pub fn entries(archive: &[u8]) -> Vec<(String, Vec<u8>)> {
    let mut zip = ZipArchive::new(Cursor::new(archive)).unwrap();
    let mut entries = Vec::new();
    for at in 0..zip.len() {
        let mut entry = zip.by_index(at).unwrap();
        let mut bytes = Vec::new();
        entry.read_to_end(&mut bytes).unwrap();
        entries.push((entry.name().unwrap().to_string(), bytes));
    }
    entries
}

fn zipped(entries: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn packed(lab: &Lab) -> Vec<u8> {
    lab.exits(0, "pack --out study.zip");
    std::fs::read(lab.path("study.zip")).unwrap()
}

#[test]
fn a_packed_study_is_rendered_elsewhere_with_its_programs_and_data_gone() {
    let author = study();
    author.exits(0, "run --profile full --out full");
    let archive = packed(&author);
    let folder = author.path("").display().to_string();
    for (name, bytes) in entries(&archive) {
        let text = String::from_utf8(bytes).unwrap();
        assert!(
            !text.contains(folder.trim_end_matches('/')) && !text.contains("/tmp/tempolab-"),
            "{name}: {text}"
        );
    }

    let reader = Lab::new();
    reader.write("study.zip", archive);
    reader.exits(0, "unpack study.zip");
    assert_eq!(reader.files("experiments").len(), 1);
    reader.edit("experiments/e.yaml", "{table: [rows]}", "{plot: bar, x: name, y: rows}");
    assert_eq!(reader.exits(0, "report --strict").err, "");
    assert_eq!(reader.read("reports/e/results.csv"), author.read("reports/e/results.csv"));
    let page = reader.read("reports/e/index.html");
    for part in ["1.2.3", "SHA-256 starts with", " GiB, ", "Run on", "It is not drawn: "] {
        assert_has(&page, part);
    }
    assert!(
        reader.path("reports/e/figure-2e.svg").exists(),
        "what a command printed is in the archive"
    );
    assert_has(
        &reader.exits(0, "show --only mine,n=2 --log").out,
        "read ‹scratch›/instance.csv in ‹project›/experiments",
    );
    reader.exits(0, "report --profile full --strict --out full");
    assert_eq!(reader.read("full/e/results.csv"), author.read("full/e/results.csv"));
}

#[test]
fn report_starts_nothing_and_marks_what_is_out_of_date() {
    let lab = study();
    lab.edit("experiments/data/ward.csv", "a,y,2", "a,y,3");
    lab.edit("experiments/e.yaml", "[1, 2]", "[1, 2, 4]");
    let before = (lab.files(".tempolab"), lab.files("experiments"));
    let ran = lab.exits(0, "report");
    assert_has(&ran.err, "6 rows: out of date: experiments/data/ward.csv changed");
    assert_has(&ran.out, "0 executed, 10 cached, 2 not run");
    assert_has(&lab.read("reports/e/index.html"), "6 rows: out of date");
    assert_eq!(lab.column("doubt").matches("ward.csv changed").count(), 6);
    assert!(before == (lab.files(".tempolab"), lab.files("experiments")));
    lab.exits(1, "report --strict");
}

#[test]
fn results_of_several_machines_merge_and_nothing_is_replaced_unasked() {
    let spec = "solvers: [{command: [echo, '{n}'], with: {n: [1, 2, 3]}, parse: {m: '(\\d+)'}}]";
    let reader = Lab::new();
    for (name, only) in [("a.zip", "'n <= 2'"), ("b.zip", "'n >= 2'")] {
        let machine = Lab::with(spec);
        machine.executed(&format!("--only {only}"));
        reader.write(name, packed(&machine));
    }
    let counts = reader.exits(0, "unpack a.zip b.zip --json").json();
    assert_eq!(counts["conflicts"], serde_json::json!([]));
    assert_eq!((reader.executed(""), reader.column("m")), (0, "1 2 3".into()));

    reader.edit("experiments/e.yaml", "title: T", "title: Mine");
    let before = reader.files("");
    assert_has(
        &reader.exits(2, "unpack b.zip").err,
        "experiments/e.yaml: an archive has another file of this name",
    );
    assert!(reader.files("") == before);
    reader.exits(0, "unpack b.zip --force");
    assert_has(&reader.read("experiments/e.yaml"), "title: T");
}

#[test]
fn a_damaged_or_straying_archive_changes_nothing() {
    let whole = packed(&study());
    let mut altered = entries(&whole);
    altered[0].1.push(b'#');
    let mut archives = vec![
        (whole[..whole.len() / 2].to_vec(), "is damaged"),
        (zipped(&altered), "does not have its checksum"),
    ];
    for place in [
        "project/../e.yaml",
        "project//tmp/e.yaml",
        "project/.tempolab-slurm.yaml",
        "project/.git/hooks/pre-commit",
        "project/link/e.yaml",
        "cache/../e.yaml",
    ] {
        let mut renamed = entries(&whole);
        renamed[0].0 = place.to_owned();
        let manifest = &mut renamed.last_mut().unwrap().1;
        *manifest = String::from_utf8_lossy(manifest)
            .replace("project/experiments/e.yaml", place)
            .into_bytes();
        archives.push((zipped(&renamed), "would be no visible file inside this project"));
    }
    for (bytes, cause) in archives {
        let lab = Lab::new();
        lab.write("good.zip", &whole);
        lab.write("bad.zip", bytes);
        lab.sh("mkdir project outside; ln -s ../outside project/link");
        assert_has(&lab.sh("cd project; ! tempolab unpack ../good.zip ../bad.zip 2>&1"), cause);
        assert_eq!(lab.files("").len(), 2);
    }
}

/// The fixture is what version 1 of an archive, and version 2 of the store, look like. Never regenerate it.
#[test]
fn the_first_archive_and_its_store_open_whole() {
    let lab = Lab::new();
    lab.exits(0, &format!("unpack '{ROOT}/tests/fixtures/release-0.2/study.zip'"));
    assert_has(&lab.exits(0, "cache verify").out, "8 results sound, 0 damaged");
    lab.exits(1, "report");
    let rows = lab.rows_of("reports/stored/results.csv");
    let column =
        |name: &str| rows.iter().map(|row| row[name].as_str()).collect::<Vec<_>>().join(" ");
    assert_eq!(column("status"), "ok ok timeout crashed ok ok timeout crashed");
    assert_eq!(column("checked"), "optimal feasible   optimal feasible  ");
    assert_eq!(
        ["arrival", "rows", "partial.rows", "last"].map(column),
        ["2    7   ", " 3    2  ", "  5    5 ", "    7 7 7 7"]
    );
    for words in ["It holds under 0 of 2 other seeds.", "It is not wholly judged under"] {
        assert_has(&lab.read("reports/stored/index.html"), words);
    }
    assert_eq!(lab.exits(0, "show --only ward,n=3 --log").out, "logged\n");
    lab.exits(0, "show --only ward,n=1 --files --out kept");
    assert_eq!(lab.read("kept/file"), "kept\n");
}

/// The name occurs by chance in most programs, as in "ASCII".
#[test]
fn a_switch_that_both_sides_have_does_not_keep_a_packed_result_from_being_reused() {
    let author = Lab::with("solvers: [{command: [sh, -c, 'echo 1 $CI'], parse: {m: '(\\d+)'}}]");
    author.sh("export CI=true; tempolab run; tempolab pack --out study.zip");
    let reader = Lab::new();
    reader.exits(0, &format!("unpack '{}'", author.path("study.zip").display()));
    assert_eq!(
        ["true", "false"].map(|it| reader.executed_after(&format!("export CI={it}"))),
        [0, 1]
    );
}
