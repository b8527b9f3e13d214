//! No accident of the machine is stored as a result, and everything ends.

use crate::lab::{Lab, assert_has, has, printing};

#[test]
#[cfg(target_os = "linux")]
fn a_timeout_is_not_reused_if_the_run_was_kept_from_the_processor() {
    let lab = Lab::with(&(printing("sh, -c, 'while :; do :; done'", "") + "limits: {time: 0.5s}"));
    let said = lab.sh("on_one_core=\"taskset -c $(taskset -cp $$ | sed 's/.*: //; s/[-,].*//')\"
        for rival in 1 2 3; do $on_one_core sh -c 'until [ -e done ]; do :; done' & done
        $on_one_core tempolab run 2>&1 || true; touch done; wait");
    assert_has(&said, "other work kept it from the processor");
    assert_has(&lab.exits(0, "run --dry-run").out, "1 run (it timed out while other work");
}

#[test]
fn cpu_time_has_the_children_that_nobody_waited_for() {
    let burn = "perl -e '1 while (times)[0] < 0.5; open F, q(>), shift' $1/done";
    let lab = Lab::with(&printing("sh, s.sh, '{outdir}'", ""));
    lab.write("experiments/s.sh", format!("({burn} &); until [ -e $1/done ]; do sleep 0.1; done"));
    lab.executed("");
    assert!(lab.column("cpu_time").parse::<f64>().unwrap() >= 0.5);
}

#[test]
fn a_program_that_stops_and_continues_itself_is_started_once() {
    let lab = Lab::with(&printing("sh, s.sh", ""));
    lab.write(
        "experiments/s.sh",
        "echo >> ../started; (until ps -o stat= -p $$ | grep -q T; do sleep 0.05; done; kill -CONT $$) & kill -STOP $$; echo v 1",
    );
    assert_eq!((lab.executed(""), lab.column("v"), lab.lines("started").len()), (1, "1".into(), 1));

    lab.write("experiments/s.sh", "kill -CONT $PPID; sleep 600");
    assert_has(&lab.exits(1, "run").err, "it was started 20 times");
}

#[test]
fn a_version_that_hangs_or_floods_is_an_error() {
    for (version, cause) in
        [("sleep, '600'", "did not end within"), ("'yes'", "wrote more than 16 MiB")]
    {
        let lab =
            Lab::with(&(printing("echo", &format!("version: [{version}]")) + "limits: {time: 1s}"));
        assert_has(&lab.exits(2, "run").err, cause);
    }
}

#[test]
fn too_many_trials_in_all_are_refused() {
    let lab = Lab::with(
        "instances: [{generator: grid, with: {width: 3, contacts: 9}, repeat: 2001}]\nsolvers: [foremost]\ntrials: 1000",
    );
    assert_has(&lab.exits(2, "run --dry-run").err, "at most 2000000 trials and warm-ups in all");
}

#[test]
fn a_chain_of_derived_metrics_on_a_timeout_is_judged_at_once() {
    let chain: String = (1..60).map(|n| format!("  d{n}: d{0} + d{0}\n", n - 1)).collect();
    let spec = printing("sleep, '600'", "") + "limits: {time: 0.1s}\nderive:\n  d0: v\n";
    let lab = Lab::with(&format!("{spec}{chain}claims: [{{says: S, check: d59 > 0}}]"));
    assert_has(&lab.exits(0, "run").out, "1 was not run");
}

#[test]
fn a_solver_may_log_a_hundred_megabytes() {
    let lab = Lab::with(&printing(
        "sh, -c, 'log() { yes some chatter | head -c 50000000; echo; }; log; echo v 1; log'",
        "",
    ));
    assert_eq!((lab.executed(""), lab.column("v")), (1, "1".into()));
}

#[test]
#[cfg(target_os = "linux")]
fn a_name_that_is_not_utf_8_is_passed_over_or_named() {
    let lab = Lab::with("instances: [{file: '*.csv'}]\nsolvers: [foremost]");
    lab.write("experiments/a.csv", "u,v,t\ns,y,1\n");
    lab.write("experiments/.hidden.csv", "");
    lab.sh(r"touch experiments/$(printf 'r\351sum\351').txt");
    assert_eq!(lab.executed(""), 1);
    lab.sh(r"touch experiments/$(printf 'r\351sum\351').csv");
    assert_has(&lab.exits(2, "run").err, "is not UTF-8; rename it");
    lab.sh(r"cd experiments; rm r*.csv; cp e.yaml $(printf '\351').yaml");
    assert_has(&lab.exits(2, "run").err, "is not valid UTF-8");
}

#[test]
fn a_parent_that_ignores_the_end_of_children_changes_nothing() {
    if !has("git --version", "a revision, for want of git") {
        return;
    }
    let lab =
        Lab::with(&printing("echo, v 1", "version: [echo, x], build: ['true'], revision: HEAD"));
    lab.sh(
        "git init -q; git -c user.name=t -c user.email=t@example.org commit -q --allow-empty -m 1",
    );
    lab.sh(r#"perl -e '$SIG{CHLD} = "IGNORE"; exec @ARGV' tempolab run"#);
    assert_eq!(lab.column("v"), "1");
}
