//! Tables of random edges. Each row is an edge of its own.

use tempolab_core::{
    catalog::Network,
    error::Result,
    graph::{EdgeLaw, Graph, RandomEdges},
};

use super::table::{Fault, Role, Table};

pub(super) fn read(table: &mut Table) -> Result<Network> {
    let mut ends = Vec::new();
    let mut laws = Vec::new();
    let mut padded = 0;
    while let Some(pair) = table.next_pair()? {
        let chances = chances(table)?;
        let memory = chances.len().max(1).ilog2() as usize;
        let history = table.parse(Role::History, |cell, _| {
            // pandas writes a column of whole numbers that has empty cells as 1.0.
            let bits = cell.strip_suffix(".0").unwrap_or(cell);
            padded += usize::from(bits.len() < memory);
            match bits {
                "" if memory == 0 => Ok(0),
                _ => usize::from_str_radix(bits, 2).map_err(|_| "must be made of 0 and 1".into()),
            }
        })?;
        laws.push(EdgeLaw::new(chances, history).map_err(|cause| table.error(cause))?);
        ends.push(pair);
    }
    table.count(padded, "history cell", "shorter than the memory, read with leading zeros");
    let graph = Graph::new(table.names.count(), ends, table.is_directed());
    Ok(Network::RandomEdges(RandomEdges::new(graph, laws)))
}

/// The row's chance to be present, for each history.
fn chances(table: &mut Table) -> Result<Vec<f64>> {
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
