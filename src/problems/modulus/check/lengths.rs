//! The least length of any path under a density, in the plainest way.

use std::collections::VecDeque;

use tempolab_core::{
    catalog::Task,
    graph::{Edge, Time},
};

use crate::{Penalty, question::Lateness};

/// Over the static paths, by Bellman and Ford's method. Infinite if there is none.
pub(super) fn least_static(task: &Task, density: &[f64]) -> Result<f64, String> {
    let outgoing = task.contacts()?.graph().outgoing();
    let source = task.source()?;
    let mut length = vec![f64::INFINITY; outgoing.vertex_count()];
    let mut waiting = vec![false; outgoing.vertex_count()];
    length[source] = 0.0;
    let mut queue = VecDeque::from([source]);
    while let Some(vertex) = queue.pop_front() {
        waiting[vertex] = false;
        for link in &outgoing[vertex] {
            let through = length[vertex] + density[link.edge];
            if through < length[link.vertex] {
                length[link.vertex] = through;
                if !std::mem::replace(&mut waiting[link.vertex], true) {
                    queue.push_back(link.vertex);
                }
            }
        }
    }
    Ok(length[task.target()?])
}

/// Over the time-respecting paths, snapshot by snapshot. Infinite if there is none.
///
/// An additive penalty is added to the length, as it is defined. That is at least 1 if and only if the
/// length by the usage matrix is (Theorem 4), and it needs no rule for dropped paths.
pub(super) fn least_timed(
    task: &Task,
    lateness: &Lateness,
    density: &[f64],
) -> Result<f64, String> {
    let penalty = lateness.penalty();
    let cost = |edge: Edge, phi| match penalty {
        Penalty::EdgeProduct => density[edge] * phi,
        Penalty::EdgeSum => density[edge] + phi,
        _ => density[edge],
    };
    let mut least = if task.source()? == task.target()? { 0.0 } else { f64::INFINITY };
    scan(task, lateness, cost, |_, phi, length| {
        least = least.min(match penalty {
            Penalty::PathProduct => length * phi,
            Penalty::PathSum => length + phi,
            _ => length,
        });
    })?;
    Ok(least)
}

/// Shows `arrive` each contact into the target, in order: its time, φ then, and the least sum of
/// costs of a path that ends with it. The `cost` of an edge may depend on φ.
pub(super) fn scan(
    task: &Task,
    lateness: &Lateness,
    cost: impl Fn(Edge, f64) -> f64,
    mut arrive: impl FnMut(Time, f64, f64),
) -> Result<(), String> {
    let network = task.contacts()?;
    let target = task.target()?;
    let mut length = vec![f64::INFINITY; network.graph().vertex_count()];
    length[task.source()?] = 0.0;
    let mut offers = Vec::new();
    for snapshot in network.snapshots() {
        let time = snapshot[0].time;
        let phi = lateness.at(network.clock().real(time));
        for contact in snapshot {
            let cost = cost(contact.edge, phi);
            offers.extend(network.steps(contact).map(|step| (step.to, length[step.from] + cost)));
        }
        for (vertex, offer) in offers.drain(..) {
            length[vertex] = length[vertex].min(offer);
            if vertex == target {
                arrive(time, phi, offer);
            }
        }
    }
    Ok(())
}
