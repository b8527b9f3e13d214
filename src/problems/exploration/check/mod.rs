//! Replays a schedule against the snapshots, and looks for an earlier one.

mod earlier;
mod premises;
mod timeline;
mod trees;

use tempolab_core::{
    catalog::{Answer, Checked, Network, Task, Witness, check_walk},
    graph::{Snapshots, Step, Vertex},
};

use self::{earlier::Outcome, timeline::Timeline};
use super::{
    metrics::{ARRIVAL, MOVES},
    question::start_of,
};

pub(super) fn check(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let timeline = Timeline::of(task)?;
    let level = check_schedule(task, answer, &timeline)?;
    if premises::verify(task, answer, &timeline, level)? {
        return Ok(level);
    }
    let has_schedule = answer.number(ARRIVAL)?.is_finite();
    Ok(if has_schedule { Checked::Feasible } else { Checked::No })
}

fn check_schedule(task: &Task, answer: &Answer, timeline: &Timeline) -> Result<Checked, String> {
    let instance = task.instance();
    let start = start_of(task)?;
    let arrival = answer.number(ARRIVAL)?;
    let steps: &[Step] = match answer.witness() {
        Some(Witness::Journey(steps)) => steps,
        _ => &[],
    };
    if let Some(moves) = answer.optional_number(MOVES)?
        && moves != steps.len() as f64
        && !(steps.is_empty() && moves == arrival)
    {
        return Err(format!("the schedule has {} moves, not {moves}", steps.len()));
    }
    let Some(last) = steps.last() else {
        return match (instance.names().count(), arrival) {
            (1, 0.0) => Ok(Checked::Optimal),
            (2.., f64::INFINITY) => check_impossible(timeline, start),
            _ => Err(format!("the arrival {arrival} comes without a schedule")),
        };
    };
    replay(task, start, steps)?;
    let end = instance.clock().value(last.time);
    if !answer.get(ARRIVAL).and_then(|it| it.compare(&end)).is_some_and(|it| it.is_eq()) {
        return Err(format!("the schedule ends at {end}, not at {arrival}"));
    }
    Ok(match earlier::exhaustive(timeline, start, timeline.days_before(last.time)) {
        Outcome::Impossible => Checked::Optimal,
        Outcome::Explored | Outcome::Unknown => Checked::Feasible,
    })
}

fn check_impossible(timeline: &Timeline, start: Vertex) -> Result<Checked, String> {
    let outcome = match earlier::by_floods(timeline, start) {
        Outcome::Unknown => earlier::exhaustive(timeline, start, timeline.days()),
        known => known,
    };
    match outcome {
        Outcome::Explored => Err("the arrival is inf, but a walk visits every vertex".to_owned()),
        Outcome::Impossible => Ok(Checked::Optimal),
        Outcome::Unknown => Ok(Checked::No),
    }
}

/// Verifies that the steps are a temporal walk that visits every vertex.
fn replay(task: &Task, start: Vertex, steps: &[Step]) -> Result<(), String> {
    let instance = task.instance();
    let exists: Box<dyn FnMut(Step) -> bool> = match instance.network() {
        Network::Snapshots(network) => Box::new(contact_test(network)),
        _ => {
            let network = task.contacts()?;
            Box::new(move |step| network.allows(step))
        }
    };
    check_walk(instance, start, steps, exists, |before, after| before < after)?;

    let mut visited = vec![false; instance.names().count()];
    visited[start] = true;
    steps.iter().for_each(|step| visited[step.to] = true);
    if let Some(missed) = visited.iter().position(|&visited| !visited) {
        return Err(format!(
            "the schedule never visits {}",
            &instance.names()[Vertex::new(missed)]
        ));
    }
    Ok(())
}

/// The two ends of an undirected edge, the lesser first.
fn in_order(u: Vertex, v: Vertex) -> (Vertex, Vertex) {
    (u.min(v), u.max(v))
}

/// Tells whether some edge joins a step's two vertices on its day.
fn contact_test(network: &Snapshots) -> impl FnMut(Step) -> bool {
    let mut edges: Vec<_> = network.graph().edges().map(|(e, u, v)| (in_order(u, v), e)).collect();
    edges.sort_unstable();
    let mut missing = Vec::new();
    move |Step { from, to, time }| {
        if !(1..=network.lifetime()).contains(&time) {
            return false;
        }
        network.missing(time, &mut missing);
        let ends = in_order(from, to);
        let onward = &edges[edges.partition_point(|it| it.0 < ends)..];
        onward.iter().take_while(|it| it.0 == ends).any(|(_, edge)| !missing.contains(edge))
    }
}
