//! Every method against brute force, and what the tests of the parts share.

mod catalog;

use std::collections::BTreeSet;

use proptest::prelude::*;
use tempolab_core::{
    catalog::{Answer, Checked, Instance, Network},
    graph::{Contacts, Step, Time, Vertex, random::seeded},
};
use tempolab_testing::{cases, grade, solve};

use super::{
    expansion::pruned,
    metrics::{FOUND, HOPS, REACHED},
    portfolio::Fallback,
    underlying::Underlying,
    *,
};
use crate::{search::search_path, sieve::sieve_distances, walk::expanded_walk};

pub(super) const SOURCE: Vertex = Vertex::new(0);
const VERTICES: usize = 9;
pub(super) const TARGET: Vertex = Vertex::new(VERTICES - 1);

pub(super) const PATH_SOLVERS: [&str; 7] = [
    "restless",
    "restless-search",
    "restless-sieve",
    "restless-representative",
    "restless-feedback-edge",
    "restless-timed-feedback",
    "restless-timed-feedback feedback_set=approximate",
];

#[derive(Debug, Clone)]
pub(super) struct Case {
    pub network: Contacts,
    pub delta: Time,
    pub max_length: Option<u32>,
}

/// A random walk to the target that is restless for Δ = 2, and some noise. In place of most of
/// the noise there may be a later path through all vertices, which a mere walk may undercut.
pub(super) fn tangled() -> impl Strategy<Value = Case> {
    let walk = prop::collection::vec((1..VERTICES - 1, 0..4_i64), 2..11);
    let noise = prop::collection::vec((0..VERTICES, 1..VERTICES - 1, 0..14_i64), 0..12);
    let inner = Just((1..VERTICES - 1).collect::<Vec<_>>()).prop_shuffle();
    let detour = prop::option::weighted(0.3, inner);
    let delta = prop_oneof![6 => Just(2_i64), 1 => 0..5_i64];
    let max_length = prop::option::weighted(0.3, 1..8_u32);
    (walk, noise, detour, delta, max_length, prop::bool::weighted(0.2)).prop_map(
        |(walk, mut rows, detour, delta, max_length, directed)| {
            if let Some(inner) = detour {
                let path = [vec![SOURCE.index()], inner, vec![TARGET.index()]].concat();
                rows.truncate(2);
                rows.extend(path.windows(2).zip(30..).map(|(ends, time)| (ends[0], ends[1], time)));
            }
            let (mut here, mut time) = (0, 0);
            for (next, wait) in walk.into_iter().chain([(TARGET.index(), 2)]) {
                if next != here {
                    time += wait.min(2);
                    rows.push((std::mem::replace(&mut here, next), next, time));
                }
            }
            Case { network: Contacts::new(VERTICES, rows, directed), delta, max_length }
        },
    )
}

impl Case {
    pub fn limits(&self) -> Limits {
        Limits::waiting(self.delta as u64).with_length(self.max_length.unwrap_or(u32::MAX))
    }

    pub fn query(&self) -> Query {
        Query::new(SOURCE, TARGET, self.limits())
    }

    fn line(&self, solver: &str) -> String {
        let length = self.max_length.map_or(String::new(), |hops| format!("max_length={hops}"));
        format!("{solver} delta={} {length}", self.delta)
    }

    fn instance(&self) -> Instance {
        Instance::numbered(Network::Contacts(self.network.clone()), SOURCE, TARGET)
    }

    pub fn steps_after(&self, route: &[Step]) -> Vec<Step> {
        let follows = |step: &Step| match route.last() {
            Some(last) => {
                step.from == last.to && (0..=self.delta).contains(&(step.time - last.time))
            }
            None => step.from == SOURCE,
        };
        let steps = self.network.contacts().iter().flat_map(|it| self.network.steps(it));
        steps.filter(follows).collect()
    }

    /// The fewest hops to each vertex, by listing routes in which `key` never repeats.
    fn fewest_hops<K: PartialEq>(&self, key: impl Fn(&Step) -> K, merge: bool) -> Vec<Option<u32>> {
        let mut fewest = vec![None; VERTICES];
        fewest[SOURCE] = Some(0);
        let mut routes = vec![Vec::new()];
        for hops in 1..=self.max_length.unwrap_or(60) {
            let mut longer: Vec<Vec<Step>> = Vec::new();
            for route in &routes {
                for step in self.steps_after(route) {
                    let repeats = step.to == SOURCE || route.iter().any(|it| key(it) == key(&step));
                    let known = merge && longer.iter().any(|it| it.last() == Some(&step));
                    if !repeats && !known {
                        fewest[step.to].get_or_insert(hops);
                        longer.push([&route[..], &[step]].concat());
                    }
                }
            }
            routes = longer;
        }
        fewest
    }

    pub fn by_paths(&self) -> Vec<Option<u32>> {
        self.fewest_hops(|step| step.to, false)
    }

    fn by_walks(&self) -> Vec<Option<u32>> {
        self.fewest_hops(|step| (step.to, step.time), true)
    }
}

proptest! {
    #![proptest_config(cases(1500))]

    #[test]
    fn every_solver_of_paths_agrees_with_brute_force(case in tangled()) {
        let (instance, fewest) = (case.instance(), case.by_paths()[TARGET]);
        for solver in PATH_SOLVERS {
            let answer = solve(&case.line(solver), &instance).unwrap();
            prop_assert_eq!(answer.get(FOUND), Some(&fewest.is_some().into()), "{}", solver);
            if ["restless-sieve", "restless-representative"].contains(&solver) {
                prop_assert_eq!(answer.number(HOPS).ok(), fewest.map(f64::from), "{}", solver);
            }
        }
    }

    #[test]
    fn both_expansions_give_a_shortest_walk(case in tangled()) {
        let (instance, fewest) = (case.instance(), case.by_walks()[TARGET]);
        for solver in ["restless-walk", "restless-walk explicit=true"] {
            let answer = solve(&case.line(solver), &instance).unwrap();
            prop_assert_eq!(answer.number(HOPS).ok(), fewest.map(f64::from), "{}", solver);
        }
    }

    #[test]
    fn the_first_multilinear_monomial_is_that_of_a_shortest_path(case in tangled()) {
        let counts = walk::polynomial::multilinear_monomials(&case.network, case.query()).unwrap();
        let first = counts.iter().position(|&count| count > 0).map(|hops| hops as u32);
        prop_assert_eq!(first, case.by_paths()[TARGET]);
    }

    #[test]
    fn reach_from_the_source_agrees_with_brute_force(case in tangled()) {
        let (paths, walks, instance) = (case.by_paths(), case.by_walks(), case.instance());
        for solver in ["restless", "restless-sieve", "restless-walk"] {
            let fewest = if solver == "restless-walk" { &walks } else { &paths };
            let line = case.line(solver) + " all_targets=true";
            let reached = solve(&line, &instance).unwrap().number(REACHED);
            prop_assert_eq!(reached, Ok(fewest.iter().flatten().count() as f64), "{}", solver);
        }
        let (network, rng) = (&case.network, &mut seeded(1));
        let distances = sieve_distances(network, SOURCE, case.limits(), rng).unwrap();
        prop_assert_eq!(&distances.hops, &paths);
        let by_paths = restless_reach(network, SOURCE, case.limits(), rng);
        let by_walks = walk_reach(network, SOURCE, case.limits());
        for vertex in network.graph().vertices() {
            let end = by_paths.route(vertex).map(|route| route.last().map_or(SOURCE, |it| it.to));
            prop_assert_eq!(end, paths[vertex].map(|_| vertex));
            prop_assert_eq!(by_walks.route(vertex).map(|route| route.len() as u32), walks[vertex]);
        }
    }

    #[test]
    fn the_checker_accepts_just_the_true_count_and_a_true_no(case in tangled()) {
        let instance = case.instance();
        for (solver, fewest) in [("restless", case.by_paths()), ("restless-walk", case.by_walks())] {
            let no = grade(&case.line(solver), &instance, &Answer::new().with(FOUND, false));
            prop_assert_eq!(no.ok(), fewest[TARGET].is_none().then_some(Checked::Optimal));
            let line = case.line(solver) + " all_targets=true";
            let truth = fewest.iter().flatten().count();
            for count in [truth - 1, truth, truth + 1] {
                let level = grade(&line, &instance, &Answer::new().with(REACHED, count));
                prop_assert_eq!(level.ok(), (count == truth).then_some(Checked::Optimal));
            }
        }
    }

    #[test]
    fn each_fallback_is_right_on_the_pruned_instance(case in tangled()) {
        let (query, expected) = (case.query(), case.by_paths()[TARGET].is_some());
        let timetable = pruned(&case.network, query);
        let underlying = Underlying::new(&timetable);
        let fallbacks = Fallback::all(&timetable, &underlying, query);
        prop_assert!(fallbacks.len() >= 2);
        for fallback in fallbacks {
            let finding = fallback.run(&timetable, &underlying, query, &mut seeded(1)).unwrap();
            prop_assert_eq!(finding.route.is_some(), expected, "{:?}", finding.method);
        }
    }

    #[test]
    fn a_walk_settles_the_cases_of_observation_4(case in tangled(), unlimited: bool) {
        let case = Case { delta: if unlimited { 40 } else { 0 }, ..case };
        let finding = restless_path(&case.network, case.query(), &mut seeded(1));
        prop_assert_eq!(finding.method, Method::Walk);
        prop_assert_eq!(finding.route.map(|route| route.len() as u32), case.by_paths()[TARGET]);
    }

    #[test]
    fn the_explicit_expansion_has_the_size_of_definition_10(case in tangled()) {
        let copy = |vertex, time| (vertex, (vertex != SOURCE && vertex != TARGET).then_some(time));
        let network = &case.network;
        let contacts = network.contacts().iter();
        let ends = contacts.clone().flat_map(|it| [copy(it.u, it.time), copy(it.v, it.time)]);
        let vertices: BTreeSet<_> = ends.chain([(SOURCE, None), (TARGET, None)]).collect();
        let mut arcs = BTreeSet::new();
        for step in contacts.flat_map(|it| network.steps(it)) {
            let head = copy(step.to, step.time);
            for &tail in vertices.iter().filter(|it| it.0 == step.from && it.0 != TARGET) {
                let in_time = tail.1.is_none_or(|it| (0..=case.delta).contains(&(step.time - it)));
                arcs.extend((in_time && step.to != SOURCE).then_some((tail, head)));
            }
        }
        let expanded = expanded_walk(network, case.query()).unwrap();
        prop_assert_eq!((expanded.vertices, expanded.arcs), (vertices.len(), arcs.len()));
    }
}

#[test]
fn walks_and_paths_differ_on_many_of_the_cases() {
    use proptest::{strategy::ValueTree, test_runner::TestRunner};
    let mut runner = TestRunner::new(cases(1));
    let sample: Vec<_> =
        (0..500).map(|_| tangled().new_tree(&mut runner).unwrap().current()).collect();
    let count = |kind: fn(Option<u32>, Option<u32>) -> bool| {
        sample.iter().filter(|it| kind(it.by_walks()[TARGET], it.by_paths()[TARGET])).count()
    };
    assert!(count(|walk, path| walk.is_some() && path.is_none()) >= 50);
    assert!(count(|walk, path| path.is_some() && walk < path) >= 5);
    assert!(count(|walk, path| path.is_some() && walk == path) >= 100);
}

#[test]
fn a_dead_end_for_want_of_hops_is_tried_again_with_more() {
    // The shortest path has eight hops, and a way of nine shares its later part.
    let path =
        [(0, 7, 1), (7, 6, 2), (6, 5, 2), (5, 3, 2), (3, 2, 3), (2, 4, 3), (4, 8, 3), (8, 1, 4)];
    let others = [(0, 8, 1), (8, 5, 2), (5, 9, 2), (8, 9, 2), (9, 3, 3)];
    let network = Contacts::new(10, path.into_iter().chain(others), true);
    for (limit, hops) in [(7, None), (8, Some(8))] {
        let query = Query::new(SOURCE, Vertex::new(1), Limits::waiting(1).with_length(limit));
        assert_eq!(search_path(&network, query).route.map(|route| route.len()), hops);
    }
}

#[test]
fn a_forest_is_settled_by_lemma_2_when_the_walk_turns_back() {
    let network = Contacts::new(4, [(0, 1, 1), (1, 2, 2), (1, 2, 3), (1, 3, 4)], false);
    let query = Query::new(SOURCE, Vertex::new(3), Limits::waiting(1));
    let Finding { route, method, .. } = restless_path(&network, query, &mut seeded(1));
    assert_eq!((route, method), (None, Method::Forest));
}

#[test]
fn the_sieve_takes_over_where_search_drowns() {
    // Ten people all meet at every time. Each can pass the infection on one tick later, so it
    // lasts ten ticks, and search has to try their orders to see that it cannot last eleven.
    let finding = |ticks: Time, bypass: &[usize]| {
        let pairs = (1..=10).flat_map(|v| (1..v).map(move |u| (u, v)));
        let meetings = pairs.flat_map(|(u, v)| (1..ticks).map(move |time| (u, v, time)));
        let ends = (1..=10).flat_map(|v| [(0, v, 0), (v, 11, ticks)]);
        let bypass = bypass.windows(2).map(|ends| (ends[0], ends[1], 20));
        let network = Contacts::new(24, meetings.chain(ends).chain(bypass), false);
        let query = Query::new(SOURCE, Vertex::new(11), Limits::waiting(1).with_length(13));
        let Finding { route, method, .. } = restless_path(&network, query, &mut seeded(1));
        (route.map(|route| route.len()), method)
    };
    assert_eq!(finding(10, &[]).0, Some(11));
    assert_eq!(finding(11, &[]), (None, Method::Sieve));
    // Search would come to a longer way round them last.
    let bypass: Vec<_> = [0].into_iter().chain(12..24).chain([11]).collect();
    assert_eq!(finding(11, &bypass), (Some(13), Method::Sieve));
}
