use proptest::prelude::*;
use tempolab_core::{
    catalog::{Answer, Instance, Network, Refusal, Witness},
    graph::{Contacts, Step, Time, Vertex},
};
use tempolab_testing::{cases, check, contacts, contacts_with_travel, solve};

use crate::{
    foremost::foremost,
    metrics::{ARRIVAL, OPTIMUM, REACHED},
};

/// Follows every path from `here`, recording the least time at which each vertex is met.
fn enumerate(
    network: &Contacts,
    strict: bool,
    path: &mut Vec<Vertex>,
    since: Time,
    best: &mut [Option<Time>],
) {
    let here = *path.last().unwrap();
    for (contact, travel) in network.with_travel().filter(|(contact, _)| contact.time >= since) {
        for step in network.steps(contact) {
            if step.from == here && !path.contains(&step.to) {
                let arrival = step.time + travel;
                best[step.to] = Some(best[step.to].map_or(arrival, |time| time.min(arrival)));
                path.push(step.to);
                enumerate(network, strict, path, arrival.max(step.time + Time::from(strict)), best);
                path.pop();
            }
        }
    }
}

fn instance(network: Contacts, target: usize) -> Instance {
    Instance::numbered(Network::Contacts(network), Vertex::new(0), Vertex::new(target))
}

proptest! {
    #![proptest_config(cases(1000))]

    #[test]
    fn agrees_with_all_paths(network in prop_oneof![contacts(7, 18, 4), contacts_with_travel(7, 18, 6)], strict: bool) {
        let source = Vertex::new(0);
        let mut best = vec![None; 7];
        enumerate(&network, strict, &mut vec![source], 0, &mut best);
        let arrivals = foremost(&network, source, strict);
        prop_assert_eq!(network.graph().vertices().map(|v| arrivals.time(v)).collect::<Vec<_>>(), &best[..]);
        for (vertex, &time) in network.graph().vertices().zip(&best).skip(1) {
            let answer = Answer::new().with(ARRIVAL, time.map_or(f64::INFINITY, |time| time as f64));
            let answer = answer.with_witness(arrivals.journey(vertex).map(Witness::Journey));
            let instance = instance(network.clone(), vertex.index());
            prop_assert_eq!(check(&format!("foremost strict={strict}"), &instance, &answer), Ok(()));
        }

        let answer = solve(&format!("foremost strict={strict}"), &instance(network, 6)).unwrap();
        prop_assert_eq!(answer.number(REACHED), Ok(1.0 + best.iter().flatten().count() as f64));
        prop_assert_eq!(answer.number(ARRIVAL), Ok(best[6].map_or(f64::INFINITY, |time| time as f64)));
    }

    #[test]
    fn agrees_with_journey_by_default(network in prop_oneof![contacts(7, 40, 12), contacts_with_travel(7, 40, 12)]) {
        let instance = instance(network, 6);
        let [foremost, journey] = ["foremost", "journey"].map(|line| solve(line, &instance).unwrap());
        prop_assert_eq!(foremost.number(ARRIVAL), journey.number(OPTIMUM));
        prop_assert_eq!(foremost.number(REACHED), journey.number(REACHED));
    }
}

#[test]
fn the_checker_names_each_fault() {
    let instance =
        instance(Contacts::new(3, [(0, 1, 2), (1, 2, 2), (1, 2, 3), (1, 2, 4)], true), 2);
    let verdict = |arrival: f64, steps: &[(usize, usize, Time)]| {
        let step = |&(u, v, time)| Step { from: Vertex::new(u), to: Vertex::new(v), time };
        let journey = Witness::Journey(steps.iter().map(step).collect());
        check("foremost", &instance, &Answer::new().with(ARRIVAL, arrival).with_witness(journey))
    };
    assert_eq!(verdict(3.0, &[(0, 1, 2), (1, 2, 3)]), Ok(()));
    for (arrival, steps, fault) in [
        (2.0, &[(0, 1, 2), (1, 2, 3)][..], "has the value 3"),
        (2.0, &[(0, 1, 2), (1, 2, 2)], "leaves too soon"),
        (3.0, &[(0, 1, 1), (1, 2, 3)], "no contact"),
        (3.0, &[(0, 1, 2), (1, 0, 2)], "no contact"),
        (3.0, &[(1, 2, 3)], "does not leave from s"),
        (2.0, &[(0, 1, 2)], "not at the target"),
        (3.0, &[], "without a journey"),
        (4.0, &[(0, 1, 2), (1, 2, 4)], "arrival is 3"),
        (f64::INFINITY, &[], "arrival is 3"),
    ] {
        assert!(verdict(arrival, steps).unwrap_err().contains(fault), "{fault}");
    }
    let miscounted = solve("foremost", &instance).unwrap().with(REACHED, 2);
    assert!(check("foremost", &instance, &miscounted).unwrap_err().contains("reaches 3 vertices"));
}

#[test]
fn a_source_is_at_itself_from_the_start() {
    let instance = instance(Contacts::new(2, [(0, 1, 2)], false), 0);
    let verdict =
        |arrival: f64| check("foremost", &instance, &Answer::new().with(ARRIVAL, arrival));
    assert_eq!(verdict(f64::NEG_INFINITY), Ok(()));
    assert!(verdict(2.0).unwrap_err().contains("arrival is -inf"));
}

#[test]
fn travel_times_are_heeded_or_refused() {
    let rows = [(0, 1, 1, 0), (1, 2, 1, 4), (1, 2, 2, 7), (2, 3, 4, 0), (2, 3, 6, 1)];
    let instance = instance(Contacts::with_travel_times(4, rows, true), 3);
    assert_eq!(solve("foremost", &instance).unwrap().number(ARRIVAL), Ok(7.0));
    let strictly = solve("foremost strict=true", &instance).unwrap();
    assert_eq!(strictly.number(ARRIVAL), Ok(f64::INFINITY));

    let step = |(u, v, time)| Step { from: Vertex::new(u), to: Vertex::new(v), time };
    let hasty = Witness::Journey([(0, 1, 1), (1, 2, 1), (2, 3, 4)].map(step).into());
    let answer = Answer::new().with(ARRIVAL, 4).with_witness(hasty);
    let fault = check("foremost strict=false", &instance, &answer);
    assert!(fault.unwrap_err().contains("step 3 of the witness leaves too soon"));

    for line in ["restless delta=1", "modulus", "explore-greedy"] {
        let refusal = solve(line, &instance).unwrap_err();
        assert!(matches!(&refusal, Refusal::Unsupported(it) if it.contains("travel")), "{line}");
    }
}
