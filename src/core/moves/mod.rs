//! Small changes to an instance, and what is done with them: shrinking and local search.
//!
//! Contacts, random edges and travel times are all lists of links, and share one set of moves.
//! Snapshots are searched as [`Rounds`], and shrunk as the contacts that a table of them has.

mod links;
mod mark;
mod rounds;
mod search;
mod shrink;

pub use links::Links;
pub use rounds::Rounds;
pub use search::{Found, search};
use serde::{Deserialize, Serialize};
pub use shrink::{Shrunk, shrink};

use crate::{
    catalog::{Instance, Network, Rng},
    graph::Vertex,
};

/// An instance as plain data, which can be changed and stored. It has none of its generator's facts.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Specimen {
    Links(Links),
    Rounds(Vertices, Rounds),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Vertices {
    names: Vec<String>,
    terminals: [Option<usize>; 2],
}

impl Vertices {
    fn of(instance: &Instance) -> Self {
        Self {
            names: instance.names().iter().map(str::to_owned).collect(),
            terminals: instance.terminals.map(|terminal| terminal.map(Vertex::index)),
        }
    }

    fn instance(&self, network: Network) -> Instance {
        let instance = Instance::new(network, self.names.iter().collect());
        instance.posed(self.terminals.map(|terminal| terminal.map(Vertex::new)))
    }
}

impl Specimen {
    /// Where a search from `instance` starts.
    pub fn of(instance: &Instance) -> Result<Self, String> {
        match instance.network() {
            Network::Snapshots(network) => {
                Ok(Self::Rounds(Vertices::of(instance), Rounds::of(network)?))
            }
            _ => Links::of(instance).map(Self::Links),
        }
    }

    pub fn instance(&self) -> Instance {
        match self {
            Self::Links(links) => links.instance(),
            Self::Rounds(vertices, rounds) => {
                vertices.instance(Network::Snapshots(rounds.snapshots()))
            }
        }
    }

    /// One that differs by a random move. It has the same vertices, and stays within the times and
    /// the laws of the search's `start`.
    #[must_use]
    pub fn varied(&self, start: &Self, rng: &mut Rng) -> Self {
        match (self, start) {
            (Self::Links(links), Self::Links(start)) => Self::Links(links.varied(start, rng)),
            (Self::Links(_), Self::Rounds(..)) => unreachable!("no move changes the kind"),
            (Self::Rounds(vertices, rounds), _) => {
                Self::Rounds(vertices.clone(), rounds.varied(rng))
            }
        }
    }
}

/// The most links, or edges of all rounds, that can be shrunk or searched.
const MOST_LINKS: usize = 200_000;

fn admit(links: f64) -> Result<(), String> {
    if links <= MOST_LINKS as f64 {
        return Ok(());
    }
    Err(format!("the instance has {links} contacts or edges, and the limit is {MOST_LINKS}"))
}

/// What a vertex is called once two have changed places.
fn exchanged(vertex: usize, [a, b]: [usize; 2]) -> usize {
    match vertex {
        _ if vertex == a => b,
        _ if vertex == b => a,
        _ => vertex,
    }
}
