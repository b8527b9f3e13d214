//! Random simple temporal graphs.

use rand::RngExt;
use tempolab_core::{
    catalog::{Args, Bounds, Generator, Instance, Kind, Network, Rng, admit_instance},
    error::Error,
    graph::{Contacts, Vertex, random},
    params,
};

params! {
    struct RandomSimple {
        /// The number of vertices (n).
        vertices: usize => Bounds::at_least(2.0).at_most(1e7);
        /// The chance that a pair is an edge (p).
        density: f64 => Bounds::at_least(0.0).at_most(1.0);
    }
}

pub(crate) fn generator() -> Generator {
    Generator::new(
        "random-simple",
        "The random graph G(n, p) with its edges in random order. Each edge has one contact, and \
         the time stamps are 1, 2, 3 and so on.",
        Kind::Contacts,
        build,
    )
    .source(
        "Casteigts, Raskin, Renken and Zamaraev, Sharp thresholds in random simple temporal graphs",
    )
    .params::<RandomSimple>()
    .validate(validate)
    .random()
}

fn validate(args: &Args) -> Result<(), String> {
    const BYTES_PER_EDGE: f64 = 56.0;
    let RandomSimple { vertices, density } = args.read();
    admit_instance(BYTES_PER_EDGE * density * vertices as f64 * (vertices - 1) as f64 / 2.0)
}

fn build(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let RandomSimple { vertices, density } = args.read();
    let mut edges = random_pairs(vertices, density, rng);
    random::shuffle(&mut edges, rng);
    let rows = edges.into_iter().zip(1..).map(|((u, v), time)| (u, v, time));
    let network = Network::Contacts(Contacts::new(vertices, rows, false));
    Ok(Instance::numbered(network, Vertex::new(0), Vertex::new(vertices - 1)))
}

/// Each pair with this chance. The gaps between the chosen pairs are geometric, so it takes time
/// linear in the vertices and the edges.
fn random_pairs(vertices: usize, chance: f64, rng: &mut Rng) -> Vec<(usize, usize)> {
    let mut pairs = Vec::new();
    if chance == 0.0 {
        return pairs;
    }
    let mut u: usize = 0;
    let mut v = 1;
    loop {
        let gap = libm::log1p(-rng.random::<f64>()) / libm::log1p(-chance);
        u = u.saturating_add(gap as usize);
        while u >= v {
            u -= v;
            v += 1;
            if v == vertices {
                return pairs;
            }
        }
        pairs.push((u, v));
        u += 1;
    }
}

#[cfg(test)]
mod tests {
    use tempolab_testing::{generate, golden, try_generate};

    use super::*;

    #[test]
    fn each_pair_is_as_likely_to_be_an_edge_and_to_come_first() {
        let mut present = [[0; 5]; 5];
        let mut first = [[0; 5]; 5];
        for seed in 0..2000 {
            let instance = generate("random-simple vertices=5 density=0.3", seed);
            let Network::Contacts(network) = instance.network() else {
                panic!("expected contacts")
            };
            assert_eq!(network.contacts().len(), network.graph().edge_count());
            for (contact, time) in network.contacts().iter().zip(1..) {
                assert_eq!(contact.time, time);
                present[contact.u.index()][contact.v.index()] += 1;
                first[contact.u.index()][contact.v.index()] += i32::from(time == 1);
            }
        }
        // Within four standard deviations of 600, and of 200 (1 - 0.7^10).
        for (u, v) in (0..5).flat_map(|v| (0..v).map(move |u| (u, v))) {
            assert!((518..=682).contains(&present[u][v]), "{present:?}");
            assert!((141..=247).contains(&first[u][v]), "{first:?}");
        }
    }

    #[test]
    fn the_extremes_are_right_or_refused() {
        let edges =
            |params| generate(&format!("random-simple {params}"), 1).network().graph().edge_count();
        assert_eq!(edges("vertices=7 density=1"), 21);
        assert_eq!(edges("vertices=7 density=0"), 0);
        assert_eq!(edges("vertices=100000 density=1e-300"), 0);
        assert!(
            try_generate("random-simple vertices=1e6 density=0.5", 1)
                .unwrap_err()
                .contains("limit")
        );
    }

    #[test]
    fn output_is_pinned() {
        assert_eq!(golden("random-simple vertices=20 density=0.2"), "528b6d9b61cf");
    }
}
