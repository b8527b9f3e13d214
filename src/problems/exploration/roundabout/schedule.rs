//! From roundabouts to the schedule of one explorer (§2.3).

use tempolab_core::{
    catalog::Rng,
    graph::{Snapshots, Time, Vertex},
};

use super::{
    cover::{Cover, Found, TupleSearch},
    process::{Agent, Roundabout},
};
use crate::{
    Backbone, Exploration, Obstacle,
    explorer::Explorer,
    lengths::{epoch_count, step_count},
};

/// What [`roundabout`] did.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct RoundaboutRun {
    /// The schedule, up to the last new vertex.
    pub exploration: Exploration,
    /// The epochs that the explorer took part in.
    pub epochs: usize,
    /// After 0, 1, 2, … steps, the most agents that were active in any epoch.
    pub active: Vec<usize>,
    /// The moves that agents attempted in all epochs, which is most of the work.
    pub agent_steps: u64,
    /// The last day of the last epoch that was simulated.
    pub horizon: Time,
    /// The tuples that were tried. The practical schedule tries none.
    pub trials: u64,
    pub(super) cover: Cover,
    /// The day before each roundabout.
    pub(super) ready_days: Vec<Time>,
}

/// The snapshots that are read ahead of the agents.
const BATCH: usize = 64;

/// The part of a run that simulates agents.
struct Simulation<'a> {
    network: &'a Snapshots,
    backbone: &'a Backbone,
    k: usize,
    run: RoundaboutRun,
}

impl<'a> Simulation<'a> {
    fn new(network: &'a Snapshots, backbone: &'a Backbone, k: usize) -> Self {
        assert!(k > 0, "k is at least 1");
        let mut active = vec![0; step_count(backbone, k) + 1];
        active[0] = backbone.tour().len();
        Self { network, backbone, k, run: RoundaboutRun { active, ..RoundaboutRun::default() } }
    }

    /// The survivors of a roundabout on the first deficient snapshots after the day `ready`.
    fn survivors(&mut self, ready: Time) -> Result<Vec<Agent>, Obstacle> {
        let Self { network, backbone, k, ref mut run } = *self;
        if ready > network.lifetime() {
            return Err(Obstacle::TooFewSnapshots { k });
        }
        let mut process = Roundabout::new(backbone);
        let mut batch = vec![Vec::new(); BATCH];
        run.horizon = ready;
        run.ready_days.push(ready);
        for steps in run.active[1..].chunks_mut(BATCH) {
            let batch = &mut batch[..steps.len()];
            for missing in &mut *batch {
                let Some(day) = backbone.next_deficient(network, k, run.horizon, missing) else {
                    return Err(Obstacle::TooFewSnapshots { k });
                };
                run.horizon = day;
            }
            backbone.prefetch(batch.iter().flatten());
            for (most_active, missing) in steps.iter_mut().zip(batch) {
                run.agent_steps += process.agents().len() as u64;
                process.step(missing);
                *most_active = process.agents().len().max(*most_active);
            }
        }
        Ok(process.agents().to_vec())
    }

    /// Takes the explorer to the agent's origin on the days from `after + 1` to `ready`, and then
    /// along the agent's route.
    fn follow_agent(
        &mut self,
        explorer: &mut Explorer,
        agent: Agent,
        after: Time,
        ready: Time,
    ) -> Result<(), Obstacle> {
        let tour = self.backbone.tour();
        explorer.reposition(tour[agent.origin as usize].from, after, ready - after)?;
        explorer
            .follow(agent.route(tour), self.backbone.deficient_days(self.network, self.k, ready));
        self.run.epochs += 1;
        Ok(())
    }
}

/// The schedule of Lahtin and Zamaraev's Lemma 3.1, cut off at the last new vertex.
///
/// It has ρ = ⌈18k ln 6k⌉ epochs, each of `delta` days to reposition and a roundabout on
/// ⌊(n − 1)/k⌋ snapshots that are `k`-edge-deficient. So it ends within ρ(Δ + n/k) such snapshots
/// (Theorem 1.1). An epoch takes O(m + n log n) time, and O(k) for each day that is looked at.
///
/// # Errors
/// If the epochs do not fit the lifetime, a repositioning takes over `delta` days, or the epochs
/// could have over 2·10⁷ survivors in all.
///
/// # Panics
/// If `k` is 0.
pub fn roundabout_paper(
    network: &Snapshots,
    start: Vertex,
    backbone: &Backbone,
    k: usize,
    delta: Time,
    search: TupleSearch,
    rng: &mut Rng,
) -> Result<RoundaboutRun, Obstacle> {
    let mut simulation = Simulation::new(network, backbone, k);
    let states = backbone.tour().len();
    let epochs = epoch_count(k);
    if states == 0 {
        return Ok(simulation.run);
    }
    if epochs * (delta as f64 + step_count(backbone, k) as f64) > network.lifetime() as f64 {
        return Err(Obstacle::TooFewSnapshots { k });
    }
    if epochs * states.min(6 * k) as f64 > 2e7 {
        return Err(Obstacle::TooLarge("its epochs could have over 2·10⁷ survivors in all"));
    }

    // For each epoch, the last day before it and the agents that survive it.
    let mut days_before = Vec::new();
    let mut survivors = Vec::new();
    for _ in 0..epochs as usize {
        let after = simulation.run.horizon;
        days_before.push(after);
        survivors.push(simulation.survivors(after + delta)?);
    }
    let cover = Cover::new(&survivors, states);
    let Found { tuple, trials } = cover.find(search, rng)?;

    let mut explorer = Explorer::new(network, start);
    for ((after, agents), chosen) in days_before.into_iter().zip(survivors).zip(tuple) {
        if !explorer.is_done() {
            simulation.follow_agent(&mut explorer, agents[chosen], after, after + delta)?;
        }
    }
    assert!(explorer.is_done(), "a covering tuple visits every vertex (Lemma 2.10)");
    Ok(RoundaboutRun { exploration: explorer.finish()?, trials, cover, ..simulation.run })
}

/// A schedule of roundabouts that stops early and does not wait out Δ.
///
/// A roundabout starts as soon as the explorer could be anywhere. The explorer follows the survivor
/// with the most unvisited vertices, up to the last of them. That is at least one in 6k (Lahtin and
/// Zamaraev, Corollary 2.6), so there are at most ⌈6k ln n⌉ epochs, none longer than the paper's.
/// An epoch takes O(m + n log n) time, and O(k) for each day.
///
/// ```
/// use tempolab::{graph::{Edge, Graph, Snapshots, Vertex}, problems::exploration::*};
///
/// let cycle = Graph::from_pairs((0..9).map(|v| (v, (v + 1) % 9)), false);
/// let network = Snapshots::new(cycle, 99, |day, gone| gone.push(Edge::new(day as usize % 9)));
/// let run = roundabout(&network, Vertex::new(0), &Backbone::recover(&network, 99)?, 1)?;
/// assert!(run.exploration.arrival() <= 3 * 9);
/// # Ok::<(), Obstacle>(())
/// ```
///
/// # Errors
/// If the lifetime ends first.
///
/// # Panics
/// If `k` is 0.
pub fn roundabout(
    network: &Snapshots,
    start: Vertex,
    backbone: &Backbone,
    k: usize,
) -> Result<RoundaboutRun, Obstacle> {
    roundabout_watched(network, start, backbone, k, |_, _| {})
}

/// Does the same as [`roundabout`]. Before each roundabout it calls `watcher` with the day before
/// the first step, and with the explorer.
pub(crate) fn roundabout_watched(
    network: &Snapshots,
    start: Vertex,
    backbone: &Backbone,
    k: usize,
    mut watcher: impl FnMut(Time, &Explorer),
) -> Result<RoundaboutRun, Obstacle> {
    let mut simulation = Simulation::new(network, backbone, k);
    let mut explorer = Explorer::new(network, start);
    while !explorer.is_done() {
        let after = explorer.today();
        let ready = explorer.day_to_be_anywhere()?;
        watcher(ready, &explorer);
        let survivors = simulation.survivors(ready)?.into_iter();
        let best = survivors.max_by_key(|&agent| count_unvisited(agent, backbone, &explorer));
        simulation.follow_agent(&mut explorer, best.expect("some agent survives"), after, ready)?;
        explorer.retract();
    }
    Ok(RoundaboutRun { exploration: explorer.finish()?, ..simulation.run })
}

/// The number of vertices that the agent has visited and the explorer has not.
fn count_unvisited(agent: Agent, backbone: &Backbone, explorer: &Explorer) -> usize {
    let seen = agent.vertices(backbone.tour());
    let mut new: Vec<_> = seen.filter(|&vertex| !explorer.has_visited(vertex)).collect();
    new.sort_unstable();
    new.dedup();
    new.len()
}
