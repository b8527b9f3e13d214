//! Best Policy, against brute force and against travellers who follow the policies.

use rand::RngExt;
use tempolab_core::graph::{Link, random};

use super::*;

/// Asserts that travellers who take the first present edge of `preferences` need `expected` days.
fn assert_travels(
    network: &RandomEdges,
    expected: f64,
    preferences: impl Fn(Vertex, &[usize]) -> Vec<Link>,
) {
    const TRAVELLERS: f64 = 1500.0;
    let mut rng = random::seeded(1);
    let laws: Vec<_> = network.graph().edges().map(|(edge, ..)| network.law(edge)).collect();
    let mut sum = 0.0;
    let mut squares = 0.0;
    for _ in 0..TRAVELLERS as usize {
        let mut histories: Vec<_> = laws.iter().map(|law| law.history()).collect();
        let mut at = SOURCE;
        let mut days = 0.0;
        while at != TARGET {
            days += 1.0;
            assert!(days < 1e4, "the traveller is stuck");
            let live = |(law, history): (&&EdgeLaw, &mut usize)| {
                let present = rng.random_bool(law.table()[*history]);
                *history = law.advance(*history, present);
                present
            };
            let present: Vec<_> = laws.iter().zip(&mut histories).map(live).collect();
            if let Some(link) = preferences(at, &histories).iter().find(|link| present[link.edge]) {
                assert!(network.graph().outgoing()[at].contains(link));
                at = link.vertex;
            }
        }
        sum += days;
        squares += days * days;
    }
    let mean = sum / TRAVELLERS;
    let error = ((squares / TRAVELLERS - mean * mean) / TRAVELLERS).sqrt();
    assert!((mean - expected).abs() <= 4.5 * error + 1e-9, "{mean} ± {error}, not {expected}");
}

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn without_memory_both_are_optimal(network in prop_oneof![networks(5, 7, 0), networks(3, 7, 0)]) {
        let instance = instance(&network);
        let best = brute_force::best_policy(&network);
        assert_close(value("policy-memoryless", &instance), best, 1e-6);
        assert_close(value("policy-mdp", &instance), best, 1e-6);
        prop_assert!(value("arrival-exact", &instance) <= best + 1e-6);
        if best.is_finite() {
            let policy = memoryless_policy(&network, TARGET).unwrap();
            assert_travels(&network, best, |at, _| policy.preferences(at).to_vec());
        }
    }

    #[test]
    fn with_memory_the_mdp_is_optimal(network in prop_oneof![networks(4, 5, 1), networks(3, 4, 2)]) {
        let best = brute_force::best_policy(&network);
        assert_close(value("policy-mdp", &instance(&network)), best, 1e-6);
        if best.is_finite() {
            let policy = mdp_policy(&network, SOURCE, TARGET).unwrap();
            assert_travels(&network, best, |at, past| policy.preferences(at, |edge| past[edge]).collect());
        }
    }
}

#[test]
fn the_two_agree_on_larger_graphs_and_rare_edges() {
    for line in [
        "random vertices=200 p=0.01 p_max=1",
        "complete vertices=30 p=0 p_max=0.1",
        "grid width=6 p=1e-15 p_max=1e-14",
    ] {
        let instance = generate(line, 1);
        assert_close(value("policy-mdp", &instance), value("policy-memoryless", &instance), 1e-10);
    }
}

#[test]
fn a_traveller_may_have_to_turn_back() {
    // Day 2 shows whether a–y is there for ever or never, and s–y first comes on day 5. Waiting at
    // s for the news would take 4 days on average.
    let late = format!("1{},0001", " 0".repeat(15));
    let file = format!("u,v,table,history\ns,a,1,\na,y,0 0 0.5 1 0 1 1 1,001\ns,y,{late}\n");
    assert_close(value("policy-mdp", &read(&file, "")), 3.5, 1e-12);
}
