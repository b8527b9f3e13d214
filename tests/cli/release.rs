//! What was written against release 0.1, or stored by it, still works. That release wrote every file
//! under `tests/fixtures/release-0.1` but the project. Never regenerate them.

use std::{fs, path::Path};

use serde_json::Value;

use crate::lab::{Lab, ROOT, assert_has, files_under};

const FIXTURE: &str = "tests/fixtures/release-0.1";

fn fixture(name: &str) -> String {
    fs::read_to_string(Path::new(ROOT).join(FIXTURE).join(name)).unwrap()
}

/// A lab with the project, its store as `store`, and its report as `released`.
fn project() -> Lab {
    let lab = Lab::new();
    for (from, to) in [("project", "."), ("store", "store"), ("report", "released")] {
        let folder = Path::new(ROOT).join(FIXTURE).join(from);
        for file in files_under(&folder) {
            let name = file.strip_prefix(&folder).unwrap().display();
            lab.write(&format!("{to}/{name}"), fs::read(&file).unwrap());
        }
    }
    lab
}

/// Asserts that `now` has each field of `released`, with the same value unless that is measured.
#[track_caller]
fn assert_keeps(now: &Value, released: &Value, field: &str) {
    match released {
        Value::Object(fields) => {
            for (name, value) in fields {
                assert_keeps(&now[name], value, name);
            }
        }
        Value::Array(items) => {
            assert_eq!(now.as_array().map(Vec::len), Some(items.len()), "{field}");
            for (at, item) in items.iter().enumerate() {
                assert_keeps(&now[at], item, field);
            }
        }
        _ if ["cpu_time", "wall_time", "peak_memory"].contains(&field) => assert!(now.is_number()),
        _ => assert_eq!(now, released, "{field}"),
    }
}

#[track_caller]
fn assert_has_the_released_rows(lab: &Lab) {
    let released = lab.results("released/every-key/results.csv");
    let now = lab.results("reports/every-key/results.csv");
    assert_eq!((now.len(), released.len()), (30, 30));
    for (now, released) in now.iter().zip(&released) {
        for (column, value) in released {
            // That release left a drawn source or target blank.
            let was_lost = released["terminals"] == "random"
                && ["source", "target"].contains(&column.as_str());
            assert!(now[column] == *value || was_lost, "{column}: {}, not {value}", now[column]);
        }
    }
}

#[test]
fn a_released_spec_gives_the_released_files_columns_and_fields() {
    let lab = project();
    for (command, file) in [
        ("run --dry-run", "dry-run.json"),
        ("run", "run.json"),
        ("solve foremost experiments/ward.csv source=a target=c", "solve.json"),
        ("inspect experiments/ward.csv", "inspect.json"),
    ] {
        let now = lab.exits(0, &format!("{command} --json")).json();
        assert_keeps(&now, &serde_json::from_str(&fixture(file)).unwrap(), file);
    }
    for file in fixture("files.txt").lines() {
        assert!(lab.path("reports").join(file).is_file(), "{file}");
    }
    assert_has_the_released_rows(&lab);
    let [now, released]: [Value; 2] = ["reports", "released"].map(|out| {
        serde_json::from_str(&lab.read(&format!("{out}/every-key/report.json"))).unwrap()
    });
    assert_keeps(&now["claims"], &released["claims"], "claims");
    let changes = lab.exits(0, "diff released reports").out;
    assert!(
        changes.ends_with("0 verdicts and 0 values changed\n") && !changes.contains("only in"),
        "{changes}"
    );
    assert_has(&lab.exits(0, "check --profile full").out, "ok, 34 runs, 5 claims");
}

#[test]
fn a_released_report_is_read_value_by_value() {
    let lab = project();
    lab.edit("experiments/ward.csv", "b,c,1", "b,c,2");
    lab.exits(1, "run");
    let changes = lab.exits(1, "diff released reports").out;
    assert_has(&changes, "arrival 3 → 2");
    assert_has(&changes, "status ok → wrong");
    assert_has(&changes, "verdict erratum → not run: It is crossed at 9.");
}

#[test]
fn every_released_flag_and_parameter_is_still_taken() {
    let lab = Lab::new();
    for line in fixture("flags.txt").lines() {
        let (command, flags) = line.split_once(':').unwrap();
        let help = lab.exits(0, &format!("{command} --help")).out;
        let words: Vec<_> = help.split([' ', ',', '\n']).collect();
        for flag in flags.split_whitespace() {
            assert!(words.contains(&flag), "{command} {flag}");
        }
    }

    let schema = lab.exits(0, "schema").json()["properties"].take();
    let entries = [&schema["instances"]["items"], &schema["solvers"]["items"]["anyOf"][1]];
    let rules: Vec<_> = entries.iter().flat_map(|it| it["allOf"].as_array().unwrap()).collect();
    for line in fixture("parameters.txt").lines() {
        let (name, parameters) = line.split_once(':').unwrap();
        let rule = rules.iter().find(|rule| match name {
            "file" => rule["if"].get("not").is_some(),
            _ => rule["if"].to_string().contains(&format!("\"const\":\"{name}\"")),
        });
        let taken = &rule.expect(name)["then"]["properties"]["with"]["properties"];
        for parameter in parameters.split_whitespace() {
            assert!(taken.get(parameter).is_some(), "{name} {parameter}");
        }
    }
}

#[test]
fn a_released_store_is_shown_and_kept_but_never_reused() {
    let lab = project();
    assert_has(&lab.exits(0, "cache verify --cache store").out, "30 results sound, 0 damaged");
    for options in ["", "experiments"] {
        assert_has(
            &lab.exits(0, &format!("cache gc {options} --cache store")).out,
            "removed 0 files",
        );
    }
    assert_has(&lab.exits(0, "report --cache store").err, "rows: from an earlier release");
    assert_has_the_released_rows(&lab);
    assert_has(&lab.exits(0, "diff released reports").out, "0 verdicts and 0 values changed");

    lab.edit("experiments/ward.csv", "b,c,1", "b,c,2");
    assert_has(&lab.exits(0, "report --cache store").out, "24 cached, 6 not run");
    assert_eq!(lab.exits(1, "run --cache store --json").json()["executed"], 30);
    assert_has(
        &lab.exits(0, "cache gc --outdated --cache store").out,
        "results of release 0.1: 30",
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
