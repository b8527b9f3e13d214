//! Parameters in the units of a file, and what the checkers refuse.

use tempolab_core::{
    catalog::{Answer, Checked, Refusal, Witness},
    graph::Step,
};
use tempolab_testing::{generate, grade, read, solve};

use crate::metrics::*;

const BUSES: &str = "u,v,t,travel\ns,y,1,7\ns,a,6,1\na,y,9,1\na,y,9,1.5\n";

#[test]
fn parameters_and_optima_are_in_the_unit_of_the_file() {
    let instance = read(BUSES, "directed=true");
    for (params, optimum) in [
        ("criterion=fastest", 4.0),
        ("criterion=fastest max_wait=1.99", 7.0),
        ("criterion=fastest max_wait=inf min_wait=2", 4.0),
        ("criterion=fastest min_wait=2.01", 7.0),
        ("start_time=1", 8.0),
        ("start_time=1.01", 10.0),
        ("start_time=-3 criterion=latest end_time=9.99", 1.0),
        ("criterion=latest end_time=7", f64::NEG_INFINITY),
        ("criterion=shortest start_time=1e30", f64::INFINITY),
    ] {
        let answer = solve(&format!("journey {params}"), &instance).unwrap();
        assert_eq!(answer.number(OPTIMUM), Ok(optimum), "{params}");
    }
    let closeness = solve("closeness criterion=fastest", &instance).unwrap();
    assert_eq!(closeness.number(MAX_CLOSENESS), Ok(1.25));
    let staying = solve("journey criterion=fastest", &read(BUSES, "target=s")).unwrap();
    assert_eq!(staying.number(OPTIMUM), Ok(0.0));

    let dated = read("u,v,t\ns,y,2016-12-12T05:00Z\ns,y,2016-12-12T06:00Z\n", "");
    let answer = solve("journey start_time=2016-12-12T07:30+02:00 max_wait=5min", &dated).unwrap();
    assert_eq!(answer.number(OPTIMUM), Ok(1_481_522_400.0));
}

#[test]
fn parameters_that_make_no_sense_are_refused() {
    let instance = read("u,v,t\ns,y,1\n", "");
    for (line, cause) in [
        ("journey min_wait=3 max_wait=2", "is less than min_wait"),
        ("reachability start_time=3 end_time=2", "is before start_time"),
        ("reachability start_time=2016-12-12T07:00", "with its offset"),
        ("betweenness start_time=2016-12-12T07:00Z", "time_unit=s"),
        ("closeness criterion=fastest", "`travel`"),
    ] {
        let refusal = solve(line, &instance).unwrap_err();
        assert!(matches!(&refusal, Refusal::Invalid(it) if it.contains(cause)), "{refusal}");
    }
}

#[test]
fn the_checker_of_journeys_names_each_fault() {
    let instance = read(BUSES, "directed=true");
    let verdict = |params: &str, optimum: f64, steps: &[(&str, &str, i64)]| {
        let vertex = |name| instance.vertex(name).unwrap();
        let steps =
            steps.iter().map(|&(u, v, t)| Step { from: vertex(u), to: vertex(v), time: 10 * t });
        let answer =
            Answer::new().with(OPTIMUM, optimum).with_witness(Witness::Journey(steps.collect()));
        grade(&format!("journey criterion=fastest {params}"), &instance, &answer)
    };
    let change = [("s", "a", 6), ("a", "y", 9)];
    assert_eq!(verdict("", 4.0, &change), Ok(Checked::Optimal));
    for (params, optimum, steps, fault) in [
        ("", 3.0, &change[..], "has the value 4"),
        ("", 7.0, &[("s", "y", 1)], "the optimum is 4"),
        ("", f64::INFINITY, &[], "the optimum is 4"),
        ("", 4.0, &[], "without a journey"),
        ("", 1.0, &change[..1], "not at the target"),
        ("", 4.0, &[("s", "y", 6)], "no contact"),
        ("max_wait=1", 4.0, &change, "step 2 of the witness leaves too soon or too late"),
        ("min_wait=3", 4.0, &change, "step 2 of the witness leaves too soon or too late"),
        ("end_time=9", 4.0, &change, "step 2 of the witness is outside the window"),
    ] {
        assert!(verdict(params, optimum, steps).unwrap_err().contains(fault), "{fault}");
    }
    let miscounted = solve("journey", &instance).unwrap().with(REACHED, 2);
    assert!(grade("journey", &instance, &miscounted).unwrap_err().contains("reaches 3"));
}

#[test]
fn the_checkers_of_measures_find_false_values_and_say_how_far_they_got() {
    for (generator, level) in [
        ("random-simple vertices=20 density=0.3", Checked::Optimal),
        ("random-simple vertices=600 density=0.012", Checked::Partly),
    ] {
        let instance = generate(generator, 1);
        for solver in ["reachability", "closeness", "betweenness"] {
            let right = solve(solver, &instance).unwrap();
            assert_eq!(grade(solver, &instance, &right), Ok(level));
            for metric in right.metrics.keys() {
                let mut wrong = right.clone();
                wrong.metrics.insert(
                    metric.to_owned(),
                    (right.metrics[metric].number().unwrap() + 1.0).into(),
                );
                assert!(grade(solver, &instance, &wrong).is_err(), "{metric}");
                wrong.tables.clear();
                assert_eq!(grade(solver, &instance, &wrong).is_err(), level == Checked::Optimal);
                wrong.metrics.insert(metric.to_owned(), (-1).into());
                assert!(grade(solver, &instance, &wrong).is_err(), "{metric}");
            }
            // The right values at the wrong vertices have the right mean and maximum.
            for measure in right.tables["vertices"].columns.keys() {
                let mut sorted = right.per_vertex(measure).unwrap().to_vec();
                sorted.sort_by(f64::total_cmp);
                let wrong = right.clone().with_per_vertex(measure, sorted);
                assert!(grade(solver, &instance, &wrong).is_err(), "{measure} on {generator}");
            }
        }
    }
}
