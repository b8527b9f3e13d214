//! Whatever a run or the machine does, it becomes a row or a clear error, and nothing is lost.

use nix::sys::signal::Signal;

use crate::lab::{ANSWER, Lab, assert_has, finish, has_ended, script_spec, signal, wait_for};

/// Starts a child, and one that leaves the process group, and notes all three.
const FAMILY: &str = r#"sleep 600 & echo $! >> "$UNSEEN/pids"
perl -e 'setpgrp; sleep 600' & echo $! >> "$UNSEEN/pids"
echo $$ >> "$UNSEEN/pids""#;

#[test]
fn a_run_past_its_time_limit_ends_with_all_its_children() {
    let lab = Lab::with(
        &(script_spec("1", &format!("{FAMILY}; echo still here >&2; wait")) + "limits: {time: 2s}"),
    );
    assert_eq!(lab.executed(""), 1);
    assert_eq!(
        (lab.column("status"), lab.column("vertices"), lab.column("message")),
        ("timeout".into(), "2".into(), "still here".into())
    );
    assert_eq!(lab.lines("pids").iter().filter(|pid| has_ended(pid)).count(), 3);
}

#[test]
fn a_run_that_answers_leaves_no_child_either() {
    let lab = Lab::with(&script_spec("1", &format!("{FAMILY}; {ANSWER}")));
    lab.executed("");
    assert_eq!(
        (lab.column("m"), lab.lines("pids").iter().filter(|pid| has_ended(pid)).count()),
        ("1".into(), 3)
    );
}

#[test]
fn the_memory_limit_is_on_the_whole_tree() {
    let hog = r#"perl -e '$x = "x"; $x x= 40e6; sleep 600' & echo $! >> "$UNSEEN/pids""#;
    let lab = Lab::with(
        &(script_spec("1", &format!("{hog}; {hog}; {hog}; wait")) + "limits: {memory: 100MB}"),
    );
    lab.executed("");
    assert_eq!(lab.column("status"), "out-of-memory");
    assert!(lab.lines("pids").iter().all(|pid| has_ended(pid)));
}

#[test]
fn crashes_and_bad_output_are_rows_that_are_tried_again() {
    let script = r#"case $1 in
        1) seq 9999 >&2; echo '<last> words' >&2; exit 3;;
        2) kill -SEGV $$;;
        3) echo no json;;
        4) yes;;
        5) echo '{"metrics": {"m": [1]}}';;
        6) echo chatter; echo '{"status": "unsupported", "message": "too big"}';;
    esac"#;
    let lab = Lab::with(&script_spec("{from: 1, to: 6}", script));
    assert_has(
        &lab.exits(1, "run").err,
        "crashed: experiments/e.yaml:3: sh on path, n = 1\n  it ended with exit status: 3",
    );
    assert_eq!(lab.column("status"), "crashed crashed crashed crashed crashed unsupported");
    let page = lab.read("reports/e/index.html");
    for part in [
        "9999\n&lt;last&gt; words",
        "SIGSEGV",
        "its output `no json`",
        "more than 1024 MiB",
        "invalid type: sequence",
        "too big",
    ] {
        assert_has(&page, part);
    }
    assert!(!page.contains("\n5000\n"), "only the ends of standard error are shown");
    assert_eq!(lab.exits(1, "run --json").json()["executed"], 5);
}

#[test]
fn faults_of_a_registered_solver_are_rows_too() {
    let lab = Lab::of_example("faulty");
    lab.spec(
        "instances: [{generator: path, with: {edges: 1, contacts: 1}}]\nlimits: {time: 5s, memory: 200MiB}\n\
         solvers: [{solver: faulty, with: {fault: [chatter, panic, lie, undeclared, hog, overflow]}}]",
    );
    lab.exits(1, "run");
    assert_eq!(lab.column("status"), "ok crashed wrong wrong out-of-memory crashed");
    assert_has(&lab.column("message"), "a broken invariant");
    lab.edit(
        "experiments/e.yaml",
        "chatter, panic, lie, undeclared, hog, overflow",
        "chatter, invalid",
    );
    assert_has(
        &lab.exits(2, "run").err,
        "bad input: experiments/e.yaml:4: faulty on path, fault = invalid\n  no such thing",
    );
}

#[test]
fn a_generator_that_panics_costs_only_its_own_runs() {
    let lab = Lab::of_example("faulty");
    lab.spec("instances: [{generator: broken}, {generator: counted}]\nsolvers: [foremost]");
    assert_has(
        &lab.exits(1, "run --jobs 1").err,
        "making the instance panicked: a broken generator",
    );
    assert_eq!(lab.column("status"), "crashed ok");
}

#[test]
fn raising_a_limit_retries_and_lowering_one_reclassifies() {
    let slow = format!(r#"[ $1 = 1 ] || [ -e "$UNSEEN/quick" ] || sleep 600; sleep 0.2; {ANSWER}"#);
    let lab = Lab::with(&(script_spec("[1, 2]", &slow) + "limits: {time: 3s, memory: 1GiB}"));
    let after = |from: &str, to: &str| {
        lab.edit("experiments/e.yaml", from, to);
        (lab.executed(""), lab.column("status"))
    };
    assert_eq!(after("3s", "3s"), (2, "ok timeout".into()));
    assert_eq!(after("3s", "3s"), (0, "ok timeout".into()));
    assert_eq!(after("3s", "0.1s"), (0, "timeout timeout".into()));
    lab.write("quick", "");
    assert_eq!(after("0.1s", "60s"), (1, "ok ok".into()));
    assert_eq!(after("1GiB", "600KiB"), (0, "out-of-memory out-of-memory".into()));
    assert_eq!(after("600KiB", "1GiB"), (0, "ok ok".into()));
}

/// Six runs, of which the fourth to start hangs until the file `go` is there.
fn halted() -> (Lab, std::process::Child) {
    let script = format!(
        r#"echo $1 >> "$UNSEEN/started"
        if [ $(wc -l < "$UNSEEN/started") = 4 ] && [ ! -e "$UNSEEN/go" ]; then echo $PPID >> "$UNSEEN/pids"; {FAMILY}; wait; fi; {ANSWER}"#
    );
    let lab = Lab::with(&script_spec("{from: 1, to: 6}", &script));
    let child = lab.start("run --jobs 1");
    wait_for("the fourth run", || lab.lines("pids").len() == 4);
    (lab, child)
}

fn assert_resumes(lab: &Lab) {
    wait_for("the end of the worker and its run", || {
        lab.lines("pids").iter().all(|pid| has_ended(pid))
    });
    lab.write("go", "");
    assert_eq!((lab.executed(""), lab.column("m")), (3, "1 2 3 4 5 6".into()));
}

#[test]
fn ctrl_c_keeps_what_has_finished_and_says_how_to_go_on() {
    let (lab, child) = halted();
    signal(&child, Signal::SIGINT);
    let ran = finish(child);
    assert_eq!(ran.code, 130);
    assert_has(
        &ran.err,
        "Interrupted after 3 of 6 runs. They are stored: run the same command again",
    );
    assert_resumes(&lab);
}

#[test]
fn after_kill_9_no_worker_lives_on_and_the_next_run_resumes() {
    let (lab, child) = halted();
    signal(&child, Signal::SIGKILL);
    finish(child);
    assert_resumes(&lab);
}

#[test]
#[cfg(target_os = "linux")]
fn a_killed_worker_costs_one_run() {
    let lab =
        Lab::with(&script_spec("[1, 2, 3]", &format!("[ $1 != 2 ] || kill -9 $PPID; {ANSWER}")));
    lab.exits(1, "run --jobs 1");
    assert_eq!(lab.column("status"), "ok crashed ok");
}

#[test]
fn a_disk_that_takes_no_more_leaves_the_store_and_the_reports_whole() {
    let lab = Lab::with(&script_spec("1", ANSWER));
    lab.executed("");
    lab.edit("experiments/e.yaml", "title: T", "title: U");
    let before = lab.files("");
    // A limit on the size of files fails a write as a full disk does, and binds the superuser too.
    for (blocks, options, file) in
        [(0, "--force", ".tempolab/cache/v3/"), (4, "", "reports/e/index.html")]
    {
        let output = lab
            .shell(&format!("trap '' XFSZ; ulimit -f {blocks}; exec tempolab run {options}"))
            .output()
            .unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(2), "{message}");
        assert!(message.starts_with("error: cannot write") && message.contains(file), "{message}");
        assert!(lab.files("") == before);
    }
}

#[test]
fn a_folder_that_cannot_be_written_is_an_error_before_anything_runs() {
    let lab = Lab::with(&script_spec("1", &format!(r#"touch "$LAB/ran"; {ANSWER}"#)));
    lab.write("file", "");
    assert_has(
        &lab.exits(2, "run --cache file/cache").err,
        "the cache is not usable: cannot write file/cache",
    );
    assert_has(&lab.exits(2, "run --out file/out").err, "cannot write file/out");
    assert!(!lab.path("ran").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn pages_that_processes_share_count_once() {
    let script = format!(
        r#"perl -e '$x = "x"; $x x= 100e6; for (1..4) {{ fork or last }} sleep 1; 1 while wait > 0'; {ANSWER}"#
    );
    let lab = Lab::with(&(script_spec("1", &script) + "limits: {memory: 400MiB}"));
    lab.executed("");
    assert_eq!(lab.column("status"), "ok");
    assert!((100e6..200e6).contains(&lab.column("peak_memory").parse::<f64>().unwrap()));
}

#[test]
fn a_run_that_was_suspended_is_made_again_and_is_no_timeout() {
    let script = format!(
        r#"echo $$ >> "$UNSEEN/pids"; [ $(wc -l < "$UNSEEN/pids") = 2 ] || sleep 600; {ANSWER}"#
    );
    let lab = Lab::with(&(script_spec("1", &script) + "limits: {time: 20s}"));
    let child = lab.start("run");
    wait_for("the run", || lab.lines("pids").len() == 1);
    lab.sh("pid=$(cat pids); worker=$(ps -o ppid= -p $pid); kill -STOP $worker $pid; kill -CONT $pid $worker");
    assert_eq!(
        (finish(child).code, lab.column("status"), lab.lines("pids").len()),
        (0, "ok".into(), 2)
    );
}

#[test]
#[cfg(target_os = "linux")]
fn memory_that_ulimit_refuses_is_no_result() {
    let lab = Lab::of_example("faulty");
    lab.spec("instances: [{generator: path, with: {edges: 1, contacts: 1}}]\nsolvers: [{solver: faulty, with: {fault: hog}}]");
    assert_has(
        &lab.sh(r#"ulimit -v 400000; ! "$TEMPOLAB_TESTED" run 2>&1"#),
        "the system refused it memory below its limit",
    );
    assert_eq!((lab.executed(""), lab.column("status")), (1, "ok".into()));
}

#[test]
fn a_temporary_folder_that_takes_nothing_is_no_bad_input() {
    let lab = Lab::with(&script_spec("1", ANSWER));
    assert_has(
        &lab.sh("! TMPDIR=$LAB/none tempolab run 2>&1"),
        "error: cannot write to the temporary folder",
    );
    assert_eq!(lab.executed(""), 1);
}

#[test]
#[cfg(target_os = "linux")]
fn a_closed_or_full_standard_error_stops_nothing() {
    let lab = Lab::with(&script_spec("[1, 2]", &format!("[ $1 = 1 ] || exit 3; {ANSWER}")));
    for (out, redirection) in
        [("full", "2>/dev/full"), ("closed", "2>&-"), ("left", "2>&1 >/dev/null | true")]
    {
        lab.sh(&format!(
            "(tempolab run --out {out} && echo 0 > code || echo $? > code) {redirection}"
        ));
        assert!(lab.path(out).join("index.html").exists() && lab.read("code") == "1\n", "{out}");
    }
}

#[test]
fn a_restless_run_that_times_out_leaves_the_sure_and_the_doubtful_vertices() {
    // Search cannot rule out a path to the target, and the limit on hops keeps prices out of it.
    let lab = Lab::with(
        "limits: {time: 3s}\n\
         instances: [{generator: restless-pigeonhole, with: {holes: 20, others: 30, delta: 1}}]\n\
         solvers: [{solver: restless, with: {delta: 1, max_length: 45, all_targets: true}}]",
    );
    lab.exits(0, "run");
    let columns = ["status", "partial.reached", "partial.in_doubt", "partial.doubtful"];
    assert_eq!(columns.map(|it| lab.column(it)), ["timeout", "51", "1", "y"]);
}

#[test]
fn a_modulus_run_that_times_out_leaves_bounds_on_the_modulus() {
    let lab = Lab::with(
        "limits: {time: 3s}\n\
         instances: [{generator: complete, with: {vertices: 300, contacts: 60000, lifetime: 500}}]\n\
         solvers: [{solver: modulus, with: {p: 1.01, tolerance: 1e-12, max_paths: 1e9}}]\n\
         claims: [{says: S, check: 0 < partial(lower) and partial(lower) < partial(upper)}, {says: S, check: lower > 0}]",
    );
    assert_has(&lab.exits(0, "run").out, "1 holds, 1 was not run");
    assert_eq!(lab.column("status"), "timeout");
}
