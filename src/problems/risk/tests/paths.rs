use proptest::prelude::*;
use tempolab_core::catalog::{Answer, Metric, Witness};
use tempolab_testing::{cases, check, generate, golden, read, solve};

use super::*;
use crate::{
    RiskError, RiskMeasure, Speedups, gadget,
    paths::{COST, RISK},
    risk_path,
};

fn measures() -> impl Strategy<Value = String> {
    let beta = || prop::sample::select(&[1.0, 0.5, 0.25, 0.07, 1e-6]);
    let f = prop::sample::select(&["t^2", "floor(t/7)", "-exp(-t/9)", "exp(t/3)"]);
    prop_oneof![
        Just("measure=mean".to_owned()),
        f.prop_map(|f| format!("measure=expected f={f}")),
        (0..40).prop_map(|deadline| format!("measure=late deadline={deadline}")),
        (0.05..0.99).prop_map(|share| format!("measure=late deadline_quantile={share}")),
        beta().prop_map(|beta| format!("measure=var beta={beta}")),
        beta().prop_map(|beta| format!("measure=cvar beta={beta}")),
    ]
}

/// Each of the sixteen settings of the switches, and two with the paper's lists of paths.
fn switches() -> impl Iterator<Item = String> {
    let all = (0..16).map(|bits| {
        let [bounds, keys, upper, dominance] = [1, 2, 4, 8].map(|bit| bits & bit != 0);
        format!("bounds={bounds} keys={keys} upper_bounds={upper} dominance={dominance}")
    });
    all.chain(["path_lists=true", "path_lists=true keys=false dominance=false"].map(String::from))
}

fn value(line: &str, instance: &Instance, metric: Metric) -> f64 {
    solve(line, instance).unwrap().number(metric).unwrap()
}

/// Grids have longer paths than the small networks, and more that come close to the best.
fn instances() -> impl Strategy<Value = Instance> {
    let grid =
        |seed| generate("grid width=4 travel_time=generic max_least_time=4 support_scale=5", seed);
    prop_oneof![3 => networks(20).prop_map(|it| instance(&it)), 1 => any::<u64>().prop_map(grid)]
}

proptest! {
    #![proptest_config(cases(250))]

    #[test]
    fn the_least_risk_is_that_of_enumeration(instance in instances(), measure in measures()) {
        let expected = value(&format!("risk-path-enumerate {measure}"), &instance, RISK);
        for switches in switches() {
            let risk = value(&format!("risk-path {measure} {switches}"), &instance, RISK);
            prop_assert!(close(risk, expected), "{switches}: {risk}, not {expected}");
        }
    }

    #[test]
    fn the_least_cost_is_that_of_enumeration(instance in instances(), measure in measures(), alpha in 0.0..1.0) {
        let question = format!("{measure} alpha={alpha}");
        let expected = value(&format!("risk-constrained-path-enumerate {question}"), &instance, COST);
        for switches in switches() {
            let cost = value(&format!("risk-constrained-path {question} {switches}"), &instance, COST);
            prop_assert_eq!(cost, expected, "{}", switches);
        }
    }

    #[test]
    fn the_gadget_reads_off_the_deterministic_optimum(seed: u64, capacity in 10..45) {
        let instance = generate(&format!("grid width=4 capacity={capacity}"), seed);
        let [optimum, scale] = [gadget::OPTIMUM, gadget::SCALE].map(|it| instance.facts()[it.name].number().unwrap());
        let risk = value(&format!("risk-path measure=late deadline={}", capacity + 1), &instance, RISK);
        prop_assert!(close(risk, 1.0 - (-optimum / scale).exp()), "{risk} for the cost {optimum}");
    }
}

#[test]
fn the_gadget_is_pinned() {
    assert_eq!(golden("grid width=4 capacity=20"), "d5fc700d7f63");
}

#[test]
fn each_speedup_saves_labels_and_keeps_the_optimum() {
    let instance = generate("grid width=20 travel_time=generic", 3);
    let run = |switches: &str| {
        let line = format!("risk-constrained-path measure=cvar beta=0.05 alpha=0.6 {switches}");
        let answer = solve(&line, &instance).unwrap();
        (answer.number(COST).unwrap(), answer.metrics["labels_created"].number().unwrap())
    };
    for (with, without) in [
        ("", "bounds=false"),
        ("", "dominance=false"),
        ("upper_bounds=false", "upper_bounds=false keys=false"),
        ("keys=false", "upper_bounds=false keys=false"),
    ] {
        let (fast, slow) = (run(with), run(without));
        assert!(fast.0 == slow.0 && fast.1 < slow.1, "{without}: {fast:?} against {slow:?}");
    }
}

/// From s to y: through a, quick but for one time in ten; or directly, by a toll road or a slow
/// one.
const ROADS: &str = "u,v,edge,time,probability,cost\n\
    s,a,,0,1,0\na,s,,0,1,0\na,y,,2,0.9,1\na,y,,30,0.1,1\ns,y,slow,20,1,2\ns,y,toll,8,1,5\n";

#[test]
fn relative_deadlines_and_limits_follow_the_bound() {
    // Z is 2 with probability 0.9 and otherwise 8. The cheapest path's CVaR is 16, and Z's is 5.
    let answer = |line| solve(line, &read(ROADS, "")).unwrap().metrics;
    assert_eq!(answer("risk-path measure=late deadline_quantile=0.9")["deadline"], 2.into());
    assert_eq!(answer("risk-path measure=late deadline_quantile=0.95")["deadline"], 8.into());
    let constrained = answer("risk-constrained-path measure=cvar beta=0.2 alpha=0.25");
    assert!(close(constrained["limit"].number().unwrap(), 13.25));
    assert_eq!((&constrained["cost"], &constrained["parallel_arcs"]), (&5.0.into(), &"1".into()));
}

#[test]
fn no_feasible_path_is_an_answer() {
    let (roads, backwards) = (read(ROADS, ""), read(ROADS, "source=y target=s"));
    assert_eq!(value("risk-constrained-path limit=4.7", &roads, COST), f64::INFINITY);
    assert_eq!(value("risk-constrained-path limit=4.8", &roads, COST), 1.0);
    assert_eq!(value("risk-constrained-path alpha=0.5", &backwards, COST), f64::INFINITY);
    assert_eq!(value("risk-path", &backwards, RISK), f64::INFINITY);
    assert_eq!(value("risk-path", &read(ROADS, "source=a target=a"), RISK), 0.0);
}

#[test]
fn bad_parameters_are_named() {
    let long = read("u,v,time,probability\ns,y,3000,1\n", "");
    for (line, message) in [
        ("risk-path measure=cvar beta=0", "`beta` cannot be `0`"),
        ("risk-path measure=var beta=1.5", "`beta` cannot be `1.5`"),
        ("risk-path measure=cvar", "`cvar` needs `beta`"),
        ("risk-path deadline=3", "`mean` takes no `deadline`"),
        ("risk-path measure=late deadline=3 deadline_quantile=0.5", "not both"),
        ("risk-path measure=expected f=-t", "`f` must not decrease"),
        ("risk-path measure=expected f=min(t,4000-t)", "f(2000) = 2000 and f(2001) = 1999"),
        ("risk-path measure=expected f=ln(t)", "f(0) = -inf"),
        ("risk-constrained-path", "either `limit` or `alpha`"),
        ("risk-constrained-path limit=1 alpha=0.5", "either `limit` or `alpha`"),
    ] {
        let refusal = solve(line, &long).unwrap_err().to_string();
        assert!(refusal.contains(message), "{line}: {refusal}");
    }
    let (measure, vertex) = (RiskMeasure::ValueAtRisk { beta: f64::NAN }, Vertex::new(0));
    let refused = risk_path(network_of(&long), vertex, vertex, &measure, Speedups::default());
    assert!(matches!(refused, Err(RiskError::Measure(_))));
}

#[test]
fn the_checker_names_each_fault() {
    let roads = read(ROADS, "");
    let verdict = |line, risk: f64, cost: f64, path: &str, parallel: Option<&str>| {
        let path = path.split_whitespace().map(|name| roads.vertex(name).unwrap()).collect();
        let answer =
            Answer::new().with(RISK, risk).with(COST, cost).with_witness(Witness::Path(path));
        check(line, &roads, &answer.with_some(Metric::new("parallel_arcs", ""), parallel))
    };
    let (best, within) = ("risk-path", "risk-constrained-path limit=10");
    let overflowing = "risk-path measure=expected f=exp(100*t)";
    assert_eq!(verdict(best, 4.8, 1.0, "s a y", None), Ok(()));
    assert_eq!(verdict(best, 4.800_000_03, 1.0, "s a y", None), Ok(()), "that is rounding");
    assert_eq!(verdict("risk-path measure=var beta=0.01", 8.0, 5.0, "s y", Some("1")), Ok(()));
    for line in [best, within] {
        assert_eq!(verdict(line, 8.0, 5.0, "s y", Some("1")), Ok(()), "a worse path is no fault");
    }
    for (line, risk, cost, path, parallel, fault) in [
        (best, 4.7, 1.0, "s a y", None, "risk is 4.8"),
        (best, 4.800_000_1, 1.0, "s a y", None, "risk is 4.8"),
        (best, f64::NAN, 1.0, "s a y", None, "risk is 4.8"),
        (best, 4.8, 2.0, "s a y", None, "cost is 1"),
        (best, 4.8, 1.0, "s a s a y", None, "meets s twice"),
        (best, 4.8, 1.0, "a y", None, "does not lead"),
        (best, 0.0, 0.0, "s a", None, "does not lead"),
        (best, 4.8, 1.0, "", None, "without a path"),
        (best, 8.0, 5.0, "s y", Some("2"), "no such arc"),
        (best, 8.0, 5.0, "s y", Some("x"), "a number for each step"),
        (best, f64::INFINITY, f64::INFINITY, "", None, "but there is one"),
        (overflowing, f64::INFINITY, f64::INFINITY, "", None, "but there is one"),
        (within, 20.0, 2.0, "s y", None, "over the limit"),
        (within, f64::INFINITY, f64::INFINITY, "", None, "but there is one"),
    ] {
        let said = verdict(line, risk, cost, path, parallel).unwrap_err();
        assert!(said.contains(fault), "{fault}: {said}");
    }
    let path = ["s", "a", "y"].map(|name| roads.vertex(name).unwrap());
    let answer = Answer::new().with(COST, 1.0).with_witness(Witness::Path(path.to_vec()));
    let unlimited = answer.with(Metric::new("limit", ""), f64::NAN);
    let said = check("risk-constrained-path alpha=0.5", &roads, &unlimited).unwrap_err();
    assert!(said.contains("the limit is"), "{said}");
}

#[test]
fn the_papers_lists_of_paths_save_labels() {
    let question = "risk-constrained-path measure=cvar beta=0.05 alpha=0.5 keys=false";
    let labels = |switch: &str| -> f64 {
        let (line, created) = (format!("{question} {switch}"), Metric::new("labels_created", ""));
        let grid = |seed| generate("grid width=8 travel_time=generic max_least_time=10", seed);
        (0..5).map(|seed| value(&line, &grid(seed), created)).sum()
    };
    assert!(labels("path_lists=true") < 0.8 * labels("upper_bounds=false"));
}
