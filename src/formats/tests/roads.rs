//! Road networks.

use tempolab_core::{catalog::Network, graph::Edge};
use tempolab_testing::{read, try_read};

use super::{proposal, refusal};

pub(super) const ROADS: &str = "<NUMBER OF NODES> 4\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 4\n<END OF METADATA>\n\
    ~ init term capacity length fftt b power ;\n\
    1 3 100 7 0 0.15 4 ;\n3 4 100 8 10 0.15 4 ;\n4 2 100 9 1 0.15 4 ;\n3 1 100 7 0 0.15 4 ;\n";

#[test]
fn a_road_takes_its_free_flow_time_and_its_congestion() {
    let folder = tempfile::tempdir().unwrap();
    let flow = folder.path().join("flow");
    std::fs::write(&flow, "From To Volume Cost\n1 3 0 0\n3 4 200 0\n4 2 0 0\n3 1 0 0\n").unwrap();
    // 10 minutes are 100 steps; at twice its capacity the road's delay is 0.15 · 2⁴ of that.
    for (params, mean) in [(String::new(), 120.0), (format!("flow={}", flow.display()), 360.0)] {
        let instance = read(ROADS, &format!("source=1 target=2 time_unit=min {params}"));
        let Network::TravelTimes(network) = instance.network() else {
            panic!("expected travel times")
        };
        let (connector, road) = (network.time(Edge::new(0)), network.time(Edge::new(1)));
        assert_eq!((connector.greatest(), road.least(), network.cost(Edge::new(1))), (0, 100, 8.0));
        assert!((road.mean() - mean).abs() < 0.3, "{}", road.mean());
        assert_eq!(network.graph().edge_count(), 3, "no route enters zone 1");
    }
    assert!(
        refusal(ROADS.replace("8 10", "8 ten"), "").starts_with("file:7: the free-flow time `ten`")
    );
    assert!(refusal(ROADS.replace("LINKS> 4", "LINKS> 5"), "").contains("NUMBER OF LINKS"));
}

/// A path of links with these lengths and free-flow times.
fn path(header: &str, links: &[(f64, f64)]) -> String {
    let row =
        |(node, (length, time))| format!("{node} {} 900 {length} {time} 0.15 4 ;\n", node + 1);
    let rows: String = (1..).zip(links.iter().copied()).map(row).collect();
    format!("<NUMBER OF LINKS> {}\n~ {header}\n{rows}", links.len())
}

/// The seconds that all links take together, without delay.
fn seconds(text: &str, params: &str) -> f64 {
    let loaded = try_read(text, &format!("delay=0 {params}")).unwrap();
    let (_, step) = loaded.reading.iter().find(|(aspect, _)| *aspect == "unit of time").unwrap();
    let Network::TravelTimes(roads) = loaded.instance.network() else { panic!("expected roads") };
    let steps: f64 = roads.graph().edges().map(|(link, ..)| roads.time(link).mean()).sum();
    steps * step.trim_end_matches(" s").parse::<f64>().unwrap()
}

#[test]
fn a_step_that_distorts_the_links_is_in_doubt() {
    let short = path("", &[(0.005, 0.01); 10]);
    assert!((seconds(&short, &proposal(&short, "")) - 6.0).abs() < 1e-9);
    assert_eq!(seconds(&short, "step=6"), 60.0);
    let beside_a_motorway = path("", &[(0.005, 0.01), (0.005, 0.01), (900.0, 600.0)]);
    assert_eq!(proposal(beside_a_motorway, ""), "step=0.2");
    assert_eq!(seconds(&path("", &[(1.0, 1.02), (0.0, 0.0)]), ""), 60.0);
}

#[test]
fn the_unit_is_stated_or_fits_the_speeds_or_is_in_doubt() {
    assert_eq!(seconds(&path("Free Flow Time (h)", &[(30.0, 0.5)]), ""), 1800.0);
    assert_eq!(proposal(path("", &[(30.0, 0.5)]), ""), "time_unit=h");
    let metres = path("", &[(375.0, 13.0), (115.0, 5.3)]);
    assert!(proposal(&metres, "").starts_with("time_unit=s"));
    assert!(!refusal(&metres, "").contains("hour"));
}
