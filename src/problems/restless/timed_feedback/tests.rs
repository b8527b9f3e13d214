use proptest::prelude::*;
use serde_json::json;
use tempolab_core::{
    catalog::{Answer, Instance, Network, Witness},
    graph::{
        Contacts, Graph, Time, Vertex,
        search::{DisjointSets, breadth_first},
    },
};
use tempolab_testing::{cases, check, contacts, read, solve};

use super::{
    Accuracy,
    chordal::{Forest, Subtree, multicoloured_independent_set},
    set_check::SIZE,
    timed_feedback_set,
};

fn is_feedback_set(network: &Contacts, set: &[(Vertex, Time)]) -> bool {
    let left = network
        .contacts()
        .iter()
        .filter(|it| !set.contains(&(it.u, it.time)) && !set.contains(&(it.v, it.time)));
    let edges: std::collections::BTreeSet<_> =
        left.map(|it| (it.u.min(it.v), it.u.max(it.v))).collect();
    let mut trees = DisjointSets::new(network.graph().vertex_count());
    edges.into_iter().all(|(u, v)| trees.join(u, v))
}

/// Whether `set` and `more` of the `others` make a feedback set.
fn completes(
    network: &Contacts,
    set: &[(Vertex, Time)],
    others: &[(Vertex, Time)],
    more: usize,
) -> bool {
    let with = |at: usize| {
        completes(network, &[set, &others[at..=at]].concat(), &others[at + 1..], more - 1)
    };
    if more == 0 { is_feedback_set(network, set) } else { (0..others.len()).any(with) }
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn sets_are_minimum_or_minimal_and_within_their_bound(network in contacts(8, 18, 3)) {
        let all: Vec<_> = (0..24).map(|n| (Vertex::new(n / 3), n as Time % 3 + 1)).collect();
        let minimum = (0..).find(|&size| completes(&network, &[], &all, size)).unwrap();
        let exact = timed_feedback_set(&network, Accuracy::Exact).unwrap();
        prop_assert_eq!((exact.appearances.len(), exact.lower_bound), (minimum, minimum));

        let rough = timed_feedback_set(&network, Accuracy::Approximate).unwrap();
        let set: Vec<_> = rough.appearances.iter().map(|it| (it.vertex, it.time)).collect();
        prop_assert!(rough.lower_bound <= minimum && set.len() <= 18 * rough.lower_bound);
        for spared in 0..set.len() {
            let rest = [&set[..spared], &set[spared + 1..]].concat();
            prop_assert!(!is_feedback_set(&network, &rest));
        }
        let network = Network::Contacts(network);
        let instance = Instance::numbered(network, Vertex::new(0), Vertex::new(1));
        for (accuracy, size) in [("exact", minimum), ("approximate", set.len())] {
            let answer = solve(&format!("timed-feedback-set feedback_set={accuracy}"), &instance);
            prop_assert_eq!(answer.unwrap().number(SIZE), Ok(size as f64));
        }
    }

    #[test]
    fn the_independent_set_covers_as_little_as_brute_force(
        parents in prop::collection::vec(any::<prop::sample::Index>(), 13),
        ends in prop::collection::vec((0..14_usize, 0..14_usize), 12),
    ) {
        // Edge 6 is absent, which gives two trees, and an empty subtree for ends that it parts.
        let tree = Graph::from_pairs((1..).zip(&parents).map(|(v, it)| (it.index(v), v)), false);
        let links = tree.neighbours();
        let present = |edge: tempolab_core::graph::Edge| edge.index() != 6;
        let path = |&(u, v): &(usize, usize)| -> Vec<Vertex> {
            let search = breadth_first(&links, Vertex::new(u), present);
            let v = Vertex::new(v);
            let back = search.links_to_root(v).map(|link| link.vertex);
            back.chain(search.distance[v].is_finite().then_some(v)).collect()
        };
        let paths: Vec<_> = ends.iter().map(path).collect();
        let covered = |members: &[usize]| {
            let mut all: Vec<_> = members.iter().flat_map(|&it| &paths[it]).collect();
            all.sort();
            all.is_sorted_by(|a, b| a < b).then_some(all.len())
        };
        let pick = |n: usize| [n % 3, 3 + n / 3 % 3, 6 + n / 9 % 3, 9 + n / 27];
        let least = (0..81).filter_map(|n| covered(&pick(n))).min();

        let subtrees: Vec<_> =
            (0..12).map(|it| Subtree { colour: it / 3, vertices: &paths[it] }).collect();
        let forest = Forest::new(&links, present);
        let chosen = multicoloured_independent_set(&forest, &subtrees, 4, &mut 0);
        prop_assert_eq!(chosen.as_deref().map(covered), least.map(Some));
        prop_assert!(chosen.is_none_or(|chosen| chosen.iter().map(|it| it / 3).eq(0..4)));
    }
}

#[test]
fn a_long_cycle_is_cut_at_its_only_edge_with_one_time() {
    for light in 0..8 {
        let times = |edge: usize| (0..if edge == light { 1 } else { 2 }).map(move |n| 2 * edge + n);
        let rows = (0..8).flat_map(|u| times(u).map(move |time| (u, (u + 1) % 8, time as Time)));
        let set = timed_feedback_set(&Contacts::new(8, rows, false), Accuracy::Exact).unwrap();
        assert_eq!((set.appearances.len(), set.lower_bound), (1, 1), "{light}");
    }
}

#[test]
fn the_checker_of_sets_names_each_fault() {
    let triangle = read("u,v,t\na,b,1\na,b,2\nb,c,3\nc,a,3\n", "");
    let verdict = |size: u32, witness| {
        let answer = Answer::new().with(SIZE, size).with_witness(Witness::Json(witness));
        check("timed-feedback-set", &triangle, &answer)
    };
    assert_eq!(verdict(2, json!([["a", 1], ["b", 2]])), Ok(()));
    for (size, witness, fault) in [
        (1, json!([["a", 1]]), "a cycle through"),
        (2, json!([["c", 3], ["c", 3]]), "`size` is not 1"),
        (1, json!([["d", 3]]), "unknown vertex"),
        (1, json!([["c"]]), "not [v, t]"),
        (1, json!({"c": 3}), "not a list"),
    ] {
        assert!(verdict(size, witness).unwrap_err().contains(fault), "{fault}");
    }
}
