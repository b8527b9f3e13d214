//! The four problems and their solvers, as the catalog has them.

use super::{
    ClosenessError, Criterion, Distance, Optimal, betweenness, check, closeness, journeys,
    question::{self, WithLimits, rules},
    reachability,
};
use crate::{
    catalog::{
        Answer, Kind, Metric, Needs, Problem, Refusal, Solver, Task, Witness, WitnessShape, builtin,
    },
    graph::Clock,
    params,
    value::Value,
};

params! {
    pub(super) struct JourneyParams {
        /// What to optimise: the arrival, the departure, the time between them, the steps, the sum of
        /// the travel times, or the sum of the waits between steps.
        criterion: Criterion = "foremost";
    }
}

pub(super) const OPTIMUM: Metric = Metric::new(
    "optimum",
    "The best value of a journey to the target, if the instance has one. With no journey it is \
     `inf`, or `-inf` for `latest`.",
);
pub(super) const REACHED: Metric =
    Metric::new("reached", "The vertices that the source reaches, itself included.");
pub(super) const HOPS: Metric = Metric::new("hops", "The steps of the journey to the target.");

static JOURNEY: Problem = Problem::new(
    "journey",
    "The best journey from the source to the target. The witness is that journey; the checker \
     replays it, and verifies `optimum` and `reached` by a search of its own. So every answer that \
     passes is checked as `optimal`.",
    &[Kind::Contacts],
    &[OPTIMUM, REACHED],
)
.params::<WithLimits<JourneyParams>>()
.validate(question::validate)
.vet(question::vet)
.needs(Needs::Source)
.witness(WitnessShape::Journey)
.with_travel_times()
.graded_checker(check::journey);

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

impl Criterion {
    /// An optimum as a metric, in the unit of the time stamps.
    pub(super) fn value(self, optimum: Option<i128>, clock: &Clock) -> Value {
        let Some(optimum) = optimum else {
            return Value::Real(if self == Self::Latest {
                f64::NEG_INFINITY
            } else {
                f64::INFINITY
            });
        };
        match (self, i64::try_from(optimum)) {
            (Self::Shortest, Ok(hops)) => hops.into(),
            (Self::Foremost | Self::Latest, Ok(time)) => clock.value(time),
            (_, Ok(ticks)) => clock.length(ticks).value(),
            (_, Err(_)) => Value::Real(optimum as f64 * clock.length(1).real()),
        }
    }

    /// The optimum from a vertex to itself.
    pub(super) fn of_staying(self) -> Value {
        match self {
            Self::Foremost => Value::Real(f64::NEG_INFINITY),
            Self::Latest => Value::Real(f64::INFINITY),
            _ => 0.into(),
        }
    }
}

pub(super) const PAIRS: Metric =
    Metric::new("pairs", "The ordered pairs of distinct vertices that a journey joins.");
pub(super) const FULL_SOURCES: Metric =
    Metric::new("full_sources", "The vertices that reach all others.");
pub(super) const CONNECTED: Metric =
    Metric::new("connected", "Whether every vertex reaches all others.");

static REACHABILITY: Problem = Problem::new(
    "reachability",
    "Which vertices reach which. Each vertex has the value `reached`: the vertices that it \
     reaches, itself included. The checker searches from every source of a small instance \
     (`optimal`), and from a sample of a large one (`no`).",
    &[Kind::Contacts],
    &[PAIRS, FULL_SOURCES, CONNECTED],
)
.params::<WithLimits<()>>()
.validate(question::validate)
.vet(question::vet)
.with_travel_times()
.graded_checker(check::reachability);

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

params! {
    pub(super) struct ClosenessParams {
        /// The distance: the fewest steps, or the least duration.
        criterion: Distance = "shortest";
    }
}

pub(super) const MEAN_CLOSENESS: Metric =
    Metric::new("mean_closeness", "The mean closeness of a vertex.");
pub(super) const MAX_CLOSENESS: Metric = Metric::new("max_closeness", "The greatest one.");

static CLOSENESS: Problem = Problem::new(
    "closeness",
    "Harmonic closeness. Each vertex s has the value `closeness`: the sum of 1 / d(s, v) over the \
     other vertices v. The checker searches from every source of a small instance (`optimal`), \
     and from a sample of a large one (`no`).",
    &[Kind::Contacts],
    &[MEAN_CLOSENESS, MAX_CLOSENESS],
)
.params::<WithLimits<ClosenessParams>>()
.validate(question::validate)
.vet(question::vet)
.with_travel_times()
.graded_checker(check::closeness);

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

params! {
    pub(super) struct BetweennessParams {
        /// The walks that count: those with the fewest steps, or those with the fewest among the
        /// first to arrive.
        criterion: Optimal = "shortest";
    }
}

pub(super) const MEAN_BETWEENNESS: Metric =
    Metric::new("mean_betweenness", "The mean betweenness of a vertex.");
pub(super) const MAX_BETWEENNESS: Metric = Metric::new("max_betweenness", "The greatest one.");

static BETWEENNESS: Problem = Problem::new(
    "betweenness",
    "Betweenness. Each vertex has the value `betweenness`: summed over ordered pairs of others, \
     the share of their optimal walks through it, where a walk counts once for each visit. It also \
     has `dependency`: what its own walks add to the betweenness of all others. The checker counts \
     the walks from every source of a small instance (`optimal`), and from a sample of a large one \
     (`no`).",
    &[Kind::Contacts],
    &[MEAN_BETWEENNESS, MAX_BETWEENNESS],
)
.params::<WithLimits<BetweennessParams>>()
.validate(question::validate)
.vet(question::vet)
.with_travel_times()
.graded_checker(check::betweenness);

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
