//! A researcher's own instances: raw files, commands, transforms, facts and sources.

use std::collections::BTreeSet;

use crate::lab::{Lab, assert_has};

#[test]
fn a_raw_file_or_folder_is_handed_over_as_it_is() {
    let lab = Lab::with(
        "instances:
  - {file: '*.cnf', format: raw, let: {family: crafted}, parse: {clauses: '^p cnf \\d+ (\\d+)'}}
  - {file: bundle, format: raw}
solvers: [{command: [sh, m.sh, '{instance}'], parse: {suffix: 'suffix (.*)', bytes: 'bytes +(\\d+)'}}]",
    );
    lab.write("experiments/a.cnf", b"p cnf 3 7\n\xff\0");
    lab.write("experiments/bundle/x", "12345");
    lab.write(
        "experiments/m.sh",
        "echo suffix $(basename $1); echo bytes $(find $1 -type f -exec cat {} + | wc -c)",
    );
    assert_eq!(lab.executed(""), 2);
    assert_eq!(
        ["suffix", "bytes", "clauses", "family"].map(|it| lab.column(it)),
        ["a.cnf bundle", "12 5", "7 ", "crafted "]
    );
    lab.write("experiments/bundle/y", "6");
    assert_eq!((lab.executed(""), lab.column("bytes")), (1, "12 6".into()));
    assert_eq!(lab.exits(0, "show --only bundle --instance").out, "experiments/bundle\n");
}

#[test]
fn commands_generate_and_transform_once_for_all_solvers() {
    let lab = Lab::with(
        "instances:
  - command: [sh, gen.sh, '{n}', '{seed}']
    with: {n: [3, 5]}
    repeat: 2
    transforms: [{command: [head, -n, '{lines}', '{instance}'], with: {lines: [3, 9]}}]
solvers: [foremost, {solver: foremost, label: loose, with: {strict: false}}]
report: [{picture: answer, solver: foremost, where: n == 3 and repeat == 1 and lines == 9}]",
    );
    lab.write(
        "experiments/gen.sh",
        "echo $1 $2 >> ../made; echo u,v,t; for t in $(seq $1); do echo s,v$t,$t; done",
    );
    lab.exits(0, "run");
    assert_eq!(lab.column("contacts"), "2 2 3 3 2 2 3 3 2 2 5 5 2 2 5 5");
    assert_eq!(BTreeSet::from_iter(lab.lines("made")).len(), 4, "each has its own seed");
    assert_eq!((lab.executed(""), lab.lines("made").len()), (0, 4));
    assert_has(&lab.read("reports/e/figure-1.svg"), "v3");
}

#[test]
fn a_generator_that_fails_is_a_row_with_its_log_and_is_tried_again() {
    let lab = Lab::with("instances: [{command: [sh, gen.sh]}]\nsolvers: [foremost]");
    lab.write(
        "experiments/gen.sh",
        "[ -e ../mended ] || { echo no luck >&2; exit 3; }; printf 'u,v,t\\ns,y,1\\n'",
    );
    assert_has(
        &lab.exits(1, "run").err,
        "e.yaml:2: foremost on gen\n  its instance could not be made: it ended with exit status: 3\n  no luck",
    );
    lab.write("mended", "");
    assert_eq!((lab.executed(""), lab.column("arrival")), (1, "1".into()));
    lab.write("experiments/gen.sh", "echo p cnf 1 1");
    assert_has(&lab.exits(2, "run").err, "write `format: raw`");
}

#[test]
fn bind_reads_free_variables_and_an_instance_s_facts() {
    let lab = Lab::with(
        "instances:
  - {generator: path, let: {c: [1, 2]}, bind: {edges: 2 * c, lifetime: 100 * c, contacts: edges * lifetime}}
  - {command: [cat, i.csv]}
solvers: [{solver: restless-walk, bind: {delta: (last_time - first_time + 1) / 10}}]",
    );
    lab.write("experiments/i.csv", "u,v,t\ns,a,1\na,y,50\n");
    assert_has(&lab.exits(0, "run --dry-run").out, "3 would be executed");
    assert_eq!(
        (lab.executed(""), lab.column("delta"), lab.column("c")),
        (3, "10 20 5".into(), "1 2 ".into())
    );
    lab.edit("experiments/i.csv", "50", "70");
    assert_eq!((lab.executed(""), lab.column("delta")), (1, "10 20 7".into()));
}

#[test]
fn facts_follow_a_forced_generator_that_comes_out_otherwise() {
    let lab = Lab::with(
        "instances: [{command: [sh, gen.sh], format: raw, parse: {size: '(\\d+)'}}]\n\
         solvers: [{command: [echo, '{half}'], bind: {half: size / 2}, parse: {got: '(\\d+)'}}]",
    );
    lab.write("experiments/gen.sh", "cat ../size");
    for (size, half) in [("8", "4"), ("20", "10")] {
        lab.write("size", size);
        lab.executed("--force");
        assert_eq!([lab.column("size"), lab.column("got")], [size, half]);
    }
}

#[test]
fn sources_are_drawn_without_replacement_and_are_a_column() {
    let lab = Lab::with(
        "instances: [{file: i.csv, sources: 4}]\nsolvers: [foremost, {command: [echo, '{source}'], parse: {told: '(.+)'}}]",
    );
    lab.write("experiments/i.csv", "u,v,t\na,b,1\nb,c,2\nc,d,3\nd,e,4\n");
    let sources = || {
        let rows = lab.rows_of("reports/e/results.csv");
        assert!(rows.chunks(2).all(|pair| pair[0]["source"] == pair[1]["told"]));
        BTreeSet::from_iter(rows.iter().map(|row| row["source"].clone()))
    };
    assert_eq!((lab.executed(""), sources().len()), (8, 4));
    lab.edit("experiments/e.yaml", "sources: 4", "sources: all");
    lab.executed("");
    assert_eq!(String::from_iter(sources()), "abcde");
    lab.edit("experiments/e.yaml", "sources: all", "with: {terminals: random}");
    lab.executed("");
    assert!(sources().len() == 1 && lab.column("target").len() == 3);
    lab.edit("experiments/e.yaml", "with: {terminals: random}", "with: {source: aa}");
    assert_has(&lab.exits(2, "run").err, "unknown source vertex `aa`");
}

#[test]
fn an_expression_reads_the_row_that_differs_in_one_parameter() {
    let lab = Lab::with(
        "solvers: [{command: [expr, '{a}', '*', '{b}'], with: {a: [1, 3], b: [2, 5]}, parse: {x: '(\\d+)'}}]\n\
         derive: {ratio: 'x / at(x, a == 1)'}",
    );
    lab.executed("");
    assert_eq!(lab.column("ratio"), "1 1 3 3");
}

#[test]
fn a_solver_s_bound_parameter_does_not_hide_the_instance_s_of_that_name() {
    let lab = Lab::with(
        "instances: [{generator: planted-path, with: {vertices: 9, noise: 0, lifetime: 40, length: 4, delta: [1, 2]}}]\n\
         solvers: [{solver: restless, with: {max_length: [3, 4]}, bind: {delta: instance.delta}}]\n\
         derive: {longer: 'at(found, max_length == 4)'}",
    );
    lab.executed("");
    assert_eq!(lab.column("longer"), "true true true true");
}

#[test]
fn foremost_has_the_default_of_journey_on_travel_times() {
    let lab = Lab::with(
        "instances: [{file: buses.csv}, {command: [cat, buses.csv], name: printed}]
solvers:
  - {solver: foremost, label: plain}
  - {solver: foremost, label: strictly, with: {strict: true}}
  - {label: told, command: [sh, told.sh, '{strict}'], problem: foremost}
  - journey
claims: [{says: They agree., solver: plain, check: arrival == journey.optimum and not strict}]",
    );
    lab.write("experiments/buses.csv", "u,v,t,travel\ns,a,1,0\na,y,1,2\na,y,4,3\n");
    lab.write(
        "experiments/told.sh",
        r#"test $1 = false && echo '{"metrics": {"arrival": 3}, "witness": [["s", "a", 1], ["a", "y", 1]]}'"#,
    );
    lab.exits(0, "run --strict");
    assert_eq!(lab.column("arrival"), "3 7 3  3 7 3 ");
    assert_eq!(lab.column("strict"), "false true false  false true false ");
    assert_has(&lab.exits(0, "show --only plain,buses --command").out, "strict=false");
    assert_eq!(
        lab.exits(0, "solve foremost experiments/buses.csv --json").json()["metrics"]["arrival"],
        3
    );
}

#[test]
fn a_row_says_in_which_direction_a_printed_table_was_read() {
    let lab = Lab::with(
        r"instances:
  - {command: [printf, '{ends},t\ns,y,1\n'], with: {ends: ['u,v', 'sender,receiver']}}
  - {file: n.csv}
solvers: [foremost]
claims:
  - says: S
    check: directed == (name == 'printf' and ends != 'u,v')",
    );
    lab.write("experiments/n.csv", "u,v,t\ns,y,1\n");
    lab.exits(0, "run --strict");
    assert_eq!(lab.column("directed"), "false true false");
}
