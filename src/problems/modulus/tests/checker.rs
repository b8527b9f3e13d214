//! Each fault that the checkers must name.

use serde_json::{Value as Json, json};
use tempolab_core::{
    catalog::{Answer, Checked, Instance, Witness},
    graph::{Step, Time},
};
use tempolab_testing::{check, grade, read};

use crate::metrics::{CONVERGED, DISTANCE, LOWER, MODULUS, UPPER};

/// A path of two hops beside a direct contact. The 2-modulus is 3/2.
fn triangle() -> Instance {
    read("u,v,t\ns,a,1\ns,a,2\na,y,2\ns,y,3\n", "")
}

fn optimal() -> Json {
    json!({
        "density": [["s", "a", 0.5], ["y", "a", 0.5], ["s", "y", 1]],
        "plan": [
            {"mass": 1.0 / 3.0, "edges": [0, 1], "times": [1, 2]},
            {"mass": 2.0 / 3.0, "edges": [2], "times": [3]},
        ],
    })
}

fn answer(value: f64, witness: Json) -> Answer {
    Answer::new().with(MODULUS, value).with_witness(Witness::Json(witness))
}

#[track_caller]
fn assert_fault(line: &str, answer: &Answer, fault: &str) {
    let found = check(line, &triangle(), answer).unwrap_err();
    assert!(found.contains(fault), "{found}");
}

#[test]
fn a_faulty_witness_is_named() {
    assert_eq!(check("modulus", &triangle(), &answer(1.5, optimal())), Ok(()));
    for (pointer, replacement, fault) in [
        ("/density/0/2", json!(0.49), "not admissible"),
        ("/density/0/2", json!(-1), "negative"),
        ("/density/0/2", json!(0.6), "miss the tolerance"),
        ("/density/0/2", json!("much"), "no density with a plan"),
        ("/density/0/1", json!("b"), "unknown vertex"),
        ("/density/0/1", json!("y"), "more edges"),
        ("/plan", json!([]), "miss the tolerance"),
        ("/plan", json!(7), "no density with a plan"),
        ("/plan/0/mass", json!(0.5), "no distribution"),
        ("/plan/0/edges", json!([0, 3]), "does not list"),
        ("/plan/0/edges", json!([1, 0]), "break off at s"),
        ("/plan/0/edges", json!([0]), "does not end at the target"),
        ("/plan/0/edges", json!([]), "does not end at the target"),
        ("/plan/0/times", json!([1]), "one time for each edge"),
        ("/plan/0/times", json!([1, 3]), "no contact"),
        ("/plan/0/times", json!([2, 2]), "do not increase"),
        ("/plan/0/times", json!([1, 2.5]), "which the instance has not"),
    ] {
        let mut witness = optimal();
        *witness.pointer_mut(pointer).unwrap() = replacement;
        assert_fault("modulus", &answer(1.5, witness).with(CONVERGED, true), fault);
    }
    let mut signed = optimal();
    (signed["plan"][0]["mass"], signed["plan"][1]["mass"]) = (json!(-1), json!(2));
    assert_fault("modulus", &answer(1.5, signed), "no distribution");
}

#[test]
fn a_plan_cannot_go_against_an_arc() {
    let instance = read("u,v,t\ny,s,1\n", "directed=true");
    let witness =
        json!({"density": [["y", "s", 1]], "plan": [{"mass": 1, "edges": [0], "times": [1]}]});
    let found = check("modulus", &instance, &answer(1.0, witness)).unwrap_err();
    assert!(found.contains("break off at s"), "{found}");
}

#[test]
fn a_faulty_number_is_named() {
    let right = || answer(1.5, optimal());
    assert_fault("modulus", &answer(1.51, optimal()), "outside its bounds");
    assert_fault("modulus", &answer(1.49, optimal()), "outside its bounds");
    assert_fault("modulus", &answer(f64::NAN, optimal()), "outside its bounds");
    assert_fault("modulus", &right().with(LOWER, 1.501), "the plan proves");
    assert_fault("modulus", &right().with(UPPER, 1.499), "has the energy");
    assert_fault("modulus", &right().with(UPPER, 2.0).with(CONVERGED, true), "miss the tolerance");
    assert_fault("modulus", &answer(1.9, optimal()).with(UPPER, 2.0), "outside its bounds");
    assert_fault("modulus", &Answer::new().with(LOWER, 1.5), "no number for `modulus`");
    assert_fault("modulus", &Answer::new().with(MODULUS, 1.5), "without a density");
    assert_fault("modulus", &Answer::new().with(MODULUS, 0.0), "not admissible");
    let loose = right().with(UPPER, 2.0).with(CONVERGED, false);
    assert_eq!(check("modulus", &triangle(), &loose), Ok(()));
    assert_eq!(grade("modulus", &triangle(), &right()), Ok(Checked::Optimal));
    let mut without_plan = optimal();
    without_plan["plan"] = json!([]);
    assert_eq!(grade("modulus", &triangle(), &answer(1.5, without_plan)), Ok(Checked::Feasible));
}

#[test]
fn an_answer_to_another_question_is_refused() {
    let right = answer(1.5, optimal());
    assert_fault("modulus p=3", &right, "outside its bounds");
    assert_fault("modulus phi=t/3", &right, "not admissible");
    assert_fault("modulus phi=t/2 penalty=edge-product", &right, "not admissible");
    assert_fault("modulus phi=t/3 penalty=path-sum", &right, "path 2 of the plan: its penalty");
    assert_fault("modulus phi=t/3 penalty=edge-sum", &right, "path 1 of the plan: its penalty");
    let tied = read("u,v,t\ns,a,1\na,y,1\n", "");
    let zero = Answer::new().with(MODULUS, 0.0);
    assert_eq!(check("modulus", &tied, &zero), Ok(()));
    assert!(check("modulus family=static", &tied, &zero).unwrap_err().contains("not admissible"));
}

#[test]
fn a_faulty_distance_is_named() {
    let instance = triangle();
    let journey = |distance: f64, steps: &[(&str, &str, Time)]| {
        let vertex = |name| instance.vertex(name).unwrap();
        let steps = steps.iter().map(|&(u, v, time)| Step { from: vertex(u), to: vertex(v), time });
        Answer::new().with(DISTANCE, distance).with_witness(Witness::Journey(steps.collect()))
    };
    assert_eq!(check("distance-pareto", &instance, &journey(1.0, &[("s", "y", 3)])), Ok(()));
    for (answer, fault) in [
        (journey(0.5, &[("s", "y", 3)]), "has the length 1"),
        (journey(f64::NAN, &[("s", "y", 3)]), "has the length 1"),
        (journey(1.0, &[("s", "y", 2)]), "no contact"),
        (journey(2.0, &[("s", "a", 1), ("a", "y", 2)]), "some journey is shorter"),
        (journey(2.0, &[("s", "a", 2), ("a", "y", 2)]), "cannot follow"),
        (journey(1.0, &[("s", "a", 1)]), "does not end at the target"),
        (Answer::new().with(DISTANCE, 1.0), "without a journey"),
        (Answer::new().with(DISTANCE, f64::INFINITY), "some journey is shorter"),
    ] {
        assert_fault("distance-pareto", &answer, fault);
    }
}
