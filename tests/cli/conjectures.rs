//! Enumerations, shrinking and search, through the program.

use std::collections::BTreeMap;

use nix::sys::signal::Signal;

use crate::{
    exports::{has_latex, typeset},
    lab::{Lab, assert_has, files_under, finish, has, signal, wait_for},
};

const SOLVERS: &str = "solvers:
  - {solver: restless-walk, label: walk, with: {delta: 1}}
  - {solver: restless, label: path, with: {delta: 1}}\n";
const FALSE: &str = "claims: [{says: Only if., solver: path, check: found == walk.found}]\n";
const TRUE: &str = "claims: [{says: If., solver: path, check: walk.found or not found}]\n";
const EVERY: &str =
    "instances: [{enumerate: contacts, with: {vertices: 4, lifetime: 3, max_contacts: 3}}]\n";
const DRAWN: &str = "instances: [{generator: complete, with: {vertices: 6, contacts: 8, lifetime: 6}, repeat: 150}]\n";

fn page(lab: &Lab) -> String {
    lab.read("reports/e/index.html")
}

fn coverages(lab: &Lab) -> Vec<String> {
    let summary: serde_json::Value =
        serde_json::from_str(&lab.read("reports/e/report.json")).unwrap();
    let claims = summary["claims"].as_array().unwrap().iter();
    claims.map(|claim| format!("{} {}", claim["verdict"], claim["coverage"])).collect()
}

fn shards(lab: &Lab) -> Vec<std::path::PathBuf> {
    let is_shard = |path: &std::path::PathBuf| {
        std::fs::read_to_string(path).is_ok_and(|record| record.contains("\"shard\":"))
    };
    let store = lab.path(".tempolab/cache");
    if store.exists() {
        files_under(&store).into_iter().filter(is_shard).collect()
    } else {
        Vec::new()
    }
}

#[test]
fn a_claim_holds_on_all_and_a_counterexample_is_a_least_one() {
    let lab = Lab::with(&format!("{EVERY}{SOLVERS}{TRUE}"));
    assert_has(&lab.exits(0, "run --dry-run").out, "536 instances");
    lab.exits(0, "run --strict");
    assert_has(&page(&lab), "It holds on all 536 instances.");
    assert_eq!(lab.executed(""), 0);

    lab.spec(&format!("{EVERY}{SOLVERS}{FALSE}"));
    let told = lab.exits(1, "run").err;
    assert_has(&told, "member = s-v2@1 v2-v3@2 y-v2@3");
    assert_has(&told, "tempolab shrink experiments/e.yaml");
    assert!(!page(&lab).contains("holds on all"));
    let replay = told.lines().find_map(|line| line.trim().strip_prefix("replay: ")).unwrap();
    assert_has(&lab.sh(&format!("! {replay} 2>&1")), "contradicted once");
}

#[test]
fn a_papers_page_names_the_largest_family_that_bears_a_result_out() {
    let spec = |check: &str| {
        format!(
            "instances: [{{enumerate: contacts, with: {{vertices: [3, 4, 2], lifetime: 3, max_contacts: 3}}}}]
{SOLVERS}claims: [{{says: A., source: Lemma 1, solver: path, where: contacts > 0, check: {check}}}]\n"
        )
    };
    let lab = Lab::with(&spec("walk.found or not found"));
    let paper = "title: P\nauthors: A\ncontents: [{item: Lemma 1, experiments: [e]}]\n";
    lab.write("experiments/_paper.yaml", paper);
    lab.exits(0, "run --strict");
    let family = "contacts with vertices = 4, lifetime = 3, max_contacts = 3, where contacts";
    assert_has(&lab.read("reports/paper.html"), &format!("Tried in full:</b> {family}"));

    lab.spec(&spec("found == walk.found"));
    lab.exits(1, "run");
    assert!(!lab.read("reports/paper.html").contains("Tried in full"));
}

/// A `bind` on a fact gives each instance runs of its own, which is the slow and plain way.
#[test]
fn classes_give_what_a_run_on_each_instance_gives() {
    let spec = |bind: &str| {
        format!(
            "instances: [{{enumerate: contacts, with: {{vertices: 4, lifetime: 3, max_contacts: 3}}}}]
solvers:
  - {{solver: restless-walk, label: walk, bind: {{delta: '{bind}'}}}}
  - {{solver: restless, label: path, with: {{delta: 1}}}}
derive:
  usual: {{value: mean(hops), solver: walk, where: found, by: [edges]}}
claims:
  - {{says: A., solver: path, check: found == walk.found}}
  - {{says: B., solver: walk, where: found, check: hops <= usual + 1}}
  - {{says: C., solver: path, by: [contacts], check: count() > 20 and sum(found) < solved()}}
  - {{says: D., solver: path, check: hops <= 3}}
report:
  - table: {{n: count(), yes: sum(found), share: mean(found), first: min(edges), any: any(found), all: all(found)}}
    by: [contacts]
  - {{table: {{hops: mean(hops), total: sum(hops * last_time), where: 'argmax(edges, hops)'}}, where: found}}\n"
        )
    };
    let [by_class, by_run] = ["1", "min(1, edges + 1)"].map(|bind| {
        let lab = Lab::with(&spec(bind));
        lab.exits(1, "run");
        let rows = lab.rows_of("reports/e/results.csv").len();
        (
            rows,
            coverages(&lab),
            lab.read("reports/e/table-1.csv"),
            lab.read("reports/e/table-2.csv"),
        )
    });
    assert!(by_class.0 < 200 && by_run.0 == 2 * 536, "{} {}", by_class.0, by_run.0);
    assert_eq!((by_class.1, by_class.2, by_class.3), (by_run.1, by_run.2, by_run.3));
}

#[test]
fn a_shard_that_is_missing_or_out_of_date_settles_nothing() {
    let spec = "instances: [{enumerate: restless-sat, with: {variables: 2, clauses: 3}}]
solvers: [{solver: restless, with: {delta: 1}}]
claims: [{says: Right., where: clauses == 2, check: found == solvable}, {says: Few., check: count() <= 93}]\n";
    let mut lab = Lab::with(spec);
    lab.exits(0, "run --strict");
    assert_has(&page(&lab), "It holds on all 28 instances");
    let all = shards(&lab);
    assert_eq!(all.len(), 4);
    for shard in all {
        std::fs::remove_file(shard).unwrap();
        lab.exits(1, "report --strict");
        assert!(
            !lab.verdicts().split(' ').all(|word| word == "holds")
                && !page(&lab).contains("holds on all")
        );
        lab.exits(0, "run --strict");
    }
    lab.exits(0, "cache gc experiments");
    lab.exits(0, "pack experiments --out all.zip");
    lab.exits(0, "unpack all.zip --cache other");
    lab.exits(0, "report --strict --cache other");

    lab.rebuild(&lab.fingerprints(&["instance"]));
    lab.exits(1, "report --strict");
    assert!(!page(&lab).contains("holds on all"));
}

#[test]
fn a_killed_run_goes_on_and_any_number_of_jobs_gives_the_same() {
    let spec = "instances: [{enumerate: simple, with: {vertices: 5, rooted: true}}]
solvers: [{solver: spanner, with: {max_size: 5}}]
report: [{table: [count(), sum(found)], by: [edges]}]\n";
    let (killed, whole) = (Lab::with(spec), Lab::with(spec));
    let run = killed.start("run --jobs 1");
    wait_for("a shard", || !shards(&killed).is_empty());
    signal(&run, Signal::SIGKILL);
    finish(run);
    let done = shards(&killed).into_iter().filter(|path| path.extension().is_none());
    let done: BTreeMap<_, _> =
        done.filter_map(|path| Some((path.clone(), std::fs::read(path).ok()?))).collect();
    killed.exits(0, "run --jobs 1");
    assert!(
        done.iter().all(|(path, record)| std::fs::read(path).ok().is_none_or(|now| now == *record))
    );
    whole.exits(0, "run --jobs 3");
    assert_eq!(killed.read("reports/e/results.csv"), whole.read("reports/e/results.csv"));
}

#[test]
fn a_fault_names_its_instance() {
    let lab = Lab::of_example("faulty");
    for (fault, code, told) in [
        ("panic", 1, "a broken invariant"),
        ("overflow", 1, "crashed"),
        ("lie", 1, "that is not two"),
        ("hang", 0, "1 timeout"),
        ("hog", 0, "1 out-of-memory"),
    ] {
        let time = if fault == "hang" { 0.5 } else { 60.0 };
        lab.spec(&format!(
            "limits: {{time: {time}s, memory: 200MiB}}
instances: [{{enumerate: contacts, with: {{vertices: 2, lifetime: 3}}}}]
solvers: [{{solver: faulty, with: {{fault: {fault}, contacts_at_fault: 3}}}}]
claims: [{{says: Two., check: sum == 2}}]\n"
        ));
        let ran = lab.exits(code, "run");
        assert_has(&ran.err, told);
        assert_has(&ran.err, "Covers 7 of 8");
        assert_has(&page(&lab), "s-y@1 s-y@2 s-y@3");
        assert_eq!(lab.verdicts(), "holds in part");
    }
}

#[test]
fn a_shard_that_gives_up_or_cannot_be_repeated_leaves_its_claims_open() {
    let lab = Lab::of_example("faulty");
    let spec = |fault: &str, claim: &str| {
        format!(
            "instances: [{{enumerate: contacts, with: {{vertices: 2, lifetime: 5}}}}]
solvers: [{{solver: faulty, with: {{fault: {fault}, contacts_at_fault: 2}}}}]
claims: [{{says: So., {claim}}}]\n"
        )
    };
    // The first three of that size all start at 1.
    lab.spec(&spec(
        "panic",
        "where: contacts == 2, check: status == 'crashed' and first_time == 1",
    ));
    lab.exits(1, "run");
    assert_eq!(lab.verdicts(), "holds in part");
    lab.spec(&spec("moody", "check: calls >= 1"));
    assert_has(&lab.exits(1, "run").err, "not the one that it gave in its shard");
    assert_eq!(lab.verdicts(), "holds in part");
}

#[test]
fn what_a_shard_cannot_do_is_a_mistake() {
    let lab = Lab::new();
    let command = "solvers: [{command: [sh, -c, 'echo {}'], label: sh}]\n";
    for (spec, mistake) in [
        (
            format!("{EVERY}{SOLVERS}macros: {{M: median(hops)}}"),
            "does not keep what `median(hops)` needs",
        ),
        (
            format!("{EVERY}{SOLVERS}derive: {{t: 2 * cpu_time}}\nmetrics: [t]"),
            "the `cpu_time` of each run",
        ),
        (format!("{EVERY}{SOLVERS}report: [{{plot: histogram, x: hops}}]"), "what this plot needs"),
        (format!("{EVERY}{SOLVERS}metrics: ['at(hops, lifetime == 2)']"), "under each `lifetime`"),
        (
            format!("instances: [{{enumerate: simple, with: {{vertices: 7}}}}]\n{SOLVERS}"),
            "in [2, 6]",
        ),
        (
            format!("instances: [{{enumerate: simple, with: {{vertices: 3}}}}]\n{SOLVERS}"),
            "`rooted: true`",
        ),
        (
            format!("instances: [{{enumerate: simple, with: {{vertices: 6}}}}]\n{command}"),
            "`sh` starts a command",
        ),
        (format!("instances: [{{enumerate: simpel}}]\n{SOLVERS}"), "did you mean `simple`?"),
        (
            format!(
                "instances: [{{enumerate: contacts, with: {{vertices: 3, lifetime: 2, source: v2}}}}]\n{SOLVERS}"
            ),
            "unknown parameter `source`",
        ),
        (
            format!(
                "instances: [{{generator: path, with: {{edges: 2, contacts: 2}}, search: {{maximise: hops}}}}]\n{SOLVERS}"
            ),
            "say whose `hops`",
        ),
        (
            format!(
                "instances: [{{generator: path, with: {{edges: 2, contacts: 2}}, search: {{maximise: sh.x}}}}]\n{command}"
            ),
            "is no built-in solver",
        ),
    ] {
        lab.spec(&spec);
        assert_has(&lab.exits(2, "check").err, mistake);
    }
}

const COUNTER: &str = r#"solvers: [{command: [sh, count.sh, "{instance}"], label: lines}]
claims: [{says: At most two., check: late <= 2}]
"#;
const COUNT_SH: &str =
    r#"echo "{\"metrics\": {\"late\": $(awk -F, 'NR > 1 && $1 != $2 && $3 >= 2' "$1" | wc -l)}}""#;

#[test]
fn a_command_runs_on_each_instance_and_is_shrunk_against() {
    let lab = Lab::with(&format!(
        "instances: [{{enumerate: contacts, with: {{vertices: 2, lifetime: 3}}}}]\n{COUNTER}"
    ));
    lab.write("experiments/count.sh", COUNT_SH);
    assert_eq!(lab.executed(""), 8);
    assert_has(&page(&lab), "It holds on all 8 instances.");

    lab.spec(&format!(
        "instances: [{{generator: path, with: {{edges: 3, contacts: 9}}}}]\n{COUNTER}"
    ));
    assert_has(
        &lab.exits(0, "shrink --budget 3").out,
        "after 3 candidates, where `--budget` ran out",
    );
    assert!(!page(&lab).contains("Minimal"));
    assert_has(&lab.exits(0, "shrink").out, "and 3 contacts");
    assert_has(&page(&lab), "Minimal counterexample");

    lab.edit("experiments/count.sh", ">= 2", ">= 3");
    lab.exits(1, "run");
    assert!(
        !page(&lab).contains("Minimal") && !lab.path("reports/e/counterexample-1.csv").exists()
    );
}

#[test]
fn shrinking_ends_at_the_least_walk_that_is_no_path() {
    let pictures = "report: [{picture: answer, solver: walk, where: repeat <= 2}]";
    let lab = Lab::with(&format!("{DRAWN}{SOLVERS}{FALSE}{pictures}"));
    assert_has(&lab.exits(0, "shrink").out, "Minimal counterexample: 4 vertices and 3 contacts");
    let found =
        |solver| lab.sh(&format!("tempolab solve {solver} reports/e/counterexample-1.csv delta=1"));
    assert!(found("restless-walk").contains("true") && found("restless").contains("false"));
    assert_has(&lab.exits(1, "report").err, "Minimal counterexample");
    lab.exits(0, "cache gc experiments");
    assert_eq!(lab.exits(1, "run --json").json()["executed"], 0);
    assert_has(&lab.read("reports/e/counterexample-1.tex"), "{3};");
    assert!(lab.path("reports/e/figure-1a.tex").exists());
    if has_latex() {
        assert_eq!(typeset(&lab.path("reports/e")), 1);
    }
}

#[test]
fn a_candidate_meets_the_where_and_has_its_own_size_for_bind() {
    let spec = |claim: &str| {
        format!(
            "instances: [{{generator: random-simple, with: {{vertices: 6, density: 1}}}}]
solvers: [{{solver: spanner, bind: {{max_size: vertices}}}}]
claims: [{{says: As many as vertices., {claim}}}]\n"
        )
    };
    let shrunk = |claim| {
        let facts = Lab::with(&spec(claim)).exits(0, "shrink --json").json()["counterexamples"][0]
            ["facts"]
            .clone();
        (facts["vertices"].as_u64().unwrap(), facts["contacts"].as_u64().unwrap())
    };
    let (vertices, contacts) = shrunk("check: found");
    assert!(vertices < 6 && contacts == vertices + 1, "{vertices} {contacts}");
    assert_eq!(shrunk("check: found, where: vertices == 6").0, 6);
    assert_has(
        &Lab::with(&spec("check: all(found)")).exits(1, "shrink").err,
        "no single instance refutes it",
    );
}

#[test]
fn a_search_is_a_stage_and_keeps_to_its_where() {
    let spec = "instances:
  - generator: complete
    with: {vertices: 6, contacts: 4, lifetime: 9}
    search: {maximise: detour, where: contacts <= 6, steps: 3000}
solvers: [{solver: restless, label: path, with: {delta: 2}}]
derive: {detour: 'if(found, hops, 0)'}\n";
    let (lab, again) = (Lab::with(spec), Lab::with(spec));
    assert_eq!((lab.executed(""), lab.column("hops"), lab.executed("")), (1, "5".into(), 0));
    assert!(lab.column("contacts").parse::<u32>().unwrap() <= 6);
    again.exits(0, "run");
    assert_eq!(
        lab.column("last_time") + &lab.column("edges"),
        again.column("last_time") + &again.column("edges")
    );
    lab.exits(0, "report --strict");
    lab.edit("experiments/e.yaml", "hops, 0)", "-hops, -9)");
    assert_eq!((lab.executed(""), lab.column("hops")), (1, "1".into()));
    lab.edit("experiments/e.yaml", "contacts <= 6", "vertices == 7");
    assert_has(&lab.exits(2, "run").err, "the search found no instance");
}

#[test]
fn an_archive_has_nothing_that_was_found_in_private_data() {
    if !has("unzip -v", "looking into an archive, for want of unzip") {
        return;
    }
    let lab = Lab::with(
        "instances: [{file: ward.csv, search: {minimise: contacts, steps: 5}}]
solvers: [spanner]\nclaims: [{says: None., check: size < 0}]\n",
    );
    lab.write("experiments/ward.csv", "u,v,t\nHildegard,Ottokar,1\nOttokar,Kunigunde,2\n");
    lab.exits(0, "shrink");
    lab.exits(0, "pack experiments --out all.zip");
    assert_eq!(
        lab.sh("unzip -p all.zip | grep -ac 'Hildegard\\|Ottokar\\|Kunigunde' || true").trim(),
        "0"
    );
    lab.exits(0, "unpack all.zip --cache other");
    lab.exits(1, "run --cache other");
    assert_eq!(lab.verdicts(), "fails");
}
