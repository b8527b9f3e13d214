//! Small instances on which walks and paths often differ, and the lifting of Observation 3.

use std::collections::BTreeSet;

use rand::RngExt;

use super::{SOLVABLE, Waiting};
use crate::{
    catalog::{Args, Bounds, Generator, Instance, Kind, Metric, Network, Rng, builtin, choice},
    error::Error,
    graph::{Contacts, Time, Vertex},
    params,
    problems::restless::{Limits, Query, expansion::pruned, problem::paper, shortest_walk},
};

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
        /// The number of vertices, which brute force limits.
        vertices: usize = 9 => Bounds::at_least(4.0).at_most(16.0);
        /// The hops of a random restless walk from the source to the target.
        walk: usize = 8 => Bounds::at_least(2.0).at_most(40.0);
        /// Further contacts, drawn uniformly from all pairs but source and target.
        noise: usize = 8 => Bounds::at_least(0.0).at_most(60.0);
        /// How often to lift. The answer for `delta` becomes that for `delta` + `lifts`.
        lifts: u32 = 1 => Bounds::at_least(0.0).at_most(1e4);
        /// Which random instance to keep. In a `detour` every shortest walk repeats a vertex, and a
        /// longer path exists. In an `impasse` no path exists, though the walks have enough vertices
        /// for one. So neither a walk nor pruning settles these two.
        keep: Keep = "any";
    }
}

const FEWEST_HOPS: Metric =
    Metric::new("fewest_hops", "The hops of a shortest restless path, or `inf`, before lifting.");
const WALK_HOPS: Metric = Metric::new("walk_hops", "The hops of a shortest restless walk.");

builtin!(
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
);

fn build(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let (params, Waiting { delta }): (Lifted, _) = (args.read(), args.read());
    let Lifted { vertices, lifts, keep, .. } = params;
    let (source, target) = (Vertex::new(0), Vertex::new(vertices - 1));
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
    let (mut here, mut time) = (0, 1);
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

/// The hops of a shortest restless path from vertex 0, by listing where and when every path ends.
fn brute_force(rows: &[Row], target: usize, delta: Time) -> Option<u32> {
    let steps = || rows.iter().flat_map(|&(u, v, time)| [(u, v, time), (v, u, time)]);
    // Each path as its last vertex, its arrival, and the set of its vertices.
    let mut paths = BTreeSet::from([(0, None, 1_u32)]);
    (1..=target as u32).find(|_| {
        let longer =
            paths.iter().flat_map(|&(here, arrival, visited): &(usize, Option<Time>, _)| {
                let in_time =
                    move |time| arrival.is_none_or(|it| (it..=it + delta).contains(&time));
                steps()
                    .filter(move |&(u, v, time)| {
                        u == here && visited >> v & 1 == 0 && in_time(time)
                    })
                    .map(move |(_, v, time)| (v, Some(time), visited | 1 << v))
            });
        paths = longer.collect();
        paths.iter().any(|path| path.0 == target)
    })
}
