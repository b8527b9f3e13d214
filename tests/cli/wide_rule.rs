//! Where a program is not observed, all that it might have read counts.

use crate::lab::{Lab, assert_has, has, printing};

/// Holds the wide rule to its word in a lab where `tempolab` starts `run`.
fn assert_is_wide(lab: &Lab, run: &dyn Fn(&str) -> String) {
    lab.write("experiments/s.sh", "echo v $(cat conf/.env)$(cat data/*) $SPEED");
    lab.sh("cd experiments; mkdir conf data; printf 1 > conf/.env; touch data/a");
    for (change, executed, value) in [
        ("true", 1, "1"),
        ("touch experiments/s.sh; cp experiments/e.yaml experiments/_f.yaml", 0, "1"),
        ("printf 2 > experiments/conf/.env", 1, "2"),
        ("printf 3 > experiments/data/b", 1, "23"),
        ("touch experiments/note", 1, "23"),
        ("export SPEED=fast", 1, "23 fast"),
        ("rm experiments/note experiments/data/b", 0, "2"),
    ] {
        assert_has(&run(change), &format!(": {executed} executed"));
        assert_eq!(lab.column("v"), value, "{change}");
    }
    assert_has(&lab.read("reports/e/index.html"), "were not observed");
}

#[test]
fn a_spec_can_ask_for_it() {
    let lab = Lab::with(&printing("sh, s.sh", "observe: false"));
    assert_is_wide(&lab, &|change| lab.sh(&format!("{change}; tempolab run")));
    assert_has(&lab.sh("touch experiments/new; tempolab run --dry-run"), "(new changed)");
}

/// The system grants a process one such filter, so a tempolab that is itself observed gets none.
#[test]
#[cfg(target_os = "linux")]
fn a_refused_filter_leads_to_it() {
    let lab = Lab::with(&printing("sh, s.sh", ""));
    lab.write(
        "outer/e.yaml",
        "title: T\nsolvers: [{command: [sh, -c, 'cd ..; tempolab run > said'], parse: {}}]",
    );
    let run = |change: &str| {
        lab.sh(&format!("{change}; cd outer; tempolab run --force > /dev/null; cat ../said"))
    };
    assert_is_wide(&lab, &run);
}

#[test]
fn tempolab_s_own_output_beside_the_spec_does_not_count() {
    let lab = Lab::with(&printing("echo, v 1", "observe: false"));
    let inside = "cd experiments; export TEMPOLAB_CACHE=cache";
    assert_eq!([(); 2].map(|()| lab.executed_after(inside)), [1, 0]);
}

#[test]
fn the_program_s_installation_and_what_its_words_name_count() {
    if !has("python3 -c 'import venv'", "an installation, for want of Python") {
        return;
    }
    let lab = Lab::with(&printing("../env/bin/python, ../code/s.py", "observe: false"));
    lab.write("code/s.py", "import helper, lib\nprint('v', helper.V, lib.V)");
    let lib = "$(echo env/lib/python*/site-packages)/lib.py";
    lab.sh(&format!("python3 -m venv --without-pip env; echo V=1 | tee code/helper.py > {lib}"));
    assert_eq!((lab.executed(""), lab.executed("")), (1, 0));
    let reason = lab.sh(&format!("echo V=22 > {lib}; tempolab run --dry-run"));
    assert_has(&reason, "the installation of ../env/bin/python changed");
    assert_eq!((lab.executed(""), lab.executed_after("echo V=22 > code/helper.py")), (1, 1));
    assert_eq!(lab.column("v"), "22 22");
}

#[test]
fn runs_that_write_in_the_folder_take_turns() {
    let lab = Lab::with(&printing("sh, s.sh, '{n}'", "observe: false, with: {n: [1, 2, 3, 4]}"));
    lab.write("experiments/s.sh", "echo $1 > tmp; sleep 0.1; echo v $(cat tmp); rm -f tmp");
    lab.exits(0, "run --jobs 3");
    assert_eq!((lab.column("v"), lab.executed("")), ("1 2 3 4".into(), 0));
}

#[test]
fn a_build_that_is_not_observed_runs_each_time_unless_it_has_depends() {
    for (depends, builds) in [("", 3), (", depends: [source]", 2)] {
        let lab = Lab::with(&printing(
            "sh, made",
            &format!("observe: false, build: [sh, build.sh]{depends}"),
        ));
        lab.write("experiments/build.sh", "echo >> ../builds; cat source header > made");
        lab.sh("cd experiments; printf 'echo v ' > source; echo 1 > header");
        assert_eq!(
            [lab.executed(""), lab.executed(""), lab.executed_after("echo 2 > experiments/header")],
            [1, 0, 1]
        );
        assert_eq!((lab.column("v"), lab.lines("builds").len()), ("2".into(), builds));
    }
}
