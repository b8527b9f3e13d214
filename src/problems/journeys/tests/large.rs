//! Several blocks of sources, several threads, and numbers that outgrow their lanes.

use rand::RngExt;
use tempolab_core::{
    catalog::{Checked, Instance, Network},
    graph::{Contacts, Time, Vertex, random},
};
use tempolab_testing::{grade, solve};

use crate::*;

fn random_network(vertices: usize, rows: usize, least_travel: Time, seed: u64) -> Contacts {
    let mut rng = random::seeded(seed);
    let mut below = |bound| rng.random_range(0..bound);
    let row =
        |_| (below(vertices), below(vertices), below(12) as Time, least_travel + below(3) as Time);
    Contacts::with_travel_times(vertices, (0..rows).map(row), seed.is_multiple_of(2))
}

#[test]
fn many_blocks_agree_with_a_search_from_every_source() {
    for (seed, limits) in
        (0..).zip(["", "max_wait=2", "min_wait=1 end_time=10", "max_wait=3 start_time=2"])
    {
        for (solver, vertices, rows, least_travel) in [
            ("reachability", 650, 1400, 0),
            ("closeness", 350, 900, 0),
            ("closeness criterion=fastest", 150, 700, 1),
            ("betweenness", 30, 900, 0),
            ("betweenness criterion=shortest-foremost", 60, 500, 0),
        ] {
            let network = Network::Contacts(random_network(vertices, rows, least_travel, seed));
            let instance = Instance::numbered(network, Vertex::new(0), Vertex::new(1));
            let line = format!("{solver} {limits}");
            let answer = solve(&line, &instance).unwrap();
            assert_eq!(grade(&line, &instance, &answer), Ok(Checked::Optimal), "{line}");
        }
    }
}

#[test]
fn threads_change_no_bit() {
    let network = random_network(600, 2000, 1, 1);
    let rules = Rules::of(&network);
    let [one, three] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let closeness = closeness(&network, Distance::Fastest, &rules);
            (
                reachability(&network, &rules),
                closeness,
                betweenness(&network, Optimal::Shortest, &rules),
            )
        })
    });
    assert_eq!(one, three);
}

#[test]
fn a_chain_of_one_time_stamp_may_have_more_hops_than_a_byte_counts() {
    for edges in [253, 254, 256] {
        let network = Contacts::new(edges + 1, (0..edges).map(|v| (v + 1, v, 7)), true);
        let rules = Rules { strict: false, ..Rules::of(&network) };
        let harmonic: f64 = (1..=edges).map(|hops| 1.0 / hops as f64).sum();
        let found = closeness(&network, Distance::Shortest, &rules).unwrap();
        assert!((found[edges] - harmonic).abs() < 1e-12, "{edges}");
    }
}

#[test]
fn durations_may_have_more_than_32_bits() {
    let duration = |first: Time, last: Time| {
        let network = Contacts::with_travel_times(3, [(0, 1, first, 1), (1, 2, last - 1, 1)], true);
        let rules = Rules::of(&network);
        let journey = journeys(&network, Vertex::new(0), Criterion::Fastest, &rules);
        assert_eq!(journey.optimum(Vertex::new(2)), Some(i128::from(last) - i128::from(first)));
        closeness(&network, Distance::Fastest, &rules).map(|values| values[0])
    };
    for length in [(1 << 31) - 1, 1 << 31, 1 << 40] {
        assert_eq!(duration(-5, length - 5), Ok(1.0 + 1.0 / length as f64));
    }
    assert_eq!(duration(Time::MIN, Time::MAX), Err(ClosenessError::TooLong));
}

#[test]
fn counts_of_walks_are_right_or_refused() {
    // A path whose edges have 100 contacts each, and so 100^edges shortest walks.
    let middle = |edges: usize| {
        let rows = (0..100 * edges).map(|time| (time / 100, time / 100 + 1, time as Time));
        let network = Contacts::new(edges + 1, rows, true);
        betweenness(&network, Optimal::Shortest, &Rules::of(&network))
            .map(|it| it.betweenness[edges / 2])
    };
    assert!((middle(140).unwrap() - 70.0 * 70.0).abs() < 1e-6);
    assert_eq!(middle(160), Err(TooManyWalks));
}

#[test]
fn a_walk_that_passes_a_vertex_twice_counts_twice() {
    // From 0 to 3, the only way to wait at 1 is to go to 2 and back.
    let network = Contacts::new(4, [(0, 1, 1), (1, 2, 2), (2, 1, 3), (1, 3, 4)], true);
    let rules = Rules { max_wait: Some(1), ..Rules::of(&network) };
    let found = betweenness(&network, Optimal::Shortest, &rules).unwrap();
    assert_eq!(found.betweenness, [0.0, 4.0, 1.0, 0.0]);
}
