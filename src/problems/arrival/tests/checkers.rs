//! Each fault that the two checkers know.

use serde_json::json;
use tempolab_core::catalog::{Answer, Checked, Witness};
use tempolab_testing::{check, grade};

use super::*;

#[test]
fn the_arrival_checker_names_each_fault() {
    let path = generate("path edges=2 p=0.5", 1);
    let bare = |value: f64| Answer::new().with(EXPECTED_ARRIVAL, value);
    let between = |value, low: f64, high: f64| bare(value).with(LOWER, low).with(UPPER, high);
    for answer in [bare(4.3), between(3.9, 3.9, 4.1), between(4.5, 4.2, 4.8).with(SAMPLES, 9_u64)] {
        assert_eq!(check("arrival-monte-carlo", &path, &answer), Ok(()));
    }
    for (answer, fault) in [
        (Answer::new().with(LOWER, 3.0), "no number"),
        (bare(f64::NAN), "own interval"),
        (between(4.0, 4.1, 4.2), "own interval"),
        (between(4.0, 3.8, 3.9), "own interval"),
        (bare(1.9), "too early"),
        (between(1.5, 1.0, 4.5), "too early"),
        (bare(f64::INFINITY), "too late"),
        (bare(200.0), "too late"),
        (between(4.1, 4.1, 4.2), "too late"),
    ] {
        assert!(check("arrival-exact", &path, &answer).unwrap_err().contains(fault), "{fault}");
    }
    let partial_sum = between(1.5, 1.5, 4.5);
    assert_eq!(check("arrival-exact", &path, &partial_sum), Ok(()));
    let cut = generate("path edges=2 p=0", 1);
    assert!(check("arrival-exact", &cut, &bare(9.0)).unwrap_err().contains("at least inf"));
}

#[test]
fn the_policy_checker_names_each_fault() {
    let verdict = |file: &str, value: f64, watched: &[usize], values| {
        let witness = Witness::Json(json!({"watched": watched, "values": values}));
        let answer = Answer::new().with(EXPECTED_ARRIVAL, value).with_witness(witness);
        check("policy-mdp", &read(file, ""), &answer).err().unwrap_or("none".to_owned())
    };
    let triangle = "u,v,p\ns,a,1\na,y,1\ns,y,0.25\n";
    for (value, values, fault) in [
        (1.75, json!([["s", "", 1.75], ["a", "", 1]]), "none"),
        (1.8, json!([["s", "", 1.75], ["a", "", 1]]), "gives the source"),
        (1.8, json!([["s", "", 1.8], ["a", "", 1]]), "at s breaks"),
        (1.375, json!([["s", "", 1.375], ["a", "", 0.5]]), "at a breaks"),
        (2.0, json!([["s", "", 2]]), "no value for a"),
        (2.0, json!([["b", "", 2]]), "unknown vertex"),
        (2.0, json!([["s", "1", 2]]), "do not fit"),
        (2.0, json!([["s", 2]]), "no table"),
        (2.5, json!([]), "too late"),
        (f64::NAN, json!([]), "too early"),
    ] {
        let found = verdict(triangle, value, &[], values);
        assert!(found.contains(fault), "{fault}: {found}");
    }
    let markovian = "u,v,p,q,history\ns,y,0.25,0.5,1\n";
    for (watched, values, fault) in [
        (0, json!([["s", "1", 3], ["s", "0", 4]]), "none"),
        (0, json!([["s", "1", 3]]), "breaks"),
        (0, json!([["s", "1", 3], ["s", "0", 5]]), "breaks"),
        (0, json!([["s", "10", 3]]), "do not fit"),
        (1, json!([]), "does not exist"),
    ] {
        let found = verdict(markovian, 3.0, &[watched], values);
        assert!(found.contains(fault), "{fault}: {found}");
    }
    // Watching more edges than the checker can follow does not get a wrong value past it.
    let idle: String = (0..19).map(|n| format!("a,b{n},0.25,0.5,1\n")).collect();
    let watched = Vec::from_iter(0..20);
    let values = json!([["s", "1 ".repeat(20), 2]]);
    assert!(verdict(&format!("{markovian}{idle}"), 2.0, &watched, values).contains("breaks"));
}

#[test]
fn an_optimal_policy_need_not_watch_an_edge_that_never_returns() {
    let grade_with = |detour: &str| {
        let file = format!("u,v,p,q,history\ns,y,0.25,0.5,1\n{detour}\na,y,1,0,1\n");
        let table = json!({"watched": [0], "values": [["s", "1", 3], ["s", "0", 4]]});
        let answer = Answer::new().with(EXPECTED_ARRIVAL, 3).with_witness(Witness::Json(table));
        grade("policy-mdp", &read(&file, ""), &answer)
    };
    assert_eq!(grade_with("s,a,0,0.5,0"), Ok(Checked::Optimal));
    assert_eq!(grade_with("s,a,0.1,0.5,0"), Ok(Checked::Feasible));
}
