//! The approximation scheme for series-parallel graphs.

mod decomposition;
mod law;

use tempolab_core::{
    catalog::{Answer, Bounds, Metric, Refusal, Solver, Task},
    graph::{RandomEdges, Vertex},
    params,
};

use self::{
    decomposition::{Composition, Instruction, decompose},
    law::{Algebra, Law},
};
use super::{
    Unsupported,
    metrics::{BEST_PATH, EXPECTED_ARRIVAL, HORIZON, LOWER, SURVIVAL, TAIL, UPPER},
    problem::{ARRIVAL, paper},
    routes::Routes,
    unsupported::Cap,
};

/// Days up to here are exact as floats.
const LAST_DAY: Cap = Cap::new(1 << 53, "days to the horizon");

/// Where [`series_parallel_arrival`] cuts off the sum of P(X ≥ i).
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Cutoff {
    /// At τ = w*·(ln(w*/ε) + 1), for an additive error below this ε, which is in (0, 1].
    Error(f64),
    /// After this day, which is at least 1.
    Day(u64),
}

/// The result of [`series_parallel_arrival`]. Its bounds hold up to round-off.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct TruncatedArrival {
    /// The sum of P(X ≥ i) up to the horizon, which is at most the expected arrival.
    pub lower: f64,
    /// A value that is at least the expected arrival.
    pub upper: f64,
    /// The last day of the sum (τ).
    pub horizon: u64,
    /// The least expected arrival along any one path (w*).
    pub best_path: f64,
    /// The probability of arriving after the horizon.
    pub tail: f64,
    /// Days i with P(X ≥ i), where that is neither 1 nor negligible.
    pub survival: Vec<(f64, f64)>,
    /// The probabilities that were computed.
    pub work: u64,
}

/// Bounds on the expected foremost arrival in a memoryless series-parallel graph, directed or not.
///
/// It finds the decomposition, and then the arrival's distribution up to a horizon τ: series
/// composition convolves, and parallel composition multiplies survival functions. Takes
/// O(m·τ·log τ + m·log m) time. These are Theorems 11 and 12 of Akrida et al.
///
/// ```
/// use tempolab::graph::{EdgeLaw, Graph, RandomEdges, Vertex};
/// use tempolab::problems::arrival::{Cutoff, series_parallel_arrival};
///
/// let triangle = Graph::from_pairs([(0, 1), (1, 2), (0, 2)], false);
/// let network = RandomEdges::new(triangle, vec![EdgeLaw::memoryless(0.5); 3]);
/// let source = Vertex::new(0);
/// let target = Vertex::new(2);
/// let sum = series_parallel_arrival(&network, source, target, Cutoff::Error(0.1)).unwrap();
/// assert!(sum.lower <= 16.0 / 9.0 && 16.0 / 9.0 <= sum.upper && sum.upper - sum.lower < 0.1);
/// ```
///
/// # Errors
/// If an edge has memory, the graph is not series-parallel, or one distribution spans more than
/// 2²⁴ days or all of them more than 2³⁰.
///
/// # Panics
/// If the cutoff is outside its range.
pub fn series_parallel_arrival(
    network: &RandomEdges,
    source: Vertex,
    target: Vertex,
    cutoff: Cutoff,
) -> Result<TruncatedArrival, Unsupported> {
    let routes = Routes::new(network, source, target);
    if let Some(arrival) = routes.trivial_arrival() {
        return Ok(TruncatedArrival {
            lower: arrival,
            upper: arrival,
            horizon: 0,
            best_path: arrival,
            tail: f64::from(arrival.is_infinite()),
            survival: Vec::new(),
            work: 0,
        });
    }
    routes.require_memoryless()?;
    let instructions = decompose(&routes)?;
    let best_path = Unsupported::unless_finite(routes.quickest_paths().distance[target])?;
    let horizon = match cutoff {
        Cutoff::Error(epsilon) if 0.0 < epsilon && epsilon <= 1.0 => {
            (best_path * (libm::log(best_path / epsilon) + 1.0)).ceil() as u64
        }
        Cutoff::Day(day @ 1..) => day,
        _ => panic!("{cutoff:?} is out of range"),
    };
    LAST_DAY.admit(horizon)?;

    let mut algebra = Algebra::new(horizon);
    let law = evaluate(&instructions, &routes, &mut algebra)?;
    let lower = law.truncated_mean(horizon);
    let tail = law.beyond();
    // A flood that has not arrived by the horizon can still start afresh along the best path.
    let upper = lower + tail * best_path;
    let survival = law.survival();
    let work = algebra.work;
    Ok(TruncatedArrival { lower, upper, horizon, best_path, tail, survival, work })
}

fn evaluate(
    instructions: &[Instruction],
    routes: &Routes,
    algebra: &mut Algebra,
) -> Result<Law, Unsupported> {
    let mut stack = Vec::new();
    for &instruction in instructions {
        let mut pop = || stack.pop().expect("a composition follows its two pieces");
        let law = match instruction {
            Instruction::Push(edge) => algebra.geometric(routes.chance(edge)),
            Instruction::Compose(Composition::Series) => algebra.series(&pop(), &pop()),
            Instruction::Compose(Composition::Parallel) => algebra.parallel(&pop(), &pop()),
        };
        stack.push(law?);
    }
    Ok(stack.pop().expect("a decomposition has an edge"))
}

params! {
    struct Accuracy {
        /// The additive error to stay below (ε).
        epsilon: f64 = 1e-6 => Bounds::at_least(1e-12).at_most(1.0);
        /// The last day of the sum of P(arrival ≥ day) that gives the expected arrival. By default
        /// it is as late as `epsilon` calls for.
        horizon: Option<u64> => Bounds::at_least(1.0);
    }
}

const WORK: Metric = Metric::new("work", "The probabilities that were computed.");

pub(crate) fn solver() -> Solver {
    Solver::new(
        "arrival-series-parallel",
        "The expected arrival on a memoryless series-parallel graph, to within `epsilon`. It finds \
         the decomposition itself, and sums P(arrival ≥ day) up to a horizon. That sum is both \
         `expected_arrival` and `lower`. The true value lies between `lower` and `upper`, up to \
         round-off.",
        &ARRIVAL,
        solve,
    )
    .source(paper!("Theorems 11 and 12"))
    .params::<Accuracy>()
    .metrics(&[HORIZON, BEST_PATH, TAIL, WORK])
    .effort(&[HORIZON, WORK])
    .curves(&[SURVIVAL])
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let Accuracy { epsilon, horizon } = task.params();
    let cutoff = horizon.map_or(Cutoff::Error(epsilon), Cutoff::Day);
    let sum =
        series_parallel_arrival(task.random_edges()?, task.source()?, task.target()?, cutoff)?;
    Ok(Answer::new()
        .with(EXPECTED_ARRIVAL, sum.lower)
        .with(LOWER, sum.lower)
        .with(UPPER, sum.upper)
        .with(HORIZON, sum.horizon)
        .with(BEST_PATH, sum.best_path)
        .with(TAIL, sum.tail)
        .with(WORK, sum.work)
        .with_curve(SURVIVAL, sum.survival))
}
