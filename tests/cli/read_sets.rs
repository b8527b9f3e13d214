//! Every change that an observed program can see reruns it, and nothing else does.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::lab::{Lab, assert_has, finish, has, printing, wait_for};

fn has_python() -> bool {
    has("python3 -V", "the read sets of Python, for want of it")
}

fn has_compiler() -> bool {
    has("cc --version && make --version", "the read sets of C, for want of cc or make")
}

/// A lab whose one solver is the shell script `script`.
fn script(script: &str) -> Lab {
    let lab = Lab::with(&printing("sh, s.sh", ""));
    lab.write("experiments/s.sh", script);
    lab
}

/// Asserts that after `change` in the spec's folder, a dry run gives `reason` and a run gives `value`.
#[track_caller]
fn assert_reruns(lab: &Lab, change: &str, reason: &str, value: &str) {
    let said =
        lab.sh(&format!("cd experiments; {change}; cd ..; tempolab run --dry-run; tempolab run"));
    assert_has(&said, &format!("1 run ({reason} changed)"));
    assert_has(&said, "1 executed");
    assert_eq!(lab.column("v"), value);
}

#[test]
fn a_file_counts_whether_it_was_read_started_looked_up_or_absent() {
    let lab =
        script("echo v $(cat conf/.env) $(sh inner.sh) $(test -e flag && echo flag) $(cat link)");
    lab.sh("cd experiments; mkdir conf; echo 1 | tee conf/.env > a; echo 2 > b; ln -s a link; echo echo 1 > inner.sh");
    assert_eq!((lab.executed(""), lab.executed(""), lab.column("v")), (1, 0, "1 1 1".into()));
    assert_reruns(&lab, "echo 2 > conf/.env", "conf/.env", "2 1 1");
    assert_reruns(&lab, "echo echo 2 > inner.sh", "inner.sh", "2 2 1");
    assert_reruns(&lab, "touch flag", "flag", "2 2 flag 1");
    assert_reruns(&lab, "ln -sf b link", "link", "2 2 flag 2");
    assert_eq!(
        lab.executed_after("cd experiments; touch s.sh note other.sh conf/x; echo 3 > a; cd .."),
        0
    );
    assert_has(&lab.read("reports/e/index.html"), "were observed.");

    lab.write("experiments/conf/.env", "3");
    assert_has(&lab.exits(0, "show").out, "out of date: conf/.env changed");
    assert_eq!(
        lab.executed_after("cd experiments; echo 1 | tee conf/.env > a; ln -sf a link; cd .."),
        1
    );
    assert_eq!(
        (
            lab.executed_after("rm experiments/flag; echo echo 1 > experiments/inner.sh"),
            lab.column("v")
        ),
        (0, "1 1 1".into())
    );
}

#[test]
fn a_folder_counts_by_what_is_read_of_it() {
    let lab = Lab::with(&printing("sh, s.sh, big", ""));
    lab.write("experiments/s.sh", "echo v $(cat $1/1 data/*.txt) $(cd current; cat x)");
    lab.sh("cd experiments; mkdir big data one two; (cd big; seq 20001 | xargs touch; echo 1 > 1)
        echo a > data/a.txt; echo 1 > one/x; echo 2 > two/x; ln -s one current");
    assert_eq!((lab.executed(""), lab.executed_after("echo 2 > experiments/big/2")), (1, 0));
    assert_reruns(&lab, "echo 2 > big/1", "big/1", "2 a 1");
    assert_reruns(&lab, "echo b > data/b.txt", "data/b.txt", "2 a b 1");
    assert_reruns(&lab, "ln -sfn two current", "current", "2 a b 2");
    assert_reruns(&lab, r"echo c > data/$(printf '\351').txt", "data/\u{fffd}.txt", "2 a b c 2");
    assert_eq!(lab.executed(""), 0);
}

#[test]
fn a_side_file_of_an_instance_counts_for_that_instance_alone() {
    let lab = Lab::with(&format!(
        "instances: [{{file: 'in/*.graph', format: raw}}]\n{}",
        printing("sh, s.sh, '{instance}'", "")
    ));
    lab.write("experiments/s.sh", "echo v $(cat ${1%.graph}.xyz)");
    lab.sh("mkdir experiments/in; cd experiments/in; echo 1 | tee a.graph a.xyz b.graph > b.xyz");
    assert_eq!((lab.executed(""), lab.executed_after("echo 22 > experiments/in/b.xyz")), (2, 1));
    assert_eq!(lab.column("v"), "1 22");
}

#[test]
fn python_s_modules_count_and_what_is_merely_beside_them_does_not() {
    if !has_python() {
        return;
    }
    let lab = Lab::with(&printing("python3, s.py", ""));
    lab.write("experiments/helper.py", "V = 1");
    lab.write(
        "experiments/s.py",
        "import helper, csv, pathlib\ntry: import fast\nexcept ImportError: fast = None\n\
         data = pathlib.Path(__file__).resolve().parent / 'data'\nassert data.exists() and data.is_dir()\n\
         print('v', helper.V, bool(fast), hasattr(csv, 'mine'), len(list(data.glob('*.txt'))))",
    );
    lab.write("experiments/data/none", "");
    assert_eq!(lab.executed(""), 1);
    let beside = "cd experiments; touch notes.md other.py utils.py _more.yaml; mkdir plots; rm -r __pycache__; cd ..";
    assert_eq!(lab.executed_after(beside), 0);
    lab.executed("--force");
    // Python by itself takes its bytecode for current, if the size and the second are the same.
    let quick_edit = "touch -r helper.py date; printf 'V = 2' > helper.py; touch -r date helper.py";
    assert_reruns(&lab, quick_edit, "helper.py", "2 False False 0");
    assert_reruns(&lab, "touch fast.py", "fast.py", "2 True False 0");
    assert_reruns(&lab, "echo mine = 1 > csv.py", "csv.py", "2 True True 0");
    assert_reruns(&lab, "touch data/a.txt", "data/a.txt", "2 True True 1");
}

#[test]
fn python_that_reads_through_its_own_folder_sees_a_new_file_there() {
    if !has_python() {
        return;
    }
    let lab = Lab::with(&printing("python3, s.py", ""));
    lab.write("experiments/helper.py", "");
    lab.write("experiments/a.txt", "1");
    lab.write(
        "experiments/s.py",
        "import pathlib, helper\nprint('v', *sorted(it.read_text() for it in pathlib.Path(__file__).parent.glob('*.txt')))",
    );
    assert_eq!((lab.executed(""), lab.executed("")), (1, 0));
    assert_reruns(&lab, "printf 2 > b.txt", "b.txt", "1 2");
}

#[test]
fn a_listing_that_only_looks_like_an_import_counts_in_full() {
    if !has_python() {
        return;
    }
    let lab = Lab::with(&printing("python3, s.py", ""));
    lab.sh("cd experiments; mkdir rules data out; touch rules/a.py data/a.txt data/get.py");
    lab.write(
        "experiments/s.py",
        "import pathlib\nhere = pathlib.Path(__file__).parent\nassert (here / 'rules').is_dir()\n\
         rules = sum(it.is_file() for it in (here / 'rules').glob('*.py'))\nassert (here / 'data').exists()\n\
         data = list((here / 'data').glob('*.txt'))\nassert (here / 'out').is_dir()\nprint('v', rules, len(data))",
    );
    assert_eq!((lab.executed(""), lab.executed_after("touch experiments/note")), (1, 0));
    assert_reruns(&lab, "touch rules/b.py", "rules/b.py", "2 1");
    assert_reruns(&lab, "touch data/b.txt", "data/b.txt", "2 2");
}

#[test]
fn a_note_counts_neither_beside_a_package_nor_in_a_search_for_plug_ins() {
    if !has_python() {
        return;
    }
    for command in ["python3, -m, mine", "python3, s.py"] {
        let lab = Lab::with(&printing(command, ""));
        lab.write("experiments/mine/__init__.py", "");
        for file in ["s.py", "mine/__main__.py"] {
            lab.write(
                &format!("experiments/{file}"),
                "import importlib.metadata as it\nit.entry_points(group='x')",
            );
        }
        assert_eq!(
            (lab.executed(""), lab.executed_after("touch experiments/note.md")),
            (1, 0),
            "{command}"
        );
    }
}

#[test]
fn what_a_run_makes_for_want_of_it_counts_once_it_is_edited() {
    let lab = script(
        "[ -e settings ] || echo 1 > settings; mkdir -p extra; echo v $(cat settings) $(ls extra)",
    );
    assert_eq!((lab.executed(""), lab.executed("")), (1, 0));
    assert_eq!(lab.executed_after("rm experiments/settings"), 0);
    assert_reruns(&lab, "echo 2 > settings", "settings", "2");
    assert_reruns(&lab, "touch extra/x", "extra/x", "2 x");
}

#[test]
fn a_raw_instance_counts_as_any_other_file_or_folder_does() {
    let lab = Lab::with(&format!(
        "instances: [{{file: i, format: raw}}]\n{}",
        printing("sh, s.sh, '{instance}'", "")
    ));
    lab.write("experiments/s.sh", "echo v $(ls -A $1) $(sh $1/x) $(readlink link)");
    lab.sh("cd experiments; mkdir i; echo 'echo $SOLVER_DEPTH' > i/x; ln -s a link");
    assert_eq!((lab.executed(""), lab.executed("")), (1, 0));
    assert_reruns(&lab, "touch i/.h", "i/.h", ".h x a");
    assert_reruns(&lab, "ln -sfn b link", "link", ".h x b");
    assert_reruns(&lab, "export SOLVER_DEPTH=5", "the variable SOLVER_DEPTH", ".h x 5 b");
}

#[test]
fn a_folder_that_a_build_has_made_counts_with_all_in_it() {
    let build =
        "build: [sh, -c, 'mkdir -p out draft; echo v 1 > draft/w; rm -rf made; mv draft made']";
    let lab = Lab::with(&printing("sh, -c, 'cd out && cat ../made/w'", build));
    for change in ["true", "echo v 9 > made/w", "rm -r made", "rmdir out"] {
        assert_has(&lab.sh(&format!("(cd experiments; {change}); tempolab run 2>&1")), "building");
        assert_eq!((lab.column("v"), lab.exits(0, "run").err), ("1".into(), String::new()));
    }
}

#[test]
fn a_variable_counts_if_its_name_is_in_the_words_or_in_a_file_that_was_read() {
    let lab = script("sh inner.sh");
    lab.write("experiments/inner.sh", "echo v ${SPEED:-none} # $SSH_TTY $DISPLAY");
    assert_eq!((lab.executed(""), lab.column("v")), (1, "none".into()));
    assert_eq!(
        lab.executed_after("export UNHEARD_OF=1 SPEEDY=1 SSH_TTY=1 DISPLAY=1 PATH=$LAB/none:$PATH"),
        0
    );
    assert_reruns(&lab, "export SPEED=fast", "the variable SPEED", "fast");
    assert_eq!((lab.executed(""), lab.column("v")), (0, "none".into()));
    assert_has(&lab.sh("SPEED=slow tempolab show"), "out of date: the variable SPEED changed");

    lab.write("bin/sh", "#!/bin/sh\necho v other");
    assert_reruns(&lab, "chmod +x ../bin/sh; PATH=$LAB/bin:$PATH", "where sh is found", "other");
}

#[test]
fn a_program_that_a_script_starts_counts_by_where_it_is_found() {
    let lab = script("tool");
    lab.sh("mkdir early late new; for it in late new; do printf '#!/bin/sh\\necho v %s' $it > $it/tool; chmod +x $it/tool; done");
    let path = "PATH=$LAB/early:$LAB/late:$PATH";
    assert_eq!((lab.executed_after(path), lab.executed_after(path)), (1, 0));
    assert_reruns(&lab, "PATH=$LAB/new:$PATH", "where tool is found", "new");
    assert_eq!(lab.executed_after(&format!("{path}; cp new/tool early")), 1);
}

#[test]
fn a_build_runs_again_when_what_it_read_has_changed_or_what_it_made_is_gone() {
    if !has_compiler() {
        return;
    }
    let lab = Lab::with(&printing("sh, -c, exec ./main", "build: [make, -s]"));
    lab.write("experiments/Makefile", "main: main.c v.h libv.so\n\tcc main.c -L. -lv -Wl,--enable-new-dtags,-rpath,. -o main\nlibv.so: lib.c\n\tcc -shared -fPIC lib.c -o libv.so\n");
    lab.write("experiments/v.h", "#define V 1");
    lab.write("experiments/lib.c", "int v() { return 1; }");
    lab.write(
        "experiments/main.c",
        "#include <stdio.h>\n#include <stdlib.h>\n#include \"v.h\"\nint v();\nint main() { printf(\"v %d %d %d\", V, v(), !!getenv(\"QUICKLY\")); }",
    );
    // The first build that tempolab sees does nothing but look at dates.
    lab.sh("cd experiments; make -s");
    assert_has(&lab.exits(0, "run").err, "building: make -s");
    assert_eq!(lab.exits(0, "run").err, "");
    assert_reruns(&lab, "echo '#define V 2' > v.h", "v.h", "2 1 0");
    assert_reruns(&lab, "sed -i s/1/2/ lib.c", "lib.c", "2 2 0");
    lab.sh("rm experiments/main");
    let ran = lab.exits(0, "run --json");
    assert_eq!(
        (ran.err.as_str(), ran.json()["executed"].as_u64()),
        ("building: make -s\n", Some(0))
    );
    assert_eq!((lab.executed_after("export QUICKLY=1"), lab.column("v")), (1, "2 2 1".into()));
    let other =
        "mkdir other; echo 'int v() { return 3; }' | cc -shared -fPIC -xc - -o other/libv.so";
    assert_eq!(
        (
            lab.executed_after(&format!("{other}; export LD_LIBRARY_PATH=$LAB/other")),
            lab.column("v")
        ),
        (1, "2 3 0".into())
    );
}

#[test]
fn a_static_program_is_observed_too() {
    if !has_compiler() {
        return;
    }
    let lab = Lab::with(&printing("./main", "build: [cc, -static, main.c, -o, main]"));
    lab.write(
        "experiments/main.c",
        "#include <stdio.h>\nint main() { printf(\"v %c\", getc(fopen(\"in\", \"r\"))); }",
    );
    lab.write("experiments/in", "1");
    assert_eq!((lab.executed(""), lab.executed("")), (1, 0));
    assert_reruns(&lab, "echo 2 > in", "in", "2");
}

#[test]
fn what_a_run_makes_itself_does_not_count_but_what_it_read_first_does() {
    let lab = script(
        "echo >> log; mkdir -p out; echo 1 > out/a; mv out/a out/b; t=$(mktemp); cp out/b $t; cp $t /dev/stdout; rm $t; chmod +x s.sh; echo v 1",
    );
    lab.sh("chmod +x experiments/s.sh; tempolab run > said; rm experiments/log");
    assert_eq!(lab.exits(0, "run --force").err, "");
    assert_has(&lab.sh("tempolab run > said; cat said"), "0 executed");

    lab.write("experiments/s.sh", "n=$(cat count); echo $((n + 1)) > count; echo v $n");
    lab.write("experiments/count", "1\n");
    assert_eq!(
        [(); 2].map(|()| (lab.executed(""), lab.column("v"))),
        [(1, "1".into()), (1, "2".into())]
    );
}

#[test]
fn a_file_that_changes_during_a_run_is_named_and_its_result_is_not_reused() {
    let lab = script(
        "v=$(cat in); touch $UNSEEN/read; until [ -e $UNSEEN/go ]; do sleep 0.02; done; echo v $v $(cat in)",
    );
    lab.write("experiments/in", "1");
    let child = lab.start("run");
    wait_for("the first reading", || lab.path("read").exists());
    lab.sh("printf 22 > experiments/in; touch go");
    assert_has(&finish(child).err, "in changed while runs that read it were under way");
    assert_eq!((lab.executed(""), lab.column("v")), (1, "22 22".into()));
    assert_eq!(
        (lab.executed_after("printf 1 > experiments/in"), lab.column("v")),
        (1, "1 1".into())
    );
}

#[test]
fn runs_that_write_one_path_take_turns() {
    for write in ["echo $1 > tmp", "echo $1 1<> tmp"] {
        let lab =
            Lab::with(&(printing("sh, s.sh, '{n}'", "with: {n: [1, 2, 3, 4]}") + "trials: 2"));
        lab.write("experiments/s.sh", format!("{write}; sleep 0.1; echo v $(cat tmp)"));
        lab.write("experiments/tmp", "0\n");
        lab.exits(0, "run --jobs 3");
        assert_eq!(
            [lab.column("v"), lab.column("trials_differ")],
            ["1 2 3 4", "false false false false"]
        );
    }
}

#[test]
fn only_the_first_trial_is_observed_and_the_others_share_its_read_set() {
    let lab = script("grep Seccomp_filters /proc/self/status >> $UNSEEN/filters; echo v $(cat in)");
    lab.spec(&(printing("sh, s.sh", "") + "trials: 3"));
    lab.write("experiments/in", "1");
    assert_eq!((lab.executed("--jobs 3"), lab.executed("")), (1, 0));
    let filters = lab.lines("filters");
    assert!(filters[0] > filters[1] && filters[1] == filters[2], "{filters:?}");
    assert_reruns(&lab, "echo 2 > in", "in", "2");
    assert_eq!((lab.column("trials_differ"), lab.lines("filters").len()), ("false".into(), 6));
}

#[test]
fn a_signal_makes_no_call_fail() {
    let lab = script(
        "n=0; for i in $(seq 300); do true & for j in 1 2 3 4 5 6; do [ -e s.sh ] || n=$((n + 1)); done; done; echo v $n",
    );
    assert_eq!((lab.executed(""), lab.column("v")), (1, "0".into()));
    assert_has(&lab.read("reports/e/index.html"), "were observed.");
}

#[test]
fn calling_from_elsewhere_reruns_nothing_and_a_copy_heeds_its_original() {
    let lab = Lab::with(&format!(
        "instances: [{{file: i.csv}}]\n{}",
        printing("sh, s.sh, '{instance}'", "")
    ));
    lab.write("experiments/i.csv", "u,v,t\ns,y,1\n");
    lab.write("experiments/s.sh", format!("echo v $(cat ../near {})", lab.path("far").display()));
    lab.sh("echo 1 | tee near > far");
    assert_eq!(lab.executed(""), 1);
    let elsewhere = "cd experiments; export TEMPOLAB_CACHE=../.tempolab/cache";
    assert_has(&lab.sh(&format!("{elsewhere}; tempolab report --strict")), "1 cached");
    assert_eq!(lab.executed_after(elsewhere), 0);
    assert_eq!(
        lab.executed_after("mkdir copy; cp -R experiments near far .tempolab copy; cd copy"),
        0
    );
    assert_eq!(lab.executed_after("echo 2 > far; cd copy"), 1);
}

#[test]
fn the_same_words_in_two_folders_are_two_programs() {
    let lab = Lab::new();
    for folder in ["1", "2", "3"] {
        lab.write(
            &format!("experiments/{folder}/e.yaml"),
            format!("title: T\n{}", printing("sh, s.sh", "")),
        );
        lab.write(&format!("experiments/{folder}/s.sh"), format!("echo v {folder}"));
    }
    assert_eq!(lab.executed("--only 1 --only 2"), 2);
    lab.sh("rm experiments/*/s.sh; tempolab report");
    let values = ["1", "2", "3"].map(|it| {
        lab.rows_of(&format!("reports/{it}/e/results.csv")).first().map(|row| row["v"].clone())
    });
    assert_eq!(values.map(Option::unwrap_or_default), ["1", "2", ""]);
}

#[test]
fn generators_and_checkers_have_read_sets_too() {
    let lab = Lab::with(
        "instances: [{command: [sh, gen.sh]}]\nsolvers: [{solver: foremost, check: [sh, check.sh]}]",
    );
    lab.sh(r"cd experiments; echo cat rows > gen.sh; echo cat word > check.sh; printf 'u,v,t\ns,y,1\n' > rows; echo no > word");
    assert_eq!((lab.executed(""), lab.executed_after("sed -i s/1/5/ experiments/rows")), (1, 1));
    assert_eq!(lab.column("arrival"), "5");
    lab.sh("rm experiments/word");
    assert_has(&lab.exits(1, "run").err, "cat: word: No such file");
}

#[test]
fn under_random_edits_a_cached_result_is_the_fresh_one() {
    const FILES: [&str; 10] = [
        "a",
        "b",
        "c",
        "flag",
        "note",
        "data/a.txt",
        "data/b.txt",
        "data/x",
        "early/tool",
        "late/tool",
    ];
    let program = "next=$(cat a); test -e flag && next=c; echo $next > scratch
        echo v $(cat $(cat scratch) data/*.txt) $(PATH=early:late tool) $WORD";
    let mut counts = [0, 0];
    for (seed, observe) in [(1, true), (2, true), (3, true), (4, false)] {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let lab = Lab::with(&printing("sh, s.sh", &format!("observe: {observe}")));
        lab.write("experiments/s.sh", program);
        let mut word = "a";
        for step in 0..40 {
            let file = format!("experiments/{}", FILES[rng.random_range(0..FILES.len())]);
            let value = ["a", "b", "c"][rng.random_range(0..3)];
            match rng.random_range(0..6) {
                0 => word = value,
                1 | 2 => drop(std::fs::remove_file(lab.path(&file))),
                _ if file.ends_with("tool") => lab.write(&file, format!("#!/bin/sh\necho {value}")),
                _ => lab.write(&file, value),
            }
            let before = format!("chmod +x experiments/*/tool 2>&- || true; export WORD={word}");
            counts[lab.executed_after(&before) as usize] += 1;
            let fresh = lab.sh(&format!("{before}; cd experiments; sh s.sh 2>&-"));
            assert_eq!(format!("v {}", lab.column("v")), fresh.trim(), "seed {seed}, step {step}");
        }
    }
    assert!(counts.iter().all(|&count| count > 30), "both must happen: {counts:?}");
}
