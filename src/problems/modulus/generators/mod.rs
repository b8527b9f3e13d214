//! The dissertation's examples, and graphs whose static modulus is known.

pub(crate) mod examples;
pub(crate) mod multigraph;
pub(crate) mod resistors;

use tempolab_core::{
    catalog::{Bounds, Instance, Network},
    error::Error,
    graph::{Clock, Contacts, Edge, Graph, Time, Vertex},
};

/// Generated times have at most this many decimal places.
const PLACES: u16 = 6;
/// The times that keep all of those places in a float.
const TIMES: Bounds = Bounds::at_least(0.0).at_most(1e9);

/// An undirected multigraph under construction, from the source 0 to the target 1.
#[derive(Default)]
struct Draft {
    ends: Vec<(Vertex, Vertex)>,
    weights: Vec<f64>,
    contacts: Vec<(Edge, Time)>,
}

impl Draft {
    fn edge(&mut self, (u, v): (usize, usize), weight: f64, times: impl IntoIterator<Item = f64>) {
        let edge = Edge::new(self.ends.len());
        self.ends.push((Vertex::new(u), Vertex::new(v)));
        self.weights.push(weight);
        self.contacts.extend(times.into_iter().map(|time| (edge, ticks(time))));
    }

    fn finish(self, vertex_count: usize) -> Result<Instance, Error> {
        if !self.weights.iter().all(|weight| weight.is_normal()) {
            return Err(
                "the weights leave the range of floating point: bring `growth` nearer to 1".into(),
            );
        }
        let network = Contacts::on_edges(Graph::new(vertex_count, self.ends, false), self.contacts)
            .with_weights(self.weights)
            .with_clock(Clock { places: PLACES, ..Clock::default() });
        Ok(Instance::numbered(Network::Contacts(network), Vertex::new(0), Vertex::new(1)))
    }
}

fn ticks(time: f64) -> Time {
    (time * f64::from(10_u32.pow(PLACES.into()))).round() as Time
}

/// Vertices on a circle, with the source on the left and the target on the right.
fn circle(vertex_count: usize) -> Vec<(f64, f64)> {
    let opposite = vertex_count / 2;
    let mut positions = Vec::new();
    for vertex in 0..vertex_count {
        let place = match vertex {
            1 => opposite,
            _ if (2..=opposite).contains(&vertex) => vertex - 1,
            _ => vertex,
        };
        let angle = std::f64::consts::TAU * place as f64 / vertex_count as f64;
        positions.push((-libm::cos(angle), -libm::sin(angle)));
    }
    positions
}
