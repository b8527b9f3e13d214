//! A value reaches claims, tables and `results.csv` as its program meant it.

use crate::lab::{Lab, assert_has, printing};

#[test]
fn long_whole_numbers_stay_exact() {
    let lab = Lab::with(
        r#"solvers:
  - {label: a, command: [echo, 'n 100000000000000000001 t 1700000000000000001'], parse: {n: 'n (\d+)', t: 't (\d+)'}}
  - {label: b, command: [echo, '{"metrics": {"n": 100000000000000008000, "t": 1700000000000000100}}']}
claims:
  - {says: S, solver: a, check: n == b.n}
  - {says: S, solver: a, published: {n: 100000000000000005000}}
  - {says: S, solver: a, check: 't == max(t, b.t)'}
  - {says: S, solver: a, check: t % 2 == 0}
  - {says: S, solver: a, check: sum(t) == sum(b.t)}
  - {says: S, check: max(n) - min(n) == 7999 and sum(n) == 200000000000000008001}
  - {says: S, solver: a, check: n == 1e20}"#,
    );
    assert_has(
        &lab.exits(1, "run").err,
        "n is 100000000000000000001 and b.n is 100000000000000008000",
    );
    assert_eq!(lab.verdicts(), "fails, fails, fails, fails, fails, holds, not run");
    assert_eq!(lab.column("n"), "100000000000000000001 100000000000000008000");
}

#[test]
fn a_program_s_metric_is_not_replaced_by_a_fact_and_poses_as_nothing() {
    let lab = Lab::with(
        r#"instances: [{generator: grid, with: {width: 4, contacts: 200}}]
solvers:
  - command: [echo, '{"metrics": {"edges": {kept}, "checked": "optimal", "status": "wrong", "solver": "x", "cpu_time": 77}}']
    with: {kept: [3, 'null']}
claims:
  - {says: S, check: edges == 3}
  - {says: S, check: instance.edges > 20 and vertices == 16}
  - {says: S, check: checked == "no" and status == "ok" and solver == "echo" and cpu_time < 77}"#,
    );
    lab.exits(0, "run");
    assert_eq!(lab.verdicts(), "holds in part, holds, holds");
    let columns = ["edges", "instance.edges", "checked", "metric.checked", "metric.cpu_time"];
    assert_eq!(
        columns.map(|name| lab.column(name)),
        ["3 ", "24 24", "no no", "optimal optimal", "77 77"]
    );
}

#[test]
fn a_reported_time_is_not_called_cpu_time() {
    let lab = Lab::with(
        "solvers: [{command: [echo, took 1.5], parse: {solve_time: 'took (.*)'}}]\nreport: [{id: t, table: [cpu_time, process_cpu_time]}]",
    );
    lab.exits(0, "run");
    assert_has(
        &lab.read("reports/e/t.csv"),
        "solver,reported solve time (s),process CPU time (s)\necho,1.5,",
    );
}

#[test]
fn a_line_that_a_timeout_cut_is_not_parsed() {
    let solvers = printing("sh, -c, 'printf \"v 999\\nv 99\"; sleep 600'", "limits: {time: 1s}");
    let lab = Lab::with(&format!("{solvers}claims: [{{says: S, check: partial(v) < 100}}]"));
    lab.exits(1, "run");
    assert_eq!(lab.column("partial.v"), "999");
}

#[test]
fn a_number_is_read_in_colour_and_in_groups() {
    let solvers =
        printing("printf, 'v {text}'", r"with: {text: ['1,234,567', '\033[1;32m1234567\033[0m']}");
    let lab = Lab::with(&format!("{solvers}claims: [{{says: S, check: v == 1234567}}]"));
    lab.exits(0, "run --strict");
    lab.edit("experiments/e.yaml", "1,234,567", "1,234");
    assert_has(&lab.exits(1, "run").err, "Its comma may mark thousands or decimals");
}

#[test]
fn versions_that_differ_in_a_zero_are_two_values() {
    let lab = Lab::with(
        "solvers:
  - {label: a, command: [echo, 'v {n}'], parse: &p {v: 'v (.)'}, cases: [{ver: 3.1, n: 1}, {ver: 3.10, n: 9}, {ver: 1.2, n: 1}]}
  - {label: b, command: [echo, 'v 9'], parse: *p, with: {ver: 1.20}}
claims:
  - {says: S, where: ver == '3.1', check: v == 1}
  - {says: S, by: [ver], check: count() == 1}",
    );
    lab.exits(0, "run --strict");
    assert_eq!(lab.column("ver"), "3.1 3.10 1.2 1.20");
}

#[test]
fn the_seed_that_a_solver_got_is_a_column() {
    let solvers = printing("echo, 'v {seed}'", "");
    let lab = Lab::with(&format!(
        "instances: [{{file: g.csv, repeat: 2}}]\n{solvers}claims: [{{says: S, check: v == solver.seed}}]"
    ));
    lab.write("experiments/g.csv", "u,v,t\na,b,1\n");
    lab.exits(0, "run --strict");
    assert_eq!(lab.column("seed"), lab.column("v"));
    lab.edit("experiments/e.yaml", "file: g.csv", "generator: grid, with: {width: 2, contacts: 3}");
    lab.exits(0, "run --strict");
    assert_eq!(lab.column("solver.seed"), lab.column("v"));
    assert_ne!(lab.column("seed"), lab.column("v"), "that is the instance's");
}
