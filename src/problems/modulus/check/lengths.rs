//! The least length of any path under a density, in the plainest way.

use std::collections::VecDeque;

use tempolab_core::catalog::Task;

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
    let network = task.contacts()?;
    let target = task.target()?;
    let penalty = lateness.penalty();
    let mut length = vec![f64::INFINITY; network.graph().vertex_count()];
    length[task.source()?] = 0.0;
    let mut least = length[target];
    let mut offers = Vec::new();
    for snapshot in network.snapshots() {
        let phi = lateness.at(network.clock().real(snapshot[0].time));
        for contact in snapshot {
            let cost = match penalty {
                Penalty::EdgeProduct => density[contact.edge] * phi,
                Penalty::EdgeSum => density[contact.edge] + phi,
                _ => density[contact.edge],
            };
            offers.extend(network.steps(contact).map(|step| (step.to, length[step.from] + cost)));
        }
        for (vertex, offer) in offers.drain(..) {
            length[vertex] = length[vertex].min(offer);
            if vertex == target {
                least = least.min(match penalty {
                    Penalty::PathProduct => offer * phi,
                    Penalty::PathSum => offer + phi,
                    _ => offer,
                });
            }
        }
    }
    Ok(least)
}
