//! What the path solvers share: their switches, their metrics and their picture.

use std::time::Instant;

use tempolab_core::{
    catalog::{Answer, Drawing, Ink, Metric, Problem, Refusal, Solver, Stroke, Task, Witness},
    graph::{Distribution, search::dijkstra},
    params,
};

use super::{
    Route, Speedups,
    guide::Guide,
    metrics::{
        BOUND_EXCESS, BOUND_RISK, COST, DEADLINE, HOPS, LEAST_MEAN_RISK, LIMIT, PARALLEL_ARCS,
        PATH_MEAN, RISK,
    },
    objective::{Goal, Objective},
    search::search,
};
use crate::{ARRIVAL, RiskMeasure, measure::Gauge, parallel_numbers, survival::Survival};

params! {
    struct Switches {
        /// Whether to add the stochastic lower bound of §4 to a label's time.
        bounds: bool = true;
        /// Whether to take the most promising label first (§5.3.1, §6.3.1), or the oldest.
        keys: bool = true;
        /// Whether to complete each label by known paths (§5.3.2, §6.3.2).
        upper_bounds: bool = true;
        /// Whether to collect those paths as the paper does, while the algorithm of §4.3 runs.
        /// Otherwise they come from a few trees of shortest paths, which is far quicker.
        path_lists: bool = false;
        /// Whether to drop a label when one that was expanded at its vertex is no worse. This is
        /// not in the paper.
        dominance: bool = true;
    }
}

const CREATED: Metric = Metric::new("labels_created", "The labels made.");
const EXPANDED: Metric = Metric::new("labels_expanded", "The labels extended along their arcs.");
const BOUNDS_TIME: Metric = Metric::seconds("bounds_time", "Elapsed time of the lower bounds.");
const SEARCH_TIME: Metric =
    Metric::seconds("search_time", "Elapsed time of the search, with its upper bounds.");

/// A solver that runs the labelling algorithm.
pub(super) fn labelling(
    name: &'static str,
    help: &'static str,
    problem: &'static Problem,
) -> Solver {
    Solver::new(name, help, problem, solve)
        .params::<Switches>()
        .metrics(&[
            CREATED,
            EXPANDED,
            BOUNDS_TIME,
            SEARCH_TIME,
            HOPS,
            PATH_MEAN,
            LEAST_MEAN_RISK,
            BOUND_RISK,
            BOUND_EXCESS,
        ])
        .effort(&[CREATED, EXPANDED, BOUNDS_TIME, SEARCH_TIME])
        .curves(&[ARRIVAL])
        .picture(draw)
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let Switches { bounds, keys, upper_bounds, path_lists, dominance } = task.params();
    let speedups = Speedups { bounds, keys, upper_bounds, path_lists, dominance };
    let started = Instant::now();
    let (objective, guide) = prepare(task, bounds)?;
    let bounds_time = started.elapsed();
    let gauge = Gauge::new(&objective.measure, guide.latest())?;
    let routing = search(&guide, &gauge, objective.goal, speedups)?;
    let search_time = started.elapsed() - bounds_time;

    let route = routing.route.as_ref();
    let bound = guide.bound(guide.source);
    let least_mean_risk = if guide.leads_to_target(guide.source) {
        Some(Route::along(guide.network, &gauge, guide.path_in(&guide.quickest)).risk)
    } else {
        None
    };
    Ok(answer(&guide, &objective, route)
        .with(CREATED, routing.labels_created)
        .with(EXPANDED, routing.labels_expanded)
        .with(BOUNDS_TIME, bounds_time.as_secs_f64())
        .with(SEARCH_TIME, search_time.as_secs_f64())
        .with_some(HOPS, route.map(|route| route.arcs.len()))
        .with_some(PATH_MEAN, route.map(|route| route.time.mean()))
        .with_some(LEAST_MEAN_RISK, least_mean_risk)
        .with_some(BOUND_RISK, bound.map(|bound| gauge.of(bound)))
        .with_some(BOUND_EXCESS, route.zip(bound).map(|(route, bound)| excess(&route.time, bound))))
}

/// The task's objective and guide. The guide has the stochastic lower bounds if `bounds` asks for
/// them, or if the objective depends on them.
pub(super) fn prepare<'a>(
    task: &Task<'a>,
    bounds: bool,
) -> Result<(Objective, Guide<'a>), Refusal> {
    let mut objective = Objective::of(task);
    let network = task.travel_times()?;
    let ends = [task.source()?, task.target()?];
    let guide = Guide::new(network, ends, &objective.measure, bounds || objective.is_relative())?;
    objective.settle(&guide);
    Ok((objective, guide))
}

/// The problem's metrics, the witness and the curve.
pub(super) fn answer(guide: &Guide, objective: &Objective, route: Option<&Route>) -> Answer {
    let mut answer = Answer::new()
        .with(RISK, route.map_or(f64::INFINITY, |route| route.risk))
        .with(COST, route.map_or(f64::INFINITY, |route| route.cost));
    if guide.leads_to_target(guide.source) || !objective.is_relative() {
        if let RiskMeasure::Late { deadline } = objective.measure {
            answer = answer.with(DEADLINE, deadline);
        }
        if let Goal::LeastCost { limit } = objective.goal {
            answer = answer.with(LIMIT, limit);
        }
    }
    let Some(Route { arcs, time, risk, .. }) = route else { return answer };
    let finest = objective.measure.resolution(0.0);
    if 0.0 < *risk && *risk <= finest {
        answer = answer.with_remark(format!(
            "the search does not tell chances apart that are within {finest:e} of each other, so \
             another path may have less risk"
        ));
    }
    let graph = guide.network.graph();
    let numbers = parallel_numbers(graph);
    if arcs.iter().any(|&arc| numbers[arc] > 0) {
        let listed: Vec<_> = arcs.iter().map(|&arc| numbers[arc].to_string()).collect();
        answer = answer.with(PARALLEL_ARCS, listed.join(","));
    }
    let vertices = [guide.source].into_iter().chain(arcs.iter().map(|&arc| graph.ends(arc).1));
    answer
        .with_curve(ARRIVAL, Survival::of(time).curve(usize::MAX))
        .with_witness(Witness::Path(vertices.collect()))
}

/// The most by which the distribution function of `time` exceeds that of `bound`.
fn excess(time: &Distribution, bound: &Distribution) -> f64 {
    let time = Survival::of(time);
    let bound = Survival::of(bound);
    (time.least..=time.greatest()).map(|t| bound.at(t) - time.at(t)).fold(0.0, f64::max)
}

fn draw(task: &Task, answer: &Answer) -> Result<Drawing, Refusal> {
    let network = task.travel_times()?;
    let source = task.source()?;
    let mut drawing = Drawing::of_answer(task.instance(), answer);
    let tree =
        dijkstra(&network.graph().incoming(), task.target()?, |arc| network.time(arc).mean());
    let vertices = [source].into_iter().chain(tree.links_to_root(source).map(|link| link.vertex));
    let through = vertices.map(|vertex| drawing.dots[vertex].at).collect();
    drawing.strokes.push(Stroke::new(through, Ink::Accent(4), 9.0));
    drawing.caption =
        "The blue line is the chosen path; the wide amber one has the least mean.".to_owned();
    Ok(drawing)
}
