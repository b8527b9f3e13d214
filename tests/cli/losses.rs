//! No command destroys a result or a file that it was not asked to.

use crate::lab::{Lab, assert_has, finish, printing, wait_for};

const GRID: &str =
    "instances: [{generator: grid, with: {width: [3, 4], contacts: 50}}]\nsolvers: [foremost]\n";

#[test]
fn gc_of_a_spec_removes_only_what_that_spec_alone_had() {
    let lab = Lab::new();
    lab.write("experiments/s.sh", "echo v $1");
    lab.write("experiments/i.csv", "u,v,t\ns,y,1\n");
    for (name, values) in [("a", "1, 2, 3"), ("b", "3, 4")] {
        let solver = printing("sh, s.sh, '{n}'", &format!("with: {{n: [{values}]}}"));
        lab.write(
            &format!("experiments/{name}.yaml"),
            format!("title: T\ninstances: [{{file: i.csv}}]\n{solver}"),
        );
    }
    assert_eq!(lab.executed(""), 4);
    let inside = "cd experiments; tempolab cache --cache ../.tempolab/cache gc";
    assert_has(&lab.sh(&format!("{inside} a.yaml b.yaml")), "removed 0 files");
    assert_has(
        &lab.sh(&format!("echo >> experiments/s.sh; {inside} a.yaml b.yaml")),
        "removed 0 files",
    );
    lab.sh(&format!("mv experiments/i.csv .; ! ({inside} a.yaml); mv i.csv experiments"));

    lab.write("experiments/s.sh", "echo v $1");
    lab.edit("experiments/a.yaml", "1, 2, 3", "1");
    assert_has(&lab.exits(0, "cache gc experiments/a.yaml").out, "removed 1 file");
    assert_eq!(lab.executed(""), 0);
    assert_has(&lab.exits(0, "cache gc experiments/a.yaml --others").out, "kept 1 result");
    assert_eq!(lab.executed("experiments/a.yaml"), 0);
}

#[test]
fn gc_beside_a_run_removes_nothing() {
    let lab = Lab::with(&printing("sh, s.sh", ""));
    lab.write(
        "experiments/s.sh",
        "touch $UNSEEN/started; until [ -e $UNSEEN/go ]; do sleep 0.02; done; echo v 1",
    );
    let child = lab.start("run");
    wait_for("the run", || lab.path("started").exists());
    assert_has(&lab.exits(0, "cache gc --outdated").out, "another command is at work");
    lab.write("go", "");
    assert_eq!(finish(child).code, 0);
    assert_has(&lab.exits(0, "cache gc --outdated").out, "removed 0 files (0 B) and kept 1 result");
    assert_eq!(lab.executed(""), 0);
}

#[test]
fn a_file_that_tempolab_did_not_write_is_refused_or_kept_aside() {
    let lab =
        Lab::with(&format!("{GRID}report: [{{id: growth, plot: line, x: width, y: reached}}]"));
    lab.executed("");
    let spec = lab.read("experiments/e.yaml");
    assert_has(&lab.exits(2, "pack --out experiments/e.yaml").err, "will not replace it");
    assert_eq!(lab.read("experiments/e.yaml"), spec);
    lab.sh("tempolab pack --out a.zip; tempolab pack --out a.zip");

    lab.write("mine.csv", "my,data");
    let generate = "generate grid width=3 contacts=5 --out mine.csv";
    assert_has(&lab.exits(0, generate).err, "which is kept as mine.csv.kept-1");
    assert!(!lab.exits(0, generate).err.contains("kept"));
    assert_eq!(lab.read("mine.csv.kept-1"), "my,data");

    lab.sh("echo % mine | tee -a reports/e/growth.tex >> reports/e/growth.svg");
    lab.edit("experiments/e.yaml", "[3, 4]", "[3, 5]");
    assert_has(&lab.exits(0, "run").err, "and 1 more are not known to be as tempolab wrote them");
    lab.sh("echo % again >> reports/e/growth.tex");
    assert_has(&lab.exits(0, "run --no-exports").err, "kept in reports/_kept/2");
    assert!(lab.read("reports/_kept/1/e/growth.tex").ends_with("% mine\n"));
    assert_eq!((lab.files("reports/_kept").len(), lab.exits(0, "run").err), (3, String::new()));
}

/// A study whose solver has crashed under `--force`, for a reason that no file shows.
fn after_a_forced_crash(failure: &str) -> Lab {
    let lab = Lab::with("solvers: [{command: [sh, s.sh]}]");
    lab.write(
        "experiments/s.sh",
        format!("if [ -e $UNSEEN/down ]; then {failure}; fi; echo '{{\"metrics\": {{\"v\": 1}}}}'"),
    );
    assert_eq!(lab.executed(""), 1);
    lab.write("down", "");
    lab.exits(1, "run --force");
    lab
}

#[test]
fn a_forced_rerun_that_crashes_keeps_the_old_result_for_accept() {
    for failure in ["exit 3", "echo no licence; exit 0"] {
        let lab = after_a_forced_crash(failure);
        lab.exits(1, "report");
        lab.exits(1, "run");
        assert_eq!(lab.exits(0, "cache accept").out, "accepted 1 result as current\n");
        assert_eq!((lab.executed("--strict"), lab.column("v")), (0, "1".into()));
        assert_has(&lab.read("reports/e/index.html"), "and not made again: 1 row");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_built_in_result_is_kept_too() {
    let lab = Lab::of_example("faulty");
    lab.spec("instances: [{generator: path, with: {edges: 1, contacts: 1}}]\nsolvers: [{solver: faulty, with: {fault: hog}}]");
    lab.executed("");
    lab.sh(r#"ulimit -v 400000; ! "$TEMPOLAB_TESTED" run --force 2>&1"#);
    assert_has(&lab.exits(0, "cache accept").out, "accepted 1 result");
    assert_eq!((lab.executed(""), lab.column("status")), (0, "ok".into()));
}

#[test]
fn accept_takes_only_the_chosen_runs_and_heeds_the_next_edit() {
    let lab = Lab::with(&printing("sh, s.sh, '{n}'", "with: {n: [1, 2]}"));
    lab.write("experiments/s.sh", "echo >> ../started; echo v $1");
    lab.executed("");
    lab.sh("echo ' # a comment' >> experiments/s.sh");
    lab.edit("experiments/e.yaml", "[1, 2]", "[1, 2, 3]");
    let said = lab.exits(0, "cache accept --only 'n >= 2'").out;
    assert_eq!(
        (said.as_str(), lab.lines("started").len()),
        ("accepted 1 result as current; for 1 run there is none to accept\n", 2)
    );
    assert_has(&lab.exits(0, "show --only n=2").out, "by `cache accept`");
    assert_eq!((lab.executed(""), lab.executed_after("echo >> experiments/s.sh")), (2, 3));
}

#[test]
fn accept_takes_what_was_served_last_and_watches_a_new_module() {
    let lab = Lab::with(&printing("sh, s.sh", ""));
    assert_eq!(
        [1, 2, 1].map(|v| lab.executed_after(&format!("echo echo v {v} > experiments/s.sh"))),
        [1, 1, 0]
    );
    lab.sh(
        "cd experiments; mv s.sh part.sh; echo . ./part.sh > s.sh; cd ..; tempolab cache accept",
    );
    assert_eq!((lab.executed_after("touch experiments/note"), lab.column("v")), (0, "1".into()));
    assert_eq!(
        (lab.executed_after("echo echo v 3 > experiments/part.sh"), lab.column("v")),
        (1, "3".into())
    );
}

#[test]
fn gc_spares_what_a_copy_of_the_spec_uses() {
    let lab = Lab::with(&printing("echo, v 1", ""));
    lab.sh("tempolab run; cp experiments/e.yaml experiments/paper.yaml");
    lab.edit("experiments/e.yaml", "v 1", "v 2");
    assert_has(
        &lab.sh("tempolab run experiments/e.yaml; tempolab cache gc experiments/e.yaml"),
        "removed 0 files",
    );
}

#[test]
fn a_replay_changes_nothing_in_the_cache() {
    let lab = Lab::with(&format!(
        "{}claims: [{{says: S, check: v == 0}}]",
        printing("sh, -c, 'echo v $$'", "")
    ));
    let said = lab.exits(1, "run").err;
    let before = (lab.files(".tempolab/cache"), lab.files("reports"));
    let replay = said.split_once("replay: tempolab ").unwrap().1.trim();
    assert_has(&lab.exits(1, replay).out, "1 executed");
    assert!(before == (lab.files(".tempolab/cache"), lab.files("reports")));
    assert_ne!(lab.read(".tempolab/replay/e/results.csv"), lab.read("reports/e/results.csv"));
}

#[test]
fn unpack_prefers_a_result_to_a_crash_and_names_conflicts() {
    let reader = Lab::new();
    let [_, crashed, _] = [("good", "1"), ("bad", ""), ("other", "2")].map(|(name, value)| {
        let lab = Lab::with(&printing("sh, s.sh", ""));
        lab.write("experiments/s.sh", "[ -s licence ] && echo v $(cat licence)");
        lab.write("experiments/licence", value);
        lab.sh(&format!(
            "tempolab run 2>&1 || true; tempolab pack --out {}",
            reader.path(name).display()
        ));
        lab
    });
    let good = reader.path("good").display().to_string();
    crashed.sh(&format!("tempolab unpack {good}; tempolab report"));
    assert_eq!(crashed.column("v"), "1");
    for order in ["bad good", "good bad"] {
        assert!(
            !reader
                .sh(&format!("rm -rf .tempolab; tempolab unpack {order}; tempolab report --strict"))
                .contains("differ")
        );
        assert_eq!(reader.column("v"), "1");
    }
    assert_has(&reader.exits(0, "unpack other").out, "The results differ for 1 run.");
    assert_has(&reader.exits(1, "report --strict").err, "the newest of several");
}

#[test]
fn two_commands_on_one_report_both_reach_its_index() {
    let lab = Lab::with(GRID);
    lab.sh("cp experiments/e.yaml experiments/f.yaml; tempolab run");
    for round in 0..25 {
        for child in
            ["e", "f"].map(|name| lab.start(&format!("run experiments/{name}.yaml --out {round}")))
        {
            assert_eq!(finish(child).code, 0);
        }
        let index = lab.read(&format!("{round}/index.html"));
        assert!(index.contains("e/index.html") && index.contains("f/index.html"), "round {round}");
    }
}
