//! `rotating-star`: the family of Erlebach, Hoffmann and Kammer, "On temporal graph exploration", and
//! chains of it.
//!
//! Of a star's n vertices, c = n/2 − 1 take daily turns as its centre. An explorer who leaves a leaf
//! must wait c days at that day's centre before the next leaf, so the n/2 + 1 leaves take n²/4 days.
//! The backbone is a caterpillar, in which each centre has three edges. So a snapshot lacks n − 4.

use std::iter;

use tempolab_core::{
    catalog::{Args, Bounds, Generator, Instance, Kind, Metric, Network, Rng, Shape},
    error::Error,
    graph::{Edge, Snapshots},
    params,
};

use super::LOWER_BOUND;

const MOST_VERTICES: usize = 512;

params! {
    struct Stars {
        /// The vertices of each star. It must be even.
        size: usize => Bounds::at_least(6.0);
        /// The number of stars. An edge that is always there joins each to the next. Together they
        /// have at most 512 vertices.
        stars: usize = 1 => Bounds::at_least(1.0);
        /// How many of them rotate at a time, by default all. The others show their backbone.
        turning: Option<usize> => Bounds::at_least(1.0);
        /// The days after which the next stars take over. By default the square of `size`, over 4.
        spell: Option<u32> => Bounds::at_least(1.0);
        /// The last day. By default the square of the number of vertices.
        lifetime: Option<u32> => Bounds::at_least(1.0);
    }
}

const DEFICIENCY: Metric =
    Metric::new("deficiency", "The edges of the backbone that each snapshot lacks.");

pub(crate) fn generator() -> Generator {
    Generator::new(
        "rotating-star",
        "An always-connected graph of n vertices that takes n²/4 days to explore, and lacks n − 4 \
         edges of its backbone each day. Each snapshot is a star, and almost half of the vertices take \
         turns as its centre. A single star has the metric `lower_bound`.",
        Kind::Snapshots,
        build,
    )
    .params::<Stars>()
    .metrics(&[DEFICIENCY, LOWER_BOUND])
    .validate(|args| match args.read() {
        Stars { size, .. } if size % 2 == 1 => Err(format!("`size` must be even, not {size}")),
        Stars { size, stars, .. } if size.saturating_mul(stars) > MOST_VERTICES => {
            Err(format!("`size` times `stars` is at most {MOST_VERTICES}"))
        }
        Stars { stars, turning: Some(turning), .. } if turning > stars => {
            Err(format!("`turning` is at most `stars`, which is {stars}"))
        }
        _ => Ok(()),
    })
}

/// The centres come first, in a path. Each has one leaf, and the two at its ends have one more.
fn is_in_caterpillar((u, v): (usize, usize), centres: usize) -> bool {
    match v.checked_sub(centres) {
        None => v == u + 1,
        Some(leaf) => u == leaf.saturating_sub(1).min(centres - 1),
    }
}

fn build(args: &Args, _: &mut Rng) -> Result<Instance, Error> {
    let Stars { size, stars, turning, spell, lifetime } = args.read();
    let centres = size / 2 - 1;
    let turning = turning.unwrap_or(stars);
    let spell = spell.map_or(size * size / 4, |days| days as usize);

    let of_star: Vec<_> = (0..centres).flat_map(|u| (u + 1..size).map(move |v| (u, v))).collect();
    let firsts = (0..stars).map(|star| star * size);
    let within = firsts.clone().flat_map(|at| of_star.iter().map(move |(u, v)| (at + u, at + v)));
    let shape = Shape::new(within.chain(firsts.skip(1).map(|at| (at - size, at))));
    let in_backbone = of_star.iter().map(|&pair| is_in_caterpillar(pair, centres));
    let in_backbone =
        in_backbone.cycle().take(stars * of_star.len()).chain(iter::repeat_n(true, stars - 1));
    let backbone = in_backbone.enumerate().filter(|it| it.1).map(|it| Edge::new(it.0)).collect();

    let lifetime = lifetime.unwrap_or((size * stars).pow(2) as u32).into();
    let mut network = Snapshots::new(shape.graph.clone(), lifetime, move |day, missing| {
        let elapsed = day as usize - 1;
        let (centre, first_turning) = (elapsed % centres, elapsed / spell * turning % stars);
        for star in 0..stars {
            let is_turning = (star + stars - first_turning) % stars < turning;
            let is_there = |(u, v)| {
                if is_turning {
                    u == centre || v == centre
                } else {
                    is_in_caterpillar((u, v), centres)
                }
            };
            let edges = (star * of_star.len()..).zip(&of_star);
            missing.extend(edges.filter(|it| !is_there(*it.1)).map(|it| Edge::new(it.0)));
        }
    });
    network.known_connected = true;
    let instance = shape
        .instance(Network::Snapshots(network.with_backbone(backbone)))
        .with_fact(DEFICIENCY, turning * (size - 4));
    Ok(if stars == 1 { instance.with_fact(LOWER_BOUND, size * size / 4) } else { instance })
}
