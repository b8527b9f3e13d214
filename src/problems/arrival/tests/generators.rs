//! The edge model, the examples and the reductions.

use tempolab_core::graph::Edge;
use tempolab_testing::{golden, try_generate};

use super::*;

/// A gadget's satisfying assignments, and all of them.
fn counts(gadget: &Instance) -> [f64; 2] {
    ["satisfying", "assignments"].map(|name| gadget.facts()[name].number().unwrap())
}

proptest! {
    #![proptest_config(cases(30))]

    #[test]
    fn both_gadgets_count(left in 1..4, right in 1..4, clauses in 0..10_i32, directed: bool, seed: u64) {
        let formula = format!("left={left} right={right} clauses={}", clauses.min(left * right));
        let gadget = generate(&format!("pp2dnf-arrival {formula} directed={directed}"), seed);
        let [satisfying, all] = counts(&gadget);
        prop_assert!((all * (4.0 - value("arrival-exact", &gadget)) - satisfying).abs() < 1e-9);

        let gadget = generate(&format!("pp2dnf-policy {formula}"), seed);
        let share = satisfying / all;
        let bypass = 5.0 * all;
        let waiting = 3.0 * share + (1.0 - share) * bypass;
        let best = 1.0 + 2.0 / bypass * waiting.min(bypass / 2.0) + (1.0 - 2.0 / bypass) * waiting;
        if clauses > 0 {
            assert_close(value("policy-mdp", &gadget), best, 1e-10);
        }
    }
}

#[test]
fn a_given_formula_carries_its_count() {
    assert_eq!(counts(&generate("pp2dnf-arrival formula=0-0,0-1,1-1", 1)), [8.0, 16.0]);
    assert_eq!(counts(&generate("pp2dnf-policy formula=0-0 right=3", 1)), [4.0, 16.0]);
}

#[test]
fn the_gap_has_its_closed_forms() {
    let gap = generate("policy-gap vertices=100", 1);
    let rare = 100_f64.powf(-0.9);
    assert_close(value("policy-memoryless", &gap), 1.0 + 1.0 / rare, 1e-12);
    let flooding = 1.0 + 1.0 / (1.0 - (1.0 - rare).powi(98));
    assert_close(value("arrival-series-parallel", &gap), flooding, 1e-9);
}

#[test]
fn memory_keeps_the_availability() {
    let instance = generate("path edges=1 p=0.3 memory=3 persistence=0.8", 1);
    let law = network_of(&instance).law(Edge::new(0));
    let mut shares = [0.125; 8];
    for _ in 0..500 {
        let before = std::mem::take(&mut shares);
        for (history, &chance) in law.table().iter().enumerate() {
            shares[law.advance(history, true)] += before[history] * chance;
            shares[law.advance(history, false)] += before[history] * (1.0 - chance);
        }
    }
    assert_close(shares.iter().skip(1).step_by(2).sum(), 0.3, 1e-9);
}

#[test]
fn bad_parameters_are_refused() {
    for (line, fault) in [
        ("path edges=2 p=0.5 table=1", "goes with none"),
        ("random-edges vertices=3", "give `p` or `table`"),
        ("path edges=2 p=0.5 p_max=0.4", "less than"),
        ("path edges=2 p=0.5 q=0.5 memory=2", "`memory` of 1"),
        ("path edges=2 table=0.5,0.5,1", "no power of two"),
        ("path edges=2 table=0.5,3/2", "outside [0, 1]"),
        ("path edges=2 p=0.5 persistence=0.9", "goes with `memory`"),
        ("path edges=2 table=half", "no number"),
        ("path edges=2 p=0.5 history=1", "longer than"),
        ("path edges=2 p=0.5 history=maybe", "is bits"),
        ("path edges=9999 p=0.5 memory=16", "limit for a generated one"),
        ("pp2dnf-policy clauses=10", "make 9 clauses"),
        ("pp2dnf-policy formula=0-3 right=3", "j < 3"),
        ("pp2dnf-arrival formula=0-0 clauses=1", "not both"),
    ] {
        assert!(try_generate(line, 1).unwrap_err().contains(fault), "{line}");
    }
}

#[test]
fn output_is_pinned() {
    let pinned = [
        ("grid width=3 p=0.1 p_max=0.9", "a401f388f8d9"),
        ("grid width=3 p=0.2 q=0.4 history=random", "5d14951af32d"),
        ("parallel-paths paths=3 length=4 p=0.2 memory=2 history=present", "29dd39a0be14"),
        ("path edges=2 table=0,1/3,1,0.5 history=01", "cc83e65f49cf"),
        ("policy-gap vertices=9", "a74fa9a0b00c"),
        ("pp2dnf-arrival", "73063c7aad63"),
        ("pp2dnf-policy left=2 right=4", "1107594f1943"),
    ];
    assert_eq!(pinned.map(|(line, _)| golden(line)), pinned.map(|(_, digest)| digest));
}

#[test]
fn an_enumeration_has_the_gadget_of_each_formula_once() {
    for gadget in ["pp2dnf-arrival", "pp2dnf-policy"] {
        let all = tempolab_testing::enumerate(&format!("{gadget} left=2 right=3 clauses=4"));
        let clauses = ["0-0", "0-1", "0-2", "1-0", "1-1", "1-2"];
        let sets = (0..64_u32).filter(|set| set.count_ones() <= 4);
        assert_eq!(all.len(), sets.clone().count());
        for set in sets {
            let chosen: Vec<_> =
                (0..6).filter(|at| set >> at & 1 == 1).map(|at| clauses[at]).collect();
            let line = format!("{gadget} left=2 right=3 formula={}", chosen.join(","));
            let content = generate(&line, 1).content();
            assert_eq!(
                all.iter().filter(|(_, made)| made.content() == content).count(),
                1,
                "{line}"
            );
        }
    }
}
