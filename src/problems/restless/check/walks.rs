//! The fewest hops of restless walks, by a scan that shares nothing with the solvers' expansion.

use std::collections::VecDeque;

use tempolab_core::graph::{Contacts, Step, Time, Vertex, search::MinHeap};

/// For each vertex, the fewest hops of a walk to it that waits at most `waiting`, if there is one.
pub(super) fn fewest_hops(network: &Contacts, source: Vertex, waiting: u64) -> Vec<Option<u32>> {
    let mut fewest = vec![None; network.graph().vertex_count()];
    fewest[source] = Some(0);
    // The arrivals at each vertex that no later one is as short as, oldest first.
    let mut arrivals = vec![VecDeque::<(Time, u32)>::new(); fewest.len()];
    let mut steps = Vec::<Step>::new();
    let mut queue = MinHeap::default();
    for snapshot in network.snapshots() {
        let now = snapshot[0].time;
        steps.clear();
        steps.extend(snapshot.iter().flat_map(|contact| network.steps(contact)));
        steps.retain(|step| step.to != source);
        steps.sort_unstable_by_key(|step| step.from);
        for step in &steps {
            let waiters = &mut arrivals[step.from];
            while waiters.pop_front_if(|(time, _)| now.abs_diff(*time) > waiting).is_some() {}
            let before = if step.from == source { Some(0) } else { waiters.front().map(|it| it.1) };
            before.inspect(|hops| queue.push(f64::from(hops + 1), step.to));
        }
        while let Some((hops, vertex)) = queue.pop() {
            let hops = hops as u32;
            let waiters = &mut arrivals[vertex];
            if waiters.back().is_some_and(|&(time, _)| time == now) {
                continue;
            }
            while waiters.pop_back_if(|(_, older)| *older >= hops).is_some() {}
            waiters.push_back((now, hops));
            fewest[vertex] = Some(fewest[vertex].map_or(hops, |known: u32| known.min(hops)));
            let onward = &steps[steps.partition_point(|step| step.from < vertex)..];
            for step in onward.iter().take_while(|step| step.from == vertex) {
                queue.push(f64::from(hops + 1), step.to);
            }
        }
    }
    fewest
}
