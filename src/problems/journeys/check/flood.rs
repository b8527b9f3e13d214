//! Earliest arrivals by a flood, which is far quicker than the search for every criterion.

use hashbrown::HashMap;
use tempolab_core::graph::{Contacts, Step, Time, Vertex};

/// When each vertex but the source is first reached.
pub(super) fn flood(network: &Contacts, source: Vertex, strict: bool) -> Vec<Option<Time>> {
    let mut earliest: Vec<Option<Time>> = vec![None; network.graph().vertex_count()];
    let mut contacts = network.with_travel();
    for snapshot in network.snapshots() {
        // So far, all arrivals are by steps that left before now.
        let now = snapshot[0].time;
        let is_reached =
            |vertex: Vertex| vertex == source || earliest[vertex].is_some_and(|it| it <= now);
        // Steps with their arrivals: those that can leave now, and by vertex those that can leave
        // only after a step that takes no time.
        let mut taken: Vec<(Step, Time)> = Vec::new();
        let mut onward = HashMap::<Vertex, Vec<(Step, Time)>>::new();
        for (contact, travel) in contacts.by_ref().take(snapshot.len()) {
            for step in network.steps(contact).filter(|step| !is_reached(step.to)) {
                if is_reached(step.from) {
                    taken.push((step, now + travel));
                } else if !strict {
                    onward.entry(step.from).or_default().push((step, now + travel));
                }
            }
        }
        while let Some((Step { to, .. }, arrival)) = taken.pop() {
            earliest[to] = Some(earliest[to].map_or(arrival, |before| before.min(arrival)));
            if arrival == now {
                taken.extend(onward.remove(&to).into_iter().flatten());
            }
        }
    }
    earliest
}
