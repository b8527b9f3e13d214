//! Claims, derived metrics and figures over the lines of tables.

use std::fs;

use crate::lab::{Lab, assert_has, files_under};

/// Solvers that print these values for each vertex, by their labels.
fn printing(solvers: &[(&str, &str)], more: &str) -> Lab {
    let solver = |(label, values): &(&str, &str)| {
        format!(
            "  - {{label: {label}, command: [echo, '{{\"per_vertex\": {{\"x\": {{{values}}}}}}}'], metrics: []}}\n"
        )
    };
    Lab::with(&format!("solvers:\n{}{more}", solvers.iter().map(solver).collect::<String>()))
}

const FULL: (&str, &str) = ("full", r#""a": 1, "b": 2, "c": 0"#);

#[test]
fn tables_are_joined_on_their_key_and_exported() {
    let lab = printing(
        &[FULL, ("other", r#""c": 0.5, "b": 2, "a": 5"#)],
        "derive:
  error: {over: vertices, value: max(abs(x - full.x))}
  worst: {over: vertices, value: 'argmax(vertex, abs(x - full.x))', solver: other}
  large: {over: vertices, where: x > 9, value: count()}
  short: 'vertex_kendall(x, full.x)'
  long: {over: vertices, value: 'kendall(x, full.x)'}
claims:
  - {says: Near., over: vertices, solver: other, check: x <= full.x + 1}
  - {says: Above., over: vertices, solver: other, check: x >= full.x}
  - {says: Printed., over: vertices, solver: other, published: [{vertex: a, x: 5}, {vertex: c, x: 0.5}]}
macros: {Total: {over: vertices, value: sum(x)}}
report: [{table: [vertex, x], over: vertices, solver: other, order: -x, top: 2}]",
    );
    assert_has(&lab.exits(1, "run").err, "other on none, at vertex = a, where x is 5");
    assert_eq!(lab.verdicts(), "fails, holds, holds");
    assert_eq!(["error", "worst", "large"].map(|it| lab.column(it)), ["0 4", " a", "0 0"]);
    assert_eq!(lab.column("short"), lab.column("long"));
    assert_has(&lab.read("reports/e/macros.tex"), "10.5");
    assert_eq!(lab.read("reports/e/table-1.csv"), "vertex,x\na,5\nb,2\n");
    assert_has(&lab.read("reports/e/index.html"), "The first 2 of 3 lines.");
    assert_has(&lab.read("reports/e/vertices.csv"), "solver,name,vertex,x\nfull,none,a,1\n");
    assert_eq!(lab.exits(0, "show --only full --table vertices").out, "vertex,x\na,1\nb,2\nc,0\n");
}

#[test]
fn a_vertex_that_either_side_lacks_is_missing_and_not_0() {
    let lab = printing(
        &[FULL, ("part", r#""a": 1, "b": 2"#)],
        "derive: {error: {over: vertices, value: max(abs(x - full.x))}}
claims:
  - {says: A., over: vertices, solver: part, check: x == full.x}
  - {says: B., over: vertices, solver: full, check: x == part.x}
  - {says: C., over: vertices, solver: part, where: full.x > 0, check: x == full.x}
  - {says: D., over: vertices, solver: part, check: max(x + full.x) >= 4}
  - {says: E., over: vertices, solver: part, check: mean(x - full.x) > 1}",
    );
    assert_has(&lab.exits(0, "run").err, "not covered: 1 in only one of the tables");
    assert_eq!(lab.verdicts(), "holds in part, holds in part, holds, holds, not run");
    assert_eq!(lab.column("error"), "0 ");
}

#[test]
fn a_run_with_no_table_stands_for_any_number_of_lines() {
    let lab = Lab::with(
        r#"solvers: [{command: [sh, -c, '[ $0 = 1 ] || exec sleep 60; echo "{\"tables\": {\"t\": [{\"k\": 1}, {\"k\": 2}]}}"', '{n}'], with: {n: [1, 2]}}]
limits: {time: 1s}
claims:
  - {says: A., over: t, check: k <= 2}
  - {says: B., over: t, check: count() == 3}
  - {says: C., over: t, check: count() >= 2}
  - {says: D., over: t, where: n == 1, check: sum(k) == 3}"#,
    );
    lab.exits(0, "run");
    assert_eq!(lab.verdicts(), "holds in part, not run, holds, holds");
}

#[test]
fn a_thinned_curve_settles_nothing_of_all_its_points() {
    let lab = Lab::with(
        "instances: [{generator: random, with: {vertices: [20, 2000], degree: 8, contacts: 20000, lifetime: 9999}}]
solvers: [foremost]
claims: [{says: A., over: spread, where: vertices == 20, check: y <= 20}, {says: B., over: spread, check: y <= 2000}]
report: [{plot: curve, of: spread}, {plot: curve, over: spread, x: x, y: y}]",
    );
    lab.exits(0, "run");
    assert_eq!(lab.verdicts(), "holds, holds in part");
    assert_eq!(lab.read("reports/e/figure-1.csv"), lab.read("reports/e/figure-2.csv"));
}

#[test]
fn a_parameter_is_tuned_on_some_instances_and_judged_on_others() {
    let lab = Lab::with(
        r#"instances: [{let: {set: [train, test]}}]
solvers:
  - command: [sh, -c, 'case $0$1 in train2|test3) echo v 9;; *) echo v $1;; esac', '{set}', '{k}']
    with: {k: [1, 2, 3]}
    parse: {v: 'v (\d)'}
derive:
  best: {value: 'argmax(k, v)', where: set == "train", by: []}
  typical: {value: mean(v), by: [k]}
claims: [{says: It does worse there., where: set == "test" and k == best, check: v == 2}]"#,
    );
    lab.exits(0, "run --only set=test");
    assert_eq!((lab.verdicts(), lab.column("typical")), ("not run".into(), "  ".into()));
    lab.exits(0, "run --strict");
    assert_eq!([lab.column("best"), lab.column("typical")], ["2 2 2 2 2 2", "1 5.5 6 1 5.5 6"]);
}

#[test]
fn trials_whose_tables_differ_are_each_judged() {
    let lab = Lab::with(
        r#"solvers: [{command: [sh, -c, 'echo >> "$UNSEEN/n"; echo "{\"tables\": {\"t\": [{\"k\": $(wc -l < "$UNSEEN/n")}]}}"'], trials: 2}]
claims: [{says: A., over: t, check: k == 1}]"#,
    );
    assert_has(&lab.exits(1, "run --jobs 1").err, "That is in trial 2.");
}

#[test]
fn a_long_table_is_a_file_that_only_its_readers_open() {
    let lab = Lab::with(
        "instances: [{generator: path, with: {edges: 2000, contacts: 4000}}]\nsolvers: [degree]
claims: [{says: A., over: vertices, check: degree <= 2}, {says: B., check: max_degree == 2}]",
    );
    assert_eq!(lab.executed("--strict"), 1);
    let export = lab.read("reports/e/vertices.csv");
    let [file] = &files_under(&lab.path(".tempolab/cache/v3/files"))[..] else {
        panic!("one table")
    };
    assert!(fs::metadata(&lab.records("solve")[0].0).unwrap().len() < 2000);

    let mut bytes = fs::read(file).unwrap();
    *bytes.last_mut().unwrap() ^= 1;
    fs::write(file, bytes).unwrap();
    lab.edit("experiments/e.yaml", "{says: A., over: vertices, check: degree <= 2}, ", "");
    assert_eq!((lab.executed("--strict"), lab.read("reports/e/vertices.csv")), (0, export));
    lab.edit("experiments/e.yaml", "check: max_degree", "over: vertices, check: max(degree)");
    assert_has(&lab.exits(1, "run --strict").err, "with a damaged table");
    assert_eq!(lab.executed("--strict"), 1);
}

#[test]
fn each_of_a_solver_s_seeds_is_a_run_and_the_first_is_its_usual_one() {
    let lab = Lab::with(
        "instances: [{generator: path, with: {edges: 3, p: 0.5}}]
solvers: [{solver: arrival-exact, label: exact}, {solver: arrival-monte-carlo, with: {samples: 50}}]
derive: {error: abs(expected_arrival - exact.expected_arrival)}",
    );
    assert_eq!(lab.executed(""), 2);
    lab.edit("experiments/e.yaml", "{samples: 50}", "{samples: 50}, seeds: 3, full: {seeds: 4}");
    assert_eq!((lab.executed(""), lab.column("seed_number")), (2, " 1 2 3".into()));
    let seeds = lab.column("solver.seed");
    assert_eq!(seeds.split_whitespace().collect::<std::collections::HashSet<_>>().len(), 3);
    assert_eq!(lab.executed("--profile full"), 1);
}

#[test]
fn a_table_of_the_instances_needs_no_solver() {
    let lab = Lab::with(
        "instances: [{file: ward.csv}, {generator: path, with: {edges: 3, contacts: 5}}]",
    );
    lab.write("experiments/ward.csv", "u,v,t\na,b,1\nb,c,7\n");
    assert_eq!([lab.executed("--strict"), lab.executed("")], [2, 0]);
    assert_has(
        &lab.read("reports/e/table-1.csv"),
        "name,vertices,edges,contacts,first time,last time\nward,3,2,2,1,7\n",
    );
}

#[test]
fn anchors_are_shared_through_include() {
    let lab = Lab::with("include: [common.yaml]\ninstances: [*small]\nsolvers: [foremost]");
    lab.write(
        "experiments/common.yaml",
        "include: parts/size.yaml\nx-a: &small {generator: path, with: *size}",
    );
    lab.write(
        "experiments/parts/size.yaml",
        "include: ../common.yaml\nx-b: &size {edges: 2, contacts: 4}",
    );
    assert_eq!((lab.executed(""), lab.column("edges")), (1, "2".into()));
    assert_eq!(lab.exits(0, "pack --out a.zip --json").json()["specs"], 3);
    lab.edit("experiments/parts/size.yaml", "edges", "egdes");
    assert_has(&lab.exits(2, "check").err, "experiments/parts/size.yaml:2:13");
}

#[test]
fn mistakes_are_found_before_anything_runs() {
    for (more, cause) in [
        ("claims: [{says: A., over: vertexes, check: degree > 0}]", "did you mean `vertices`"),
        ("claims: [{says: A., over: vertices, check: degre > 0}]", "did you mean `degree`"),
        ("claims: [{says: A., check: degree > 0}]", "takes `over: vertices`"),
        (
            "claims: [{says: A., over: vertices, check: 'at(degree, edges == 2) > 0'}]",
            "and no `at`",
        ),
        ("derive: {a: {over: vertices, value: degree}}", "this must aggregate"),
        ("derive: {a: mean(max_degree)}", "by: []"),
        ("report: [{picture: instance, over: vertices}]", "does not apply to a picture"),
        ("  - {solver: foremost, seeds: 3}", "draws no random numbers"),
        ("  - {command: [echo], tables: {t: {pattern: '(\\d+)'}}}", "has no (?<NAME>…)"),
        ("  - {command: [echo], tables: {t: {file: t.txt, pattern: '(?<a>.)'}}}", "{outdir}/NAME"),
        ("  - {command: [echo, '{instance}'], input: {row: '{u} {w}'}}", "unknown column `w`"),
        (
            "  - {command: [echo, '{instance}'], input: {header: '{nodes}', row: '{u}'}}",
            "unknown placeholder `nodes`",
        ),
        ("  - {command: [echo], cwd: nowhere}", "no such folder"),
    ] {
        let lab = Lab::with(&format!(
            "instances: [{{generator: path, with: {{edges: 2, contacts: 4}}}}]\nsolvers:\n  - degree\n{more}"
        ));
        assert_has(&lab.exits(2, "check").err, cause);
    }
}

#[test]
fn only_a_table_that_keeps_its_order_numbers_its_lines() {
    let lab = Lab::with(
        r"solvers:
  - command: [printf, 'b 2\na 1\n']
    tables:
      plain: {pattern: &both '^(?<id>\w) (?<x>\d)'}
      keyed: {pattern: *both, key: id}
claims:
  - {says: A., over: plain, where: line == 1, check: x == 2}
  - {says: B., over: keyed, where: line == 1, check: x == 1}",
    );
    assert_has(&lab.exits(0, "run").err, "sorted by its key");
    assert_eq!(lab.verdicts(), "holds, not run");
}
