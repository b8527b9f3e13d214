//! What a cluster of one machine cannot show, against scripts in the place of Slurm's commands.

use crate::lab::{Lab, assert_has, has, printing};

const ON_SLURM: &str = "PATH=$LAB/bin:$PATH tempolab run --executor slurm";

/// Skips the options of `sbatch`, and runs the first task at once as `$node sh …`.
const RUN_AT_ONCE: &str = r#"echo "$@" > options
while case $1 in --*) true;; *) false;; esac; do case $1 in --export=*) SBATCH_EXPORT=${1#*=};; esac; shift; done
[ "$SBATCH_EXPORT" != NONE ] || node="env -i PATH=$PATH"
$node env SLURM_ARRAY_TASK_ID=0 ENVIRONMENT=BATCH sh "$@""#;

fn cluster(sbatch: &str) -> Lab {
    let lab = Lab::with(&printing("sh, s.sh", ""));
    lab.write("experiments/s.sh", "echo v ${MODE:-unset} # $ENVIRONMENT");
    lab.write("queue", "");
    for (name, script) in [
        ("sbatch", sbatch),
        ("scontrol", "echo MaxArraySize = 1001"),
        ("sinfo", "echo 'main* 64000'"),
        ("squeue", r#"sed -n "s/^${SLURM_CLUSTERS:-home} //p" queue"#),
        ("scancel", r#"sed -i.old "/^${SLURM_CLUSTERS:-home} ${1#--name=}/d" queue"#),
    ] {
        lab.write(&format!("scripts/{name}"), format!("#!/bin/sh\n{script}\n"));
    }
    lab.sh("mkdir bin; install scripts/* bin");
    lab
}

#[test]
fn a_run_gets_the_variables_that_its_result_is_stored_for() {
    let lab = cluster(RUN_AT_ONCE);
    lab.sh(&format!("MODE=fast SBATCH_EXPORT=NONE {ON_SLURM} --sbatch=--export=NONE"));
    assert_eq!((lab.column("v"), lab.executed_after("export MODE=fast")), ("fast".into(), 0));
    assert_eq!((lab.executed(""), lab.column("v")), (1, "unset".into()));
    assert_has(
        &lab.sh(&format!("! {ON_SLURM} --sbatch=--export=ALL,MODE=x 2>&1")),
        "`--export` cannot set any",
    );
}

#[test]
fn a_reply_from_before_an_edit_is_not_taken() {
    let lab = cluster(RUN_AT_ONCE);
    lab.sh(&format!("{ON_SLURM} --detach"));
    lab.write("experiments/s.sh", "echo v edited");
    lab.sh(ON_SLURM);
    assert_eq!(lab.column("v"), "edited");
}

#[test]
#[cfg(target_os = "linux")]
fn a_node_s_own_system_files_do_not_outdate_a_result() {
    if !has("unshare --mount true", "a node with other system files, for want of a mount namespace")
    {
        return;
    }
    let lab = cluster(&format!("node='unshare --mount sh as-node.sh'\n{RUN_AT_ONCE}"));
    lab.write("as-node.sh", "mount --bind theirs /etc/passwd; exec \"$@\"");
    lab.write("theirs", "node\n");
    lab.write("experiments/s.sh", "echo v $(cat /etc/passwd ../library)");
    lab.write("library", "1");
    lab.sh(ON_SLURM);
    assert_eq!((lab.executed(""), lab.column("v")), (0, "node 1".into()));
    assert_eq!(lab.executed_after("echo 2 > library"), 1);
}

#[test]
fn leaving_with_nothing_queued_is_an_error() {
    for refusal in ["QOSMaxSubmitJobPerUserLimit", "Unable to contact slurm controller"] {
        let lab = cluster(&format!("echo 'sbatch: error: {refusal}' >&2; exit 1"));
        assert_has(
            &lab.sh(&format!("{ON_SLURM} --detach 2>&1 || echo exit $?")),
            "error: nothing was submitted",
        );
    }
}

#[test]
fn a_rate_limit_is_waited_out() {
    for options in ["", "--detach"] {
        let refuse_once = "[ -e asked ] || { touch asked; echo 'sbatch: error: Batch job submission failed: Rate limit exceeded, please retry later' >&2; exit 1; }";
        let lab = cluster(&format!("{refuse_once}\n{RUN_AT_ONCE}"));
        assert_has(&lab.sh(&format!("{ON_SLURM} {options} 2>&1")), "waits, and tries again");
        assert_eq!(lab.executed(""), 0);
    }
}

#[test]
fn a_submission_remembers_its_cluster() {
    let lab = cluster(
        r#"for it; do case $it in --job-name=*) echo "${SLURM_CLUSTERS:-home} ${it#*=}" >> queue;; esac; done"#,
    );
    lab.sh(&format!("SLURM_CLUSTERS=big {ON_SLURM} --detach"));
    assert_has(
        &lab.sh("PATH=$LAB/bin:$PATH; tempolab jobs; tempolab jobs cancel"),
        "1 task in the queue",
    );
    assert_eq!(lab.read("queue"), "");
}

#[test]
fn the_user_s_requeue_is_heeded_and_a_second_reply_is_no_second_run() {
    // The task is requeued after its first run.
    let requeue = r#"for replies in .tempolab/cache/slurm/*/0.replies; do
        head -n 1 $replies > first; cat first $replies > both; cat both > $replies; done"#;
    let lab = cluster(&format!("{RUN_AT_ONCE}\n{requeue}"));
    lab.spec(&printing("echo, 'v {n}'", "with: {n: [1, 2]}"));
    lab.sh(&format!("{ON_SLURM} --sbatch=--requeue --detach"));
    assert!(!lab.read("options").contains("--no-requeue"));
    assert_has(&lab.sh("PATH=$LAB/bin:$PATH tempolab jobs"), "2 of 2 runs done");
    lab.sh(&format!("{ON_SLURM} --force"));
    assert_has(&lab.read("options"), "--no-requeue");
}

#[test]
fn shards_and_searches_give_the_same_on_a_cluster() {
    let run_all = r#"while case $1 in --*) true;; *) false;; esac; do case $1 in --array=*) last=${1#*0-};; esac; shift; done
for task in $(seq 0 "${last%%%*}"); do SLURM_ARRAY_TASK_ID=$task sh "$@"; done"#;
    let results = |command: &str| {
        let lab = cluster(run_all);
        lab.spec(
            "instances:
  - {enumerate: simple, with: {vertices: 4}}
  - {generator: complete, with: {vertices: 4, contacts: 3}, search: {maximise: size, steps: 200}}
solvers: [spanner]
report: [{table: [count(), sum(size)], by: [name, edges]}]",
        );
        lab.sh(command);
        assert_eq!(lab.executed(""), 0);
        lab.read("reports/e/table-1.csv")
    };
    assert_eq!(results(ON_SLURM), results("tempolab run"));
}
