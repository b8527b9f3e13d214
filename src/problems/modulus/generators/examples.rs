//! The graphs of Examples 1 to 7.

use tempolab_core::{
    catalog::{Args, Bounds, Generator, Instance, Kind, Rng},
    error::Error,
    params,
};

use super::{Draft, TIMES, circle};

params! {
    struct MultiEdge {
        /// The number of times at which the two vertices are joined. They are 1, 2, and so on.
        times: u32 = 2 => Bounds::at_least(1.0).at_most(1e6);
        /// The ratio of each edge's weight to that of the one before. The first is 1.
        growth: f64 = 1 => Bounds::above(0.0);
        /// Whether all times belong to one edge, like trains on a track. Otherwise each has its own
        /// edge, like flights.
        railroad: bool = false;
    }
}

pub(crate) fn multi_edge_generator() -> Generator {
    Generator::new(
        "modulus-multi-edge",
        "Two vertices that are joined at several times, by parallel edges or by a single one.",
        Kind::Contacts,
        multi_edge,
    )
    .source("Mikheev, Modulus on temporal graphs, Examples 1 and 7")
    .params::<MultiEdge>()
}

fn multi_edge(args: &Args, _: &mut Rng) -> Result<Instance, Error> {
    let MultiEdge { times, growth, railroad } = args.read();
    let mut draft = Draft::default();
    let times = (1..=times).map(f64::from);
    if railroad {
        draft.edge((0, 1), 1.0, times);
    } else {
        times.for_each(|time| draft.edge((0, 1), libm::pow(growth, time - 1.0), [time]));
    }
    Ok(draft.finish(2)?.with_positions(vec![(0.0, 0.0), (1.0, 0.0)]))
}

params! {
    struct ParallelPaths {
        /// The number of paths (k).
        copies: usize = 1 => Bounds::at_least(1.0).at_most(1e3);
        /// The number of edges of each path (r). Their times are 1, 2, and so on.
        hops: usize = 3 => Bounds::at_least(1.0).at_most(1e4);
        /// The ratio of each edge's weight to that of the one before. The first is 1.
        growth: f64 = 1 => Bounds::above(0.0);
    }
}

pub(crate) fn parallel_paths_generator() -> Generator {
    Generator::new(
        "modulus-parallel-paths",
        "Copies of one time-respecting path that share only their ends.",
        Kind::Contacts,
        parallel_paths,
    )
    .source("Mikheev, Modulus on temporal graphs, §1.3.2 and Examples 2 and 3")
    .params::<ParallelPaths>()
}

fn parallel_paths(args: &Args, _: &mut Rng) -> Result<Instance, Error> {
    let ParallelPaths { copies, hops, growth } = args.read();
    let mut draft = Draft::default();
    let mut positions = vec![(0.0, 0.0), (hops as f64, 0.0)];
    for copy in 0..copies {
        let mut here = 0;
        for hop in 1..=hops {
            let next = if hop == hops { 1 } else { positions.len() };
            let time = hop as f64;
            if hop < hops {
                positions.push((time, copy as f64 - (copies - 1) as f64 / 2.0));
            }
            draft.edge((here, next), libm::pow(growth, time - 1.0), [time]);
            here = next;
        }
    }
    Ok(draft.finish(positions.len())?.with_positions(positions))
}

params! {
    struct Paw {
        /// When the path of two hops arrives (T).
        direct: f64 = 3 => Bounds::above(1.0).at_most(1e9);
        /// When the path of three hops arrives (T′).
        detour: f64 = 3 => Bounds::above(2.0).at_most(1e9);
    }
}

pub(crate) fn paw_generator() -> Generator {
    Generator::new(
        "modulus-paw",
        "A triangle, with the source hanging from one corner by an edge at time 1. From that corner, \
         one edge leads straight to the target, and a detour of two edges leaves at time 2.",
        Kind::Contacts,
        paw,
    )
    .source("Mikheev, Modulus on temporal graphs, Example 4")
    .params::<Paw>()
}

fn paw(args: &Args, _: &mut Rng) -> Result<Instance, Error> {
    let Paw { direct, detour } = args.read();
    let mut draft = Draft::default();
    for (ends, time) in [((0, 2), 1.0), ((2, 1), direct), ((2, 3), 2.0), ((3, 1), detour)] {
        draft.edge(ends, 1.0, [time]);
    }
    Ok(draft.finish(4)?.with_positions(vec![(0.0, 0.0), (2.0, 0.0), (1.0, 0.0), (1.5, -0.8)]))
}

params! {
    struct Complete {
        /// The number of vertices (n).
        vertices: usize = 7 => Bounds::at_least(2.0).at_most(2e3);
        /// The time of the edge from the source to the target.
        t1: f64 = 0.8 => TIMES;
        /// The time of every edge that does not touch the target.
        t2: f64 = 2.775 => TIMES;
        /// The time of the other edges at the target.
        t3: f64 = 3.8 => TIMES;
    }
}

pub(crate) fn complete_generator() -> Generator {
    Generator::new(
        "modulus-complete",
        "The complete graph with three times. The defaults are those of Example 6.",
        Kind::Contacts,
        complete,
    )
    .source("Mikheev, Modulus on temporal graphs, Examples 5 and 6")
    .params::<Complete>()
}

fn complete(args: &Args, _: &mut Rng) -> Result<Instance, Error> {
    let Complete { vertices, t1, t2, t3 } = args.read();
    let mut draft = Draft::default();
    for ends in (0..vertices).flat_map(|u| (u + 1..vertices).map(move |v| (u, v))) {
        let time = match ends {
            (0, 1) => t1,
            (1, _) => t3,
            _ => t2,
        };
        draft.edge(ends, 1.0, [time]);
    }
    Ok(draft.finish(vertices)?.with_positions(circle(vertices)))
}
