//! Fits a stochastic temporal graph to recorded contacts, and compares the arrivals of the two.

use rand::RngExt;
use tempolab_core::{
    catalog::{Answer, Bounds, Refusal, Solver, Task},
    params,
};

use super::{
    Sampling,
    metrics::{DAYS, EXPECTED_ARRIVAL, OBSERVED_ARRIVAL},
    problem::{PREDICTED_ARRIVAL, paper},
    question::Calendar,
    recording::Recording,
    sample_arrival,
};

params! {
    struct Fit {
        /// The days that an edge of the model remembers.
        memory: u32 = 0 => Bounds::at_least(0.0).at_most(1.0);
        /// The samples to draw from the model for each start.
        samples: u64 = 32 => Bounds::at_least(1.0);
    }
}

pub(crate) fn solver() -> Solver {
    Solver::new(
        "arrival-fitted",
        "Fits memoryless or Markovian edges to recorded contacts, and samples their arrival. Each \
         edge gets its own maximum-likelihood chances, and starts from its real history. The \
         result is a mean of samples, with no interval.",
        &PREDICTED_ARRIVAL,
        solve,
    )
    .source(paper!("§2; the fit is this project's own"))
    .params::<Fit>()
    .random()
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let source = task.source()?;
    let target = task.target()?;
    let Calendar { day, skip_idle, starts } = task.params();
    let Fit { memory, samples } = task.params();
    let recording = Recording::of(task, day, skip_idle)?;
    let mut rng = task.rng();
    let mut expected = 0.0;
    let mut observed = 0.0;
    for number in 0..u128::from(starts) {
        let start = number * recording.length / u128::from(starts);
        let model = recording.fit(memory > 0, start);
        let sampling = Sampling::samples(samples);
        expected +=
            sample_arrival(&model, source, target, sampling, rng.random())?.expected_arrival;
        observed += recording.arrival(source, target, start);
    }
    Ok(Answer::new()
        .with(EXPECTED_ARRIVAL, expected / f64::from(starts))
        .with(OBSERVED_ARRIVAL, observed / f64::from(starts))
        .with(DAYS, recording.length as f64))
}
