//! The expected arrival as a mean of samples.
//!
//! An edge matters only from the day on which its tail is reached until it is next there, and what
//! it did before is independent of that day. So a sample is a shortest path under random waits, and
//! no empty day need be simulated. Three samplers share the work: [`Flood`] for common memoryless
//! edges, [`Sweep`] for rarer ones, and [`Search`] for everything else.

mod estimate;
mod flood;
mod lanes;
mod rare_outcomes;
mod search;
mod sweep;
#[cfg(test)]
mod tests;
mod waits;

pub use estimate::Estimate;
use rayon::prelude::*;

use tempolab_core::{
    catalog::{Answer, Bounds, Metric, Refusal, Rng, Solver, Task},
    graph::{RandomEdges, Vertex, random},
    params,
};

use self::{
    estimate::Moments, flood::Flood, rare_outcomes::RareOutcomes, search::Search, sweep::Sweep,
};
use super::{
    Unsupported,
    metrics::{EXPECTED_ARRIVAL, LOWER, SAMPLES, UPPER},
    problem::{ARRIVAL, paper},
    routes::Routes,
    unsupported::Cap,
};

/// The interval is looked at after multiples of this many samples.
const ROUND: u64 = 1024;
/// The most samples whose sums are held at once.
const LONGEST_ROUND: u64 = 1 << 22;
const MOST_SAMPLES: Cap = Cap::new(1 << 32, "samples");

/// When [`sample_arrival`] stops.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sampling {
    samples: Option<u64>,
    epsilon: Option<f64>,
    confidence: f64,
}

impl Sampling {
    /// After this many samples.
    ///
    /// # Panics
    /// If that is 0.
    pub fn samples(samples: u64) -> Self {
        assert!(samples > 0, "a mean needs a sample");
        Self { samples: Some(samples), epsilon: None, confidence: 0.95 }
    }

    /// Once the confidence interval shows a relative error of at most `epsilon`.
    ///
    /// # Panics
    /// Unless `epsilon` is positive.
    pub fn until(epsilon: f64) -> Self {
        assert!(epsilon > 0.0, "epsilon is positive");
        Self { samples: None, epsilon: Some(epsilon), confidence: 0.95 }
    }

    /// The same with another level of confidence than 0.95.
    ///
    /// # Panics
    /// Unless it is between 0 and 1.
    #[must_use]
    pub fn with_confidence(self, confidence: f64) -> Self {
        assert!(0.0 < confidence && confidence < 1.0, "a confidence is between 0 and 1");
        Self { confidence, ..self }
    }

    /// The number of samples to have drawn before the interval is looked at again. If that is the
    /// number drawn `so_far`, sampling is over.
    fn next_goal(self, so_far: &Moments, rare: RareOutcomes) -> Result<u64, Unsupported> {
        let limit = self.samples.unwrap_or(u64::MAX);
        let wanted = match self.epsilon {
            None => limit,
            Some(_) if so_far.count == 0 => ROUND,
            Some(epsilon) => match so_far.samples_for(epsilon, self.confidence, rare) {
                needed if needed <= so_far.count => so_far.count,
                needed => needed.checked_next_multiple_of(ROUND).unwrap_or(u64::MAX),
            },
        };
        MOST_SAMPLES.admit(wanted.min(limit))?;
        Ok(wanted.min(limit).min(so_far.count + LONGEST_ROUND))
    }
}

/// A way to draw arrivals.
trait Sampler: Sync {
    /// What a thread reuses from one sample to the next.
    type Workspace: Default;
    /// The samples that share a random stream and a thread. It divides [`ROUND`].
    const CHUNK: u64;

    /// Fills `arrivals` with independent samples, in any order.
    fn sample(
        &self,
        workspace: &mut Self::Workspace,
        rng: &mut Rng,
        arrivals: &mut [f64],
    ) -> Result<(), Unsupported>;
}

/// An estimate of the expected foremost arrival for edges of any memory, with a confidence interval.
///
/// A sample costs at most about one shortest-path search, however rare the edges are. The work is
/// spread over rayon's threads, and the result depends on `seed` alone. The interval is Student's,
/// widened by what an outcome too rare to be drawn could add: a long wait for an edge with memory,
/// or an early arrival. This is the estimator of Theorem 13 of Akrida et al.
///
/// ```
/// use tempolab::graph::{EdgeLaw, Graph, RandomEdges, Vertex};
/// use tempolab::problems::arrival::{Sampling, sample_arrival};
///
/// let path = Graph::from_pairs([(0, 1), (1, 2)], false);
/// let network = RandomEdges::new(path, vec![EdgeLaw::memoryless(1e-9); 2]);
/// let sampling = Sampling::until(0.01).with_confidence(0.999);
/// let estimate = sample_arrival(&network, Vertex::new(0), Vertex::new(2), sampling, 1).unwrap();
/// assert!(estimate.lower < 2e9 && 2e9 < estimate.upper);
/// ```
///
/// # Errors
/// If it would take more than 2³² samples, a wait overflows, or an edge with a long memory has to
/// be followed through more than 2²² changes.
pub fn sample_arrival(
    network: &RandomEdges,
    source: Vertex,
    target: Vertex,
    sampling: Sampling,
    seed: u64,
) -> Result<Estimate, Unsupported> {
    let routes = Routes::new(network, source, target);
    if let Some(arrival) = routes.trivial_arrival() {
        return Ok(Estimate::certain(arrival, 0));
    }
    let rare = RareOutcomes::of(&routes);
    let moments = if let Some(flood) = Flood::new(&routes) {
        draw(&flood, sampling, rare, seed)
    } else if let Some(sweep) = Sweep::new(&routes) {
        draw(&sweep, sampling, rare, seed)
    } else {
        draw(&Search::new(&routes), sampling, rare, seed)
    };
    Ok(moments?.estimate(sampling.confidence, rare))
}

fn draw<S: Sampler>(
    sampler: &S,
    sampling: Sampling,
    rare: RareOutcomes,
    seed: u64,
) -> Result<Moments, Unsupported> {
    const { assert!(ROUND.is_multiple_of(S::CHUNK)) };
    let mut total = Moments::default();
    loop {
        let goal = sampling.next_goal(&total, rare)?;
        if goal == total.count {
            return Ok(total);
        }
        let chunk = |workspace: &mut S::Workspace, number: u64| {
            let mut arrivals = vec![0.0; S::CHUNK.min(goal - number * S::CHUNK) as usize];
            sampler.sample(workspace, &mut random::stream(seed, number), &mut arrivals)?;
            Moments::of(&arrivals)
        };
        let numbers = (total.count / S::CHUNK..goal.div_ceil(S::CHUNK)).into_par_iter();
        let chunks: Vec<_> = numbers.map_init(Default::default, chunk).collect::<Result<_, _>>()?;
        total = chunks.into_iter().fold(total, Moments::merge);
        if total.mean.is_infinite() {
            return Ok(total);
        }
    }
}

params! {
    struct Effort {
        /// The number of samples to draw. With `epsilon`, it is the most to draw.
        samples: Option<u64> => Bounds::at_least(1.0);
        /// The relative error at which to stop (ε). If neither it nor `samples` is given, it is 0.01.
        epsilon: Option<f64> => Bounds::above(0.0).below(1.0);
        /// The confidence of the interval from `lower` to `upper`.
        confidence: f64 = 0.95 => Bounds::at_least(0.5).at_most(0.999_999_999);
    }
}

const STANDARD_ERROR: Metric =
    Metric::new("standard_error", "The estimated standard deviation of the mean.").unit("days");
const THEOREM_STEPS: Metric = Metric::new(
    "theorem_steps",
    "With `epsilon`: Theorem 13's bound m·n^(5c+8)·ln(n/ε)/ε⁴, for the least c ≥ 1 that it allows.",
);

pub(crate) fn solver() -> Solver {
    Solver::new(
        "arrival-monte-carlo",
        "An estimate of the expected arrival for any memory, with a confidence interval. It draws \
         `samples` arrivals, or as many as `epsilon` needs. A sample is one shortest-path search, \
         however rare the edges are. The interval allows for outcomes that are too rare to be \
         drawn. So an instance with rare but long waits takes many samples, and the solver refuses \
         one that takes over 2³². If each route has an edge that may never return, `upper` is \
         `inf`.",
        &ARRIVAL,
        solve,
    )
    .source(paper!("Theorem 13"))
    .params::<Effort>()
    .metrics(&[STANDARD_ERROR, THEOREM_STEPS])
    .effort(&[STANDARD_ERROR, THEOREM_STEPS])
    .random()
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let Effort { samples, epsilon, confidence } = task.params();
    let epsilon = if samples.is_none() { epsilon.or(Some(0.01)) } else { epsilon };
    let network = task.random_edges()?;
    let source = task.source()?;
    let target = task.target()?;
    let sampling = Sampling { samples, epsilon, confidence };
    let estimate = sample_arrival(network, source, target, sampling, task.seed())?;
    let answer = Answer::new()
        .with(EXPECTED_ARRIVAL, estimate.expected_arrival)
        .with(LOWER, estimate.lower)
        .with(UPPER, estimate.upper)
        .with(SAMPLES, estimate.samples)
        .with(STANDARD_ERROR, estimate.standard_error)
        .with_some(THEOREM_STEPS, epsilon.map(|epsilon| theorem_steps(network, epsilon)));

    let error = estimate.upper - estimate.expected_arrival;
    Ok(if error == f64::INFINITY && estimate.standard_error.is_finite() {
        answer.with_remark(
            "every sample arrived, but each route has an edge that may never return, so the \
             interval has no upper end and the true expectation may be infinite",
        )
    } else if epsilon.is_some_and(|epsilon| error > epsilon * estimate.lower) {
        answer.with_remark("`samples` ran out before `epsilon` was met")
    } else {
        answer
    })
}

/// Infinite if some chance is 0, which the theorem does not cover.
fn theorem_steps(network: &RandomEdges, epsilon: f64) -> f64 {
    let graph = network.graph();
    let chances = graph.edges().flat_map(|(edge, ..)| network.law(edge).table());
    let n = graph.vertex_count() as f64;
    let m = graph.edge_count() as f64;
    let n_to_the_c = chances.fold(n, |most, chance| chance.recip().max(most));
    let power = libm::pow;
    m * power(n_to_the_c, 5.0) * power(n, 8.0) * libm::log(n / epsilon) / power(epsilon, 4.0)
}
