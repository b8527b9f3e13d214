//! `searched-deficient`: instances that local search has made hard to explore.

mod optimum;

use rand::RngExt;
use tempolab_core::{
    catalog::{Args, Bounds, Generator, Instance, Kind, Metric, Network, Rng, choice},
    error::Error,
    graph::{Time, Vertex},
    moves::{Found, Rounds, search},
    params,
};

use crate::{Backbone, greedy, lengths::sufficient_lifetime, roundabout, subtrees};

choice! {
    enum Opponent {
        Exact = "exact",
        Heuristics = "heuristics",
    }
}

params! {
    struct Search {
        /// The number of vertices. With against=exact it is at most 16.
        vertices: usize => Bounds::at_least(4.0).at_most(1000.0);
        /// The most edges of the backbone that a snapshot lacks.
        k: usize => Bounds::at_least(1.0).at_most(1000.0);
        /// The arrival that the search tries to delay. `exact` is the optimum. `heuristics` is the
        /// earliest arrival of `explore-greedy`, `explore-roundabout` and `explore-subtrees`, the
        /// last two with schedule=practical and tree=given.
        against: Opponent = "exact";
        /// The number of random changes that the search tries.
        attempts: u32 = 2000 => Bounds::at_least(0.0).at_most(1e8);
    }
}

/// How hard an instance is to explore.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Hardness {
    arrival: Time,
    tie_break: i64,
}

const ACHIEVED: Metric = Metric::new("achieved", "The arrival that the search has forced.");
const UNSEARCHED: Metric = Metric::new(
    "unsearched",
    "The arrival before the search, when every snapshot is the backbone.",
);

pub(crate) fn generator() -> Generator {
    Generator::new(
        "searched-deficient",
        "An always-connected k-edge-deficient graph that local search has made hard to explore. \
         It starts with a random tree as its backbone and as every snapshot, and makes the moves \
         that `search` makes on snapshots. It has a quick solver of its own for the \
         optimum, and tells what it has achieved.",
        Kind::Snapshots,
        build,
    )
    .params::<Search>()
    .metrics(&[ACHIEVED, UNSEARCHED])
    .validate(|args| match args.read() {
        Search { against: Opponent::Exact, vertices, .. } if vertices > optimum::MOST_VERTICES => {
            Err(format!("against `exact`, `vertices` is at most {}", optimum::MOST_VERTICES))
        }
        _ => Ok(()),
    })
    .random()
}

fn build(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let Search { vertices, k, against, attempts } = args.read();
    let parents = (1..vertices).map(|vertex| rng.random_range(0..vertex));
    let lifetime = sufficient_lifetime(vertices, k, vertices as Time - 1).ceil() as Time;
    let start = Rounds::unchanging(parents.zip(1..).collect(), k, lifetime);
    let hardness = |rounds: &Rounds| match against {
        Opponent::Exact => Some(Hardness { arrival: optimum::arrival(rounds), tie_break: 0 }),
        Opponent::Heuristics => Some(best_heuristic(rounds, k)),
    };
    let Found { best, score, first_score } =
        search(&start, attempts.into(), rng, Rounds::varied, hardness);
    let arrival = |score: Option<Hardness>| score.expect("every candidate counts").arrival;
    let network = Network::Snapshots(best.snapshots());
    Ok(Instance::numbered(network, Vertex::new(0), Vertex::new(vertices - 1))
        .with_fact(ACHIEVED, arrival(score))
        .with_fact(UNSEARCHED, arrival(first_score)))
}

/// The earliest arrival of the three heuristics. The second earliest breaks ties.
fn best_heuristic(rounds: &Rounds, k: usize) -> Hardness {
    let network = rounds.snapshots();
    let start = Vertex::new(0);
    let edges = network.backbone().unwrap_or_default().iter().copied();
    let backbone = Backbone::new(network.graph(), edges).expect("the moves keep a spanning tree");
    let explorations = [
        greedy(&network, start),
        roundabout(&network, start, &backbone, k).map(|run| run.exploration),
        subtrees(&network, start, &backbone, k, None).map(|run| run.exploration),
    ];
    let mut arrivals = explorations.map(|found| found.map_or(Time::MAX, |it| it.arrival()));
    arrivals.sort_unstable();
    Hardness { arrival: arrivals[0], tie_break: arrivals[1] }
}
