//! The paper's statements, on sets of states as it defines them.

use std::collections::BTreeSet;

use proptest::prelude::*;
use tempolab_core::graph::{
    Edge, Graph, Snapshots, Time, random,
    search::{DisjointSets, breadth_first},
};
use tempolab_testing::{cases, generate};

use super::{arbitrary, is_connected_within, missing, snapshots, trees};
use crate::{
    Backbone,
    connectivity::{Basis, CutLabels},
    connectivity_window,
    flood::Hop,
    roundabout::{
        Agent, Roundabout,
        cover::{Cover, TupleSearch},
    },
    subtrees::{halve, replenish},
};

fn whole(tree: &Graph) -> Backbone {
    Backbone::new(tree, tree.edges().map(|it| it.0)).unwrap()
}

/// `k` edges for each of `steps` steps. Each draw stays for `spell` steps, so that agents pile up.
fn deletions(tree: &Graph, k: usize, steps: usize, spell: usize, seed: u64) -> Vec<Vec<Edge>> {
    let draw = |step| {
        let edges = tree.edge_count();
        let rng = &mut random::stream(seed, (step / spell) as u64);
        let drawn = random::distinct(k.min(edges) as u64, edges as u64, rng);
        drawn.into_iter().map(|edge| Edge::new(edge as usize)).collect()
    };
    (0..steps).map(draw).collect()
}

/// Asserts that `tour` is a closed walk that crosses each of its edges once in each direction.
fn assert_tours_a_tree(tour: &[Hop]) {
    for (hop, next) in tour.iter().zip(tour.iter().cycle().skip(1)) {
        assert_eq!(hop.to, next.from);
        let back = Hop { from: hop.to, to: hop.from, ..*hop };
        assert_eq!(tour.iter().filter(|&&other| other == back).count(), 1);
    }
}

fn states_of(agent: &Agent, states: usize) -> impl Iterator<Item = usize> {
    (agent.origin..=agent.head).map(move |state| state as usize % states)
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn section_2_1_holds_at_every_step(tree in trees(30), k in 1..5_usize, spell in 1..20_usize, seed: u64) {
        let backbone = whole(&tree);
        let tour = backbone.tour();
        let n = 2 * tree.edge_count();
        prop_assert_eq!(tour.len(), n);
        let mut process = Roundabout::new(&backbone);
        let mut state: Vec<_> = (0..n).collect();
        let mut seen: Vec<_> = (0..n).map(|origin| BTreeSet::from([origin])).collect();
        let mut active: Vec<_> = (0..n).collect();
        for (t, missing) in (1..).zip(deletions(&tree, k, n, spell, seed)) {
            for agent in (0..n).filter(|agent| active.contains(agent)) {
                state[agent] = (state[agent] + usize::from(!missing.contains(&tour[state[agent]].edge))) % n;
                seen[agent].insert(state[agent]);
            }
            process.step(&missing);
            let left: Vec<_> = process.agents().iter().map(|agent| agent.origin as usize).collect();
            prop_assert!(left.iter().all(|agent| active.contains(agent)), "no agent comes back");
            active = left;
            for (agent, &origin) in process.agents().iter().zip(&active) {
                prop_assert_eq!(&states_of(agent, n).collect::<BTreeSet<_>>(), &seen[origin]);
            }

            let r = active.len();
            let visitors: Vec<_> = (0..n).map(|q| active.iter().filter(|&&a| seen[a].contains(&q)).count()).collect();
            prop_assert!(active.iter().all(|&a| seen[a].iter().any(|&q| visitors[q] == 1)), "none is redundant");
            prop_assert!(!visitors.contains(&0), "Observation 2.1");
            prop_assert_eq!(active.iter().map(|&a| state[a]).collect::<BTreeSet<_>>().len(), r, "Lemma 2.2");
            prop_assert!(visitors.iter().all(|&count| count < 3), "Lemma 2.3");
            prop_assert!(active.iter().map(|&a| seen[a].len()).sum::<usize>() <= 2 * n - r, "Lemma 2.4");
            prop_assert!(r <= 2 * k || t * (r - 2 * k) <= 2 * n - r, "Lemma 2.5");
            prop_assert!(t < n / (2 * k) || r <= 6 * k, "Corollary 2.6");
            for (&a, &next) in active.iter().zip(active.iter().cycle().skip(1)) {
                let gap = (next + n - a - 1) % n + 1;
                prop_assert!((a..a + gap).all(|q| seen[a].contains(&(q % n))), "Lemma 2.7");
            }
        }
    }

    #[test]
    fn a_tuple_covers_if_and_only_if_its_agents_see_every_state(tree in trees(24), spell in 1..9_usize, seed: u64) {
        let backbone = whole(&tree);
        let states = 2 * tree.edge_count();
        let steps = tree.edge_count();
        let epoch = |days: &[Vec<Edge>]| {
            let mut process = Roundabout::new(&backbone);
            days.iter().for_each(|missing| process.step(missing));
            process.agents().to_vec()
        };
        let survivors: Vec<_> = deletions(&tree, 1, 33 * steps, spell, seed).chunks(steps).map(epoch).collect();
        let cover = Cover::new(&survivors, states);
        let rng = &mut random::seeded(seed);
        let by_states = |tuple: &[usize]| {
            let mut seen = BTreeSet::new();
            let last = survivors.iter().zip(tuple).position(|(agents, &chosen)| {
                seen.extend(states_of(&agents[chosen], states));
                seen.len() == states
            });
            last.map(|epoch| epoch + 1)
        };
        for tuple in [vec![0; 33], cover.draw(rng), cover.draw(rng)] {
            prop_assert_eq!(cover.epochs_to_cover(&tuple), by_states(&tuple));
        }
        for search in [TupleSearch::LasVegas, TupleSearch::Deterministic, TupleSearch::Enumeration] {
            prop_assert!(by_states(&cover.find(search, rng).unwrap().tuple).is_some());
        }
    }

    #[test]
    fn subtrees_are_halved_into_thirds_at_worst(tree in trees(40)) {
        let mut tours = vec![whole(&tree).tour().to_vec()];
        while let Some(tour) = tours.pop() {
            assert_tours_a_tree(&tour);
            let length = tour.len();
            if length > 2 {
                let halves = halve(tour);
                prop_assert_eq!(halves[0].len() + halves[1].len(), length);
                prop_assert!(halves.iter().all(|half| 3 * half.len() >= length));
                tours.extend(halves);
            }
        }
    }

    #[test]
    fn the_racing_subtrees_are_balanced(tree in trees(40), count in 2..9_usize) {
        let mut tours = vec![whole(&tree).tour().to_vec()];
        prop_assert_eq!(replenish(&mut tours, count, |_| true), count <= tree.edge_count());
        prop_assert!(tours.iter().all(|a| tours.iter().all(|b| a.len() <= 3 * b.len())));
    }

    #[test]
    fn the_recovered_tree_is_missing_least(contacts in arbitrary()) {
        let network = Snapshots::of_contacts(&contacts).unwrap();
        let graph = network.graph();
        let days = network.lifetime() / 2;
        let lacking: Vec<_> = (1..=days).flat_map(|day| missing(&network, day)).collect();
        let absences = |tree: &[Edge]| lacking.iter().filter(|edge| tree.contains(edge)).count();
        let subsets = (0_u32..1 << graph.edge_count()).filter(|set| set.count_ones() as usize + 1 == graph.vertex_count());
        let least = subsets.filter_map(|set| {
            let tree: Vec<_> = graph.edges().filter(|it| set >> it.0.index() & 1 == 1).collect();
            let mut parts = DisjointSets::new(graph.vertex_count());
            let spans = tree.iter().all(|&(_, u, v)| parts.join(u, v));
            spans.then(|| absences(&tree.iter().map(|it| it.0).collect::<Vec<_>>()))
        });
        let tree = Backbone::recover(&network, days).ok();
        prop_assert_eq!(tree.as_ref().map(|tree| absences(tree.edges())), least.min());
        if let Some(tree) = tree {
            let total: u64 = tree.deficiencies(&network, days).iter().zip(0..).map(|(count, j)| count * j).sum();
            prop_assert_eq!(total as usize, absences(tree.edges()));
        }
    }

    #[test]
    fn the_window_is_the_least_unless_every_snapshot_is_connected(contacts in arbitrary()) {
        let network = Snapshots::of_contacts(&contacts).unwrap();
        let graph = network.graph();
        let lifetime = network.lifetime();
        let is_connected = |day| {
            let missing = missing(&network, day);
            let tree = breadth_first(&graph.neighbours(), Default::default(), |it| !missing.contains(&it));
            tree.order.len() == graph.vertex_count()
        };
        let expected = match lifetime > 0 && (1..=lifetime).all(is_connected) {
            true => Some(graph.vertex_count() as Time - 1),
            false => (1..=lifetime).find(|&delta| is_connected_within(&network, delta)),
        };
        prop_assert_eq!(connectivity_window(&network).ok(), expected);
    }

    #[test]
    fn labels_tell_which_edges_a_graph_can_spare(seed: u64, degree in 2..7_u32) {
        let instance = generate(&format!("random vertices=12 degree={degree} k=1"), seed);
        let graph = snapshots(&instance).graph();
        let labels = CutLabels::new(graph).unwrap();
        let mut edges: Vec<_> = graph.edges().map(|it| it.0).collect();
        random::shuffle(&mut edges, &mut random::seeded(seed));
        let mut basis = Basis::EMPTY;
        let mut gone = Vec::new();
        for edge in edges {
            let tree = breadth_first(&graph.neighbours(), Default::default(), |it| it != edge && !gone.contains(&it));
            let can_go = tree.order.len() == 12;
            prop_assert_eq!(basis.admit(labels.of(edge)), can_go);
            gone.extend(can_go.then_some(edge));
        }
    }
}
