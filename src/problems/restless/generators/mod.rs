//! The paper's example and reductions, and graphs with a planted parameter.

pub(crate) mod all_formulas;
pub(crate) mod clique;
pub(crate) mod figure;
mod formula;
pub(crate) mod lifted;
pub(crate) mod pigeonhole;
pub(crate) mod planted;
pub(crate) mod sat;
#[cfg(test)]
mod tests;

use tempolab_core::{
    catalog::{Bounds, Instance, Metric, Network, VertexGroup, Xy},
    graph::{Contacts, Names, Time},
    params,
};

const SOLVABLE: Metric = Metric::new(
    "solvable",
    "Whether there is a restless path for the instance's own Δ, as known without a solver of \
     restless paths.",
);

params! {
    struct Waiting {
        /// The waiting limit (Δ) that the instance is made for.
        delta: u32 = 1 => Bounds::at_least(1.0).at_most(1e9);
    }
}

/// An undirected temporal graph that is drawn by the names of its vertices. The source is `s` and
/// the target `y`, as in a file.
struct Sketch {
    names: Names,
    rows: Vec<(usize, usize, Time)>,
    /// Where a picture puts each vertex. Either none has a place, or all have.
    places: Vec<Xy>,
    groups: Vec<VertexGroup>,
}

impl Sketch {
    fn new() -> Self {
        let names = ["s", "y"].into_iter().collect();
        Self { names, rows: Vec::new(), places: Vec::new(), groups: Vec::new() }
    }

    /// Adds a path through these vertices, all at one time.
    fn path(&mut self, time: Time, through: impl IntoIterator<Item = impl AsRef<str>>) {
        let vertices = through.into_iter().map(|name| self.names.intern(name.as_ref()).index());
        let vertices: Vec<_> = vertices.collect();
        self.rows.extend(vertices.windows(2).map(|pair| (pair[0], pair[1], time)));
    }

    /// Makes a group of some vertices that are there already. The group's `meaning` goes in the key
    /// of the picture, and `places` says where each vertex is drawn.
    fn place(&mut self, meaning: &'static str, places: impl IntoIterator<Item = (String, Xy)>) {
        self.places.resize(self.names.count(), (0.0, 0.0));
        let mut vertices = Vec::new();
        for (name, place) in places {
            let Some(vertex) = self.names.find(&name) else { continue };
            self.places[vertex] = place;
            vertices.push(vertex);
        }
        self.groups.push(VertexGroup { meaning, vertices });
    }

    fn instance(mut self) -> Instance {
        let [source, target] = ["s", "y"].map(|name| self.names.intern(name));
        let network = Contacts::new(self.names.count(), self.rows, false);
        let instance = Instance::new(Network::Contacts(network), self.names);
        let instance = instance.between(source, target).with_groups(self.groups);
        if self.places.is_empty() { instance } else { instance.with_positions(self.places) }
    }
}
