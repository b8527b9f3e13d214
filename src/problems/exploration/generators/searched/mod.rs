//! `searched-deficient`: instances that local search has made hard to explore.

mod design;
mod optimum;

use rand::RngExt;
use tempolab_core::{
    catalog::{Args, Bounds, Generator, Instance, Kind, Metric, Network, Rng, Shape, choice},
    error::Error,
    graph::{Time, Vertex},
    params,
};

use self::design::{Design, Hardness};
use crate::{Backbone, greedy, roundabout, subtrees};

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

const ACHIEVED: Metric = Metric::new("achieved", "The arrival that the search has forced.");
const UNSEARCHED: Metric = Metric::new(
    "unsearched",
    "The arrival before the search, when every snapshot is the backbone.",
);

pub(crate) fn generator() -> Generator {
    Generator::new(
        "searched-deficient",
        "An always-connected k-edge-deficient graph that local search has made hard to explore. \
         It repeats a cycle of rounds. All snapshots of a round are one spanning tree, which lacks \
         at most k edges of a random backbone. The search moves edges, changes the rounds and \
         moves the source. It keeps each change that does not help the explorer.",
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
    let mut design = Design::unchanging(parents.zip(1..).collect(), k);
    let hardness = match against {
        Opponent::Exact => optimum::hardness,
        Opponent::Heuristics => best_heuristic,
    };
    let unsearched = hardness(&design);
    let mut achieved = unsearched;
    for _ in 0..attempts {
        let changed = design.changed(rng);
        let harder = hardness(&changed);
        if harder >= achieved {
            design = changed;
            achieved = harder;
        }
    }

    let network = design.snapshots();
    let source = design.source();
    let target = Vertex::new(vertices - 1);
    let shape = Shape { graph: network.graph().clone(), source, target, positions: None };
    Ok(shape
        .instance(Network::Snapshots(network))
        .with_fact(ACHIEVED, achieved.arrival)
        .with_fact(UNSEARCHED, unsearched.arrival))
}

/// The earliest arrival of the three heuristics. The second earliest breaks ties.
fn best_heuristic(design: &Design) -> Hardness {
    let network = design.snapshots();
    let start = design.source();
    let k = design.k;
    let edges = network.backbone().unwrap_or_default().iter().copied();
    let backbone = Backbone::new(network.graph(), edges).expect("a design has a spanning tree");
    let explorations = [
        greedy(&network, start),
        roundabout(&network, start, &backbone, k).map(|run| run.exploration),
        subtrees(&network, start, &backbone, k, None).map(|run| run.exploration),
    ];
    let mut arrivals = explorations.map(|found| found.map_or(Time::MAX, |it| it.arrival()));
    arrivals.sort_unstable();
    Hardness { arrival: arrivals[0], tie_break: arrivals[1] }
}
