mod filling;
mod intervals;

use proptest::prelude::*;
use tempolab_core::value::Value;
use tempolab_testing::{cases, catalog};

use super::*;
use crate::{
    Experiment, Planned, Term,
    results::{Outcome, Sheet, Status},
    testing::{sheet, try_load},
};

fn experiment(rest: &str) -> Experiment {
    let text = format!(
        "title: T\ninstances: [{{generator: path, with: {{edges: [8, 4, 2, 1], contacts: 1}}}}]\n\
         solvers: [{{command: [sh], label: a}}, {{command: [sh], label: b-2}}]\n{rest}"
    );
    try_load(catalog(), &text, &[], None).unwrap_or_else(|error| panic!("{error}"))
}

/// `a` has y = 3·edges², and `b-2` has y = 2^edges but times out on 8 edges.
fn rows(experiment: &Experiment) -> Sheet<'_> {
    sheet(experiment, |run: Planned| {
        let edges = run.instance.parameter("edges")?.number()?;
        let y = if run.solver.label == "a" { 3.0 * edges * edges } else { edges.exp2() };
        (y != 256.0).then(|| vec![("y", y), ("wall_time", 1.0), ("cpu_time", 1.0)])
    })
}

#[test]
fn aggregates() {
    let experiment = experiment("");
    let sheet = rows(&experiment);
    let groups = split(&sheet.rows().collect::<Vec<_>>(), [&Term::of("solver")]);
    for (text, expected) in [
        ("mean(y)", [63.75, 22.0 / 3.0]),
        ("median(y)", [30.0, 4.0]),
        ("quantile(y, 0.25)", [9.75, 3.0]),
        ("geomean(y)", [24.0, 128_f64.cbrt()]),
        ("min(y) + max(y) + sum(y > 3)", [198.0, 20.0]),
        ("stddev(edges)^2", [115.0 / 12.0, 7.0 / 3.0]),
        ("interval(edges) / stddev(edges) * sqrt(solved())", [3.182446305284, 4.302652729749]),
        ("10 * count() + solved()", [44.0, 43.0]),
        ("par2()", [1.0, 123.0 / 4.0]),
        ("exponent(y, edges)", [2.0, 1.5]),
        ("base(3^edges, edges) + slope(5 * y + 1, y)", [8.0, 8.0]),
        ("all(y > 2) + 2 * any(status == 'timeout')", [1.0, 2.0]),
    ] {
        for (group, expected) in groups.iter().zip(expected) {
            let found = Term::of(text).expr.eval(group).unwrap().number().unwrap();
            assert!((found - expected).abs() < 1e-7, "{text}: {found}, not {expected}");
        }
    }
}

#[test]
fn verdicts_and_their_coverage() {
    use Verdict::*;
    for (claim, expected) in [
        ("check: y > 0", (HoldsInPart, 7, 8)),
        ("check: y < 20", (Fails, 7, 8)),
        ("check: y < 20, solver: b-2", (HoldsInPart, 3, 4)),
        ("check: y > b-2.y, solver: a", (HoldsInPart, 3, 4)),
        ("check: y > 0, where: edges > 100", (NotRun, 0, 0)),
        ("check: edges > 0, solver: b-2, where: edges == 8", (NotRun, 0, 1)),
        ("check: absent > 0", (NotRun, 0, 8)),
        ("check: y > 0, where: y > 100", (HoldsInPart, 1, 2)),
        ("check: y * 0 / 0 <= 1", (NotRun, 0, 8)),
        ("check: status == 'ok'", (Fails, 8, 8)),
        ("check: solved() == count(), by: [solver]", (Fails, 8, 8)),
        ("check: 'exponent(y, edges) > 1.4', by: [solver]", (HoldsInPart, 7, 8)),
        ("check: 'exponent(y, edges) > 1.6', by: [solver]", (HoldsInPart, 4, 8)),
        ("check: 'exponent(y, edges) > 2.1', by: [solver]", (Fails, 4, 8)),
        ("check: max(y) >= 16, solver: b-2", (Holds, 3, 4)),
        ("check: max(y) >= 17, solver: b-2", (NotRun, 0, 4)),
        ("check: max(y) < 16, solver: b-2", (Fails, 3, 4)),
        ("check: mean(y) > 1, solver: b-2", (HoldsInPart, 3, 4)),
        ("check: median(y) <= 10, solver: b-2", (Holds, 3, 4)),
        ("check: sum(y > 3) >= 4, solver: b-2", (Fails, 3, 4)),
        ("check: max(edges) == 8, solver: b-2", (NotRun, 0, 4)),
        ("check: max(y) == 4, solver: b-2, where: y < 10", (HoldsInPart, 2, 3)),
        ("check: max(y) == 5, solver: b-2, where: y < 10", (NotRun, 0, 3)),
        ("published: {sum(y): 278}, solver: b-2", (NotRun, 0, 4)),
        ("published: {max(y): 3}, solver: b-2", (Fails, 3, 4)),
        (
            "published: [{instance.edges: 1, y: 3}, {instance.edges: 2, y: 12}], solver: a",
            (Holds, 2, 2),
        ),
        (
            "published: [{edges: 1, y: 3}, {edges: 2, y: 12}, {edges: 3, y: 0}], solver: a",
            (HoldsInPart, 2, 3),
        ),
        ("published: [{solver: a, edges: 1, y: 3}, {solver: a, edges: 2, y: 13}]", (Fails, 2, 2)),
        ("published: [{edges: 1, y: 3}, {edges: 2, y: n/a}], solver: a", (HoldsInPart, 1, 2)),
        ("published: {mean(y): 65}, tolerance: 2%, solver: a", (Holds, 4, 4)),
        ("published: {mean(y): 64}, tolerance: 0.2, solver: a", (Fails, 4, 4)),
        ("check: max(y) == 256, solver: b-2, erratum: max(y) == 16", (NotRun, 0, 4)),
        ("check: y < 20, solver: a, erratum: y < 200", (Erratum, 4, 4)),
        ("check: 'exponent(y, edges) < 9', by: [edges]", (NotRun, 0, 8)),
        ("check: y <= 2 * mean(y), solver: a", (Fails, 4, 4)),
        ("published: {y: 48}, solver: a, where: edges == 4", (Holds, 1, 1)),
        ("published: {mean(y): 63.8}, solver: a", (Holds, 4, 4)),
        ("published: {mean(y): 63.80}, solver: a", (Fails, 4, 4)),
        ("published: [{name: path, y: 3}], solver: a", (Fails, 4, 4)),
        ("published: {y: 1}, comparable: other instances", (Comparable, 7, 8)),
        ("check: y < 20, erratum: {says: C, check: y < 200}", (NotRun, 7, 8)),
        ("check: y < 20, erratum: y < 100", (Fails, 7, 8)),
        ("check: y < 200, solver: a, erratum: y < 300", (Fails, 4, 4)),
    ] {
        let experiment = experiment(&format!("claims: [{{says: S, {claim}}}]"));
        let sheet = rows(&experiment);
        let Judgement { verdict, printed, .. } = &judge(&sheet).claims[0];
        assert_eq!((*verdict, printed.covered, printed.planned), expected, "{claim}");
    }
}

#[test]
fn a_label_means_the_run_that_agrees_in_what_it_sweeps() {
    let text = "title: T\ninstances: [{generator: path, with: {edges: 1, contacts: 1}}]\nsolvers:
  - {command: [sh], label: a, with: {fixed: 1, n: [1, 2]}, cases: [{name: x}, {name: y}]}
  - {command: [sh], label: b, with: {fixed: 2, n: [2, 1, 3]}, cases: [{name: y}, {name: x}]}";
    let experiment = try_load(catalog(), text, &[], None).unwrap();
    let matches = |run, solver| experiment.counterpart(run, solver).one();
    assert_eq!([0, 1, 2, 3].map(|run| matches(run, 1)), [8, 7, 5, 4].map(Some));
    assert_eq!(matches(6, 0), None);
}

#[test]
fn the_counterexample_is_the_smallest() {
    let experiment = experiment("claims: [{says: S, solver: a, check: y < 10}]");
    let sheet = rows(&experiment);
    let judgement = &judge(&sheet).claims[0];
    let case = judgement.counterexample().unwrap();
    let identity = distinguishing(&sheet.rows().collect::<Vec<_>>());
    assert_eq!(describe_row(case.row.unwrap(), &identity), "a on path, edges = 2");
    assert_eq!(case.sides, [Side { text: "y".to_owned(), value: 12.0.into(), bound: None }]);
    assert_eq!(judgement.printed.contradictions, 3);
}

/// Claims that hold completely where x is 1, 2, 3 and 4, and that need every one of those values.
const READING_X: [&str; 24] = [
    "check: x < 9",
    "check: not (x > 9)",
    "check: x != 9",
    "check: not (x == 9)",
    "check: 'abs(-x) * 0 + min(x, 1) <= 1'",
    "check: 'if(x > 9, false, true)'",
    "check: 'if(true, x, 0) < 9'",
    "check: 'close(x, x, 1)'",
    "check: finite(x) and x > 0",
    "check: x > 0 or x <= 0",
    "check: not (x > 9 and x > 8)",
    "check: mean(x) < 9",
    "check: max(x) < 9 and min(x) > 0",
    "check: 'median(x) + quantile(x, 0.5) + geomean(x) + stddev(x) + interval(x) < 99'",
    "check: sum(x > 9) == 0",
    "check: all(x < 9)",
    "check: not any(x > 9)",
    "check: x <= 9 * mean(x)",
    "check: 'slope(x, n) < 9 and spearman(x, n) > -2 and kendall(x, n) > -2 and wilcoxon(x, 2 * n) > 0'",
    "check: twice < 99",
    "check: n > 0, where: x < 9",
    "check: n > 0, by: [x > 0]",
    "published: {x - n: 0}",
    "published: {n - n: 0}, where: x < 9",
];

/// The verdict on a claim when the run with this number has `spoilt` for its x.
fn verdict_with(claim: &str, spoilt: Option<(usize, &Outcome)>) -> Verdict {
    let spec = format!(
        "title: T\nsolvers: [{{command: [sh], with: {{n: [1, 2, 3, 4]}}, metrics: [x]}}]\nderive: {{twice: 2 * x}}\nclaims: [{{says: S, {claim}}}]"
    );
    let experiment =
        try_load(catalog(), &spec, &[], None).unwrap_or_else(|error| panic!("{error}"));
    let mut outcomes: Vec<_> = (1..=4).map(|x| with_x(Some(x.into()))).collect();
    if let Some((at, outcome)) = spoilt {
        outcomes[at] = outcome.clone();
    }
    let sheet = Sheet::new(&experiment, outcomes.into_iter().map(|it| Some(it.into())).collect());
    judge(&sheet).claims[0].verdict
}

#[test]
fn a_timeout_refutes_what_its_least_time_rules_out() {
    let mut timeout = Outcome::new(Status::Timeout, None);
    timeout.details_mut().least.insert("x".to_owned(), 50.0.into());
    for (claim, expected) in [
        ("check: all(x < 9)", Verdict::Fails),
        ("check: not any(x > 9)", Verdict::Fails),
        ("check: x + 1 < 9", Verdict::Fails),
        ("check: all(x < 99)", Verdict::HoldsInPart),
        ("check: x + 1 < 99", Verdict::HoldsInPart),
    ] {
        assert_eq!(verdict_with(claim, Some((3, &timeout))), expected, "{claim}");
    }
}

fn with_x(x: Option<Value>) -> Outcome {
    Outcome { metrics: x.map(|x| ("x".to_owned(), x)).into_iter().collect(), ..Outcome::ok() }
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn no_claim_holds_completely_on_a_value_that_is_spoilt(
        claim in prop::sample::select(&READING_X[..]),
        at in 0..4_usize,
        way in 0..4_usize,
        text in "[0-9.a-zA-Z]{0,6}",
    ) {
        let ways = [with_x(Some(f64::NAN.into())), with_x(None), with_x(Some(text.into())), Outcome::new(Status::Timeout, None)];
        prop_assert_eq!(verdict_with(claim, None), Verdict::Holds, "{}", claim);
        prop_assert_ne!(verdict_with(claim, Some((at, &ways[way]))), Verdict::Holds, "{}", claim);
    }
}
