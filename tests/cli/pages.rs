//! What the pages say is true: of the index, of the commit, and of the runs.

use crate::lab::{ANSWER, Lab, assert_has, script_spec};

/// Two papers, each with an experiment `e`. The first's claim holds, and the second's is an erratum.
pub fn two_papers() -> Lab {
    let lab = Lab::new();
    let erratum = "m == 2, erratum: {says: It is one., check: m == 1}";
    for (name, check) in [("first", "m == 1"), ("second", erratum)] {
        let claim = format!("claims: [{{says: As it says., source: Lemma 1, check: {check}}}]");
        let spec = format!("title: Of the {name}\n{}{claim}", script_spec("1", ANSWER));
        lab.write(&format!("experiments/{name}/e.yaml"), spec);
        let paper = format!(
            "title: The {name} paper\nauthors: Its authors\nfinding: The {name} finding.\ncontents:
              - {{item: Lemma 1, experiments: [e]}}
              - {{item: Lemma 2, reason: It is about infinite graphs.}}
              - {{item: Figure 1, says: A sketch., background: true}}"
        );
        lab.write(&format!("experiments/{name}/_paper.yaml"), paper);
    }
    lab
}

#[test]
fn two_folders_keep_their_verdicts_apart() {
    let lab = two_papers();
    lab.executed("experiments/first experiments/second");
    assert!(!lab.read("reports/first/paper.html").contains("verdict erratum"));
    assert_has(&lab.read("reports/second/paper.html"), "verdict erratum");
    assert_has(&lab.read("reports/second/e/index.html"), "Of the second");
}

#[test]
fn one_spec_keeps_its_place_and_the_index_keeps_the_others() {
    let lab = two_papers();
    lab.executed("");
    lab.edit("experiments/first/e.yaml", "Of the first", "Retitled");
    lab.executed("experiments/first/e.yaml");
    assert!(!lab.path("reports/e").exists());
    assert_has(&lab.read("reports/first/e/index.html"), "Retitled");
    let index = lab.read("reports/index.html");
    for part in ["Retitled", "Of the second", "The second paper", "It is one."] {
        assert_has(&index, part);
    }

    lab.sh("rm -r experiments/second");
    lab.executed("experiments/first/e.yaml");
    assert!(!lab.read("reports/index.html").contains("second"));
}

#[test]
fn the_index_counts_what_is_not_tested_and_withholds_a_refuted_finding() {
    let lab = two_papers();
    lab.edit("experiments/first/e.yaml", "check: m == 1", "check: m == 3");
    lab.exits(1, "run");
    let index = lab.read("reports/index.html");
    assert_has(&index, "first/paper.html#untested\">1 not tested");
    assert!(index.contains("The second finding.") && !index.contains("The first finding."));
    let paper = lab.read("reports/first/paper.html");
    assert_has(paper.split_once("id=\"untested\"").unwrap().1, "It is about infinite graphs.");
}

#[test]
fn only_keeps_the_other_rows_and_their_crashes() {
    let lab = Lab::with(&script_spec("[1, 2, 3]", &format!("[ $1 != 3 ] || exit 7; {ANSWER}")));
    lab.exits(1, "run");
    lab.sh("tempolab run --only n=1 --force || true");
    assert_eq!(lab.column("status"), "ok ok crashed");
}

#[test]
fn a_file_that_is_in_no_commit_is_named_beside_the_commit() {
    let lab = Lab::with("solvers: [{command: [sh, solve.sh]}]");
    lab.write("experiments/solve.sh", "echo '{\"metrics\": {\"m\": 1}}'");
    let commit = "git -c user.name=t -c user.email=t@example.org commit -qm t";
    lab.sh(&format!("git init -q; git add experiments/e.yaml; {commit}"));
    lab.executed("");
    assert_has(&lab.read("reports/e/index.html"), ", which does not have experiments/solve.sh;");
    lab.sh(&format!("git add experiments; {commit}"));
    lab.executed("");
    assert!(!lab.read("reports/e/index.html").contains("does not have"));
}

#[test]
fn a_failed_claim_says_on_how_many_rows_and_its_evidence_agrees_with_it() {
    let claims = "claims:
        - {says: Small., check: m <= 6}
        - {says: Near., where: n == 1, check: m * 0.44932896 < 0.449329}";
    let lab = Lab::with(&(script_spec("{from: 1, to: 10}", ANSWER) + claims));
    assert_has(&lab.exits(1, "run").err, "contradicted 4 times");
    let page = lab.read("reports/e/index.html");
    assert_has(&page, "Covers 10 of 10 planned rows; contradicted 4 times.");
    assert_has(&page, "0.44932896");
}

#[test]
fn a_failed_run_has_its_command_its_log_and_its_replay() {
    let lab = Lab::with(&script_spec("{from: 1, to: 60}", "echo \"broke at $1\" >&2; exit 3"));
    let ran = lab.exits(1, "run");
    for text in [ran.out + &ran.err, lab.read("reports/e/index.html")] {
        for part in ["broke at 1", "sh -c", "solver=sh n=1", "further"] {
            assert_has(&text, part);
        }
    }
}

#[test]
fn the_pages_of_a_removed_spec_go_and_nothing_else_does() {
    let lab = two_papers();
    for name in ["edited", "unnamed"] {
        lab.sh(&format!("cp experiments/first/e.yaml experiments/first/{name}.yaml"));
    }
    lab.executed("");
    let linked = lab.read("reports/first/unnamed/index.html");
    lab.write("reports/first/edited/notes.txt", "mine");
    lab.sh("echo mine >> reports/first/edited/table-1.csv; rm -r experiments/second experiments/first/edited.yaml");

    // From another folder, no spec is where the report says. That shows nothing.
    lab.write("elsewhere/other.yaml", format!("title: Other\n{}", script_spec("1", ANSWER)));
    lab.sh("cp -r reports shared; cd elsewhere; tempolab run other.yaml --out ../shared");
    assert!(lab.files("reports").keys().all(|file| lab.path("shared").join(file).exists()));

    assert_has(&lab.exits(0, "run experiments/first/e.yaml").err, "first/edited/table-1.csv");
    assert!(!lab.path("reports/second").exists());
    assert_eq!(Vec::from_iter(lab.files("reports/first/edited").into_values()), [b"mine"]);
    assert!(lab.read("reports/_kept/1/first/edited/table-1.csv").ends_with("mine\n"));
    let unnamed = lab.read("reports/first/unnamed/index.html");
    assert_has(&unnamed, "Of the first");
    assert!(linked.contains("first/edited/") && !unnamed.contains("first/edited/"));
    assert_has(&unnamed, "first/e/index.html");
    assert!(
        !lab.exits(0, "run").err.contains("kept"),
        "a page with new links counts as tempolab's"
    );
}

#[test]
fn a_papers_page_has_its_worked_instance_and_its_tables() {
    let lab = two_papers();
    lab.write("experiments/first/g.csv", "u,v,t\ns,a,1\na,y,2\n");
    lab.write(
        "experiments/first/small.yaml",
        "title: Two hops\nworked_instance: true\nabout: A *journey* arrives at {{Arrival}}.
instances: [{file: g.csv}]\nsolvers: [foremost]\nmacros: {Arrival: arrival}\nreport: [{picture: snapshots}]
claims:
  - {says: Hops., source: Table 7, published: {g: {hops: 2}}}
  - {says: Arrival., source: Table 7, published: {g: {arrival: 8}}, comparable: Another graph.}",
    );
    lab.executed("");
    // The paper's page is written anew, though not that of the instance.
    lab.executed("experiments/first/e.yaml");
    let page = lab.read("reports/first/paper.html");
    for part in ["<em>journey</em> arrives at 2.", ">time 2<", ">#2<", "Not judged: Another graph."]
    {
        assert_has(&page, part);
    }
    let table = page.split_once(">Table 7</h3>").unwrap().1.split_once("</tbody>").unwrap().0;
    let line = table.split_once("<tbody>").unwrap().1.split(['<', '>']).step_by(2);
    assert_eq!(
        line.collect::<Vec<_>>().join(" ").split_whitespace().collect::<Vec<_>>(),
        ["g", "2", "2", "1", "8", "2", "0.25"]
    );
    assert_has(&lab.read("reports/first/small/claim-2.csv"), "\ng,8,2,0.25\n");
}

#[test]
fn replay_makes_one_run_and_prints_just_its_result() {
    let script = format!("echo $1 >> \"$UNSEEN/calls\"; [ $1 != 3 ] || exit 7; {ANSWER}");
    let lab =
        Lab::with(&(script_spec("[1, 2, 3]", &script) + "claims: [{says: S, check: m == 1}]"));
    let told = lab.exits(0, "replay experiments/e.yaml solver=sh n=2").out;
    assert!(
        told.lines().any(|line| line.split_whitespace().eq(["m", "2"])) && !told.contains("claim"),
        "{told}"
    );
    assert_eq!(lab.lines("calls"), ["2"]);
    assert!(!lab.path("reports").exists() && lab.records("solve").is_empty());

    assert_has(&lab.exits(1, "replay experiments/e.yaml n=3").out, "crashed");
    assert_has(&lab.exits(2, "replay experiments/e.yaml n=4").err, "no run matches `n=4`");
    assert_has(&lab.exits(2, "replay experiments/e.yaml solver=sh").err, "e.yaml solver=sh n=3");
    assert_eq!(lab.lines("calls"), ["2", "3"]);
}

#[test]
fn replay_finds_a_member_of_an_enumeration_with_nothing_stored() {
    let lab = Lab::with(
        "instances: [{enumerate: contacts, with: {vertices: 3, lifetime: 2, max_contacts: 2}}]
solvers: [foremost]\nclaims: [{says: S, check: reached <= 3 and hops <= 2}]",
    );
    lab.executed("");
    let rows = lab.rows_of("reports/e/results.csv");
    let member = &rows.iter().find(|row| row["hops"] == "2").unwrap()["member"];
    let told =
        lab.sh(&format!("rm -r .tempolab; tempolab replay experiments/e.yaml 'member={member}'"));
    assert!(told.lines().any(|line| line.split_whitespace().eq(["hops", "2"])), "{told}");
}

#[test]
fn each_panel_counts_its_own_missing_runs() {
    let script = format!("[ $(($1 % 2)) = 1 ] || exit 7; {ANSWER}");
    let report = "report: [{plot: bar, x: n, y: m, facet: n > 2}]";
    let lab = Lab::with(&(script_spec("[1, 2, 3, 4]", &script) + report));
    lab.exits(1, "run");
    assert_eq!(lab.read("reports/e/index.html").matches("missing for 1 of 2 runs").count(), 2);
}
