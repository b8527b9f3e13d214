//! The five problems, as the catalog has them.

use tempolab_core::catalog::{Kind, Metric, Needs, Problem, WitnessShape};

use super::{
    check,
    metrics::{
        ARRIVAL, CONNECTED, FULL_SOURCES, MAX_BETWEENNESS, MAX_CLOSENESS, MEAN_BETWEENNESS,
        MEAN_CLOSENESS, OPTIMUM, PAIRS, REACHED,
    },
    question::{
        self, BetweennessParams, ClosenessParams, ForemostParams, JourneyParams, WithLimits,
    },
};

pub(super) static JOURNEY: Problem = Problem::new(
    "journey",
    "The best journey from the source to the target. The witness is that journey; the checker \
     replays it, counts its `hops`, and verifies `optimum` and `reached` by a search of its own. So \
     every answer that passes is checked as `optimal`. Without a target, an answer may have only \
     `reached`. On a GTFS feed, a journey is one that a rider can make, and a step is a ride.",
    &[Kind::Contacts],
    &[OPTIMUM, REACHED],
)
.params::<WithLimits<JourneyParams>>()
.validate(question::validate)
.precheck(question::precheck)
.needs(Needs::Source)
.witness(WitnessShape::Journey)
.with_timetables()
.checker(check::journey);

pub(super) static FOREMOST: Problem = Problem::new(
    "foremost",
    "The earliest arrival from a source that is there before every time stamp. The witness is a \
     journey to the target; the checker replays it, counts its `hops`, and verifies `arrival`, \
     `reached` and each point of the curve `spread` by a scan of its own. So every answer that \
     passes is checked as `optimal`. Without a target, an answer may have only `reached` and the \
     curve.",
    &[Kind::Contacts],
    &[ARRIVAL, REACHED],
)
.params::<ForemostParams>()
.defaults_with_travel_times(&[("strict", "false")])
.needs(Needs::Source)
.witness(WitnessShape::Journey)
.with_timetables()
.checker(check::foremost);

pub(super) static REACHABILITY: Problem = Problem::new(
    "reachability",
    "Which vertices reach which. Each vertex has the value `reached`: the vertices that it \
     reaches, itself included. The checker searches from every source of a small instance \
     (`optimal`), and from a sample of a large one (`partly`).",
    &[Kind::Contacts],
    &[PAIRS, FULL_SOURCES, CONNECTED],
)
.per_vertex(&[Metric::new("reached", "The vertices that it reaches, itself included.")])
.params::<WithLimits<()>>()
.validate(question::validate)
.precheck(question::precheck)
.with_timetables()
.without_witness()
.checker(check::reachability);

pub(super) static CLOSENESS: Problem = Problem::new(
    "closeness",
    "Harmonic closeness. Each vertex s has the value `closeness`: the sum of 1 / d(s, v) over the \
     other vertices v. The checker searches from every source of a small instance (`optimal`), \
     and from a sample of a large one (`partly`).",
    &[Kind::Contacts],
    &[MEAN_CLOSENESS, MAX_CLOSENESS],
)
.per_vertex(&[Metric::new("closeness", "Its closeness.")])
.params::<WithLimits<ClosenessParams>>()
.validate(question::validate)
.precheck(question::precheck)
.with_timetables()
.without_witness()
.checker(check::closeness);

pub(super) static BETWEENNESS: Problem = Problem::new(
    "betweenness",
    "Betweenness. Each vertex has the value `betweenness`: summed over ordered pairs of others, \
     the share of their optimal walks through it, where a walk counts once for each visit. It also \
     has `dependency`: what its own walks add to the betweenness of all others. The checker counts \
     the walks from every source of a small instance (`optimal`), and from a sample of a large one \
     (`partly`).",
    &[Kind::Contacts],
    &[MEAN_BETWEENNESS, MAX_BETWEENNESS],
)
.per_vertex(&[
    Metric::new("betweenness", "Its betweenness."),
    Metric::new("dependency", "What its own walks add to the betweenness of all others."),
])
.params::<WithLimits<BetweennessParams>>()
.validate(question::validate)
.precheck(question::precheck)
.with_travel_times()
.without_witness()
.checker(check::betweenness);
