//! `crossed-ladder`: a family whose optimum grows with k.
//!
//! Vertices stand in columns of two. Neighbouring columns are joined straight or crosswise, and the
//! first column has a rung, so each snapshot is a path: two strands that meet at the rung. The last
//! B = 2^r columns are *far*, and a round is too short to go from a far vertex of one strand to a
//! far vertex of the other.
//!
//! In round 0 a vertex's strand is its row. In round i ≥ 1 that is flipped in the far columns whose
//! Gray code has bit i − 1, which takes at most B/2 crossings, or B missing edges. So the 2B far
//! vertices have all 2^(r+1) sequences of strands, and after r + 1 rounds one of them has been on
//! the wrong strand every time.

use tempolab_core::{
    catalog::{Args, Bounds, Generator, Instance, Kind, Network, Rng, Shape},
    error::Error,
    graph::{Edge, Snapshots, Time},
    params,
};

use super::LOWER_BOUND;
use crate::lengths::sufficient_lifetime;

params! {
    struct Ladder {
        /// The number of vertices. It must be even, and more than 2k.
        vertices: usize => Bounds::at_least(4.0).at_most(1e7);
        /// The most edges of the backbone that a snapshot may lack. The construction rounds it down
        /// to a power of 2.
        k: usize => Bounds::at_least(1.0).at_most(1e4);
        /// The last day. By default the lifetime that Theorem 1.2 asks for.
        lifetime: Option<u32> => Bounds::at_least(1.0);
    }
}

pub(crate) fn generator() -> Generator {
    Generator::new(
        "crossed-ladder",
        "An always-connected k-edge-deficient graph that takes Ω(n log k) days to explore. Each \
         snapshot is a path of two strands, which swap their far vertices from round to round.",
        Kind::Snapshots,
        build,
    )
    .params::<Ladder>()
    .metrics(&[LOWER_BOUND])
    .validate(|args| match args.read() {
        Ladder { vertices, k, .. } if vertices % 2 == 1 || vertices <= 2 * k => {
            Err(format!("`vertices` must be even and more than 2k = {}, not {vertices}", 2 * k))
        }
        _ => Ok(()),
    })
}

/// What lies between two far columns.
struct Joint {
    straight: [Edge; 2],
    crosswise: [Edge; 2],
    /// The one round in which it is crossed.
    round: Time,
}

impl Joint {
    /// The two edges that are missing in this round.
    fn missing_in(&self, round: Time) -> [Edge; 2] {
        if self.round == round { self.straight } else { self.crosswise }
    }
}

fn build(args: &Args, _: &mut Rng) -> Result<Instance, Error> {
    let Ladder { vertices, k, lifetime } = args.read();
    let near = vertices / 2 - (1 << k.ilog2());
    let rounds = Time::from(k.ilog2()) + 1;
    let round_length = 2 * near as Time;

    let mut pairs = vec![(0, 1)];
    let mut backbone = vec![Edge::new(0)];
    let mut joints = Vec::new();
    for column in 1..vertices / 2 {
        let left = 2 * column - 2;
        let right = 2 * column;
        let first = pairs.len();
        if column <= near {
            pairs.extend([(left, right), (left + 1, right + 1)]);
            backbone.extend([first, first + 1].map(Edge::new));
        } else {
            pairs.extend([
                (left, right),
                (left, right + 1),
                (left + 1, right),
                (left + 1, right + 1),
            ]);
            let straight = [first, first + 3].map(Edge::new);
            let crosswise = [first + 1, first + 2].map(Edge::new);
            backbone.extend(straight);
            // The Gray codes of b − 1 and b differ in the bit of b's lowest 1.
            let round = Time::from((column - near).trailing_zeros()) + 1;
            joints.push(Joint { straight, crosswise, round });
        }
    }
    let positions = (0..vertices).map(|v| ((v / 2) as f64, (v % 2) as f64));
    let shape = Shape::new(pairs).with_positions(positions);

    let needed = sufficient_lifetime(vertices, k, vertices as Time - 1);
    let lifetime = lifetime.unwrap_or(needed.ceil() as u32).into();
    let mut network = Snapshots::new(shape.graph.clone(), lifetime, move |day, missing| {
        let round = (day - 1) / round_length % rounds;
        missing.extend(joints.iter().flat_map(|joint| joint.missing_in(round)));
    });
    network.known_connected = true;
    let instance = shape.instance(Network::Snapshots(network.with_backbone(backbone)));
    Ok(instance.with_fact(LOWER_BOUND, rounds * round_length + 1))
}
