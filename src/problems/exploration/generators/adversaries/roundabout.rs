//! The adversaries of `explore-roundabout`.
//!
//! Both know how likely each vertex is to be still unvisited. They play each roundabout in several
//! ways, of which chance is one, and keep the way that lets the explorer gain least.

use rand::RngExt;
use tempolab_core::{
    catalog::Rng,
    graph::{Edge, Time, Vertex},
};

use super::{
    board::Board,
    script::{Script, SharedScript, Stretch},
};
use crate::{
    flood::Hop,
    lengths::{epoch_count, step_count},
    roundabout::{Agent, Roundabout, roundabout_watched},
};

/// Whom to block.
#[derive(Clone, Copy, PartialEq)]
enum Tactic {
    Chance,
    /// The agents that have come farthest, so that it takes many to cover the tour.
    Leaders,
    /// The agents that are about to enter the vertices most likely to be unvisited.
    Intruders,
}

const TACTICS: [Tactic; 3] = [Tactic::Chance, Tactic::Leaders, Tactic::Intruders];

/// The practical schedule has few epochs, so each tactic can be tried this often.
const PRACTICAL_TRIES: usize = 8;

/// One way to play a roundabout, and what comes of it.
struct Play {
    stretch: Stretch,
    last_day: Time,
    /// For each survivor, the vertices that it has visited.
    visits: Vec<Vec<Vertex>>,
}

/// An edge that the adversary would like to remove, since an agent is about to cross it.
struct Target {
    edge: Edge,
    urgency: f64,
    /// Among targets of equal urgency, the one of least rank goes first.
    rank: usize,
}

/// Against the paper's schedule, whose explorer follows a random survivor of each epoch.
pub(super) fn play_paper(board: &Board, script: &mut Script, rng: &mut Rng) {
    let mut unvisited = vec![1.0; board.graph.vertex_count()];
    unvisited[board.start] = 0.0;
    let mut today = 0;
    for _ in 0..epoch_count(board.k) as usize {
        let ready = today + board.delta;
        let Some(play) = best_play(board, script, ready, &unvisited, &TACTICS, mean, rng) else {
            return;
        };
        let mut visitors = vec![0.0; unvisited.len()];
        play.visits.iter().flatten().for_each(|&vertex| visitors[vertex] += 1.0);
        for (chance, visitors) in unvisited.iter_mut().zip(visitors) {
            *chance *= 1.0 - visitors / play.visits.len() as f64;
        }
        today = play.last_day;
        script.adopt(play.stretch);
    }
}

/// Against the practical schedule, whose explorer follows the survivor that gains most.
pub(super) fn play_practical(board: &Board, shared: &SharedScript, rng: &mut Rng) {
    let network = shared.snapshots(board);
    let tactics = TACTICS.repeat(PRACTICAL_TRIES);
    // The victim may fail to explore the graph. The days chosen until then are kept all the same.
    let _ =
        roundabout_watched(&network, board.start, board.backbone, board.k, |ready, explorer| {
            let unvisited: Vec<_> =
                board.graph.vertices().map(|it| f64::from(!explorer.has_visited(it))).collect();
            let mut script = shared.lock();
            if let Some(play) =
                best_play(board, &script, ready, &unvisited, &tactics, greatest, rng)
            {
                script.adopt(play.stretch);
            }
        });
}

fn mean(gains: &[f64]) -> f64 {
    gains.iter().sum::<f64>() / gains.len() as f64
}

fn greatest(gains: &[f64]) -> f64 {
    gains.iter().copied().fold(0.0, f64::max)
}

/// Plays the roundabout after the day `ready` by each of the `tactics`, and returns the play in
/// which the explorer gains least. `gain` works that out from the unvisited vertices that each
/// survivor is expected to see. Returns `None` if the lifetime or the script has no room for a play.
fn best_play(
    board: &Board,
    script: &Script,
    ready: Time,
    unvisited: &[f64],
    tactics: &[Tactic],
    gain: impl Fn(&[f64]) -> f64,
    rng: &mut Rng,
) -> Option<Play> {
    let mut best: Option<(f64, Play)> = None;
    for &tactic in tactics {
        let play = play(board, script, ready, unvisited, tactic, rng)?;
        let gains: Vec<f64> =
            play.visits.iter().map(|visits| visits.iter().map(|&it| unvisited[it]).sum()).collect();
        let gain = gain(&gains);
        if best.as_ref().is_none_or(|(least, _)| gain < *least) {
            best = Some((gain, play));
        }
    }
    best.map(|(_, play)| play)
}

fn play(
    board: &Board,
    script: &Script,
    ready: Time,
    unvisited: &[f64],
    tactic: Tactic,
    rng: &mut Rng,
) -> Option<Play> {
    let tour = board.backbone.tour();
    let mut draft = script.draft(ready);
    let mut process = Roundabout::new(board.backbone);
    let mut steps_left = step_count(board.backbone, board.k);
    // Ties go to the agent whose origin comes first after a random state of the tour.
    let offset = rng.random_range(0..tour.len().max(1));
    let mut targets = Vec::new();
    while steps_left > 0 {
        if draft.today >= board.lifetime || !draft.has_room() {
            return None;
        }
        targets.clear();
        if tactic != Tactic::Chance {
            targets.extend(process.agents().iter().map(|agent| {
                let hop = tour[agent.head as usize % tour.len()];
                let urgency = match tactic {
                    Tactic::Leaders => agent.moves() as f64,
                    _ => unvisited[hop.to],
                };
                let rank = (agent.origin as usize + offset) % tour.len();
                Target { edge: hop.edge, urgency, rank }
            }));
            keep_most_urgent(&mut targets, 6 * board.k);
        }
        let wishes = match tactic {
            Tactic::Chance => None,
            _ => Some(targets.iter().map(|target| target.edge)),
        };
        let missing = draft.next_day(wishes);
        if board.backbone.deficiency(missing) <= board.k {
            process.step(missing);
            steps_left -= 1;
        }
    }
    let visits = process.agents().iter().map(|&agent| visits(agent, tour)).collect();
    Some(Play { last_day: draft.today, stretch: draft.stretch, visits })
}

/// Sorts by falling urgency and then by rank, and keeps the first `count`.
fn keep_most_urgent(targets: &mut Vec<Target>, count: usize) {
    if targets.len() > count {
        targets.select_nth_unstable_by(count, by_urgency);
        targets.truncate(count);
    }
    targets.sort_unstable_by(by_urgency);
}

fn by_urgency(a: &Target, b: &Target) -> std::cmp::Ordering {
    b.urgency.total_cmp(&a.urgency).then(a.rank.cmp(&b.rank))
}

fn visits(agent: Agent, tour: &[Hop]) -> Vec<Vertex> {
    let mut vertices: Vec<_> = agent.vertices(tour).collect();
    vertices.sort_unstable();
    vertices.dedup();
    vertices
}
