use std::collections::BTreeSet;

use proptest::prelude::*;
use tempolab_core::{
    catalog::{Answer, Instance, Network, Refusal, Witness},
    graph::{Snapshots, Time, Vertex},
};
use tempolab_testing::{cases, generate, read, solve};

use super::{arbitrary, arcs, missing, snapshots};
use crate::{
    Backbone, Exploration, exact, greedy,
    roundabout::{Roundabout, roundabout},
};

const METHODS: [&str; 6] = [
    "explore-exact",
    "explore-greedy",
    "explore-roundabout",
    "explore-roundabout schedule=paper",
    "explore-subtrees",
    "explore-subtrees schedule=paper",
];

fn metric(answer: &Answer, name: &str) -> f64 {
    answer.metrics[name].number().unwrap()
}

/// The first day after `after` on which some walk from `start` has seen a set that is `enough`.
fn earliest(
    network: &Snapshots,
    start: Vertex,
    after: Time,
    enough: impl Fn(u32) -> bool,
) -> Option<Time> {
    let mut walks = BTreeSet::from([(start, 1_u32 << start.index())]);
    (after + 1..=network.lifetime()).find(|&day| {
        let before = walks.clone();
        for (u, v) in arcs(network, day) {
            let from_u = before.iter().filter(|walk| walk.0 == u);
            walks.extend(from_u.map(|&(_, seen)| (v, seen | 1 << v.index())));
        }
        walks.iter().any(|&(_, seen)| enough(seen))
    })
}

/// Generator lines whose graphs keep the premises, each with its k.
fn deficient() -> impl Strategy<Value = (String, u32)> {
    let topology = prop::sample::select(vec![
        "cycle vertices=11",
        "path edges=6",
        "grid width=4 height=3",
        "complete vertices=6",
        "random vertices=14",
        "series-parallel edges=15",
    ]);
    let adversary = prop::sample::select(vec!["random", "random spell=7", "agents", "greedy"]);
    let rest = prop::sample::select(vec!["", "delta=16", "churn=3"]);
    (topology, 1..=3_u32, adversary, rest).prop_map(|(topology, k, adversary, rest)| {
        (format!("{topology} k={k} adversary={adversary} {rest}"), k)
    })
}

fn tau(n: f64, k: f64, delta: f64) -> f64 {
    (18.0 * k * (6.0 * k).ln()).ceil() * (delta + n / k)
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn exact_agrees_with_all_walks(contacts in arbitrary()) {
        let network = Snapshots::of_contacts(&contacts).unwrap();
        let start = Vertex::new(1);
        let count = network.graph().vertex_count() as u32;
        let optimum = earliest(&network, start, 0, |seen| seen.count_ones() == count);
        prop_assert_eq!(exact(&network, start).ok().as_ref().map(Exploration::arrival), optimum);
    }

    #[test]
    fn greedy_meets_each_new_vertex_as_early_as_it_can(contacts in arbitrary()) {
        let network = Snapshots::of_contacts(&contacts).unwrap();
        let start = Vertex::new(0);
        let mut visited = 1;
        let mut here = start;
        let mut since = 0;
        for step in greedy(&network, start).unwrap_or_default().steps {
            if visited >> step.to.index() & 1 == 0 {
                prop_assert_eq!(Some(step.time), earliest(&network, here, since, |seen| seen & !visited != 0));
                visited |= 1 << step.to.index();
                here = step.to;
                since = step.time;
            }
        }
    }

    /// `solve` has the checker replay each schedule.
    #[test]
    fn any_graph_is_explored_or_unsupported(contacts in arbitrary(), k in 0..8_u32, delta in 0..6_u32) {
        let instance = Instance::numbered(Network::Contacts(contacts), Vertex::new(0), Vertex::new(1));
        let optimum = solve("explore-exact", &instance).map_or(f64::INFINITY, |it| metric(&it, "arrival"));
        let given = |name, value| if value == 0 { String::new() } else { format!("{name}={value}") };
        for method in METHODS {
            match solve(&format!("{method} {} {}", given("k", k), given("delta", delta)), &instance) {
                Ok(answer) => prop_assert!(metric(&answer, "arrival") >= optimum),
                Err(refusal) => prop_assert!(matches!(refusal, Refusal::Unsupported(_))),
            }
        }
    }
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn every_method_keeps_its_bound((line, k) in deficient(), start in 0..6_usize, seed: u64) {
        let instance = generate(&line, seed);
        let start = &instance.names()[Vertex::new(start)];
        let n = instance.names().count() as f64;
        let delta = if line.contains("delta") { 16.0 } else { n - 1.0 };
        let run = |method: &str, name| {
            let answer = solve(&format!("{method} start={start} k={k} delta={delta}"), &instance);
            metric(&answer.unwrap(), name)
        };
        let k = f64::from(k);
        for tuple in ["las-vegas", "deterministic"] {
            let paper = format!("explore-roundabout schedule=paper tuple={tuple}");
            prop_assert!(run(&format!("{paper} tree=given"), "horizon") <= tau(n, k, delta), "Theorem 1.1");
            prop_assert!(run(&paper, "horizon") <= 2.0 * tau(n, 2.0 * k, delta), "Theorem 1.2");
        }
        prop_assert!(run("explore-roundabout audit=true", "deficient_share") >= 0.5, "Lemma 3.2");
        prop_assert!(run("explore-roundabout tree=given", "epochs") <= (6.0 * k * n.ln()).ceil());
        for schedule in ["paper", "practical"] {
            let rounds = run(&format!("explore-subtrees tree=given schedule={schedule}"), "rounds");
            prop_assert!(rounds <= (3.0 * k + 1.0) * n.ln());
        }
        prop_assert!(run("explore-greedy", "arrival") <= (n - 1.0) * delta);
    }

    #[test]
    fn every_walk_ends_when_it_meets_the_last_vertex((line, _) in deficient(), seed: u64) {
        let instance = generate(&line, seed);
        for method in &METHODS[1..] {
            let answer = solve(method, &instance).unwrap();
            let Some(Witness::Journey(steps)) = answer.witness() else { panic!("{method}") };
            let last = steps[steps.len() - 1].to;
            prop_assert!(steps.iter().all(|step| step.from != last), "{method}");
        }
    }

    #[test]
    fn the_first_epoch_follows_the_agent_that_sees_most(k in 1..=4_usize, seed: u64) {
        let instance = generate(&format!("random vertices=30 k={k} spell=4"), seed);
        let network = snapshots(&instance);
        let start = Vertex::new(0);
        let backbone = Backbone::new(network.graph(), network.backbone().unwrap().to_vec()).unwrap();
        let mut reached = BTreeSet::from([start]);
        let ready = (1..).find(|&day| {
            let before = reached.clone();
            reached.extend(arcs(network, day).iter().filter(|arc| before.contains(&arc.0)).map(|arc| arc.1));
            reached.len() == 30
        });
        let mut process = Roundabout::new(&backbone);
        let ready = ready.unwrap();
        let end = ready + 29 / k as Time;
        (ready + 1..=end).for_each(|day| process.step(&missing(network, day)));

        let tour = backbone.tour();
        let seen = process.agents().iter().map(|agent| {
            let vertices = agent.route(tour).map(|hop| hop.to);
            BTreeSet::from_iter(vertices.chain([tour[agent.origin as usize].from, start]))
        });
        let seen: Vec<_> = seen.collect();
        let most = seen.iter().map(BTreeSet::len).max();
        let steps = roundabout(network, start, &backbone, k).unwrap().exploration.steps;
        let early = steps.iter().filter(|step| step.time <= end).map(|step| step.to);
        let visited: BTreeSet<_> = early.chain([start]).collect();
        prop_assert!(seen.iter().any(|it| Some(it.len()) == most && it.is_subset(&visited)));
    }
}

#[test]
fn the_papers_schedule_keeps_to_its_epochs_and_skips_storms() {
    let instance = generate("grid width=6 k=2 storms=0.4", 1);
    let answer = solve("explore-roundabout schedule=paper tree=given k=2", &instance).unwrap();
    let network = snapshots(&instance);
    let is_usable = |&day: &Time| {
        let missing = missing(network, day);
        network.backbone().unwrap().iter().filter(|edge| missing.contains(edge)).count() <= 2
    };
    let end_of_epoch = |eve: Time| (eve + 35 + 1..).filter(is_usable).nth(35 / 2 - 1).unwrap();
    let horizon = (0..90).fold(0, |eve, _| end_of_epoch(eve));
    assert!(horizon > 90 * (35 + 20), "storms stretch the epochs");
    assert_eq!(metric(&answer, "horizon"), horizon as f64);
}

#[test]
fn a_day_that_lacks_one_edge_too_many_is_no_step_of_the_roundabout() {
    let instance = generate("grid width=6 k=3 lifetime=200", 1);
    let network = snapshots(&instance);
    let tree = network.backbone().unwrap();
    let backbone = Backbone::new(network.graph(), tree.to_vec()).unwrap();
    let lacking = |day| missing(network, day).iter().filter(|edge| tree.contains(edge)).count();
    for k in 1..=3 {
        assert!(
            backbone.deficient_days(network, k, 5).eq((6..=200).filter(|&day| lacking(day) <= k))
        );
    }
}

#[test]
fn one_subtree_is_free_however_long_k_edges_stay_away() {
    for (k, seed) in (1..=3).flat_map(|k| (0..5).map(move |seed| (k, seed))) {
        let instance = generate(&format!("grid width=5 k={k} spell=1000000"), seed);
        for schedule in ["paper", "practical"] {
            let line = format!("explore-subtrees tree=given k={k} schedule={schedule}");
            assert!(metric(&solve(&line, &instance).unwrap(), "rounds") >= 1.0, "{line}");
        }
    }
}

#[test]
fn the_last_snapshot_is_used() {
    let instance = read("u,v,t\ns,a,1\na,b,2\n", "");
    for method in ["explore-exact", "explore-greedy"] {
        assert_eq!(metric(&solve(method, &instance).unwrap(), "arrival"), 2.0, "{method}");
    }
}

#[test]
fn k_and_delta_are_inferred_and_times_are_the_files_own() {
    // A triangle that lacks each edge in turn, at times 0.5, 1, 1.5, …
    let rows = (0..60).flat_map(|day: usize| {
        let row = move |v: usize| format!("{},{},{}\n", v % 3, (v + 1) % 3, (day + 1) as f64 / 2.0);
        [row(day), row(day + 1)]
    });
    let instance = read(&format!("u,v,t\n{}", rows.collect::<String>()), "");
    let answer = solve("explore-exact start=0", &instance).unwrap();
    assert_eq!(
        ["arrival", "moves", "k", "delta"].map(|it| metric(&answer, it)),
        [1.0, 2.0, 1.0, 2.0]
    );
    for line in ["explore-exact", "explore-exact start=7"] {
        assert!(matches!(solve(line, &instance), Err(Refusal::Invalid(_))), "{line}");
    }
}

#[test]
fn a_single_vertex_is_explored_without_a_move() {
    let instance = read("u,v,t\ns,s,1\n", "");
    for method in METHODS {
        let answer = solve(method, &instance).unwrap();
        assert_eq!(answer.witness(), Some(&Witness::Journey(Vec::new())), "{method}");
    }
}

#[test]
fn a_broken_premise_is_named() {
    let paper = "explore-roundabout schedule=paper";
    for (line, instance, premise) in [
        ("explore-greedy", read("u,v,t\ns,a,1\nb,c,1\n", ""), "underlying graph is not connected"),
        ("explore-greedy", read("u,v,t\ns,a,2\na,b,1\n", ""), "not temporally connected"),
        ("explore-exact", read("u,v,t\ns,a,2\na,b,1\n", ""), "no temporal walk"),
        ("explore-greedy", read("u,v,t\ns,a,1\n", "directed=true"), "directed"),
        ("explore-subtrees tree=given", read("u,v,t\ns,a,1\n", ""), "no backbone"),
        (paper, generate("grid width=4 k=1 lifetime=500", 1), "too few 1-edge-deficient"),
        (&format!("{paper} delta=1"), generate("cycle vertices=30 k=1", 1), "not 1-temporally"),
        (
            "explore-roundabout tree=given k=1",
            generate("grid width=9 k=8 lifetime=999", 1),
            "too few",
        ),
        ("explore-exact", generate("cycle vertices=65 k=1", 1), "at most 64 vertices"),
    ] {
        let Err(Refusal::Unsupported(reason)) = solve(line, &instance) else { panic!("{premise}") };
        assert!(reason.contains(premise), "{premise}: {reason}");
    }
}
