//! Adversaries. Each plays its victim's method in advance, and notes the edges that it blocked.

mod greedy;
mod roundabout;
mod script;
mod subtrees;

use std::sync::{Arc, Mutex, MutexGuard};

pub(super) use self::script::Script;
use super::{deficient::Adversary, weather::Weather};
use crate::{
    catalog::Rng,
    graph::{Graph, Snapshots, Time, Vertex},
    problems::exploration::Backbone,
};

/// What an adversary plays on.
pub(super) struct Board<'a> {
    pub graph: &'a Graph,
    pub backbone: &'a Backbone,
    pub start: Vertex,
    pub k: usize,
    pub delta: Time,
    pub lifetime: Time,
}

/// The snapshots that `adversary` chooses.
pub(super) fn play(adversary: Adversary, board: &Board, weather: Weather, rng: &mut Rng) -> Script {
    let script = SharedScript(Arc::new(Mutex::new(Script::new(weather))));
    match adversary {
        Adversary::Random => {}
        Adversary::Greedy => greedy::play(board, &mut script.lock()),
        Adversary::Agents => roundabout::play_paper(board, &mut script.lock(), rng),
        Adversary::Practical => roundabout::play_practical(board, &script, rng),
        Adversary::Subtrees => subtrees::play(board, &script),
    }
    let script = Arc::into_inner(script.0).expect("the victim has finished");
    script.into_inner().expect("nobody has panicked")
}

/// A script that its victim reads while the adversary still writes it.
#[derive(Clone)]
struct SharedScript(Arc<Mutex<Script>>);

impl SharedScript {
    fn lock(&self) -> MutexGuard<'_, Script> {
        self.0.lock().expect("nobody has panicked")
    }

    /// The victim's view. A day that it has seen can no longer be changed.
    fn snapshots(&self, board: &Board) -> Snapshots {
        let shared = self.clone();
        Snapshots::new(board.graph.clone(), board.lifetime, move |day, missing| {
            let mut script = shared.lock();
            script.fix_until(day);
            script.missing(day, missing);
        })
    }
}
