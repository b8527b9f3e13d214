use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use tempolab_core::{
    catalog::{Answer, Checked, Instance, Network, Refusal, Witness},
    graph::{Contact, Contacts, Step, Time, Vertex},
};
use tempolab_testing::{cases, contacts, enumerate, generate, grade, read, solve};

use crate::question::{FOUND, SIZE};

/// The pairs that a journey joins, by following every journey.
fn pairs(network: &Contacts, chosen: &[Contact], strict: bool) -> BTreeSet<(Vertex, Vertex)> {
    let mut open: Vec<_> = network.graph().vertices().map(|from| (from, from, Time::MIN)).collect();
    let mut seen: BTreeSet<_> = open.iter().copied().collect();
    while let Some((from, here, now)) = open.pop() {
        for step in chosen.iter().flat_map(|contact| network.steps(contact)) {
            let follows = step.time > now || (!strict && step.time == now);
            if step.from == here && follows && seen.insert((from, step.to, step.time)) {
                open.push((from, step.to, step.time));
            }
        }
    }
    seen.into_iter().map(|(from, to, _)| (from, to)).collect()
}

fn least_by_brute_force(network: &Contacts, strict: bool) -> usize {
    let all = network.contacts();
    let goal = pairs(network, all, strict);
    let subset =
        |set: u32| (0..all.len()).filter(|at| set >> at & 1 == 1).map(|at| all[at]).collect();
    let subsets = (0..1 << all.len()).map(subset);
    let spanners = subsets.filter(|chosen: &Vec<_>| pairs(network, chosen, strict) == goal);
    spanners.map(|chosen| chosen.len()).min().unwrap()
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn the_size_is_the_least_and_the_checker_takes_no_other(
        network in prop_oneof![contacts(4, 9, 3), contacts(5, 9, 30), contacts(10, 7, 2)],
        strict: bool,
    ) {
        let least = least_by_brute_force(&network, strict);
        let instance = Instance::numbered(Network::Contacts(network), Vertex::new(0), Vertex::new(1));
        let line = format!("spanner strict={strict}");
        let answer = solve(&line, &instance).unwrap();
        prop_assert_eq!(answer.get(SIZE), Some(&least.into()));
        prop_assert_eq!(grade(&line, &instance, &answer), Ok(Checked::Optimal));
        for size in 0..=least + 1 {
            let bare = Answer::new().with(SIZE, size);
            prop_assert_eq!(grade(&line, &instance, &bare).is_ok(), size == least);
            let line = format!("{line} max_size={size}");
            let answer = solve(&line, &instance).unwrap();
            prop_assert_eq!(answer.get(FOUND), Some(&(size >= least).into()));
            prop_assert_eq!(grade(&line, &instance, &answer), Ok(Checked::Optimal));
            prop_assert!(grade(&line, &instance, &Answer::new().with(FOUND, size < least)).is_err());
        }
    }
}

#[test]
fn the_least_spanners_of_small_cliques_have_the_known_sizes() {
    for (vertices, expected) in
        [(3, vec![(3, 1)]), (4, vec![(4, 10), (5, 10)]), (5, vec![(6, 3060), (7, 1464)])]
    {
        let mut counts = BTreeMap::new();
        for (_, clique) in enumerate(&format!("simple vertices={vertices} complete=true")) {
            let size = solve("spanner", &clique).unwrap().number(SIZE).unwrap();
            *counts.entry(size as usize).or_insert(0) += 1;
        }
        assert_eq!(Vec::from_iter(counts), expected);
    }
}

#[test]
fn the_checker_says_what_is_wrong_with_a_witness() {
    let instance = read("u,v,t\na,b,1\na,b,2\nb,c,3\n", "");
    let step = |from, to, time| Step { from: Vertex::new(from), to: Vertex::new(to), time };
    let (first, second, last) = (step(0, 1, 1), step(1, 0, 2), step(1, 2, 3));
    for (size, steps, fault) in [
        (2, vec![first, step(1, 2, 2)], "b to c at 2, which is no contact"),
        (2, vec![first, second], "a reaches c in the instance, but not in the witness"),
        (2, vec![first, second, last], "the witness has 3 contacts, not 2"),
        (3, vec![first, first, last], "the witness has 2 contacts, not 3"),
        (3, vec![first, second, last], "there is a spanner of 2 contacts"),
    ] {
        let answer = Answer::new().with(SIZE, size).with_witness(Witness::Journey(steps));
        let found = grade("spanner", &instance, &answer).unwrap_err();
        assert!(found.contains(fault), "{found}");
    }
    let turned = Answer::new().with(SIZE, 2).with_witness(Witness::Journey(vec![last, second]));
    assert_eq!(grade("spanner", &instance, &turned), Ok(Checked::Optimal));
}

#[test]
fn a_graph_past_the_limits_is_unsupported() {
    for line in ["complete vertices=17 contacts=20", "complete vertices=5 contacts=129"] {
        assert!(matches!(solve("spanner", &generate(line, 1)), Err(Refusal::Unsupported(_))));
    }
    let full = generate("complete vertices=16 contacts=128", 1);
    assert_eq!(solve("spanner max_size=100", &full).unwrap().get(FOUND), Some(&true.into()));
}
