//! What the releases stored opens whole. Each wrote every file under its `tests/fixtures/release-N`
//! but the project. Never regenerate them, nor `archive-v3`.

use std::{fs, path::Path};

use crate::lab::{Lab, ROOT, assert_has, files_under};

/// A lab with a release's project, its store as `store`, and its report as `released`.
fn project(release: &str) -> Lab {
    let lab = Lab::new();
    for (from, to) in [("project", "."), ("store", "store"), ("report", "released")] {
        let folder = Path::new(ROOT).join(format!("tests/fixtures/release-{release}/{from}"));
        for file in files_under(&folder) {
            let name = file.strip_prefix(&folder).unwrap().display();
            lab.write(&format!("{to}/{name}"), fs::read(&file).unwrap());
        }
    }
    lab
}

#[track_caller]
fn assert_has_the_released_rows(lab: &Lab) {
    let released = lab.results("released/every-key/results.csv");
    let now = lab.results("reports/every-key/results.csv");
    assert_eq!((now.len(), released.len()), (30, 30));
    for (now, released) in now.iter().zip(&released) {
        for (column, value) in released {
            // That release left blank a drawn source or target, and a solver's seed.
            let is_drawn = released["terminals"] == "random"
                && ["source", "target"].contains(&column.as_str());
            let was_lost = is_drawn || (column == "seed" && value.is_empty());
            assert!(now[column] == *value || was_lost, "{column}: {}, not {value}", now[column]);
        }
    }
}

#[test]
fn a_spec_with_every_key_gives_the_released_rows() {
    let lab = project("0.1");
    lab.exits(0, "run");
    assert_has_the_released_rows(&lab);
    let changes = lab.exits(0, "diff released reports").out;
    assert!(
        changes.ends_with("0 verdicts and 0 values changed\n") && !changes.contains("only in"),
        "{changes}"
    );
    assert_has(&lab.exits(0, "check --profile full").out, "ok, 34 runs, 5 claims");
}

#[test]
fn a_released_report_is_read_value_by_value() {
    let lab = project("0.1");
    lab.edit("experiments/ward.csv", "b,c,1", "b,c,2");
    lab.exits(1, "run");
    let changes = lab.exits(1, "diff released reports").out;
    assert_has(&changes, "arrival 3 → 2");
    assert_has(&changes, "status ok → wrong");
    assert_has(&changes, "verdict erratum → not run: It is crossed at 9.");
}

#[test]
fn a_store_of_version_1_is_shown_and_kept_but_never_reused() {
    let lab = project("0.1");
    assert_has(&lab.exits(0, "cache verify --cache store").out, "30 results sound, 0 damaged");
    for options in ["", "experiments"] {
        assert_has(
            &lab.exits(0, &format!("cache gc {options} --cache store")).out,
            "removed 0 files",
        );
    }
    assert_has(&lab.exits(0, "report --cache store").err, "rows: from an earlier release");
    assert_has_the_released_rows(&lab);
    let changes = lab.exits(1, "diff released reports").out;
    assert_has(&changes, "verdict holds → holds in part: Each row is a contact.");
    assert_has(&changes, "3 verdicts and 0 values changed");

    lab.edit("experiments/ward.csv", "b,c,1", "b,c,2");
    assert_has(&lab.exits(0, "report --cache store").out, "24 cached, 6 not run");
    assert_eq!(lab.exits(1, "run --cache store --json").json()["executed"], 30);
    assert_has(
        &lab.exits(0, "cache gc --outdated --cache store").out,
        "results of store version 1: 30",
    );
}

#[test]
fn the_first_report_of_version_1_is_read_value_by_value() {
    let lab = Lab::new();
    lab.sh(&format!("cp -R '{ROOT}/tests/fixtures/report-v1' old; cp -R old new"));
    lab.edit("new/e/report.json", "\"holds\"", "\"fails\"");
    lab.edit("new/e/results.csv", ",timeout,", ",ok,");
    let changes = lab.exits(1, "diff old new").out;
    assert_has(&changes, "→ fails");
    assert_has(&changes, "status timeout → ok");
}

/// Asserts that the report has each row of release 0.2, with its very times.
#[track_caller]
fn assert_shows_the_rows_of_version_2(lab: &Lab) {
    let fixture = format!("{ROOT}/tests/fixtures/release-0.2/report");
    for (experiment, count) in [("built-in", 35), ("other-kinds", 4), ("programs", 6)] {
        let mut now = lab.rows_of(&format!("reports/{experiment}/results.csv"));
        assert_eq!(now.len(), count);
        for row in &mut now {
            let doubt = row.remove("doubt").unwrap_or_default();
            assert!(["", "from an earlier release"].contains(&doubt.as_str()), "{doubt}");
        }
        assert_eq!(now, lab.rows_of(&format!("{fixture}/{experiment}/results.csv")));
    }
    assert_has(&lab.read("reports/built-in/index.html"), "It holds under 1 of 1 other seed");
}

#[test]
fn a_store_and_an_archive_of_version_2_open_whole() {
    let lab = project("0.2");
    assert_has(&lab.exits(0, "cache verify --cache store").out, " 0 damaged");
    lab.exits(0, "report --cache store");
    assert_shows_the_rows_of_version_2(&lab);
    assert_eq!(lab.exits(0, "show --only rows,n=2 --log --cache store").out, "logged\n");

    let reader = Lab::new();
    reader.exits(0, &format!("unpack '{ROOT}/tests/fixtures/release-0.2/project.zip'"));
    reader.exits(0, "report");
    assert_shows_the_rows_of_version_2(&reader);
}

#[test]
fn results_of_commands_from_version_2_are_made_again_unless_they_are_accepted() {
    let lab = project("0.2");
    let options = "experiments/programs.yaml --cache store";
    assert_has(&lab.exits(0, &format!("run {options} --dry-run")).out, "6 would be executed");
    assert_eq!(
        lab.exits(0, &format!("cache accept {options}")).out,
        "accepted 6 results as current\n"
    );
    assert_eq!(lab.executed(options), 0);
    assert_eq!(
        lab.rows_of("reports/programs/results.csv"),
        lab.rows_of("released/programs/results.csv")
    );
    lab.write("experiments/anything", "");
    assert_eq!(lab.executed(options), 6, "what they read is not known, so all counts");
}

#[test]
fn results_of_version_2_can_be_packed_again() {
    let lab = project("0.2");
    lab.sh("tempolab pack --cache store --out again.zip; mkdir reader; cd reader
        tempolab unpack ../again.zip; tempolab report --out ../reports");
    assert_shows_the_rows_of_version_2(&lab);
}

#[test]
fn only_foremost_on_travel_times_differs_from_release_0_2() {
    let lab = project("0.2");
    lab.exits(0, "run --cache store");
    let rows = lab.results("reports/built-in/results.csv");
    let released = lab.results("released/built-in/results.csv");
    let mut changed = Vec::new();
    for (now, released) in rows.iter().zip(&released) {
        let is_compared = |column: &&String| !column.ends_with("_spread") && *column != "message";
        for column in
            now.keys().filter(is_compared).filter(|&column| now[column] != released[column])
        {
            changed.push(format!("{} on {}: {column} {}", now["solver"], now["name"], now[column]));
        }
    }
    assert_eq!(changed, ["plain on buses: arrival 3", "plain on buses: strict false"]);
    for experiment in ["other-kinds", "programs"] {
        lab.exits(0, &format!("diff released/{experiment} reports/{experiment}"));
    }
}

#[test]
fn a_store_of_version_3_and_its_archive_and_report_open_whole() {
    let lab = project("0.3");
    assert_has(&lab.exits(0, "cache verify --cache store").out, " 0 damaged");
    lab.exits(0, "report --cache store");
    assert_eq!(lab.exits(0, "show --only ward,n=1 --log --cache store").out, "logged\n");
    let reader = Lab::new();
    reader.exits(0, &format!("unpack '{ROOT}/tests/fixtures/release-0.3/project.zip'"));
    reader.exits(0, "report");

    // On another machine, or after a later release, a row may be in doubt.
    let released = lab.rows_of("released/stored/results.csv");
    assert_eq!((released.len(), released[1]["walks"].as_str()), (8, "100000000000000000001000"));
    for shown in [&lab, &reader] {
        let mut rows = shown.rows_of("reports/stored/results.csv");
        rows.iter_mut().for_each(|row| drop(row.remove("doubt")));
        assert_eq!(rows, released);
    }

    lab.sh("cp -R released changed");
    lab.edit("changed/stored/report.json", "\"holds in part\"", "\"fails\"");
    assert_has(
        &lab.exits(1, "diff released changed").out,
        "verdict holds in part → fails: There are many walks.",
    );
}

#[test]
fn an_archive_of_version_3_opens_whole_with_its_code_and_table_files() {
    let lab = Lab::new();
    lab.exits(0, &format!("unpack '{ROOT}/tests/fixtures/archive-v3/project.zip'"));
    assert_has(&lab.read("experiments/lines.sh"), "awk");
    assert_has(&lab.exits(0, "cache verify").out, " 0 damaged");
    lab.exits(0, "report");
    let squares = lab.results("reports/stored/squares.csv");
    assert_eq!(squares.len(), 600);
    for line in &squares {
        let i: u32 = line["id"][1..].parse().unwrap();
        let expected = [
            (i * i).to_string(),
            (f64::from(i) / 4.0).to_string(),
            (!i.is_multiple_of(3)).to_string(),
        ];
        assert_eq!(["square", "quarter", "kept"].map(|it| line[it].clone()), expected);
    }
    let vertices = lab.results("reports/stored/vertices.csv");
    let betweenness: Vec<_> = vertices.iter().map(|it| it["betweenness"].as_str()).collect();
    assert_eq!(betweenness, ["0", "2", "2", "0"]);
}
