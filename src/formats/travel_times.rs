//! Tables of travel times: a row for each support point of each arc.

use std::{path::Path, rc::Rc};

use tempolab_core::{
    catalog::Network,
    error::{Error, Result, excerpt},
    graph::{Distribution, Graph, Names, TravelTimes},
};

use crate::{
    contacts::Edges,
    doubt::Stop,
    table::{Link, Role, Table},
};

/// How far from 1 an arc's probabilities may sum, to allow for printed digits.
const ROUNDING: f64 = 1e-6;
/// Masses are stored densely, so a few rows could otherwise ask for all memory.
pub(super) const MAX_MASSES: usize = 1 << 28;

#[derive(Default)]
pub(super) struct TravelTimeRows {
    edges: Edges,
    arcs: Vec<ArcRows>,
}

struct ArcRows {
    /// Where its first row stands.
    file: Rc<Path>,
    line: usize,
    cost: f64,
    points: Vec<(usize, f64)>,
}

impl TravelTimeRows {
    pub fn add(&mut self, table: &mut Table) -> Result<(), Stop> {
        let whole = format!("a whole number from 0 to {}", Distribution::LATEST);
        let in_range =
            |time: f64| f64::from(time as u32) == time && time as usize <= Distribution::LATEST;
        let file: Rc<Path> = table.path().into();
        while let Some(Link { u, v, .. }) = table.next_link()? {
            let label = self.edges.label(table);
            let edge = self.edges.number(u, v, label);
            let time = table.real(Role::Time, &whole, in_range)? as usize;
            let mass = table.probability(Role::Probability)?;
            let cost = match table.has(Role::Cost) {
                true => table.real(Role::Cost, "at least 0", |cost| cost >= 0.0)?,
                false => 0.0,
            };
            if edge.index() == self.arcs.len() {
                let line = table.line();
                // Arcs tend to have about as many rows as one another.
                let likely = self.arcs.last().map_or(0, |before| before.points.len());
                let points = Vec::with_capacity(likely);
                self.arcs.push(ArcRows { file: file.clone(), line, cost, points });
            }
            let arc = &mut self.arcs[edge];
            if arc.cost != cost {
                let cause = format!(
                    "differs from the {} above. An arc has one cost: tell parallel arcs apart in a \
                     column `edge`, or leave this column out with columns=cost=_",
                    arc.cost
                );
                return Err(table.cell_error(Role::Cost, cause).into());
            }
            arc.points.push((time, mass));
        }
        Ok(())
    }

    pub fn finish(self, names: &Names) -> Result<Network> {
        let mut masses = 0;
        for (arc, &(u, v)) in self.arcs.iter().zip(&self.edges.ends) {
            let fault = |cause: String| Error::at_line(&arc.file, arc.line, cause);
            let total: f64 = arc.points.iter().map(|&(_, mass)| mass).sum();
            if (total - 1.0).abs() > ROUNDING {
                let [u, v] = [u, v].map(|end| excerpt(&names[end]));
                let total = (total * 1e9).round() / 1e9;
                return Err(fault(format!(
                    "the probabilities of the arc from {u} to {v} sum to {total}, not to 1"
                )));
            }
            let times = || arc.points.iter().map(|&(time, _)| time);
            masses += times().max().unwrap_or(0) - times().min().unwrap_or(0);
            if masses > MAX_MASSES {
                return Err(fault(format!(
                    "the arcs' ranges of times add up to over {MAX_MASSES}; use a coarser unit"
                )));
            }
        }
        let times = self.arcs.iter().map(|arc| Distribution::from_points(&arc.points)).collect();
        let costs = self.arcs.iter().map(|arc| arc.cost).collect();
        let graph = Graph::new(names.count(), self.edges.ends, true);
        Ok(Network::TravelTimes(TravelTimes::new(graph, times, costs)))
    }
}
