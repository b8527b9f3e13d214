//! Replays a journey against the contacts, and floods them to see that none is earlier.

use hashbrown::HashMap;

use super::{ARRIVAL, Question, REACHED};
use crate::{
    catalog::{Answer, Checked, Metric, Task, Witness, check_walk},
    graph::{Contacts, Time, Vertex},
};

/// The solver's own metric, which a program's column of that name is set beside.
const HOPS: Metric = Metric::new("hops", "The steps of the journey.");

pub(super) fn check(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let (network, source) = (task.contacts()?, task.source()?);
    let Question { strict } = task.params();
    let earliest = flood(network, source, strict);
    match task.instance().target() {
        Some(target) if target != source => {
            let stated = replay(task, answer, target, strict)?;
            if let Some(time) = earliest[target].filter(|&time| Some(time) != stated) {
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

/// The time at which the answer's journey arrives, if it says that one does.
fn replay(
    task: &Task,
    answer: &Answer,
    target: Vertex,
    strict: bool,
) -> Result<Option<Time>, String> {
    let (instance, network, arrival) = (task.instance(), task.contacts()?, answer.number(ARRIVAL)?);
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
    let last = steps[steps.len() - 1].time;
    let time = network.clock().value(last);
    match answer.get(ARRIVAL).and_then(|stated| stated.compare(&time)) {
        Some(order) if order.is_eq() => Ok(Some(last)),
        _ => Err(format!("the journey arrives at {time}, not at {arrival}")),
    }
}

/// When each vertex but the source is first reached.
fn flood(network: &Contacts, source: Vertex, strict: bool) -> Vec<Option<Time>> {
    let mut earliest = vec![None; network.graph().vertex_count()];
    for snapshot in network.snapshots() {
        let is_wet = |vertex: Vertex| vertex == source || earliest[vertex].is_some();
        let (mut entered, mut onward) = (Vec::new(), HashMap::<Vertex, Vec<Vertex>>::new());
        for step in snapshot.iter().flat_map(|it| network.steps(it)).filter(|it| !is_wet(it.to)) {
            if is_wet(step.from) {
                entered.push(step.to);
            } else if !strict {
                onward.entry(step.from).or_default().push(step.to);
            }
        }
        while let Some(vertex) = entered.pop() {
            earliest[vertex] = Some(snapshot[0].time);
            entered.extend(onward.remove(&vertex).into_iter().flatten());
        }
    }
    earliest
}
