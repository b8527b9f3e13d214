//! A verdict cannot be had falsely: not by text, NaN, null, a timeout or a lucky seed.

use serde_json::{Value, json};

use crate::lab::{Lab, assert_has};

/// Ten runs, of which the first has good values and the others bad ones.
fn spoilt(claims: &[&str]) -> Lab {
    let claims: String = claims.iter().map(|claim| format!("  - {{says: S, {claim}}}\n")).collect();
    let lab = Lab::with(&format!(
        "finding: All is well.\nsolvers: [{{command: [sh, m.sh, '{{k}}'], with: {{k: {{from: 1, to: 10}}}}}}]\nclaims:\n{claims}"
    ));
    lab.write(
        "experiments/m.sh",
        r#"if [ $1 = 1 ]; then echo '{"metrics": {"nan": 0, "word": 0, "digits": 0, "none": 0, "flag": true, "far": 0}}'
else echo '{"metrics": {"nan": NaN, "word": "Infinity", "digits": "999.5", "none": null, "flag": "False", "far": Infinity}}'; fi"#,
    );
    lab
}

fn stored_claims(lab: &Lab) -> Vec<Value> {
    let summary: Value = serde_json::from_str(&lab.read("reports/e/report.json")).unwrap();
    summary["claims"].as_array().unwrap().clone()
}

#[test]
fn text_where_a_number_is_needed_fails_and_names_the_run() {
    let claims = [
        "check: mean(digits) < 1",
        "check: sum(word) == 0",
        "check: all(flag)",
        "check: digits < 1",
        "check: abs(digits) < 1",
        "check: median(word) < 1",
        "check: max(digits) < 1",
        "check: k == 1, where: digits < 1",
    ];
    let ran = spoilt(&claims).exits(1, "run");
    assert_has(&ran.out, "8 claims: 8 fail");
    assert_has(
        &ran.err,
        "It needs a number or a condition, but m on none, k = 2 has the text \"999.5\".",
    );
}

#[test]
fn what_rests_on_nan_or_null_holds_in_part() {
    let lab = spoilt(&[
        "check: not (nan > 1)",
        "check: nan != 1",
        "check: nan <= 1",
        "check: k == 1, where: nan < 1e300",
        "check: none < 1",
        "check: max(none) < 1",
        "check: sum(nan > 1) == 0",
        "check: not any(nan > 1)",
        "check: not (far - far > 0)",
        "check: k == 1, where: none >= 0",
        "check: mean(nan) < 1",
        "check: mean(none) < mean(k)",
        "check: 'if(nan > 1, false, true)'",
    ]);
    let ran = lab.exits(0, "run");
    assert_has(&ran.out, "13 claims: 13 hold in part");
    assert_has(&ran.err, "Covers 1 of 10 planned rows (not covered: 9 NaN).");
    for claim in stored_claims(&lab) {
        assert_eq!(
            [&claim["verdict"], &claim["complete"], &claim["covered"]],
            [&json!("holds in part"), &json!(false), &json!(1)]
        );
    }
    for page in ["reports/index.html", "reports/e/index.html"] {
        assert_has(&lab.read(page), "holds-in-part");
        assert_has(&lab.read(page), "not covered: 9 null");
    }
    assert!(!lab.read("reports/e/index.html").contains("<p>All is well."));
    assert_eq!(lab.exits(1, "run --strict --json").json()["verdicts"]["holds in part"], 13);
}

#[test]
fn strict_wants_every_claim_judged_in_full() {
    let lab = spoilt(&["check: k > 0"]);
    lab.exits(0, "run --strict");
    assert_has(&lab.read("reports/e/index.html"), "<p>All is well.");
    lab.edit("experiments/e.yaml", "k > 0", "count() == 0, where: k > 100");
    assert_has(&lab.exits(0, "run").out, "1 was not run");
    lab.exits(1, "run --strict");
}

#[test]
fn a_word_that_a_name_cannot_take_is_a_mistake() {
    for (condition, hint) in [
        ("status != 'time-out'", "did you mean `timeout`?"),
        ("solver == 'foremots'", "did you mean `foremost`?"),
        ("name == 'gird'", "did you mean `grid`?"),
        ("terminals == 'randon'", "did you mean `random`?"),
    ] {
        let lab = Lab::with(&format!(
            "instances: [{{generator: grid, with: {{width: 2, contacts: 5}}}}, {{generator: path, with: {{edges: 1, contacts: 1}}, profile: full}}]\n\
             solvers: [foremost]\nclaims: [{{says: S, check: {condition}}}]"
        ));
        assert_has(&lab.exits(2, "check").err, hint);
        lab.edit("experiments/e.yaml", condition, "name != 'path'");
        lab.exits(0, "check");
    }
}

#[test]
fn a_timeout_refutes_a_bound_on_time_below_its_limit() {
    let lab = Lab::with(
        "finding: All is quick.\nlimits: {time: 1s}\nsolvers: [{command: [sh, m.sh, '{n}'], with: {n: [1, 2]}}]\nclaims:
  - {says: S, check: max(wall_time) < 0.9}
  - {says: S, check: wall_time < 0.99}
  - {says: S, check: wall_time < 50}",
    );
    lab.write(
        "experiments/m.sh",
        r#"[ $1 = 1 ] || sleep 600; echo '{"metrics": {"solve_time": 0.1}}'"#,
    );
    let ran = lab.exits(1, "run");
    assert_has(&ran.out, "3 claims: 2 fail, 1 holds in part");
    assert_has(&ran.err, "wall_time is at least 1");
    assert_has(&ran.err, "not covered: 1 timeout");
    assert!(!lab.read("reports/e/index.html").contains("<p>All is quick."));
}

#[test]
fn a_page_says_how_far_each_answer_was_checked() {
    let lab = Lab::with(
        "instances: [{file: i.csv}]\nsolvers:
  - foremost
  - {label: free, command: [echo, '{\"metrics\": {\"arrival\": 0}}']}
  - {label: own, command: [echo, done], check: ['true']}
  - {label: empty, command: [echo, '{\"metrics\": {}}'], problem: foremost}",
    );
    lab.write("experiments/i.csv", "u,v,t\ns,y,1\n");
    lab.exits(1, "run");
    assert_eq!(
        [lab.column("checked"), lab.column("status")],
        ["optimal no feasible ", "ok ok ok wrong"]
    );
    assert_has(
        &lab.read("reports/e/index.html"),
        "1 answer is shown to be right by a certificate or an independent computation; \
         1 answer is checked to be valid, but not to be the best; 1 answer is not checked.",
    );
}

#[test]
fn an_audit_finds_the_seed_that_fails_and_the_bound_that_says_nothing() {
    let lab = Lab::with(
        "solvers: [{command: [sh, m.sh, '{seed}']}]\nclaims:
  - {says: Lucky., check: first}
  - {says: Loose., check: size < 1e6}
  - {says: Tight., check: size <= 10}",
    );
    lab.write(
        "experiments/m.sh",
        r#"[ -e ../first ] || echo $1 > ../first; echo >> ../started
echo "{\"metrics\": {\"first\": $(($1 == $(cat ../first))), \"size\": 5}}""#,
    );
    assert_has(&lab.exits(0, "run").out, "3 hold");
    assert!(!lab.read("reports/e/index.html").contains("Audit:"));

    let claims = lab.exits(1, "audit --seeds 3 --json").json()["claims"].take();
    let field = |name: &str| Value::from_iter((0..3).map(|at| claims[at][name].clone()));
    assert_eq!(field("share"), json!([0.0, 1.0, 1.0]));
    assert_eq!(field("least_slack"), json!([null, 2e5, 2.0]));
    assert_eq!(field("flagged"), json!([true, true, false]));
    assert_has(
        &lab.exits(1, "audit --seeds 3").out,
        "[fails] e: Lucky.\n  Under its own seed: holds. It holds under 0 of 3 other seeds.",
    );
    assert_eq!(lab.lines("started").len(), 4, "the second audit came from the cache");

    lab.exits(0, "run");
    assert_eq!(lab.read("reports/e/index.html").matches("Audit:").count(), 3);
    lab.edit("experiments/e.yaml", "size <= 10", "size <= 9");
    lab.exits(0, "run");
    assert_eq!(
        lab.read("reports/e/index.html").matches("Audit:").count(),
        2,
        "that of a changed claim is gone"
    );
}
