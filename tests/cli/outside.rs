//! Outside programs, and Rust programs with solvers of their own.

use crate::lab::{Lab, ROOT, assert_has, has};

#[test]
fn a_program_gets_a_clean_file_and_its_parameters_as_text() {
    let lab = Lab::with(
        "instances: [{file: ward.txt, with: {source: '$(touch x); a', target: 007, directed: false}}]\n\
         solvers: [{command: [sh, mine.sh, '{instance}', '{source}', 'to={target}', '{rate}', '{seed}'], with: {rate: [1e-1, '1.10']}, threads: 2}]",
    );
    lab.write(
        "experiments/ward.txt",
        "Time;From;To\n1,5;$(touch x); a;007\n".replace("$(touch x); a", "\"$(touch x); a\""),
    );
    lab.write("experiments/mine.sh", r#"{ cat "$1"; echo "$2|$3|$4|$OMP_NUM_THREADS"; } > "$LAB/seen-$4"; echo "{\"metrics\": {\"drawn\": $5, \"far\": \"inf\", \"none\": null}}""#);
    assert_eq!(lab.executed(""), 2);
    assert_eq!(
        lab.read("seen-1e-1"),
        "u,v,t\n$(touch x); a,007,1.5\n$(touch x); a|to=007|1e-1|2\n"
    );
    assert!(lab.path("seen-1.10").exists() && !lab.path("experiments/x").exists());
    assert_eq!(lab.column("far"), "inf inf");
    assert_has(&lab.read("reports/e/index.html"), "Its times include its start-up.");

    let drawn = lab.column("drawn");
    lab.edit("experiments/e.yaml", "title: T", "title: T\nseed: 5");
    assert_eq!(lab.executed(""), 2);
    assert_ne!(lab.column("drawn"), drawn);
}

#[test]
fn a_program_that_names_its_problem_is_checked() {
    let answers = [
        r#"{"metrics": {"arrival": 3, "solve_time": 0.25}, "witness": [["a", 7, 2], ["7", "c", 3.0]]}"#,
        r#"{"metrics": {"arrival": 2}, "witness": [["a", "7", 2], ["7", "c", 2]]}"#,
        r#"{"metrics": {"arrival": 3}, "witness": [["a", "x", 2]]}"#,
        r#"{"metrics": {"arrival": 3}, "witness": {"not": "a list"}}"#,
    ];
    let lab = Lab::with(
        "instances: [{file: ward.csv, with: {source: a, target: c}}]\n\
         solvers: [{command: [cat, '{n}.json'], problem: foremost, with: {n: [0, 1, 2, 3], strict: [true, false]}}]",
    );
    lab.write("experiments/ward.csv", "u,v,t\na,7,2\n7,c,2\n7,c,3\n");
    answers
        .iter()
        .enumerate()
        .for_each(|(n, answer)| lab.write(&format!("experiments/{n}.json"), answer));
    lab.exits(1, "run");
    assert_eq!(lab.column("status"), "ok wrong wrong ok wrong wrong wrong wrong");
    assert!(lab.column("cpu_time").starts_with("0.25 "));
    assert_has(
        &lab.column("message"),
        "step 2 of the witness leaves too soon or too late after the one before: 7 to c at 2",
    );
    assert_has(&lab.read("reports/e/index.html"), "without its start-up");
}

#[test]
fn the_rust_example_has_the_whole_command_line() {
    let lab = Lab::of_example("own_solver");
    assert_has(&lab.exits(0, "describe ring").out, "The number of stops.");
    let spec = format!("'{ROOT}/examples/own_solver.yaml'");
    assert_has(&lab.exits(0, &format!("run {spec}")).out, "1 claim: 1 holds");
    assert_eq!(lab.executed(&spec), 0);
}

#[test]
fn the_networkx_example_agrees_with_the_built_in_solver() {
    if has("python3 -c 'import networkx'", "the NetworkX example, for want of Python with NetworkX")
    {
        assert_has(
            &Lab::new().exits(0, &format!("run '{ROOT}/examples/networkx'")).out,
            "1 claim: 1 holds",
        );
    }
}

#[test]
fn a_generated_file_opens_in_pandas_and_networkx() {
    if !has(
        "python3 -c 'import networkx, pandas'",
        "opening a file in pandas and NetworkX, for want of them",
    ) {
        return;
    }
    let script = "tempolab generate grid width=4 travel_time=gamma --out g.csv.gz
        python3 -c 'import networkx as nx, pandas as pd
table = pd.read_csv(\"g.csv.gz\")
graph = nx.from_pandas_edgelist(table, \"u\", \"v\", create_using=nx.DiGraph)
print(len(graph), graph.size(), round(table.probability.sum()), nx.shortest_path_length(graph, \"s\", \"y\"))'";
    assert_eq!(Lab::new().shell(script).output().unwrap().stdout, b"16 48 48 6\n");
}

#[test]
fn a_program_may_log_and_indent_but_not_overrule_what_is_measured() {
    let lab = Lab::with(
        "instances: [{generator: path, with: {edges: 1, p: 1}}]\n\
         solvers: [{command: [cat, '{n}.json'], with: {n: [0, 1]}}]",
    );
    lab.write(
        "experiments/0.json",
        "loading\n{\n  \"metrics\": {\"vertices\": 77, \"cpu_time\": -5}\n}\n",
    );
    lab.write("experiments/1.json", r#"{"metrics": {"solve_time": -1}}"#);
    lab.exits(1, "run");
    assert_eq!([lab.column("status"), lab.column("vertices")], ["ok crashed", "77 "]);
    assert!(!lab.column("cpu_time").starts_with('-'));
}

#[test]
fn a_rust_program_runs_a_spec_without_the_command_line() {
    let lab = Lab::of_example("study");
    lab.spec(
        "instances: [{generator: grid, with: {width: 4, contacts: 300}, repeat: 2}]\n\
         solvers: [foremost, {solver: flood, with: {order: [sorted, reversed]}}]\n\
         claims: [{says: They agree., solver: flood, check: reached == foremost.reached}]\n\
         report: [{plot: curve, of: informed, solver: flood, average: true}]",
    );
    assert_eq!(lab.exits(0, "experiments").out, "6 executed\nholds: They agree.\n");
    assert_eq!(lab.column("checked"), ["optimal"; 6].join(" "));
    assert_has(&lab.read("reports/e/figure-1.svg"), "vertices reached");
}
