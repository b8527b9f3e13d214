//! Commands that are handed other runs, the instance before its transforms, or all results.

use crate::lab::{Lab, assert_has};

/// Each start of `drawn` prints another number.
pub const CHAIN: &str = r#"instances: [{generator: path, with: {edges: [2, 3], contacts: 40}}]
solvers:
  - label: judge
    command: [sh, -c, 'echo seen $(cat $0/copy $1) lines $(wc -l < $2)', '{drawn.outdir}', '{drawn.output}', '{degree.vertices}']
    parse: {file: 'seen (\d+)', output: '(\d+) lines', lines: 'lines (\d+)'}
  - label: drawn
    command: [sh, -c, 'echo $$ | tee $0/copy', '{outdir}']
    parse: {number: '(\d+)'}
  - degree
claims: [{says: It has their runs., solver: judge, check: file == drawn.number and output == file and lines == vertices + 1}]
analyse:
  command: [sh, -c, 'echo rows $(wc -l < $0) all $(wc -l < $1); echo size 1 2; echo "<svg/>" > "$2/a b.svg"', '{results}', '{results.vertices}', '{outdir}']
  parse: {rows: 'rows (\d+)', all: 'all (\d+)'}
  tables: {sizes: {pattern: 'size (?<low>\d) (?<high>\d)'}}
macros: {Rows: analyse.rows * 100 + analyse.all}
"#;

#[test]
fn a_command_is_keyed_by_the_runs_that_it_is_handed() {
    let lab = Lab::with(CHAIN);
    assert_eq!(lab.executed("--only judge,edges=2"), 1);
    assert_eq!(
        (lab.verdicts(), lab.column("solver")),
        ("holds in part".into(), "judge drawn degree".into())
    );
    assert_eq!([lab.executed("--strict"), lab.executed("--strict")], [3, 0]);
    assert_eq!([lab.executed("--force --strict"), lab.executed("--strict")], [6, 0]);
    let numbers = lab.column("number");
    assert_eq!((lab.executed("--force --only judge"), lab.column("number")), (2, numbers));

    lab.executed("--force --only drawn");
    assert_eq!(lab.verdicts(), "not run", "its results are of other runs");
    assert_eq!(lab.executed("--strict"), 2);
    assert_has(
        &lab.sh("$(tempolab show --only judge,edges=3 --command > line); sh line"),
        "lines 5",
    );
}

#[test]
fn an_analysis_joins_the_page_once_all_runs_are_there() {
    let lab = Lab::with(CHAIN);
    assert_has(
        &lab.exits(0, "run --only degree").err,
        "the analysis waits until all runs have been made",
    );
    assert_has(&lab.exits(0, "run --dry-run").out, "(its results are to change)\n  analyse");
    lab.exits(0, "run --strict");
    assert_has(&lab.read("reports/e/macros.tex"), "{708}");
    assert_has(&lab.read("reports/e/index.html"), r#"<img src="analysis/a_b.svg""#);
    assert_eq!(lab.read("reports/e/analysis/sizes.csv"), "low,high\n1,2\n");
    assert!(!lab.exits(0, "run --dry-run").out.contains("analyse"));

    lab.sh(
        "tempolab cache gc experiments --others; tempolab pack --out a.zip; mkdir reader; cd reader
        tempolab unpack ../a.zip; tempolab report --strict",
    );
    assert_eq!(lab.read("reader/reports/e/analysis/a_b.svg"), "<svg/>\n");

    lab.edit("experiments/e.yaml", "echo size 1 2;", "echo broken >&2; exit 3;");
    assert_has(&lab.exits(1, "run").err, "the analysis gave no answer: crashed");
    assert!(!lab.path("reports/e/analysis/a_b.svg").exists());
}

#[test]
fn a_run_that_gave_no_answer_cannot_be_handed_on() {
    let lab = Lab::with(
        "solvers: [{command: [sh, -c, 'exit 3'], label: a}, {command: [cat, '{a.output}'], label: b}]",
    );
    lab.exits(1, "run");
    assert_eq!(lab.column("status"), "crashed unsupported");
    assert_has(
        &lab.column("message"),
        "it is handed the run of `a`, which gave no answer: crashed",
    );
}

#[test]
fn a_circle_and_a_run_that_is_not_just_one_are_mistakes() {
    for (first, cause) in [
        (
            "command: [cat, '{b.output}']",
            "{b.output} makes a circle: `a` would wait for its own run",
        ),
        ("command: [echo], check: [cat, '{a.output}']", "makes a circle"),
        ("command: [echo], seeds: 2", "`a` has several runs on `none`"),
        ("command: [echo], profile: full", "`a` has no run on `none`"),
        ("command: [cat, '{c.output}']", "unknown solver label `c`"),
        ("command: [cat, '{b.outdir}']", "`b` has no {outdir}"),
    ] {
        let lab = Lab::with(&format!(
            "solvers: [{{label: a, {first}}}, {{label: b, command: [cat, '{{a.output}}']}}]"
        ));
        assert_has(&lab.exits(2, "check").err, cause);
    }
}

#[test]
fn a_reduction_of_a_raw_instance_gives_a_network_and_its_original() {
    let lab = Lab::with(
        r#"instances:
  - command: [echo, 'p time {n}']
    format: raw
    with: {n: [1, 3]}
    transforms: [{command: [sh, -c, 'read p word n < $0; printf "u,v,t\ns,a,2\na,y,$n\n"', '{instance}']}]
solvers:
  - {solver: restless, with: {delta: 1}}
  - {label: direct, command: [cat, '{original}'], parse: {late: 'time 3'}}
claims: [{says: They are equivalent., solver: restless, check: found == direct.late}]"#,
    );
    lab.edit("experiments/e.yaml", "with: {n: [1, 3]}", "with: {n: [1, 3], source: s, target: y}");
    lab.exits(0, "run --strict");
    assert_eq!(lab.column("found"), "false  true ");
}
