//! No two programs share a result, and none is served after its code has changed.

use crate::lab::{Lab, assert_has, has};

/// A script that answers with `value`.
fn answering(value: &str) -> String {
    format!("echo \"{{\\\"metrics\\\": {{\\\"v\\\": {value}}}}}\"\n")
}

const AGREE: &str = "claims: [{says: Both agree., solver: new, check: v == old.v}]";

#[test]
fn two_environments_with_one_interpreter_do_not_share_a_result() {
    if !has("python3 -c 'import venv'", "two Python environments, for want of Python") {
        return;
    }
    let lab = Lab::with(&format!(
        "solvers: [{{label: old, command: [old/bin/python, m.py]}}, {{label: new, command: [new/bin/python, m.py]}}]\n{AGREE}"
    ));
    lab.write(
        "experiments/m.py",
        "import json, lib\nprint(json.dumps({'metrics': {'v': lib.V}}))\n",
    );
    lab.sh("cd experiments; for it in old:1 new:2; do
        python3 -m venv --without-pip ${it%:*}; echo V=${it#*:} > $(echo ${it%:*}/lib/python*/site-packages)/lib.py; done");
    lab.exits(1, "run experiments/e.yaml");
    assert_eq!(lab.column("v"), "1 2");

    // The same again where only the path tells them apart.
    lab.spec("solvers: [{command: [python, m.py]}]");
    for (environment, value) in [("old", "1"), ("new", "2")] {
        lab.sh(&format!(
            "PATH=$LAB/experiments/{environment}/bin:$PATH tempolab run experiments/e.yaml"
        ));
        assert_eq!(lab.column("v"), value);
    }
}

#[test]
fn two_scripts_with_the_same_bytes_do_not_share_a_result() {
    let lab = Lab::with(&format!(
        "solvers: [{{label: old, command: [sh, v1/main.sh], depends: [v1, v2]}}, {{label: new, command: [sh, v2/main.sh], depends: [v1, v2]}}]\n{AGREE}"
    ));
    for version in ["1", "2"] {
        lab.write(
            &format!("experiments/v{version}/main.sh"),
            answering("$(cat $(dirname $0)/value)"),
        );
        lab.write(&format!("experiments/v{version}/value"), version);
    }
    lab.exits(1, "run");
    assert_eq!(lab.column("v"), "1 2");
}

#[test]
fn an_edit_reruns_wherever_the_file_is_named() {
    let lab = Lab::with(
        "solvers:
  - {label: after-sign, command: [sh, read.sh, --config=a]}
  - {label: alone, command: [sh, read.sh, b]}
  - {label: parameter, command: [sh, read.sh, '{config}'], with: {config: c}}
  - {label: folder, command: [sh, inside.sh, package]}
  - {label: link, command: [sh, read.sh, link]}
  - {label: inherited, command: [sh, variable.sh]}
  - {label: env, command: [sh, variable.sh], env: {CHOSEN: 1}}
  - {label: swap, command: [sh, first.sh], depends: [first, second]}
  - {label: version, command: [sh, hidden.sh], version: [sh, -c, cat .library]}",
    );
    for (script, value) in [
        ("read", "$(cat ${1#*=})"),
        ("inside", "$(cat $1/main)"),
        ("variable", "$CHOSEN"),
        ("first", "$(cat first)"),
        ("hidden", "$(cat .library)"),
    ] {
        lab.write(&format!("experiments/{script}.sh"), answering(value));
    }
    let set = "cd experiments; mkdir -p package; echo 1 > v1; echo 2 > v2; ln -sf v$CHOSEN link; echo $((3 - CHOSEN)) > second
        for file in a b c package/main first .library; do echo $CHOSEN > $file; done; cd ..";
    lab.sh(&format!("export CHOSEN=1; {set}; tempolab run"));
    assert_eq!(lab.column("v"), "1 1 1 1 1 1 1 1 1");
    lab.edit("experiments/e.yaml", "CHOSEN: 1", "CHOSEN: 2");
    let reasons = lab.sh(&format!("export CHOSEN=2; {set}; tempolab run --dry-run; tempolab run"));
    assert_eq!(lab.column("v"), "2 2 2 2 2 2 2 2 2");
    for changed in [
        "a",
        "b",
        "c",
        "package/main",
        "link",
        "the variable CHOSEN",
        "CHOSEN in `env`",
        "first and second",
        "the output of `version` and .library",
    ] {
        assert_has(&reasons, &format!("1 run ({changed} changed)"));
    }
}

#[test]
fn a_forced_rerun_that_is_wrong_is_served_in_place_of_the_earlier_answer() {
    let lab = Lab::with(
        "instances: [{file: i.csv}]\nsolvers: [{command: [sh, m.sh], problem: foremost}]",
    );
    lab.write("experiments/i.csv", "u,v,t\ns,y,1\n");
    lab.write("experiments/m.sh", "echo 'a word of the log' >&2; cat $UNSEEN/unseen.json");
    lab.write("unseen.json", r#"{"metrics": {"arrival": 1}, "witness": [["s", "y", 1]]}"#);
    assert_eq!(lab.executed(""), 1);
    lab.write("unseen.json", r#"{"metrics": {"arrival": "inf"}}"#);
    lab.exits(1, "run --force");
    assert_eq!(lab.exits(0, "show --log").out, "a word of the log\n");
    lab.exits(1, "report");
    assert_eq!(lab.exits(1, "run --json").json()["executed"], 1, "it is tried again");
    assert_eq!(lab.column("status"), "wrong");
}

#[test]
fn parameters_reach_a_command_as_they_were_typed() {
    let typed = [
        "3.1",
        "3.10",
        "1.0",
        "1e3",
        "18446744073709551615",
        "18446744073709551614",
        "1/10",
        "12e45678",
        "0x10",
    ];
    let lab = Lab::with(&format!(
        "solvers: [{{command: [echo, '<{{x}}>'], parse: {{got: '(<.*>)'}}, with: {{x: [{}]}}}}]",
        typed.join(", ")
    ));
    assert_eq!(lab.executed(""), 9);
    assert_eq!(lab.column("got"), typed.map(|text| format!("<{text}>")).join(" "));
}

#[test]
fn moving_the_whole_project_reruns_nothing() {
    let lab = Lab::with(
        "instances: [{file: i.csv}, {command: [cat, i.csv], name: printed}]\nsolvers: [foremost, {command: [./m.sh, '{instance}'], depends: [lib]}]",
    );
    lab.write("experiments/i.csv", "u,v,t\ns,y,1\n");
    lab.write("experiments/lib/part", "1");
    lab.write("m.sh", format!("#!/bin/sh\n{}", answering("1")));
    lab.sh("install m.sh experiments; tempolab run; mkdir -p else/where; mv experiments .tempolab else/where");
    assert_has(&lab.sh("cd else/where; tempolab run"), "0 executed, 4 cached");
}

#[test]
#[cfg(target_os = "linux")]
fn a_changed_fingerprint_of_tempolab_starts_no_outside_program() {
    let mut lab = Lab::with(
        "instances:
  - {file: i.csv}
  - {generator: path, with: {edges: 1, contacts: 1, lifetime: 1}}
  - {command: [sh, print.sh], transforms: [{command: [sh, print.sh, '{instance}']}]}
solvers: [foremost, {command: [sh, m.sh, '{instance}', '{source}'], problem: foremost, check: [sh, print.sh, '{output}']}]",
    );
    lab.write("experiments/i.csv", "u,v,t\ns,y,1\ns,y,5\n");
    lab.write("experiments/print.sh", "echo >> ../started; printf 'u,v,t\\ns,y,1\\ny,z,2\\n'");
    lab.write(
        "experiments/m.sh",
        r#"echo >> ../started; echo '{"metrics": {"arrival": 1}, "witness": [["s", "y", 1]]}'"#,
    );
    assert_eq!(lab.executed(""), 6);
    let started = lab.lines("started").len();
    let fingerprints = lab.fingerprints(&["instance", "solve", "check"]);
    assert_eq!(fingerprints.len(), 3, "of the readers, the generators and the solver");
    lab.rebuild(&fingerprints);

    assert_has(&lab.exits(0, "cache gc").out, "removed 0 files");
    let counts = lab.exits(0, "run --json").json();
    assert_eq!(
        [&counts["executed"], &counts["checked_again"]],
        [3, 3],
        "the built-in solver's runs, and the program's"
    );
    assert_eq!(lab.lines("started").len(), started);
}

#[test]
fn a_step_whose_input_comes_out_the_same_is_not_run_again() {
    let lab = Lab::with("instances: [{command: [sh, gen.sh]}]\nsolvers: [foremost]");
    lab.write("experiments/gen.sh", "printf 'u,v,t\\ns,y,1\\n'");
    assert_eq!(lab.executed(""), 1);
    lab.write("experiments/gen.sh", "echo >> ../started; printf 'u;v;t\\r\\ns;y;1\\r\\n'");
    assert_eq!((lab.executed(""), lab.lines("started").len()), (0, 1));
    lab.edit("experiments/gen.sh", ";1", ";2");
    assert_eq!((lab.executed(""), lab.column("arrival")), (1, "2".into()));
}

#[test]
fn an_instance_is_made_once_for_all_of_its_runs() {
    let lab = Lab::of_example("faulty");
    lab.spec("instances: [{generator: counted, sources: 2}]\nsolvers: [{solver: restless-walk, with: {all_targets: true, delta: {from: 1, to: 10}}}]");
    assert_eq!((lab.executed("--jobs 4"), lab.lines("made").len()), (20, 1));
    assert_eq!(
        (lab.executed(""), lab.lines("made").len()),
        (0, 1),
        "a cached run does not make it at all"
    );
}

#[test]
fn every_stage_but_a_command_has_its_code_in_its_key() {
    let lab = Lab::with(
        "instances:
  - {file: i.csv, with: {terminals: random}, transforms: [{transform: coarsen, with: {step: 2}}]}
  - {file: i.csv, name: raw, format: raw, parse: {last: 's,y,(.*)'}}
solvers: [{command: [cat, '{instance}'], parse: {last_row: 's,y,(.*)'}}]",
    );
    lab.write("experiments/i.csv", "u,v,t\ns,y,1\n");
    assert_eq!(lab.executed(""), 2);
    let mut stages = Vec::new();
    for (_, about) in lab.records("instance") {
        let code = about["code"].as_object().unwrap();
        assert!(!code.is_empty(), "{about}");
        stages.extend(code.keys().map(|name| name.replace("the code of ", "")));
    }
    stages.sort();
    assert_eq!(
        stages,
        [
            "`parse`",
            "coarsen",
            "the choice of terminals",
            "the readers",
            "the runner",
            "the writer"
        ]
    );
}

#[test]
#[cfg(target_os = "linux")]
fn an_edit_of_the_readers_or_the_runner_reruns_no_solver() {
    let mut lab = Lab::with(
        "instances:
  - {file: i.csv, parse: {last: 's,y,(.*)'}, transforms: [{command: [cat, '{instance}']}]}
  - {generator: grid, with: {width: 2, k: 1}}
solvers: [explore-greedy]",
    );
    lab.write("experiments/i.csv", "u,v,t\ns,y,1\n");
    assert_eq!(lab.executed(""), 2);
    let records = lab.records("instance").len();
    let edited = &lab.fingerprints(&["instance"]) - &lab.fingerprints(&["solve"]);
    assert!(edited.len() >= 2);
    let of_grid = lab
        .records("instance")
        .into_iter()
        .find_map(|(_, about)| about["code"].get("the code of grid").cloned());
    let is_generators =
        |digest: &String| of_grid.as_ref().unwrap().as_str().unwrap().starts_with(digest.as_str());
    lab.rebuild(&edited.into_iter().filter(|digest| !is_generators(digest)).collect());
    assert_eq!(lab.executed(""), 0);
    assert!(lab.records("instance").len() > records, "the file is read again");
}
