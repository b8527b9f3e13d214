use proptest::prelude::*;
use tempolab_testing::cases;

use super::{search::*, *};

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn contacts_keep_their_rows_and_give_each_pair_one_edge(
        rows in prop::collection::vec((0..5_usize, 0..5_usize, 0..4_i64), 0..30),
        directed: bool,
    ) {
        let network = Contacts::new(5, rows.clone(), directed);
        for (u, v, time) in (0..100).map(|n| (n % 5, n / 5 % 5, n as Time / 25)) {
            let given = rows.contains(&(u, v, time)) || (!directed && rows.contains(&(v, u, time)));
            let step = Step { from: Vertex::new(u), to: Vertex::new(v), time };
            prop_assert_eq!(network.allows(step), given && u != v);
        }
        prop_assert!(network.contacts().is_sorted_by(|a, b| a < b));
        for a in network.contacts() {
            prop_assert_eq!(network.graph().ends(a.edge), (a.u, a.v));
            for b in network.contacts() {
                prop_assert_eq!(a.edge == b.edge, (a.u, a.v) == (b.u, b.v));
            }
        }
    }

    #[test]
    fn the_searches_agree_with_bellman_and_ford(
        rows in prop::collection::vec((0..7_usize, 0..7_usize, 1..=1_i64), 0..=16),
        directed: bool,
    ) {
        let network = Contacts::new(7, rows, directed);
        let graph = network.graph();
        let root = Vertex::new(0);
        let length = |edge: Edge| (edge.index() * 7 % 5) as f64;
        let mut expected = vec![f64::INFINITY; 7];
        expected[root] = 0.0;
        for contact in network.contacts().iter().cycle().take(7 * 16) {
            for Step { from, to, .. } in network.steps(contact) {
                expected[to] = expected[to].min(expected[from] + length(contact.edge));
            }
        }
        let tree = dijkstra(&graph.outgoing(), root, length);
        prop_assert_eq!(&tree.distance, &expected);
        for &vertex in &tree.order {
            let along: f64 = tree.links_to_root(vertex).map(|link| length(link.edge)).sum();
            prop_assert_eq!(along, expected[vertex]);
        }
        let hops = breadth_first(&graph.incoming(), root, |_| true);
        prop_assert_eq!(hops.distance, dijkstra(&graph.incoming(), root, |_| 1.0).distance);

        let mut sets = DisjointSets::new(7);
        let joins = graph.edges().filter(|&(_, u, v)| sets.join(u, v)).count();
        prop_assert_eq!(sets.count(), 7 - joins);
        let component = breadth_first(&graph.neighbours(), root, |_| true);
        for vertex in graph.vertices() {
            prop_assert_eq!(sets.find(vertex) == root, component.distance[vertex].is_finite());
        }
    }

    #[test]
    fn a_decimal_keeps_every_digit_of_a_float(real in -1e9..1e9_f64) {
        let decimal = Decimal::of(real).unwrap();
        prop_assert_eq!(decimal.real(), real);
        prop_assert_eq!(Decimal::parse(&decimal.to_string()), Some(decimal));
    }
}

#[test]
fn a_span_becomes_whole_ticks_without_rounding_error() {
    let ticks = |places, calendar, span: &str| {
        Clock { places, calendar, finer: Vec::new() }.ticks(span.parse()?)
    };
    assert_eq!(ticks(2, false, "0.29"), Ok(29));
    assert_eq!(ticks(0, false, "2.9"), Ok(2));
    assert_eq!(ticks(3, true, "20min"), Ok(1_200_000));
    assert_eq!(ticks(9, true, "inf"), Ok(Time::MAX));
    assert!(ticks(0, false, "20min").unwrap_err().contains("plain numbers"));
    assert!(ticks(0, false, "-1").unwrap_err().contains("negative"));
}
