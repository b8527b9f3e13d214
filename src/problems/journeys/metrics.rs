//! The metrics and the curve that the checkers verify.

use tempolab_core::{
    catalog::{Curve, Instance, Metric},
    graph::{Clock, Contacts, timetable::Timetable},
    value::Value,
};

use super::Criterion;

pub(super) const OPTIMUM: Metric = Metric::new(
    "optimum",
    "The best value of a journey to the target, if the instance has one. With no journey it is \
     `inf`, or `-inf` for `latest`.",
);
pub(super) const ARRIVAL: Metric = Metric::new(
    "arrival",
    "The earliest time at the target, if the instance has one. It is `inf` if no journey arrives, \
     and `-inf` if the target is the source.",
);
pub(super) const REACHED: Metric =
    Metric::new("reached", "The vertices that the source reaches, itself included.");
pub(super) const HOPS: Metric = Metric::new(
    "hops",
    "The steps of the journey to the target. On a timetable, these are its rides.",
);

pub(super) const PAIRS: Metric =
    Metric::new("pairs", "The ordered pairs of distinct vertices that a journey joins.");
pub(super) const FULL_SOURCES: Metric =
    Metric::new("full_sources", "The vertices that reach all others.");
pub(super) const CONNECTED: Metric =
    Metric::new("connected", "Whether every vertex reaches all others.");

pub(super) const MEAN_CLOSENESS: Metric =
    Metric::new("mean_closeness", "The mean closeness of a vertex.");
pub(super) const MAX_CLOSENESS: Metric =
    Metric::new("max_closeness", "The greatest closeness of a vertex.");

pub(super) const MEAN_BETWEENNESS: Metric =
    Metric::new("mean_betweenness", "The mean betweenness of a vertex.");
pub(super) const MAX_BETWEENNESS: Metric =
    Metric::new("max_betweenness", "The greatest betweenness of a vertex.");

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

    /// The best of some values.
    pub(super) fn best(self, values: impl Iterator<Item = i128>) -> Option<i128> {
        if self == Self::Latest { values.max() } else { values.min() }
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

/// The time from which the curve [`SPREAD`] counts.
pub(super) fn start_of_spread(instance: &Instance, network: &Contacts) -> f64 {
    let first = network.lifetime().map(|(first, _)| first);
    let start = instance.timetable().map(Timetable::begins).or(first);
    start.map_or(0.0, |time| network.clock().real(time))
}

pub(super) const SPREAD: Curve = Curve::new(
    "spread",
    "The vertices reached by each time. On a timetable, times count from the start of the day.",
    "time since the first contact",
    "vertices reached",
);
