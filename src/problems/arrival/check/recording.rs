//! Recomputes what a recording shows, and holds a prediction to the hops that it needs.

use tempolab_core::{
    catalog::{Answer, Checked, Task},
    graph::{
        Adjacency, Contacts, Time, Vertex,
        search::{MinHeap, breadth_first},
    },
};

use super::{SLACK, bounds::KnownRange};
use crate::{
    metrics::{DAYS, EXPECTED_ARRIVAL, OBSERVED_ARRIVAL},
    question::Calendar,
};

pub(crate) fn predicted(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let network = task.contacts()?;
    let source = task.source()?;
    let target = task.target()?;
    let Calendar { day, skip_idle, starts } = task.params();
    let timetable = Timetable::new(network, network.clock().ticks(day)?.max(1), skip_idle);
    let length = timetable.length as f64;
    if let Some(stated) = answer.optional_number(DAYS)?
        && stated != length
    {
        return Err(format!("the recording has {length} days, not {stated}"));
    }
    if let Some(stated) = answer.optional_number(OBSERVED_ARRIVAL)? {
        let first_days = (0..starts).map(|n| u128::from(n) * timetable.length / u128::from(starts));
        let total: f64 = first_days.map(|start| timetable.journey(source, target, start)).sum();
        let observed = total / f64::from(starts);
        if !KnownRange::exactly(observed).pin(stated) {
            return Err(format!("the observed arrival is {observed}, not {stated}"));
        }
    }
    let hops = breadth_first(&timetable.outgoing, source, |_| true).distance[target];
    match answer.optional_number(EXPECTED_ARRIVAL)? {
        Some(stated) if stated.is_nan() || stated < hops * (1.0 - SLACK) => {
            Err(format!("the arrival {stated} is too early: it is at least {hops}"))
        }
        _ => Ok(Checked::No),
    }
}

/// The days, from 0, on which each edge is there. After `length` days they repeat.
struct Timetable {
    outgoing: Adjacency,
    days: Vec<Vec<u128>>,
    length: u128,
}

impl Timetable {
    fn new(network: &Contacts, ticks: Time, skip_idle: bool) -> Self {
        let first = network.lifetime().map_or(0, |(first, _)| first);
        let mut days = vec![Vec::new(); network.graph().edge_count()];
        let mut date = 0;
        let mut day = 0;
        for contact in network.contacts() {
            let today = contact.time.abs_diff(first) / ticks.unsigned_abs();
            day = if skip_idle { day + u128::from(today != date) } else { today.into() };
            date = today;
            if days[contact.edge].last() != Some(&day) {
                days[contact.edge].push(day);
            }
        }
        Self { outgoing: network.graph().outgoing(), days, length: day + 1 }
    }

    /// The days that a foremost journey takes if it may leave on the day `start`.
    fn journey(&self, source: Vertex, target: Vertex, start: u128) -> f64 {
        let mut taken = vec![u128::MAX; self.outgoing.vertex_count()];
        let mut queue = MinHeap::default();
        taken[source] = 0;
        queue.push(0.0, source);
        while let Some((key, vertex)) = queue.pop() {
            if vertex == target {
                return key;
            } else if key > taken[vertex] as f64 {
                continue;
            }
            let today = (start + taken[vertex]) % self.length;
            for link in &self.outgoing[vertex] {
                let days = &self.days[link.edge];
                let this_lap = days.get(days.partition_point(|&day| day < today)).copied();
                let Some(next) = this_lap.or(days.first().map(|day| day + self.length)) else {
                    continue;
                };
                let through = taken[vertex] + (next - today) + 1;
                if through < taken[link.vertex] {
                    taken[link.vertex] = through;
                    queue.push(through as f64, link.vertex);
                }
            }
        }
        f64::INFINITY
    }
}
