//! Fits a stochastic temporal graph to recorded contacts, and compares the arrivals of the two.

use rand::RngExt;

use super::{EXPECTED_ARRIVAL, Sampling, check, paper, recording::Recording, sample_arrival};
use crate::{
    catalog::{Answer, Bounds, Kind, Metric, Needs, Problem, Refusal, Solver, Task, builtin},
    graph::Span,
    params,
};

params! {
    pub(super) struct Calendar {
        /// The length of one day of the model, in the file's times.
        day: Span;
        /// Whether to leave out the days without any contact, such as nights.
        skip_idle: bool = true;
        /// The number of evenly spaced days to set out on.
        starts: u32 = 32 => Bounds::at_least(1.0).at_most(1e5);
    }
}

params! {
    struct Fit {
        /// The days that an edge of the model remembers.
        memory: u32 = 0 => Bounds::at_least(0.0).at_most(1.0);
        /// The samples to draw from the model for each start.
        samples: u64 = 32 => Bounds::at_least(1.0);
    }
}

pub(super) const OBSERVED_ARRIVAL: Metric = Metric::new(
    "observed_arrival",
    "The mean days that the foremost journey really takes. The recording repeats after its end.",
)
.unit("days");
pub(super) const DAYS: Metric = Metric::new("days", "The length of the recording.").unit("days");

static PROBLEM: Problem = Problem::new(
    "predicted-arrival",
    "How long a model of recorded contacts expects the foremost journey to take, beside how long \
     it takes in the recording. Both are means over the same starting days. The checker \
     recomputes `observed_arrival` and `days`, and holds the prediction to one hop a day. A \
     prediction has no certificate, so its level of checking is `no`.",
    &[Kind::Contacts],
    &[EXPECTED_ARRIVAL, OBSERVED_ARRIVAL, DAYS],
)
.params::<Calendar>()
.needs(Needs::SourceAndTarget)
.graded_checker(check::predicted);

builtin!(
    Solver::new(
        "arrival-fitted",
        "Fits memoryless or Markovian edges to recorded contacts, and samples their arrival. Each \
         edge gets its own maximum-likelihood chances, and starts from its real history. The \
         result is a mean of samples, with no interval.",
        &PROBLEM,
        solve,
    )
    .source(paper!("§2; the fit is this project's own"))
    .params::<Fit>()
    .random()
);

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let (source, target) = (task.source()?, task.target()?);
    let (Calendar { day, skip_idle, starts }, Fit { memory, samples }) =
        (task.params(), task.params());
    let recording = Recording::of(task, day, skip_idle)?;
    let mut rng = task.rng();
    let (mut expected, mut observed) = (0.0, 0.0);
    for number in 0..u128::from(starts) {
        let start = number * recording.length / u128::from(starts);
        let (model, sampling) = (recording.fit(memory > 0, start), Sampling::samples(samples));
        expected +=
            sample_arrival(&model, source, target, sampling, rng.random())?.expected_arrival;
        observed += recording.arrival(source, target, start);
    }
    Ok(Answer::new()
        .with(EXPECTED_ARRIVAL, expected / f64::from(starts))
        .with(OBSERVED_ARRIVAL, observed / f64::from(starts))
        .with(DAYS, recording.length as f64))
}
