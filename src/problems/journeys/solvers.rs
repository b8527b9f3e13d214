//! The five solvers, as the catalog has them.

use tempolab_core::{
    catalog::{Answer, Metric, Refusal, Solver, Task, Witness},
    graph::{Contacts, Time},
};

use super::{
    ClosenessError, Criterion, betweenness, closeness,
    foremost::{Arrivals, foremost},
    journeys,
    metrics::{
        ARRIVAL, CONNECTED, FULL_SOURCES, HOPS, MAX_BETWEENNESS, MAX_CLOSENESS, MEAN_BETWEENNESS,
        MEAN_CLOSENESS, OPTIMUM, PAIRS, REACHED, SPREAD,
    },
    problem::{BETWEENNESS, CLOSENESS, FOREMOST, JOURNEY, REACHABILITY},
    question::{BetweennessParams, ClosenessParams, ForemostParams, JourneyParams, rules},
    reachability,
};

pub(crate) fn journey_solver() -> Solver {
    Solver::new(
        "journey",
        "Optimal journeys by any of six criteria, in one pass over the contacts. Among the \
         optimal ones, its witness has the fewest steps.",
        &JOURNEY,
        solve_journey,
    )
    .metrics(&[HOPS])
}

fn solve_journey(task: &Task) -> Result<Answer, Refusal> {
    let network = task.contacts()?;
    let source = task.source()?;
    let JourneyParams { criterion } = task.params();
    let found = journeys(network, source, criterion, &rules(task)?);
    let Some(target) = task.instance().target() else {
        return Ok(Answer::new().with(REACHED, found.reached()));
    };
    let optimum = match found.optimum(target) {
        _ if target == source => criterion.of_staying(),
        optimum => criterion.value(optimum, network.clock()),
    };
    let journey = found.journey(target);
    Ok(Answer::new()
        .with(OPTIMUM, optimum)
        .with(REACHED, found.reached())
        .with_some(HOPS, journey.as_ref().map(Vec::len))
        .with_witness(journey.map(Witness::Journey)))
}

pub(crate) fn foremost_solver() -> Solver {
    let help = "Earliest arrival at every vertex, in one pass over the contacts. It stops once \
                all are reached.";
    Solver::new("foremost", help, &FOREMOST, solve_foremost).metrics(&[HOPS]).curves(&[SPREAD])
}

fn solve_foremost(task: &Task) -> Result<Answer, Refusal> {
    let network = task.contacts()?;
    let source = task.source()?;
    let ForemostParams { strict } = task.params();
    let arrivals = foremost(network, source, strict);
    let target = task.instance().target();
    let arrival = target.map(|target| match arrivals.time(target) {
        _ if target == source => Criterion::Foremost.of_staying(),
        time => Criterion::Foremost.value(time.map(i128::from), network.clock()),
    });
    let journey = target.and_then(|target| arrivals.journey(target));
    Ok(Answer::new()
        .with_some(ARRIVAL, arrival)
        .with(REACHED, arrivals.reached())
        .with_some(HOPS, journey.as_ref().map(Vec::len))
        .with_curve(SPREAD, spread(network, &arrivals))
        .with_witness(journey.map(Witness::Journey)))
}

fn spread(network: &Contacts, arrivals: &Arrivals) -> Vec<(f64, f64)> {
    let clock = network.clock();
    let mut times: Vec<Time> =
        network.graph().vertices().filter_map(|vertex| arrivals.time(vertex)).collect();
    times.sort_unstable();
    let start = network.lifetime().map_or(0.0, |(first, _)| clock.real(first));
    // A source that reaches no one has a curve too, and so counts in a mean.
    let mut points = vec![(0.0, 1.0)];
    for (time, count) in times.into_iter().zip(2_u32..) {
        points.push((clock.real(time) - start, count.into()));
    }
    points
}

pub(crate) fn reachability_solver() -> Solver {
    Solver::new(
        "reachability",
        "The reach of every vertex, by sweeps of 512 sources at once.",
        &REACHABILITY,
        solve_reachability,
    )
}

fn solve_reachability(task: &Task) -> Result<Answer, Refusal> {
    let found = reachability(task.contacts()?, &rules(task)?);
    Ok(Answer::new()
        .with(PAIRS, found.pairs())
        .with(FULL_SOURCES, found.full_sources())
        .with(CONNECTED, found.is_connected())
        .with_per_vertex("reached", found.reached.iter().map(|&count| count as f64).collect()))
}

pub(crate) fn closeness_solver() -> Solver {
    Solver::new(
        "closeness",
        "The closeness of every vertex, by sweeps of up to 256 sources at once. By duration, every \
     contact must take time.",
        &CLOSENESS,
        solve_closeness,
    )
}

fn solve_closeness(task: &Task) -> Result<Answer, Refusal> {
    let ClosenessParams { criterion } = task.params();
    let values =
        closeness(task.contacts()?, criterion, &rules(task)?).map_err(|error| match error {
            ClosenessError::ZeroDuration => Refusal::Invalid(error.to_string()),
            ClosenessError::TooLong => Refusal::Unsupported(error.to_string()),
        })?;
    Ok(summary([MEAN_CLOSENESS, MAX_CLOSENESS], &values).with_per_vertex("closeness", values))
}

pub(crate) fn betweenness_solver() -> Solver {
    Solver::new(
        "betweenness",
        "The betweenness of every vertex, by sweeps of 16 sources at once. It counts up to 10³⁰⁰ \
     optimal walks between two vertices.",
        &BETWEENNESS,
        solve_betweenness,
    )
}

fn solve_betweenness(task: &Task) -> Result<Answer, Refusal> {
    let BetweennessParams { criterion } = task.params();
    let found = betweenness(task.contacts()?, criterion, &rules(task)?)
        .map_err(|error| Refusal::Unsupported(error.to_string()))?;
    Ok(summary([MEAN_BETWEENNESS, MAX_BETWEENNESS], &found.betweenness)
        .with_per_vertex("betweenness", found.betweenness)
        .with_per_vertex("dependency", found.dependency))
}

fn summary([mean, max]: [Metric; 2], values: &[f64]) -> Answer {
    Answer::new()
        .with(mean, values.iter().sum::<f64>() / values.len() as f64)
        .with(max, values.iter().copied().fold(0.0, f64::max))
}
