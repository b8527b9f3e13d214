//! `input`, `cwd` and `tables`: programs that know nothing of tempolab.

use crate::lab::{Lab, assert_has};

/// The names are numbers, but not the ids.
const NETWORK: &str = "u,v,t\n3,1,5\n1,2,7\n";

fn lab(solver: &str) -> Lab {
    let lab = Lab::with(&format!(
        "instances: [{{file: n.csv, with: {{source: 3, target: 2}}}}]\nsolvers:\n  - {solver}"
    ));
    lab.write("experiments/n.csv", NETWORK);
    lab
}

#[test]
fn a_network_is_written_as_its_program_reads_it() {
    let lab = lab(r#"command: [sh, -c, 'cat $0; echo $1; pwd', '{instance}', '{source}']
    cwd: vendor
    parse: {folder: '/(\w+)$'}
    with: {k: 4}
    input: {header: "p {vertices} {lines} {target} {k}", row: "{u} {v} {t} {weight}\n{v} {u} {t}", ids: 0}"#);
    lab.write("experiments/vendor/README", "");
    lab.exits(0, "run");
    assert_has(
        &lab.exits(0, "show --output").out,
        "p 3 4 2 4\n0 1 5 1\n1 0 5\n1 2 7 1\n2 1 7\n0\n",
    );
    assert_eq!(lab.column("folder"), "vendor");

    lab.write("experiments/n.csv", "u,v,t\n3,1,1970-01-02\n1,2,1970-01-03\n");
    lab.exits(0, "run");
    assert_has(&lab.exits(0, "show --output").out, "\n0 1 86400 1\n");
}

#[test]
fn a_form_that_would_lose_some_of_the_network_is_refused() {
    let lab = lab("{command: [cat, '{instance}'], parse: {}, input: {row: '{u} {v} {t}'}}");
    for (network, cause) in [
        ("u,v,t,travel\n3,2,5,1\n", "has no {travel}"),
        ("u,v,t\n3,2,5\n2,Ana Li,6\n", "the name `Ana Li` would break a row"),
    ] {
        lab.write("experiments/n.csv", network);
        lab.exits(0, "run");
        assert_eq!(lab.column("status"), "unsupported");
        assert_has(&lab.column("message"), cause);
    }
}

#[test]
fn ids_map_back_to_names_in_tables_and_witnesses() {
    let lab = lab(
        r#"command: [sh, -c, 'echo "{\"metrics\": {\"arrival\": 7}, \"witness\": [[1, 2, 5], [2, 3, 7]],
      \"per_vertex\": {\"rank\": {\"3\": 30, \"1\": 10}}, \"tables\": {\"used\": [{\"from\": 1, \"n\": 1}]}}"', '{instance}']
    problem: foremost
    tables: {used: {ids: [from]}}
    input: {row: "{u} {v} {t}", ids: 1}"#,
    );
    lab.exits(0, "run");
    assert_eq!(lab.column("checked"), "optimal");
    assert_eq!(lab.exits(0, "show --witness").out, "[[\"3\",\"1\",5],[\"1\",\"2\",7]]\n");
    assert_eq!(lab.exits(0, "show --table vertices").out, "vertex,rank\n3,10\n2,30\n");
    assert_eq!(lab.exits(0, "show --table used").out, "from,n\n3,1\n");
}

fn scores(text: &str) -> Lab {
    let lab = lab(
        r#"command: [sh, -c, 'echo >> "$UNSEEN/starts"; cp scores $0', '{outdir}/out', '{instance}']
    input: {row: "{u} {v} {t}", ids: 1}
    tables: {vertices: {file: "{outdir}/out", pattern: '^(?<vertex>\d+) (?<score>[\d.]+)'}}
claims: [{says: Small., over: vertices, check: score < 1}]"#,
    );
    lab.write("experiments/scores", text);
    lab
}

#[test]
fn a_fault_in_a_table_is_an_error_with_its_line() {
    for (text, cause) in [
        ("id score\n1 0.5\n2\t0.5\n", "{outdir}/out:3: `2"),
        (
            "1 0.5\n2 0.5\nSegmentation fault\n",
            "{outdir}/out:3: `Segmentation fault` nearly matches",
        ),
        ("1 0.5\n\n1 0.7\n", "{outdir}/out:3: the key vertex = 3 is repeated"),
        ("1 0.5\n0 0.7\n", "{outdir}/out:2: there is no vertex `0`: the 3 ids start from 1"),
        ("1,0.5\n", "{outdir}/out:1: `1,0.5` nearly matches"),
    ] {
        let lab = scores(text);
        assert_has(&lab.exits(2, "run").err, cause);
        assert_eq!(lab.verdicts(), "not run");
    }
}

#[test]
fn neither_a_bad_pattern_nor_a_mended_one_starts_the_program() {
    let lab = scores("\u{feff}1 0.5\r\n2 5e-3\r\n3 0\r\n");
    for _ in 0..2 {
        assert_has(&lab.exits(2, "run").err, "matches only as `2 5`, which cuts a value");
    }
    lab.edit("experiments/e.yaml", r"[\d.]+", r"\S+");
    assert_eq!((lab.executed("--strict"), lab.lines("starts").len()), (0, 1));
    lab.edit("experiments/e.yaml", r"\S+", r"\S");
    assert_has(&lab.exits(0, "report").err, "out of date: `tables` changed");
}

#[test]
fn one_run_gives_a_whole_table_of_counts() {
    let lab = Lab::with(
        r#"solvers:
  - &counter
    label: a
    command: [printf, 'counting 4 motifs\nM 1 1: 7\nM 1 2: %s\nM 2 1: 0\nM 2 2: 1\ndone in 2 s', '3']
    tables: {motifs: {pattern: '^M (?<i>\d) (?<j>\d): (?<count>\d+)', key: [i, j]}}
  - {<<: *counter, label: b, command: [printf, 'M 2 2: 1\nM 2 1: 0\nM 1 2: 4\nM 1 1: 7']}
claims: [{says: They agree., over: motifs, solver: b, check: count == a.count}]
report: [{table: [count], over: motifs, solver: a, by: [i], pivot: j}, {plot: heatmap, over: motifs, x: i, y: j, z: count}]"#,
    );
    assert_has(&lab.exits(1, "run").err, "at i = 1, j = 2, where count is 4 and a.count is 3");
    assert_eq!(lab.read("reports/e/table-1.csv"), "i,j = 1: count,j = 2: count\n1,7,3\n2,0,1\n");
}
