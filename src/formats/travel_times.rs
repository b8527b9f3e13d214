//! Tables of travel times: a row for each support point of each arc.

use tempolab_core::{
    catalog::Network,
    error::{Result, excerpt},
    graph::{Distribution, Graph, TravelTimes},
};

use super::{
    contacts::{Edges, agree},
    table::{Role, Table},
};

/// How far from 1 an arc's probabilities may sum, to allow for printed digits.
const ROUNDING: f64 = 1e-6;
/// Masses are stored densely, so a few rows could otherwise ask for all memory.
pub(super) const MAX_MASSES: usize = 1 << 28;

pub(super) fn read(table: &mut Table) -> Result<Network> {
    let whole = format!("a whole number from 0 to {}", Distribution::LATEST);
    let mut edges = Edges::default();
    let mut costs = Vec::new();
    // Each arc's first line and its points.
    let mut arcs: Vec<(usize, Vec<(usize, f64)>)> = Vec::new();
    while let Some((u, v)) = table.next_pair()? {
        let arc = edges.of_row(table, u, v);
        let in_range =
            |time: f64| time.fract() == 0.0 && (0.0..=Distribution::LATEST as f64).contains(&time);
        let point = (
            table.real(Role::Time, &whole, in_range)? as usize,
            table.probability(Role::Probability)?,
        );
        let cost = match table.has(Role::Cost) {
            true => table.real(Role::Cost, "at least 0", |cost| cost >= 0.0)?,
            false => 0.0,
        };
        agree(table, Role::Cost, &mut costs, arc, cost)?;
        if arc.index() == arcs.len() {
            arcs.push((table.line(), Vec::new()));
        }
        arcs[arc].1.push(point);
    }
    let mut masses = 0;
    for ((line, points), &(u, v)) in arcs.iter().zip(&edges.ends) {
        let total: f64 = points.iter().map(|&(_, mass)| mass).sum();
        if (total - 1.0).abs() > ROUNDING {
            let u = excerpt(&table.names[u]);
            let v = excerpt(&table.names[v]);
            let total = (total * 1e9).round() / 1e9;
            let cause =
                format!("the probabilities of the arc from {u} to {v} sum to {total}, not to 1");
            return Err(table.error_at(*line, cause));
        }
        let times = || points.iter().map(|&(time, _)| time);
        masses += times().max().unwrap_or(0) - times().min().unwrap_or(0);
        if masses > MAX_MASSES {
            let cause = format!(
                "the arcs' ranges of times add up to over {MAX_MASSES}; use a coarser unit"
            );
            return Err(table.error_at(*line, cause));
        }
    }
    let times = arcs.iter().map(|(_, points)| Distribution::from_points(points)).collect();
    let graph = Graph::new(table.names.count(), edges.ends, true);
    Ok(Network::TravelTimes(TravelTimes::new(graph, times, costs)))
}
