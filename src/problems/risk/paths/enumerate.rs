//! `risk-path-enumerate` and `risk-constrained-path-enumerate`: every elementary path in turn.

use tempolab_core::{
    catalog::{Answer, Refusal, Solver, Task},
    graph::{Distribution, Edge},
};

use super::{
    Route,
    metrics::PATHS,
    objective::Goal,
    problem::{BEST, CONSTRAINED},
    solvers::{answer, prepare},
};
use crate::{ARRIVAL, measure::Gauge};

const MOST_STEPS: usize = 2_000_000;
const MOST_PRODUCTS: usize = 4_000_000_000;

const HELP: &str = "Tries every elementary path, as a reference for small graphs. It gives up after \
                    two million partial paths, or 4·10⁹ products of probabilities.";

pub(crate) fn best_solver() -> Solver {
    Solver::new("risk-path-enumerate", HELP, &BEST, solve).metrics(&[PATHS]).curves(&[ARRIVAL])
}

pub(crate) fn constrained_solver() -> Solver {
    Solver::new("risk-constrained-path-enumerate", HELP, &CONSTRAINED, solve)
        .metrics(&[PATHS])
        .curves(&[ARRIVAL])
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let (objective, guide) = prepare(task, false)?;
    let network = guide.network;
    let gauge = Gauge::new(&objective.measure, guide.latest())?;
    let outgoing = &guide.outgoing;

    let mut best = None;
    let mut paths = 0_usize;
    let mut steps = 0;
    let mut products = 0;
    let mut on_path = vec![false; outgoing.vertex_count()];
    let mut arcs: Vec<Edge> = Vec::new();
    // For each vertex of the current path: the time to it, and its arcs that are still to be tried.
    let mut stack = vec![(guide.source, Distribution::certain(0), outgoing[guide.source].iter())];
    while let Some((vertex, time, untried)) = stack.last_mut() {
        on_path[*vertex] = true;
        if *vertex == guide.target {
            let cost = arcs.iter().fold(0.0, |cost, &arc| cost + network.cost(arc));
            let route =
                Route { arcs: arcs.clone(), time: time.clone(), risk: gauge.of(time), cost };
            paths += 1;
            if beats(&route, best.as_ref(), objective.goal, &gauge) {
                best = Some(route);
            }
        } else if let Some(link) = untried.find(|link| !on_path[link.vertex]) {
            steps += 1;
            products += time.masses().len() * network.time(link.edge).masses().len();
            if steps > MOST_STEPS || products > MOST_PRODUCTS {
                return Err(Refusal::Unsupported(format!(
                    "there are too many paths: it gave up after {steps} partial ones"
                )));
            }
            let time = time.plus(network.time(link.edge));
            stack.push((link.vertex, time, outgoing[link.vertex].iter()));
            arcs.push(link.edge);
            continue;
        }
        on_path[*vertex] = false;
        stack.pop();
        arcs.pop();
    }
    Ok(answer(&guide, &objective, best.as_ref()).with(PATHS, paths))
}

/// Whether `route` is feasible, and better than the `best` so far.
fn beats(route: &Route, best: Option<&Route>, goal: Goal, gauge: &Gauge) -> bool {
    match goal {
        Goal::LeastRisk => best.is_none_or(|best| route.risk < best.risk),
        Goal::LeastCost { limit } => {
            route.risk <= limit + gauge.measure.resolution(limit)
                && best.is_none_or(|best| route.cost < best.cost)
        }
    }
}
