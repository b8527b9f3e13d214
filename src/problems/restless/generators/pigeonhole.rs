//! `restless-pigeonhole`: short paths that search cannot rule out, and the sieve can.

use rand::RngExt;
use tempolab_core::{
    catalog::{Args, Bounds, Generator, Instance, Kind, Network, Rng, admit_instance},
    error::Error,
    graph::{Contacts, Time, Vertex, random},
    params,
};

use super::{SOLVABLE, Waiting};

params! {
    struct Pigeonhole {
        /// The number of vertices on the small side (h), which are called holes.
        holes: usize => Bounds::at_least(2.0).at_most(100.0);
        /// The number of vertices on the large side. It must be at least `holes`.
        others: usize => Bounds::at_least(2.0).at_most(1e7);
        /// Whether there is one more hole, which joins two random vertices at one random moment.
        spare: bool = false;
    }
}

pub(crate) fn generator() -> Generator {
    Generator::new(
        "restless-pigeonhole",
        "A complete bipartite graph in which the source meets the small side too early, and the \
         target too late, for any path. To pass the time, a walk takes 2h + 2 hops and visits the \
         h holes h + 1 times. So there is a path only if there is a `spare` hole. Neither a walk \
         nor a count of the vertices shows which is the case. The treedepth is at most the number \
         of all holes plus 1.",
        Kind::Contacts,
        build,
    )
    .params::<Pigeonhole>()
    .params::<Waiting>()
    .metrics(&[SOLVABLE])
    .validate(|args| match args.read() {
        Pigeonhole { holes, others, .. } if others < holes => {
            Err("there must be at least as many `others` as `holes`".to_owned())
        }
        Pigeonhole { holes, others, .. } => {
            admit_instance(56.0 * (2 * holes * holes * others) as f64)
        }
    })
    .random()
}

fn build(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let Pigeonhole { holes, others, spare } = args.read();
    let Waiting { delta } = args.read();
    let source = 0;
    let target = 1;
    let first_other = 2 + holes;
    let last_hop = 2 * holes + 2;
    let time_of = |hop: usize| hop as Time * Time::from(delta);

    let mut rows = Vec::new();
    for hole in 2..first_other {
        rows.extend([(source, hole, time_of(1)), (hole, target, time_of(last_hop))]);
        for other in first_other..first_other + others {
            rows.extend((2..last_hop).map(|hop| (hole, other, time_of(hop))));
        }
    }
    let mut vertex_count = first_other + others;
    if spare {
        let entry = 2 * rng.random_range(1..holes) + 1;
        for (hop, other) in (entry..).zip(random::distinct(2, others as u64, rng)) {
            rows.push((first_other + other as usize, vertex_count, time_of(hop)));
        }
        vertex_count += 1;
    }
    let network = Network::Contacts(Contacts::new(vertex_count, rows, false));
    Ok(Instance::numbered(network, Vertex::new(source), Vertex::new(target))
        .with_fact(SOLVABLE, spare))
}
