//! The paper's example and reductions, and graphs with a planted parameter.

mod clique;
mod figure;
mod formula;
mod lifted;
mod pigeonhole;
mod planted;
mod sat;
#[cfg(test)]
mod tests;

use crate::{
    catalog::{Bounds, Instance, Metric, Network},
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
}

impl Sketch {
    fn new() -> Self {
        Self { names: ["s", "y"].into_iter().collect(), rows: Vec::new() }
    }

    /// Adds a path through these vertices, all at one time.
    fn path(&mut self, time: Time, through: impl IntoIterator<Item = impl AsRef<str>>) {
        let vertices = through.into_iter().map(|name| self.names.intern(name.as_ref()).index());
        let vertices: Vec<_> = vertices.collect();
        self.rows.extend(vertices.windows(2).map(|pair| (pair[0], pair[1], time)));
    }

    fn instance(mut self) -> Instance {
        let [source, target] = ["s", "y"].map(|name| self.names.intern(name));
        let network = Contacts::new(self.names.count(), self.rows, false);
        Instance::new(Network::Contacts(network), self.names).between(source, target)
    }
}
