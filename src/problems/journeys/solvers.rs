//! The four solvers, as the catalog has them.

use super::{
    ClosenessError, betweenness, closeness, journeys,
    metrics::{
        CONNECTED, FULL_SOURCES, HOPS, MAX_BETWEENNESS, MAX_CLOSENESS, MEAN_BETWEENNESS,
        MEAN_CLOSENESS, OPTIMUM, PAIRS, REACHED,
    },
    problem::{BETWEENNESS, CLOSENESS, JOURNEY, REACHABILITY},
    question::{BetweennessParams, ClosenessParams, JourneyParams, rules},
    reachability,
};
use crate::catalog::{Answer, Metric, Refusal, Solver, Task, Witness, builtin};

builtin!(
    Solver::new(
        "journey",
        "Optimal journeys by any of six criteria, in one pass over the contacts. Among the \
         optimal ones, its witness has the fewest steps.",
        &JOURNEY,
        solve_journey,
    )
    .metrics(&[HOPS])
);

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

builtin!(Solver::new(
    "reachability",
    "The reach of every vertex, by sweeps of 512 sources at once.",
    &REACHABILITY,
    solve_reachability,
));

fn solve_reachability(task: &Task) -> Result<Answer, Refusal> {
    let found = reachability(task.contacts()?, &rules(task)?);
    Ok(Answer::new()
        .with(PAIRS, found.pairs())
        .with(FULL_SOURCES, found.full_sources())
        .with(CONNECTED, found.is_connected())
        .with_per_vertex("reached", found.reached.iter().map(|&count| count as f64).collect()))
}

builtin!(Solver::new(
    "closeness",
    "The closeness of every vertex, by sweeps of up to 256 sources at once. By duration, every \
     contact must take time.",
    &CLOSENESS,
    solve_closeness,
));

fn solve_closeness(task: &Task) -> Result<Answer, Refusal> {
    let ClosenessParams { criterion } = task.params();
    let values =
        closeness(task.contacts()?, criterion, &rules(task)?).map_err(|error| match error {
            ClosenessError::ZeroDuration => Refusal::Invalid(error.to_string()),
            ClosenessError::TooLong => Refusal::Unsupported(error.to_string()),
        })?;
    Ok(summary([MEAN_CLOSENESS, MAX_CLOSENESS], &values).with_per_vertex("closeness", values))
}

builtin!(Solver::new(
    "betweenness",
    "The betweenness of every vertex, by sweeps of 16 sources at once. It counts up to 10³⁰⁰ \
     optimal walks between two vertices.",
    &BETWEENNESS,
    solve_betweenness,
));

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
