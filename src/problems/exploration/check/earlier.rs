//! Whether any exploration fits into some days.

use hashbrown::HashSet;
use tempolab_core::graph::Vertex;

use super::timeline::Timeline;

/// The most vertices, and the most moves, of the exhaustive search.
const MOST_VERTICES: usize = 20;
const MOST_TRIES: usize = 200_000;
/// The most moves that the floods look at.
const MOST_MOVES: usize = 50_000_000;

pub(super) enum Outcome {
    Explored,
    Impossible,
    Unknown,
}

/// Whether the first `days` days hold an exploration, found by following every walk.
pub(super) fn exhaustive(timeline: &Timeline, start: Vertex, days: usize) -> Outcome {
    let count = timeline.graph().vertex_count();
    if count == 1 {
        return Outcome::Explored;
    } else if days + 1 < count {
        return Outcome::Impossible;
    } else if count > MOST_VERTICES {
        return Outcome::Unknown;
    }
    // For each vertex, the sets of vertices that a walk to it may have left unvisited.
    let mut unvisited = vec![HashSet::<u32>::new(); count];
    unvisited[start].insert(((1 << count) - 1) & !(1 << start.index()));
    let mut tries = 0;
    for day in 0..days {
        let mut entered = Vec::new();
        for (from, to) in timeline.moves(day) {
            tries += 1 + unvisited[from].len();
            entered.extend(unvisited[from].iter().map(|set| (to, set & !(1 << to.index()))));
        }
        for (vertex, set) in entered {
            if set == 0 {
                return Outcome::Explored;
            } else if (set.count_ones() as usize) < days - day {
                unvisited[vertex].insert(set);
            }
        }
        if tries > MOST_TRIES {
            return Outcome::Unknown;
        }
    }
    Outcome::Impossible
}

/// Tries two quick tests over the whole lifetime. If a flood from the start misses a vertex, there
/// is no exploration. If a greedy walk, which always goes on to the nearest unvisited vertex, visits
/// them all, there is one.
pub(super) fn by_floods(timeline: &Timeline, start: Vertex) -> Outcome {
    let count = timeline.graph().vertex_count();
    let mut reachable = HashSet::from([start]);
    let mut visited = reachable.clone();
    let mut leg = reachable.clone();
    let mut looked_at = 0;
    for day in 0..timeline.days() {
        let moves = timeline.moves(day);
        looked_at += moves.len() + 1;
        if looked_at > MOST_MOVES {
            return Outcome::Unknown;
        }
        spread(&mut reachable, &moves);
        let entered = spread(&mut leg, &moves);
        if let Some(&new) = entered.iter().find(|&vertex| !visited.contains(vertex)) {
            visited.insert(new);
            leg = HashSet::from([new]);
        }
        if visited.len() == count {
            return Outcome::Explored;
        }
    }
    if reachable.len() < count { Outcome::Impossible } else { Outcome::Unknown }
}

/// Adds to `reached` the vertices that one of the moves leads to from it, and returns those.
fn spread(reached: &mut HashSet<Vertex>, moves: &[(Vertex, Vertex)]) -> Vec<Vertex> {
    let onward = moves.iter().filter(|(from, _)| reached.contains(from));
    let entered: Vec<_> = onward.map(|&(_, to)| to).collect();
    reached.extend(&entered);
    entered
}
