//! A researcher's own programs: builds, revisions, plain output, checkers, trials and `show`.

use crate::lab::{Lab, ROOT, assert_has, has};

#[test]
fn a_build_runs_first_and_again_when_what_it_depends_on_changes() {
    let lab = Lab::with(
        "solvers: [{command: [./solver], build: [sh, build.sh], depends: [source], parse: {v: '(\\d+)'}, with: {n: [1, 2]}}]",
    );
    lab.write("experiments/build.sh", "echo >> $UNSEEN/builds; grep -q echo source || { echo 'source:2: no such word' >&2; exit 1; }; install source solver");
    let after = |source: &str| {
        lab.write("experiments/source", format!("#!/bin/sh\n{source}\n"));
        (lab.executed(""), lab.column("v"), lab.lines("builds").len())
    };
    assert_eq!(after("echo 1"), (2, "1 1".into(), 1));
    assert_eq!(after("echo 1"), (0, "1 1".into(), 1));
    assert_eq!(after("echo 2"), (2, "2 2".into(), 2));
    lab.sh("rm experiments/solver");
    assert_eq!(after("echo 2"), (0, "2 2".into(), 3));

    lab.write("experiments/source", "nonsense");
    assert_has(&lab.exits(0, "run --dry-run").out, "2 runs (source changed)");
    let error = lab.exits(2, "run").err;
    assert_has(
        &error,
        "error: experiments/e.yaml:2: its build `sh build.sh` ended with exit status: 1\nsource:2: no such word",
    );
    assert_eq!(error.matches("error").count(), 1);
}

#[test]
fn two_builds_of_one_file_are_refused() {
    let lab = Lab::with(
        "solvers: [{label: a, command: [./x], build: [install, a.sh, x]}, {label: b, command: [./x], build: [install, b.sh, x]}]",
    );
    lab.write("experiments/a.sh", "#!/bin/sh\n");
    lab.write("experiments/b.sh", "#!/bin/sh\ntrue");
    assert_has(&lab.exits(2, "run").err, "two different builds make ./x");
}

#[test]
fn mending_a_pattern_starts_nothing() {
    let lab = Lab::with(
        "solvers: [{command: [sh, m.sh], exit_codes: [10], parse: {pairs: 'Pears: (\\d+)'}}]",
    );
    lab.write(
        "experiments/m.sh",
        "echo >> ../started; echo Pairs: 1; echo Pairs: 42; echo s SATISFIABLE; exit 10",
    );
    assert_has(&lab.exits(0, "run").err, "e.yaml:2: the pattern `pairs` matches in no run");
    lab.edit("experiments/e.yaml", "'Pears", "'Pairs");
    lab.edit("experiments/e.yaml", "parse: {", "parse: {sat: '^s SAT', ");
    assert_eq!(lab.executed(""), 0);
    assert_eq!(["pairs", "sat", "exit_code"].map(|it| lab.column(it)), ["42", "true", "10"]);
    assert_eq!(lab.lines("started").len(), 1);
    lab.edit("experiments/e.yaml", "[10]", "[0]");
    assert_has(&lab.exits(1, "run").err, "it ended with exit status: 10");
    lab.edit("experiments/e.yaml", "^s SAT", "(s");
    assert_has(&lab.exits(2, "run").err, "this pattern does not compile: unclosed group");
}

#[test]
fn what_was_printed_before_a_timeout_is_read_only_on_request() {
    let lab = Lab::with(
        "limits: {time: 1s}\nsolvers: [{command: [sh, m.sh], parse: {best: 'best (\\d+)'}}]\nderive: {so_far: partial(best), plain: best}\n\
         claims: [{says: S, check: best > 0}, {says: S, check: partial(best) == 7}]",
    );
    lab.write("experiments/m.sh", "echo best 9; echo best 7; sleep 600");
    assert_has(&lab.exits(0, "run").out, "1 holds, 1 was not run");
    assert_eq!(
        ["status", "so_far", "plain", "partial.best"].map(|it| lab.column(it)),
        ["timeout", "7", "", "7"]
    );
}

#[test]
fn a_checker_s_exit_code_says_right_wrong_or_its_own_crash() {
    let lab = Lab::with(
        "solvers: [{command: [sh, m.sh, '{n}', '{outdir}'], with: {n: [0, 1, 2]}, check: [sh, check.sh, '{output}', '{outdir}']}]",
    );
    lab.write("experiments/m.sh", "echo >> ../started; [ -z \"$(ls $2)\" ] || exit 9; echo $1; mkdir $2/deep; echo proof $1 > $2/deep/proof");
    lab.write("experiments/check.sh", "cat $2/deep/proof; exit $(cat $1)");
    let errors = lab.exits(1, "run").err;
    assert_eq!(lab.column("status"), "ok wrong crashed");
    assert_has(&errors, "its checker refused it\n  proof 1");
    assert_has(&errors, "its checker crashed: it ended with exit status: 2");

    lab.write("experiments/check.sh", "echo optimal");
    assert_eq!(
        (lab.executed(""), lab.column("checked"), lab.lines("started").len()),
        (0, "optimal optimal optimal".into(), 3)
    );
    assert_eq!(lab.exits(0, "show --only n=1 --files --out kept").out, "kept/deep/proof\n");
    assert_eq!(lab.read("kept/deep/proof"), "proof 1\n");
}

#[test]
fn a_program_reports_curves_and_values_for_each_vertex() {
    let lab = Lab::with(
        "solvers: [{command: [cat, a.json], label: a}, {command: [cat, b.json], label: b}]\n\
         derive: {tau: 'vertex_kendall(rank, b.rank)'}\nreport: [{plot: curve, of: spread}]",
    );
    lab.write(
        "experiments/a.json",
        r#"{"metrics": {"solve_time": 0.5}, "curves": {"spread": [[0, 1], [2, 5]]}, "per_vertex": {"rank": {"x": 1, "y": 2, "z": 3}}}"#,
    );
    lab.write(
        "experiments/b.json",
        r#"{"metrics": {}, "per_vertex": {"rank": {"z": 1, "y": 2, "x": 3}}}"#,
    );
    lab.executed("");
    assert_eq!(lab.column("tau"), "-1 1");
    assert_has(&lab.read("reports/e/figure-1.svg"), "spread");
    let row = &lab.rows_of("reports/e/results.csv")[0];
    assert!(row["wall_time"] == "0.5" && row["process_wall_time"].parse::<f64>().unwrap() > 0.0);
}

#[test]
fn long_output_keeps_both_ends_and_a_page_stays_small() {
    let lab = Lab::with("solvers: [{command: [sh, m.sh, '{n}'], with: {n: [1, 2]}}]");
    lab.write(
        "experiments/m.sh",
        r#"long() { printf first; head -c 10000000 /dev/zero | tr '\0' x; printf last; }
long >&2
if [ $1 = 1 ]; then echo "{\"metrics\": {\"text\": \"$(long)\"}, \"message\": \"$(long)\"}"; else seq 2000000; exit 1; fi"#,
    );
    lab.exits(1, "run");
    assert!(lab.files("reports").values().all(|bytes| bytes.len() < 100_000));
    let log = lab.exits(0, "show --only n=2 --log").out;
    assert!(log.starts_with("first") && log.ends_with("last\n") && log.len() < 70_000);
    let output = lab.exits(0, "show --only n=2 --output").out;
    assert!(
        output.starts_with("1\n2\n") && output.ends_with("\n2000000\n") && output.len() < 2_200_000
    );
}

#[test]
fn trials_are_interleaved_and_more_of_them_run_only_the_new_ones() {
    let lab = Lab::with(
        "trials: {count: 3, warmup: 1}\nsolvers: [{label: a, command: [sh, m.sh, a]}, {label: b, command: [sh, m.sh, b]}]",
    );
    lab.write(
        "experiments/m.sh",
        r#"echo $1 >> $UNSEEN/started; n=$(grep -c $1 $UNSEEN/started); [ $1 = a ] && v=1 || v=$n
echo "{\"metrics\": {\"solve_time\": $((n * n)), \"v\": $v}}""#,
    );
    assert_has(&lab.exits(0, "run --jobs 1").err, "the trials of 1 run differ");
    let started = lab.lines("started");
    assert!(
        started.len() == 8 && started[4] != started[5] && started[6] != started[7],
        "{started:?}"
    );
    assert_eq!(
        ["wall_time", "wall_time_spread", "trials_differ"].map(|it| lab.column(it)),
        ["9 9", "12 12", "false true"]
    );
    lab.edit("experiments/e.yaml", "{count: 3, warmup: 1}", "4");
    lab.executed("--jobs 1");
    assert_eq!((lab.lines("started").len(), lab.column("wall_time")), (10, "12.5 12.5".into()));
}

#[test]
fn show_gives_one_run_and_a_line_that_starts_it_again() {
    let lab = Lab::with(
        "instances: [{generator: path, with: {edges: [1, 2], contacts: 100}}]\n\
         solvers: [foremost, {command: [sh, 'my solver.sh', '{instance}', \"it's {source}\"], label: mine, env: {MODE: a b}, parse: {}}]",
    );
    lab.write("experiments/my solver.sh", "echo \"$2, $MODE\"; wc -l < $1; echo logged >&2");
    lab.executed("");
    let several = lab.exits(2, "show experiments/e.yaml --only mine").err;
    assert_has(&several, "2 runs match");
    assert_has(
        &several,
        "mine on path, edges = 2 (ok): --only 'solver == \"mine\" and edges == 2'",
    );

    let show = |options: &str| {
        lab.exits(0, &format!("show experiments/e.yaml --only edges=2,{options}")).out
    };
    assert_eq!(show("mine --log"), "logged\n");
    assert_has(&show("mine --output"), "it's s, a b\n");
    assert_eq!(lab.sh(&show("mine --command")), show("mine --output"));
    assert!(
        show("mine --instance").starts_with("u,v,t\n")
            && show("mine --instance") == show("foremost --instance")
    );
    let witness = show("foremost --witness");
    assert!(witness.starts_with("[[\"s\","));
    assert_has(&lab.sh(&show("foremost --command")), witness.trim());
    assert_has(&show("foremost"), "optimal");
}

#[test]
fn two_sat_solvers_are_set_against_each_other_from_a_spec_alone() {
    if !has(
        "command -v picosat && command -v cadical",
        "the SAT solvers, for want of picosat and cadical",
    ) {
        return;
    }
    let lab = Lab::with(
        "instances: [{file: '*.cnf', format: raw, parse: {clauses: '^p cnf \\d+ (\\d+)'}}]
solvers:
  - {command: [picosat, '{instance}'], exit_codes: [10, 20], parse: &answer {sat: '^s SATISFIABLE'}}
  - {command: [cadical, '{instance}'], exit_codes: [10, 20], parse: *answer}
claims: [{says: They agree., solver: cadical, check: sat == picosat.sat and exit_code == picosat.exit_code}]
report: [{plot: cactus}]",
    );
    lab.write("experiments/no.cnf", "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n");
    lab.write("experiments/yes.cnf", "p cnf 2 3\n1 2 0\n-1 2 0\n1 -2 0\n");
    let ran = lab.exits(0, "run --strict");
    assert_eq!(ran.err, "");
    assert_eq!(
        ["sat", "exit_code", "clauses"].map(|it| lab.column(it)),
        ["false false true true", "20 20 10 10", "4 4 3 3"]
    );
}

#[test]
fn the_example_of_a_c_solver_in_two_revisions_runs() {
    if !has(
        "cc --version && make --version && git --version && python3 -V",
        "the C example, for want of cc, make, git or Python",
    ) {
        return;
    }
    let lab = Lab::new();
    lab.sh(&format!("sh '{ROOT}/examples/cover/set-up.sh' study"));
    assert!(lab.lines("study/cover.yaml").len() <= 30);
    assert_has(&lab.sh("cd study; tempolab run cover.yaml --strict"), "2 claims: 2 hold");
}
