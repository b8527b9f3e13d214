//! What each transform keeps, and that the shuffles draw the rest evenly.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use tempolab_core::{
    catalog::{Instance, Network},
    graph::{Contacts, Time, Vertex},
};
use tempolab_testing::{cases, contacts, contacts_with_travel, read, transform};

type Pair = (Vertex, Vertex);

fn networks() -> impl Strategy<Value = Contacts> {
    prop_oneof![contacts(5, 30, 8), contacts_with_travel(5, 30, 8)]
}

fn apply(line: &str, network: &Contacts, seed: u64) -> Contacts {
    let instance =
        Instance::numbered(Network::Contacts(network.clone()), Vertex::new(0), Vertex::new(1));
    let made = transform(line, &instance, seed).unwrap();
    assert!(made.names().iter().eq(instance.names().iter()));
    let made = super::contacts(&made).unwrap().clone();
    assert_eq!(made.travel_times().is_some(), network.travel_times().is_some());
    assert_eq!(made.graph().is_directed(), network.graph().is_directed());
    assert_eq!(made.graph().edge_count(), time_lines(&made).len());
    made
}

/// Each pair's times and travel times.
fn time_lines(network: &Contacts) -> BTreeMap<Pair, Vec<(Time, Time)>> {
    let mut lines = BTreeMap::<_, Vec<_>>::new();
    for (contact, travel) in network.with_travel() {
        assert!(contact.u != contact.v && (contact.u < contact.v || network.graph().is_directed()));
        lines.entry((contact.u, contact.v)).or_default().push((contact.time, travel));
    }
    lines
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort();
    items
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn a_window_keeps_the_contacts_within_it(
        network in networks(),
        start in 0..5_i64,
        end in 5..12_i64,
    ) {
        let mut expected = time_lines(&network);
        expected.retain(|_, line| {
            line.retain(|(time, travel)| start <= *time && time + travel <= end);
            !line.is_empty()
        });
        prop_assume!(!expected.is_empty());
        let made = apply(&format!("window start_time={start} end_time={end}"), &network, 1);
        prop_assert_eq!(time_lines(&made), expected);
    }

    #[test]
    fn coarsening_keeps_one_contact_for_each_pair_and_step(network in networks(), step in 1..5_i64) {
        let made = time_lines(&apply(&format!("coarsen step={step}"), &network, 1));
        prop_assert_eq!(made.len(), network.graph().edge_count());
        for (pair, line) in time_lines(&network) {
            let starts: BTreeSet<Time> = line.iter().map(|(time, _)| time / step * step).collect();
            let expected = starts.into_iter().map(|start| {
                let within = line.iter().filter(|(time, _)| (start..start + step).contains(time));
                let arrival = within.map(|(time, travel)| time + travel).min().unwrap();
                (start, arrival / step * step - start)
            });
            prop_assert_eq!(&made[&pair], &expected.collect::<Vec<_>>());
        }
    }

    #[test]
    fn each_null_model_keeps_what_it_says(network in networks(), seed: u64) {
        let shuffled = |model| apply(&format!("shuffle model={model}"), &network, seed);
        prop_assert_eq!(&shuffled("none"), &network);

        let stamps = |all: &Contacts| sorted(all.contacts().iter().map(|it| it.time));
        let on_edges = |all: &Contacts| sorted(all.with_travel().map(|(it, n)| (it.u, it.v, n)));
        prop_assert_eq!(stamps(&shuffled("times")), stamps(&network));
        prop_assert_eq!(on_edges(&shuffled("times")), on_edges(&network));

        prop_assert!(time_lines(&shuffled("sequences")).keys().eq(time_lines(&network).keys()));
        let lines = |all: &Contacts| sorted(time_lines(all).into_values());
        prop_assert_eq!(lines(&shuffled("sequences")), lines(&network));
        prop_assert_eq!(lines(&shuffled("links")), lines(&network));
    }
}

#[test]
fn each_null_model_draws_its_networks_evenly() {
    // The first edge has two contacts, and the time 1 has two, so some swaps must be skipped.
    let network = Contacts::new(4, [(0, 1, 1), (0, 1, 2), (1, 2, 1), (2, 3, 3)], false);
    for (model, possible) in [("times", 5), ("sequences", 6), ("links", 120)] {
        let mut counts = BTreeMap::new();
        for seed in 0..possible * 100 {
            let drawn = apply(&format!("shuffle model={model}"), &network, seed);
            *counts.entry(time_lines(&drawn)).or_insert(0) += 1;
        }
        assert_eq!(counts.len() as u64, possible, "{model}");
        assert!(counts.values().all(|count| (60..=140).contains(count)), "{model}: {counts:?}");
    }
}

#[test]
fn clocks_weights_and_parallel_edges_stay() {
    let text = "u,v,t,edge,weight\na,b,2024-03-01T09:10:00.5Z,x,2\na,b,2024-03-01T11:20Z,y,3\n\
                a,b,2024-03-01T11:30Z,z,4\n";
    let instance = read(text, "");
    let windowed = transform("window start_time=2024-03-01T11:00+01:00", &instance, 1).unwrap();
    let mut table = Vec::new();
    tempolab_formats::write(&transform("coarsen step=1h", &windowed, 1).unwrap(), &mut table)
        .unwrap();
    assert_eq!(
        String::from_utf8(table).unwrap(),
        "u,v,t,edge,weight\na,b,2024-03-01T11:00:00Z,e0,3\na,b,2024-03-01T11:00:00Z,e1,4\n"
    );
    for (line, cause) in [
        ("coarsen step=0", "above 0"),
        ("coarsen step=0.25", "no multiple of 0.1"),
        ("window start_time=2 end_time=1", "is before"),
        ("window end_time=86400", "the times run from 2024-03-01T09:10:00.5Z"),
        ("shuffle model=links", "there are 3 edges"),
    ] {
        assert!(transform(line, &instance, 1).unwrap_err().contains(cause), "{line}");
    }
}
