//! Every walk of a small instance, straight from the definitions.

use proptest::prelude::*;
use tempolab_core::{
    catalog::{Checked, Instance, Network},
    graph::{Contacts, Step, Time, Vertex, kernel::Kernel},
};
use tempolab_testing::{cases, contacts, contacts_with_travel, grade, solve};

use crate::{sweep::ContactSchedule, *};

const VERTICES: usize = 6;

/// Steps with their arrivals.
type Walk = Vec<(Step, Time)>;

/// All walks from `source`, but for those that go round a cycle in no time, which only adds hops.
fn walks(network: &Contacts, source: Vertex, rules: &Rules) -> Vec<Walk> {
    let steps: Walk = network
        .with_travel()
        .flat_map(|(contact, travel)| network.steps(contact).map(move |it| (it, it.time + travel)))
        .filter(|(step, _)| rules.start_time.is_none_or(|start| step.time >= start))
        .filter(|&(_, arrival)| rules.end_time.is_none_or(|end| arrival <= end))
        .collect();
    let mut all: Vec<Walk> =
        steps.iter().filter(|it| it.0.from == source).map(|&it| vec![it]).collect();
    let mut done = 0;
    while let Some(walk) = all.get(done).cloned() {
        let (last, arrival) = *walk.last().unwrap();
        for &next in steps.iter().filter(|next| next.0.from == last.to) {
            let wait = next.0.time - arrival;
            let is_idle =
                walk.iter().any(|&(step, arrival)| (step.to, arrival) == (next.0.to, next.1));
            if (rules.min_wait..=rules.max_wait.unwrap_or(99)).contains(&wait)
                && if rules.strict { next.0.time > last.time } else { !is_idle }
            {
                all.push([&walk[..], &[next]].concat());
            }
        }
        done += 1;
    }
    all
}

/// Less is better.
fn cost(walk: &Walk, criterion: Criterion) -> Time {
    let (departure, arrival) = (walk[0].0.time, walk.last().unwrap().1);
    match criterion {
        Criterion::Foremost => arrival,
        Criterion::Latest => -departure,
        Criterion::Fastest => arrival - departure,
        Criterion::Shortest => walk.len() as Time,
        Criterion::LeastTravel => walk.iter().map(|(step, arrival)| arrival - step.time).sum(),
        Criterion::LeastWaiting => walk.windows(2).map(|pair| pair[1].0.time - pair[0].1).sum(),
    }
}

/// For each source and each other vertex, the walks between them.
fn between(network: &Contacts, rules: &Rules) -> Vec<Vec<Vec<Walk>>> {
    let from = |source: Vertex| {
        let mut by_target = vec![Vec::new(); VERTICES];
        for walk in walks(network, source, rules) {
            by_target[walk.last().unwrap().0.to].push(walk);
        }
        by_target[source].clear();
        by_target
    };
    network.graph().vertices().map(from).collect()
}

fn networks() -> impl Strategy<Value = Contacts> {
    prop_oneof![contacts(VERTICES, 12, 5), contacts_with_travel(VERTICES, 16, 7)]
}

fn rules() -> impl Strategy<Value = Rules> {
    let min_wait = prop::sample::select(vec![0, 0, 0, 1, 2]);
    let start = prop::option::weighted(0.2, 1..4_i64);
    let end = prop::option::weighted(0.2, 4..9_i64);
    (any::<bool>(), min_wait, prop::option::of(0..4_i64), start, end).prop_map(
        |(strict, min_wait, slack, start_time, end_time)| Rules {
            strict,
            min_wait,
            max_wait: slack.map(|slack| min_wait + slack),
            start_time,
            end_time,
        },
    )
}

/// Runs a solver through the catalog, where its checker must find the answer optimal.
fn assert_checked(solver: &str, network: &Contacts, rules: &Rules) {
    let mut line = format!("{solver} strict={} min_wait={}", rules.strict, rules.min_wait);
    let limits = [
        ("max_wait", rules.max_wait),
        ("start_time", rules.start_time),
        ("end_time", rules.end_time),
    ];
    for (name, value) in limits {
        line.extend(value.map(|value| format!(" {name}={value}")));
    }
    let instance =
        Instance::numbered(Network::Contacts(network.clone()), Vertex::new(0), Vertex::new(1));
    let answer = solve(&line, &instance).unwrap();
    assert_eq!(grade(&line, &instance, &answer), Ok(Checked::Optimal));
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64]) {
    let is_near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9);
    assert!(is_near && found.len() == expected.len(), "{found:?} is not {expected:?}");
}

proptest! {
    #![proptest_config(cases(500))]

    #[test]
    fn journeys_are_the_best_of_all_walks(network in networks(), rules in rules()) {
        let source = Vertex::new(0);
        let by_target = &between(&network, &rules)[source];
        for (criterion, name) in [
            (Criterion::Foremost, "foremost"),
            (Criterion::Latest, "latest"),
            (Criterion::Fastest, "fastest"),
            (Criterion::Shortest, "shortest"),
            (Criterion::LeastTravel, "least-travel"),
            (Criterion::LeastWaiting, "least-waiting"),
        ] {
            let found = journeys(&network, source, criterion, &rules);
            for target in network.graph().vertices().skip(1) {
                let rank = |walk: &Walk| (cost(walk, criterion), walk.len());
                let best = by_target[target].iter().map(rank).min();
                let sign = if criterion == Criterion::Latest { -1 } else { 1 };
                prop_assert_eq!(found.optimum(target), best.map(|(cost, _)| (sign * cost).into()));
                let journey = found.journey(target);
                prop_assert_eq!(journey.is_some(), best.is_some());
                if let Some(steps) = journey {
                    let mut optimal = by_target[target].iter().filter(|it| Some(rank(it)) == best);
                    prop_assert!(optimal.any(|walk| walk.iter().map(|it| &it.0).eq(&steps)));
                }
            }
            assert_checked(&format!("journey criterion={name}"), &network, &rules);
        }
    }

    #[test]
    fn reachability_counts_the_ends_of_all_walks(network in networks(), rules in rules()) {
        let ends = |walks: &Vec<Vec<Walk>>| 1 + walks.iter().filter(|it| !it.is_empty()).count();
        let expected: Vec<usize> = between(&network, &rules).iter().map(ends).collect();
        for kernel in Kernel::available() {
            let found = crate::reachability::with_kernel(&ContactSchedule::new(&network, &rules), kernel);
            prop_assert_eq!(&found.reached, &expected);
        }
        assert_checked("reachability", &network, &rules);
    }

    #[test]
    fn closeness_sums_over_the_best_of_all_walks(
        network in networks(),
        rules in rules(),
        longer: bool,
    ) {
        let rows = network.rows().map(|(edge, time, travel)| (edge, time, travel + 1));
        let network = if longer { network.with_contacts(rows) } else { network.clone() };
        let between = between(&network, &rules);
        for (distance, criterion, name) in [
            (Distance::Shortest, Criterion::Shortest, "shortest"),
            (Distance::Fastest, Criterion::Fastest, "fastest"),
        ] {
            let least = |walks: &Vec<Walk>| walks.iter().map(|walk| cost(walk, criterion)).min();
            let sum = |all: &Vec<_>| all.iter().filter_map(least).map(|it| 1.0 / it as f64).sum();
            let expected: Vec<f64> = between.iter().map(sum).collect();
            if expected.contains(&f64::INFINITY) {
                let found = closeness(&network, distance, &rules);
                prop_assert_eq!(found, Err(ClosenessError::ZeroDuration));
                continue;
            }
            for kernel in Kernel::available() {
                let schedule = ContactSchedule::new(&network, &rules);
                let found = crate::closeness::with_kernel(&schedule, distance, network.clock(), kernel);
                assert_near(&found.unwrap(), &expected);
            }
            assert_checked(&format!("closeness criterion={name}"), &network, &rules);
        }
    }

    #[test]
    fn betweenness_shares_out_all_optimal_walks(network in networks(), rules in rules()) {
        let between = between(&network, &rules);
        for (optimal, name) in
            [(Optimal::Shortest, "shortest"), (Optimal::ShortestForemost, "shortest-foremost")]
        {
            let rank = |walk: &Walk| match optimal {
                Optimal::Shortest => (0, walk.len()),
                Optimal::ShortestForemost => (cost(walk, Criterion::Foremost), walk.len()),
            };
            let (mut through, mut dependency) = (vec![0.0; VERTICES], vec![0.0; VERTICES]);
            for walks in between.iter().flatten() {
                let best = walks.iter().map(rank).min();
                let optimal: Vec<_> = walks.iter().filter(|it| Some(rank(it)) == best).collect();
                for walk in &optimal {
                    for (step, _) in &walk[1..] {
                        through[step.from] += 1.0 / optimal.len() as f64;
                        dependency[walk[0].0.from] += 1.0 / optimal.len() as f64;
                    }
                }
            }
            for kernel in Kernel::available() {
                let found = crate::betweenness::with_kernel(&network, optimal, &rules, kernel);
                let found = found.unwrap();
                assert_near(&found.betweenness, &through);
                assert_near(&found.dependency, &dependency);
            }
            assert_checked(&format!("betweenness criterion={name}"), &network, &rules);
        }
    }
}
