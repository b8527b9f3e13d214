//! Replays a witness against the contacts, and holds a "no" or a count against the walks and paths
//! that there are.

mod paths;
mod walks;

use hashbrown::HashSet;
use tempolab_core::{
    catalog::{Answer, Checked, Task, Witness},
    graph::{Step, Vertex},
};

use super::{
    Limits,
    metrics::{FOUND, HOPS, REACHED},
    question,
};

/// A shortest walk needs this many hops to meet a vertex twice.
const SHORTEST_RETURN: u32 = 4;

#[derive(Clone, Copy, PartialEq)]
enum Routes {
    Paths,
    Walks,
}

pub(super) fn paths(task: &Task, answer: &Answer) -> Result<Checked, String> {
    check(task, answer, Routes::Paths)
}

pub(super) fn walks(task: &Task, answer: &Answer) -> Result<Checked, String> {
    check(task, answer, Routes::Walks)
}

fn check(task: &Task, answer: &Answer, routes: Routes) -> Result<Checked, String> {
    let witness = match answer.witness() {
        Some(Witness::Journey(steps)) => Some(&steps[..]),
        _ => None,
    };
    let steps = witness.unwrap_or_default();
    if !steps.is_empty() {
        replay(task, steps, routes)?;
    }
    let Some(target) = question::target(task) else {
        answer.expect_none(&[FOUND, HOPS], "the question has no target")?;
        return check_reached(task, answer.number(REACHED)?, witness, routes);
    };
    check_found(answer, steps, target)?;
    let level =
        if steps.is_empty() { check_absent(task, target, routes)? } else { Checked::Optimal };
    match answer.optional_number(REACHED)? {
        Some(reached) if check_reached(task, reached, None, routes)? == Checked::No => {
            Ok(Checked::No)
        }
        _ => Ok(level),
    }
}

/// The fewest hops of a walk to each vertex that one reaches within the limits.
fn shortest_walks(task: &Task) -> Result<Vec<Option<u32>>, String> {
    let Limits { waiting, length } = question::limits(task)?;
    let fewest = walks::fewest_hops(task.contacts()?, task.source()?, waiting);
    Ok(fewest.into_iter().map(|hops| hops.filter(|&hops| hops <= length)).collect())
}

fn check_absent(task: &Task, target: Vertex, routes: Routes) -> Result<Checked, String> {
    let Some(hops) = shortest_walks(task)?[target] else { return Ok(Checked::Optimal) };
    if routes == Routes::Walks || hops < SHORTEST_RETURN {
        return Err(format!("`found` is false, but there is a route of length {hops}"));
    }
    let search = paths::search(task, HashSet::from([target]))?;
    if search.found > 0 {
        return Err("`found` is false, but a search of all paths finds one".to_owned());
    }
    Ok(if search.is_complete { Checked::Optimal } else { Checked::No })
}

fn check_found(answer: &Answer, steps: &[Step], target: Vertex) -> Result<(), String> {
    let found = answer.number(FOUND)?;
    let hops = answer.optional_number(HOPS)?;
    let fault = match (found == 1.0, steps.last()) {
        _ if found != 0.0 && found != 1.0 => "`found` is neither true nor false",
        (false, Some(_)) => "`found` is false, but there is a witness",
        (true, None) => "`found` is true, but there is no witness",
        (true, Some(last)) if last.to != target => "the witness does not end at the target",
        (false, None) if hops == Some(f64::INFINITY) => return Ok(()),
        _ if hops.is_some_and(|hops| hops != steps.len() as f64) => {
            "`hops` is not the length of the witness"
        }
        _ => return Ok(()),
    };
    Err(fault.to_owned())
}

/// A method may count the vertices without knowing the ways to them, and then has no `tree`.
fn check_reached(
    task: &Task,
    reached: f64,
    tree: Option<&[Step]>,
    routes: Routes,
) -> Result<Checked, String> {
    let heads = tree.unwrap_or_default().iter().map(|step| step.to);
    let shown: HashSet<_> = heads.chain([task.source()?]).collect();
    let vertices = task.instance().names().count();
    if tree.is_some() && reached != shown.len() as f64 {
        return Err(format!("`reached` is {reached}, but the witness reaches {}", shown.len()));
    } else if !(1.0..=vertices as f64).contains(&reached) || reached.fract() != 0.0 {
        return Err(format!("`reached` is {reached}, of {vertices} vertices"));
    } else if shown.len() == vertices {
        return Ok(Checked::Optimal);
    }

    let reached = reached as usize;
    let walks = shortest_walks(task)?;
    let by_walks = walks.iter().flatten().count();
    if reached > by_walks || (routes == Routes::Walks && reached < by_walks) {
        return Err(format!("`reached` is {reached}, but walks reach {by_walks}"));
    } else if routes == Routes::Walks {
        return Ok(Checked::Optimal);
    }

    let is_doubtful = |&vertex: &Vertex| {
        walks[vertex].is_some_and(|hops| hops >= SHORTEST_RETURN) && !shown.contains(&vertex)
    };
    let doubtful: HashSet<_> = (0..vertices).map(Vertex::new).filter(is_doubtful).collect();
    let certain = by_walks - doubtful.len();
    let search = paths::search(task, doubtful)?;
    let by_paths = certain + search.found;
    if search.is_complete && reached == by_paths {
        Ok(Checked::Optimal)
    } else if tree.is_some() {
        Ok(Checked::Feasible)
    } else if search.is_complete {
        Err(format!("`reached` is {reached}, but paths reach {by_paths}"))
    } else if reached < by_paths {
        Err(format!("`reached` is {reached}, but paths reach at least {by_paths}"))
    } else {
        Ok(Checked::No)
    }
}

/// Follows the steps. Without a target they list a tree depth first: each continues the route so
/// far from the earliest visit to its vertex that it can follow.
fn replay(task: &Task, steps: &[Step], routes: Routes) -> Result<(), String> {
    let (network, Limits { waiting, length }) = (task.contacts()?, question::limits(task)?);
    let key = |step: Step| (step.from, step.to, step.time);
    let mut unknown: HashSet<_> = steps.iter().copied().map(key).collect();
    for step in network.contacts().iter().flat_map(|contact| network.steps(contact)) {
        unknown.remove(&key(step));
    }

    let branches = question::target(task).is_none();
    let mut route: Vec<Step> = Vec::new();
    // For each vertex, the numbers of hops after which the route is there.
    let mut visits = vec![Vec::new(); network.graph().vertex_count()];
    visits[task.source()?].push(0);
    for (number, &step) in (1..).zip(steps) {
        let fault = |cause: &str| format!("step {number} of the witness {cause}");
        if unknown.contains(&key(step)) {
            return Err(fault("is no contact of the instance"));
        }
        let starts = match &visits[step.from][..] {
            all @ [_, ..] if branches => all,
            [.., last] if *last == route.len() => std::slice::from_ref(last),
            _ => return Err(fault("leaves from a vertex where the route is not")),
        };
        let in_time = |&hops: &usize| {
            let arrival = route[..hops].last().map_or(step.time, |before| before.time);
            arrival <= step.time && step.time.abs_diff(arrival) <= waiting
        };
        let hops = starts.iter().copied().find(in_time);
        let hops = hops.ok_or_else(|| fault("goes back in time, or waits longer than `delta`"))?;
        for abandoned in route.drain(hops..) {
            visits[abandoned.to].pop();
        }
        if routes == Routes::Paths && !visits[step.to].is_empty() {
            return Err(fault("returns to a vertex"));
        }
        if hops >= length as usize {
            return Err(fault("makes the route longer than `max_length`"));
        }
        route.push(step);
        visits[step.to].push(route.len());
    }
    Ok(())
}
