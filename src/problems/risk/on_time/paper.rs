//! `on-time-paper`: the label-correcting algorithm of §4.3, with convolution by FFT.

use std::{cmp::Reverse, collections::BTreeSet};

use tempolab_core::{
    catalog::{Answer, Metric, Refusal, Solver, Task},
    graph::{Distribution, Edge, Link, TravelTimes, Vertex, fourier::Fourier, search::dijkstra},
};

use super::{
    OnTime, OnTimeQuery, Policy, metrics::SURE_TIME, policy::Choices, problem::PROBLEM,
    question::Question,
};
use crate::{ARRIVAL, TooLarge, survival::Survival};

/// The FFT's round-off is absolute. Any gain below this may be noise, and would never end.
const NOISE: f64 = 1e-12;

/// What [`correct_labels`] counts, for the paper's Tables 1 and 2.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Work {
    /// The vertices taken from the queue.
    pub expansions: u64,
    /// The arcs tried, whether or not they improved a bound.
    pub updates: u64,
    /// The arcs that improved a bound.
    pub improvements: u64,
    /// The times from the least to the greatest of the source's bound.
    pub support: usize,
}

/// The best chances of arriving on time, by the algorithm as printed, and the work that it took.
///
/// It solves every vertex for every budget, whatever the query. An expansion takes O(ℓ log ℓ) time
/// for each arc, where ℓ is the support of a bound, and Proposition 3 limits the expansions to the
/// vertices times the longest time. Parmentier and Meunier, §4.3.
///
/// Tails of the mass `trim` are cut after each convolution. It tells `improved` of each arc that
/// improves a bound.
pub(crate) fn correct_labels(
    network: &TravelTimes,
    query: OnTimeQuery,
    trim: f64,
    mut improved: impl FnMut(Edge),
) -> Result<(OnTime, Work), TooLarge> {
    let incoming = network.graph().incoming();
    let count = network.graph().vertex_count();
    let mut bounds: Vec<Option<Survival>> = vec![None; count];
    let mut choices =
        query.policy.then(|| vec![Choices::default(); network.graph().vertex_count()]);
    let mut queue = Queue { order: BTreeSet::new(), keys: vec![None; count] };
    let mut fourier = Fourier::default();
    let mut work = Work::default();
    let mut held = 0;
    bounds[query.target] = Some(Survival::certain(0));
    queue.update(query.target, 0, &Survival::certain(0));

    while let Some(vertex) = queue.pop() {
        work.expansions += 1;
        let onward = bounds[vertex].clone().expect("a queued vertex has a bound");
        let widths = incoming[vertex].iter().map(|link| network.time(link.edge).masses().len());
        fourier.load(&onward.values, widths.max().unwrap_or(1));
        for &Link { vertex: tail, edge: arc } in &incoming[vertex] {
            work.updates += 1;
            let mut offer = plus(&mut fourier, &onward, network.time(arc));
            if trim > 0.0 {
                offer.trim(trim, trim);
            }
            let Some(changed) = first_gain(&offer, bounds[tail].as_ref()) else { continue };
            work.improvements += 1;
            improved(arc);
            let bound = meet(&offer, bounds[tail].as_ref(), |time| {
                choices.iter_mut().for_each(|choices| choices[tail].record(time, arc));
            });
            let surer = bounds[tail].as_ref().is_some_and(|old| offer.greatest() < old.greatest());
            if let Some(choices) = choices.as_mut().filter(|_| surer) {
                // From here on this arc is sure, even if the last one was within the noise of it.
                // Arcs that are only nearly sure could form a cycle.
                choices[tail].record(offer.greatest(), arc);
                choices[tail].truncate(offer.greatest());
            }
            queue.update(tail, changed, &bound);
            held += bound.values.len();
            held -= bounds[tail].replace(bound).map_or(0, |old| old.values.len());
            TooLarge::check(held)?;
        }
    }

    work.support = bounds[query.source].as_ref().map_or(0, |bound| bound.values.len());
    let late = bounds[query.source].take().unwrap_or_else(Survival::never);
    Ok((OnTime { late, budget: query.budget, policy: choices.map(Policy::of) }, work))
}

fn late_at(bound: Option<&Survival>, time: usize) -> f64 {
    bound.map_or(1.0, |bound| bound.at(time))
}

/// The first time at which `offer` is better than `bound`.
fn first_gain(offer: &Survival, bound: Option<&Survival>) -> Option<usize> {
    let mut offered = (offer.least..).zip(&offer.values);
    offered.find(|&(time, &late)| late < late_at(bound, time) - NOISE).map(|(time, _)| time)
}

/// The meet of the two. It calls `gained` with each time at which `offer` is the better.
fn meet(offer: &Survival, bound: Option<&Survival>, mut gained: impl FnMut(usize)) -> Survival {
    let other = bound.unwrap_or(offer);
    let least = offer.least.min(other.least);
    let greatest = offer.greatest().min(other.greatest());
    let better = |time| match (offer.at(time), late_at(bound, time)) {
        (new, old) if new < old - NOISE => {
            gained(time);
            new
        }
        (_, old) => old,
    };
    let mut values: Vec<_> = (least..greatest + 1).map(better).collect();
    values[greatest - least] = 0.0;
    Survival { least, values }
}

/// The vertices to expand, by the first time t_v at which their bound has changed, and then by the
/// greatest chance to arrive within t_v.
struct Queue {
    order: BTreeSet<(Key, Vertex)>,
    keys: Vec<Option<Key>>,
}

/// The bits of floats that are not negative have the order of the floats.
type Key = (usize, Reverse<u64>);

impl Queue {
    fn update(&mut self, vertex: Vertex, mut changed: usize, bound: &Survival) {
        if let Some(old) = self.keys[vertex] {
            self.order.remove(&(old, vertex));
            changed = changed.min(old.0);
        }
        let key = (changed, Reverse((1.0 - bound.at(changed)).max(0.0).to_bits()));
        self.keys[vertex] = Some(key);
        self.order.insert((key, vertex));
    }

    fn pop(&mut self) -> Option<Vertex> {
        let (_, vertex) = self.order.pop_first()?;
        self.keys[vertex] = None;
        Some(vertex)
    }
}

/// `bound`, which `fourier` has loaded, plus the time of an arc.
fn plus(fourier: &mut Fourier, bound: &Survival, time: &Distribution) -> Survival {
    let least = bound.least + time.least();
    if time.masses().len() == 1 {
        return Survival { least, values: bound.values.clone() };
    }
    let mut values = fourier.convolve(time.masses());
    // The transform saw zeros before the bound's least time, where the function is 1.
    values.iter_mut().zip(Survival::of(time).values).for_each(|(sum, late)| *sum += late);
    *values.last_mut().expect("a sum has a value") = 0.0;
    Survival { least, values }
}

const SUPPORT: Metric =
    Metric::new("support", "The times from the least to the greatest of the source's bound.");
const UPDATES: Metric =
    Metric::new("updates", "The arcs tried, whether or not they improved a bound.");
const IMPROVEMENTS: Metric = Metric::new("improvements", "The arcs that improved a bound.");
const EXPANSIONS: Metric = Metric::new("expansions", "The vertices taken from the queue.");

pub(crate) fn solver() -> Solver {
    Solver::new(
        "on-time-paper",
        "The label-correcting algorithm as printed, with convolution by FFT. It solves every vertex \
         for every budget, and keeps every tail unless there is a `trim`.",
        &PROBLEM,
        solve,
    )
    .source("Parmentier and Meunier, Stochastic shortest paths and risk measures, §4.3")
    .metrics(&[SUPPORT, UPDATES, IMPROVEMENTS, EXPANSIONS, SURE_TIME])
    .effort(&[SUPPORT, UPDATES, IMPROVEMENTS, EXPANSIONS])
    .curves(&[ARRIVAL])
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let network = task.travel_times()?;
    let query = OnTimeQuery::of(task)?;
    let Question { trim, .. } = task.params();
    let (chances, work) = correct_labels(network, query, trim, |_| {})?;
    let greatest = |arc| network.time(arc).greatest() as f64;
    let worst = dijkstra(&network.graph().incoming(), query.target, greatest);
    Ok(chances
        .answer(task)
        .with(SUPPORT, work.support)
        .with(UPDATES, work.updates)
        .with(IMPROVEMENTS, work.improvements)
        .with(EXPANSIONS, work.expansions)
        .with_some(SURE_TIME, worst.order.last().map(|&farthest| worst.distance[farthest])))
}
