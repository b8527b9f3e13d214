//! What property tests share.

use proptest::{prelude::*, test_runner::RngSeed};
use tempolab_core::graph::{Contacts, Time};

/// A property test's settings: the same `count` cases on every run, and no files left behind.
pub fn cases(count: u32) -> ProptestConfig {
    ProptestConfig {
        cases: count,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Small temporal graphs with many tied times, directed or not.
pub fn contacts(vertices: usize, rows: usize, lifetime: Time) -> impl Strategy<Value = Contacts> {
    let rows = prop::collection::vec((0..vertices, 0..vertices, 1..=lifetime), 0..=rows);
    (rows, any::<bool>()).prop_map(move |(rows, directed)| Contacts::new(vertices, rows, directed))
}

/// The same with travel times, of which many are 0.
pub fn contacts_with_travel(
    vertices: usize,
    rows: usize,
    lifetime: Time,
) -> impl Strategy<Value = Contacts> {
    let travel = prop::sample::select(vec![0, 0, 1, 1, 2, 5]);
    let rows = prop::collection::vec((0..vertices, 0..vertices, 1..=lifetime, travel), 0..=rows);
    (rows, any::<bool>())
        .prop_map(move |(rows, directed)| Contacts::with_travel_times(vertices, rows, directed))
}
