//! `explore-subtrees`: k + 1 agents race round subtrees, and the explorer follows the winner.

use tempolab_core::{
    catalog::{Answer, Metric, Refusal, Solver, Task},
    graph::{Snapshots, Time, Vertex},
};

use super::{
    Backbone, Exploration, Obstacle,
    explorer::Explorer,
    flood::{Hop, Snapshot},
    problem::PROBLEM,
    setting::{Plan, Schedule, Setting},
};

/// A subtree, as its closed depth-first tour.
type Tour = Vec<Hop>;

/// What [`subtrees`] did.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SubtreeRun {
    /// The schedule.
    pub exploration: Exploration,
    /// The races that it took.
    pub rounds: usize,
}

/// An exploration in O(k log n) rounds of at most Δ + 2n days, if every snapshot is
/// `k`-edge-deficient.
///
/// What is left of the backbone is kept as k + 1 subtrees that share no edge and differ in size by
/// a factor of 3 at most. In a round an agent tours each. No snapshot blocks them all, so one soon
/// finishes, and its subtree is done. The last k edges are visited by foremost walks. A round takes
/// O(m + n log n) time, and O(k) for each day.
///
/// With a `delta`, each round sets that many days aside to reach the winner's root. Without, the
/// race starts as soon as the explorer could be anywhere, and nothing is toured in vain.
///
/// The method is from Erlebach and Spooner, "Exploration of k-edge-deficient temporal graphs", as
/// §1.2 of Lahtin and Zamaraev outlines it.
///
/// ```
/// use tempolab::{graph::{Edge, Graph, Snapshots, Vertex}, problems::exploration::*};
///
/// let cycle = Graph::from_pairs((0..9).map(|v| (v, (v + 1) % 9)), false);
/// let network = Snapshots::new(cycle, 200, |day, gone| gone.push(Edge::new(day as usize % 9)));
/// let backbone = Backbone::recover(&network, 200)?;
/// let run = subtrees(&network, Vertex::new(0), &backbone, 1, None)?;
/// assert!(run.exploration.arrival() <= 3 * 9);
/// # Ok::<(), Obstacle>(())
/// ```
///
/// # Errors
/// If the lifetime ends first, or a repositioning takes over `delta` days.
pub fn subtrees(
    network: &Snapshots,
    start: Vertex,
    backbone: &Backbone,
    k: usize,
    delta: Option<Time>,
) -> Result<SubtreeRun, Obstacle> {
    subtrees_watched(network, start, backbone, k, delta, |_, _| {})
}

/// Does the same as [`subtrees`]. Before each race it calls `watcher` with the day before the first
/// step, and with the tours that the agents will take.
pub(super) fn subtrees_watched(
    network: &Snapshots,
    start: Vertex,
    backbone: &Backbone,
    k: usize,
    delta: Option<Time>,
    mut watcher: impl FnMut(Time, &[Tour]),
) -> Result<SubtreeRun, Obstacle> {
    let mut explorer = Explorer::new(network, start);
    let mut tours = vec![backbone.tour().to_vec()];
    let mut rounds = 0;
    while !explorer.is_done() {
        let is_wanted =
            |tour: &Tour| delta.is_some() || tour.iter().any(|hop| !explorer.has_visited(hop.to));
        if !replenish(&mut tours, k + 1, is_wanted) {
            break;
        }
        let after = explorer.today();
        let ready = match delta {
            Some(delta) => after + delta,
            None => explorer.day_to_be_anywhere()?,
        };
        watcher(ready, &tours);
        let winner = race(network, &tours, ready).ok_or(Obstacle::TooFewSnapshots { k })?;
        let tour = tours.swap_remove(winner);
        explorer.reposition(tour[0].from, after, ready - after)?;
        explorer.follow(tour.into_iter(), ready + 1..);
        if delta.is_none() {
            explorer.retract();
        }
        rounds += 1;
    }
    Ok(SubtreeRun { exploration: explorer.finish()?, rounds })
}

/// Halves the largest subtree until `count` wanted ones are there, and says whether they are.
pub(super) fn replenish(
    tours: &mut Vec<Tour>,
    count: usize,
    is_wanted: impl Fn(&Tour) -> bool,
) -> bool {
    tours.retain(&is_wanted);
    while tours.len() < count {
        let largest = (0..tours.len()).max_by_key(|&index| tours[index].len());
        let Some(largest) = largest else { return false };
        // A tour of two hops is a single edge, which cannot be split.
        if tours[largest].len() <= 2 {
            return false;
        }
        let halves = halve(tours.swap_remove(largest));
        tours.extend(halves.into_iter().filter(&is_wanted));
    }
    true
}

/// Splits a subtree of several edges into two, each with at least a third of them.
///
/// The stretch of a tour between two visits to a vertex tours a subtree, and so does the rest. This
/// takes the stretch nearest to half; a centroid has one that is near enough.
pub(super) fn halve(mut tour: Tour) -> [Tour; 2] {
    let half = tour.len() / 2;
    let mut visits: Vec<_> = tour.iter().map(|hop| hop.from).zip(0_usize..).collect();
    visits.sort_unstable();
    let stretches = visits.chunk_by(|a, b| a.0 == b.0).flat_map(|visits| {
        visits.iter().flat_map(move |&(_, from)| {
            let beyond = visits.partition_point(|&(_, at)| at <= from + half);
            visits[beyond - 1..].iter().take(2).map(move |&(_, to)| from..to)
        })
    });
    let stretch = stretches.min_by_key(|it| it.len().abs_diff(half)).expect("a tour has hops");
    [tour.drain(stretch).collect(), tour]
}

/// The first agent to finish its tour, when all set out after the day `after`.
fn race(network: &Snapshots, tours: &[Tour], after: Time) -> Option<usize> {
    let mut snapshot = Snapshot::new(network);
    let mut routes: Vec<&[Hop]> = tours.iter().map(Vec::as_slice).collect();
    (after + 1..=network.lifetime()).find_map(|day| {
        snapshot.turn_to(day);
        for route in routes.iter_mut().filter(|route| snapshot.has(route[0].edge)) {
            *route = &route[1..];
        }
        routes.iter().position(|route| route.is_empty())
    })
}

const ROUNDS: Metric = Metric::new("rounds", "The races whose winner the explorer followed.");

pub(crate) fn solver() -> Solver {
    Solver::new(
        "explore-subtrees",
        "Exploration in O(kn log n) days, by races round k + 1 balanced subtrees.",
        &PROBLEM,
        solve,
    )
    .source(
        "Erlebach and Spooner, Exploration of k-edge-deficient temporal graphs, as §1.2 of Lahtin \
         and Zamaraev outlines it",
    )
    .params::<Plan>()
    .metrics(&[ROUNDS])
    .effort(&[ROUNDS])
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let Plan { schedule, tree } = task.params();
    let setting = Setting::new(task, tree)?;
    let delta = match schedule {
        Schedule::Paper => Some(setting.delta()?),
        Schedule::Practical => None,
    };
    let working_tree = setting.working_tree()?;
    let run =
        subtrees(&setting.network, setting.start, &working_tree.backbone, working_tree.k, delta)?;
    Ok(setting.answer(run.exploration).with(ROUNDS, run.rounds))
}
