//! Tables of random edges. Each row is an edge of its own.

use std::path::Path;

use tempolab_core::{
    catalog::Network,
    error::{Error, Result},
    graph::{EdgeLaw, Graph, RandomEdges, Vertex},
};

use crate::{
    doubt::{Propose, Stop},
    table::{Fault, Link, Role, Table, Tally},
};

#[derive(Default)]
pub(super) struct RandomEdgeRows {
    ends: Vec<(Vertex, Vertex)>,
    laws: Vec<EdgeLaw>,
}

impl RandomEdgeRows {
    pub fn add(&mut self, table: &mut Table) -> Result<(), Stop> {
        let mut padded = 0;
        while let Some(Link { u, v, .. }) = table.next_link()? {
            let chances = chances(table)?;
            let memory = chances.len().max(1).ilog2() as usize;
            let history = table.parse(Role::History, |cell, _| {
                // pandas writes a column of whole numbers that has empty cells as 1.0.
                let bits = cell.strip_suffix(".0").unwrap_or(cell);
                padded += usize::from(bits.len() < memory);
                match bits {
                    "" if memory == 0 => Ok(0),
                    _ => {
                        usize::from_str_radix(bits, 2).map_err(|_| "must be made of 0 and 1".into())
                    }
                }
            })?;
            self.laws.push(EdgeLaw::new(chances, history).map_err(|cause| table.error(cause))?);
            self.ends.push((u, v));
        }
        table.tally.count(
            padded,
            "history cell",
            "shorter than the memory, read with leading zeros",
        );
        Ok(())
    }

    pub fn finish(self, path: &Path, vertex_count: usize, tally: &Tally) -> Result<Network, Stop> {
        // Two arcs would come and go each on its own, so they cannot stand for an edge.
        if tally.directed > 0 && tally.undirected > 0 {
            let cause =
                "random edges cannot be directed in part; give directed=true or directed=false";
            return Err(Error::in_file(path, cause).propose("directed", true));
        }
        let graph = Graph::new(vertex_count, self.ends, tally.is_directed());
        Ok(Network::RandomEdges(RandomEdges::new(graph, self.laws)))
    }
}

/// The row's chance to be present, for each history.
fn chances(table: &mut Table) -> Result<Vec<f64>, Stop> {
    if !table.text(Role::Table).is_empty() || !table.has(Role::Probability) {
        return table.parse(Role::Table, |cell, numbers| match cell {
            "" => Err(Fault::from("is empty")),
            _ => cell.split_whitespace().map(|chance| numbers.real(chance)).collect(),
        });
    }
    let appears = table.probability(Role::Probability)?;
    if table.text(Role::Vanishing).is_empty() && table.text(Role::History).is_empty() {
        return Ok(vec![appears]);
    }
    Ok(vec![appears, 1.0 - table.probability(Role::Vanishing)?])
}
