//! The five solvers, as the catalog has them.

use tempolab_core::{
    catalog::{Answer, Metric, Refusal, Solver, Task, Witness},
    graph::{Clock, Time, kernel::Kernel},
};

use super::{
    ClosenessError, Criterion, betweenness, closeness,
    foremost::foremost,
    journeys,
    metrics::{
        ARRIVAL, CONNECTED, FULL_SOURCES, HOPS, MAX_BETWEENNESS, MAX_CLOSENESS, MEAN_BETWEENNESS,
        MEAN_CLOSENESS, OPTIMUM, PAIRS, REACHED, SPREAD, start_of_spread,
    },
    problem::{BETWEENNESS, CLOSENESS, FOREMOST, JOURNEY, REACHABILITY},
    question::{BetweennessParams, ClosenessParams, Ends, JourneyParams, foremost_rules, rules},
    reachability,
    rides::Rides,
    sweep::RideSchedule,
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
    .with_timetables()
}

fn solve_journey(task: &Task) -> Result<Answer, Refusal> {
    let network = task.contacts()?;
    let source = task.source()?;
    let JourneyParams { criterion } = task.params();
    if let Some(timetable) = task.instance().timetable() {
        let ends = Ends::of(task)?;
        let rides = Rides::new(timetable, &ends.sources, rules(task)?);
        return Ok(best_ride(&rides, &ends, OPTIMUM, criterion, network.clock()));
    }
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

/// The answer on a timetable, with its optimum as `metric`.
fn best_ride(
    rides: &Rides,
    ends: &Ends,
    metric: Metric,
    criterion: Criterion,
    clock: &Clock,
) -> Answer {
    let reached = ends.at_the_start() + rides.arrivals.iter().flatten().count();
    let Some(targets) = &ends.targets else { return Answer::new().with(REACHED, reached) };
    let (optimum, journey) = if ends.is_there {
        (criterion.of_staying(), Some(Vec::new()))
    } else {
        let (optimum, journey) = rides.best(targets, criterion).unzip();
        (criterion.value(optimum, clock), journey)
    };
    let hops = journey.as_ref().map(|journey| journey.iter().filter(|it| it.is_boarded()).count());
    Answer::new()
        .with(metric, optimum)
        .with(REACHED, reached)
        .with_some(HOPS, hops)
        .with_witness(journey.map(Witness::Rides))
}

pub(crate) fn foremost_solver() -> Solver {
    let help = "Earliest arrival at every vertex, in one pass over the contacts. It stops once \
                all are reached.";
    Solver::new("foremost", help, &FOREMOST, solve_foremost)
        .metrics(&[HOPS])
        .curves(&[SPREAD])
        .with_timetables()
}

fn solve_foremost(task: &Task) -> Result<Answer, Refusal> {
    let network = task.contacts()?;
    let source = task.source()?;
    let rules = foremost_rules(task)?;
    let ends = Ends::of(task)?;
    if let Some(timetable) = task.instance().timetable() {
        let rides = Rides::new(timetable, &ends.sources, rules);
        let answer = best_ride(&rides, &ends, ARRIVAL, Criterion::Foremost, network.clock());
        return Ok(answer.with_curve(SPREAD, spread(task, &ends, rides.arrivals.iter().copied())?));
    }
    let arrivals = foremost(network, source, rules.strict);
    let times = network.graph().vertices().map(|vertex| arrivals.time(vertex));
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
        .with_curve(SPREAD, spread(task, &ends, times)?)
        .with_witness(journey.map(Witness::Journey)))
}

fn spread(
    task: &Task,
    ends: &Ends,
    arrivals: impl Iterator<Item = Option<Time>>,
) -> Result<Vec<(f64, f64)>, Refusal> {
    let network = task.contacts()?;
    let mut times: Vec<Time> = arrivals.flatten().collect();
    times.sort_unstable();
    let start = start_of_spread(task.instance(), network);
    // A source that reaches no one has a curve too, and so counts in a mean.
    let mut points = vec![(0.0, ends.at_the_start() as f64)];
    for (time, count) in times.into_iter().zip(ends.at_the_start() + 1..) {
        points.push((network.clock().real(time) - start, count as f64));
    }
    Ok(points)
}

pub(crate) fn reachability_solver() -> Solver {
    Solver::new(
        "reachability",
        "The reach of every vertex, by sweeps of 512 sources at once.",
        &REACHABILITY,
        solve_reachability,
    )
    .with_timetables()
}

fn solve_reachability(task: &Task) -> Result<Answer, Refusal> {
    let rules = rules(task)?;
    let found = match task.instance().timetable() {
        Some(timetable) => {
            reachability::with_kernel(&RideSchedule::new(timetable, &rules), Kernel::fastest())
        }
        None => reachability(task.contacts()?, &rules),
    };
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
         contact must take time. On a timetable, a stop at distance 0 adds nothing.",
        &CLOSENESS,
        solve_closeness,
    )
    .with_timetables()
}

fn solve_closeness(task: &Task) -> Result<Answer, Refusal> {
    let ClosenessParams { criterion } = task.params();
    let network = task.contacts()?;
    let rules = rules(task)?;
    let values = match task.instance().timetable() {
        Some(timetable) => {
            let schedule = RideSchedule::new(timetable, &rules);
            closeness::with_kernel(&schedule, criterion, network.clock(), Kernel::fastest())
        }
        None => closeness(network, criterion, &rules),
    };
    let values = values.map_err(|error| match error {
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
