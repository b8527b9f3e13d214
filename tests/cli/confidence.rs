//! An exit status, a checker's word and an audit say no more than is so.

use crate::lab::{Lab, assert_has, printing};

#[test]
fn any_failed_claim_fails_the_command_unless_it_is_advisory() {
    let solvers = printing("echo, v 99", "");
    for claim in [
        "check: v == 1 and wall_time < 60",
        "where: wall_time < 60, check: v == 1",
        "check: wall_time < 1e-9",
    ] {
        let lab = Lab::with(&format!("{solvers}claims: [{{says: S, {claim}}}]"));
        lab.exits(1, "run");
        lab.exits(1, "audit --seeds 1");
        lab.edit("experiments/e.yaml", "says: S", "says: S, advisory: true");
        assert_has(&lab.exits(0, "run").err, "advisory claim fails");
        lab.exits(0, "audit --seeds 1");
        lab.exits(1, "run --strict");
        lab.exits(1, "audit --seeds 1 --strict");
    }
}

#[test]
fn a_checker_that_ends_in_an_exception_has_refuted_nothing() {
    let checkers = [
        "echo Traceback >&2; exit 1",
        "echo progress; echo Exception >&2; exit 1",
        "exit 1",
        "echo log >&2; echo 'wrong: too large'; exit 1",
        "echo wrong",
        "echo log >&2; echo optimal",
    ];
    let solvers = checkers.iter().enumerate().map(|(at, script)| {
        format!("  - {{label: s{at}, command: [echo], check: [sh, -c, \"{script}\"]}}\n")
    });
    let lab = Lab::with(&format!("solvers:\n{}", solvers.collect::<String>()));
    assert_has(
        &lab.exits(1, "run").err,
        "its checker crashed; to refute an answer, print `wrong: REASON` last\n  Traceback",
    );
    assert_eq!(lab.column("status"), "crashed crashed wrong wrong wrong ok");
}

#[test]
fn an_audit_starts_again_what_takes_no_seed() {
    let count =
        |what: &str| format!(r#"echo >> "$UNSEEN/{what}"; echo v $(wc -l < "$UNSEEN/{what}")"#);
    let solvers = printing("sh, solve.sh", "");
    let lab = Lab::with(&format!(
        "instances: [{{command: [sh, make.sh], format: raw}}]\n{solvers}claims: [{{says: Heads., check: v % 2 == 1}}]"
    ));
    lab.write("experiments/make.sh", count("made"));
    lab.write("experiments/solve.sh", count("solved"));
    lab.exits(0, "run");
    for _ in 0..2 {
        assert_has(&lab.exits(1, "audit --seeds 4").out, "It holds under 2 of 4 other seeds.");
        assert_eq!([lab.lines("made").len(), lab.lines("solved").len()], [5, 5]);
    }
    assert_eq!((lab.executed(""), lab.column("v")), (0, "1".to_owned()));
}

#[test]
fn a_compared_condition_that_never_varied_is_told() {
    let lab = Lab::with(
        r#"instances: [{command: [echo, 'sat: {sat}'], format: raw, parse: {is_sat: 'sat: (\d)'}, with: {sat: 1}, repeat: 3}]
solvers: [{command: [echo, '{sat}'], parse: {found: '1'}}]
claims: [{says: Equivalent., check: found == is_sat}]"#,
    );
    let warning = "What it compares never varied: found is always true and is_sat is always 1.";
    assert_has(&lab.exits(0, "run").err, warning);
    assert_has(&lab.read("reports/e/index.html"), warning);
    lab.edit("experiments/e.yaml", "{sat: 1}", "{sat: [0, 1]}");
    assert!(!lab.exits(0, "run --strict").err.contains("never varied"));
}
