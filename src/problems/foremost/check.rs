//! Replays a journey against the contacts, and floods them to see that none is earlier.

use hashbrown::HashMap;

use super::{
    metrics::{ARRIVAL, HOPS, REACHED},
    question::Question,
};
use crate::{
    catalog::{Answer, Checked, Task, Witness, check_walk},
    graph::{Contacts, Step, Time, Vertex},
};

pub(super) fn check(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let network = task.contacts()?;
    let source = task.source()?;
    let Question { strict } = task.params();
    let earliest = flood(network, source, strict);
    match task.instance().target() {
        Some(target) if target != source => {
            let stated = replay(task, answer, target, strict)?;
            if let Some(time) = earliest[target]
                && Some(time) != stated
            {
                return Err(format!("a journey arrives sooner, at {}", network.clock().text(time)));
            }
        }
        Some(_) if answer.optional_number(ARRIVAL)?.is_some_and(|it| it != f64::NEG_INFINITY) => {
            return Err("the target is the source, so `arrival` is -inf".to_owned());
        }
        None if answer.get(ARRIVAL).is_some() => {
            return Err("there is an `arrival`, but the instance has no target".to_owned());
        }
        _ => {}
    }
    if let Some(Witness::Journey(steps)) = answer.witness()
        && let Some(hops) = answer.optional_number(HOPS)?
        && hops != steps.len() as f64
    {
        return Err(format!("`hops` is {hops}, but the journey has {}", steps.len()));
    }
    let reached = 1 + earliest.iter().flatten().count();
    match answer.get(REACHED) {
        Some(stated) if stated.number() != Some(reached as f64) => {
            Err(format!("the source reaches {reached} vertices, not {stated}"))
        }
        _ => Ok(Checked::Optimal),
    }
}

/// Verifies the answer's journey, and returns the time at which it arrives. Returns `None` if the
/// answer says that no journey arrives.
fn replay(
    task: &Task,
    answer: &Answer,
    target: Vertex,
    strict: bool,
) -> Result<Option<Time>, String> {
    let instance = task.instance();
    let network = task.contacts()?;
    let arrival = answer.number(ARRIVAL)?;
    let steps = match answer.witness() {
        Some(Witness::Journey(steps)) if !steps.is_empty() => steps,
        _ if arrival == f64::INFINITY => return Ok(None),
        _ => return Err(format!("the arrival {arrival} comes without a journey")),
    };
    let follows = |before, after| before < after || (!strict && before == after);
    let end = check_walk(instance, task.source()?, steps, |step| network.allows(step), follows)?;
    if end != target {
        return Err(format!("the journey ends at {}, not at the target", &instance.names()[end]));
    }
    let mut last = Time::MIN;
    for (number, &step) in (1..).zip(steps) {
        if step.time < last {
            return Err(format!(
                "step {number} of the witness leaves before the one before arrives"
            ));
        }
        last = network.arrivals(step).min().expect("the step is allowed");
    }
    let time = network.clock().value(last);
    match answer.get(ARRIVAL).and_then(|stated| stated.compare(&time)) {
        Some(order) if order.is_eq() => Ok(Some(last)),
        _ => Err(format!("the journey arrives at {time}, not at {arrival}")),
    }
}

/// When each vertex but the source is first reached.
fn flood(network: &Contacts, source: Vertex, strict: bool) -> Vec<Option<Time>> {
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
