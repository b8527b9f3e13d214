//! The deterministic solvers of Minimum Arrival.

use super::*;

proptest! {
    #![proptest_config(cases(120))]

    #[test]
    fn exact_agrees_with_brute_force(network in prop_oneof![networks(5, 7, 0), networks(4, 4, 2)]) {
        assert_close(value("arrival-exact", &instance(&network)), brute_force::flooding(&network), 1e-6);
    }

    #[test]
    fn whatever_is_recognised_agrees_with_exact(network in prop_oneof![networks(6, 6, 0), networks(6, 11, 0)]) {
        let instance = instance(&network);
        let exact = value("arrival-exact", &instance);
        for line in ["arrival-path", "arrival-series-parallel epsilon=1e-10"] {
            if let Ok(answer) = solve(line, &instance) {
                assert_close(answer.number(EXPECTED_ARRIVAL).unwrap(), exact, 1e-9);
            }
        }
    }

    #[test]
    fn the_bounds_enclose_exact_on_series_parallel_graphs(
        edges in 1..13, seed: u64, directed: bool, horizon in 1..30, digits in 0..8,
    ) {
        let line = format!("series-parallel edges={edges} p=0.01 p_max=0.6 directed={directed}");
        let instance = generate(&line, seed);
        let epsilon = 0.1_f64.powi(digits);
        let exact = value("arrival-exact", &instance);
        for (cutoff, width) in [(format!("epsilon={epsilon}"), epsilon), (format!("horizon={horizon}"), 1e9)] {
            let answer = solve(&format!("arrival-series-parallel {cutoff}"), &instance).unwrap();
            let [lower, upper] = [LOWER, UPPER].map(|metric| answer.number(metric).unwrap());
            prop_assert!(lower - 1e-10 <= exact && exact <= upper + 1e-10, "{lower} {exact} {upper}");
            prop_assert!(upper - lower < width);
        }
    }
}

#[test]
fn the_lower_sum_is_the_one_of_theorem_11() {
    // P(X ≥ i) is 1, 1, 3/4 and 1/2 for the first four days on two fair edges.
    let sum = value("arrival-series-parallel horizon=4", &generate("path edges=2 p=0.5", 1));
    assert_close(sum, 3.25, 1e-14);
}

#[test]
fn a_long_path_overflows_no_stack() {
    let path = generate("path edges=30000 p=0.5", 1);
    for solver in ["arrival-path", "arrival-series-parallel", "policy-memoryless"] {
        assert_close(value(solver, &path), 60000.0, 1e-11);
    }
    let path = generate("path edges=1000 p=0.5", 1);
    assert_close(value("arrival-exact", &path), 2000.0, 1e-11);
    assert_close(value("policy-mdp", &path), 2000.0, 1e-11);
}

#[test]
fn a_rare_exit_from_many_histories_is_resolved() {
    // Iteration alone would need a billion sweeps. The detour keeps 256 histories in play.
    let table = (0..256).map(|h| format!("0.{}", 1 + h % 7)).collect::<Vec<_>>().join(" ");
    for rare in [1e-6, 1e-13] {
        let file = format!("u,v,table,history\ns,a,{rare},\na,y,{table},0\n");
        for solver in ["arrival-exact", "policy-mdp"] {
            let last_leg = value(solver, &read(&file, "")) - 1.0 / rare;
            assert!((2.0..6.0).contains(&last_leg), "{solver} {rare} {last_leg}");
        }
    }
}

#[test]
fn a_refusal_gives_its_reason() {
    for (solver, instance, reason) in [
        ("arrival-path", "grid width=2 p=0.5", "no path"),
        ("arrival-path", "path edges=2 p=0.5 memory=2", "memory of 2"),
        ("arrival-series-parallel", "complete vertices=4 p=0.5", "2 other vertices remain"),
        ("arrival-series-parallel", "path edges=2 p=0.5 q=0.1", "memory of 1"),
        ("arrival-series-parallel", "path edges=2 p=1e-9", "cap of 16777216 days"),
        ("arrival-exact", "complete vertices=40 p=0.5", "cap of 16777216 transitions"),
        ("policy-mdp", "grid width=9 p=0.5 q=0.1", "cap of 16777216 transitions"),
        ("policy-mdp", "path edges=3 p=0.5 memory=9", "cap of 262144 reachable states"),
        ("policy-memoryless", "path edges=2 p=0.5 q=0.1", "memory of 1"),
        ("arrival-monte-carlo epsilon=1e-9", "path edges=2 p=0.5", "cap of 4294967296 samples"),
    ] {
        let given = refusal(solver, &generate(instance, 1));
        assert!(given.contains(reason), "{solver}: {given}");
    }
}

#[test]
fn a_chain_too_large_to_eliminate_at_once_is_solved_as_precisely() {
    // A fair walk on a line. It ends at either end, and otherwise with the chance `exit` a day.
    const LAST: usize = 400;
    for exit in [1e-1, 1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 0.0] {
        let side = (1.0 - exit) / 2.0;
        let row = |at| vec![(at - 1, side), ((at + 1) % (LAST + 1), side), (chain::ARRIVED, exit)];
        let rows: Vec<_> = [Vec::new()].into_iter().chain((1..=LAST).map(row)).collect();
        let days = chain::absorption_times(&rows).unwrap().days;
        for (row, &own) in rows.iter().zip(&days).skip(1) {
            let onward: f64 = row.iter().map(|&(next, chance)| chance * days[next]).sum();
            assert!((1.0 + onward - own).abs() < 1e-7, "{exit}: {own} against {onward}");
        }
    }
}
