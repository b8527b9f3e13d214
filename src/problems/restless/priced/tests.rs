//! The search with prices alone, since the other search would hide a fault in it.

use proptest::prelude::*;
use tempolab_core::graph::Contacts;
use tempolab_testing::cases;

use super::*;
use crate::{
    Limits,
    expansion::pruned,
    tests::{Case, SOURCE, TARGET, tangled},
};

/// The answer and the rounds that it took, if the first round has the number `first`.
fn settle<const WORDS: usize>(
    network: &Contacts,
    query: Query,
    first: usize,
) -> (Option<Vec<Step>>, usize) {
    let mut priced = Priced::<WORDS>::new(&pruned(network, query), query);
    priced.rounds = first - 1;
    loop {
        if let Break(route) = priced.advance() {
            return (route, priced.rounds);
        }
    }
}

/// Contacts among nine vertices of which the source has the first few and the target the last.
fn crowded() -> impl Strategy<Value = Case> {
    let contact = (1..TARGET.index(), 1..TARGET.index(), 0..12_i64);
    (prop::collection::vec(contact, 15..70), 7..14_i64).prop_map(|(mut rows, end)| {
        rows.retain(|(u, v, _)| u != v);
        rows.extend([(SOURCE.index(), 1, 0), (SOURCE.index(), 2, 1), (3, TARGET.index(), end)]);
        Case { network: Contacts::new(TARGET.index() + 1, rows, false), delta: 2, max_length: None }
    })
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn it_agrees_with_brute_force(
        case in prop_oneof![tangled(), crowded()], first in prop_oneof![Just(1), Just(ROUNDS_PER_BEAM)],
    ) {
        let case = Case { max_length: None, ..case };
        let (route, _) = settle::<2>(&case.network, case.query(), first);
        prop_assert_eq!(route.is_some(), case.by_paths()[TARGET].is_some());
        if let Some(route) = route {
            prop_assert!(shortest_loop(&route, TARGET.index() + 1).is_none());
            prop_assert_eq!(route[route.len() - 1].to, TARGET);
            for (hops, step) in route.iter().enumerate() {
                prop_assert!(case.steps_after(&route[..hops]).contains(step));
            }
        }
    }
}

/// All pairs of `holes` vertices meet at the times 1 to `times`, and a wait of 1 is allowed. So a
/// path from time 0 to time `times` + 1 needs `times` + 1 of those vertices.
fn pigeonhole(holes: usize, times: i64) -> (Contacts, Query) {
    let mut rows = Vec::new();
    for u in 1..=holes {
        rows.extend([(0, u, 0), (u, holes + 1, times + 1)]);
        rows.extend((1..u).flat_map(|v| (1..=times).map(move |time| (u, v, time))));
    }
    let query = Query::new(Vertex::new(0), Vertex::new(holes + 1), Limits::waiting(1));
    (Contacts::new(holes + 2, rows, false), query)
}

#[test]
fn prices_refute_a_pigeonhole_at_once_and_find_a_path_that_needs_every_vertex() {
    let (network, query) = pigeonhole(12, 12);
    assert_eq!(settle::<16>(&network, query, 1), (None, 1));
    let (network, query) = pigeonhole(12, 11);
    assert_eq!(settle::<16>(&network, query, 1).0.map(|route| route.len()), Some(13));
}

#[test]
fn it_is_not_offered_where_hops_are_limited() {
    let (network, query) = pigeonhole(5, 4);
    let limited = Query::new(query.source, query.target, query.limits.with_length(5));
    let timetable = pruned(&network, query);
    assert!(start(&timetable, query).is_some() && start(&timetable, limited).is_none());
}
