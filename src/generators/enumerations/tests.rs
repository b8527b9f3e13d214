use std::{collections::BTreeSet, ops::ControlFlow};

use tempolab_core::{
    catalog::{Count, Instance, Network, Shard},
    members::{Part, Share},
};
use tempolab_testing::{enumerate, solve, try_family};

/// Contacts as `(u, v, t)`. A static edge has the time 0.
type Rows = Vec<(usize, usize, i64)>;

fn rows(instance: &Instance) -> Rows {
    match instance.network() {
        Network::Contacts(network) => {
            network.contacts().iter().map(|c| (c.u.index(), c.v.index(), c.time)).collect()
        }
        other => other.graph().edges().map(|(_, u, v)| (u.index(), v.index(), 0)).collect(),
    }
}

fn orders(items: &[usize]) -> Vec<Vec<usize>> {
    let starting_with = |&first: &usize| {
        let rest: Vec<_> = items.iter().copied().filter(|&other| other != first).collect();
        orders(&rest).into_iter().map(move |order| [vec![first], order].concat())
    };
    if items.is_empty() { vec![Vec::new()] } else { items.iter().flat_map(starting_with).collect() }
}

/// Gives the least that renaming all but the first `fixed` vertices makes of some rows.
fn canonical(vertices: usize, fixed: usize, directed: bool) -> impl Fn(&Rows) -> Rows {
    let mut all = orders(&(0..vertices).collect::<Vec<_>>());
    all.retain(|order| (0..fixed).all(|vertex| order[vertex] == vertex));
    move |rows| {
        let renamed = |order: &Vec<usize>| {
            let rows = rows.iter().map(|&(u, v, time)| (order[u], order[v], time));
            let turned = |(u, v, time)| if directed || u < v { (u, v, time) } else { (v, u, time) };
            rows.map(turned).collect::<BTreeSet<_>>().into_iter().collect()
        };
        all.iter().map(renamed).min().unwrap()
    }
}

fn slots(vertices: usize, times: std::ops::RangeInclusive<i64>, directed: bool) -> Rows {
    let pairs = (0..vertices).flat_map(|u| (0..vertices).map(move |v| (u, v)));
    let pairs = pairs.filter(|(u, v)| u < v || (directed && u > v));
    pairs.flat_map(|(u, v)| times.clone().map(move |time| (u, v, time))).collect()
}

fn subsets(of: &Rows) -> impl Iterator<Item = Rows> {
    (0..1_u32 << of.len())
        .map(|set| (0..of.len()).filter(|at| set >> at & 1 == 1).map(|at| of[at]).collect())
}

/// Asserts that the enumeration has each canonical form of `all` once, in order of size.
fn assert_covers(line: &str, all: impl Iterator<Item = Rows>, canonical: impl Fn(&Rows) -> Rows) {
    let found: Vec<Rows> = enumerate(line).iter().map(|(_, instance)| rows(instance)).collect();
    assert!(found.is_sorted_by_key(Vec::len), "{line}");
    let mut forms: Vec<Rows> = found.iter().map(&canonical).collect();
    forms.sort();
    let expected: BTreeSet<Rows> = all.map(|rows| canonical(&rows)).collect();
    assert!(forms.iter().eq(&expected), "{line}: {} for {}", forms.len(), expected.len());
    let count = Count { instances: found.len() as f64, is_exact: true };
    assert_eq!(try_family(line).unwrap().0.count(), count, "{line}");
}

#[test]
fn contacts_are_each_set_once() {
    for (vertices, lifetime, most, directed) in [
        (2, 3, 3, false),
        (4, 2, 12, false),
        (4, 3, 3, false),
        (3, 2, 5, true),
        (4, 1, 12, true),
        (5, 1, 10, false),
    ] {
        let line = format!(
            "contacts vertices={vertices} lifetime={lifetime} max_contacts={most} directed={directed}"
        );
        let slots = slots(vertices, 1..=lifetime, directed);
        let all = subsets(&slots).filter(|rows| rows.len() <= most);
        assert_covers(&line, all, canonical(vertices, 2, directed));
    }
}

#[test]
fn graphs_are_each_connected_graph_once() {
    for vertices in 2..=5 {
        let is_connected = |rows: &Rows| {
            let mut reached = BTreeSet::from([0]);
            for &(u, v, _) in rows.iter().cycle().take(vertices * rows.len()) {
                if reached.contains(&u) || reached.contains(&v) {
                    reached.extend([u, v]);
                }
            }
            reached.len() == vertices
        };
        let slots = slots(vertices, 0..=0, false);
        let all = subsets(&slots).filter(is_connected);
        assert_covers(
            &format!("graphs vertices={vertices} p=0.5"),
            all,
            canonical(vertices, 2, false),
        );
    }
}

#[test]
fn graphs_take_any_edge_model_and_draw_anew_for_each() {
    for model in ["p=0.5", "k=1", "contacts=3", "travel_time=generic"] {
        assert_eq!(
            enumerate(&format!("graphs vertices=4 max_edges=3 {model}")).len(),
            9,
            "{model}"
        );
    }
    let first_chance = |(_, instance): &(String, Instance)| {
        let Network::RandomEdges(network) = instance.network() else {
            panic!("expected random edges")
        };
        network.law(tempolab_core::graph::Edge::new(0)).table()[0].to_bits()
    };
    let chances =
        || enumerate("graphs vertices=4 p=0 p_max=1").iter().map(first_chance).collect::<Vec<_>>();
    assert_eq!(chances(), chances());
    assert_eq!(BTreeSet::from_iter(chances()).len(), chances().len());
}

/// Each set of edges in each order, with each time as small as that order allows.
fn simple_graphs(vertices: usize) -> Vec<Rows> {
    let in_each_order = |edges: Rows| {
        orders(&(0..edges.len()).collect::<Vec<_>>()).into_iter().map(move |order| {
            let mut latest = vec![0; vertices];
            let timed = |at: usize| {
                let (u, v, _) = edges[at];
                let time = latest[u].max(latest[v]) + 1;
                (latest[u], latest[v]) = (time, time);
                (u, v, time)
            };
            order.into_iter().map(timed).collect()
        })
    };
    subsets(&slots(vertices, 0..=0, false)).flat_map(in_each_order).collect()
}

#[test]
fn simple_graphs_are_each_order_of_edges_once() {
    for vertices in 2..=4 {
        let all = || simple_graphs(vertices).into_iter();
        let line = format!("simple vertices={vertices}");
        assert_covers(&line, all(), canonical(vertices, 0, false));
        assert_covers(&format!("{line} rooted=true"), all(), canonical(vertices, 2, false));
        let cliques = all().filter(|rows| rows.len() == vertices * (vertices - 1) / 2);
        assert_covers(&format!("{line} complete=true"), cliques, canonical(vertices, 0, false));
    }
}

#[test]
fn simple_graphs_have_the_published_counts() {
    for (vertices, all, connected, complete) in
        [(3, 4, 1, 1), (4, 62, 32, 20), (5, 15_378, 10_207, 4_524)]
    {
        let graphs = enumerate(&format!("simple vertices={vertices}"));
        let canonical = canonical(vertices, 0, false);
        let forms: BTreeSet<_> = graphs.iter().map(|(_, graph)| canonical(&rows(graph))).collect();
        assert_eq!((graphs.len(), forms.len()), (all, all));
        let is_connected = |(_, graph): &&(String, Instance)| {
            solve("reachability", graph).unwrap().metrics["pairs"]
                == (vertices * (vertices - 1)).into()
        };
        assert_eq!(graphs.iter().filter(is_connected).count(), connected);
        assert_eq!(enumerate(&format!("simple vertices={vertices} complete=true")).len(), complete);
    }
}

#[test]
fn simple_graphs_on_six_vertices_have_the_published_counts() {
    let (family, _) = try_family("simple vertices=6").unwrap();
    let mut by_size = [0_u32; 16];
    family.for_each(|member| by_size[member.len()] += 1);
    assert_eq!((by_size.iter().sum::<u32>(), by_size[15]), (89_769_096, 23_218_501));
    assert!((0.8..1.25).contains(&(family.count().instances / 89_769_096.0)));
}

#[test]
fn any_number_of_shares_has_each_member_once() {
    for (line, size) in [
        ("simple vertices=5", 9),
        ("simple vertices=5", 0),
        ("simple vertices=6", 7),
        ("contacts vertices=5 lifetime=2", 6),
        ("contacts vertices=5 lifetime=2", 19),
        ("graphs vertices=6 p=1", 8),
    ] {
        let (family, _) = try_family(line).unwrap();
        let members = |of: usize| {
            let mut all: Vec<Vec<Part>> = Vec::new();
            for number in 0..of {
                let _ = family.walk(Shard { size, share: Share { number, of } }, |member| {
                    all.push(member.to_vec());
                    ControlFlow::Continue(())
                });
            }
            all.sort();
            all
        };
        assert!(!members(1).is_empty(), "{line}");
        assert!([2, 7].map(members) == [1, 1].map(members), "{line}");
    }
}

#[test]
fn an_instance_that_reuses_the_last_is_the_same() {
    let (family, make) = try_family("contacts vertices=3 lifetime=2").unwrap();
    let mut last = None;
    family.for_each(|member| {
        let reused = make(member, last.take()).unwrap();
        assert_eq!(reused.content(), make(member, None).unwrap().content());
        last = Some(reused);
    });
}

#[test]
fn a_family_past_a_limit_is_refused() {
    for (line, message) in [
        ("simple vertices=7", "expected a whole number in [2, 6]"),
        ("contacts vertices=8 lifetime=5 max_contacts=2", "make 140 possible contacts"),
        ("contacts vertices=6 lifetime=8", "and the limit is 1e10"),
        ("graphs vertices=5 max_edges=3 p=1", "has at least 4 edges"),
        ("graphs vertices=5", "needs an edge model"),
    ] {
        let refusal = try_family(line).err().unwrap();
        assert!(refusal.contains(message), "{line}: {refusal}");
    }
}
