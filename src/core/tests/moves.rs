use std::convert::Infallible;

use tempolab_core::{
    catalog::{Instance, Network},
    graph::{Edge, random, search::DisjointSets},
    moves::{Links, Shrunk, Specimen, search, shrink},
};
use tempolab_testing::{generate, read, solve};

fn fact(instance: &Instance, name: &str) -> usize {
    instance.facts()[name].number().unwrap() as usize
}

fn shrunk(instance: &Instance, budget: usize, fails: impl Fn(&Instance) -> bool) -> Shrunk {
    let first_failing = |batch: &[Links]| {
        Ok::<_, Infallible>(batch.iter().position(|links| fails(&links.instance())))
    };
    let Ok(shrunk) = shrink(Links::of(instance).unwrap(), budget, first_failing);
    shrunk
}

fn has_a_walk_but_no_path(instance: &Instance) -> bool {
    let found = |line| solve(line, instance).unwrap().metrics["found"] == true.into();
    found("restless-walk delta=1") && !found("restless delta=1")
}

#[test]
fn a_walk_without_a_path_shrinks_to_four_vertices_and_three_contacts() {
    let drawn = (0..4000).map(|seed| generate("complete vertices=7 contacts=10 lifetime=6", seed));
    let starts: Vec<_> = drawn.filter(has_a_walk_but_no_path).collect();
    assert!(starts.len() >= 20, "{}", starts.len());
    for start in starts {
        let Shrunk { links, is_minimal, .. } = shrunk(&start, 10_000, has_a_walk_but_no_path);
        let least = links.instance();
        assert!(is_minimal && has_a_walk_but_no_path(&least));
        assert_eq!(["vertices", "contacts", "last_time"].map(|name| fact(&least, name)), [4, 3, 3]);
    }
}

#[test]
fn a_large_counterexample_takes_few_candidates_and_a_budget_is_kept() {
    let start = generate("random vertices=300 contacts=5000 lifetime=1000000", 1);
    let fails = |instance: &Instance| fact(instance, "contacts") >= 3;
    let Shrunk { links, is_minimal, tried } = shrunk(&start, 10_000, fails);
    let sizes = ["vertices", "contacts", "last_time"].map(|name| fact(&links.instance(), name));
    assert!(is_minimal && tried < 500 && sizes == [3, 3, 1], "{tried} {sizes:?}");
    let cut_short = shrunk(&start, 20, fails);
    assert!(!cut_short.is_minimal && cut_short.tried == 20 && fails(&cut_short.links.instance()));
}

const KINDS: [&str; 4] = [
    "grid width=3 contacts=12 lifetime=9",
    "grid width=3 p=0.3 memory=2",
    "grid width=3 travel_time=generic max_least_time=4",
    "grid width=3 k=2 lifetime=12",
];

#[test]
fn each_kind_shrinks_to_its_plainest_edge() {
    let plainest = ["u,v,t\ns,y,1\n", "u,v,p\ns,y,1\n", "u,v,time,probability,cost\ns,y,0,1,1\n"];
    for (line, table) in KINDS.into_iter().zip(plainest.into_iter().cycle()) {
        let joins = |instance: &Instance| {
            let mut edges = instance.network().graph().edges();
            let mut reached = vec![instance.source().unwrap()];
            let graph = instance.network().graph();
            while let Some((_, u, v)) = edges.find(|(_, u, v)| {
                reached.contains(u) != reached.contains(v)
                    && (reached.contains(u) || !graph.is_directed())
            }) {
                reached.extend([u, v]);
                edges = graph.edges();
            }
            reached.contains(&instance.target().unwrap())
        };
        let start = generate(line, 2);
        assert!(joins(&start), "{line}");
        let least = shrunk(&start, 10_000, joins).links;
        assert_eq!(least, Links::of(&read(table, "")).unwrap(), "{line}");
    }
}

#[test]
fn links_keep_parallel_edges_weights_and_travel_times() {
    let table =
        "u,v,t,edge,weight,travel\ns,a,0.5,e,2,1\ns,a,0.5,f,3,1\ns,a,2,e,2,0\na,y,3,g,1,2\n";
    let instance = read(table, "directed=true");
    let links = Links::of(&instance).unwrap();
    let stored: Links = serde_json::from_str(&serde_json::to_string(&links).unwrap()).unwrap();
    assert_eq!(stored.instance().content(), instance.content());
}

#[test]
fn a_search_keeps_the_vertices_and_the_times_and_depends_only_on_its_seed() {
    for line in KINDS {
        let instance = generate(line, 1);
        let start = Specimen::of(&instance).unwrap();
        let most_edges = |seed| {
            let score = |specimen: &Specimen| {
                let candidate = specimen.instance();
                assert_eq!(candidate.terminal_names(), instance.terminal_names());
                assert_eq!(fact(&candidate, "vertices"), 9);
                let last = |instance: &Instance| {
                    instance.facts().get("last_time").and_then(|time| time.number())
                };
                assert!(last(&candidate) <= last(&instance), "{line}");
                Some(fact(&candidate, "edges")).filter(|&edges| edges <= 30)
            };
            search(
                &start,
                1500,
                &mut random::seeded(seed),
                |now, rng| now.varied(&start, rng),
                score,
            )
        };
        assert_eq!(most_edges(1).score, Some(30), "{line}");
        assert!(most_edges(1) == most_edges(1) && most_edges(1) != most_edges(2), "{line}");
    }
}

#[test]
fn a_search_finds_a_candidate_that_counts_or_gives_back_its_start() {
    let step = |&now: &i32, rng: &mut _| now + rand::RngExt::random_range(rng, -1..=1);
    let run = |least: i32| {
        search(&0, 500, &mut random::seeded(1), step, |&now| (now >= least).then_some(-now))
    };
    assert_eq!((run(3).best, run(3).first_score), (3, None));
    assert_eq!((run(1000).best, run(1000).score), (0, None));
}

#[test]
fn moves_keep_snapshots_connected_and_as_deficient() {
    let start = Specimen::of(&generate("random vertices=7 k=2", 1)).unwrap();
    let mut rng = random::seeded(1);
    let mut now = start.clone();
    for _ in 0..2000 {
        now = now.varied(&start, &mut rng);
        let instance = now.instance();
        let Network::Snapshots(network) = instance.network() else { panic!("expected snapshots") };
        let backbone = network.backbone().unwrap();
        let spans = |has: &dyn Fn(&Edge) -> bool| {
            let mut parts = DisjointSets::new(7);
            for (_, u, v) in network.graph().edges().filter(|(edge, ..)| has(edge)) {
                parts.join(u, v);
            }
            parts.count() == 1
        };
        assert!(backbone.len() == 6 && spans(&|edge| backbone.contains(edge)));
        network.scan(40, |_, missing| {
            assert!(spans(&|edge| !missing.contains(edge)));
            assert!(missing.iter().filter(|edge| backbone.contains(edge)).count() <= 2);
        });
    }
}
