//! Instances beyond brute force, where the checker's bounds are the proof.

use tempolab_core::catalog::{Args, Ink, Task};
use tempolab_testing::{generate, read, solve};

use super::{close, number, value};

#[test]
fn every_exponent_converges_on_penalties_of_any_size() {
    let penalties = [
        "phi=exp(t)",
        "phi=exp(10*t-10) penalty=path-product",
        "phi=exp(t) penalty=edge-product",
        "phi=t/30 penalty=edge-sum",
        "phi=t/10 penalty=path-sum",
        "penalty=none",
        "family=static",
    ];
    for (seed, penalty) in (0..14).zip(penalties.iter().cycle()) {
        let instance = generate("modulus-random vertices=10 parallel=3", seed);
        for p in ["1", "1.001", "1.1", "1.7", "2", "2.5", "8", "inf"] {
            assert!(value(&format!("modulus p={p} {penalty}"), &instance) > 0.0);
        }
    }
}

#[test]
fn the_papers_loop_converges_when_late_paths_need_almost_no_density() {
    for seed in 0..8 {
        let instance = generate("modulus-random vertices=6 parallel=2", seed);
        for question in ["p=1 phi=exp(t)", "p=1.1 phi=exp(t)", "p=1 phi=exp(10*t-10)"] {
            value(&format!("modulus-paper {question}"), &instance);
        }
    }
}

#[test]
fn the_root_of_the_modulus_tends_to_that_at_infinity() {
    let instance = generate("grid width=5 contacts=400 lifetime=30", 1);
    let limit = value("modulus p=inf", &instance);
    for p in [30.0, 300.0] {
        let root = value(&format!("modulus p={p}"), &instance).powf(1.0 / p);
        assert!(limit <= root && root <= limit * 40_f64.powf(1.0 / p), "{p}: {root}");
    }
}

#[test]
fn the_static_cases_are_cut_conductance_and_distance() {
    for seed in 0..10 {
        let instance = generate("modulus-resistors vertices=8", seed);
        let fact = |name: &str| instance.facts()[name].number().unwrap();
        let facts = [fact("min_cut"), fact("conductance"), 1.0 / fact("shortest")];
        for (p, expected) in ["1", "2", "inf"].into_iter().zip(facts) {
            for solver in ["modulus", "modulus-paper"] {
                let found = value(&format!("{solver} family=static p={p}"), &instance);
                assert!(close(found, expected, 2e-6), "{solver} at {p}: {found}, not {expected}");
            }
        }
    }
}

#[test]
fn the_current_of_a_grid_splits_into_fewer_paths_than_it_has_edges() {
    let instance = generate("grid width=20 contacts=760 lifetime=1", 1);
    let answer = solve("modulus family=static tolerance=1e-11", &instance).unwrap();
    assert_eq!(answer.remark, None);
    assert!(number(&answer, "generated") <= 760.0);
}

#[test]
fn the_current_follows_the_weights() {
    for seed in 0..10 {
        let instance = generate("modulus-resistors vertices=14", seed);
        let answer = solve("modulus family=static tolerance=1e-11", &instance).unwrap();
        assert_eq!(answer.remark, None);
        assert!(number(&answer, "generated") <= instance.network().graph().edge_count() as f64);
    }
}

#[test]
fn a_run_that_stops_short_says_so_and_keeps_true_bounds() {
    let instance = generate("modulus-random vertices=8", 1);
    for line in ["modulus", "modulus p=1", "modulus p=3", "modulus family=static", "modulus-paper"]
    {
        let exact = value(line, &instance);
        let answer = solve(&format!("{line} max_paths=2"), &instance).unwrap();
        assert_eq!(answer.metrics["converged"], false.into());
        assert!(number(&answer, "lower") < exact && exact < number(&answer, "upper"));
        let remark = answer.remark.unwrap();
        assert!(remark.contains("after 2 paths, at `max_paths`: the modulus lies"), "{remark}");
    }
}

#[test]
fn the_metrics_describe_the_plan_and_the_density() {
    // The densities are 1/2 on each of two edges and 1/4 on the third, and the masses 8/9 and 1/9.
    let instance = read("u,v,t\ns,a,0.5\na,y,1\ns,y,4\ny,b,5\n", "");
    let answer = solve("modulus phi=t", &instance).unwrap();
    let (early, late) = (8.0 / 9.0, 1.0 / 9.0);
    for (name, expected) in [
        ("modulus", 9.0 / 16.0),
        ("plan_paths", 2.0),
        ("mean_hops", 2.0 * early + late),
        ("mean_arrival", early + 4.0 * late),
        ("max_density", 0.5),
        ("min_density", 0.25),
        ("core_edges", 3.0),
    ] {
        assert!(close(number(&answer, name), expected, 1e-9), "{name}");
    }
    assert!(number(&answer, "mismatch") < 1e-9);
    assert!(answer.metrics["top_edges"].to_string().ends_with("(44.4%), s–y (11.1%)"));
    assert_eq!(answer.tables["densities"].len(), 3);

    let catalog = tempolab_testing::catalog();
    let args = Args::default();
    let task = Task::new(&instance, &args, 1);
    let strokes = (catalog.solver("modulus").unwrap().draw)(&task, &answer).unwrap().strokes;
    assert_eq!(strokes.iter().filter(|stroke| stroke.ink == Ink::Faint).count(), 1);
    assert!(strokes[0].width < strokes[1].width && strokes[1].width < strokes[2].width);
}

#[test]
fn at_infinity_the_loop_converges_only_by_its_own_paths() {
    // The loop's first path is the earliest, and the shortest is the other.
    let instance = read("u,v,t\ns,a,1\na,b,2\nb,y,3\ns,y,9\n", "");
    let stopped = solve("modulus-paper p=inf max_paths=1", &instance).unwrap();
    assert_eq!(stopped.metrics["converged"], false.into());
    assert!(close(number(&stopped, "lower"), 1.0 / 3.0, 1e-6));
    let finished = solve("modulus-paper p=inf", &instance).unwrap();
    assert_eq!(finished.metrics["converged"], true.into());
    assert!(close(number(&finished, "lower"), 1.0, 1e-6));
}

#[test]
fn the_audit_counts_what_contradicts_proposition_1() {
    for (rows, stray, skipped) in [
        ("s,a,1\na,y,2\n", 0.0, 0.0),
        // No walk to the target passes (a, 1), and yet its neighbour (b, 2) is queued.
        ("s,a,1\na,b,2\ns,y,5\n", 1.0, 0.0),
        // The target is settled at time 1, so neither (y, 1) nor (b, 1) queues anything.
        ("s,y,1\ns,b,1\nb,a,2\na,y,3\n", 0.0, 3.0),
    ] {
        let answer =
            solve("distance-pareto audit=true", &read(&format!("u,v,t\n{rows}"), "")).unwrap();
        let counts = ["stray_nodes", "skipped_nodes"].map(|name| number(&answer, name));
        assert_eq!(counts, [stray, skipped], "{rows}");
    }
}

#[test]
fn branches_are_the_graphs_that_were_glued() {
    for draw in 0..8 {
        let part = |part| generate(&format!("modulus-glued vertices=5 draw={draw} part={part}"), 1);
        for solver in ["modulus p=2", "modulus-paper p=inf"] {
            let line = format!("{solver} phi=1+t branches=true");
            let [first, second, both] =
                ["first", "second", "both"].map(|it| solve(&line, &part(it)).unwrap());
            let apart = |name| [number(&first, name), number(&second, name)];
            for name in ["branch_count", "branch_sum"] {
                assert!(close(number(&both, name), apart(name).iter().sum(), 1e-5), "{name}");
            }
            let [a, b] = apart("branch_max");
            assert!(a > 0.0 && close(number(&both, "branch_max"), a.max(b), 1e-5));
        }
    }
    // A direct edge, a path of two hops, and a branch whose times lead nowhere.
    let rows = read("u,v,t\ns,y,1\ns,a,1\na,y,2\ns,b,2\nb,y,1\n", "");
    let answer = solve("modulus branches=true", &rows).unwrap();
    for (name, value) in [("branch_count", 2.0), ("branch_sum", 1.5), ("branch_max", 1.0)] {
        assert!(close(number(&answer, name), value, 1e-5), "{name}");
    }
}
