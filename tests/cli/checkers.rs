//! What each problem's checker makes of a program's answer: false, worse, empty or right.

mod spoilt;

use serde_json::Value as Json;
use tempolab_core::catalog::{Answer, Checked, Instance, Witness};
use tempolab_testing::{generate, grade, read, solve};

const LINE: &str = "u,v,t\ns,a,1\na,b,2\nb,c,3\nc,y,4\n";
const TRIANGLE: &str = "u,v,t\ns,a,1\na,y,2\ns,y,9\ns,y,1\n";
const RANDOM: &str = "u,v,p\ns,a,0.5\na,y,0.5\ns,y,0.1\n";
const MARKOVIAN: &str = "u,v,p,q,history\ns,y,0.01,0.5,0\ns,a,0.9,0.1,1\na,y,0.9,0.1,1\n";
const ROADS: &str = "u,v,time,probability,cost\ns,y,1,0.9,1\ns,y,50,0.1,1\ns,a,3,1,5\na,y,4,1,5\n";
const ALONG_THE_LINE: &str = r#"[["s", "a", 1], ["a", "b", 2], ["b", "c", 3], ["c", "y", 4]]"#;

/// The level of an answer with these metrics and this witness in JSON, or else `wrong`.
fn verdict(line: &str, instance: &Instance, metrics: &str, witness: &str) -> String {
    let catalog = tempolab_testing::catalog();
    let problem = catalog.solver(line.split(' ').next().unwrap()).unwrap().problem;
    let mut answer = Answer::new();
    answer.metrics = serde_json::from_str(&format!("{{{metrics}}}")).unwrap();
    if !witness.is_empty() {
        let json: Json = serde_json::from_str(witness).unwrap();
        answer.witness = Some(Witness::from_json(json, problem.witness, instance).unwrap());
    }
    grade(line, instance, &answer).map_or("wrong".to_owned(), |level| level.to_string())
}

/// Each case is a solver's line, the metrics, the witness and the verdict.
#[track_caller]
fn assert_verdicts(instance: &Instance, cases: &[[&str; 4]]) {
    for [line, metrics, witness, expected] in cases {
        assert_eq!(&verdict(line, instance, metrics, witness), expected, "{line}: {metrics}");
    }
}

#[test]
#[rustfmt::skip]
fn journeys() {
    let (direct, detour) = (r#"[["s", "y", 1]]"#, r#"[["s", "a", 1], ["a", "y", 2]]"#);
    assert_verdicts(&read(TRIANGLE, ""), &[
        ["foremost", r#""arrival": 1, "hops": 1"#, direct, "optimal"],
        ["foremost", r#""arrival": 1, "hops": 99"#, direct, "wrong"],
        ["foremost", r#""arrival": 9"#, r#"[["s", "y", 9]]"#, "wrong"],
        ["foremost", r#""arrival": "inf""#, "", "wrong"],
        ["distance-pareto", r#""distance": 1"#, direct, "optimal"],
        ["distance-pareto", r#""distance": 2"#, detour, "wrong"],
        ["distance-pareto", r#""distance": "inf""#, "", "wrong"],
        ["modulus", r#""modulus": 0"#, "", "wrong"],
    ]);
    assert_verdicts(&read("u,v,t\na,b,1\nb,c,2\n", "source=a"), &[
        ["foremost", r#""reached": 3"#, "", "optimal"],
        ["foremost", "", "", "wrong"],
        ["foremost", r#""arrival": -5, "reached": 3"#, "", "wrong"],
    ]);
    assert_verdicts(&read(LINE, "target=s"), &[["foremost", r#""arrival": 3"#, "", "wrong"]]);
}

#[test]
#[rustfmt::skip]
fn expected_arrivals() {
    let bad_table = r#"{"watched": [], "values": [["s", "", 3], ["a", "", 2]]}"#;
    assert_verdicts(&read(RANDOM, ""), &[
        ["arrival-exact", r#""expected_arrival": 3.3057851"#, "", "optimal"],
        ["arrival-exact", r#""expected_arrival": 3.4"#, "", "no"],
        ["arrival-exact", r#""expected_arrival": 159"#, "", "wrong"],
        ["arrival-exact", r#""expected_arrival": 159, "lower": 0, "upper": 200"#, "", "wrong"],
        ["arrival-exact", r#""expected_arrival": 3.5, "lower": 3.4, "upper": 3.6"#, "", "wrong"],
        ["arrival-exact", r#""expected_arrival": "inf", "lower": 0"#, "", "wrong"],
        ["arrival-exact", r#""expected_arrival": -7, "upper": 5"#, "", "wrong"],
        ["arrival-exact", r#""expected_arrival": 3.4, "samples": -1"#, "", "wrong"],
        ["policy-mdp", r#""expected_arrival": 3.4545455"#, "", "optimal"],
        ["policy-mdp", r#""expected_arrival": 1"#, "", "wrong"],
        ["policy-mdp", r#""expected_arrival": "inf""#, "", "wrong"],
        ["policy-mdp", r#""expected_arrival": 3"#, bad_table, "wrong"],
    ]);
    assert_verdicts(&read(MARKOVIAN, ""), &[
        ["arrival-exact", r#""expected_arrival": 2.2"#, "", "no"],
        ["policy-mdp", r#""expected_arrival": 2.2"#, "", "no"],
        ["policy-mdp", r#""expected_arrival": "inf""#, "", "wrong"],
    ]);
    // A traveller who never looks at the second edge has a valid policy, and not the best.
    let one_eyed = r#"{"watched": [], "values": [["s", "", 4]]}"#;
    assert_verdicts(&read("u,v,table,history\ns,y,0.25,\ns,y,0.01 0.5,0\n", ""), &[
        ["policy-mdp", r#""expected_arrival": 4"#, one_eyed, "feasible"],
    ]);
    // The edge has been absent, and never comes back from that.
    assert_verdicts(&read("u,v,table,history\ns,y,0 1,0\n", ""), &[
        ["arrival-exact", r#""expected_arrival": "inf""#, "", "optimal"],
        ["policy-mdp", r#""expected_arrival": "inf""#, "", "optimal"],
        ["policy-mdp", r#""expected_arrival": 1"#, "", "wrong"],
    ]);
    assert_verdicts(&read(LINE, ""), &[
        ["arrival-fitted day=1 starts=1", r#""expected_arrival": 9, "observed_arrival": 4, "days": 4"#, "", "no"],
        ["arrival-fitted day=1", r#""expected_arrival": -1"#, "", "wrong"],
        ["arrival-fitted day=1 starts=1", r#""observed_arrival": 5"#, "", "wrong"],
        ["arrival-fitted day=1", r#""days": 5"#, "", "wrong"],
    ]);
}

#[test]
#[rustfmt::skip]
fn explorations() {
    assert_verdicts(&read(LINE, ""), &[
        ["explore-exact", r#""arrival": 4"#, ALONG_THE_LINE, "optimal"],
        ["explore-exact", r#""arrival": "inf""#, "", "wrong"],
        ["explore-exact k=1", r#""arrival": 4, "k": 1000"#, ALONG_THE_LINE, "wrong"],
        ["explore-exact", r#""arrival": 4, "k": 1"#, ALONG_THE_LINE, "wrong"],
        ["explore-exact", r#""arrival": 4, "delta": 2"#, ALONG_THE_LINE, "wrong"],
        ["explore-exact start=a", r#""arrival": "inf""#, "", "optimal"],
        ["explore-exact start=y", r#""arrival": "inf""#, "", "optimal"],
    ]);
    // The greedy walk to a is stuck there.
    assert_verdicts(&read("u,v,t\ns,a,1\ns,y,2\ny,a,3\ny,s,4\n", "directed=true"), &[
        ["explore-exact", r#""arrival": "inf""#, "", "wrong"],
    ]);
    assert_verdicts(&read(TRIANGLE, ""), &[
        ["explore-exact", r#""arrival": 2"#, r#"[["s", "a", 1], ["a", "y", 2]]"#, "optimal"],
        ["explore-exact", r#""arrival": 9"#, r#"[["s", "a", 1], ["a", "y", 2], ["y", "s", 9]]"#, "feasible"],
    ]);
    assert_verdicts(&generate("grid width=9 k=2", 1), &[["explore-exact", r#""arrival": "inf""#, "", "wrong"]]);
}

#[test]
#[rustfmt::skip]
fn restless_paths() {
    let (one, all) = ("restless delta=1", "restless delta=1 all_targets=true");
    assert_verdicts(&read(LINE, ""), &[
        [one, r#""found": true"#, ALONG_THE_LINE, "optimal"],
        [one, r#""found": 7"#, ALONG_THE_LINE, "wrong"],
        [one, r#""found": true, "reached": 2"#, ALONG_THE_LINE, "wrong"],
        [one, r#""found": true"#, "", "wrong"],
        [one, r#""found": false"#, "", "wrong"],
        [all, r#""reached": 5"#, "", "optimal"],
        [all, r#""reached": 4"#, "", "wrong"],
        [all, r#""reached": 1"#, "", "wrong"],
        [all, r#""reached": 5, "found": false"#, "", "wrong"],
        [all, r#""reached": 2"#, r#"[["s", "a", 1]]"#, "feasible"],
        ["restless-walk delta=1", r#""found": false"#, "", "wrong"],
        ["restless-walk delta=1 all_targets=true", r#""reached": 1"#, "", "wrong"],
    ]);
    assert_verdicts(&read("u,v,t\na,b,1\nb,c,2\n", "source=c"), &[[one, r#""reached": 3"#, "", "wrong"]]);
    assert_verdicts(&read("u,v,t\ns,a,1\na,b,2\nb,a,3\na,y,4\n", ""), &[
        [one, r#""found": false"#, "", "optimal"],
        [all, r#""reached": 4"#, "", "wrong"],
    ]);
    let beyond_the_budget = generate("planted-feedback-edges vertices=200 feedback_edges=40 trap=true", 1);
    assert_verdicts(&beyond_the_budget, &[[one, r#""found": false"#, "", "no"]]);
    assert_verdicts(&read(TRIANGLE, ""), &[
        ["timed-feedback-set", r#""size": 1"#, r#"[["a", 1]]"#, "optimal"],
        ["timed-feedback-set", r#""size": 4"#, r#"[["s", 1], ["a", 2], ["s", 9], ["y", 1]]"#, "feasible"],
        ["timed-feedback-set", r#""size": 0"#, "[]", "wrong"],
    ]);
}

#[test]
#[rustfmt::skip]
fn risky_routes() {
    let (gamble, safe) = (r#"["s", "y"]"#, r#"["s", "a", "y"]"#);
    let best_policy = r#"{"s": [[1, "y"], [7, "a"]], "a": [[4, "y"]]}"#;
    let cvar = "risk-path measure=cvar beta=0.1";
    let late = "risk-path measure=late deadline_quantile=0.95";
    let relative = "risk-constrained-path measure=cvar beta=0.1 alpha=0.5";
    let within = "risk-constrained-path measure=cvar beta=0.1 limit=10";
    assert_verdicts(&read(ROADS, ""), &[
        ["on-time budget=5", r#""on_time_probability": 0.9"#, "", "optimal"],
        ["on-time budget=5", r#""on_time_probability": 0"#, "", "wrong"],
        ["on-time budget=5", r#""on_time_probability": 0.9, "mean_time": 2"#, "", "wrong"],
        ["on-time budget=5 policy=true", r#""on_time_probability": 0"#, "{}", "feasible"],
        ["on-time", r#""mean_time": 1.6"#, "", "optimal"],
        ["on-time", r#""mean_time": 1.6"#, best_policy, "optimal"],
        ["on-time", r#""mean_time": 1.6"#, "{}", "wrong"],
        ["on-time", r#""mean_time": 1"#, "", "wrong"],
        [cvar, r#""risk": 7"#, safe, "optimal"],
        [cvar, r#""risk": 50"#, gamble, "feasible"],
        [cvar, r#""risk": 7, "deadline": 3"#, safe, "wrong"],
        [late, r#""risk": 0.1, "deadline": 7"#, gamble, "optimal"],
        [late, r#""risk": 0, "deadline": 1e9"#, gamble, "wrong"],
        [late, r#""risk": 0"#, gamble, "wrong"],
        [relative, r#""cost": 10, "limit": 28.5"#, safe, "optimal"],
        [relative, r#""cost": 1, "limit": 1e9"#, gamble, "wrong"],
        [relative, r#""cost": 1"#, gamble, "wrong"],
        [within, r#""cost": "inf""#, "", "wrong"],
        ["risk-constrained-path measure=cvar beta=0.1 limit=6", r#""cost": "inf""#, "", "optimal"],
    ]);
    let beyond_the_budget = generate("grid width=60 travel_time=generic", 1);
    let mut answer = solve(late, &beyond_the_budget).unwrap();
    assert_eq!(grade(late, &beyond_the_budget, &answer), Ok(Checked::No));
    answer.metrics.insert("deadline".to_owned(), 1e9.into());
    assert!(grade(late, &beyond_the_budget, &answer).unwrap_err().contains("at most"));
    let answer = solve("on-time", &beyond_the_budget).unwrap();
    assert_eq!(grade("on-time", &beyond_the_budget, &answer), Ok(Checked::No));
}

#[test]
#[rustfmt::skip]
fn what_stands_beside_the_optimum_is_checked_too() {
    assert_verdicts(&read("u,v,t\na,b,1\nb,c,2\n", "source=a"), &[
        ["foremost", r#""hops": 99"#, "", "wrong"],
        ["foremost", r#""reached": 3, "hops": 99"#, "", "wrong"],
        ["journey", r#""hops": -5"#, "", "wrong"],
        ["journey", r#""reached": 3, "hops": -5"#, "", "wrong"],
        ["foremost", r#""reached": 3"#, r#"[["c", "a", 77]]"#, "wrong"],
        ["foremost", r#""reached": 3"#, "[]", "optimal"],
        ["reachability", "", "", "wrong"],
        ["reachability", r#""pairs": "nan""#, "", "wrong"],
        ["reachability", r#""pairs": 5"#, "", "optimal"],
        ["reachability", r#""pairs": 5"#, r#""trust me""#, "no"],
    ]);
    let (two_hops, journey) = (read("u,v,t\ns,a,1\na,y,2\n", ""), r#"[["s", "a", 1], ["a", "y", 2]]"#);
    assert_verdicts(&two_hops, &[
        ["foremost", r#""arrival": 3"#, journey, "wrong"],
        ["foremost", r#""arrival": "inf""#, "", "wrong"],
        ["distance-pareto", r#""distance": 2, "stamps": 2, "pareto_pairs": 1"#, journey, "optimal"],
    ]);
    let spread = |points: &[(f64, f64)]| {
        let answer = solve("foremost", &two_hops).unwrap().with_table("spread", tempolab::catalog::Table::of_curve(points.to_vec()));
        grade("foremost", &two_hops, &answer)
    };
    assert_eq!(spread(&[(0.5, 2.0), (1.0, 3.0)]), Ok(Checked::Optimal));
    assert!(spread(&[(1.0, 500.0)]).unwrap_err().contains("does not pass through (1, 500)"));

    let exact = "arrival-series-parallel";
    assert_verdicts(&read("u,v,p\ns,y,0.5\n", ""), &[
        [exact, r#""expected_arrival": 2"#, "", "optimal"],
        [exact, r#""expected_arrival": 70"#, "", "no"],
        [exact, r#""expected_arrival": 2, "lower": 1, "upper": 3, "samples": 0"#, "", "optimal"],
        [exact, r#""expected_arrival": 4, "lower": 3, "upper": 5, "samples": 0"#, "", "wrong"],
        [exact, r#""expected_arrival": 2, "horizon": 30, "tail": 9.313226e-10"#, "", "optimal"],
        [exact, r#""expected_arrival": 2, "horizon": 30, "tail": 0"#, "", "wrong"],
        [exact, r#""expected_arrival": 2, "tail": 0.5"#, "", "no"],
        ["policy-mdp", r#""expected_arrival": 2"#, r#"{"watched": [], "values": [["s", "", 9], ["s", "", 2]]}"#, "wrong"],
    ]);
    let witness = r#"{"density": [["s", "y", 1]], "plan": [{"mass": 1, "edges": [0], "times": [1]}]}"#;
    assert_verdicts(&read("u,v,t\ns,y,1\n", ""), &[
        ["modulus", r#""modulus": 1, "lower": 1, "upper": 1, "converged": true"#, witness, "optimal"],
        ["modulus", r#""modulus": 1, "upper": 2"#, witness, "feasible"],
        ["modulus", r#""modulus": 1, "converged": false"#, witness, "feasible"],
    ]);
}

#[test]
#[rustfmt::skip]
fn small_values_are_held_to_their_own_size() {
    let rare = |chance: &str| read(&format!("u,v,time,probability\ns,y,1,{chance}\ns,y,10,1\n"), "");
    let (line, instance) = ("on-time budget=5", rare("0.00000005"));
    assert_eq!(grade(line, &instance, &solve(line, &instance).unwrap()), Ok(Checked::Optimal));
    assert_verdicts(&instance, &[
        [line, r#""on_time_probability": 5e-8"#, "", "optimal"],
        [line, r#""on_time_probability": 5.01e-8"#, "", "no"],
        [line, r#""on_time_probability": 0"#, "", "wrong"],
        [line, r#""on_time_probability": -4e-8"#, "", "wrong"],
        [line, r#""on_time_probability": 0"#, "{}", "feasible"],
        ["on-time budget=0", r#""on_time_probability": -1e-13"#, "", "wrong"],
    ]);
    assert_verdicts(&rare("1e-20"), &[[line, r#""on_time_probability": 0"#, "", "no"]]);

    let (late, path) = ("risk-path measure=late deadline=1", r#"["s", "y"]"#);
    assert_verdicts(&read("u,v,time,probability\ns,y,0,1\ns,y,1,1e-13\n", ""), &[
        [late, r#""risk": 1e-13"#, path, "optimal"],
        [late, r#""risk": 0"#, path, "no"],
        [late, r#""risk": -1e-13"#, path, "wrong"],
        ["risk-constrained-path measure=late deadline=1 limit=0", r#""cost": 0"#, path, "no"],
        ["on-time", r#""mean_time": 0"#, "", "no"],
    ]);
}

/// On instances this small every checker can tell, so just the answers that match the exact solver's
/// are optimal.
#[test]
fn optimal_is_said_of_the_best_answers_and_of_no_others() {
    let small_grid = "grid width=3 travel_time=generic max_least_time=6 support_scale=8";
    for (generator, exact, rival, metric) in [
        ("random vertices=8 degree=3 k=3 spell=3", "explore-exact", "explore-greedy", "arrival"),
        (
            "random vertices=7 edges=12 contacts=15 lifetime=3",
            "timed-feedback-set",
            "timed-feedback-set feedback_set=approximate",
            "size",
        ),
        (
            "grid width=3 p=0.3",
            "arrival-exact",
            "arrival-monte-carlo samples=99",
            "expected_arrival",
        ),
        ("grid width=2 p=0.3 memory=2", "policy-mdp", "policy-mdp", "expected_arrival"),
        ("pp2dnf-policy left=2 right=2", "policy-mdp", "policy-mdp", "expected_arrival"),
        ("restless-lifted lifts=0", "restless-sieve delta=1", "restless delta=1", "found"),
        (small_grid, "on-time policy=true", "on-time-paper policy=true", "mean_time"),
        (
            small_grid,
            "risk-path measure=cvar beta=0.05",
            "risk-path-enumerate measure=cvar beta=0.05",
            "risk",
        ),
    ] {
        for seed in 0..20 {
            let instance = generate(generator, seed);
            let [best, other] = [exact, rival].map(|line| solve(line, &instance).unwrap());
            assert_eq!(grade(exact, &instance, &best), Ok(Checked::Optimal), "{exact} at {seed}");
            let [best_value, value] =
                [&best, &other].map(|it| it.metrics[metric].number().unwrap());
            let is_optimal = grade(rival, &instance, &other) == Ok(Checked::Optimal);
            assert_eq!(is_optimal, (value - best_value).abs() < 1e-9, "{rival} at {seed}");
        }
    }
}

#[test]
fn a_chance_below_the_resolution_is_remarked_on_and_not_called_optimal() {
    let file = "u,v,time,probability\ns,y,40,1\ns,a,0,1\na,y,5,1\na,y,200,1e-17\n";
    let (line, instance) = ("risk-path measure=late deadline=41", read(file, ""));
    let answer = solve(line, &instance).unwrap();
    assert_eq!(grade(line, &instance, &answer), Ok(Checked::Feasible));
    assert!(answer.remark.unwrap().contains("another path may have less risk"));
}
