//! Null models, which keep some features of a network and draw the rest at random.

use hashbrown::{DefaultHashBuilder, HashSet};
use indexmap::IndexSet;
use rand::RngExt;
use tempolab_core::{
    catalog::{Args, Instance, Kind, Network, Rng, Transform, choice},
    error::Error,
    graph::{Contacts, Edge, Graph, Vertex, random},
    params,
};

choice! {
    enum Model {
        None = "none",
        Times = "times",
        Sequences = "sequences",
        Links = "links",
    }
}

params! {
    struct Shuffle {
        /// The null model. `times` permutes the time stamps among the contacts, so that each edge and
        /// each time stamp keeps its number of contacts. `sequences` permutes whole time lines among
        /// the edges. `links` moves each edge, with its time line, to a random pair of vertices,
        /// and no two to the same pair. `none` changes nothing.
        model: Model;
    }
}

pub(crate) fn transform() -> Transform {
    Transform::new(
        "shuffle",
        "Draws a network from a null model. The number of contacts stays the same, and each keeps \
         its travel time.",
        Kind::Contacts,
        apply,
    )
    .params::<Shuffle>()
    .random()
}

fn apply(instance: &Instance, args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let network = super::contacts(instance)?;
    let shuffled = match args.read::<Shuffle>().model {
        Model::None => return Ok(instance.clone()),
        Model::Times => swap_times(network, rng)?,
        Model::Sequences => swap_time_lines(network, rng),
        Model::Links => move_edges(network, rng)?,
    };
    Ok(instance.with_network(Network::Contacts(shuffled)))
}

/// Permutes the time stamps among the contacts.
///
/// A plain shuffle would give some edge a time twice, and so lose a contact. This one skips such
/// swaps, and makes up for them with further passes. A pass without a skip gives the uniform
/// distribution over the networks that repeat no contact, and every pass preserves it.
fn swap_times(network: &Contacts, rng: &mut Rng) -> Result<Contacts, Error> {
    const PASSES: usize = 10;
    let longest = network.rows().map(|(.., travel)| travel).max().unwrap_or(0);
    if network.lifetime().is_some_and(|(_, last)| last.checked_add(longest).is_none()) {
        return Err("a contact could arrive later than a time stamp can say".into());
    }
    // Each row as two small numbers, since the time goes to fetching rows from memory: that of its
    // edge with its travel time, and that of its time stamp.
    let mut links = IndexSet::<_, DefaultHashBuilder>::default();
    let mut times = IndexSet::<_, DefaultHashBuilder>::default();
    let mut rows = Vec::new();
    for (edge, time, travel) in network.rows() {
        rows.push((links.insert_full((edge, travel)).0 as u32, times.insert_full(time).0 as u32));
    }
    let mut taken: HashSet<_> = rows.iter().copied().collect();
    for _ in 0..PASSES {
        for one in (1..rows.len()).rev() {
            let other = rng.random_range(0..=one);
            let old @ [(link, time), (other_link, other_time)] = [rows[one], rows[other]];
            let new = [(link, other_time), (other_link, time)];
            if new.iter().all(|row| !taken.contains(row)) {
                taken.remove(&old[0]);
                taken.remove(&old[1]);
                taken.extend(new);
                [rows[one], rows[other]] = new;
            }
        }
    }
    Ok(network.with_contacts(rows.into_iter().map(|(link, time)| {
        let (edge, travel) = links[link as usize];
        (edge, times[time as usize], travel)
    })))
}

fn swap_time_lines(network: &Contacts, rng: &mut Rng) -> Contacts {
    let mut new_edges: Vec<Edge> = network.graph().edges().map(|(edge, ..)| edge).collect();
    random::shuffle(&mut new_edges, rng);
    network
        .with_contacts(network.rows().map(|(edge, time, travel)| (new_edges[edge], time, travel)))
}

fn move_edges(network: &Contacts, rng: &mut Rng) -> Result<Contacts, Error> {
    let graph = network.graph();
    let vertices = graph.vertex_count() as u64;
    let edges = graph.edge_count() as u64;
    let pairs = vertices * vertices.saturating_sub(1) / if graph.is_directed() { 1 } else { 2 };
    if edges > pairs {
        return Err(
            format!("there are {edges} edges, and pairs of vertices for only {pairs}").into()
        );
    }
    let mut numbers = random::distinct(edges, pairs, rng);
    random::shuffle(&mut numbers, rng);
    let ends = numbers.into_iter().map(|number| nth_pair(number, graph)).collect();
    Ok(network.on_graph(Graph::new(graph.vertex_count(), ends, graph.is_directed())))
}

/// The pair of vertices with this number. With the n vertices on a circle, pair k goes from vertex
/// k mod n to the one that is 1 + k / n places on. The first half of these ordered pairs has each
/// unordered pair once.
fn nth_pair(number: u64, graph: &Graph) -> (Vertex, Vertex) {
    let vertices = graph.vertex_count() as u64;
    let u = number % vertices;
    let v = (u + 1 + number / vertices) % vertices;
    let ends = if graph.is_directed() { [u, v] } else { [u.min(v), u.max(v)] };
    ends.map(|end| Vertex::new(end as usize)).into()
}
