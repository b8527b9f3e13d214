//! The Slurm executor, against the two nodes that `.ci/slurm` starts. Its arrays take at most
//! four tasks, and only another partition has a node with much memory. No other cluster is ever used.

use std::{
    process::{Child, Stdio},
    sync::{Mutex, MutexGuard},
};

use nix::sys::signal::Signal;

use crate::lab::{ANSWER, Lab, assert_has, finish, has, printing, script_spec, signal, wait_for};

/// The tests look at the whole queue, so they take turns.
fn cluster(test: &str) -> Option<MutexGuard<'static, ()>> {
    static TURN: Mutex<()> = Mutex::new(());
    let is_up = has(
        r#"grep -q ClusterName=tempolab-test "$SLURM_CONF" && sinfo"#,
        &format!("the Slurm test of {test}, for want of a test cluster (see .ci/slurm)"),
    );
    let turn = TURN.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    is_up.then(|| wait_for("an empty queue", || queue().is_empty())).map(|()| turn)
}

fn slurm(command: &str) -> Vec<String> {
    let output = Lab::new().shell(command).output().unwrap();
    assert!(output.status.success(), "{command}");
    String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect()
}

fn queue() -> Vec<String> {
    slurm("squeue --noheader --array --format=%i")
}

/// Four runs in two tasks. Each run waits for the file `go`.
fn gated() -> Lab {
    let script = format!(
        r#"echo $1 >> "$UNSEEN/started"; until [ -e "$UNSEEN/go" ]; do sleep 0.1; done; {ANSWER}"#
    );
    let lab = Lab::with(&script_spec("[1, 2, 3, 4]", &script));
    lab.write(".tempolab-slurm.yaml", "partition: main\nruns_per_task: 2\n");
    lab
}

#[test]
fn results_equal_the_local_executors() {
    let Some(_turn) = cluster("equal results") else { return };
    let lab = Lab::with(
        "instances: [{generator: grid, with: {width: {from: 3, to: 11}, contacts: 500}, repeat: 2}]\nsolvers: [foremost]",
    );
    let ran = lab.exits(0, "run --executor slurm --runs-per-task 3 --sbatch=--comment=mine --cache \"it's a cache\" --out cluster");
    assert_has(&ran.err, "submitted 18 runs in 6 tasks");
    assert_eq!(lab.executed("--cache \"it's a cache\""), 0);
    assert_eq!(lab.executed(""), 18);
    assert_eq!(lab.results("cluster/e/results.csv"), lab.results("reports/e/results.csv"));
    assert_has(
        &lab.exits(2, "run --executor slurm --force --partition nowhere").err,
        "sbatch failed",
    );
}

#[test]
fn what_a_cancelled_task_left_undone_is_resubmitted() {
    let Some(_turn) = cluster("a cancelled task") else { return };
    let lab = gated();
    let child = lab.start("run --executor slurm");
    wait_for("both tasks", || lab.lines("started").len() == 2);
    slurm(&format!("scancel {}", queue()[0]));
    wait_for("the task's end", || queue().len() == 1);
    lab.write("go", "");
    let ran = finish(child);
    assert_has(&ran.err, "resubmitted 2 runs");
    assert_eq!((ran.code, lab.column("m"), lab.lines("started").len()), (0, "1 2 3 4".into(), 5));
}

#[test]
fn ctrl_c_cancels_the_jobs() {
    let Some(_turn) = cluster("Ctrl-C") else { return };
    let lab = gated();
    let child = lab.start("run --executor slurm");
    wait_for("a task", || !lab.lines("started").is_empty());
    signal(&child, Signal::SIGINT);
    assert_eq!(finish(child).code, 130);
    wait_for("an empty queue", || queue().is_empty());
    assert_has(&lab.exits(0, "cache status").out, "0 results");
}

#[test]
fn a_new_command_picks_up_the_jobs_of_a_killed_one() {
    let Some(_turn) = cluster("picking up") else { return };
    let lab = gated();
    let first = lab.start("run --executor slurm");
    wait_for("both tasks", || lab.lines("started").len() == 2);
    signal(&first, Signal::SIGKILL);
    finish(first);
    let second = lab.start("run --executor slurm 2> second.log");
    wait_for("the second command", || !lab.lines("second.log").is_empty());
    lab.write("go", "");
    assert_eq!(
        (finish(second).code, lab.column("m"), lab.lines("started").len()),
        (0, "1 2 3 4".into(), 4)
    );
    assert_eq!(lab.lines("second.log"), ["waiting for the jobs that an earlier command submitted"]);
}

#[test]
fn a_program_rebuilt_while_its_jobs_wait_stores_nothing() {
    let Some(_turn) = cluster("a rebuilt program") else { return };
    let mut lab = Lab::with(
        "instances: [{generator: grid, with: {width: 3, contacts: 9}}]\nsolvers: [foremost]",
    );
    lab.executed("");
    let fingerprint = lab.fingerprints(&["solve"]);
    lab.rebuild(&Default::default());
    let child = lab.start("run --executor slurm --cache fresh --sbatch=--hold");
    wait_for("the held job", || queue().len() == 1);
    lab.rebuild(&fingerprint);
    slurm(&format!("scontrol release {}", queue()[0]));
    let ran = finish(child);
    assert_eq!(ran.code, 2);
    assert_has(&ran.err, "the program was rebuilt after these runs were planned");
    assert_has(&lab.exits(0, "cache status --cache fresh").out, "0 results");
}

/// Puts a script in the place of one of Slurm's commands. It calls the real one as `real "$@"`.
fn wrap(lab: &Lab, program: &str, script: &str) {
    let real = &slurm(&format!("command -v {program}"))[0];
    lab.write("wrapper", format!("#!/bin/sh\nreal() {{ {real} \"$@\"; }}\n{script}\n"));
    lab.sh(&format!("mkdir -p bin; install wrapper bin/{program}"));
}

fn start_wrapped(lab: &Lab, arguments: &str) -> Child {
    let mut command = lab.shell(&format!(
        "PATH=$LAB/bin:$PATH exec tempolab run --executor slurm {arguments} 2> errors"
    ));
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn assert_all_ran_once(lab: &Lab, child: Child) {
    assert_eq!(finish(child).code, 0, "{}", lab.read("errors"));
    assert_eq!((lab.column("m"), lab.lines("started").len()), ("1 2 3 4".into(), 4));
}

#[test]
fn an_outage_of_the_controller_is_waited_out() {
    let Some(_turn) = cluster("an outage") else { return };
    let lab = gated();
    let down = "echo 'Unable to contact slurm controller (connect failure)' >&2; exit 1";
    wrap(
        &lab,
        "squeue",
        &format!(
            r#"echo >> looks; if [ $(wc -l < looks) = 2 ] || [ $(wc -l < looks) = 3 ]; then {down}; fi; real "$@""#
        ),
    );
    // The controller takes this submission, and its answer is lost.
    wrap(&lab, "sbatch", &format!(r#"real "$@"; {down}"#));
    wrap(&lab, "scancel", "touch cancelled");
    let child = start_wrapped(&lab, "");
    wait_for("the end of the outage", || lab.lines("looks").len() > 3);
    lab.write("go", "");
    assert_all_ran_once(&lab, child);
    assert_has(&lab.read("errors"), "this command waits until Slurm answers");
    assert!(!lab.path("cancelled").exists());
}

#[test]
fn a_limit_on_submissions_is_met_by_submitting_the_rest_later() {
    let Some(_turn) = cluster("a limit on submissions") else { return };
    let lab = gated();
    wrap(
        &lab,
        "sbatch",
        r#"case "$*" in *--array=0-0*) [ -z "$(squeue --noheader)" ] && real "$@" && exit;; esac
echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1"#,
    );
    let child = start_wrapped(&lab, "");
    wait_for("the first task", || lab.lines("started").len() == 1);
    lab.write("go", "");
    assert_all_ran_once(&lab, child);
    assert_has(&lab.read("errors"), "the rest is submitted as room appears");
}

#[test]
fn no_more_tasks_are_queued_than_asked_for() {
    let Some(_turn) = cluster("a bounded queue") else { return };
    let lab = gated();
    let child = start_wrapped(&lab, "--runs-per-task 1 --queued-tasks 2");
    wait_for("two tasks", || lab.lines("started").len() == 2);
    assert_eq!(queue().len(), 2);
    lab.write("go", "");
    assert_all_ran_once(&lab, child);
}

#[test]
fn replies_are_there_before_a_task_is_and_a_lost_one_is_found_in_the_store() {
    let Some(_turn) = cluster("lost replies") else { return };
    let lab = gated();
    lab.write("go", "");
    wrap(
        &lab,
        "sbatch",
        r#"echo >> submissions; for file in .tempolab/cache/slurm/*/*.replies; do [ -f $file ] || exit 9; ln -sf /dev/null $file; done; real "$@""#,
    );
    assert_all_ran_once(&lab, start_wrapped(&lab, ""));
    assert_eq!(lab.lines("submissions").len(), 1);
}

#[test]
fn a_user_s_filters_and_resources_do_not_get_in_the_way() {
    let Some(_turn) = cluster("a user's settings") else { return };
    let lab = gated();
    lab.write(".tempolab-slurm.yaml", "runs_per_task: 2");
    wrap(&lab, "squeue", r#"real "$@"; echo >> looks"#);
    let mut command = lab.shell(
        "SQUEUE_PARTITION=other PATH=$LAB/bin:$PATH exec tempolab run --executor slurm 2> errors",
    );
    let child = command.stdout(Stdio::piped()).spawn().unwrap();
    wait_for("two looks at the queue", || lab.lines("looks").len() >= 2);
    lab.write("go", "");
    assert_all_ran_once(&lab, child);
    assert_eq!(
        lab.executed("--executor slurm --force --sbatch=--mem-per-cpu=500M --sbatch=--time=1"),
        4
    );
    assert_has(
        &lab.exits(2, "run --executor slurm --force --sbatch=--clusters=far").err,
        "SLURM_CLUSTERS",
    );
}

#[test]
fn a_submission_can_be_left_seen_taken_and_cancelled() {
    let Some(_turn) = cluster("submitting and leaving") else { return };
    let lab = gated();
    assert_has(&lab.exits(0, "run --executor slurm --detach").err, "0 of 4 runs are done");
    assert_has(&lab.exits(0, "jobs").out, "0 of 4 runs done, 2 tasks in the queue");
    assert_eq!(lab.sh("SCANCEL_PARTITION=other tempolab jobs cancel"), "cancelled 1 submission\n");
    wait_for("an empty queue", || queue().is_empty());

    lab.write("go", "");
    lab.exits(0, "run --executor slurm --detach");
    wait_for("an empty queue", || queue().is_empty());
    assert_eq!(lab.exits(0, "jobs --json").json()[0]["done"], 4);
    assert_eq!((lab.executed("--executor slurm"), lab.column("m")), (0, "1 2 3 4".into()));
    assert_eq!(lab.exits(0, "jobs").out, "There is no submission.\n");
}

#[test]
fn the_runs_of_a_node_that_is_lost_are_resubmitted() {
    let Some(_turn) = cluster("a lost node") else { return };
    let script = format!(
        r#"echo $SLURMD_NODENAME >> "$UNSEEN/started"; [ -e "$UNSEEN/go" ] || [ $SLURMD_NODENAME = one ] || sleep 600
        until [ -e "$UNSEEN/go" ]; do sleep 0.1; done; {ANSWER}"#
    );
    let lab = Lab::with(&script_spec("[1, 2, 3, 4]", &script));
    let child = lab.start("run --executor slurm --runs-per-task 2");
    wait_for("both nodes", || lab.lines("started").len() == 2);
    slurm("scontrol update NodeName=two State=DOWN Reason=test");
    lab.write("go", "");
    let ran = finish(child);
    // It may have come back by itself, when it next registered.
    slurm("scontrol update NodeName=two State=RESUME || true");
    wait_for("the node's return", || {
        slurm("sinfo --noheader --partition=main --format=%T") == ["idle"]
    });
    assert_has(&ran.err, "resubmitted 2 runs");
    assert_eq!((ran.code, lab.column("m")), (0, "1 2 3 4".into()));
    assert_eq!(lab.lines("started").len(), 5);
}

#[test]
fn builds_generators_checkers_and_trials_work_on_a_cluster() {
    let Some(_turn) = cluster("a whole study") else { return };
    let lab = Lab::with(
        "trials: 2\ninstances: [{command: [sh, gen.sh, '{n}'], with: {n: [1, 2]}, format: raw, parse: {size: '(\\d+)'}}]\n\
         solvers: [{command: [./solver, '{instance}', '{k}'], bind: {k: 10 * size}, build: [install, solver.sh, solver], parse: {m: '(\\d+)'}, check: [test, -s, '{output}']}]",
    );
    lab.write("experiments/gen.sh", "echo $SLURMD_NODENAME >> ../made; echo $1");
    lab.write("experiments/solver.sh", "#!/bin/sh\necho $(($(cat $1) + $2))");
    assert_eq!(lab.executed("--executor slurm --runs-per-task 1"), 2);
    assert_eq!([lab.column("m"), lab.column("checked")], ["11 22", "feasible feasible"]);
    assert!(lab.lines("made").len() == 2 && lab.lines("made").iter().all(|node| !node.is_empty()));
    assert_eq!(lab.executed(""), 0);
}

#[test]
fn a_task_observes_its_runs_and_keeps_them_from_one_another_s_files() {
    let Some(_turn) = cluster("read sets") else { return };
    let lab = Lab::with(&printing("sh, s.sh, '{n}'", "with: {n: [1, 2]}"));
    lab.write("experiments/s.sh", "echo $1 > tmp; sleep 1; echo v $(cat tmp side) $MODE");
    for (side, mode, executed) in [("a", "x", 2), ("b", "x", 2), ("b", "y", 2), ("a", "x", 0)] {
        lab.write("experiments/side", side);
        let said = lab.sh(&format!(
            "MODE={mode} SBATCH_EXPORT=NONE tempolab run --executor slurm --runs-per-task 1"
        ));
        assert_has(&said, &format!(": {executed} executed"));
        assert_eq!(lab.column("v"), format!("1 {side} {mode} 2 {side} {mode}"));
    }
    assert_has(&lab.read("reports/e/index.html"), "were observed.");
}

#[test]
fn runs_that_are_handed_others_and_the_analysis_work_on_a_cluster() {
    let Some(_turn) = cluster("handed runs") else { return };
    let lab = Lab::with(crate::handed::CHAIN);
    assert_eq!(lab.executed("--executor slurm --runs-per-task 3 --force --strict"), 6);
    assert_eq!(lab.executed("--strict"), 0);
}
