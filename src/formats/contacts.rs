//! Tables of contacts.

use hashbrown::HashMap;
use tempolab_core::{
    catalog::Network,
    error::Result,
    graph::{Contact, Contacts, Edge, Graph, Names, Vertex},
};

use super::{
    durations::Durations,
    table::{Role, Table},
    times::{Times, Unscaled},
};

/// Numbers edges by their ends and by the name in the `edge` column, if there is one.
#[derive(Default)]
pub(super) struct Edges {
    labels: Names,
    known: HashMap<(Vertex, Vertex, Vertex), Edge>,
    pub ends: Vec<(Vertex, Vertex)>,
}

impl Edges {
    /// The edge of the table's current row.
    pub fn of_row(&mut self, table: &Table, u: Vertex, v: Vertex) -> Edge {
        let label = self.labels.intern(&table.text(Role::Edge));
        *self.known.entry((u, v, label)).or_insert_with(|| {
            self.ends.push((u, v));
            Edge::new(self.ends.len() - 1)
        })
    }
}

/// Records `value` as the one that all rows of `edge` must have in the column `role`.
pub(super) fn agree(
    table: &Table,
    role: Role,
    values: &mut Vec<f64>,
    edge: Edge,
    value: f64,
) -> Result<()> {
    match values.get(edge.index()) {
        None => values.push(value),
        Some(&before) if before == value => {}
        Some(before) => {
            let u = table.text(Role::U);
            let v = table.text(Role::V);
            let name = role.name();
            return Err(table.error(format_args!(
                "{u} to {v} has the {name} {value} here and {before} above. An edge has one {name}: \
                 tell parallel edges apart in a column `edge`, or leave this column out with `columns`"
            )));
        }
    }
    Ok(())
}

pub(super) fn read(table: &mut Table) -> Result<Network> {
    let directed = table.is_directed();
    let mut times = Times::new(table)?;
    let durations = Durations::new(table)?;
    // Most files have neither column, and then their edges are numbered faster in bulk.
    let mut edges = (table.has(Role::Edge) || table.has(Role::Weight)).then(Edges::default);
    let mut rows = Unscaled::default();
    let mut weights = Vec::new();
    while let Some((u, v)) = table.next_pair()? {
        let time = table.parse(Role::Time, |cell, numbers| times.read(cell, numbers))?;
        let end = durations.end_of_row(table, &mut times, time)?;
        let (u, v) = if directed { (u, v) } else { (u.min(v), u.max(v)) };
        let edge = edges.as_mut().map_or(Edge::new(0), |edges| edges.of_row(table, u, v));
        if table.has(Role::Weight) {
            let weight = table.real(Role::Weight, "positive", |weight| weight > 0.0)?;
            agree(table, Role::Weight, &mut weights, edge, weight)?;
        }
        rows.push(Contact { time: 0, edge, u, v }, time, end);
    }
    times.add_notes(table);
    durations.add_notes(table, &times);
    let scaled = rows.scale(times.are_dates(), durations.places());
    let mut rows = scaled.map_err(|cause| table.file_error(cause))?;
    let vertex_count = table.names.count();
    let graph = match edges {
        Some(Edges { ends, .. }) => Graph::new(vertex_count, ends, directed),
        None => Contacts::number_edges(vertex_count, &mut rows.contacts, directed),
    };
    let travel = durations.apply(&mut rows).map_err(|cause| table.file_error(cause))?;
    let row_count = rows.contacts.len();
    let mut network = Contacts::sorted_with_travel(graph, rows.contacts, travel);
    if !weights.is_empty() {
        network = network.with_weights(weights);
    }
    table.count(row_count - network.contacts().len(), "repeated contact", "counted once");
    Ok(Network::Contacts(network.with_clock(rows.clock)))
}
