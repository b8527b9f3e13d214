//! `on-time`: a sweep outwards from the target, on blocks of times.

mod arc;
mod floor;
mod horizon;
mod node;
mod state;

pub(crate) use state::Approaches;
use {node::Node, state::Sweep};

use tempolab_core::{
    catalog::{Answer, Refusal, Solver, Task},
    graph::{Distribution, TravelTimes, kernel::Kernel, search::dijkstra},
};

use super::{OnTime, OnTimeQuery, Policy, policy::Choices, problem::PROBLEM};
use crate::{ARRIVAL, TooLarge, mean_times, survival::Survival};

/// A probability this small is taken for 0.
const NEGLIGIBLE: f64 = 1e-12;

/// The best chances of arriving on time, for a traveller who may adapt the route on the way.
///
/// It solves Equation (2) of Parmentier and Meunier vertex by vertex, 64 times at once. It works
/// out a vertex's chance only where that is more than 10⁻¹² from both 0 and 1, and where a trip
/// from the source can have that much time left, so errors are of that order for each arc of a
/// route. For m arcs of support k and w such times, it typically takes O(m·k·w) time, and holds w
/// values for each vertex whose chance may still change. It runs on rayon's threads, and gives the
/// same result on any number of them.
///
/// # Errors
/// If those values do not fit in memory.
///
/// ```
/// use tempolab::{graph::*, problems::risk::{OnTimeQuery, on_time}};
///
/// // After a first arc that takes 1 or 3, there is a sure way and a gamble.
/// let coin = |a, b| Distribution::from_points(&[(a, 0.5), (b, 0.5)]);
/// let graph = Graph::from_pairs([(0, 1), (1, 2), (1, 2)], true);
/// let network = TravelTimes::new(graph, vec![coin(1, 3), coin(4, 4), coin(1, 9)], vec![0.0; 3]);
/// let query = OnTimeQuery::new(Vertex::new(0), Vertex::new(2)).with_policy();
/// let chances = on_time(&network, query)?;
/// assert_eq!(chances.probability(5), Some(0.75));
/// assert_eq!(chances.policy().unwrap().arc(Vertex::new(1), 2), Some(Edge::new(2)));
/// # Ok::<(), tempolab::problems::risk::TooLarge>(())
/// ```
pub fn on_time(network: &TravelTimes, query: OnTimeQuery) -> Result<OnTime, TooLarge> {
    on_time_with(Kernel::fastest(), network, query)
}

pub(crate) fn on_time_with(
    kernel: Kernel,
    network: &TravelTimes,
    query: OnTimeQuery,
) -> Result<OnTime, TooLarge> {
    let OnTimeQuery { source, target, budget, policy } = query;
    let graph = network.graph();
    let ((outgoing, incoming), means) =
        &rayon::join(|| (graph.outgoing(), graph.incoming()), || mean_times(network));
    let quickest = &dijkstra(incoming, target, |arc| means[arc]);
    if quickest.distance[source].is_infinite() {
        let policy = policy.then(|| Policy::of(graph.vertices().map(|_| Choices::default())));
        return Ok(OnTime { late: Survival::never(), budget, policy });
    }
    let approaches = Approaches { network, outgoing, incoming, quickest };
    let horizons = horizon::for_trip(approaches, source, budget);
    let sweep = Sweep::new(kernel, approaches, |vertex| horizons[vertex], NEGLIGIBLE, policy);
    let mut nodes = sweep.run(|vertex| vertex == source)?;
    let policy = policy.then(|| {
        Policy::of(nodes.iter_mut().filter_map(|node| node.choices.take().map(|boxed| *boxed)))
    });
    let mut late = nodes.swap_remove(source.index()).trace.into_survival();
    if budget.is_none() {
        // The source's horizon leaves only a negligible chance beyond it.
        late.values.push(0.0);
    }
    Ok(OnTime { late, budget, policy })
}

/// The bound Z of every vertex that has a path to the target. A chance of being late that is
/// `negligible` is taken for 0, which only makes a bound earlier.
pub(crate) fn stochastic_bounds(
    approaches: Approaches,
    negligible: f64,
) -> Result<Vec<Option<Distribution>>, TooLarge> {
    let sweep = Sweep::new(Kernel::fastest(), approaches, |_| usize::MAX, negligible, false);
    let bound =
        |Node { trace, .. }| trace.span().map(|_| trace.into_survival().into_distribution());
    Ok(sweep.run(|_| true)?.into_iter().map(bound).collect())
}

pub(crate) fn solver() -> Solver {
    Solver::new(
        "on-time",
        "A sweep outwards from the target, with vector code. It leaves out the states that cannot \
         change the source's chance by more than 10⁻¹² each.",
        &PROBLEM,
        solve,
    )
    .source("Parmentier and Meunier, Stochastic shortest paths and risk measures, Equation (2)")
    .curves(&[ARRIVAL])
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    Ok(on_time(task.travel_times()?, OnTimeQuery::of(task)?)?.answer(task))
}
