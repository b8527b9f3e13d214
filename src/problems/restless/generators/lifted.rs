//! Small instances on which walks and paths often differ, and the lifting of Observation 3.

use std::collections::BTreeSet;

use rand::RngExt;
use tempolab_core::{
    catalog::{Args, Bounds, Generator, Instance, Kind, Metric, Network, Rng, choice},
    error::Error,
    graph::{Contacts, Time, Vertex},
    params,
};

use super::{SOLVABLE, Waiting};
use crate::{Limits, Query, expansion::pruned, problem::paper, shortest_walk};

type Row = (usize, usize, Time);

/// The most instances that are drawn for one that is kept.
const MOST_DRAWS: usize = 100_000;

choice! {
    enum Keep {
        Any = "any",
        Detour = "detour",
        Impasse = "impasse",
    }
}

params! {
    struct Lifted {
        /// The number of vertices. It is small, since the answer is found by brute force.
        vertices: usize = 9 => Bounds::at_least(4.0).at_most(16.0);
        /// The number of hops of a random restless walk from the source to the target.
        walk: usize = 8 => Bounds::at_least(2.0).at_most(40.0);
        /// The number of further random contacts. None joins the source to the target.
        noise: usize = 8 => Bounds::at_least(0.0).at_most(60.0);
        /// How often to lift, that is, to put in an empty layer after every Δ layers. The lifted
        /// instance has the same answer for the limit `delta` + `lifts` as the first had for `delta`.
        lifts: u32 = 1 => Bounds::at_least(0.0).at_most(1e4);
        /// Which kind of random instance to keep. In a `detour`, every shortest walk repeats a vertex,
        /// and there is a longer path. In an `impasse` there is no path, although the walks use
        /// enough vertices for one. Neither a shortest walk nor pruning settles these two kinds.
        keep: Keep = "any";
    }
}

const FEWEST_HOPS: Metric =
    Metric::new("fewest_hops", "The hops of a shortest restless path, or `inf`, before lifting.");
const WALK_HOPS: Metric = Metric::new("walk_hops", "The hops of a shortest restless walk.");

pub(crate) fn generator() -> Generator {
    Generator::new(
        "restless-lifted",
        "A small random instance with empty layers put in, so that it has the same paths for a \
         larger Δ. It always has a restless walk, and often no path. `solvable` and `fewest_hops` \
         come from brute force before the lifting.",
        Kind::Contacts,
        build,
    )
    .source(paper!("Observation 3"))
    .params::<Lifted>()
    .params::<Waiting>()
    .metrics(&[SOLVABLE, FEWEST_HOPS, WALK_HOPS])
    .random()
}

fn build(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let params: Lifted = args.read();
    let Waiting { delta } = args.read();
    let Lifted { vertices, lifts, keep, .. } = params;
    let source = Vertex::new(0);
    let target = Vertex::new(vertices - 1);
    let query = Query::new(source, target, Limits::waiting(delta.into()));
    let delta = Time::from(delta);
    for _ in 0..MOST_DRAWS {
        let mut rows = random_rows(&params, delta, rng);
        let network = Contacts::new(vertices, rows.clone(), false);
        let walk_hops = shortest_walk(&network, query).expect("one was drawn").len() as u32;
        let fewest_hops = brute_force(&rows, target.index(), delta);
        let is_kept = match (keep, fewest_hops) {
            (Keep::Any, _) => true,
            (Keep::Detour, Some(hops)) => walk_hops < hops,
            (Keep::Impasse, None) => pruned(&network, query).longest_path(walk_hops) == walk_hops,
            _ => false,
        };
        if is_kept {
            lift(&mut rows, delta, lifts);
            let network = Network::Contacts(Contacts::new(vertices, rows, false));
            return Ok(Instance::numbered(network, source, target)
                .with_fact(SOLVABLE, fewest_hops.is_some())
                .with_fact(FEWEST_HOPS, fewest_hops.map_or(f64::INFINITY, f64::from))
                .with_fact(WALK_HOPS, f64::from(walk_hops)));
        }
    }
    Err(Error::new(format_args!(
        "none of {MOST_DRAWS} random instances is of the kind to `keep`: give a longer `walk`, or \
         another amount of `noise`"
    )))
}

fn random_rows(
    &Lifted { vertices, walk, noise, .. }: &Lifted,
    delta: Time,
    rng: &mut Rng,
) -> Vec<Row> {
    let target = vertices - 1;
    let mut rows = Vec::new();
    let mut here = 0;
    let mut time = 1;
    for hop in 1..=walk {
        let next = if hop == walk { target } else { draw(1..target, |it| it != here, rng) };
        // Long waits make the walk's loops hard to cut out.
        time += rng.random_range(0..=2 * delta).min(delta);
        rows.push((here, next, time));
        here = next;
    }
    for _ in 0..noise {
        let inner = rng.random_range(1..target);
        rows.push((inner, draw(0..vertices, |it| it != inner, rng), rng.random_range(1..=time)));
    }
    rows
}

fn lift(rows: &mut [Row], delta: Time, lifts: u32) {
    for limit in delta..delta + Time::from(lifts) {
        // An empty layer after every Δ adds at most 1 to a wait of up to Δ, and at least 1 to more.
        rows.iter_mut().for_each(|(_, _, time)| *time += (*time - 1) / limit);
    }
}

fn draw(among: std::ops::Range<usize>, fits: impl Fn(usize) -> bool, rng: &mut Rng) -> usize {
    let choices: Vec<_> = among.filter(|&it| fits(it)).collect();
    choices[rng.random_range(0..choices.len())]
}

/// All that matters of a path for how it can go on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PathEnd {
    vertex: usize,
    /// The time of its last step, if it has one.
    arrival: Option<Time>,
    /// A bit for each of its vertices.
    visited: u32,
}

/// The hops of a shortest restless path from vertex 0, by listing where and when every path ends.
fn brute_force(rows: &[Row], target: usize, delta: Time) -> Option<u32> {
    let steps: Vec<Row> =
        rows.iter().flat_map(|&(u, v, time)| [(u, v, time), (v, u, time)]).collect();
    let mut paths = BTreeSet::from([PathEnd { vertex: 0, arrival: None, visited: 1 }]);
    for hops in 1..=target as u32 {
        let mut longer = Vec::new();
        for &PathEnd { vertex, arrival, visited } in &paths {
            for &(from, to, time) in &steps {
                if from == vertex
                    && visited >> to & 1 == 0
                    && arrival.is_none_or(|since| (since..=since + delta).contains(&time))
                {
                    longer.push(PathEnd {
                        vertex: to,
                        arrival: Some(time),
                        visited: visited | 1 << to,
                    });
                }
            }
        }
        if longer.iter().any(|path| path.vertex == target) {
            return Some(hops);
        }
        paths = longer.into_iter().collect();
    }
    None
}
