//! The sampler, and the models that are fitted for it.

use tempolab_core::catalog::Metric;

use super::*;

/// Asserts that `expected` is in an interval that misses once in a million times.
#[track_caller]
fn assert_covers(instance: &Instance, samples: u64, expected: f64) {
    let line = format!("arrival-monte-carlo samples={samples} confidence=0.999999");
    let answer = solve(&line, instance).unwrap();
    let [lower, upper] = [LOWER, UPPER].map(|metric| answer.number(metric).unwrap());
    assert!(lower <= expected && expected <= upper, "{expected} is not in [{lower}, {upper}]");
    let admits_no_bound = answer.remark.is_some_and(|it| it.contains("no upper end"));
    let is_narrow = lower == upper || upper - lower < 0.25 * expected;
    assert!(is_narrow || admits_no_bound, "[{lower}, {upper}] says nothing");
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn the_interval_covers_the_exact_value(network in prop_oneof![networks(7, 14, 0), networks(4, 5, 2)]) {
        let instance = instance(&network);
        assert_covers(&instance, 20_000, value("arrival-exact", &instance));
    }
}

#[test]
fn every_method_covers_the_exact_value() {
    for line in [
        "grid width=3 height=4 p=0.5",
        "grid width=3 height=4 p=0.002",
        "grid width=3 height=4 p=1e-12",
        "path edges=3 p=1e-9 q=3e-9",
        "path edges=3 p=0.1 memory=3 persistence=0.9 history=101",
        "path edges=1 p=0.1 memory=9 persistence=0.9 history=110",
    ] {
        let instance = generate(line, 1);
        assert_covers(&instance, 100_000, value("arrival-exact", &instance));
    }
}

#[test]
fn a_late_edge_is_in_the_state_that_its_law_implies() {
    // An edge of period 2 never mixes, and one with a memory of 9 is followed day by day.
    let long = (0..512).map(|h| if h % 2 == 0 { "0.05" } else { "0.9" }).collect::<Vec<_>>();
    for table in ["1 0".to_owned(), long.join(" ")] {
        let file = format!("u,v,table,history\ns,a,0.3,\na,y,{table},1\n");
        let instance = read(&file, "");
        assert_covers(&instance, 100_000, value("arrival-exact", &instance));
    }
    let file = format!("u,v,table,history\ns,a,1e-12,\na,y,{},1\n", long.join(" "));
    assert!(refusal("arrival-monte-carlo samples=1", &read(&file, "")).contains("changes"));
}

#[test]
fn edges_of_one_law_keep_their_own_histories() {
    let instance = read("u,v,p,q,history\ns,a,0.05,0.05,1\na,y,0.05,0.05,0\n", "");
    assert_covers(&instance, 20_000, value("arrival-exact", &instance));
}

#[test]
fn it_stops_once_epsilon_is_met_or_says_that_it_is_not() {
    let instance = generate("path edges=1 p=0.5", 1);
    let answer = solve("arrival-monte-carlo epsilon=0.005", &instance).unwrap();
    // The variance is 2, so (1.96·√2 / 0.01)² samples are needed.
    assert_close(answer.number(SAMPLES).unwrap(), 76_830.0, 0.2);
    assert!(answer.number(UPPER).unwrap() - answer.number(LOWER).unwrap() <= 0.0201);
    assert_eq!(answer.remark, None);
    let answer = solve("arrival-monte-carlo epsilon=0.005 samples=3000", &instance).unwrap();
    assert_eq!(answer.number(SAMPLES), Ok(3000.0));
    assert!(answer.remark.unwrap().contains("ran out"));
}

#[test]
fn a_chance_of_never_arriving_that_no_sample_shows_is_remarked_on() {
    let instance = read("u,v,p,q,history\ns,y,0,1e-12,1\n", "");
    assert!(solve("arrival-monte-carlo", &instance).unwrap().remark.unwrap().contains("infinite"));
    assert_eq!(value("arrival-exact", &instance), f64::INFINITY);
}

#[test]
fn the_interval_keeps_its_coverage_when_rare_outcomes_carry_the_mean() {
    let slow_path: String = (0..30).map(|v| format!("{v},{},1\n", v + 1)).collect();
    let rare_shortcut = format!("u,v,p\ns,0,1\n{slow_path}30,y,1\ns,y,5e-5\n");
    for (file, sampling) in [
        ("u,v,p,q,history\ns,y,1e-6,1e-4,1\n", Sampling::samples(1024)),
        ("u,v,p,q,history\ns,y,1e-4,1e-3,1\n", Sampling::samples(1024)),
        ("u,v,p,q,history\ns,y,1e-4,1e-3,1\n", Sampling::samples(10_000)),
        ("u,v,p,q,history\ns,y,1e-4,1e-3,1\n", Sampling::until(0.5)),
        ("u,v,p\ns,y,0.998\n", Sampling::until(0.01)),
        (&rare_shortcut, Sampling::samples(1024)),
    ] {
        let instance = read(file, "");
        let exact = value("arrival-exact", &instance);
        let source = instance.source().unwrap();
        let target = instance.target().unwrap();
        let misses = (0..200).filter(|&seed| {
            let found = sample_arrival(network_of(&instance), source, target, sampling, seed);
            !found.is_ok_and(|it| it.lower <= exact && exact <= it.upper)
        });
        let misses = misses.count();
        assert!(misses <= 10, "{file}{sampling:?}: the 95% interval misses {misses} of 200");
    }
}

#[test]
fn equal_samples_do_not_meet_epsilon_while_a_long_wait_may_be_unseen() {
    let instance = read("u,v,p,q,history\ns,y,1e-6,1e-4,1\n", "");
    let answer = solve("arrival-monte-carlo epsilon=0.01 samples=4096", &instance).unwrap();
    assert_eq!(answer.number(SAMPLES), Ok(4096.0));
    assert!(answer.number(UPPER).unwrap() > 101.0);
    assert!(answer.remark.unwrap().contains("ran out"));
}

#[test]
fn threads_change_nothing() {
    for line in ["grid width=5 p=0.3", "grid width=5 p=0.5", "grid width=4 p=0.3 memory=2"] {
        let instance = generate(line, 1);
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| solve("arrival-monte-carlo epsilon=0.005", &instance).unwrap())
        };
        assert_eq!(on(1), on(3));
    }
}

#[test]
fn a_fitted_model_is_compared_with_the_recording() {
    // s–y is there on days 0 to 3 of 8, and the other pair keeps the last four days from being idle.
    let rows = (0..8).map(|t| format!("{},{}\n", if t < 4 { "s,y" } else { "a,b" }, 10 * t));
    let instance = read(&format!("u,v,t\n{}", rows.collect::<String>()), "");
    for (memory, expected) in [(0, 2.0), (1, 3.0)] {
        let line = format!("arrival-fitted day=10 starts=8 samples=20000 memory={memory}");
        let answer = solve(&line, &instance).unwrap();
        assert_close(answer.number(EXPECTED_ARRIVAL).unwrap(), expected, 0.02);
        let observed = answer.number(Metric::new("observed_arrival", ""));
        assert_eq!(observed, Ok(f64::from(4 + 5 + 4 + 3 + 2) / 8.0));
    }
    let apart = read("u,v,t\ns,a,1\nb,y,2\n", "");
    let answer = solve("arrival-fitted day=1", &apart).unwrap();
    assert_eq!(answer.number(Metric::new("observed_arrival", "")), Ok(f64::INFINITY));
}

#[test]
fn the_recording_repeats_for_a_journey_that_must_wait_a_whole_lap() {
    // Both edges are there on the first of three days only, and a day allows one hop.
    let instance = read("u,v,t\ns,a,0\na,y,0\nb,c,2\n", "");
    let answer = solve("arrival-fitted day=1 skip_idle=false starts=1", &instance).unwrap();
    assert_eq!(answer.number(Metric::new("observed_arrival", "")), Ok(4.0));
}

#[test]
fn a_fitted_law_counts_what_follows_each_history() {
    // s–y is there on days 0 to 3 of 8. After one absence it returns once in four times, and after
    // two once in three.
    let rows = (0..8).map(|t| format!("{},{t}\n", if t < 4 { "s,y" } else { "a,b" }));
    let instance = read(&format!("u,v,t\n{}", rows.collect::<String>()), "");
    for (memory, expected) in [(0, 2.0), (1, 4.0), (2, 3.0), (4, 1.0)] {
        let answer = solve(&format!("policy-fitted day=1 memory={memory}"), &instance).unwrap();
        for name in ["flooding", "policy"] {
            assert_close(answer.metrics[name].number().unwrap(), expected, 1e-9);
        }
    }
}

#[test]
fn the_fitted_model_keeps_whole_routes_within_its_edges() {
    let instance = read("u,v,t\ns,a,1\na,y,1\na,y,2\ns,b,2\nb,y,3\nb,c,4\n", "");
    for (max_edges, kept, has_gap) in [(1, 2, false), (3, 2, false), (9, 4, true)] {
        let line = format!("policy-fitted day=1 memory=0 max_edges={max_edges}");
        let metrics = solve(&line, &instance).unwrap().metrics;
        assert_eq!(metrics["kept_edges"], (kept as usize).into());
        let [flooding, policy] = ["flooding", "policy"].map(|it| metrics[it].number().unwrap());
        assert_eq!(policy > 1.01 * flooding, has_gap);
    }
}
