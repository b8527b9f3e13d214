use tempolab_core::{catalog::Network, graph::search::breadth_first};
use tempolab_testing::{generate, golden, try_generate};

#[test]
fn topologies_are_connected_simple_and_of_the_asked_size() {
    for (line, vertices, edges) in [
        ("path edges=7", Some(8), 7),
        ("grid width=4 height=3", Some(12), 17),
        ("complete vertices=6", Some(6), 15),
        ("series-parallel edges=1", Some(2), 1),
        ("series-parallel edges=40", None, 40),
        ("random vertices=30", Some(30), 60),
        ("random vertices=5 edges=10", Some(5), 10),
    ] {
        let instance = generate(&format!("{line} travel_time=gamma directed=true"), 3);
        let graph = instance.network().graph();
        assert_eq!(graph.edge_count(), edges, "{line}");
        assert!(vertices.is_none_or(|count| count == graph.vertex_count()), "{line}");
        let pairs: std::collections::HashSet<_> =
            graph.edges().map(|(_, u, v)| (u.min(v), u.max(v))).collect();
        assert_eq!(pairs.len(), edges, "{line}");
        let reached = breadth_first(&graph.outgoing(), instance.source().unwrap(), |_| true);
        assert_eq!(reached.order.len(), graph.vertex_count(), "{line}");
    }
}

#[test]
fn a_model_can_be_named_instead_of_its_topology() {
    assert_eq!(
        golden("random-contacts topology=grid width=3 contacts=20"),
        golden("grid width=3 contacts=20")
    );
}

#[test]
fn random_contacts_are_distinct_and_within_the_lifetime() {
    let instance = generate("path edges=3 contacts=12 lifetime=4", 1);
    let Network::Contacts(network) = instance.network() else { panic!("expected contacts") };
    assert_eq!((network.contacts().len(), network.lifetime()), (12, Some((1, 4))));
}

#[test]
fn delays_have_the_mean_that_their_scale_implies() {
    // μ is uniform in [1, 10], and the delay is counted from t = 1.
    let instance = generate("path edges=2000 travel_time=gamma max_least_time=0", 1);
    let Network::TravelTimes(network) = instance.network() else { panic!("expected travel times") };
    let total: f64 = network.graph().edges().map(|(arc, ..)| network.time(arc).mean()).sum();
    assert!((4.4..5.1).contains(&(total / 4000.0)), "{total}");
}

#[test]
fn output_is_pinned() {
    for (line, digest) in [
        ("grid width=5 travel_time=generic", "01faeb3e7791"),
        ("series-parallel edges=20 travel_time=lognormal", "25ebfa15798f"),
        ("random vertices=12 travel_time=gamma", "99dadd10f8da"),
        ("complete vertices=6 contacts=40", "b4fbeb4f27ce"),
    ] {
        assert_eq!(golden(line), digest, "{line}");
    }
}

#[test]
fn an_instance_that_would_not_fit_is_refused_before_it_is_built() {
    for line in [
        "grid width=200 travel_time=generic max_least_time=10000 support_scale=20",
        "grid width=10000 travel_time=gamma",
        "grid width=10000 contacts=5",
        "grid width=300 travel_time=gamma max_mean=100000",
        "path edges=100000 capacity=10000",
        "series-parallel edges=100000000 p=0.5",
        "complete vertices=10000 k=2",
        "random vertices=1000000 degree=100000 p=0.5",
        "cycle vertices=100000 p=0.5 memory=16",
        "parallel-paths paths=10000 length=10000 p=0.5",
        "planted-path vertices=100 length=5 noise=100000000",
        "planted-timed-feedback vertices=10000000 feedback_vertices=4000000 degree=100",
        "restless-sat variables=1000 clauses=10000000 width=10",
    ] {
        let refusal = try_generate(line, 1).unwrap_err();
        assert!(refusal.contains("the limit for a generated one is 4 GiB"), "{line}: {refusal}");
    }
    let refusal = try_generate("restless-sat variables=400 max_decisions=500", 1).unwrap_err();
    assert!(refusal.contains("limit of 500 decisions"), "{refusal}");
}
