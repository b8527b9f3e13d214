//! No claim, macro, finding or table takes part of the rows for the whole.

use std::{path::Path, sync::Arc};

use tempolab_core::{Value, digest::Digest};
use tempolab_spec::{
    Context, Presence, Specs, Survey, Variant,
    analysis::{Verdict, judge},
    datasets::Datasets,
    results::{Outcome, Sheet},
};

use crate::lab::{Lab, ROOT, assert_has, printing};

/// v is n, and the run for 3 never ends unless the file `quick` is there.
fn three_runs(rest: &str) -> Lab {
    let solvers = printing("sh, s.sh, '{n}'", "label: a, with: {n: [1, 2, 3]}");
    let lab = Lab::with(&format!("limits: {{time: 1s}}\n{solvers}{rest}"));
    lab.write("experiments/s.sh", "[ $1 != 3 ] || [ -e quick ] || sleep 600; echo v $1");
    lab
}

#[test]
fn an_aggregate_is_known_only_as_far_as_the_rows_bound_it() {
    let lab = three_runs(
        "claims:
  - {says: S, check: max(v) >= 3}
  - {says: S, check: sum(v) == 6}
  - {says: S, check: mean(v) >= 2}
  - {says: S, published: {sum(v): 6}}
  - {says: S, check: any(v == 3)}
  - {says: S, check: max(v) >= 1}
  - {says: S, check: mean(v) >= 1}
  - {says: S, check: solved() >= 2}",
    );
    let open = ["not run"; 5].join(", ");
    lab.exits(0, "run --only n=1");
    assert_eq!(lab.verdicts(), format!("{open}, holds, holds in part, not run"));
    assert_has(
        &lab.exits(0, "run").err,
        "claim is not settled: experiments/e.yaml: S\n  False so far: sum(v) is 3.",
    );
    assert_eq!(lab.verdicts(), format!("{open}, holds, holds in part, holds"));
    assert_has(&lab.read("reports/e/index.html"), "those settle it, whatever the others give");
    lab.write("experiments/quick", "");
    lab.exits(0, "run --strict");
    assert_eq!(lab.verdicts(), ["holds"; 8].join(", "));
}

#[test]
fn a_timeout_makes_no_erratum_of_a_true_statement() {
    let lab = three_runs("claims: [{says: S, check: max(v) == 3, erratum: max(v) == 2}]");
    lab.exits(0, "run");
    assert_eq!(lab.verdicts(), "not run");
    lab.write("experiments/quick", "");
    assert_has(&lab.exits(1, "run").err, "The correction does not hold");
}

#[test]
fn a_macro_or_a_cell_does_not_give_the_survivors_value_as_the_whole() {
    let lab = three_runs(
        "macros: {Slowest: {value: max(wall_time), unit: ms}, Solved: solved(), Most: {value: max(v), where: status == 'ok'}}
finding: No run takes more than {{Slowest}} ms.
report: [{id: t, table: {most: max(v), runs: count()}}, {id: u, table: {runs: count()}, where: v > 1}]",
    );
    assert_has(
        &lab.exits(1, "run --strict").err,
        "the macro `Slowest` has no one number: its rows do not settle it (timeout)",
    );
    assert!(!lab.read("reports/e/index.html").contains("<p>No run takes"));
    for command in [r"{\Slowest}{??}", r"{\Solved}{2}", r"{\Most}{2}"] {
        assert_has(&lab.read("reports/e/macros.tex"), command);
    }
    assert_eq!(lab.read("reports/e/t.csv"), "solver,most,most unsolved,runs\na,2,timeout,3\n");
    assert_has(&lab.read("reports/e/u.csv"), "a,2,timeout");
}

#[test]
fn a_row_to_which_where_does_not_apply_stays_planned() {
    let lab = Lab::with(
        "finding: All is well.
instances:
  - {name: small, generator: grid, with: {width: 3, contacts: 50}}
  - {name: large, generator: grid, with: {width: 9, contacts: 500}}
  - {name: rnd, generator: random-simple, with: {vertices: 50, density: 0.2}}
solvers: [{label: mine, solver: foremost}, {label: exact, solver: foremost, where: name == 'small'}]
claims:
  - {says: S, solver: mine, where: width < 5, check: vertices < 10}
  - {says: S, solver: mine, where: exact.reached > 0, check: vertices < 10}
  - {says: S, solver: exact, published: {small: {vertices: 9}, large: {vertices: 123456}}}
  - {says: S, solver: mine, where: name != 'rnd' and width < 5, check: vertices < 10}",
    );
    assert_has(
        &lab.exits(1, "run --strict").err,
        "Covers 1 of 2 planned rows (not covered: 1 published with no run)",
    );
    assert_eq!(lab.verdicts(), "holds in part, holds in part, holds in part, holds");
    assert!(!lab.read("reports/e/index.html").contains("<p>All is well"));
}

#[test]
fn an_outdated_result_settles_nothing() {
    let solvers = printing("sh, s.sh", "with: {n: [1, 2]}");
    let lab = Lab::with(&format!(
        "finding: All is well.\nmacros: {{Most: max(v)}}\n{solvers}claims: [{{says: S, check: v == 1}}, {{says: S, check: v == 2}}]"
    ));
    lab.write("experiments/s.sh", "echo v 1");
    lab.exits(1, "run");
    lab.write("experiments/s.sh", "echo v 2");
    assert_has(&lab.exits(0, "report").err, "not covered: 2 out of date");
    assert_eq!(lab.verdicts(), "holds in part, not run");
    assert!(!lab.read("reports/e/index.html").contains("<p>All is well"));
    assert_has(&lab.read("reports/e/macros.tex"), "{??}");
    assert_has(&lab.read("reports/e/table-1.csv"), "out of date");
    lab.exits(1, "report --strict");
}

#[test]
fn times_from_two_machines_settle_no_comparison() {
    let first = "finding: All is well.\nsolvers:\n  - {label: a, command: [echo, v 1], parse: {v: 'v (.)'}}\n";
    let lab = Lab::with(first);
    lab.exits(0, "run");
    for (path, _) in lab.records("solve") {
        let text = std::fs::read_to_string(&path).unwrap();
        let (head, rest) = text.split_once('\n').unwrap();
        let name = path.file_name().unwrap().to_str().unwrap();
        let sum = |rest: &str| Digest::of(format!("{name}{rest}").as_bytes()).to_string();
        assert_has(head, &sum(rest));
        let moved = rest.replace("\"processor\":\"", "\"processor\":\"Another ");
        std::fs::write(&path, format!("{}\n{moved}", head.replace(&sum(rest), &sum(&moved))))
            .unwrap();
    }
    lab.spec(&format!(
        "{first}  - {{label: b, command: [sh, -c, sleep 0.3; echo v 1], parse: {{v: 'v (.)'}}}}
derive: {{gain: b.wall_time / wall_time}}
claims:
  - {{says: S, solver: a, check: wall_time < b.wall_time + 99}}
  - {{says: S, solver: a, check: gain < 0}}
  - {{says: S, check: mean(wall_time) < 99}}
  - {{says: S, check: wall_time < 99}}
  - {{says: S, solver: a, check: v == b.v}}"
    ));
    assert_has(&lab.exits(0, "run").err, "1 timed on different machines");
    assert_eq!(lab.verdicts(), "holds in part, not run, holds in part, holds, holds");
    assert!(!lab.read("reports/e/index.html").contains("<p>All is well"));
    lab.edit("experiments/e.yaml", "gain < 0", "gain > 0 and v == 2");
    lab.exits(1, "run");
}

#[test]
fn stored_results_stay_on_the_page_when_their_data_is_gone() {
    let lab = Lab::with(
        "instances: [{dataset: ward}]\nsolvers: [reachability, {solver: journey, bind: {max_wait: last_time}}]
claims: [{says: S, solver: reachability, check: pairs > 0}]",
    );
    let table = "u,v,t\ns,a,1\na,y,2\n";
    let sum = Digest::of(table.as_bytes());
    lab.write(
        "list.yaml",
        format!("version: 1\ndatasets: {{ward: {{about: A, citation: C, terms: T, kind: contacts, files: [{{url: 'https://example.org/ward.csv', sha256: {sum}}}]}}}}"),
    );
    let run = "run --datasets list.yaml --data data";
    lab.exits(0, run);
    lab.exits(1, &format!("{run} --strict"));
    lab.write("data/ward.csv", table);
    lab.exits(0, &format!("{run} --strict"));
    let rows = lab.read("reports/e/results.csv");
    lab.sh("rm -r data");
    assert_has(&lab.exits(1, &format!("{run} --strict")).err, "some data is missing");
    assert_eq!((lab.read("reports/e/results.csv"), lab.verdicts()), (rows, "holds".to_owned()));
}

#[test]
fn every_trial_is_judged() {
    let solvers = printing("sh, s.sh", "trials: 3");
    let lab = Lab::with(&format!(
        "finding: Always 1.\nmacros: {{Most: max(v)}}\n{solvers}claims: [{{says: S, check: v == 1}}, {{says: S, check: max(v) <= 3}}]"
    ));
    lab.write("experiments/s.sh", r#"echo >> "$UNSEEN/calls"; echo v $(wc -l < "$UNSEEN/calls")"#);
    assert_has(&lab.exits(1, "run --jobs 1").err, "where v is 2. That is in trial 2.");
    assert_eq!(lab.verdicts(), "fails, holds");
    assert_has(
        &lab.read("reports/e/macros.tex"),
        "{??} % its rows do not settle it (trials differ)",
    );
    assert_has(&lab.read("reports/e/table-1.csv"), "trials differ");
}

#[test]
fn one_replayed_run_does_not_refute_a_theorem() {
    let lab = Lab::new();
    lab.exits(0, "init --papers .");
    let ran =
        lab.exits(0, "run experiments/casteigts/theorem-5.yaml --json --only auto,name=pigeons");
    assert_eq!([&ran.json()["executed"], &ran.json()["verdicts"]["fails"]], [1, 0]);
}

/// Each experiment is judged on single rows of the reference report, spread evenly over its runs.
#[test]
fn no_shipped_claim_fails_on_a_single_run() {
    const TRIED: usize = 25;
    let (lab, root) = (Lab::new(), Path::new(ROOT));
    let datasets = Datasets::new(&lab.path("no data"), None).unwrap();
    let context = Context::new(tempolab_testing::catalog(), &datasets, None, Presence::Required);
    let specs = Specs::read(&[root.join("experiments")], &context).unwrap();
    let project = Survey::default().expand(&specs, Variant::default(), &|_| None).unwrap();
    let mut judged_experiments = 0;
    for experiment in project.experiments.iter().filter(|it| !it.has_pending()) {
        let rows =
            lab.rows_of(&format!("{ROOT}/reports/reference/{}/results.csv", experiment.name));
        assert_eq!(rows.len(), experiment.runs.len(), "{}", experiment.name);
        let solved = rows.iter().enumerate().filter(|(_, row)| row["status"] == "ok");
        for (index, row) in solved.step_by(rows.len().div_ceil(TRIED)) {
            let cells = row.iter().filter(|(_, text)| !text.is_empty());
            let metrics = cells.map(|(name, text)| (name.clone(), Value::printed(text))).collect();
            let checked = serde_json::from_value(row["checked"].as_str().into()).unwrap();
            let mut outcomes = vec![None; rows.len()];
            outcomes[index] = Some(Arc::new(Outcome { metrics, checked, ..Outcome::ok() }));
            for it in judge(&Sheet::new(experiment, outcomes)).claims {
                let says = &it.claim.statement.says;
                assert_ne!(it.verdict, Verdict::Fails, "{}, row {index}: {says}", experiment.name);
            }
        }
        judged_experiments += 1;
    }
    assert!(judged_experiments > 70, "{judged_experiments}");
}
