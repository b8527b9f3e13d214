//! `foremost`: one pass over the contacts.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    metrics::{ARRIVAL, HOPS, REACHED},
    problem::PROBLEM,
    question::Question,
};
use crate::{
    catalog::{Answer, Curve, Refusal, Solver, Task, Witness, builtin},
    graph::{Contact, Contacts, Step, Time, Vertex},
    value::Value,
};

/// The foremost journeys from one source.
#[derive(Debug, Clone)]
pub struct Arrivals {
    source: Vertex,
    /// The step by which each vertex is first reached.
    entry: Vec<Option<Step>>,
    /// When that step arrives.
    arrival: Vec<Time>,
}

impl Arrivals {
    /// When `vertex` is first reached. `None` if it never is, or is the source.
    pub fn time(&self, vertex: Vertex) -> Option<Time> {
        self.entry[vertex].map(|_| self.arrival[vertex])
    }

    /// The number of vertices reached, counting the source.
    pub fn reached(&self) -> usize {
        1 + self.entry.iter().flatten().count()
    }

    /// A foremost journey to `vertex`, if there is any.
    pub fn journey(&self, vertex: Vertex) -> Option<Vec<Step>> {
        let backwards = std::iter::successors(self.entry[vertex], |step| self.entry[step.from]);
        let mut steps: Vec<_> = backwards.collect();
        steps.reverse();
        if vertex == self.source || !steps.is_empty() { Some(steps) } else { None }
    }
}

/// The earliest arrival at every vertex, for a source that is there before every time stamp.
///
/// A step leaves no earlier than the one before it arrives, by its travel time if it has one. In a
/// `strict` journey it also leaves later than that one left. It takes O(M) time for M contacts, and
/// O(M log M) at worst if not strict or with travel times.
///
/// ```
/// use tempolab::{graph::{Contacts, Vertex}, problems::foremost::foremost};
///
/// let network = Contacts::new(3, [(0, 1, 5), (1, 2, 5), (1, 2, 8)], false);
/// let source = Vertex::new(0);
/// let target = Vertex::new(2);
/// assert_eq!(foremost(&network, source, true).time(target), Some(8));
/// assert_eq!(foremost(&network, source, false).time(target), Some(5));
/// ```
pub fn foremost(network: &Contacts, source: Vertex, strict: bool) -> Arrivals {
    let vertex_count = network.graph().vertex_count();
    let mut scan = Scan {
        network,
        entry: vec![None; vertex_count],
        arrival: vec![Time::MAX; vertex_count],
        reached: vec![false; vertex_count],
        unreached: vertex_count - 1,
        under_way: BinaryHeap::new(),
        frontier: Vec::new(),
        onward: Vec::new(),
    };
    scan.reached[source] = true;
    let mut travel = network.travel_times();
    for snapshot in network.snapshots() {
        match travel.as_mut().and_then(|rest| rest.split_off(..snapshot.len())) {
            None => scan.cross(snapshot.iter(), strict),
            Some(travel) => scan.cross_with_travel(snapshot, travel, strict),
        }
        if scan.unreached == 0 {
            break;
        }
    }
    Arrivals { source, entry: scan.entry, arrival: scan.arrival }
}

struct Scan<'a> {
    network: &'a Contacts,
    /// The best step to each vertex so far, which may be under way, and when it arrives.
    entry: Vec<Option<Step>>,
    arrival: Vec<Time>,
    reached: Vec<bool>,
    unreached: usize,
    /// The vertices that a step is on its way to, the next to be reached first.
    under_way: BinaryHeap<Reverse<(Time, Vertex)>>,
    /// This snapshot's steps from a reached vertex to one that was not.
    frontier: Vec<Step>,
    /// This snapshot's steps between vertices that were not reached, in order of `from`.
    onward: Vec<Step>,
}

impl Scan<'_> {
    /// Crosses those contacts of one time stamp that take no time.
    fn cross<'c>(&mut self, snapshot: impl Iterator<Item = &'c Contact> + Clone, strict: bool) {
        let Self { network, entry, arrival, reached, unreached, frontier, onward, .. } = self;
        let steps = snapshot.flat_map(|contact| network.steps(contact));
        frontier.extend(steps.clone().filter(|step| reached[step.from] && !reached[step.to]));
        onward.clear();
        if !strict && !frontier.is_empty() {
            onward.extend(steps.filter(|step| !reached[step.from] && !reached[step.to]));
            onward.sort_by_key(|step| step.from);
        }
        while let Some(step) = frontier.pop() {
            if !std::mem::replace(&mut reached[step.to], true) {
                entry[step.to] = Some(step);
                arrival[step.to] = step.time;
                *unreached -= 1;
                let first = onward.partition_point(|next| next.from < step.to);
                frontier.extend(onward[first..].iter().take_while(|next| next.from == step.to));
            }
        }
    }

    /// Completes the steps that have arrived by now, and then crosses one time stamp's contacts.
    fn cross_with_travel(&mut self, snapshot: &[Contact], travel: &[Time], strict: bool) {
        while let Some(&Reverse((arrival, vertex))) = self.under_way.peek()
            && arrival <= snapshot[0].time
        {
            self.under_way.pop();
            self.unreached -= usize::from(!std::mem::replace(&mut self.reached[vertex], true));
        }
        let contacts = snapshot.iter().zip(travel);
        let instant = contacts.filter(|(_, travel)| **travel == 0).map(|(contact, _)| contact);
        // Unless journeys are strict, a step that takes time may follow one that takes none.
        if strict {
            self.set_out(snapshot, travel);
            self.cross(instant, strict);
        } else {
            self.cross(instant, strict);
            self.set_out(snapshot, travel);
        }
    }

    /// Starts the steps along those contacts of one time stamp that take time.
    fn set_out(&mut self, snapshot: &[Contact], travel: &[Time]) {
        for (contact, &travel) in snapshot.iter().zip(travel).filter(|(_, travel)| **travel > 0) {
            let arrival = contact.time + travel;
            for step in self.network.steps(contact) {
                let is_sooner = self.entry[step.to].is_none() || arrival < self.arrival[step.to];
                if self.reached[step.from] && !self.reached[step.to] && is_sooner {
                    self.entry[step.to] = Some(step);
                    self.arrival[step.to] = arrival;
                    self.under_way.push(Reverse((arrival, step.to)));
                }
            }
        }
    }
}

const SPREAD: Curve = Curve {
    name: "spread",
    help: "The vertices reached by each time.",
    x: "time since the first contact",
    y: "vertices reached",
};

builtin!(
    Solver::new(
        "foremost",
        "Earliest arrival at every vertex, in one pass over the contacts.",
        &PROBLEM,
        solve
    )
    .metrics(&[HOPS])
    .curves(&[SPREAD])
);

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let network = task.contacts()?;
    let source = task.source()?;
    let Question { strict } = task.params();
    let arrivals = foremost(network, source, strict);
    let clock = network.clock();
    let target = task.instance().target();
    let arrival = target.map(|target| match arrivals.time(target) {
        Some(time) => clock.value(time),
        None if target == source => Value::Real(f64::NEG_INFINITY),
        None => Value::Real(f64::INFINITY),
    });
    let journey = target.and_then(|target| arrivals.journey(target));

    let answer = Answer::new()
        .with_some(ARRIVAL, arrival)
        .with(REACHED, arrivals.reached())
        .with_some(HOPS, journey.as_ref().map(Vec::len))
        .with_curve(SPREAD, spread(network, &arrivals))
        .with_witness(journey.map(Witness::Journey));
    if strict && network.travel_times().is_some_and(|travel| travel.contains(&0)) {
        return Ok(answer.with_remark(
            "some contacts take no time, and in a strict journey no step follows one of them at \
             once; strict=false allows that",
        ));
    }
    Ok(answer)
}

/// The points of the curve `spread`.
fn spread(network: &Contacts, arrivals: &Arrivals) -> Vec<(f64, f64)> {
    let clock = network.clock();
    let mut times: Vec<Time> =
        network.graph().vertices().filter_map(|it| arrivals.time(it)).collect();
    times.sort_unstable();
    let start = network.lifetime().map_or(0.0, |(first, _)| clock.real(first));
    // A source that reaches no one has a curve too, and so counts in a mean.
    let mut points = vec![(0.0, 1.0)];
    for (time, count) in times.into_iter().zip(2_u32..) {
        points.push((clock.real(time) - start, count.into()));
    }
    points
}
