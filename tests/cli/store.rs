//! The store: damage, sharing, upkeep, and the files of earlier releases.

use std::fs;

use crate::lab::{ANSWER, Lab, ROOT, assert_has, finish, script_spec};

#[test]
fn damaged_results_are_noticed_and_computed_again() {
    let lab = Lab::with(&script_spec("{from: 1, to: 5}", ANSWER));
    lab.executed("");
    let files = lab.records("solve").into_iter().map(|(path, _)| path).collect::<Vec<_>>();
    let text = |at: usize| fs::read_to_string(&files[at]).unwrap();
    fs::write(&files[0], &text(0)[..150]).unwrap();
    fs::write(&files[1], text(1).replace("metrics", "metricz")).unwrap();
    fs::write(&files[2], text(4)).unwrap();
    fs::write(&files[3], "").unwrap();

    assert_has(&lab.exits(1, "cache verify").out, "1 result sound, 4 damaged");
    assert_has(&lab.exits(0, "cache status").out, "damaged  4\nok       1");
    let ran = lab.exits(0, "run --json");
    assert_has(&ran.err, "4 results damaged");
    assert_eq!((ran.json()["executed"].as_u64(), lab.column("m")), (Some(4), "1 2 3 4 5".into()));
    lab.exits(0, "cache verify");
}

#[test]
fn two_commands_can_share_a_cache() {
    let lab = Lab::with(&script_spec("{from: 1, to: 40}", ANSWER));
    for child in ["a", "b"].map(|out| lab.start(&format!("run --out {out}"))) {
        assert_eq!(finish(child).code, 0);
    }
    assert_eq!(lab.results("a/e/results.csv"), lab.results("b/e/results.csv"));
    assert_has(&lab.exits(0, "cache verify").out, "40 results sound");
    assert_eq!(lab.executed(""), 0);
}

#[test]
fn gc_keeps_what_the_specs_use_under_any_profile() {
    let lab =
        Lab::with(&script_spec("[1, 2, 3]", ANSWER).replace("with: {n", "full: {n: 4}, with: {n"));
    assert_eq!(lab.executed("") + lab.executed("--profile full"), 4);
    lab.edit("experiments/e.yaml", "[1, 2, 3]", "[1]");
    lab.write(".tempolab/cache/v1/notes.txt", "mine");
    assert_has(&lab.exits(0, "cache gc").out, "removed 0 files");
    assert_has(&lab.exits(0, "cache gc experiments --dry-run").out, "would remove 2 files");
    assert_has(&lab.exits(0, "cache gc experiments --dry-run").out, "results of [\"sh\",");
    assert_has(&lab.exits(0, "cache status").out, "4 results");
    assert_has(&lab.exits(0, "cache gc experiments").out, "removed 2 files");
    assert_eq!(lab.executed("") + lab.executed("--profile full"), 0);
    assert_eq!(lab.read(".tempolab/cache/v1/notes.txt"), "mine");
}

/// The fixture is what version 1 of the store looks like. Never regenerate it.
#[test]
fn a_store_of_version_1_opens_whole() {
    let lab = Lab::new();
    let store = format!("--cache '{ROOT}/tests/fixtures/store-v1'");
    assert_has(&lab.exits(0, &format!("cache verify {store}")).out, "5 results sound, 0 damaged");
    let status = lab.exits(0, &format!("cache status {store}")).out;
    let counts: Vec<_> = status
        .lines()
        .skip(1)
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(counts[..4], ["ok 2", "out-of-memory 1", "timeout 1", "unsupported 1"]);
}

#[test]
fn a_record_says_what_it_is() {
    let lab = Lab::with(&script_spec("7", &format!("echo logged >&2; {ANSWER}")));
    lab.executed("");
    let (path, about) = lab.records("solve").remove(0);
    assert_eq!([&about["parameters"]["n"], &about["release"]], ["7", env!("CARGO_PKG_VERSION")]);
    assert_has(about["instance"].as_str().unwrap(), "edges=1");
    let outcome: serde_json::Value =
        serde_json::from_str(fs::read_to_string(path).unwrap().lines().nth(2).unwrap()).unwrap();
    let details = &outcome["details"];
    assert_eq!(
        [&details["log"], &details["process"]["output"]["text"]],
        ["logged", "{\"metrics\": {\"m\": 7}}\n"]
    );
    assert!(
        details["process"]["exit_code"] == 0
            && outcome["date"].is_string()
            && outcome["machine"]["memory"].as_u64() > Some(0)
    );
}

#[test]
fn two_commands_can_write_one_fresh_report() {
    let lab = Lab::with(&script_spec("[1, 2]", ANSWER));
    lab.executed("");
    for round in 0..25 {
        for child in [(); 2].map(|()| lab.start(&format!("run --out out{round}"))) {
            let ran = finish(child);
            assert_eq!(ran.code, 0, "{}", ran.err);
        }
    }
}
