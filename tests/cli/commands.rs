//! The subcommands, their output and their exit status.

use serde_json::json;

use crate::lab::{ANSWER, Lab, assert_has, has, script_spec};

#[test]
fn solve_prints_names_and_times_as_the_file_has_them() {
    let lab = Lab::new();
    lab.write("f.csv", "u,v,t\n02,1,1700000000000000001\n1,1,5\n3,1,1700000000000000002\n4,5,0\n");
    let ran = lab.exits(0, "solve foremost f.csv source=02 target=3 --json");
    assert_eq!(ran.json()["status"], "ok");
    assert_eq!(
        ran.json()["witness"],
        json!([["02", "1", 1700000000000000001_i64], ["1", "3", 1700000000000000002_i64]])
    );
    assert_eq!(ran.err, "note: f.csv: 1 row from a vertex to itself skipped\n");
    assert_eq!(
        lab.exits(0, "solve foremost f.csv source=02 target=4 --json").json()["metrics"]["arrival"],
        "inf"
    );
    assert_has(
        &lab.exits(2, "solve foremost f.csv source=02 strikt=no").err,
        "did you mean `strict`?",
    );
    assert_has(&lab.exits(2, "solve foremost f.csv").err, "f.csv: `foremost` needs a source");
}

#[test]
fn generate_with_a_rows_seed_gives_that_rows_instance() {
    let lab = Lab::with(
        "instances: [{generator: grid, with: {width: 5, contacts: 400}}]\nsolvers: [foremost]",
    );
    lab.executed("");
    lab.exits(
        0,
        &format!("generate grid width=5 contacts=400 seed={} --out g.csv.gz", lab.column("seed")),
    );
    let metrics = &lab.exits(0, "solve foremost g.csv.gz --json").json()["metrics"];
    for name in ["arrival", "reached", "edges", "vertices", "contacts"] {
        assert_eq!(metrics[name].to_string(), lab.column(name), "{name}");
    }
}

#[test]
fn inspect_tells_how_a_file_was_read() {
    let lab = Lab::new();
    lab.write("f.txt", "Ward\nWhen;Time;From;To\nx;1;a;b\nx;4;b;c\nx;4;c;a\nx;9;d;e\n");
    let found = lab.exits(0, "inspect f.txt --json").json();
    let expected = json!({
        "kind": "contacts", "delimiter": "`;`", "header": "line 2", "columns": "When (ignored), Time as t, From as u, To as v",
        "rows": 4, "vertices": 5, "components": 2, "feedback_edge_number": 1, "time_stamps": 3, "lifetime": 8,
    });
    expected
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(&found[key], value, "{key}"));
}

#[test]
fn a_false_claim_exits_with_1_and_its_replay_fails_alike() {
    let lab = Lab::with(
        "instances: [{generator: path, with: {edges: [9, 1, 3]}, bind: {contacts: 100 * edges}, name: \"it's\"}]\nsolvers: [foremost]\n\
         claims: [{says: Journeys are short., check: hops < 2}]",
    );
    let failure = "Smallest counterexample: foremost on it's, edges = 3, where hops is 3.";
    let ran = lab.exits(1, "run");
    assert_has(&ran.err, failure);
    assert_has(&ran.out, "1 claim: 1 fails\nreport: reports/index.html");
    let replay = ran.err.split_once("replay: tempolab ").unwrap().1.lines().next().unwrap();
    let replayed = lab.exits(1, &format!("{replay} --cache fresh --json"));
    assert_eq!(replayed.json()["executed"], 1);
    assert_has(&replayed.err, failure);
}

#[test]
fn bad_input_exits_with_2_before_anything_runs() {
    let lab = Lab::with(&script_spec("1", ANSWER));
    lab.write(
        "experiments/f.yaml",
        "title: T\ninstances: [{file: f.csv, with: {source: a}}]\nsolvers: [foremost]\n",
    );
    lab.write("experiments/f.csv", "u,v,t\na,b,1\nb,c,soon\n");
    lab.write(
        "experiments/g.yaml",
        "title: T\ninstances: [{generator: gird}]\nsolvers: [foremost]\n",
    );
    for command in ["run", "check"] {
        let message = lab.exits(2, command).err;
        assert_has(
            &message,
            "error: experiments/f.csv:3: `soon` in column `t` is neither a number nor a date",
        );
        assert_has(
            &message,
            "did you mean `grid`?\n --> experiments/g.yaml:2:25\n  |\n2 | instances: [{generator: gird}]\n  |                         ^^^^",
        );
    }
    assert_eq!(lab.files("").len(), 4);
    assert_has(&lab.exits(2, "run experiments/e.yaml --profile ful").err, "did you mean `full`?");
}

#[test]
fn init_writes_a_project_that_runs_and_replaces_nothing() {
    let lab = Lab::new();
    lab.exits(0, "init .");
    assert_has(&lab.exits(2, "init .").err, "exists already");
    assert_eq!(lab.read("tempolab.schema.json"), lab.exits(0, "schema").out);
    if has("python3 -V", "running the starter project, for want of Python") {
        assert_has(&lab.exits(0, "run").out, "2 claims: 2 hold");
    }
}

#[test]
fn the_papers_experiments_come_with_the_program_and_are_valid() {
    let lab = Lab::new();
    lab.exits(0, "init --papers .");
    assert_has(&lab.exits(0, "check").out, "experiments/parmentier/");
}

#[test]
fn everything_listed_can_be_described() {
    let lab = Lab::new();
    let list = lab.exits(0, "list").out;
    let names: Vec<_> =
        list.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(["grid", "foremost", "hospital"].iter().all(|name| names.contains(name)));
    for name in names {
        assert!(lab.exits(0, &format!("describe {name}")).out.starts_with(name));
    }
    assert_has(&lab.exits(0, "describe foremost").out, "(true or false; default `true`)");
    assert_has(&lab.exits(0, "completions bash").out, "--dry-run");
}

#[test]
fn diff_exits_with_1_on_a_changed_value_or_verdict_but_not_on_times() {
    let claims = "claims: [{says: Small., check: m < 5}]";
    let lab = Lab::with(
        &(script_spec("[1, 2]", &format!(r#"set -- $(($1 * $(cat "$LAB/factor"))); {ANSWER}"#))
            + claims),
    );
    let report = |factor: &str, code, out: &str| {
        lab.write("factor", factor);
        lab.exits(code, &format!("run --force --out {out}"));
    };
    report("1", 0, "old");
    report("1", 0, "same");
    assert_has(&lab.exits(0, "diff old same").out, "sh: cpu_time ratio");
    report("2", 0, "values");
    assert_has(&lab.exits(1, "diff old values").out, "sh n=2: m 2 → 4");
    report("3", 1, "verdicts");
    assert_has(&lab.exits(1, "diff values/e verdicts/e").out, "verdict holds → fails: Small.");
    assert_has(&lab.exits(2, "diff old nowhere").err, "cannot read nowhere/report.json");
}

#[test]
fn parameters_that_do_not_suit_a_file_stop_everything_before_it_runs() {
    let lab = Lab::with(
        "instances: [{file: a.csv}]\nsolvers:\n\
         - foremost\n\
         - {solver: modulus, with: {phi: exp(t)}}\n\
         - {solver: restless, with: {delta: 20min}}\n\
         - {solver: explore-greedy, with: {start: q}}",
    );
    lab.write("experiments/a.csv", "u,v,t\ns,a,1700000000\na,y,1700000020\n");
    let errors = lab.exits(2, "run").err;
    for part in ["e.yaml:5:", "time_unit=s", "vertex `q`", "has 3 mistakes"] {
        assert_has(&errors, part);
    }
    assert!(!lab.path("reports").exists());
}

#[test]
fn files_of_one_name_are_told_apart_by_their_folders() {
    let lab = Lab::with("instances: [{file: 'all/*/d.csv'}]\nsolvers: [foremost]");
    lab.write("experiments/all/x/d.csv", "u,v,t\ns,y,1\n");
    lab.write("experiments/all/y/d.csv", "u,v,t\ns,y,7\n");
    lab.exits(0, "run");
    assert_eq!(lab.column("name"), "x/d y/d");
}

#[test]
fn options_that_would_do_nothing_are_refused() {
    let lab = Lab::with(
        "instances: [{generator: grid, with: {width: 2, p: 1}}]\nsolvers: [arrival-exact]",
    );
    assert_has(&lab.exits(2, "run --partition long").err, "need --executor slurm");
    assert_has(&lab.exits(2, "run --only widht=2").err, "did you mean `width`?");
    lab.write(".tempolab-slurm.yaml", "account: a\npartion: long\n");
    assert_has(
        &lab.exits(2, "run --executor slurm --dry-run").err,
        "slurm.yaml:2: unknown field `partion`",
    );
    assert_has(&lab.exits(2, "generate path edges=1 p=1 --out a.zip").err, "name it .csv");
    assert_eq!(lab.exits(0, "generate path edges=1 p=1 --out -").out, "u,v,p\ns,y,1\n");
}
