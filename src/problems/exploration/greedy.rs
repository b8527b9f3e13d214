//! `explore-greedy`: always on to the unvisited vertex that can be reached first.

use tempolab_core::{
    catalog::{Answer, Refusal, Solver, Task},
    graph::{Snapshots, Vertex},
};

use super::{
    Exploration, Obstacle,
    explorer::Explorer,
    problem::PROBLEM,
    setting::{Setting, Tree},
};

/// The exploration that always takes a foremost walk to the nearest unvisited vertex.
///
/// On a Δ-temporally connected graph it arrives within (n − 1)Δ days, and an adversary can hold it
/// to Ω(n²) on a cycle. Each of its n − 1 searches takes O(m) time, plus the edges that its days lack.
///
/// ```
/// use tempolab::{graph::{Graph, Snapshots, Vertex}, problems::exploration::greedy};
///
/// let path = Snapshots::new(Graph::from_pairs([(0, 1), (1, 2)], false), 9, |_, _| {});
/// assert_eq!(greedy(&path, Vertex::new(1)).map(|walk| walk.arrival()), Ok(3));
/// ```
///
/// # Errors
/// If the lifetime ends first.
pub fn greedy(network: &Snapshots, start: Vertex) -> Result<Exploration, Obstacle> {
    Explorer::new(network, start).finish()
}

pub(crate) fn solver() -> Solver {
    Solver::new(
        "explore-greedy",
        "An exploration that always goes on to the unvisited vertex that can be reached first. It does \
     not use `k` and `delta`, but reports them. Give both to save the time of inferring them.",
        &PROBLEM,
        solve,
    )
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let setting = Setting::new(task, Tree::Recovered)?;
    Ok(setting.answer(greedy(&setting.network, setting.start)?))
}
