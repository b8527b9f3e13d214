use std::collections::BTreeSet;

use tempolab_core::{
    catalog::{Answer, Instance, Witness},
    graph::{Snapshots, Time, Vertex, search::breadth_first},
};
use tempolab_testing::{enumerate, generate, golden, read, solve, try_family, try_generate};

use super::{is_connected_within, missing, snapshots};
use crate::{Backbone, exact, greedy};

/// For each day, the edges of the backbone that it lacks, and whether it is connected.
fn survey(network: &Snapshots) -> (Vec<usize>, Vec<bool>) {
    let backbone = network.backbone().unwrap();
    let neighbours = network.graph().neighbours();
    let day = |day| {
        let missing = missing(network, day);
        assert!((1..missing.len()).all(|at| !missing[..at].contains(&missing[at])), "each once");
        let reached = breadth_first(&neighbours, Vertex::new(0), |edge| !missing.contains(&edge));
        let lacking = backbone.iter().filter(|edge| missing.contains(edge)).count();
        (lacking, reached.order.len() == network.graph().vertex_count())
    };
    (1..=network.lifetime()).map(day).unzip()
}

#[test]
fn snapshots_are_connected_and_as_deficient_as_asked() {
    let topologies = ["grid width=5", "random vertices=20", "complete vertices=7"];
    let models = [
        "",
        "spell=5",
        "churn=4",
        "adversary=agents",
        "adversary=practical",
        "adversary=subtrees",
        "adversary=greedy",
    ];
    let lines = topologies.iter().flat_map(|graph| models.map(|model| format!("{graph} {model}")));
    for line in lines.chain(["crossed-ladder vertices=20".to_owned()]) {
        let instance = generate(&format!("{line} k=4 lifetime=400"), 2);
        let (lacking, connected) = survey(snapshots(&instance));
        assert_eq!(lacking.iter().max(), Some(&4), "{line}");
        assert!(!connected.contains(&false), "{line}");
    }
}

#[test]
fn with_delta_snapshots_fall_apart_but_windows_do_not() {
    for model in [
        "spell=50",
        "storms=0.5",
        "adversary=agents",
        "adversary=practical",
        "adversary=subtrees",
        "adversary=greedy",
    ] {
        for graph in ["path edges=7", "grid width=6 height=2"] {
            let instance = generate(&format!("{graph} k=3 delta=12 lifetime=300 {model}"), 1);
            assert!(survey(snapshots(&instance)).1.contains(&false), "{graph} {model}");
            assert!(is_connected_within(snapshots(&instance), 12), "{graph} {model}");
        }
    }
}

#[test]
fn storms_are_connected_but_not_deficient() {
    let instance = generate("grid width=6 k=2 storms=0.3 lifetime=2000", 1);
    let (lacking, connected) = survey(snapshots(&instance));
    assert!((540..660).contains(&lacking.iter().filter(|&&count| count > 2).count()));
    assert!(!connected.contains(&false));
}

#[test]
fn the_adversaries_hurt_their_victims() {
    let arrival = |line| greedy(snapshots(&generate(line, 1)), Vertex::new(0)).unwrap().arrival();
    assert!(arrival("cycle vertices=60 k=1") < 2 * 60);
    assert!(arrival("cycle vertices=60 k=1 adversary=greedy") > 60 * 60 / 3);

    for (adversary, victim) in [
        ("agents", "explore-roundabout schedule=paper"),
        ("practical", "explore-roundabout"),
        ("subtrees", "explore-subtrees"),
    ] {
        let total = |adversary: &str| -> f64 {
            let line = format!("{victim} tree=given k=2 delta=99");
            let grid = |seed| generate(&format!("grid width=10 k=2 adversary={adversary}"), seed);
            (0..12).map(|seed| number(&solve(&line, &grid(seed)).unwrap(), "arrival")).sum()
        };
        assert!(total(adversary) > 1.1 * total("random"), "{adversary}");
    }
}

fn number(answer: &Answer, name: &str) -> f64 {
    answer.metrics[name].number().unwrap()
}

#[test]
fn the_decoy_brings_the_share_of_lemma_3_2_near_its_bound() {
    let instance = generate("decoy-tree k=3", 1);
    let (lacking, connected) = survey(snapshots(&instance));
    assert!(lacking.iter().all(|&count| count == 3) && !connected.contains(&false));
    let answer = solve("explore-roundabout k=3 audit=true", &instance).unwrap();
    assert!((4.0 / 7.0..0.58).contains(&number(&answer, "deficient_share")));
}

#[test]
fn a_searched_instance_keeps_the_premises_and_is_as_hard_as_it_says() {
    for vertices in [6, 7, 9] {
        let line = format!("searched-deficient vertices={vertices} k=2");
        let instance = generate(&line, 1);
        let (lacking, connected) = survey(snapshots(&instance));
        assert!(lacking.iter().all(|&count| count <= 2) && !connected.contains(&false), "{line}");
        let [achieved, before] = ["achieved", "unsearched"].map(|it| instance.facts()[it].number());
        let optimum = number(&solve("explore-exact", &instance).unwrap(), "arrival");
        assert!(Some(optimum) == achieved && achieved > before, "{line}");
    }
    let instance = generate("searched-deficient vertices=20 k=3 against=heuristics attempts=50", 1);
    let arrivals = ["greedy", "roundabout tree=given k=3", "subtrees tree=given k=3"]
        .map(|method| number(&solve(&format!("explore-{method}"), &instance).unwrap(), "arrival"));
    assert_eq!(arrivals.into_iter().reduce(f64::min), instance.facts()["achieved"].number());
}

#[test]
fn from_a_random_start_the_search_finds_a_graph_as_hard_as_the_rotating_star() {
    let arrival =
        |instance: &Instance| number(&solve("explore-exact", instance).unwrap(), "arrival");
    let rotating = generate("rotating-star size=8", 1);
    let from = |start| exact(snapshots(&rotating), start).unwrap().arrival() as f64;
    let star = snapshots(&rotating).graph().vertices().map(from).fold(0.0, f64::max);
    assert!(star >= 17.0, "{star}");
    // About two starts in three get there.
    let mut longest = 0.0;
    for seed in 0..5 {
        let instance = generate("searched-deficient vertices=8 k=4 attempts=20000", seed);
        let (lacking, connected) = survey(snapshots(&instance));
        assert!(lacking.iter().all(|&count| count <= 4) && !connected.contains(&false));
        assert!(instance.facts()["unsearched"].number() < Some(star));
        longest = arrival(&instance).max(longest);
    }
    assert!(longest >= star, "{longest} days for {star}");
}

#[test]
fn a_run_reports_its_worst_cases() {
    let answer =
        solve("explore-roundabout lemmas=true k=2 tree=given", &generate("grid width=6 k=2", 1));
    let answer = answer.unwrap();
    for (name, expected) in [
        ("fewest_visitors", 1.0),
        ("most_together", 1.0),
        ("most_visitors", 2.0),
        ("least_overlap", 0.0),
        ("fewest_coverers", 1.0),
    ] {
        assert_eq!(number(&answer, name), expected, "{name}");
    }
    assert!((0.8..=1.0).contains(&number(&answer, "visits_share")));
}

#[test]
fn the_ladders_optimum_grows_with_k_and_keeps_above_its_bound() {
    let optimum = |k: u32| {
        let instance = generate(&format!("crossed-ladder vertices=32 k={k}"), 1);
        let optimum = exact(snapshots(&instance), Vertex::new(0)).unwrap().arrival();
        assert!(optimum as f64 >= instance.facts()["lower_bound"].number().unwrap(), "k = {k}");
        optimum
    };
    let optima: [Time; 3] = [1, 2, 4].map(optimum);
    assert!(optima.is_sorted_by(|a, b| a < b), "{optima:?}");
}

#[test]
fn the_rotating_star_takes_a_quarter_of_the_square_of_its_size() {
    for size in [6, 8, 10, 12] {
        let instance = generate(&format!("rotating-star size={size}"), 1);
        let network = snapshots(&instance);
        let arrivals = network.graph().vertices().map(|it| exact(network, it).unwrap().arrival());
        assert_eq!(arrivals.min(), Some(size * size / 4));
        assert_eq!(instance.facts()["lower_bound"], (size * size / 4).into());
    }
}

#[test]
fn a_chain_of_stars_is_connected_and_as_deficient_as_it_says() {
    for (line, k) in
        [("size=10", 6), ("size=8 stars=3", 12), ("size=6 stars=5 turning=2 spell=3", 4)]
    {
        let instance = generate(&format!("rotating-star {line}"), 1);
        let network = snapshots(&instance);
        let edges = network.backbone().unwrap().iter().copied();
        assert!(crate::Backbone::new(network.graph(), edges).is_ok(), "{line}");
        let (lacking, connected) = survey(network);
        assert!(lacking.iter().all(|&count| count == k) && !connected.contains(&false), "{line}");
        assert_eq!(instance.facts()["deficiency"], k.into());
    }
}

#[test]
fn a_table_of_contacts_reads_back_to_the_same_schedules() {
    for line in [
        "grid width=3 k=1 adversary=agents",
        "series-parallel edges=12 k=1 churn=1 adversary=greedy",
        "random vertices=8 k=1 delta=6 storms=0.1 lifetime=4000",
        "crossed-ladder vertices=8 k=2",
    ] {
        let generated = generate(line, 5);
        let mut table = Vec::new();
        tempolab_formats::write(&generated, &mut table).unwrap();
        let file = read(std::str::from_utf8(&table).unwrap(), "");
        for method in ["exact", "greedy", "subtrees", "roundabout", "roundabout schedule=paper k=1"]
        {
            let outcome = |instance: &Instance| {
                let mut answer = solve(&format!("explore-{method}"), instance).unwrap();
                answer.metrics.retain(|name, _| name != "survey_time");
                (answer.witness().map(|it: &Witness| it.to_json(instance)), answer.metrics)
            };
            assert_eq!(outcome(&file), outcome(&generated), "{line}: {method}");
        }
    }
    let refusal =
        tempolab_formats::write(&generate("grid width=100 k=4", 1), std::io::sink()).unwrap_err();
    assert!(refusal.to_string().contains("too many for a table of contacts"));
}

#[test]
fn impossible_parameters_are_refused() {
    for (line, cause) in [
        ("grid width=4 k=2 delta=5", "at least 6"),
        ("grid width=4 k=2 directed=true", "undirected"),
        ("grid width=4 k=40 churn=21", "at most 60"),
        ("crossed-ladder vertices=9 k=2", "must be even"),
        ("crossed-ladder vertices=8 k=4", "more than 2k"),
        ("rotating-star size=7", "must be even"),
        ("rotating-star size=100 stars=6", "at most 512"),
        ("rotating-star size=8 turning=2", "at most `stars`"),
    ] {
        assert!(try_generate(line, 1).unwrap_err().contains(cause), "{line}");
    }
}

#[test]
fn output_is_pinned() {
    for (line, digest) in [
        ("k-edge-deficient topology=grid width=4 k=2 lifetime=60", "46a4650fdfd9"),
        ("grid width=4 k=2 lifetime=60", "46a4650fdfd9"),
        ("random vertices=12 k=2 churn=2 spell=3 storms=0.2 lifetime=60", "10c4dca93715"),
        ("complete vertices=6 k=2 adversary=agents lifetime=60", "d9d1ecba5442"),
        ("cycle vertices=9 k=2 delta=9 adversary=greedy lifetime=60", "8e6245d1d204"),
        ("crossed-ladder vertices=12 k=4 lifetime=60", "129ad9a90417"),
    ] {
        assert_eq!(golden(line), digest, "{line}");
    }
}

/// The tours are as many as Catalan's numbers say, and a step lacks any set of up to k edges.
#[test]
fn roundabouts_are_each_tour_under_each_sequence_of_outages() {
    for (vertices, k, count) in
        [(3, 1, 2 * 3 * 3), (4, 1, 5 * 4 * 4 * 4), (5, 2, 14 * 11 * 11), (6, 4, 42 * 31)]
    {
        let line = format!("roundabouts vertices={vertices} k={k}");
        let all = enumerate(&line);
        let seen = all.iter().map(|(member, instance)| {
            let network = snapshots(instance);
            let (lacking, connected) = survey(network);
            assert!(lacking.iter().all(|&it| it <= k) && !connected.contains(&false), "{member}");
            let tree = network.backbone().unwrap().iter().copied();
            let backbone = Backbone::new(network.graph(), tree).unwrap();
            let hops: Vec<_> = backbone.tour().iter().map(|hop| hop.to > hop.from).collect();
            let closed = |day| BTreeSet::from_iter(backbone.closed_states(&missing(network, day)));
            (hops, (1..=(vertices - 1) / k as Time).map(closed).collect::<Vec<_>>())
        });
        assert_eq!((all.len(), BTreeSet::from_iter(seen).len()), (count, count), "{line}");
        assert_eq!(try_family(&line).unwrap().0.count().instances, count as f64, "{line}");
    }
    assert!(try_family("roundabouts vertices=4 k=3").is_err());
}
