//! Contacts at uniformly random times.

use tempolab_core::{
    catalog::{Args, Bounds, EdgeModel, Instance, Kind, Network, Rng, Shape, admit_instance},
    error::Error,
    graph::{Contacts, Edge, Time, random},
    params,
};

params! {
    struct RandomContacts {
        /// The number of contacts.
        contacts: u64 => Bounds::at_least(1.0).at_most(1e8);
        /// The last time stamp. The first is 1.
        lifetime: u32 = 100 => Bounds::at_least(1.0);
    }
}

pub(crate) fn edge_model() -> EdgeModel {
    EdgeModel::new(
        "random-contacts",
        "Distinct contacts, drawn uniformly from all pairs of an edge and a time. An edge that \
         gets none is left out.",
        &["contacts"],
        Kind::Contacts,
        build,
    )
    .params::<RandomContacts>()
    .validate(|args| admit_instance(40.0 * args.read::<RandomContacts>().contacts as f64))
    .random()
}

fn build(shape: &Shape, args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let RandomContacts { contacts, lifetime } = args.read();
    let graph = &shape.graph;
    let edges = graph.edge_count() as u64;
    let slots = edges * u64::from(lifetime);
    if contacts > slots {
        return Err(Error::new(format_args!(
            "{edges} edges over a lifetime of {lifetime} have room for {slots} contacts, not {contacts}"
        )));
    }
    let rows = random::distinct(contacts, slots, rng).into_iter().map(|slot| {
        let (u, v) = graph.ends(Edge::new((slot % edges) as usize));
        (u.index(), v.index(), (slot / edges) as Time + 1)
    });
    let network = Contacts::new(graph.vertex_count(), rows, graph.is_directed());
    Ok(shape.instance(Network::Contacts(network)))
}
